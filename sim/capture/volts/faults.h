/* What can be wrong with a trace itself, and not with the board that it shows. */
#ifndef VK_CAPTURE_VOLTS_FAULTS_H
#define VK_CAPTURE_VOLTS_FAULTS_H

#include "capture/volts/traces.h"
#include "model/model.h"

/* Refuses a trace whose top is many times above or below the `expected` volts. */
bool vk_fault_scale(const vk_trace *trace, double top, double expected, vk_error *error);

/* Warns of clipping, of times that have lost digits, of gaps in them, and of stray points. */
void vk_fault_record(const vk_trace *trace, vk_model *model);

void vk_fault_flat(const vk_trace *trace, vk_model *model, const char *otherwise);

#endif
