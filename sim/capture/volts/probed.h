/* Plays recorded COM and SEG pins into a model, or refuses a recording that cannot show the drive.
 */
#ifndef VK_CAPTURE_VOLTS_PROBED_H
#define VK_CAPTURE_VOLTS_PROBED_H

#include "capture/volts/traces.h"
#include "model/model.h"

/* Fits a configuration to the probes: it keeps as many SEGs as they are, and no picture, since
 * nothing says which pins those are. */
bool vk_probed_configure(vk_config *config, const vk_capture_request *request, vk_error *error);

/* `offset` is what two probes may read apart at one voltage. `recording` gets the pins, and must
 * outlive the model. */
bool vk_play_probes(const vk_traces *traces, const vk_capture_request *request, double offset,
                    vk_model *model, vk_recording *recording, const vk_capture_sink *sink,
                    vk_error *error);

#endif
