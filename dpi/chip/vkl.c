/* The VKL128's command set: Rev.1.3 §7.9 to §7.15. Bit 7 of a command says whether another command
 * follows, or data. A nibble's first bit on the wire is COM0, as in the BU9796's datasheet. */
#include "chip/families.h"

enum { IN_COMMANDS, IN_DATA };

typedef struct {
    int phase;
    uint64_t data_count;
} decoder;

/* §7.10: 10X E M0 XX */
static void set_mode(vk_chip *chip, vk_time now, unsigned code)
{
    chip->oscillator = chip->display = code & 8;
    chip->mode.bias = code & 4 ? 2 : 3;
    vk_decoded(chip->transcript, "display %s, 1/%d bias", chip->display ? "on" : "off",
               chip->mode.bias);
    vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE);
}

/* §7.11: 11010 R CLKS */
static void set_system(vk_chip *chip, vk_time now, unsigned code)
{
    if (code & 2) {
        vk_decoded(chip->transcript, "soft reset");
        vk_chip_soft_reset(chip, now);
        if (code & 1)
            vk_log_assume(chip->log, now,
                          "A soft reset is assumed to select the internal oscillator, although its "
                          "CLKS bit is set. A chip that obeys that bit needs a clock on OSCIN.");
        return;
    }
    chip->mode.external_clock = (int)(code & 1);
    vk_decoded(chip->transcript, "%s", code & 1 ? "external clock" : "internal oscillator");
    vk_chip_apply(chip, now, VK_SEEN_CLOCK);
}

/* §7.12: 00 A4-0 */
static void set_address(vk_chip *chip, vk_time now, unsigned code)
{
    (void)now;
    chip->pointer = code;
    chip->seen |= VK_SEEN_POINTER;
    vk_decoded(chip->transcript, "address 0x%02X", code);
}

/* §7.13: 11111 AP1 AP0 */
static void set_fill(vk_chip *chip, vk_time now, unsigned code)
{
    chip->mode.fill = code & 1 ? VK_FILL_DARK : code & 2 ? VK_FILL_LIT : VK_FILL_RAM;
    vk_decoded(
        chip->transcript, "%s",
        (const char *[]){"pixels from RAM", "all pixels off", "all pixels on"}[chip->mode.fill]);
    if (!chip->mode.on && chip->mode.fill != VK_FILL_RAM)
        vk_log_assume(chip->log, now,
                      "The all-pixels command works only with the display on (§7.13). One that is "
                      "sent before is assumed to be kept until then.");
    vk_chip_apply(chip, now, VK_SEEN_FILL);
}

/* §7.15: 01 FR1 FR0 DM SR1 SR0. The power mode changes only the supply current. */
static void set_control(vk_chip *chip, vk_time now, unsigned code)
{
    static const char *const power_modes[] = {"LP1", "LP2", "NP", "HP"};
    chip->mode.rate = (int)(code >> 3 & 3);
    chip->mode.frame_inversion = (int)(code >> 2 & 1);
    vk_decoded(chip->transcript, "%s, %s inversion, power mode %s",
               vk_show(chip->config->part->rates[chip->mode.rate].typical_hz, VK_UNIT_HZ).text,
               chip->mode.frame_inversion ? "frame" : "line", power_modes[code & 3]);
    if ((code & 3) < 2)
        vk_log_assume(chip->log, now,
                      "The power-saving modes are assumed to change only the supply current. §7.15 "
                      "says that they may cost contrast.");
    vk_chip_apply(chip, now, VK_SEEN_RATE);
}

static const struct {
    uint8_t code, mask;
    void (*take)(vk_chip *chip, vk_time now, unsigned code);
} commands[] = {
    {0x00, 0x60, set_address}, {0x20, 0x60, set_control},       {0x40, 0x60, set_mode},
    {0x68, 0x7C, set_system},  {0x70, 0x7C, vk_chip_set_blink}, {0x7C, 0x7C, set_fill},
};

static void execute(vk_chip *chip, vk_time now, unsigned byte)
{
    bool was_frozen = chip->drive->frozen;
    size_t i = 0;
    while (i < VK_COUNT(commands) && (byte & commands[i].mask) != commands[i].code)
        i++;
    if (i < VK_COUNT(commands)) {
        commands[i].take(chip, now, byte & 0x7F);
    } else {
        vk_decoded(chip->transcript, "unknown command %02X", byte);
        vk_log_find(
            chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
            "%02X is none of the commands in §7.10 to §7.15. If it was meant as data, clear "
            "bit 7 of the command before it.",
            byte);
    }
    if (chip->drive->frozen && !was_frozen) {
        vk_log_find(chip->log, now, VK_FOUND_NO_CLOCK, VK_WARNING,
                    "The display is on with the external clock selected (§7.11), but OSCIN is "
                    "grounded. Clear CLKS (E8), or declare the clock's frequency as oscin.");
        vk_log_assume(chip->log, now,
                      "Without a clock, the drive is assumed to freeze where it is.");
    }
}

static unsigned stored(const vk_chip *chip)
{
    const vk_ram_map *map = chip->config->part->ram;
    return map->stored ? map->stored : map->nibbles;
}

static unsigned after(const vk_chip *chip, unsigned address)
{
    return (address + 1) % chip->config->part->ram->nibbles;
}

static void advance(vk_chip *chip, vk_time now)
{
    if (chip->pointer == stored(chip))
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "Data runs past address 0x1F, and what follows is not specified (§8.2). The "
                    "model wraps to 0 after 0x23, as the 36-SEG VKL144 does.");
    chip->pointer = after(chip, chip->pointer);
}

static void take_nibble(vk_chip *chip, vk_time now, unsigned bits)
{
    decoder *d = chip->decoder;
    if (d->phase != IN_DATA)
        return;
    if (chip->pointer < stored(chip))
        vk_chip_store(chip, now, chip->pointer, vk_reversed(bits));
    if (bits != 0 && bits != 0xF)
        vk_log_assume(chip->log, now,
                      "A byte's first bit on the wire, bit 7, is taken for COM0, as on ROHM's "
                      "BU9796. The table in §7.2 labels COM0 as bit 0.");
    advance(chip, now);
}

static void take_byte(vk_chip *chip, vk_time now, uint8_t byte)
{
    decoder *d = chip->decoder;
    if (d->phase == IN_DATA) {
        vk_decoded_data(chip->transcript, byte, 2);
        take_nibble(chip, now, byte & 0xFU);
        d->data_count++;
        return;
    }
    execute(chip, now, byte);
    d->phase = byte & 0x80 ? IN_COMMANDS : IN_DATA;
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

static void begin_transfer(vk_chip *chip)
{
    decoder *d = chip->decoder;
    d->phase = IN_COMMANDS;
    d->data_count = 0;
}

static void end_transfer(vk_chip *chip, vk_time now, bool whole)
{
    decoder *d = chip->decoder;
    (void)now;
    (void)whole;
    vk_sum_up_count(chip->transcript, d->data_count, "byte", " of data");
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

static const char *why_dark(const vk_chip *chip)
{
    (void)chip;
    return "the mode command needs E set (C8), and bit 7 set in the command before it";
}

const vk_commands vk_vkl_commands = {
    .decoder_size = sizeof(decoder),
    .settings = VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE | VK_SEEN_BLINK | VK_SEEN_CLOCK |
                VK_SEEN_FILL,
    .begin = begin_transfer,
    .end = end_transfer,
    .write_half = take_nibble,
    .write = take_byte,
    .read = read_byte,
    .read_done = read_done,
    .means_on = means_on,
    .why_dark = why_dark,
};
