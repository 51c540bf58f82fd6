/* The HT16C22's command set, from its clone: AiP16C22 §5.18 to §5.20. A transfer holds one command
 * of one byte, and after the pointer, data. */
#include "chip/families.h"
#include "chip/ht16c.h"

enum { MODE = 0x80, MODE_MASK = 0xE2, FAST = 0x10, OSCILLATOR = 8, DISPLAY = 4, HALF_BIAS = 1 };

static void set_mode(vk_chip *chip, vk_time now, unsigned byte)
{
    chip->mode.rate = !!(byte & FAST);
    chip->mode.bias = byte & HALF_BIAS ? 2 : 3;
    chip->oscillator = byte & OSCILLATOR;
    chip->display = chip->oscillator && byte & DISPLAY;
    vk_decoded(chip->transcript, "oscillator %s, display %s, 1/%d bias, %s",
               chip->oscillator ? "on" : "off", chip->display ? "on" : "off", chip->mode.bias,
               vk_show(chip->config->part->rates[chip->mode.rate].typical_hz, VK_UNIT_HZ).text);
    vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE);
}

static const vk_code codes[] = {
    {0x00, 0xE0, .take = vk_ht16c_set_pointer},
    {0x40, 0xC0, .take = vk_ht16c_set_adjustment},
    {MODE, MODE_MASK, .take = set_mode},
    {0xC0, 0xFC, .take = vk_chip_set_blink},
    {0},
};

static void execute(vk_chip *chip, vk_time now, unsigned byte)
{
    const vk_code *known = vk_find_code(codes, byte);
    if (known) {
        known->take(chip, now, byte);
        return;
    }
    vk_decoded(chip->transcript, "unknown command %02X", byte);
    vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
                "%02X is none of the commands (%s), and changes nothing. They are one byte each, "
                "unlike those of the HT16C21, HT16C23 and HT16C24.",
                byte, vk_cite(chip, ""));
}

static bool take_byte(vk_chip *chip, vk_time now, uint8_t byte)
{
    vk_ht16c_decoder *d = chip->decoder;
    if (d->phase == VK_IN_CODE) {
        d->phase = VK_AFTER_COMMAND;
        execute(chip, now, byte);
    } else if (vk_ht16c_take_rest(chip, now, byte)) {
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                    "Bytes after a command are acknowledged and ignored (AiP16C22 §5.18.1): each "
                    "command needs a transfer of its own.");
    }
    return true;
}

/* Several commands in one transfer count, and so does E without S. */
static bool means_on(const uint8_t *data, size_t size)
{
    for (size_t at = 0; at < size && data[at] >= 0x20; at++)
        if ((data[at] & (MODE_MASK | DISPLAY)) == (MODE | DISPLAY))
            return true;
    return false;
}

static const char *why_dark(const vk_chip *chip)
{
    (void)chip;
    return "the mode command needs both S and E set (8C), in a transfer of its own";
}

static const vk_phrasebook phrases = {
    {"80", "88", "91", "C0"}, .addresses_per_byte = 1, .on = "8C", .vlcd_pin = {"40", "41"}};

const vk_commands vk_ht16c22_commands = {
    VK_HT16C,           .phrases = &phrases,  .end = vk_ht16c_end,
    .write = take_byte, .means_on = means_on, .why_dark = why_dark};
