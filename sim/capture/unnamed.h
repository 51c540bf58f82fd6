/* Tells SCL and SDA among an oscilloscope's channels by their traffic. */
#ifndef VK_CAPTURE_UNNAMED_H
#define VK_CAPTURE_UNNAMED_H

#include "capture/swap.h"
#include "capture/volts/traces.h"

/* Assigns the lines that no name gave. `scratch` is overwritten. */
bool vk_find_unnamed(vk_traces *traces, const vk_config *config, vk_swap *scratch, vk_error *error);

#endif
