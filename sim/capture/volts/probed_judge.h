/* Hands what was measured on the probed pins to the glass checker, with its doubts. */
#ifndef VK_CAPTURE_VOLTS_PROBED_JUDGE_H
#define VK_CAPTURE_VOLTS_PROBED_JUDGE_H

#include "capture/volts/steps.h"
#include "lcd/glass_dc.h"

/* Starts zeroed, but for the first four. */
typedef struct {
    vk_log *log;
    vk_probes probes;
    double offset; /* that two probes may have against each other */
    vk_recorded *recorded[VK_CAPTURE_MAX_PROBES];

    int pins[VK_CAPTURE_MAX_PROBES]; /* of each probe, in a vk_lcd_step */
    vk_pixels wired;
    vk_probing probing;
    vk_display display;
    vk_real_steps real;
    vk_dc_meter dc;
} vk_probed_judge;

/* Whole periods. Refuses them if a level is clipped. */
bool vk_probed_judge_periods(vk_probed_judge *judge, const vk_periods *run,
                             const vk_scan_grid *grid, vk_error *error);

/* A stretch in which the drive stands still, or follows no scan. */
void vk_probed_judge_unscanned(vk_probed_judge *judge, const vk_periods *stretch);

/* Adds a stretch to the DC of each second. Time that is left out counts as 0 V. */
void vk_probed_add_dc(vk_probed_judge *judge, const vk_periods *stretch);

#endif
