/* Reads a user's design, whatever its ports are. */
#ifndef VK_BUILD_INSPECT_H
#define VK_BUILD_INSPECT_H

#include "build/master.h"

/* Has Verilator elaborate it, at this clock. A mistake is shown with its file and line. */
bool vk_master_read(vk_master *master, int32_t clock_hz, const char *cache, vk_error *error);

#endif
