/* The phrases that the terminal, JUnit, Markdown and HTML share, as plain text. */
#ifndef VK_REPORT_PHRASES_H
#define VK_REPORT_PHRASES_H

#include "report/document.h"

/* Returned by value, as vk_label is. */
typedef struct {
    char text[768];
} vk_phrase;

typedef struct {
    char text[4096];
} vk_paragraph;

vk_phrase vk_say(const char *format, ...) VK_PRINTF(1, 2);

/* "1 warning", "2 warnings". */
vk_phrase vk_say_count(long long count, const char *noun);

/* The strings of the array object[key]: "t_LOW, f_SCL", and if they are many, "and 9 more". */
vk_phrase vk_say_list(const json_t *object, const char *key);

/* A value in the unit of a check: "1250 ns", "1/3"; "-" for NAN. */
vk_label vk_say_value(const json_t *check, double value);

/* Of a check: "≥ 1300 ns", "1250 ns", "-50 ns", "pass, tight", "§10.3, typical". The worst value
 * gets as many digits as it takes to differ from a limit that it breaks. */
vk_label vk_say_limit(const json_t *check);
vk_label vk_say_worst(const json_t *check);
vk_label vk_say_margin(const json_t *check);
vk_label vk_say_status(const json_t *check);
vk_phrase vk_say_section(const json_t *check);

/* "PASS", "FAIL", "EXPECTED FAIL" and so on, of a run, a suite or one of its vectors. */
const char *vk_say_outcome(const json_t *document);

/* The outcome; but "warn" for a pass with warnings, which must not look all clear. */
const char *vk_outcome_tone(const json_t *document);

/* The rest of the verdict line: "21 checks passed, 0 warnings". */
vk_phrase vk_say_totals(const json_t *document);

/* "Never exercised: reset, stretch."; or "". */
vk_phrase vk_say_untried(const json_t *document);

/* What happens in a situation, and why it was left out. */
vk_phrase vk_say_situation(const json_t *situation);

/* "tb.lcd: VKL128 at 3.3 V"; in a suite "VKL128 at 3.3 V to 5 V". */
vk_phrase vk_say_chip(const json_t *chip);
vk_phrase vk_say_supply(const json_t *chip);
vk_phrase vk_say_traffic(const json_t *chip);

/* "on, 1/4 duty, 1/3 bias, ...". */
vk_phrase vk_say_display(const json_t *display);

/* What the digits spell, without the blank ones at either end. */
vk_phrase vk_say_text(const json_t *display);

/* The message of a check, a finding or a problem, with its time, count and waiver. */
vk_paragraph vk_say_message(const json_t *item);

/* Where a problem or a change is: its vector and chip, or "". */
vk_phrase vk_say_place(const json_t *item);

/* A margin that shrank, as it is now; with the loss where that is too small to show. */
vk_phrase vk_say_shrunk(const json_t *change);

/* One line on the comparison with the baseline. */
vk_phrase vk_say_baseline(const json_t *baseline);

#endif
