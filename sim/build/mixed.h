/* A design with VHDL in it, as Verilog alone. */
#ifndef VK_BUILD_MIXED_H
#define VK_BUILD_MIXED_H

#include "build/master.h"

/* Has Verilator elaborate a text, and gives all that it printed, for free(). */
typedef bool vk_elaborator(const void *context, const char *text, vk_content *printed,
                           vk_error *error);

typedef struct {
    const vk_master *master;
    const char *text; /* one of the master's two */
    int32_t clock_hz;
    const char *folder; /* for scratch files */
    vk_elaborator *elaborate;
    const void *context;
} vk_mixed;

/* Writes the text, and a module for each entity in it or at its top, with the generics that it gets
 * at this clock. */
bool vk_mixed_write(const vk_mixed *design, FILE *out, vk_error *error);

#endif
