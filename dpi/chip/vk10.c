/* The 3-wire command set: VK1024B and VK1072D Rev.1.3 §3.4 and §4. */
#include "chip/families.h"

#include "base/text.h"

enum { ID_BITS = 3, COMMAND_BITS = 9, ADDRESS_BITS = 6, DATA_BITS = 4, LAST_ADDRESS = 0x3F };
enum { ID_COMMAND = 4, ID_WRITE = 5, ID_READ = 6 };
enum { IN_ID, IN_COMMAND, IN_ADDRESS, IN_DATA, IGNORING };

enum { FRAME_KEPT = 256 };

typedef struct {
    int phase;
    unsigned code; /* the bits so far of the field that is due */
    uint64_t bit_count, data_count;
    char bits[FRAME_KEPT];
} decoder;

typedef enum {
    SYS_DIS,
    SYS_EN,
    LCD_OFF,
    LCD_ON,
    BIAS,
    TEST,
    NO_EFFECT,
    HT1621_ONLY,
    HT1621_CLOCK
} action;

typedef struct {
    uint8_t code, mask;
    action action;
    const char *name;
} command;

static const command commands[] = {
    {0x00, 0xFF, SYS_DIS, "SYS DIS"},
    {0x01, 0xFF, SYS_EN, "SYS EN"},
    {0x02, 0xFF, LCD_OFF, "LCD OFF"},
    {0x03, 0xFF, LCD_ON, "LCD ON"},
    {0x18, 0xFC, NO_EFFECT, "RC 256k"},
    {0x20, 0xF0, BIAS, "BIAS"},
    {0xE0, 0xFF, TEST, "TEST"},
    {0xE3, 0xFF, NO_EFFECT, "NORMAL"},
    /* Drivers written for the pin-compatible HT1621 send these. */
    {0x04, 0xFF, HT1621_ONLY, "TIMER DIS"},
    {0x05, 0xFF, HT1621_ONLY, "WDT DIS"},
    {0x06, 0xFF, HT1621_ONLY, "TIMER EN"},
    {0x07, 0xFF, HT1621_ONLY, "WDT EN"},
    {0x08, 0xFF, HT1621_ONLY, "TONE OFF"},
    {0x09, 0xFF, HT1621_ONLY, "TONE ON"},
    {0x0C, 0xFE, HT1621_ONLY, "CLR TIMER"},
    {0x0E, 0xFE, HT1621_ONLY, "CLR WDT"},
    {0x14, 0xFC, HT1621_CLOCK, "XTAL 32K"},
    {0x1C, 0xFC, HT1621_CLOCK, "EXT 256K"},
    {0x40, 0xE0, HT1621_ONLY, "TONE 4K"},
    {0x60, 0xE0, HT1621_ONLY, "TONE 2K"},
    {0x80, 0xE8, HT1621_ONLY, "IRQ DIS"},
    {0x88, 0xE8, HT1621_ONLY, "IRQ EN"},
    {0xA0, 0xE0, HT1621_ONLY, "time base rate"},
};

static const command *find_command(unsigned code)
{
    for (size_t i = 0; i < VK_COUNT(commands); i++)
        if ((code & commands[i].mask) == commands[i].code)
            return &commands[i];
    return NULL;
}

/* 0010 abXc */
static void set_bias(vk_chip *chip, vk_time now, unsigned code)
{
    int ab = (int)(code >> 2 & 3);
    chip->mode.bias = 2 + (int)(code & 1);
    if (ab == 3)
        vk_log_find(chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
                    "BIAS command %02X has ab = 11, which is no number of COMs (§4). The model "
                    "keeps the duty that it had.",
                    code);
    else
        chip->mode.duty = 2 + ab;
    vk_decoded(chip->transcript, "BIAS 1/%d, %s COMS", chip->mode.bias,
               (const char *[]){"2", "3", "4", "undefined"}[ab]);
    vk_chip_apply(chip, now, VK_SEEN_MODE);
}

static void switch_display(vk_chip *chip, vk_time now, bool on)
{
    bool set_up_unseen = vk_config_joined_late(chip->config) && !(chip->seen & VK_SEEN_OSCILLATOR);
    if (on && !(chip->seen & VK_SEEN_MODE) && !set_up_unseen)
        vk_log_find(chip->log, now, VK_FOUND_BIAS_NOT_SET, VK_WARNING,
                    "LCD ON came before any BIAS command, and bias and duty are unspecified at "
                    "power-on (§4): send BIAS first. The model assumes 1/%d duty and 1/%d bias.",
                    chip->mode.duty, chip->mode.bias);
    chip->display = on;
    vk_chip_apply(chip, now, VK_SEEN_DISPLAY);
}

static void execute(vk_chip *chip, vk_time now, unsigned code)
{
    const command *known = find_command(code);
    chip->commanded = true;
    if (!known) {
        vk_decoded(chip->transcript, "unknown command %02X", code);
        vk_log_find(
            chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
            "Command %02X is not in the command table (§4). A command is 8 bits, MSB first, "
            "and one more bit of any value.",
            code);
        return;
    }
    if (known->action != BIAS)
        vk_decoded(chip->transcript, "%s%s", known->name,
                   known->action >= HT1621_ONLY ? " (HT1621 only)" : "");
    if (known->action == SYS_DIS || known->action == SYS_EN) {
        chip->oscillator = known->action == SYS_EN;
        vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR);
    } else if (known->action == LCD_OFF || known->action == LCD_ON) {
        switch_display(chip, now, known->action == LCD_ON);
    } else if (known->action == BIAS) {
        set_bias(chip, now, code);
    } else if (known->action == TEST) {
        vk_log_find(
            chip->log, now, VK_FOUND_TEST_MODE, VK_FAILURE,
            "Command E0 enters the maker's test mode (§4), in which the chip's behaviour is "
            "not specified. NORMAL is E3.");
    } else if (known->action == HT1621_ONLY) {
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                    "Command %02X is the HT1621's %s, which the %s lacks: it does nothing.", code,
                    known->name, chip->config->part->title);
    } else if (known->action == HT1621_CLOCK) {
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_WARNING,
                    "Command %02X is the HT1621's %s, a clock for which the %s has no pins. The "
                    "model ignores it, but a chip that obeys would stop its drive. Send 18, or "
                    "nothing.",
                    code, known->name, chip->config->part->title);
    }
}

static void take_id(vk_chip *chip, vk_time now, unsigned id)
{
    decoder *d = chip->decoder;
    d->phase = id == ID_COMMAND ? IN_COMMAND : id == ID_WRITE ? IN_ADDRESS : IGNORING;
    if (d->phase != IGNORING)
        return;
    vk_decoded(chip->transcript, "unknown ID %.3s", d->bits);
    vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_ID, VK_WARNING,
                id == ID_READ
                    ? "ID %.3s is the HT1621's READ, which needs a /RD pin that this part lacks."
                    : "A frame begins with ID %.3s, and is ignored: 100 is a command and 101 a "
                      "write, MSB first (§3.4.2).",
                d->bits);
}

static void take_nibble(vk_chip *chip, vk_time now, unsigned bits)
{
    decoder *d = chip->decoder;
    const vk_part *part = chip->config->part;
    unsigned value = vk_reversed(bits);
    unsigned address = chip->pointer;
    vk_decoded_data(chip->transcript, value, 1);
    if (address == 0 && d->data_count > 0)
        vk_log_assume(chip->log, now, "The address is assumed to wrap from 0x3F to 0.");
    vk_segs assumed;
    if (value && part->assumed_segs && !vk_segs_count(chip->config->panel.pins) &&
        vk_segs_parse(part->assumed_segs, &assumed, &(vk_error){""}) &&
        vk_segs_has(assumed, (int)address))
        vk_log_assume(chip->log, now, part->segs_note);
    vk_chip_store(chip, now, address, value);
    chip->pointer = (address + 1) & LAST_ADDRESS;
    d->data_count++;
}

/* The bits received of the field that is due. */
static unsigned spare_bits(const vk_chip *chip)
{
    const decoder *d = chip->decoder;
    uint64_t count = d->bit_count;
    return (unsigned)(d->phase == IN_ID        ? count
                      : d->phase == IN_COMMAND ? (count - ID_BITS) % COMMAND_BITS
                      : d->phase == IN_ADDRESS ? count - ID_BITS
                      : d->phase == IN_DATA    ? (count - ID_BITS - ADDRESS_BITS) % DATA_BITS
                                               : 0);
}

static void begin_frame(vk_chip *chip)
{
    decoder *d = chip->decoder;
    d->phase = IN_ID;
    d->code = 0;
    d->bit_count = d->data_count = 0;
}

static void take_bit(vk_chip *chip, vk_time now, bool bit)
{
    decoder *d = chip->decoder;
    static const unsigned widths[] = {ID_BITS, COMMAND_BITS, ADDRESS_BITS, DATA_BITS, 0};
    unsigned received = spare_bits(chip) + 1;
    if (received == 1 && d->phase != IGNORING)
        chip->transcript->word_at = now;
    if (d->bit_count < FRAME_KEPT)
        d->bits[d->bit_count] = bit ? '1' : '0';
    d->bit_count++;
    d->code = d->code << 1 | bit;
    if (received != widths[d->phase])
        return;

    unsigned field = d->code;
    d->code = 0;
    if (d->phase == IN_ID) {
        take_id(chip, now, field);
    } else if (d->phase == IN_COMMAND) {
        chip->log->result.transfers_reached += d->bit_count == ID_BITS + COMMAND_BITS;
        execute(chip, now, field >> 1);
    } else if (d->phase == IN_ADDRESS) {
        vk_decoded(chip->transcript, "WRITE 0x%02X", field);
        chip->pointer = field;
        d->phase = IN_DATA;
    } else {
        chip->log->result.transfers_reached += d->data_count == 0;
        take_nibble(chip, now, field);
    }
}

static unsigned code_at(const char *bits)
{
    unsigned code = 0;
    for (unsigned i = 0; i < 8; i++)
        code = code << 1 | (bits[i] == '1');
    return code;
}

/* The frame's commands, if they lay `stride` bits apart. */
static void list_commands(const vk_chip *chip, unsigned stride, char *list, size_t size)
{
    const decoder *d = chip->decoder;
    list[0] = '\0';
    for (unsigned at = ID_BITS; at + stride <= d->bit_count; at += stride) {
        unsigned code = code_at(d->bits + at);
        const command *known = find_command(code);
        vk_append(list, size, "%s%02X (%s)", *list ? ", " : "", code,
                  known ? known->name : "unknown");
    }
}

static void report_short_frame(vk_chip *chip, vk_time now, unsigned spare)
{
    decoder *d = chip->decoder;
    static const char *const fields[] = {"the ID", "a command", "the address", "a nibble"};
    char hint[1500] = "";
    if (d->phase == IN_COMMAND && d->bit_count <= FRAME_KEPT && (d->bit_count - ID_BITS) % 8 <= 1) {
        char meant[640];
        char taken[640];
        list_commands(chip, 8, meant, sizeof meant);
        list_commands(chip, COMMAND_BITS, taken, sizeof taken);
        if (*meant)
            vk_print(hint, sizeof hint,
                     " It fits commands of 8 bits, but each needs a ninth bit of any value (§4). "
                     "The host seems to mean %s; the chip took %s.",
                     meant, *taken ? taken : "none");
    }
    vk_log_find(chip->log, now, VK_FOUND_SHORT_FRAME, VK_WARNING,
                "A %llu-bit frame ends %u bit%s into %s, which the chip drops.%s",
                (unsigned long long)d->bit_count, spare, spare == 1 ? "" : "s", fields[d->phase],
                hint);
}

static void end_frame(vk_chip *chip, vk_time now, bool whole)
{
    decoder *d = chip->decoder;
    unsigned spare = spare_bits(chip);
    /* Hardware SPI fills a frame up to whole bytes, which takes less than one. */
    bool padding = d->bit_count % 8 == 0 && d->bit_count > 8 && spare < 8;
    vk_sum_up_count(chip->transcript, d->data_count, "nibble", "");
    vk_sum_up_count(chip->transcript, spare, "bit", padding ? " of padding" : " dropped");
    if (spare && !padding && whole)
        report_short_frame(chip, now, spare);
    else if (whole && d->phase != IGNORING && d->bit_count > 0 && !d->data_count &&
             (d->phase != IN_COMMAND || d->bit_count == ID_BITS))
        vk_log_find(chip->log, now, VK_FOUND_EMPTY_TRANSFER, VK_NOTE,
                    "A frame ends before its first command or nibble.");
}

/* Its commands may have their ninth bit, or lack it. */
static bool means_on(const uint8_t *data, size_t size)
{
    const char *bits = (const char *)data;
    if (size < ID_BITS || memcmp(bits, "100", ID_BITS) != 0)
        return false;
    size_t shortest = (size - ID_BITS) % COMMAND_BITS ? 8 : COMMAND_BITS;
    for (size_t stride = shortest; stride <= COMMAND_BITS; stride++)
        for (size_t at = ID_BITS; at + 8 <= size; at += stride)
            if (code_at(bits + at) == 0x03)
                return true;
    return false;
}

static const char *why_dark(const vk_chip *chip)
{
    return chip->oscillator ? "the chip has SYS EN (01), but not LCD ON (03)"
           : chip->display  ? "the chip has LCD ON (03), but not SYS EN (01)"
                            : "the chip has neither SYS EN (01) nor LCD ON (03)";
}

const vk_commands vk_vk10_commands = {
    .decoder_size = sizeof(decoder),
    .settings = VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE,
    .begin = begin_frame,
    .end = end_frame,
    .bit = take_bit,
    .means_on = means_on,
    .why_dark = why_dark,
};
