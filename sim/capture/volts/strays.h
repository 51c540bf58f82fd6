/* A few points far beyond all others are a fault of the recording, and no level. */
#ifndef VK_CAPTURE_VOLTS_STRAYS_H
#define VK_CAPTURE_VOLTS_STRAYS_H

#include "capture/volts/track.h"

typedef struct {
    uint64_t count;
    vk_point furthest;
    bool surges; /* several come in a row, so they may well be real */
} vk_strays;

/* Takes them out of the track, and out of its range. */
vk_strays vk_take_strays(vk_track *track);

#endif
