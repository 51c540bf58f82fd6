#include "prove/structure.h"

#include <stdlib.h>

enum { NAMED = 4 };

static const char *const line_names[][VK_MAX_LINES] = {
    [VK_BUS_3WIRE] = {"/CS", "/WR", "DATA", "/RD"}, [VK_BUS_I2C] = {"SCL", "SDA"}};

static bool judge_pin(const vk_logic *logic, vk_lit level, const char *line, vk_model *model)
{
    bool *cone = vk_aig_cone(&logic->aig, &level, 1, NULL), of_input = false;
    char names[1024] = "";
    size_t count = 0;
    if (!cone)
        return false;
    for (size_t node = 1; node < logic->aig.count; node++) {
        if (!cone[node] || logic->aig.nodes[node].kind != VK_NODE_INPUT)
            continue;
        of_input |= !vk_logic_flop(logic, vk_lit_of(node));
        if (count++ < NAMED)
            vk_append(names, sizeof names, "%s%s", *names ? ", " : "",
                      vk_logic_name(logic, vk_lit_of(node)).text);
    }
    free(cone);
    if (count > NAMED)
        vk_append(names, sizeof names, " and %zu more", count - NAMED);
    if (count > 1 || of_input)
        vk_model_find(model, 0, VK_FOUND_PIN_NOT_REGISTERED, VK_WARNING,
                      "%s is logic of %s, so it can glitch between clocks, which neither a "
                      "simulation nor this proof shows. Drive it straight from one flip-flop.",
                      line, names);
    return true;
}

static bool reads(const bool *marked, const vk_flop *flop)
{
    return marked[vk_node_of(flop->d)] || marked[vk_node_of(flop->set)] ||
           marked[vk_node_of(flop->clear)];
}

/* Marks what depends on `source` within one clock, and counts the flip-flops and pins in that. */
static size_t count_readers(const vk_harness *harness, vk_lit source, bool *marked)
{
    const vk_logic *logic = &harness->logic;
    size_t count = 0;
    for (size_t i = 0; i < logic->aig.count; i++) {
        const vk_node *node = &logic->aig.nodes[i];
        marked[i] = i == vk_node_of(source) ||
                    (node->kind == VK_NODE_AND &&
                     (marked[vk_node_of(node->a)] || marked[vk_node_of(node->b)]));
    }
    for (size_t i = 0; i < logic->flop_count; i++)
        count += reads(marked, &logic->flops[i]);
    for (int line = 0; line < VK_MAX_LINES; line++)
        count += marked[vk_node_of(harness->levels[line])];
    return count;
}

/* The first stage of a synchroniser is read by the second, and by nothing else. */
static bool judge_input(const vk_harness *harness, int line, vk_model *model)
{
    const vk_logic *logic = &harness->logic;
    bool *first = calloc(logic->aig.count, 2 * sizeof *first);
    if (!first)
        return false;
    bool *second = first + logic->aig.count;
    count_readers(harness, harness->hears[line], first);
    for (const vk_flop *flop = logic->flops; flop < logic->flops + logic->flop_count; flop++) {
        if (!reads(first, flop) || count_readers(harness, flop->q, second) <= 1)
            continue;
        vk_model_find(model, 0, VK_FOUND_INPUT_NOT_SYNCHRONISED, VK_NOTE,
                      "%s moves at any moment, and %s takes it with no synchroniser. Two "
                      "flip-flops in a row would keep a metastable level out of the design.",
                      line_names[VK_BUS_I2C][line], vk_net_place(logic->netlist, flop->net).text);
        break;
    }
    free(first);
    return true;
}

bool vk_judge_structure(const vk_harness *harness, vk_model *model, vk_error *error)
{
    vk_bus bus = vk_model_config(model)->part->bus;
    bool ok = true;
    for (int line = 0; ok && line < VK_MAX_LINES && line_names[bus][line]; line++)
        ok = judge_pin(&harness->logic, harness->levels[line], line_names[bus][line], model) &&
             (bus != VK_BUS_I2C || judge_input(harness, line, model));
    return ok || vk_fail(error, "out of memory");
}
