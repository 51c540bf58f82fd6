#include "prove/lanes.h"

#include <stdlib.h>

bool vk_lanes_init(vk_lanes *lanes, const vk_aig *aig, vk_error *error)
{
    size_t room = aig->count + 1;
    *lanes = (vk_lanes){calloc(room, sizeof *lanes->values), calloc(room, sizeof *lanes->next),
                        calloc(room, sizeof *lanes->gates),
                        .latches = calloc(room, sizeof *lanes->latches)};
    if (!lanes->values || !lanes->next || !lanes->gates || !lanes->latches)
        return vk_fail(error, "out of memory");
    for (uint32_t i = 0; i < aig->count; i++) {
        const vk_node *node = &aig->nodes[i];
        if (node->kind == VK_NODE_AND)
            lanes->gates[lanes->gate_count++] = (vk_lane_gate){i, node->a, node->b};
        else if (node->kind == VK_NODE_LATCH)
            lanes->latches[lanes->latch_count++] = (vk_lane_gate){i, .a = node->a};
    }
    return true;
}

void vk_lanes_free(vk_lanes *lanes)
{
    free(lanes->values);
    free(lanes->next);
    free(lanes->gates);
    free(lanes->latches);
}

void vk_lanes_settle(vk_lanes *lanes)
{
    const vk_lanes own = *lanes;
    for (const vk_lane_gate *gate = own.gates; gate < own.gates + own.gate_count; gate++)
        own.values[gate->node] = vk_lanes_get(&own, gate->a) & vk_lanes_get(&own, gate->b);
}

void vk_lanes_step(vk_lanes *lanes)
{
    const vk_lanes own = *lanes;
    for (size_t i = 0; i < own.latch_count; i++)
        own.next[i] = vk_lanes_get(&own, own.latches[i].a);
    for (size_t i = 0; i < own.latch_count; i++)
        own.values[own.latches[i].node] = own.next[i];
}
