/* Looks for one line, or one probed pin, among a file's signals. */
#ifndef VK_CAPTURE_READING_SEARCH_H
#define VK_CAPTURE_READING_SEARCH_H

#include "capture/reading/names.h"
#include "capture/reading/signals.h"

enum { VK_MAX_CANDIDATES = 16 };

typedef struct {
    const vk_signal *signal;
    uint32_t bit;
    bool indexed; /* it was named as a bit of its signal */
    vk_fit fit;
} vk_candidate;

typedef struct {
    const vk_signals *signals;
    const vk_line *line; /* NULL for an LCD pin, which is given and is in volts */
    const char *given;   /* by the user, or NULL */
    bool prefers_volts;

    bool volts; /* what is being looked for, or was found */
    bool any_case;
    vk_fit least;
    size_t count;
    vk_candidate best[VK_MAX_CANDIDATES];
    bool crowded;
} vk_search;

/* `few`: the signals are a few probes, so that CLK is likely the bus's clock. */
bool vk_search_find(vk_search *search, bool few);

/* How one signal fits. */
vk_candidate vk_search_consider(const vk_search *search, const vk_signal *signal);

bool vk_same_net(const vk_candidate *a, const vk_candidate *b);
vk_signal_label vk_candidate_label(const vk_signals *signals, const vk_candidate *found);

#endif
