/* The command sets of the HT1621 (Rev.1.30 pp. 7-8, 12-13) and HT1622 (Rev.2.70 pp. 8-9, 12-13).
 * Not modelled: the pins BZ, /BZ and /IRQ, and so the counter that the two clear commands reset. */
#include "chip/families.h"
#include "chip/frame_commands.h"
#include "chip/frames.h"

enum { FASTEST_TIME_BASE = 7, CRYSTAL_RATE = 1 };

typedef struct {
    vk_frames frames;
    bool timer, watchdog, irq, tone;
    int tone_khz;  /* 0 until one is chosen */
    int time_base; /* it runs at 2^n Hz */
} decoder;

static void reset(vk_chip *chip)
{
    decoder *d = chip->decoder;
    *d = (decoder){d->frames, .time_base = FASTEST_TIME_BASE};
}

static void switch_system(vk_chip *chip, vk_time now, unsigned code)
{
    if (code & 1 || !chip->mode.external_clock || chip->mode.rate == CRYSTAL_RATE)
        vk_switch_system(chip, now, code);
    else
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                    "SYS DIS does nothing while the external clock is selected.");
}

/* 0001 01xx is the crystal, 0001 10xx the RC oscillator and 0001 11xx the external clock. */
static void select_clock(vk_chip *chip, vk_time now, unsigned code)
{
    unsigned source = code >> 2 & 3;
    chip->mode.external_clock = source != 2;
    chip->mode.rate = source == 1 ? CRYSTAL_RATE : 0;
    vk_chip_apply(chip, now, VK_SEEN_CLOCK);
}

/* 0000 01ew: enable, and the watchdog or the time base. */
static void switch_timer(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    *(code & 1 ? &d->watchdog : &d->timer) = code & 2;
    vk_chip_apply(chip, now, 0);
}

static void switch_tone(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->tone = code & 1;
    vk_chip_apply(chip, now, 0);
}

static void choose_tone(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->tone_khz = code & 0x20 ? 2 : 4;
    vk_chip_apply(chip, now, 0);
}

static void start_tone(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->tone = true;
    choose_tone(chip, now, code);
}

static void switch_irq(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->irq = code & 8;
    vk_chip_apply(chip, now, 0);
}

static void set_time_base(vk_chip *chip, vk_time now, unsigned code)
{
    decoder *d = chip->decoder;
    d->time_base = (int)(code & 7);
    vk_sum_up(chip->transcript, "%d Hz", 1 << d->time_base);
    vk_chip_apply(chip, now, 0);
}

static void describe(const vk_chip *chip, char *text, size_t size)
{
    const decoder *d = chip->decoder;
    if (d->tone && d->tone_khz)
        vk_append(text, size, ", tone %d kHz", d->tone_khz);
    else if (d->tone)
        vk_append(text, size, ", tone");
    if (d->timer)
        vk_append(text, size, ", time base %d Hz", 1 << d->time_base);
    if (d->watchdog)
        vk_append(text, size, ", watchdog %s", vk_show(4e9 / (1 << d->time_base), VK_UNIT_NS).text);
    if (d->irq)
        vk_append(text, size, ", /IRQ on");
}

static void warn_of_no_clock(vk_chip *chip, vk_time now)
{
    vk_log_find(chip->log, now, VK_FOUND_NO_CLOCK, VK_WARNING,
                "The display is on with %s selected, but none is declared. Select the RC "
                "oscillator (18), or give the frequency as oscin.",
                chip->mode.rate == CRYSTAL_RATE ? "the crystal" : "the external clock");
}

/* clang-format off */
#define SHARED_CODES \
    {0x00, 0xFF, "SYS DIS", switch_system}, \
    {0x01, 0xFF, "SYS EN", switch_system}, \
    {0x02, 0xFF, "LCD OFF", vk_switch_display}, \
    {0x03, 0xFF, "LCD ON", vk_switch_display}, \
    {0x04, 0xFF, "TIMER DIS", switch_timer}, \
    {0x05, 0xFF, "WDT DIS", switch_timer}, \
    {0x06, 0xFF, "TIMER EN", switch_timer}, \
    {0x07, 0xFF, "WDT EN", switch_timer}, \
    {0x08, 0xFF, "TONE OFF", switch_tone}, \
    {0x80, 0xE8, "IRQ DIS", switch_irq}, \
    {0x88, 0xE8, "IRQ EN", switch_irq}, \
    {0xE0, 0xFF, "TEST", vk_enter_test_mode}, \
    {0xE3, 0xFF, "NORMAL", NULL}
/* clang-format on */

static const vk_code ht1621_codes[] = {
    SHARED_CODES,
    {0x09, 0xFF, "TONE ON", switch_tone},
    {0x0C, 0xFE, "CLR TIMER", NULL}, /* printed as 0000 11xx, which overlaps the next */
    {0x0E, 0xFE, "CLR WDT", NULL},
    {0x14, 0xFC, "XTAL 32K", select_clock},
    {0x18, 0xFC, "RC 256K", select_clock},
    {0x1C, 0xFC, "EXT 256K", select_clock},
    {0x20, 0xF0, "BIAS", vk_set_bias},
    {0x40, 0xE0, "TONE 4K", choose_tone},
    {0x60, 0xE0, "TONE 2K", choose_tone},
    {0xA0, 0xE0, "time base rate", set_time_base},
    {0},
};

static const vk_code ht1622_codes[] = {
    SHARED_CODES,
    {0x0D, 0xFF, "CLR TIMER", NULL},
    {0x0F, 0xFF, "CLR WDT", NULL},
    {0x18, 0xFC, "RC 32K", select_clock},
    {0x1C, 0xFC, "EXT 32K", select_clock},
    {0x40, 0xE0, "TONE 4K", start_tone},
    {0x60, 0xF0, "TONE 2K", start_tone},
    {0xA0, 0xE8, "time base rate", set_time_base},
    /* Drivers written for the HT1621 send these. */
    {0x09, 0xFF, "TONE ON", vk_lack_command},
    {0x14, 0xFC, "XTAL 32K", vk_lack_clock},
    {0x20, 0xF0, "BIAS", vk_lack_command},
    {0},
};

#define HARMLESS "00", "01", "02", "04", "05", "08", "E3"

static const vk_phrasebook ht1621_phrases = {{HARMLESS}, .chained = true, .on = "01 29 03"};
static const vk_phrasebook ht1622_phrases = {{HARMLESS}, .chained = true, .on = "01 03"};

#define HT162X(table)                                                                              \
    .decoder_size = sizeof(decoder), .codes = (table), .reset = reset, .describe = describe,       \
    .settings = VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_CLOCK, VK_FRAMES,    \
    .warn_of_no_clock = warn_of_no_clock

const vk_commands vk_ht1621_commands = {HT162X(ht1621_codes), .phrases = &ht1621_phrases};
const vk_commands vk_ht1622_commands = {HT162X(ht1622_codes), .phrases = &ht1622_phrases};
