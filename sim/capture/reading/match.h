/* Finds the lines of the bus among a file's signals. */
#ifndef VK_CAPTURE_READING_MATCH_H
#define VK_CAPTURE_READING_MATCH_H

#include "capture/reading/signals.h"

enum { VK_MAX_TAPS = 64 };

/* One bit of one signal, which carries one line. */
typedef struct {
    uint64_t source;
    uint32_t bit; /* from the value's right end */
    uint32_t line;
    vk_signal_label name;
} vk_tap;

/* Tap n is line n. Taps after those had as good a claim to their line. Many simulators dump each
 * port of one net as a signal of its own, so they are only ambiguous if they ever differ. */
typedef struct {
    vk_bus bus;
    size_t line_count, count;
    vk_tap list[VK_MAX_TAPS];
} vk_taps;

/* `analyser`: the signals are a few probes, so that CLK is likely the bus's clock. Namesakes that
 * were passed over are told in `others`. */
bool vk_match(const vk_signals *signals, const vk_capture_request *request, bool analyser,
              vk_taps *taps, vk_remark *others, vk_error *error);

/* Words the error for a tap that differs from its line's first. */
void vk_match_differs(const vk_taps *taps, size_t tap, vk_time at, vk_error *error);

#endif
