#include "prove/logic.h"

#include "base/array.h"
#include "base/text.h"

#include <string.h>

enum { MAX_NESTING = 5000, MAX_CLOCK_DEPTH = 24 };

struct vk_net_state {
    vk_drive_level level;
    vk_lit read;
    bool bound, busy, driven, was_read;
};

#define REFUSE(logic, ...)                                                                         \
    (*(logic)->refusal.text ? (void)0 : vk_error_set(&(logic)->refusal, __VA_ARGS__))
#define PLACE(logic, net) vk_net_place((logic)->netlist, net).text

bool vk_logic_init(vk_logic *logic, const vk_netlist *netlist, vk_error *error)
{
    *logic = (vk_logic){netlist, .nets = calloc(netlist->net_count, sizeof *logic->nets)};
    logic->clock = vk_aig_input(&logic->aig);
    return logic->nets || vk_fail(error, "out of memory");
}

void vk_logic_free(vk_logic *logic)
{
    vk_aig_free(&logic->aig);
    free(logic->flops);
    free(logic->nets);
}

void vk_logic_bind(vk_logic *logic, vk_net net, vk_lit value)
{
    if (net > VK_NET_Z)
        logic->nets[net] = (vk_net_state){
            {value, VK_TRUE}, value, .bound = true, .driven = true, .was_read = true};
}

vk_lit vk_logic_known(const vk_logic *logic, vk_net net)
{
    const vk_net_state *state = &logic->nets[net];
    return net <= VK_NET_1   ? net
           : state->was_read ? state->read
           : state->driven   ? state->level.value
                             : VK_NO_LIT;
}

static bool is(const vk_cell *cell, const char *type)
{
    return strncmp(cell->type, type, strlen(type)) == 0;
}

static bool floats(const vk_netlist *netlist, vk_net net, int *budget)
{
    const vk_cell *cell = netlist->drivers[net] ? &netlist->cells[netlist->drivers[net]] : NULL;
    if (!cell || !is(cell, "$_MUX_") || --*budget < 0)
        return net == VK_NET_Z || (cell && is(cell, "$_TBUF_"));
    return floats(netlist, vk_cell_net(cell, "A"), budget) ||
           floats(netlist, vk_cell_net(cell, "B"), budget);
}

void vk_logic_bind_pad(vk_logic *logic, vk_net net, bool inout, vk_lit line)
{
    int budget = MAX_NESTING;
    bool open = inout && !logic->netlist->drivers[net];
    if (net > VK_NET_Z && (open || floats(logic->netlist, net, &budget)))
        logic->nets[net] =
            (vk_net_state){.read = line, .bound = true, .driven = open, .was_read = true};
}

static vk_drive_level driven_to(vk_lit value)
{
    return (vk_drive_level){value, VK_TRUE};
}

static vk_lit read_port(vk_logic *logic, const vk_cell *cell, const char *port)
{
    return vk_logic_read(logic, vk_cell_net(cell, port));
}

/* A multiplexer passes a z on. */
static vk_drive_level pass(vk_logic *logic, const vk_cell *cell, const char *port)
{
    vk_net net = vk_cell_net(cell, port);
    return logic->nets[net].bound ? driven_to(logic->nets[net].read) : vk_logic_drive(logic, net);
}

static vk_drive_level of_mux(vk_logic *logic, const vk_cell *cell)
{
    vk_lit select = read_port(logic, cell, "S");
    if (select <= VK_TRUE)
        return pass(logic, cell, select ? "B" : "A");
    vk_drive_level a = pass(logic, cell, "A"), b = pass(logic, cell, "B");
    vk_lit value =
        vk_mux(&logic->aig, select, b.driven ? b.value : a.value, a.driven ? a.value : b.value);
    return (vk_drive_level){value, vk_mux(&logic->aig, select, b.driven, a.driven)};
}

static vk_drive_level of_buffer(vk_logic *logic, const vk_cell *cell)
{
    vk_lit enable = read_port(logic, cell, "E");
    vk_drive_level a = enable ? pass(logic, cell, "A") : (vk_drive_level){VK_FALSE, VK_FALSE};
    return (vk_drive_level){a.value, vk_and(&logic->aig, enable, a.driven)};
}

/* An AND, or with `invert` an OR. What a constant input shuts out is no part of the cone. */
static vk_lit of_gate(vk_logic *logic, const vk_cell *cell, vk_lit invert)
{
    vk_lit known = vk_logic_known(logic, vk_cell_net(cell, "B"));
    vk_lit a = known == invert ? VK_FALSE : read_port(logic, cell, "A") ^ invert;
    return (a ? vk_and(&logic->aig, a, read_port(logic, cell, "B") ^ invert) : VK_FALSE) ^ invert;
}

static vk_lit of_flop(vk_logic *logic, vk_net net)
{
    vk_lit q = vk_aig_input(&logic->aig);
    if (VK_MAKE_ROOM(logic->flops, logic->flop_room, logic->flop_count + 1, &logic->refusal))
        logic->flops[logic->flop_count++] = (vk_flop){net, .q = q};
    return q;
}

/* The polarity of a control input is a letter of the type: the second of $_DFF_PN0_ is R's. */
static vk_lit control(vk_logic *logic, const vk_cell *cell, const char *port, int letter)
{
    return read_port(logic, cell, port) ^ (strchr(cell->type + 2, '_')[1 + letter] == 'N');
}

static vk_drive_level of_cell(vk_logic *logic, const vk_cell *cell, vk_net net)
{
    if (is(cell, "$_MUX_"))
        return of_mux(logic, cell);
    if (is(cell, "$_TBUF_"))
        return of_buffer(logic, cell);
    if (is(cell, "$_BUF_"))
        return pass(logic, cell, "A");
    if (is(cell, "$_NOT_"))
        return driven_to(vk_not(read_port(logic, cell, "A")));
    if (is(cell, "$_AND_") || is(cell, "$_OR_"))
        return driven_to(of_gate(logic, cell, is(cell, "$_OR_")));
    if (is(cell, "$_XOR_") || is(cell, "$_XNOR_")) {
        vk_lit a = read_port(logic, cell, "A");
        return driven_to(vk_xor(&logic->aig, a, read_port(logic, cell, "B")) ^ is(cell, "$_XNOR_"));
    }
    if (is(cell, "$_DFF_") || is(cell, "$_DFFSR_") || is(cell, "$_ALDFF_"))
        return driven_to(of_flop(logic, net));
    if (is(cell, "$_DLATCH_") && vk_cell_net(cell, "R") == VK_NET_X &&
        control(logic, cell, "E", 0) == VK_TRUE)
        return pass(logic, cell, "D");
    if (is(cell, "$_DLATCH") || is(cell, "$_SR_"))
        REFUSE(logic,
               "%s is a latch, and the pins depend on it. Assign it in every branch, or on the "
               "clock's edge.",
               PLACE(logic, net));
    else
        REFUSE(logic,
               "%s comes out of %s, a black box of the type %s, and the pins depend on it. Give "
               "its source with --master, or name a module behind it with --top.",
               PLACE(logic, net), cell->name, cell->type);
    return driven_to(VK_FALSE);
}

/* Where two that can let go fight, low wins, as on an open-drain line. */
static vk_drive_level of_drivers(vk_logic *logic, vk_net net)
{
    const vk_netlist *netlist = logic->netlist;
    const vk_cell *cell = &netlist->cells[netlist->drivers[net]];
    vk_drive_level all = of_cell(logic, cell, net);
    vk_aig *aig = &logic->aig;
    while (cell->next) {
        cell = &netlist->cells[cell->next];
        vk_drive_level own = of_cell(logic, cell, net);
        if (own.driven == VK_TRUE || all.driven == VK_TRUE)
            REFUSE(logic, "%s has more than one driver. Assign it in one place.",
                   PLACE(logic, net));
        vk_lit low = vk_and(aig, all.driven, vk_not(all.value));
        all.value = vk_not(vk_or(aig, low, vk_and(aig, own.driven, vk_not(own.value))));
        all.driven = vk_or(aig, all.driven, own.driven);
    }
    return all;
}

vk_drive_level vk_logic_drive(vk_logic *logic, vk_net net)
{
    vk_net_state *state = &logic->nets[net];
    if (net <= VK_NET_1)
        return driven_to(net);
    if (net == VK_NET_X)
        return driven_to(vk_aig_input(&logic->aig));
    if (net == VK_NET_Z)
        return (vk_drive_level){VK_FALSE, VK_FALSE};
    if (state->driven)
        return state->level;
    if (state->busy)
        REFUSE(logic, "%s depends on itself with no flip-flop between, and the pins depend on it.",
               PLACE(logic, net));
    if (logic->nesting == MAX_NESTING)
        REFUSE(logic, "the logic behind %s is over %d gates deep.", PLACE(logic, net), MAX_NESTING);
    if (*logic->refusal.text)
        return driven_to(VK_FALSE);
    state->busy = true;
    logic->nesting++;
    state->level = logic->netlist->drivers[net] ? of_drivers(logic, net)
                                                : driven_to(vk_aig_input(&logic->aig));
    logic->nesting--;
    state->driven = true;
    return state->level;
}

vk_lit vk_logic_read(vk_logic *logic, vk_net net)
{
    vk_net_state *state = &logic->nets[net];
    if (state->was_read)
        return state->read;
    vk_drive_level level = vk_logic_drive(logic, net);
    state->read = level.driven == VK_TRUE
                      ? level.value
                      : vk_mux(&logic->aig, level.driven, level.value, vk_aig_input(&logic->aig));
    state->was_read = net > VK_NET_Z;
    return state->read;
}

static vk_flop wire_flop(vk_logic *logic, vk_flop flop)
{
    const vk_cell *cell = &logic->netlist->cells[logic->netlist->drivers[flop.net]];
    vk_drive_level d = pass(logic, cell, "D");
    if (d.driven != VK_TRUE)
        REFUSE(logic,
               "the flip-flop %s is given a z. Register an enable, and make the z in an assign.",
               PLACE(logic, flop.net));
    flop.d = d.value;
    flop.clock = control(logic, cell, "C", 0);
    if (is(cell, "$_DFFSR_")) {
        flop.set = control(logic, cell, "S", 1);
        flop.clear = control(logic, cell, "R", 2);
    } else if (is(cell, "$_ALDFF_")) {
        vk_lit load = control(logic, cell, "L", 1), value = read_port(logic, cell, "AD");
        flop.set = vk_and(&logic->aig, load, value);
        flop.clear = vk_and(&logic->aig, load, vk_not(value));
    } else if (strpbrk(cell->type, "01")) {
        *(strchr(cell->type, '1') ? &flop.set : &flop.clear) = control(logic, cell, "R", 1);
    }
    return flop;
}

/* They are in the order of their outputs' nodes. */
const vk_flop *vk_logic_flop(const vk_logic *logic, vk_lit lit)
{
    size_t from = 0, to = logic->flop_count;
    while (from < to) {
        const vk_flop *middle = &logic->flops[(from + to) / 2];
        if (vk_node_of(middle->q) == vk_node_of(lit))
            return middle;
        *(middle->q < lit ? &from : &to) = (from + to) / 2 + (middle->q < lit);
    }
    return NULL;
}

vk_net_label vk_logic_name(const vk_logic *logic, vk_lit lit)
{
    const vk_flop *flop = vk_logic_flop(logic, lit);
    if (flop)
        return vk_net_name(logic->netlist, flop->net);
    for (vk_net net = VK_NET_Z + 1; net < logic->netlist->net_count; net++)
        if ((logic->nets[net].bound || !logic->netlist->drivers[net]) &&
            vk_node_of(vk_logic_known(logic, net)) == vk_node_of(lit))
            return vk_net_name(logic->netlist, net);
    return (vk_net_label){"an x"};
}

/* A clock that one flip-flop makes has clean edges at known moments. Logic of more can glitch. */
static void trace_clock(vk_logic *logic, vk_flop *flop)
{
    const vk_flop *last = flop, *source;
    while ((source = vk_logic_flop(logic, last->clock)) && ++flop->depth <= MAX_CLOCK_DEPTH)
        last = source;
    logic->deepest = flop->depth > logic->deepest ? flop->depth : logic->deepest;
    logic->both_edges |= last->clock == vk_not(logic->clock);
    if (*logic->refusal.text || last->clock <= VK_TRUE || (last->clock | 1) == vk_not(logic->clock))
        return;
    vk_net net = vk_cell_net(&logic->netlist->cells[logic->netlist->drivers[last->net]], "C");
    if (source)
        REFUSE(logic, "the clock of %s has come through over %d flip-flops. Use a clock enable.",
               PLACE(logic, flop->net), MAX_CLOCK_DEPTH);
    else if (logic->aig.nodes[vk_node_of(last->clock)].kind == VK_NODE_AND)
        REFUSE(logic,
               "%s is clocked by %s, which is gated or decoded and so can glitch. Use a clock "
               "enable, or take that clock straight from one flip-flop.",
               PLACE(logic, last->net), vk_net_name(logic->netlist, net).text);
    else
        REFUSE(logic,
               "%s is clocked by %s, a second clock, and the pins depend on it. Name the module "
               "that has only one with --top, or say which is the clock with --port clk=NAME.",
               PLACE(logic, last->net), vk_net_name(logic->netlist, net).text);
}

bool vk_logic_close(vk_logic *logic, const vk_lit *roots, size_t count, vk_error *error)
{
    for (size_t i = 0; i < logic->flop_count && !*logic->refusal.text; i++) {
        vk_flop wired = wire_flop(logic, logic->flops[i]);
        logic->flops[i] = wired;
    }
    if (logic->aig.full)
        REFUSE(logic, "the design is too large to prove");
    for (size_t i = 0; i < logic->flop_count && !*logic->refusal.text; i++)
        trace_clock(logic, &logic->flops[i]);
    if (*logic->refusal.text)
        return vk_fail(error, "%s", logic->refusal.text);
    bool *cone = vk_aig_cone(&logic->aig, roots, count, NULL);
    if (!cone)
        return vk_fail(error, "out of memory");
    logic->both_edges |= cone[vk_node_of(logic->clock)];
    free(cone);
    return true;
}
