/* A host that drives a line against the chip: a short circuit on a board. */
#ifndef VK_SESSION_CONTENTION_H
#define VK_SESSION_CONTENTION_H

#include "model/model.h"

/* Zeroed, no one is fighting. */
typedef struct {
    bool fighting, reported;
    vk_time since;
} vk_contention;

/* Whether the two fight from `now` on. A fight is a finding once it has taken any time, so call
 * this at the end of the run too. */
void vk_contention_note(vk_contention *contention, vk_model *model, vk_time now, bool fighting);

#endif
