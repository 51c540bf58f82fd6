/* When an edge passes a threshold, and how well the samples show that. */
#ifndef VK_CAPTURE_VOLTS_CROSSING_H
#define VK_CAPTURE_VOLTS_CROSSING_H

#include "capture/volts/survey.h"

/* The doubts are in ps either way. That from noise shrinks in a mean over many edges. */
typedef struct {
    vk_time at;
    double noise, fixed;
    double ps_a_volt;
} vk_passage;

typedef struct {
    vk_track *track;
    const vk_survey *survey;
    double sign;         /* 1 for a rise, -1 for a fall */
    uint64_t floor, end; /* the points that may belong to this edge */
    uint64_t first;      /* of those since the last gap */
} vk_edge_view;

/* `index` is a point beyond the threshold, after one that is not. The curve within `reach` volts of
 * the threshold is taken to be smooth. */
vk_passage vk_find_passage(const vk_edge_view *edge, uint64_t index, double threshold,
                           double reach);

#endif
