/* Whether a user's master fits the bench. */
#ifndef VK_BUILD_INSPECT_H
#define VK_BUILD_INSPECT_H

#include "build/master.h"

/* Has Verilator read it, at this clock. A mistake is shown with its file and line. */
bool vk_master_read(vk_master *master, int32_t clock_hz, const char *cache, vk_error *error);

/* After that: it must have CLK_HZ, and the ports of one of vksim's masters. */
bool vk_master_fit(vk_master *master, vk_error *error);

#endif
