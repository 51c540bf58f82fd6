/* Finds the drive's period, and the steps in it, from the volts of one COM pin. */
#ifndef VK_CAPTURE_VOLTS_SCAN_H
#define VK_CAPTURE_VOLTS_SCAN_H

#include "capture/volts/traces.h"

enum {
    VK_MAX_SCAN_STEPS = 2 * VK_MAX_COM,
    VK_LEAST_POINTS_A_STEP = 10,
    VK_SYNC_BINS = 48 /* to a step */
};

typedef struct {
    vk_time start, period; /* it starts with the COM's largest jump */
    int steps, frames;     /* in a period */
    int slot;              /* the step with which the COM's slot begins */
    double swing;
} vk_scan_grid;

/* Of a drive that runs steadily for two periods or more from `from` on. */
bool vk_scan_find(const vk_trace *com, const vk_part *part, vk_time from, vk_scan_grid *grid);

/* When the period that is due at `guess` really starts; or `guess`, if that does not show. */
vk_time vk_scan_sync(const vk_trace *com, const vk_scan_grid *grid, vk_time guess);

/* The time between a track's points; 0 if it has one at each change. */
vk_time vk_sample_period(const vk_track *track);

#endif
