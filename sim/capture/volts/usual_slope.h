/* A line's usual rise or fall time. One RC shapes all its edges, so their median is known far
 * better than any one of them. */
#ifndef VK_CAPTURE_VOLTS_USUAL_SLOPE_H
#define VK_CAPTURE_VOLTS_USUAL_SLOPE_H

#include "capture/volts/line.h"

typedef struct {
    size_t count; /* of the edges behind it */
    vk_moment length;
} vk_usual_slope;

/* Of the falls and the rises, from the line's first edges. */
void vk_usual_slopes(vk_trace_line line, vk_usual_slope usual[2]);

/* The length of the line's next edge: the usual one, if only noise tells them apart. Against the
 * `limit`, that can show a violation, but only the edge's own points can clear it. */
vk_moment vk_usual_length(const vk_usual_slope *usual, const vk_trace_line *line, vk_time limit);

#endif
