/* Goes along the track of one line of a bus, from edge to edge. */
#ifndef VK_CAPTURE_VOLTS_LINE_H
#define VK_CAPTURE_VOLTS_LINE_H

#include "capture/volts/survey.h"
#include "log/slopes.h"

enum { VK_MAX_UPSETS = 32 };

typedef struct {
    double v_il, v_ih;
    double slope_low, slope_high; /* of the rise and fall times */
    double least, most;           /* the absolute maximum ratings */
} vk_thresholds;

/* Something between two edges: a runt, or an overshoot. */
typedef struct {
    vk_time from, to;
    double peak;
    bool runt;
} vk_upset;

typedef struct {
    vk_track *track;
    const vk_survey *survey;
    vk_thresholds limits;

    bool high;       /* before the next edge */
    vk_time settled; /* at that level */
    size_t upset_count;
    vk_upset upsets[VK_MAX_UPSETS]; /* the first since then */

    vk_slope next;       /* its `at` is VK_NEVER past the last edge */
    double length_noise; /* the part of its length's doubt that is noise */
    bool weak;           /* it ends short of the threshold, and `back` follows */
    vk_slope back;

    uint64_t floor, index; /* where the last edge arrived, and how far the scan has come */
} vk_trace_line;

/* Finds the first level, and the first edge. */
void vk_line_begin(vk_trace_line *line, vk_track *track, const vk_survey *survey,
                   const vk_thresholds *limits);

/* Passes the next edge, and finds the one after it. */
void vk_line_advance(vk_trace_line *line);

/* At these shares of a track's own swing, and with no ratings. */
vk_thresholds vk_thresholds_of_swing(const vk_survey *survey, double low, double high);

#endif
