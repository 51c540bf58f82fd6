/* A design as Yosys reads it: flat, in gates and flip-flops of one bit, and not optimised. */
#ifndef VK_PROVE_NETLIST_H
#define VK_PROVE_NETLIST_H

#include "build/master.h"

#include <jansson.h>

/* What is refused before Yosys spends minutes and gigabytes on it. */
enum { VK_PROVE_MAX_STATE_BITS = 16384, VK_PROVE_MAX_GATES = 100000 };

typedef uint32_t vk_net;

enum { VK_NET_0, VK_NET_1, VK_NET_X, VK_NET_Z };

typedef struct {
    const char *name, *type;
    const json_t *json;
    uint32_t next; /* another driver of the same net, or 0 */
} vk_cell;

/* Starts zeroed. */
typedef struct {
    json_t *document, *module;
    vk_cell *cells; /* from 1, one for each bit that is driven */
    size_t cell_count, cell_room;
    size_t net_count;
    uint32_t *drivers;    /* by net: a cell, or 0 */
    vk_net *registers;    /* by net: the first bit of a register of several that it is in, or 0 */
    signed char *initial; /* by net: '0', '1' or 0 */
} vk_netlist;

/* `folder` takes Yosys's files. */
bool vk_netlist_of_design(vk_netlist *netlist, const vk_master *master, int32_t clock_hz,
                          const char *folder, vk_error *error);

/* Of a module in rtl/`file`. A `clock_hz` of 0 is for one that has no CLK_HZ. */
bool vk_netlist_of_own(vk_netlist *netlist, const char *file, const char *module, int64_t clock_hz,
                       const char *folder, vk_error *error);

void vk_netlist_free(vk_netlist *netlist);

/* Of a port or a named net. */
size_t vk_signal_width(const json_t *signal);
vk_net vk_signal_net(const json_t *signal, size_t bit);

/* What a cell's port is connected to; VK_NET_X if it has no such port. */
vk_net vk_cell_net(const vk_cell *cell, const char *port);

typedef struct {
    char text[384];
} vk_net_label;

/* For messages: "state[2]", and "state[2] (my.v:40)". */
vk_net_label vk_net_name(const vk_netlist *netlist, vk_net net);
vk_net_label vk_net_place(const vk_netlist *netlist, vk_net net);

#endif
