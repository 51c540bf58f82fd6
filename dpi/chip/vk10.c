/* The 3-wire command set: VK1024B and VK1072D Rev.1.3 §3.4 and §4. */
#include "chip/chip.h"

#include "base/text.h"

enum { ID_BITS = 3, COMMAND_BITS = 9, ADDRESS_BITS = 6, DATA_BITS = 4, LAST_ADDRESS = 0x3F };
enum { ID_COMMAND = 4, ID_WRITE = 5, ID_READ = 6 };
enum { IN_ID, IN_COMMAND, IN_ADDRESS, IN_DATA, IGNORING };

typedef enum { SYS_DIS, SYS_EN, LCD_OFF, LCD_ON, BIAS, TEST, NO_EFFECT, HT1621_ONLY } action;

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
    {0x14, 0xFC, HT1621_ONLY, "XTAL 32K"},
    {0x1C, 0xFC, HT1621_ONLY, "EXT 256K"},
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
    bool set_up_unseen = vk_chip_joined_late(chip) && !(chip->seen & VK_SEEN_OSCILLATOR);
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
                   known->action == HT1621_ONLY ? " (HT1621 only)" : "");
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
    }
}

static void take_id(vk_chip *chip, vk_time now, unsigned id)
{
    chip->phase = id == ID_COMMAND ? IN_COMMAND : id == ID_WRITE ? IN_ADDRESS : IGNORING;
    if (chip->phase != IGNORING)
        return;
    vk_decoded(chip->transcript, "unknown ID %.3s", chip->bits);
    vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_ID, VK_WARNING,
                id == ID_READ
                    ? "ID %.3s is the HT1621's READ, which needs a /RD pin that this part lacks."
                    : "A frame begins with ID %.3s, and is ignored: 100 is a command and 101 a "
                      "write, MSB first (§3.4.2).",
                chip->bits);
}

static void take_nibble(vk_chip *chip, vk_time now, unsigned bits)
{
    const vk_part *part = chip->config->part;
    unsigned value = vk_reversed(bits);
    unsigned address = chip->pointer;
    vk_decoded_data(chip->transcript, value, 1);
    if (address == 0 && chip->data_count > 0)
        vk_chip_assume(chip, now, VK_ASSUME_WRAP);
    if (value && !(part->segs >> address & 1))
        vk_log_find(chip->log, now, VK_FOUND_RAM_GAP, VK_NOTE,
                    "Data other than 0 went to an address for which the %s has no SEG pin, and "
                    "shows nothing (§3.2).",
                    part->title);
    if (value && address > 13 && address < 30 && part->segs >> 30)
        vk_chip_assume(chip, now, VK_ASSUME_SEG_GAP);
    vk_chip_store(chip, now, address, value);
    chip->pointer = (address + 1) & LAST_ADDRESS;
    chip->data_count++;
}

/* The bits received of the field that is due. */
static unsigned spare_bits(const vk_chip *chip)
{
    uint64_t count = chip->bit_count;
    return (unsigned)(chip->phase == IN_ID        ? count
                      : chip->phase == IN_COMMAND ? (count - ID_BITS) % COMMAND_BITS
                      : chip->phase == IN_ADDRESS ? count - ID_BITS
                      : chip->phase == IN_DATA    ? (count - ID_BITS - ADDRESS_BITS) % DATA_BITS
                                                  : 0);
}

void vk_vk10_select(vk_chip *chip)
{
    chip->phase = IN_ID;
    chip->code = 0;
    chip->bit_count = chip->data_count = 0;
}

void vk_vk10_bit(vk_chip *chip, vk_time now, bool bit)
{
    static const unsigned widths[] = {ID_BITS, COMMAND_BITS, ADDRESS_BITS, DATA_BITS, 0};
    unsigned received = spare_bits(chip) + 1;
    if (received == 1 && chip->phase != IGNORING)
        chip->transcript->word_at = now;
    if (chip->bit_count < VK_FRAME_KEPT)
        chip->bits[chip->bit_count] = bit ? '1' : '0';
    chip->bit_count++;
    chip->code = chip->code << 1 | bit;
    if (received != widths[chip->phase])
        return;

    unsigned field = chip->code;
    chip->code = 0;
    if (chip->phase == IN_ID) {
        take_id(chip, now, field);
    } else if (chip->phase == IN_COMMAND) {
        chip->log->result.transfers_reached += chip->bit_count == ID_BITS + COMMAND_BITS;
        execute(chip, now, field >> 1);
    } else if (chip->phase == IN_ADDRESS) {
        vk_decoded(chip->transcript, "WRITE 0x%02X", field);
        chip->pointer = field;
        chip->phase = IN_DATA;
    } else {
        chip->log->result.transfers_reached += chip->data_count == 0;
        take_nibble(chip, now, field);
    }
}

/* The frame's commands, if they lay `stride` bits apart. */
static void list_commands(const vk_chip *chip, unsigned stride, char *list, size_t size)
{
    list[0] = '\0';
    for (unsigned at = ID_BITS; at + stride <= chip->bit_count; at += stride) {
        unsigned code = 0;
        for (unsigned i = 0; i < 8; i++)
            code = code << 1 | (chip->bits[at + i] == '1');
        const command *known = find_command(code);
        vk_append(list, size, "%s%02X (%s)", *list ? ", " : "", code,
                  known ? known->name : "unknown");
    }
}

static void report_short_frame(vk_chip *chip, vk_time now, unsigned spare)
{
    static const char *const fields[] = {"the ID", "a command", "the address", "a nibble"};
    char hint[1500] = "";
    if (chip->phase == IN_COMMAND && chip->bit_count <= VK_FRAME_KEPT &&
        (chip->bit_count - ID_BITS) % 8 <= 1) {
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
                (unsigned long long)chip->bit_count, spare, spare == 1 ? "" : "s",
                fields[chip->phase], hint);
}

void vk_vk10_deselect(vk_chip *chip, vk_time now, bool whole)
{
    unsigned spare = spare_bits(chip);
    /* Hardware SPI fills a frame up to whole bytes. */
    bool padding = chip->bit_count % 8 == 0 && chip->bit_count > 8;
    if (chip->data_count)
        vk_sum_up(chip->transcript, "%llu nibble%s", (unsigned long long)chip->data_count,
                  chip->data_count == 1 ? "" : "s");
    if (spare)
        vk_sum_up(chip->transcript, "%u bit%s %s", spare, spare == 1 ? "" : "s",
                  padding ? "of padding" : "dropped");
    if (spare && !padding && whole)
        report_short_frame(chip, now, spare);
}
