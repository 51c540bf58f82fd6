/* Simulates a graph, 64 runs at a time: bit n of each value belongs to lane n. */
#ifndef VK_PROVE_LANES_H
#define VK_PROVE_LANES_H

#include "prove/aig.h"

typedef struct {
    uint32_t node;
    vk_lit a, b;
} vk_lane_gate;

typedef struct {
    uint64_t *values; /* by node. The caller sets the inputs, and the latches that are unknown */
    uint64_t *next;
    vk_lane_gate *gates, *latches;
    size_t gate_count, latch_count;
} vk_lanes;

/* All latches start at 0. Free it even after a failure. */
bool vk_lanes_init(vk_lanes *lanes, const vk_aig *aig, vk_error *error);
void vk_lanes_free(vk_lanes *lanes);

/* Works out the gates, and then moves the latches on. */
void vk_lanes_settle(vk_lanes *lanes);
void vk_lanes_step(vk_lanes *lanes);

static inline uint64_t vk_lanes_get(const vk_lanes *lanes, vk_lit lit)
{
    return lanes->values[vk_node_of(lit)] ^ (0 - (uint64_t)(lit & 1));
}

#endif
