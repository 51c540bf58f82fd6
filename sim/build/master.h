/* A user's own master, and how Verilator and Yosys are given its files. */
#ifndef VK_BUILD_MASTER_H
#define VK_BUILD_MASTER_H

#include "build/tools.h"
#include "digest/digest.h"
#include "vector/vector.h"

enum { VK_MAX_MASTER_FILES = 256 };

typedef struct {
    const char *const *files; /* NULL-ended, as they were given */
    char top[128];

    /* Set by vk_master_inspect. */
    vk_host host;
    vk_digest digest;   /* of its text, with all that it includes */
    bool plain_verilog; /* its .v files have words of SystemVerilog as names */
} vk_master;

/* vksim's own, by vk_host. */
extern const char *const vk_host_modules[];

/* Without a `top`, the module is named after the first file. */
bool vk_master_name(vk_master *master, const char *const *files, const char *top, vk_error *error);

/* As vk_arguments_run, with what Verilator needs to read it from that folder. */
bool vk_master_verilate(const vk_master *master, const char *folder, vk_arguments *arguments,
                        const char *output, vk_error *error);

/* Puts the user's own names for the files into a tool's error, and a cause that it leaves out. */
void vk_master_name_files(const vk_master *master, vk_error *error);

/* Adds what Yosys needs to read it from the current folder. */
void vk_master_for_yosys(const vk_master *master, vk_arguments *arguments);

#endif
