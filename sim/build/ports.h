/* How a user's master goes into the bench. */
#ifndef VK_BUILD_PORTS_H
#define VK_BUILD_PORTS_H

#include "build/master.h"

/* After vk_master_read: it must have CLK_HZ, and the ports of one of vksim's masters. */
bool vk_master_fit(vk_master *master, vk_error *error);

/* Saves what defines VK_MASTER and VK_PARAMETERS for vk_bench.sv, and adds it for Verilator. A
 * netlist, which is netlist.v in the folder, has its parameters built in. */
bool vk_master_plug(const vk_master *master, int32_t clock_hz, bool netlist, const char *folder,
                    vk_arguments *verilator, vk_error *error);

#endif
