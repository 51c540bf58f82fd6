/* A design's own signals and vksim's, in one file and one view. */
#ifndef VK_WAVES_JOIN_H
#define VK_WAVES_JOIN_H

#include "base/error.h"

typedef struct {
    const char *fst, *gtkw; /* vksim's */
    const char *design;     /* an FST file of the same simulation */
    const char *scope;      /* the only one of it to take, or NULL for all */
    const char *spool_folder;
    const char *to_fst, *to_gtkw; /* which may be the first two */
} vk_join;

bool vk_waves_join(const vk_join *join, vk_error *error);

/* Fails in a build that lacks programs which it needs for that. */
bool vk_can_write_fst(vk_error *error);

#endif
