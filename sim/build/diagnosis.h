/* From what a tool printed about a user's design to a file, a line and a cause. */
#ifndef VK_BUILD_DIAGNOSIS_H
#define VK_BUILD_DIAGNOSIS_H

#include "build/master.h"

/* Rewrites the error of Verilator, Yosys, GHDL or g++, and is false. Any other stays as it is. */
bool vk_master_diagnose(const vk_master *master, vk_error *error);

/* Puts the place of a word before the error, and is false: its first use from the top module on, or
 * else anywhere. Without a word, or if it is not found, it is the place of that module. */
bool vk_master_locate(const vk_master *master, const char *word, vk_error *error);

#endif
