/* Builds benches into the cache: `verilator --binary --timing` in steps that can be shared. */
#ifndef VK_RUN_BUILD_H
#define VK_RUN_BUILD_H

#include "run/cache.h"
#include "run/tools.h"
#include "vector/vector.h"

typedef struct {
    vk_design design;
    bool netlist;
    const char *name; /* of a vector that needs it */

    /* Set by vk_build_benches. */
    vk_cache_entry object, program;
} vk_bench;

/* Builds those that the cache lacks, `jobs` at a time. */
bool vk_build_benches(const vk_tools *tools, vk_bench *benches, size_t count, int jobs,
                      const char *cache, vk_error *error);

/* "vk_i2c_master" */
const char *vk_design_module(const vk_design *design);

#endif
