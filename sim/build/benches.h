/* Builds benches into the cache: `verilator --binary --timing` in steps that can be shared. */
#ifndef VK_BUILD_BENCHES_H
#define VK_BUILD_BENCHES_H

#include "build/design.h"

/* Builds those that the cache lacks, `jobs` at a time. Either all have waves, or none. */
bool vk_build_benches(const vk_tools *tools, vk_bench *benches, size_t count, int jobs,
                      const char *cache, vk_error *error);

#endif
