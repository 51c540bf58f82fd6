/* The VK2C24B's command set: Rev.1.4 §10. A transfer holds one command: its code, then its
 * parameter, and for 80 the data. */
#include "chip/chip.h"

enum { IN_CODE, IN_PARAMETER, IN_DATA, DONE, IGNORING };
enum { DISPLAY_DATA = 0x80 };

static unsigned last_address(const vk_chip *chip)
{
    return chip->mode.duty == 4 ? 0x25 : chip->mode.duty == 8 ? 0x43 : 0x77;
}

/* §10.1 */
static void set_pointer(vk_chip *chip, vk_time now, unsigned byte)
{
    chip->pointer = byte & 0x7F;
    chip->seen |= VK_SEEN_POINTER;
    chip->phase = IN_DATA;
    vk_decoded(chip->transcript, "address 0x%02X", chip->pointer);
    if (chip->pointer > last_address(chip) && chip->seen & VK_SEEN_MODE)
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "Address 0x%02X is beyond RAM, which ends at 0x%02X at 1/%d duty (§7.2). Set "
                    "the duty before writing data.",
                    chip->pointer, last_address(chip), chip->mode.duty);
}

/* §10.2: X X Duty2 X Duty1 Bias1 Duty0 Bias0 */
static void set_mode(vk_chip *chip, vk_time now, unsigned byte)
{
    static const int biases[] = {3, 4, 5, 2};
    unsigned duty = (byte >> 3 & 4) | (byte >> 2 & 2) | (byte >> 1 & 1);
    chip->mode.bias = biases[(byte >> 1 & 2) | (byte & 1)];
    if (duty <= 2)
        chip->mode.duty = 4 << duty;
    else
        vk_log_find(
            chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
            "Mode 82 %02X has a duty code that is not in the table (§10.2). The model keeps "
            "the duty that it had.",
            byte);
    vk_decoded(chip->transcript, "%s duty, 1/%d bias",
               duty > 2 ? "undefined" : (const char *[]){"1/4", "1/8", "1/16"}[duty],
               chip->mode.bias);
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

/* §10.6: X X DE VE DA3-0. With VCCA2 bonded to VLCD (§6), only DE = VE = 1 adjusts. */
static void set_adjustment(vk_chip *chip, vk_time now, unsigned byte)
{
    unsigned switches = byte >> 4 & 3;
    unsigned step = byte & 0xF;
    chip->mode.adjust = switches == 3 ? (int)step : 0;
    vk_decoded(chip->transcript, "DE=%u, VE=%u, step %u", switches >> 1, switches & 1, step);
    if (step && switches == 0)
        vk_log_find(chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
                    "IVA 8A %02X has DE = VE = 0, for which §10.6 asks for DA = 0. To adjust the "
                    "voltage, send 8A %02X.",
                    byte, 0x30 | step);
    else if (step && switches != 3)
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                    "IVA 8A %02X leaves the voltage alone: in this package the adjustment needs "
                    "DE = VE = 1 (§6, §10.6).",
                    byte);
    vk_chip_apply(chip, now, VK_SEEN_ADJUST);
}

static const struct {
    const char *name;
    void (*take)(vk_chip *chip, vk_time now, unsigned parameter);
} commands[] = {
    /* 80, 82 and so on to 8A */
    {"display data", set_pointer},   {"mode set", set_mode},
    {"system settings", set_system}, {"frame rate", set_rate},
    {"blinking", vk_chip_set_blink}, {"voltage adjustment", set_adjustment},
};

static void take_code(vk_chip *chip, vk_time now, unsigned byte)
{
    chip->code = (byte - DISPLAY_DATA) / 2;
    if (byte >= DISPLAY_DATA && byte % 2 == 0 && chip->code < VK_COUNT(commands)) {
        chip->phase = IN_PARAMETER;
        vk_decoded(chip->transcript, "%s", commands[chip->code].name);
        return;
    }
    chip->phase = IGNORING;
    vk_decoded(chip->transcript, "unknown command %02X", byte);
    vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
                "Command %02X is not one of 80, 82, 84, 86, 88 and 8A (§10). The model ignores the "
                "transfer.",
                byte);
}

void vk_vk2c_advance(vk_chip *chip)
{
    chip->pointer = chip->pointer >= last_address(chip) ? 0 : chip->pointer + 1;
}

void vk_vk2c_write(vk_chip *chip, vk_time now, uint8_t byte)
{
    if (chip->phase == IN_CODE) {
        take_code(chip, now, byte);
        return;
    }
    if (chip->phase == IN_PARAMETER) {
        chip->phase = DONE;
        commands[chip->code].take(chip, now, byte);
        return;
    }
    vk_decoded_data(chip->transcript, byte, 2);
    if (chip->phase == IN_DATA) {
        if (chip->pointer <= last_address(chip)) {
            vk_chip_store(chip, now, 2 * chip->pointer, byte & 0xFU);
            vk_chip_store(chip, now, 2 * chip->pointer + 1, byte >> 4);
        }
        vk_vk2c_advance(chip);
        chip->data_count++;
    } else if (chip->phase == DONE) {
        chip->phase = IGNORING;
        vk_sum_up(chip->transcript, "further bytes ignored");
        vk_chip_assume(chip, now, VK_ASSUME_EXTRA_BYTES);
    }
}

void vk_vk2c_end(vk_chip *chip, vk_time now)
{
    if (chip->phase == IN_PARAMETER)
        vk_log_find(chip->log, now, VK_FOUND_SHORT_FRAME, VK_WARNING,
                    "The transfer ends after command %02X (%s), without its parameter (§10).",
                    DISPLAY_DATA + 2 * chip->code, commands[chip->code].name);
}

vk_ram_byte vk_vk2c_read(const vk_chip *chip)
{
    unsigned low = 2 * chip->pointer;
    if (chip->pointer > last_address(chip))
        return (vk_ram_byte){.address = chip->pointer};
    /* RAM's size and so the wrap depend on the duty, which a capture may have missed. */
    bool known = chip->written[low] && chip->seen & VK_SEEN_MODE;
    return (vk_ram_byte){(uint8_t)(chip->ram[low + 1] << 4 | chip->ram[low]), known ? 0xFF : 0,
                         chip->pointer};
}
