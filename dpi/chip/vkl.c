/* The command set of the VKL128 (Rev.1.3 §7.9 to §7.15) and of ROHM's BU9792 and BU9796. A nibble's
 * first bit on the wire is COM0, as in the BU9796's datasheet. */
#include "chip/chain.h"
#include "chip/families.h"
#include "lcd/supply.h"

typedef struct {
    vk_chain chain;
    unsigned high_address; /* 0x20 or 0, for the next address command */
    bool wrapped;          /* the address, in its last step */
    bool high_power, was_reset;
} decoder;

static void reset(vk_chip *chip)
{
    decoder *d = chip->decoder;
    *d = (decoder){.chain = d->chain};
}

static unsigned stored(const vk_chip *chip)
{
    const vk_ram_map *map = chip->config->part->ram;
    return map->stored ? map->stored : map->nibbles;
}

static bool has_high_address(const vk_chip *chip)
{
    return stored(chip) > 0x20;
}

static void judge_power_mode(vk_chip *chip, vk_time now)
{
    const decoder *d = chip->decoder;
    vk_rails rails = vk_supply_rails(chip->config);
    double vop = rails.top - rails.floor, least = chip->config->part->high_power_min_vop;
    if (d->high_power && chip->mode.on && vop < least - 1e-6)
        vk_log_find(chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_FAILURE,
                    "The high-power mode needs VDD - VLCD of %s or more (GNV1792S §5.7.3), and has "
                    "%s. Select the normal mode.",
                    vk_show(least, VK_UNIT_V).text, vk_show(vop, VK_UNIT_V).text);
}

/* §7.10: 10X E M0 XX */
static void set_mode(vk_chip *chip, vk_time now, unsigned code)
{
    const decoder *d = chip->decoder;
    chip->oscillator = chip->display = code & 8;
    chip->mode.bias = code & 4 ? 2 : 3;
    vk_decoded(chip->transcript, "display %s, 1/%d bias", chip->display ? "on" : "off",
               chip->mode.bias);
    vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE);
    judge_power_mode(chip, now);
    if (chip->display && !d->was_reset && chip->config->part->as_rohm &&
        !vk_config_joined_late(chip->config))
        vk_log_assume(chip->log, now,
                      "The power-on reset is assumed to have worked. It needs VDD to rise within "
                      "1 ms, and ROHM asks for a soft reset (EA) after every power-on.");
}

/* §7.11: 1101 A5 R CLKS */
static void set_system(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    if (code & 2) {
        vk_decoded(chip->transcript, "soft reset");
        vk_chip_soft_reset(chip, now);
        d->was_reset = true;
        if (code & 1)
            vk_log_assume(chip->log, now,
                          "A soft reset is assumed to select the internal oscillator, although its "
                          "CLKS bit is set. A chip that obeys that bit needs a clock on OSCIN.");
        return;
    }
    chip->mode.external_clock = (int)(code & 1);
    d->high_address = code & 4 && has_high_address(chip) ? 0x20 : 0;
    vk_decoded(chip->transcript, "%s%s", code & 1 ? "external clock" : "internal oscillator",
               d->high_address ? ", address bit 5" : "");
    vk_chip_apply(chip, now, VK_SEEN_CLOCK);
}

/* §7.12: 00 A4-0 */
static void set_address(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    unsigned address = d->high_address | code;
    /* A capture may have missed the command that holds the sixth bit. */
    if (has_high_address(chip) && !(chip->seen & VK_SEEN_CLOCK) &&
        vk_config_joined_late(chip->config))
        vk_log_assume(chip->log, now, "Address bit 5 was not seen being set, and is taken for 0.");
    chip->pointer = address < stored(chip) ? address : 0;
    chip->seen |= VK_SEEN_POINTER;
    d->wrapped = false;
    vk_decoded(chip->transcript, "address 0x%02X", address);
    if (address >= stored(chip))
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "Address 0x%02X is beyond RAM, which ends at 0x%02X. The model takes 0 for it, "
                    "as the BU9796 does.%s",
                    address, stored(chip) - 1, d->high_address ? " E8 clears address bit 5." : "");
}

/* §7.13: 11111 AP1 AP0 */
static void set_fill(vk_chip *chip, vk_time now, unsigned code)
{
    chip->mode.fill = code & 1 ? VK_FILL_DARK : code & 2 ? VK_FILL_LIT : VK_FILL_RAM;
    vk_decoded(
        chip->transcript, "%s",
        (const char *[]){"pixels from RAM", "all pixels off", "all pixels on"}[chip->mode.fill]);
    if (!chip->mode.on && chip->mode.fill != VK_FILL_RAM)
        vk_log_assume(
            chip->log, now,
            chip->config->part->commands_at
                ? "The all-pixels command works only with the display on. One that is "
                  "sent before is assumed to be kept until then."
                : "The all-pixels command works only with the display on (§7.13). One that is "
                  "sent before is assumed to be kept until then.");
    vk_chip_apply(chip, now, VK_SEEN_FILL);
}

/* §7.15: 01 FR1 FR0 DM SR1 SR0. The power mode changes only the supply current. */
static void set_control(vk_chip *chip, vk_time now, unsigned code)
{
    static const char *const power_modes[] = {"LP1", "LP2", "NP", "HP"};
    decoder *d = chip->decoder;
    d->high_power = (code & 3) == 3;
    chip->mode.rate = (int)(code >> 3 & 3);
    chip->mode.frame_inversion = (int)(code >> 2 & 1);
    vk_decoded(chip->transcript, "%s, %s inversion, power mode %s",
               vk_show(chip->config->part->rates[chip->mode.rate].typical_hz, VK_UNIT_HZ).text,
               chip->mode.frame_inversion ? "frame" : "line", power_modes[code & 3]);
    if ((code & 3) < 2)
        vk_log_assume(
            chip->log, now,
            chip->config->part->commands_at
                ? "The power-saving modes are assumed to change only the supply current."
                : "The power-saving modes are assumed to change only the supply current. §7.15 "
                  "says that they may cost contrast.");
    vk_chip_apply(chip, now, VK_SEEN_RATE);
    judge_power_mode(chip, now);
}

static const vk_code codes[] = {
    {0x00, 0x60, .take = set_address},
    {0x20, 0x60, .take = set_control},
    {0x40, 0x60, .take = set_mode},
    {0x68, 0x78, .take = set_system},
    {0x70, 0x78, .take = vk_chip_set_blink},
    {0x7C, 0x7C, .take = set_fill},
    {0},
};

/* ROHM leaves bit 2 of two commands free, where Vinka's table has a 0. */
static bool is_listed(const vk_chip *chip, const vk_code *known, unsigned byte)
{
    return known->mask != 0x78 || !(byte & 4) || chip->config->part->as_rohm ||
           (known->take == set_system && has_high_address(chip));
}

static unsigned after(const vk_chip *chip, unsigned address)
{
    return (address + 1) % chip->config->part->ram->nibbles;
}

static void advance(vk_chip *chip, vk_time now)
{
    decoder *d = chip->decoder;
    const char *wrap_note = chip->config->part->ram->wrap_note;
    if (d->wrapped && wrap_note)
        vk_log_assume(chip->log, now, wrap_note);
    if (chip->pointer == stored(chip))
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "Data runs past address 0x1F, and what follows is not specified (%s). The "
                    "model wraps to 0 after 0x23, as the 36-SEG VKL144 does.",
                    chip->config->part->commands_at ? "VKL128 §8.2" : "§8.2");
    chip->pointer = after(chip, chip->pointer);
    d->wrapped = chip->pointer == 0;
}

static void take_nibble(vk_chip *chip, vk_time now, unsigned bits)
{
    decoder *d = chip->decoder;
    if (!d->chain.in_data)
        return;
    if (chip->pointer < stored(chip))
        vk_chip_store(chip, now, chip->pointer, vk_reversed(bits));
    if (bits != 0 && bits != 0xF && !chip->config->part->as_rohm)
        vk_log_assume(chip->log, now,
                      "A byte's first bit on the wire, bit 7, is taken for COM0, as on ROHM's "
                      "BU9796. The table in §7.2 labels COM0 as bit 0.");
    advance(chip, now);
}

static bool take_byte(vk_chip *chip, vk_time now, uint8_t byte)
{
    decoder *d = chip->decoder;
    if (d->chain.in_data) {
        vk_decoded_data(chip->transcript, byte, 2);
        take_nibble(chip, now, byte & 0xFU);
        d->chain.data_count++;
        return true;
    }
    const vk_code *known = vk_find_code(codes, byte);
    vk_chain_command(chip, now, byte, known && is_listed(chip, known, byte) ? known : NULL,
                     "§7.10 to §7.15");
    return true;
}

static vk_ram_byte read_byte(const vk_chip *chip)
{
    vk_ram_byte byte = {.address = chip->pointer};
    unsigned address = chip->pointer;
    for (int shift = 4; shift >= 0; shift -= 4, address = after(chip, address)) {
        if (address >= stored(chip))
            continue;
        byte.value |= (uint8_t)(vk_reversed(chip->ram.value[address]) << shift);
        byte.known |=
            (uint8_t)(chip->ram.written[address] && chip->seen & VK_SEEN_POINTER ? 0xF << shift
                                                                                 : 0);
    }
    return byte;
}

static void read_done(vk_chip *chip, vk_time now)
{
    advance(chip, now);
    advance(chip, now);
}

/* Until an address is set, a host that forgets bit 7 still means commands. */
static bool means_on(const uint8_t *data, size_t size)
{
    enum { FEW_COMMANDS = 6 };
    bool commands_follow = true;
    for (size_t at = 0; at < size && (commands_follow || size <= FEW_COMMANDS); at++) {
        if ((data[at] & 0x68) == 0x48)
            return true;
        if (data[at] < 0x20)
            break;
        commands_follow &= data[at] >> 7;
    }
    return false;
}

static void warn_of_no_clock(vk_chip *chip, vk_time now)
{
    vk_log_find(chip->log, now, VK_FOUND_NO_CLOCK, VK_WARNING,
                "The display is on with the external clock selected (%s), but OSCIN is "
                "grounded. Clear CLKS (E8), or declare the clock's frequency as oscin.",
                vk_cite(chip, "§7.11"));
}

static const vk_phrasebook phrases = {{"C0", "E8", "F0", "FC", "A2", "AE", "B6"},
                                      .chained = true,
                                      .addresses_per_byte = 2,
                                      .on = "C8",
                                      .external_clock = "E9"};

const vk_commands vk_vkl_commands = {
    .phrases = &phrases,
    .decoder_size = sizeof(decoder),
    .settings = VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE | VK_SEEN_BLINK | VK_SEEN_CLOCK |
                VK_SEEN_FILL,
    .reset = reset,
    VK_CHAIN,
    .write_half = take_nibble,
    .write = take_byte,
    .read = read_byte,
    .read_done = read_done,
    .means_on = means_on,
    .warn_of_no_clock = warn_of_no_clock,
};
