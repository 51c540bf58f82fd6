/* Counts the situations that a host has been in. */
#ifndef VK_SESSION_COVERAGE_H
#define VK_SESSION_COVERAGE_H

#include "log/observer.h"
#include "parts/situations.h"

#include <jansson.h>

/* Zeroed, it has seen nothing, and lists nothing. */
typedef struct {
    uint64_t counts[VK_SITUATION_COUNT];
    bool listed[VK_SITUATION_COUNT]; /* the input could have shown it */
} vk_coverage;

/* What one chip has heard so far. */
typedef struct {
    uint64_t long_transfers, reads, restarts, address_nacks, data_nacks, answers;
    uint64_t values[2][256]; /* written, and read */
} vk_heard;

void vk_heard_add(vk_heard *heard, const vk_event *event);

/* Of two counts for a situation the greater stays, since chips on one bus hear the same. */
void vk_coverage_add(vk_coverage *coverage, const vk_part *part, vk_situation situation,
                     uint64_t count);

/* Adds those that a chip's pins show. */
void vk_coverage_add_chip(vk_coverage *coverage, const vk_heard *heard, const vk_result *result);

/* report.json's "coverage". */
json_t *vk_describe_coverage(const vk_coverage *coverage);

#endif
