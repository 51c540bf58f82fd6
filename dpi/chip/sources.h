/* Says what a run's limits rest on, where that is not simply the part's own datasheet. */
#ifndef VK_CHIP_SOURCES_H
#define VK_CHIP_SOURCES_H

#include "log/log.h"

/* As the input begins, and once all of it is judged. */
void vk_sources_start(const vk_config *config, vk_log *log, vk_time now);
void vk_sources_finish(const vk_config *config, vk_log *log);

#endif
