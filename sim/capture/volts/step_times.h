/* Finds when the drive's steps begin and end, from the volts of one COM pin. */
#ifndef VK_CAPTURE_VOLTS_STEP_TIMES_H
#define VK_CAPTURE_VOLTS_STEP_TIMES_H

#include "capture/volts/traces.h"

/* Of any three stays of a scanning COM at a level, one lasts a single step. The fourth spares one
 * for a restart. */
enum { VK_STAYS_AROUND = 4 };

typedef enum {
    VK_SPAN_STEP,
    VK_SPAN_LATE,  /* its beginning does not show */
    VK_SPAN_EARLY, /* the recording ends in it, or the drive cuts it short */
    VK_SPAN_SLICE, /* of a stay that is too long for any scan */
} vk_span_kind;

typedef struct {
    vk_time from, to;
    vk_span_kind kind;
    bool still; /* the COM stays at its level for more than this one step */
} vk_span;

typedef struct {
    const vk_trace *com;
    double least_jump;
    vk_time finest, shortest; /* bin, and step */
    int most_steps;           /* in one stay: at 1/2 bias a COM waits for most of a period */
    vk_time from, to;
    vk_time onsets[2 * VK_STAYS_AROUND + 2]; /* the present stay is the middle one */
    int64_t given;                           /* of its spans */
} vk_step_times;

/* The doubt that the noise leaves on a pin's mean over so long. */
static inline double vk_trace_noise(const vk_trace *trace, vk_time length)
{
    vk_time period = trace->track->period;
    return vk_noise_doubt(&trace->survey, period ? (double)length / (double)period : 1);
}

/* The shortest step that the part's datasheet allows. */
vk_time vk_shortest_step(const vk_part *part);

/* For a stretch of the recording that has no gap. */
void vk_step_times_begin(vk_step_times *times, const vk_trace *com, const vk_config *config,
                         vk_time from, vk_time to);

/* The spans follow each other from `from` to `to`. False after the last. */
bool vk_step_times_next(vk_step_times *times, vk_span *span);

#endif
