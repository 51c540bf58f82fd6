/* Tells a glitch from a time that is set too short, by the edges round a check's worst sample. */
#ifndef VK_LOG_GLITCH_H
#define VK_LOG_GLITCH_H

#include "log/result.h"

typedef struct {
    vk_pins line; /* or 0: there is no glitch */
    bool high;    /* the level of the stray pulse */
} vk_glitch;

/* The stray pulse that the worst sample of this check of bus timing begins or ends at, or spans. */
vk_glitch vk_glitch_at(const vk_result *result, vk_check_id id);

#endif
