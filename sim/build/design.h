/* From a bench's SystemVerilog to C++: Yosys for a netlist, and then Verilator. */
#ifndef VK_BUILD_DESIGN_H
#define VK_BUILD_DESIGN_H

#include "build/cache.h"
#include "build/master.h"

typedef struct {
    vk_design design;
    const vk_master *master; /* the user's, or NULL */
    bool netlist, waves;
    const char *name; /* of a vector that needs it */

    /* Set by vk_build_benches. */
    vk_cache_entry object, program;
} vk_bench;

enum { VK_SOURCE_COUNT = 16 };

/* vksim's own files, read once, so that what is built is what was checksummed. */
typedef struct {
    vk_content contents[VK_SOURCE_COUNT];
    vk_digest digests[VK_SOURCE_COUNT];
} vk_sources;

bool vk_sources_load(vk_sources *sources, const vk_tools *tools, vk_error *error);
void vk_sources_free(vk_sources *sources);

/* Of all that goes into the C++ of a bench round one of vksim's masters. */
vk_digest vk_design_digest(const vk_sources *sources, const vk_tools *tools, const vk_bench *bench);

/* Leaves unit.cc in `folder`, which must be empty, and gives the digest of the C++ in it. */
bool vk_design_translate(const vk_sources *sources, const vk_bench *bench, const char *folder,
                         vk_digest *digest, vk_error *error);

#endif
