/* Mends the Verilog that GHDL 2.0 writes. Some of it is not Verilog, and some does not do what the
 * VHDL does. What a later GHDL writes correctly matches none of the patterns. */
#ifndef VK_BUILD_GHDL_VERILOG_H
#define VK_BUILD_GHDL_VERILOG_H

#include "build/tools.h"

/* Whether its `case` statements have lost the VHDL's `when others`. */
bool vk_ghdl_lacks_defaults(const char *verilog);

typedef struct {
    char *verilog;             /* of --out=verilog, which is cut up */
    const char *vhdl;          /* of --out=raw-vhdl, if that lacks defaults; else NULL */
    const char *top;           /* the name for its last module. The others get it as a prefix */
    const char *file;          /* that has the top entity */
    const vk_arguments *paths; /* for vk_name_links */
} vk_ghdl_netlist;

bool vk_ghdl_mend(const vk_ghdl_netlist *netlist, FILE *out, vk_error *error);

#endif
