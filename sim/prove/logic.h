/* What some nets of a netlist depend on: gates, and the flip-flops with their clocks and resets.
 * Whatever else is in that cone is refused, by name. */
#ifndef VK_PROVE_LOGIC_H
#define VK_PROVE_LOGIC_H

#include "prove/aig.h"
#include "prove/netlist.h"

typedef struct {
    vk_lit value, driven; /* not driven is z */
} vk_drive_level;

typedef struct {
    vk_net net;
    vk_lit q, d;
    vk_lit clock;      /* it samples as this rises */
    vk_lit set, clear; /* asynchronous; clear wins */
    int depth; /* 0 on the design's clock, 1 on one that a flip-flop of depth 0 makes, ... */
} vk_flop;

typedef struct vk_net_state vk_net_state;

/* In `aig`, a flip-flop's output is an input like any other, and so is each x. */
typedef struct {
    const vk_netlist *netlist;
    vk_aig aig;
    vk_lit clock;
    vk_flop *flops;
    size_t flop_count, flop_room;
    int deepest;     /* of the flip-flops */
    bool both_edges; /* something happens as the clock falls */

    vk_net_state *nets;
    int nesting;
    vk_error refusal; /* "" for none */
} vk_logic;

/* Free it even after a failure. */
bool vk_logic_init(vk_logic *logic, const vk_netlist *netlist, vk_error *error);
void vk_logic_free(vk_logic *logic);

/* Before anything is read: an input has this value. */
void vk_logic_bind(vk_logic *logic, vk_net net, vk_lit value);

/* Likewise: whoever reads a pad that is ever left at z gets the line, and not the pad's driver. */
void vk_logic_bind_pad(vk_logic *logic, vk_net net, bool inout, vk_lit line);

/* What the design puts on a net, and what it reads from it. A z is read as anything. */
vk_drive_level vk_logic_drive(vk_logic *logic, vk_net net);
vk_lit vk_logic_read(vk_logic *logic, vk_net net);

/* What has been read from this net so far, or VK_NO_LIT. */
vk_lit vk_logic_known(const vk_logic *logic, vk_net net);

/* Follows `roots` through all flip-flops that they depend on. */
bool vk_logic_close(vk_logic *logic, const vk_lit *roots, size_t count, vk_error *error);

/* The flip-flop whose output that is, or NULL. */
const vk_flop *vk_logic_flop(const vk_logic *logic, vk_lit lit);

/* Of a flip-flop's output or an input. */
vk_net_label vk_logic_name(const vk_logic *logic, vk_lit lit);

#endif
