/* Rewrites the tristate pins of a module that GHDL has written, so that Verilator and Yosys take
 * them as the VHDL means them. */
#ifndef VK_BUILD_GHDL_PADS_H
#define VK_BUILD_GHDL_PADS_H

#include "base/file.h"

/* The line that stands for a pin whose Z comes out of a vector or a record, and cannot be followed.
 */
#define VK_GHDL_WIDE_Z "wide Z"

/* `module` is cut up, and its lines are written. */
void vk_ghdl_mend_pads(char *module, FILE *out);

#endif
