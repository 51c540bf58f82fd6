/* Gives a user's design, once it has been read, to Verilator or Yosys at one clock. `folder` takes
 * the files for that. An error has the user's file and line. */
#ifndef VK_BUILD_STAGE_H
#define VK_BUILD_STAGE_H

#include "build/master.h"

/* As vk_arguments_run, with the design's files added. Its parameters are the caller's to set. */
bool vk_master_verilate(const vk_master *master, int32_t clock_hz, const char *folder,
                        vk_arguments *arguments, vk_error *error);

/* Adds -G for each parameter, for a Verilator whose top module is the user's. */
void vk_master_add_parameters(const vk_master *master, int32_t clock_hz, vk_arguments *arguments);

/* Runs Yosys's `script`. By then the module `master->top` has its parameters, with CLK_HZ if it has
 * that, and is the top; vendors' cells are their models. Yosys runs in the current folder, where
 * the memories' files are. The script reaches `folder` as VK_TOOL_FOLDER: "write_aiger "
 * VK_TOOL_FOLDER "/m.aig". */
bool vk_master_yosys(const vk_master *master, int32_t clock_hz, const char *folder,
                     const char *script, vk_error *error);

/* The same for a script with synth_ice40, for which that family's cells stay cells. */
bool vk_master_yosys_ice40(const vk_master *master, int32_t clock_hz, const char *folder,
                           const char *script, vk_error *error);

#endif
