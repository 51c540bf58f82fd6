/* The signals that a file declares, in their scopes. */
#ifndef VK_CAPTURE_READING_SIGNALS_H
#define VK_CAPTURE_READING_SIGNALS_H

#include "capture/reading/lines.h"

typedef struct {
    uint64_t source; /* the reader's handle, which the aliases of a net share */
    uint32_t name, scope;
    uint32_t width;      /* 0 for a real or a string */
    int32_t left, right; /* [left:right] */
    bool volts;
} vk_signal;

typedef struct {
    uint32_t name, parent, depth;
} vk_scope;

/* Starts zeroed. Scope n is scopes[n - 1], and 0 is the file's top. */
typedef struct {
    vk_signal *list;
    size_t count, capacity;
    vk_scope *scopes;
    size_t scope_count, scope_capacity;
    char *names;
    size_t name_bytes, name_capacity;
    uint32_t open_scope;
    bool unreadable; /* some name could not be decoded */
} vk_signals;

typedef struct {
    char text[VK_NAME_MAX];
} vk_signal_label;

void vk_signals_free(vk_signals *signals);

bool vk_signals_enter(vk_signals *signals, vk_span name, vk_error *error);
void vk_signals_leave(vk_signals *signals);

/* The name may end in a range, as "data [7:0]" does. */
bool vk_signals_add(vk_signals *signals, vk_span name, uint32_t width, uint64_t source,
                    vk_error *error);

bool vk_signals_add_volts(vk_signals *signals, vk_span name, uint64_t source, vk_error *error);

/* Makes the names printable UTF-8, once all are there to show their encoding. */
bool vk_signals_decode(vk_signals *signals, vk_error *error);

/* Whether `inner` is `outer` or lies inside it. */
bool vk_signals_within(const vk_signals *signals, uint32_t inner, uint32_t outer);

/* "tb.dut.scl", without a range. */
vk_signal_label vk_signals_path(const vk_signals *signals, const vk_signal *signal);

#endif
