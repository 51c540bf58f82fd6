/* Reads a user's files once, through Verilator's preprocessor. Verilator and Yosys then get that
 * text and never a path of the user's. So both see the same include files and macros, whatever a
 * path holds, and an edit during the run changes nothing. */
#ifndef VK_BUILD_PREPROCESS_H
#define VK_BUILD_PREPROCESS_H

#include "build/master.h"

/* In the text, this and ".v" or ".sv" are a line before each file. */
#define VK_NEXT_FILE "//vksim_next_file"

/* Begins a file in Verilog-2005 that is not the user's. */
#define VK_NEXT_GENERATED VK_NEXT_FILE ".2005\n`default_nettype wire\n"

/* Sets the master's sources, its two texts and its digest. `folder` is for scratch files. */
bool vk_master_preprocess(vk_master *master, const char *folder, vk_error *error);

/* A tool knows a user's path as this and its index in a list. */
#define VK_LINK "vksim_link"

/* Puts those paths back into a text. */
void vk_name_links(const vk_arguments *paths, char *text, size_t size);

#endif
