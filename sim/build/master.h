/* A user's own master: what the flags say of it, and what reading it has shown. */
#ifndef VK_BUILD_MASTER_H
#define VK_BUILD_MASTER_H

#include "build/tools.h"
#include "digest/digest.h"
#include "vector/vector.h"

enum { VK_MAX_MASTER_FILES = 4096, VK_MAX_PORTS = 256, VK_MAX_SOURCE = 256 << 20 };

typedef struct {
    char name[128];
    enum { VK_PORT_IN, VK_PORT_OUT, VK_PORT_INOUT } way;
    int bits;
} vk_port;

/* A file that the design is made from, as it was when it was read. */
typedef struct {
    char *path; /* as the user would type it */
    vk_content content;
    bool vhdl;
} vk_source;

/* It lasts as long as the process. */
typedef struct {
    /* Set by vk_master_name, with the lists of -f expanded. */
    const char *const
        *flags; /* NULL-ended: --master, -f, -F, -G, -D and -I, each before its value */
    vk_arguments files, includes, libraries, extensions;
    vk_arguments parameters, defines; /* "NAME=VALUE" */
    char top[128];

    /* Set by vk_master_read. */
    vk_source *sources;
    size_t source_count, source_room;
    char *simulated, *synthesized; /* its Verilog after the preprocessor: see preprocess.h */
    vk_error unsynthesized;        /* why that is NULL */
    vk_digest digest;              /* of all that it is made from, but for the paths */
    bool plain_verilog;            /* its .v files have words of SystemVerilog as names */
    bool vhdl_top, has_clock_hz;
    bool takes_only_rises; /* of clk_i */

    size_t port_count;
    vk_port ports[VK_MAX_PORTS];

    /* Set by vk_master_fit. */
    vk_host host;
    bool pads; /* it has `inout scl, sda` */
} vk_master;

#define VK_CLOCK_IS_OURS                                                                           \
    "CLK_HZ is the rate at which vksim runs the clock: set that instead, as with --set "           \
    "clock=27MHz or --clock 27MHz"

/* vksim's own, by vk_host. */
extern const char *const vk_host_modules[];

/* Without a `top`, the module is named after the first file. */
bool vk_master_name(vk_master *master, const char *const *flags, const char *top, vk_error *error);

bool vk_is_vhdl(const char *path);

/* Adds a file to the sources, unless it is among them. */
const vk_source *vk_master_load(vk_master *master, const char *path, vk_error *error);

/* "#(.CLK_HZ(12000000), .W(8))", or nothing if the top module takes none. */
void vk_master_print_parameters(const vk_master *master, int32_t clock_hz, FILE *out);

#endif
