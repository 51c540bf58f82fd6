/* Which of a design's signals the view shows: its state machines, and the ports round them. */
#ifndef VK_WAVES_DESIGN_VIEW_H
#define VK_WAVES_DESIGN_VIEW_H

#include "base/error.h"

#include <fstapi.h>

enum { VK_VIEW_DEPTH = 32, VK_VIEW_NAME = 512, VK_VIEW_STATES = 8, VK_VIEW_SIGNALS = 20 };

typedef struct {
    char name[VK_VIEW_NAME];
    const char *flags;
} vk_view_trace;

typedef struct {
    size_t path_length; /* before its own name */
    bool has_ports, holds_state;
    size_t count;
    vk_view_trace signals[VK_VIEW_SIGNALS]; /* its ports, if it has any */
} vk_view_scope;

/* Starts zeroed. */
typedef struct {
    char path[VK_VIEW_NAME];
    size_t depth;
    vk_view_scope open[VK_VIEW_DEPTH], shown;
    size_t shown_depth;
    bool enum_follows;
    size_t state_count;
    vk_view_trace states[VK_VIEW_STATES];
} vk_design_view;

/* Takes the design's hierarchy, item by item. */
void vk_design_view_add(vk_design_view *view, const struct fstHier *item);

/* Copies a save file, with the design's traces under those of the bus. */
bool vk_design_view_insert(const vk_design_view *view, const char *from, const char *to,
                           vk_error *error);

static inline bool vk_fst_is_real(enum fstVarType type)
{
    return type == FST_VT_VCD_REAL || type == FST_VT_VCD_REAL_PARAMETER ||
           type == FST_VT_VCD_REALTIME || type == FST_VT_SV_SHORTREAL;
}

#endif
