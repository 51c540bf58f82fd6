/* The VK2C24B's command set: Rev.1.4 §10. A transfer holds one command: its code, then its
 * parameter, and for 80 the data. */
#include "chip/families.h"

enum { IN_CODE, IN_PARAMETER, IN_DATA, DONE, IGNORING };
enum { DISPLAY_DATA = 0x80, SYSTEM = 0x84 };

typedef struct {
    int phase;
    unsigned code; /* an index into `commands` */
    uint64_t data_count;
    bool wrapped;  /* the pointer, in its last step */
    bool has_data; /* RAM has been used */
} decoder;

static unsigned last_address(const vk_chip *chip)
{
    return vk_part_ram(chip->config->part, chip->mode.duty)->nibbles / 2 - 1;
}

/* §10.1 */
static void set_pointer(vk_chip *chip, vk_time now, unsigned byte)
{
    decoder *d = chip->decoder;
    chip->pointer = byte & 0x7F;
    chip->seen |= VK_SEEN_POINTER;
    d->phase = IN_DATA;
    d->wrapped = false;
    vk_decoded(chip->transcript, "address 0x%02X", chip->pointer);
    if (chip->pointer > last_address(chip) && !chip->mode.guessed)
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
    decoder *d = chip->decoder;
    d->code = (byte - DISPLAY_DATA) / 2;
    if (byte >= DISPLAY_DATA && byte % 2 == 0 && d->code < VK_COUNT(commands)) {
        d->phase = IN_PARAMETER;
        vk_decoded(chip->transcript, "%s", commands[d->code].name);
        return;
    }
    d->phase = IGNORING;
    vk_decoded(chip->transcript, "unknown command %02X", byte);
    vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
                "Command %02X is not one of 80, 82, 84, 86, 88 and 8A (§10). The model ignores the "
                "transfer.",
                byte);
}

static void note_map(vk_chip *chip, vk_time now)
{
    decoder *d = chip->decoder;
    d->has_data = true;
    if (d->wrapped && chip->mode.duty == 4)
        vk_log_assume(chip->log, now,
                      "At 1/4 duty the pointer is assumed to wrap after 0x25, where the table in "
                      "§7.2 ends. On the HT16C24 it wraps after 0x23.");
}

static void advance(vk_chip *chip, vk_time now)
{
    decoder *d = chip->decoder;
    note_map(chip, now);
    d->wrapped = chip->pointer >= last_address(chip);
    chip->pointer = chip->pointer >= last_address(chip) ? 0 : chip->pointer + 1;
}

static void take_byte(vk_chip *chip, vk_time now, uint8_t byte)
{
    decoder *d = chip->decoder;
    if (d->phase == IN_CODE) {
        take_code(chip, now, byte);
        return;
    }
    if (d->phase == IN_PARAMETER) {
        d->phase = DONE;
        commands[d->code].take(chip, now, byte);
        return;
    }
    vk_decoded_data(chip->transcript, byte, 2);
    if (d->phase == IN_DATA) {
        if (chip->pointer <= last_address(chip)) {
            vk_chip_store(chip, now, 2 * chip->pointer, byte & 0xFU);
            vk_chip_store(chip, now, 2 * chip->pointer + 1, byte >> 4);
        }
        advance(chip, now);
        d->data_count++;
    } else if (d->phase == DONE) {
        d->phase = IGNORING;
        vk_sum_up(chip->transcript, "further bytes ignored");
        vk_log_assume(chip->log, now,
                      "Bytes after a command's parameter are assumed to be acknowledged and "
                      "ignored: each command needs a transfer of its own.");
    }
}

static void begin_transfer(vk_chip *chip)
{
    decoder *d = chip->decoder;
    d->phase = IN_CODE;
    d->data_count = 0;
}

static void end_transfer(vk_chip *chip, vk_time now, bool whole)
{
    decoder *d = chip->decoder;
    vk_sum_up_count(chip->transcript, d->data_count, "byte", " of data");
    if (chip->mode.on && chip->mode.duty == 4 && d->has_data)
        vk_log_assume(chip->log, now,
                      "At 1/4 duty the model follows §7.2, where SEG0 is the high half of RAM byte "
                      "1. One of the vendor's samples starts at byte 0.");
    if (whole && d->phase == IN_PARAMETER)
        vk_log_find(chip->log, now, VK_FOUND_SHORT_FRAME, VK_WARNING,
                    "The transfer ends after command %02X (%s), without its parameter (§10).",
                    DISPLAY_DATA + 2 * d->code, commands[d->code].name);
}

static vk_ram_byte read_byte(const vk_chip *chip)
{
    unsigned low = 2 * chip->pointer;
    if (chip->pointer > last_address(chip))
        return (vk_ram_byte){.address = chip->pointer};
    /* RAM's size and so the wrap depend on the duty, which a capture may have missed. */
    bool known = chip->ram.written[low] && !chip->mode.guessed && chip->seen & VK_SEEN_POINTER;
    return (vk_ram_byte){(uint8_t)(chip->ram.value[low + 1] << 4 | chip->ram.value[low]),
                         known ? 0xFF : 0, chip->pointer};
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

const vk_commands vk_vk2c_commands = {
    .decoder_size = sizeof(decoder),
    .settings = VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE | VK_SEEN_BLINK | VK_SEEN_ADJUST,
    .begin = begin_transfer,
    .end = end_transfer,
    .write = take_byte,
    .read = read_byte,
    .read_done = advance,
    .means_on = means_on,
    .why_dark = why_dark,
};
