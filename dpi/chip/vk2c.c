/* The command set of the VK2C24B (Rev.1.4 §10) and the HT16C21, HT16C23 and HT16C24. A transfer
 * holds one command: its code, then its parameter, and for 80 the data. */
#include "chip/families.h"
#include "chip/ht16c.h"

enum { DISPLAY_DATA = 0x80, SYSTEM = 0x84 };

/* §10.2: X X Duty2 X Duty1 Bias1 Duty0 Bias0 */
static void set_mode(vk_chip *chip, vk_time now, unsigned byte)
{
    const vk_mode_codes *modes = chip->config->part->modes;
    int duty = modes->duty[(byte >> 3 & 4) | (byte >> 2 & 2) | (byte >> 1 & 1)];
    chip->mode.bias = modes->bias[(byte >> 1 & 2) | (byte & 1)];
    if (duty) {
        chip->mode.duty = duty;
        vk_decoded(chip->transcript, "1/%d duty, 1/%d bias", duty, chip->mode.bias);
    } else {
        vk_log_find(chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
                    "Mode 82 %02X has a duty code that is not in the table (%s). The model keeps "
                    "the duty that it had.",
                    byte, vk_cite(chip, "§10.2"));
        vk_decoded(chip->transcript, "undefined duty, 1/%d bias", chip->mode.bias);
    }
    vk_chip_apply(chip, now, VK_SEEN_MODE);
}

/* §10.3 */
static void set_system(vk_chip *chip, vk_time now, unsigned byte)
{
    chip->oscillator = byte & 2;
    chip->display = (byte & 3) == 3;
    vk_decoded(chip->transcript, "oscillator %s, display %s", chip->oscillator ? "on" : "off",
               chip->display ? "on" : "off");
    vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY);
}

/* §10.4 */
static void set_rate(vk_chip *chip, vk_time now, unsigned byte)
{
    chip->mode.rate = (int)(byte & 1);
    vk_decoded(chip->transcript, "%s",
               vk_show(chip->config->part->rates[byte & 1].typical_hz, VK_UNIT_HZ).text);
    vk_chip_apply(chip, now, VK_SEEN_RATE);
}

static const struct {
    const char *name;
    void (*take)(vk_chip *chip, vk_time now, unsigned parameter);
} commands[] = {
    /* 80, 82 and so on to 8A */
    {"display data", vk_ht16c_set_pointer}, {"mode set", set_mode},
    {"system settings", set_system},        {"frame rate", set_rate},
    {"blinking", vk_chip_set_blink},        {"voltage adjustment", vk_ht16c_set_adjustment},
};

static void take_code(vk_chip *chip, vk_time now, unsigned byte)
{
    vk_ht16c_decoder *d = chip->decoder;
    d->code = (byte - DISPLAY_DATA) / 2;
    if (byte >= DISPLAY_DATA && byte % 2 == 0 && d->code < VK_COUNT(commands)) {
        d->phase = VK_IN_PARAMETER;
        vk_decoded(chip->transcript, "%s", commands[d->code].name);
        return;
    }
    d->phase = VK_IGNORING;
    vk_decoded(chip->transcript, "unknown command %02X", byte);
    vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
                "Command %02X is not one of 80, 82, 84, 86, 88 and 8A (%s). The model ignores the "
                "transfer.",
                byte, vk_cite(chip, "§10"));
}

static bool take_byte(vk_chip *chip, vk_time now, uint8_t byte)
{
    vk_ht16c_decoder *d = chip->decoder;
    if (d->phase == VK_IN_CODE) {
        take_code(chip, now, byte);
    } else if (d->phase == VK_IN_PARAMETER) {
        d->phase = VK_AFTER_COMMAND;
        commands[d->code].take(chip, now, byte);
    } else if (vk_ht16c_take_rest(chip, now, byte)) {
        vk_log_assume(chip->log, now,
                      "Bytes after a command's parameter are assumed to be acknowledged and "
                      "ignored: each command needs a transfer of its own.");
    }
    return true;
}

static void end_transfer(vk_chip *chip, vk_time now, bool whole)
{
    const vk_ht16c_decoder *d = chip->decoder;
    vk_ht16c_end(chip, now, whole);
    if (whole && d->phase == VK_IN_PARAMETER)
        vk_log_find(chip->log, now, VK_FOUND_SHORT_FRAME, VK_WARNING,
                    "The transfer ends after command %02X (%s), without its parameter (%s).",
                    DISPLAY_DATA + 2 * d->code, commands[d->code].name, vk_cite(chip, "§10"));
}

/* Several commands in one transfer count, and so does E without S. */
static bool means_on(const uint8_t *data, size_t size)
{
    for (size_t at = 0; at + 1 < size && data[at] != DISPLAY_DATA; at += 2)
        if (data[at] == SYSTEM && data[at + 1] & 1)
            return true;
    return false;
}

static const char *why_dark(const vk_chip *chip)
{
    (void)chip;
    return "the system command needs both S and E set (84 03), in a transfer of its own";
}

static const vk_phrasebook phrases = {{"82 00", "84 00", "84 02", "86 00", "86 01", "88 00"},
                                      .before_address = DISPLAY_DATA,
                                      .addresses_per_byte = 1,
                                      .on = "84 03",
                                      .vlcd_pin = {"8A 00", "8A 01"}};

const vk_commands vk_vk2c_commands = {
    VK_HT16C,           .phrases = &phrases,  .end = end_transfer,
    .write = take_byte, .means_on = means_on, .why_dark = why_dark};
