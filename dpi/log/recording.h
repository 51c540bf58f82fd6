/* The volts of a capture, for the report and the waves to draw. */
#ifndef VK_LOG_RECORDING_H
#define VK_LOG_RECORDING_H

#include "base/units.h"

#include <stddef.h>

enum { VK_MAX_CHANNELS = 16 };

typedef struct {
    vk_time at;
    float volts;
} vk_point;

typedef struct {
    char title[64];               /* "SDA", or a probed pin's name in the file */
    char name[32];                /* in the waves: "sda_volts" */
    int line;                     /* its bit in vk_pins, or -1 for an LCD pin */
    double v_il, v_ih;            /* between which a line's intervals run */
    double slope_low, slope_high; /* and its rise and fall times */
    int pin;                      /* an LCD pin's place in the display's steps */
    uint64_t count;               /* of its points */
    void *samples;
} vk_recorded;

typedef struct vk_recording {
    size_t count;
    vk_recorded channels[VK_MAX_CHANNELS];
    vk_point (*point)(void *samples, uint64_t index);
    uint64_t (*index_at)(void *samples, vk_time at); /* the last point up to then, or else 0 */
} vk_recording;

#endif
