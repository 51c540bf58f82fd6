/* The levels of a recorded bus: the thresholds that they allow, and how they stand to the limits.
 */
#ifndef VK_CAPTURE_VOLTS_BUS_LEVELS_H
#define VK_CAPTURE_VOLTS_BUS_LEVELS_H

#include "capture/volts/line.h"
#include "capture/volts/traces.h"
#include "model/model.h"

/* Refuses lines that cannot be judged. With `find_vdd`, the supply is taken from their high level.
 */
bool vk_levels_admit(const vk_traces *traces, vk_config *config, bool find_vdd, vk_error *error);

/* Logs what the lines' levels show as a whole. */
void vk_levels_review(const vk_traces *traces, vk_model *model, bool found_vdd);

vk_thresholds vk_levels_thresholds(const vk_trace *trace, const vk_config *config);

/* From the points of this stretch of time. Its `line` is NULL if there are none in volts. */
vk_level vk_levels_measure(const vk_trace *trace, const vk_config *config, bool high, vk_time from,
                           vk_time to);

#endif
