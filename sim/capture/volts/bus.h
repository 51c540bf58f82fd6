/* Plays the recorded lines of a bus into a model, with what only their volts show. */
#ifndef VK_CAPTURE_VOLTS_BUS_H
#define VK_CAPTURE_VOLTS_BUS_H

#include "capture/volts/traces.h"
#include "model/model.h"

/* The edges go to the sink, which must pass them on to the model. `recording` gets the lines, and
 * must outlive the model. */
void vk_play_bus(vk_traces *traces, vk_model *model, bool found_vdd, vk_recording *recording,
                 const vk_capture_sink *sink);

#endif
