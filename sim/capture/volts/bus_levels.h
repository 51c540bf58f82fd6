/* The levels of a recorded bus: the thresholds that they allow, and how they stand to the limits.
 */
#ifndef VK_CAPTURE_VOLTS_BUS_LEVELS_H
#define VK_CAPTURE_VOLTS_BUS_LEVELS_H

#include "capture/volts/line.h"
#include "capture/volts/traces.h"
#include "log/log.h"

typedef struct {
    vk_log *log;
    vk_limit limits[2]; /* of V_IL and V_IH */
} vk_levels;

/* Refuses lines that cannot be judged. With `find_vdd`, the supply is taken from their high level.
 */
bool vk_levels_admit(const vk_traces *traces, vk_config *config, bool find_vdd, vk_error *error);

/* Logs what the lines' levels show as a whole. */
vk_levels vk_levels_review(const vk_traces *traces, vk_log *log, bool found_vdd);

vk_thresholds vk_levels_thresholds(const vk_trace *trace, const vk_config *config);

/* A sample of V_IH or V_IL, from the points of this stretch of time. */
void vk_levels_measure(const vk_levels *levels, const vk_trace *trace, bool high, vk_time from,
                       vk_time to);

#endif
