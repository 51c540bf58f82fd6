/* An edge is played out in rounds, as a simulator does it: the flip-flops on the clock change, then
 * those on a clock that these have moved, and so on. */
#include "prove/clocking.h"

#include <stdlib.h>
#include <string.h>

#define AWAITED (VK_NO_LIT - 1)
#define UNDER_WAY (VK_NO_LIT - 1)

static vk_lit *new_lits(size_t count)
{
    vk_lit *lits = malloc((count + 1) * sizeof *lits);
    return lits ? memset(lits, 0xFF, (count + 1) * sizeof *lits) : NULL;
}

bool vk_clocking_init(vk_clocking *clocking, const vk_logic *logic, vk_aig *aig, bool of_design,
                      vk_error *error)
{
    *clocking = (vk_clocking){logic,
                              aig,
                              new_lits(logic->aig.count),
                              new_lits(logic->flop_count),
                              new_lits(logic->aig.count),
                              .unfed = VK_NO_LIT,
                              .looped = VK_NO_LIT};
    if (!clocking->inputs || !clocking->stored || !clocking->copies)
        return vk_fail(error, "out of memory");
    for (size_t i = 0; i < logic->flop_count; i++) {
        signed char initial = logic->netlist->initial[logic->flops[i].net];
        clocking->stored[i] =
            vk_aig_latch(aig, of_design && !initial, of_design) ^ (initial == '1');
        vk_net net = logic->flops[i].net, first = logic->netlist->registers[net];
        if (!aig->full)
            aig->nodes[vk_node_of(clocking->stored[i])].word =
                2 * (first ? first : net) + of_design;
    }
    if (logic->both_edges) {
        clocking->clock = vk_aig_latch(aig, false, false);
        vk_aig_drive(aig, clocking->clock, vk_not(clocking->clock));
    }
    return true;
}

void vk_clocking_free(vk_clocking *clocking)
{
    free(clocking->inputs);
    free(clocking->stored);
    free(clocking->copies);
}

void vk_clocking_await(vk_clocking *clocking, vk_lit input)
{
    clocking->inputs[vk_node_of(input)] = AWAITED;
}

void vk_clocking_feed(vk_clocking *clocking, vk_lit input, vk_lit value)
{
    clocking->inputs[vk_node_of(input)] = value;
}

static vk_lit overridden(vk_clocking *clocking, const vk_flop *flop, vk_lit value)
{
    vk_lit set = vk_or(clocking->aig, vk_clocking_now(clocking, flop->set), value);
    return vk_and(clocking->aig, vk_not(vk_clocking_now(clocking, flop->clear)), set);
}

static vk_lit copy_input(vk_clocking *clocking, vk_lit lit)
{
    const vk_logic *logic = clocking->logic;
    const vk_flop *flop = vk_logic_flop(logic, lit);
    vk_lit *input = &clocking->inputs[vk_node_of(lit)];
    if (flop)
        return overridden(clocking, flop, clocking->stored[flop - logic->flops]);
    if (lit == logic->clock)
        return clocking->clock;
    if (*input == AWAITED) {
        clocking->unfed = lit;
        return VK_FALSE;
    }
    if (*input == VK_NO_LIT)
        *input = vk_aig_input(clocking->aig);
    return *input;
}

vk_lit vk_clocking_now(vk_clocking *clocking, vk_lit lit)
{
    if (lit <= VK_TRUE)
        return lit;
    const vk_node *node = &clocking->logic->aig.nodes[vk_node_of(lit)];
    vk_lit *copy = &clocking->copies[vk_node_of(lit)];
    if (*copy == UNDER_WAY && node->kind != VK_NODE_AND) {
        clocking->looped = lit;
        return VK_FALSE;
    }
    if (*copy >= UNDER_WAY && clocking->looped != VK_NO_LIT)
        return VK_FALSE;
    if (*copy >= UNDER_WAY) {
        *copy = UNDER_WAY;
        vk_lit a = node->kind == VK_NODE_AND ? vk_clocking_now(clocking, node->a) : VK_FALSE;
        *copy = node->kind == VK_NODE_AND
                    ? vk_and(clocking->aig, a, vk_clocking_now(clocking, node->b))
                    : copy_input(clocking, lit & ~1U);
    }
    return *copy ^ (lit & 1);
}

vk_lit vk_clocking_known(const vk_clocking *clocking, vk_lit lit)
{
    vk_lit copy = clocking->copies[vk_node_of(lit)];
    copy = copy < UNDER_WAY ? copy : clocking->inputs[vk_node_of(lit)];
    return copy < AWAITED ? copy ^ (lit & 1) : VK_NO_LIT;
}

/* `levels` are those of the flip-flops' clocks in the round before. */
static void play_round(vk_clocking *round, vk_lit *levels, vk_lit *next)
{
    const vk_logic *logic = round->logic;
    memset(round->copies, 0xFF, logic->aig.count * sizeof *round->copies);
    for (size_t i = 0; i < logic->flop_count; i++) {
        const vk_flop *flop = &logic->flops[i];
        vk_lit level = vk_clocking_now(round, flop->clock);
        vk_lit rises = vk_and(round->aig, vk_not(levels[i]), level);
        vk_lit d = rises ? vk_clocking_now(round, flop->d) : VK_FALSE;
        next[i] = overridden(round, flop, vk_mux(round->aig, rises, d, round->stored[i]));
        levels[i] = level;
    }
    memcpy(round->stored, next, logic->flop_count * sizeof *next);
}

/* An input moves between two steps, and the edge that its reset may give a clock would be lost. */
static bool clocks_move_in_rounds(const vk_clocking *clocking, vk_error *error)
{
    const vk_logic *logic = clocking->logic;
    const vk_flop *checked = NULL;
    for (size_t i = 0; i < logic->flop_count; i++) {
        const vk_flop *source = vk_logic_flop(logic, logic->flops[i].clock);
        if (!source || source == checked)
            continue;
        checked = source;
        bool *cone = vk_aig_cone(&logic->aig, (vk_lit[]){source->set, source->clear}, 2, NULL);
        bool by_input = !cone;
        for (size_t node = 1; cone && node < logic->aig.count; node++)
            by_input |=
                cone[node] && clocking->inputs[node] < AWAITED &&
                clocking->aig->nodes[vk_node_of(clocking->inputs[node])].kind != VK_NODE_LATCH;
        free(cone);
        if (by_input)
            return vk_fail(error,
                           "%s is a clock, and an input resets it asynchronously. Make that input "
                           "the reset with --port rst=NAME, or hold it with --tie.",
                           vk_net_place(logic->netlist, source->net).text);
    }
    return true;
}

bool vk_clocking_close(vk_clocking *clocking, vk_error *error)
{
    const vk_logic *logic = clocking->logic;
    size_t count = logic->flop_count;
    vk_clocking round = *clocking;
    vk_lit *levels = new_lits(count), *next = new_lits(count);
    round.stored = new_lits(count);
    round.copies = new_lits(logic->aig.count);
    round.clock = vk_not(clocking->clock);
    bool ok = (levels && next && round.stored && round.copies) || vk_fail(error, "out of memory");
    for (size_t i = 0; ok && i < count; i++) {
        levels[i] = vk_clocking_now(clocking, logic->flops[i].clock);
        round.stored[i] = clocking->stored[i];
    }
    /* With divided clocks there is one more, for an edge that an asynchronous reset makes. */
    for (int i = 0; ok && i <= logic->deepest + (logic->deepest > 0); i++)
        play_round(&round, levels, next);
    for (size_t i = 0; ok && i < count; i++)
        vk_aig_drive(clocking->aig, clocking->stored[i], round.stored[i]);
    free(levels);
    free(next);
    free(round.stored);
    free(round.copies);
    vk_lit looped = clocking->looped != VK_NO_LIT ? clocking->looped : round.looped;
    if (ok && looped != VK_NO_LIT)
        return vk_fail(error,
                       "%s resets itself asynchronously, with a pulse that has no known length. "
                       "Reset it on the clock's edge.",
                       vk_net_place(logic->netlist, vk_logic_flop(logic, looped)->net).text);
    if (ok && clocking->unfed != VK_NO_LIT)
        return vk_fail(error,
                       "a pin depends on %s, the line's own level, with no flip-flop between. "
                       "Drive the pins from registers.",
                       vk_logic_name(logic, clocking->unfed).text);
    return ok && (!clocking->aig->full || vk_fail(error, "the design is too large to prove")) &&
           clocks_move_in_rounds(clocking, error);
}
