/* A mixed-signal instrument may record its volts later or earlier than its logic. */
#ifndef VK_CAPTURE_VOLTS_LAG_H
#define VK_CAPTURE_VOLTS_LAG_H

#include "capture/volts/traces.h"

/* Measures that on the line that is there both ways, if any, and moves the earlier traces by it.
 * Fails if the two do not show the same edges. */
bool vk_take_out_lag(vk_traces *traces, vk_error *error);

#endif
