#include "chip/diagnose.h"

static void judge_stray_clock(vk_chip *chip, vk_time now)
{
    const vk_mode *mode = &chip->scan.mode;
    double period_ps =
        (mode->frame_inversion ? 2e12 : 1e12) / vk_drive_frame_hz(chip->config, mode);
    /* A host may switch the display on just before it selects the clock. */
    if ((double)now - (double)chip->stray_clock >= period_ps)
        vk_log_finding(chip->log, chip->stray_clock, vk_finding_names[VK_FOUND_WIRING], VK_WARNING,
                       "OSCIN carries a clock while the display runs on the internal oscillator, "
                       "for which the datasheet wants that pin grounded. Select the external "
                       "clock, or ground OSCIN.");
    chip->stray_clock = VK_NEVER;
}

static void note_assumptions(vk_chip *chip, vk_time now)
{
    const vk_part *part = chip->config->part;
    const vk_mode *mode = &chip->mode;
    const vk_board *board = &chip->config->board;
    if (board->vlcd_ohms > 0)
        vk_log_assume(
            chip->log, now,
            part->ladder_note
                ? part->ladder_note
                : "Behind the VLCD resistor the chip is assumed to be a fixed resistance, "
                  "fitted to the one point that its application circuit gives.");
    if (mode->external_clock && board->oscin_hz > 0 && part->oscin_note)
        vk_log_assume(chip->log, now, part->oscin_note);
    if (mode->bias == 2 && part->flat_half_bias && !part->as_rohm)
        vk_log_assume(
            chip->log, now,
            "At 1/2 bias a dark SEG is assumed to stay at the middle level, as related "
            "parts' figures show it. A pixel's RMS then depends on the others of its SEG.");
}

static void judge_vlcd_pin(vk_chip *chip, vk_time now)
{
    const vk_mode *before = &chip->scan.mode;
    int seg = chip->view.lost_seg;
    if (chip->mode.from_vdd && !(before->on && before->from_vdd))
        vk_log_finding(chip->log, now, vk_finding_names[VK_FOUND_WIRING], VK_FAILURE,
                       "The board feeds the VLCD pin, but the chip has that pin as an output and "
                       "drives the glass from VDD. Clear DE and VE in the voltage adjustment "
                       "before switching the display on.");
    if (seg && !(before->on && chip->ram.view.lost_seg) && chip->config->panel.shape_count &&
        chip->ram.wired.com[seg])
        vk_log_find(chip->log, now, VK_FOUND_WIRING, VK_FAILURE,
                    "The panel uses SEG%d, but with DE = 0 that pin is VLCD, which puts DC on the "
                    "glass. Set DE in the voltage adjustment.",
                    seg);
}

void vk_diagnose_mode(vk_chip *chip, vk_time now)
{
    const vk_mode *mode = &chip->mode, *before = &chip->scan.mode;
    const vk_board *board = &chip->config->board;
    bool stray = mode->on && !mode->external_clock && board->oscin_hz > 0 &&
                 chip->config->part->grounds_oscin &&
                 (chip->seen & VK_SEEN_CLOCK || !vk_config_joined_late(chip->config));
    if (!stray && chip->stray_clock != VK_NEVER)
        judge_stray_clock(chip, now);
    else if (stray && chip->stray_clock == VK_NEVER)
        chip->stray_clock = now;
    if (mode->on || before->on) {
        chip->was_on = true;
        chip->last_on = now;
        chip->tried_at = VK_NEVER;
    }
    if (!mode->on)
        return;
    if (mode->adjust && !mode->from_vdd && !(before->on && before->adjust) && board->vlcd_ohms > 0)
        vk_log_finding(chip->log, now, vk_finding_names[VK_FOUND_WIRING], VK_WARNING,
                       "The voltage adjustment is in use with a resistor in VLCD. The datasheet "
                       "allows either, and wants VLCD tied to VDD for the adjustment.");
    judge_vlcd_pin(chip, now);
    note_assumptions(chip, now);
}

/* The settings that differ from those before the loss, and were not sent again. */
static void list_lost(const vk_chip *chip, char *list, size_t size)
{
    const vk_mode *was = &chip->lost.mode, *is = &chip->mode;
    const struct {
        unsigned setting;
        bool differs;
        const char *name;
    } settings[] = {
        {VK_SEEN_MODE, was->duty != is->duty || was->bias != is->bias, "duty and bias"},
        {VK_SEEN_RATE, was->rate != is->rate, "the frame rate"},
        {VK_SEEN_ADJUST, was->adjust != is->adjust, "the voltage adjustment"},
        {VK_SEEN_CLOCK, was->external_clock != is->external_clock, "the clock source"},
    };
    for (size_t i = 0; i < VK_COUNT(settings); i++)
        if (settings[i].differs && !(chip->lost.renewed & settings[i].setting))
            vk_append(list, size, "%s%s", *list ? ", " : "", settings[i].name);
}

/* Only once the host has had all its time: many send their set-up again now and then. */
static void judge_loss(vk_chip *chip)
{
    char list[128] = "";
    if (chip->lost.at == VK_NEVER)
        return;
    if (chip->mode.on && !chip->lost.deliberate)
        list_lost(chip, list, sizeof list);
    bool left_dark = !chip->mode.on && chip->lost.written && chip->last_on <= chip->lost.at;
    if (left_dark)
        vk_log_find(chip->log, chip->lost.at, VK_FOUND_LOST_SETUP, VK_WARNING,
                    "%s reset the chip, and the host goes on writing to a dark glass. Send the "
                    "whole set-up again.",
                    chip->lost.deliberate ? "A soft reset" : "A power cycle");
    else if (*list)
        vk_log_find(chip->log, chip->lost.at, VK_FOUND_LOST_SETUP, VK_WARNING,
                    "A power cycle reset the chip. The host switched the display on again, but did "
                    "not restore %s.",
                    list);
    if (left_dark || chip->last_on > chip->lost.at)
        chip->lost.at = VK_NEVER;
}

void vk_diagnose_loss(vk_chip *chip, vk_time now, bool deliberate)
{
    /* A soft reset is how a set-up begins, so it does not end the time that a host has for one. */
    if (!deliberate)
        judge_loss(chip);
    if (chip->mode.on)
        chip->lost = (vk_loss){now, deliberate, .mode = chip->mode};
}

static void report_unseen(vk_chip *chip)
{
    vk_label mode = vk_label_of("duty and bias (1/%d, 1/%d)", chip->mode.duty, chip->mode.bias);
    vk_label rate = vk_label_of("the frame rate (%s)",
                                vk_show(chip->config->part->rates[0].typical_hz, VK_UNIT_HZ).text);
    const struct {
        unsigned setting;
        const char *assumed;
    } settings[] = {
        {VK_SEEN_OSCILLATOR, chip->oscillator ? "the oscillator (on)" : "the oscillator (off)"},
        {VK_SEEN_DISPLAY, chip->display ? "the display (on)" : "the display (off)"},
        {VK_SEEN_MODE, mode.text},
        {VK_SEEN_RATE, rate.text},
        {VK_SEEN_BLINK, "blinking (off)"},
        {VK_SEEN_ADJUST, "the voltage adjustment (step 0)"},
        {VK_SEEN_CLOCK, "the clock source (internal)"},
        {VK_SEEN_FILL, "all pixels on or off (neither)"},
    };
    char list[512] = "";
    for (size_t i = 0; i < VK_COUNT(settings); i++)
        if (settings[i].setting & chip->commands->settings & ~chip->seen)
            vk_append(list, sizeof list, "%s%s", *list ? ", " : "", settings[i].assumed);
    if (*list)
        vk_log_find(chip->log, 0, VK_FOUND_NEVER_SEEN, VK_NOTE,
                    "Never seen being set, and so assumed: %s.", list);
}

static void report_dark(vk_chip *chip, vk_time now)
{
    const char *cause = chip->powered ? chip->commands->why_dark(chip) : "the chip has no power";
    bool late = vk_config_joined_late(chip->config);
    /* A capture of nothing but data was most likely taken after the set-up. */
    bool only_data = !chip->commanded && !(chip->seen & VK_SEEN_DISPLAY);
    bool unseen = !(chip->seen & VK_SEEN_DISPLAY) || !(chip->seen & VK_SEEN_OSCILLATOR);
    if (chip->config->gapped)
        vk_log_find(chip->log, now, VK_FOUND_DISPLAY_OFF, VK_NOTE,
                    "The display is off, unless it was switched on where samples are missing.");
    else if (chip->tried_at != VK_NEVER)
        vk_log_find(chip->log, chip->tried_at, VK_FOUND_DISPLAY_OFF,
                    chip->was_on || late ? VK_WARNING : VK_FAILURE,
                    "The host tries to switch the display on, and it never came on%s: %s.%s",
                    chip->was_on ? " again" : "", cause,
                    late && unseen ? " If it was set up before the capture began, add --assume-on."
                                   : "");
    else if (chip->was_on)
        vk_log_find(chip->log, now, VK_FOUND_DISPLAY_OFF, VK_NOTE,
                    "The display was on, and is left off: %s.", cause);
    else
        vk_log_find(chip->log, now, VK_FOUND_DISPLAY_OFF, only_data && late ? VK_NOTE : VK_WARNING,
                    "The display never came on, so the glass stays dark: %s.%s", cause,
                    unseen && (only_data || late)
                        ? " If it was switched on before the capture began, add --assume-on."
                        : "");
}

void vk_diagnose_end(vk_chip *chip, vk_time now)
{
    if (chip->stray_clock != VK_NEVER)
        judge_stray_clock(chip, VK_NEVER);
    judge_loss(chip);
    if (chip->config->gapped || (chip->config->capture && !chip->config->power_on_known))
        report_unseen(chip);
    if (!chip->mode.on)
        report_dark(chip, now);
}
