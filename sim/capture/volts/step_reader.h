/* Reads the probed pins as the steps that the glass checker takes, with their channels' errors
 * taken out. */
#ifndef VK_CAPTURE_VOLTS_STEP_READER_H
#define VK_CAPTURE_VOLTS_STEP_READER_H

#include "capture/volts/hum.h"
#include "capture/volts/mismatch.h"
#include "lcd/glass.h"

/* Starts zeroed, but for those up to the blank line. */
typedef struct {
    const vk_config *config;
    vk_probes probes;
    vk_time from, to;                /* that they all cover */
    double offset;                   /* that two probes may read apart */
    int pins[VK_CAPTURE_MAX_PROBES]; /* of each, in a vk_lcd_step */
    vk_period period;
    vk_mismatch mismatches[VK_CAPTURE_MAX_PROBES];

    vk_hum hums[VK_CAPTURE_MAX_PROBES];
    vk_step_times times;                  /* of the present stretch between two gaps */
    vk_time resumes;                      /* after it; or VK_NEVER */
    uint64_t gaps[VK_CAPTURE_MAX_PROBES]; /* for vk_track_narrow */
    bool ended;                           /* its last step has been read */
    size_t next, ready, count;            /* those that are ready have enough steps after them */
    vk_measured_step steps[VK_MOST_HUM_STEPS];
} vk_step_reader;

void vk_step_reader_begin(vk_step_reader *reader);

/* Gives what was measured for it, too; or NULL after the last. A gap in the recording is one
 * between two steps. */
const vk_measured_step *vk_step_reader_next(vk_step_reader *reader, vk_probed_step *step);

#endif
