/* The PCF8576's command set: its specification of 2001-10-02, §6.11 to §6.16, §7.7 and §7.8.
 * Not modelled: how long it stretches SCL, which the datasheet does not say. */
#include "chip/chain.h"
#include "chip/families.h"

enum { ADDRESSES = 40, SUBADDRESSES = 8, SECOND_BANK = 2 };

typedef struct {
    vk_chain chain;
    int subaddress; /* the counter */
    bool ran_over;  /* it has counted up since DEVICE SELECT */
    bool repointed; /* and the pointer was set after that */
    bool straddles; /* the last byte began in this chip, and ended in the next */
    bool writes_second, shows_second, alternates;
} decoder;

/* A pin selects the clock. */
static void reset(vk_chip *chip)
{
    *(decoder *)chip->decoder = (decoder){0};
    chip->mode.external_clock = chip->config->board.oscin_hz > 0;
}

static bool has_banks(const vk_chip *chip)
{
    return chip->mode.duty <= 2;
}

static void apply(vk_chip *chip, vk_time now, unsigned seen)
{
    const decoder *d = chip->decoder;
    chip->view.first_bit = has_banks(chip) && d->shows_second ? SECOND_BANK : 0;
    chip->view.alternates = has_banks(chip) && d->alternates && chip->mode.blink;
    vk_chip_apply(chip, now, seen);
}

/* 10 LP E B M1 M0 */
static void set_mode(vk_chip *chip, vk_time now, unsigned code)
{
    vk_mode *mode = &chip->mode;
    mode->duty = code & 3 ? (int)(code & 3) : 4;
    mode->bias = mode->duty == 1 ? 1 : code & 4 ? 2 : 3;
    mode->rate = (int)(code >> 4 & 1);
    chip->oscillator = true;
    chip->display = code & 8;
    vk_label drive = vk_label_of("1/%d duty, 1/%d bias", mode->duty, mode->bias);
    vk_decoded(chip->transcript, "display %s, %s%s", chip->display ? "on" : "off",
               mode->duty > 1 ? drive.text : "static", mode->rate ? ", power saving" : "");
    apply(chip, now, VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE);
}

/* 0 P5-0 */
static void set_pointer(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->repointed = d->ran_over;
    vk_decoded(chip->transcript, "address %u", code);
    if (code >= ADDRESSES) {
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "The pointer %u is beyond RAM, which ends at 39 (§7.8). The model keeps the "
                    "pointer that it had.",
                    code);
        return;
    }
    chip->pointer = code;
    chip->seen |= VK_SEEN_POINTER;
}

/* 1100 A2-0 */
static void select_device(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    (void)now;
    d->subaddress = (int)(code & 7);
    d->ran_over = d->repointed = false;
    vk_decoded(chip->transcript, "device %d", d->subaddress);
}

/* 1110 A F1 F0 */
static void set_blink(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->alternates = code & 4;
    vk_chip_set_blink(chip, now, code);
    if (d->alternates)
        vk_sum_up(chip->transcript, "between the banks");
    apply(chip, now, 0);
}

/* 11110 I O */
static void select_banks(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->writes_second = code & 2;
    d->shows_second = code & 1;
    vk_decoded(chip->transcript, "write bank %d, show bank %d", d->writes_second, d->shows_second);
    apply(chip, now, 0);
}

static const vk_code codes[] = {
    {0x00, 0x40, .take = set_pointer},   {0x40, 0x60, .take = set_mode},
    {0x60, 0x78, .take = select_device}, {0x70, 0x78, .take = set_blink},
    {0x78, 0x7C, .take = select_banks},  {0},
};

/* MSB first, the lowest backplane first. Every chip on the address counts along, and the one that
 * the counter names stores. True if this one has the byte's end. */
static bool store(vk_chip *chip, vk_time now, unsigned byte)
{
    decoder *d = chip->decoder;
    unsigned planes = (unsigned)chip->mode.duty;
    unsigned first = has_banks(chip) && d->writes_second ? SECOND_BANK : 0;
    bool began_here = d->subaddress == chip->config->subaddress, here = began_here;
    for (unsigned taken = 0; taken < 8; taken += planes) {
        unsigned value = 0, bits = 0;
        for (unsigned plane = 0; plane < planes && taken + plane < 8; plane++) {
            value |= (byte >> (7 - taken - plane) & 1) << plane;
            bits |= 1U << plane;
        }
        here = d->subaddress == chip->config->subaddress;
        if (here)
            vk_chip_store_bits(chip, now, chip->pointer, value << first, bits << first);
        chip->pointer = (chip->pointer + 1) % ADDRESSES;
        d->ran_over |= chip->pointer == 0;
        d->subaddress = (d->subaddress + (chip->pointer == 0)) % SUBADDRESSES;
    }
    d->straddles = began_here && !here;
    return here;
}

static bool take_byte(vk_chip *chip, vk_time now, uint8_t byte)
{
    decoder *d = chip->decoder;
    if (!d->chain.in_data) {
        vk_chain_command(chip, now, byte, vk_find_code(codes, byte), "§7.8");
        return true;
    }
    vk_decoded_data(chip->transcript, byte, 2);
    d->chain.data_count++;
    if (chip->mode.rate || (chip->mode.external_clock && chip->config->board.oscin_hz < 125e3))
        vk_log_assume(chip->log, now,
                      "On so slow a clock the chip may stretch SCL while it stores a byte (§7.5). "
                      "The model never does: see that the host would wait.");
    return store(chip, now, byte);
}

static void report_lost_data(vk_chip *chip, vk_time now, bool another_acked)
{
    const decoder *d = chip->decoder;
    if (another_acked && d->repointed)
        vk_log_find(chip->log, now, VK_FOUND_OTHER_ADDRESS, VK_WARNING,
                    "This chip does not store this data, although something acknowledges it. The "
                    "subaddress counter went up as the pointer passed 39, and a new pointer does "
                    "not bring it back: send DEVICE SELECT (§6.13).");
    else if (another_acked)
        vk_log_assume(
            chip->log, now,
            "Data for another subaddress is acknowledged, and taken to be another chip's.");
    else if (d->straddles)
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "A byte runs past address 39. It is assumed to be stored up to there, and not "
                    "acknowledged. Further data needs DEVICE SELECT first (§6.13).");
    else
        vk_log_find(chip->log, now, VK_FOUND_NO_ACK, VK_FAILURE,
                    "No chip took this data: %s, and this chip's is %d (§6.13). Send DEVICE SELECT "
                    "(%02X) first%s.",
                    d->ran_over ? "the subaddress counter went up as the pointer passed 39"
                                : "the subaddress counter names another",
                    chip->config->subaddress, 0xE0U + (unsigned)chip->config->subaddress,
                    d->ran_over ? ": setting the pointer is not enough"
                                : ", or state the pins A2 to A0 as subaddress");
}

static void describe(const vk_chip *chip, char *text, size_t size)
{
    if (chip->mode.on && chip->view.alternates)
        vk_append(text, size, " between the banks");
    else if (chip->mode.on && chip->view.first_bit)
        vk_append(text, size, ", bank 1");
}

static bool means_on(const uint8_t *data, size_t size)
{
    for (size_t at = 0; at < size && (at == 0 || data[at - 1] & 0x80); at++)
        if ((data[at] & 0x68) == 0x48)
            return true;
    return false;
}

static const vk_phrasebook phrases = {{"C0", "C4", "F0", "F8"},
                                      .chained = true,
                                      .before_address = 0xE0,
                                      .addresses_per_byte = 2,
                                      .on = "C8"};

const vk_commands vk_pcf8576_commands = {
    .phrases = &phrases,
    .decoder_size = sizeof(decoder),
    .settings = VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE | VK_SEEN_BLINK,
    .reset = reset,
    VK_CHAIN,
    .write = take_byte,
    .declined = report_lost_data,
    .describe = describe,
    .means_on = means_on,
};
