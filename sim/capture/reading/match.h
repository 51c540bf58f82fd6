/* Finds the lines of the bus among a file's signals. */
#ifndef VK_CAPTURE_READING_MATCH_H
#define VK_CAPTURE_READING_MATCH_H

#include "capture/reading/search.h"

enum { VK_MAX_TAPS = VK_MAX_LINES * VK_MAX_CANDIDATES };

/* One bit of one signal, which carries one line. */
typedef struct {
    uint64_t source;
    uint32_t bit; /* from the value's right end */
    uint32_t line;
    vk_signal_label name;
} vk_tap;

/* Tap n is the nth of the lines that the file has as logic. Taps after those had as good a claim to
 * their line. Many simulators dump each port of one net as a signal of its own, so they are only
 * ambiguous if they ever differ. */
typedef struct {
    const vk_line *lines[VK_MAX_LINES];
    size_t line_count, count;
    vk_tap list[VK_MAX_TAPS];
} vk_taps;

/* `analyser`: the signals are a few probes, so that CLK is likely the bus's clock. `info` gets the
 * lines' names, the channels in volts, and a remark on namesakes that were passed over. */
bool vk_match(const vk_signals *signals, const vk_capture_request *request, bool analyser,
              vk_taps *taps, vk_capture_info *info, vk_error *error);

/* Adds the signals in volts that are no channel yet, up to VK_CAPTURE_MAX_UNNAMED. Says how many
 * there are, or one more than that limit. */
size_t vk_match_other_volts(const vk_signals *signals, vk_capture_info *info);

/* Words the error for a tap that differs from its line's first. */
void vk_match_differs(const vk_taps *taps, size_t tap, vk_time at, vk_error *error);

#endif
