/* Goes along the track of one line of a bus, from edge to edge. */
#ifndef VK_CAPTURE_VOLTS_LINE_H
#define VK_CAPTURE_VOLTS_LINE_H

#include "bus/recorded_levels.h"
#include "capture/volts/survey.h"

/* What the oscilloscope adds to the true volts, and the doubt of that; at 0 V and at `top`. */
typedef struct {
    double top, shift[2], doubt[2];
} vk_scope_error;

/* Either pair of figures, at these volts. */
static inline double vk_error_at(const vk_scope_error *error, const double ends[2], double volts)
{
    return error->top > 0 ? ends[0] + (ends[1] - ends[0]) * volts / error->top : 0;
}

/* As the oscilloscope would read them. */
typedef struct {
    double v_il, v_ih;
    double slope_low, slope_high; /* of the rise and fall times */
    double least, most;           /* the absolute maximum ratings */
    vk_scope_error error, slope_error;
} vk_thresholds;

typedef struct {
    vk_track *track;
    const vk_survey *survey;
    vk_thresholds limits;
    uint64_t first, end; /* the points that it goes along */

    bool high;        /* before the next edge */
    bool falls_short; /* of the threshold of that level */
    vk_time settled;  /* at that level */
    vk_time steady;   /* until then: it starts on an edge some time before it leaves its level */

    vk_slope next;       /* its `at` is VK_NEVER past the last edge */
    double length_noise; /* the part of its length's doubt that is noise */
    bool weak;           /* it ends short of the threshold, and `back` follows */
    vk_slope back;

    uint64_t floor, index;       /* where the last edge arrived, and how far the scan has come */
    uint64_t unsearched, leaves; /* the points of this level that may still hold an upset */
    bool overshot;               /* at this level: the ringing that follows is the same fault */
} vk_trace_line;

/* Finds the first level, and the first edge, of a stretch of time. */
void vk_line_begin(vk_trace_line *line, vk_track *track, const vk_survey *survey,
                   const vk_thresholds *limits, vk_time from, vk_time to);

/* Passes the next edge, and finds the one after it. */
void vk_line_advance(vk_trace_line *line);

/* Gives each upset before the next edge in turn, and then one whose `from` is VK_NEVER. */
vk_upset vk_line_upset(vk_trace_line *line);

/* This share of a track's own swing from either level, and with no ratings. */
vk_thresholds vk_thresholds_of_swing(const vk_survey *survey, double share);

#endif
