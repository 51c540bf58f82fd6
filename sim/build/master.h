/* A user's own master, and how Verilator and Yosys are given its files. */
#ifndef VK_BUILD_MASTER_H
#define VK_BUILD_MASTER_H

#include "build/tools.h"
#include "digest/digest.h"
#include "vector/vector.h"

enum { VK_MAX_MASTER_FILES = 256, VK_MAX_PORTS = 256 };

typedef struct {
    char name[128];
    enum { VK_PORT_IN, VK_PORT_OUT, VK_PORT_INOUT } way;
    int bits;
} vk_port;

typedef struct {
    const char *const *flags; /* NULL-ended: --master, -f, -G, -D and -I, each before its value */
    const char *files[VK_MAX_MASTER_FILES + 1];
    char top[128];

    /* Set by vk_master_fit. */
    vk_host host;

    /* Set by vk_master_read. */
    size_t port_count;
    vk_port ports[VK_MAX_PORTS];
    bool has_clock_hz;
    vk_digest digest;   /* of its text, with all that it includes */
    bool plain_verilog; /* its .v files have words of SystemVerilog as names */
} vk_master;

/* vksim's own, by vk_host. */
extern const char *const vk_host_modules[];

/* Without a `top`, the module is named after the first file. */
bool vk_master_name(vk_master *master, const char *const *flags, const char *top, vk_error *error);

/* As vk_arguments_run, with what Verilator needs to read it from that folder. */
bool vk_master_verilate(const vk_master *master, const char *folder, vk_arguments *arguments,
                        const char *output, vk_error *error);

/* Puts the user's own names for the files into a tool's error, and a cause that it leaves out. */
void vk_master_name_files(const vk_master *master, vk_error *error);

/* Runs Yosys's `script` on a design that has been read. By then the module `master->top` has its
 * parameters, with CLK_HZ if it has that, and is the top; vendors' cells are their models. Yosys
 * runs in the current folder, where the memories' files are. The script reaches `folder`, which
 * also takes temporary files, as VK_TOOL_FOLDER: "write_aiger " VK_TOOL_FOLDER "/m.aig". */
bool vk_master_yosys(const vk_master *master, int32_t clock_hz, const char *folder,
                     const char *script, vk_error *error);

void vk_master_for_yosys(const vk_master *master, vk_arguments *arguments);

#endif
