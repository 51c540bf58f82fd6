#include "capture/swap.h"

#include "capture/reading/names.h"

#include <string.h>

enum { SHORTEST_FRAME_BITS = 12, CLEARLY_BETTER = 4 };

typedef struct {
    vk_bus bus;
    unsigned opening; /* a frame's first two bits */
    uint64_t transfers, sensible, reached, broken;
} score;

/* The first two also serve a bus of two lines. */
static const size_t orders[][VK_MAX_LINES] = {{0, 1, 2, 3}, {1, 0, 2, 3}, {0, 2, 1, 3},
                                              {2, 1, 0, 3}, {1, 2, 0, 3}, {2, 0, 1, 3}};

void vk_swap_keep(vk_swap *swap, const vk_edge *edges, size_t count)
{
    if (count > VK_SWAP_EDGES - swap->count)
        count = VK_SWAP_EDGES - swap->count;
    memcpy(swap->edges + swap->count, edges, count * sizeof *edges);
    swap->count += count;
}

/* Crossed I2C lines get through an address only where its bits are all alike. A 3-wire frame begins
 * with 100 or 101; a read's 110 comes after such a one. */
static void count_transfer(void *context, const vk_event *event)
{
    score *tally = context;
    const vk_transfer *transfer = event->transfer;
    if (event->kind == VK_EVENT_BIT && transfer->size <= 2)
        tally->opening = (tally->opening << 1 | event->value) & 3;
    if (event->kind < VK_EVENT_STOP || !transfer->counts)
        return;
    tally->transfers++;
    if (tally->bus == VK_BUS_I2C)
        tally->sensible += transfer->address != 0 && transfer->address != 0x7f;
    else
        tally->sensible += transfer->size >= SHORTEST_FRAME_BITS && tally->opening == 2;
}

static score try_order(const vk_swap *swap, const vk_config *config, const size_t *from)
{
    score tally = {.bus = config->part->bus};
    vk_error ignored; /* the same configuration has made a model already */
    vk_model *model = vk_model_create(
        config, &(vk_observer){.context = &tally, .event = count_transfer}, &ignored);
    if (!model)
        return tally;
    vk_edge edge = {0};
    for (size_t i = 0; i < swap->count; i++) {
        edge = (vk_edge){.at = swap->edges[i].at};
        for (size_t line = 0; line < VK_MAX_LINES; line++)
            edge.pins |= (swap->edges[i].pins >> from[line] & (1 | VK_UNKNOWN(1))) << line;
        vk_model_replay(model, &edge, 1);
    }
    const vk_result *result = vk_model_finish(model, edge.at);
    tally.reached = result->transfers_reached;
    for (const vk_finding *f = result->findings; f < result->findings + result->finding_count; f++)
        if (f->id == vk_finding_names[VK_FOUND_BROKEN_BYTE] ||
            f->id == vk_finding_names[VK_FOUND_MISSED_START])
            tally.broken += f->count;
    vk_model_destroy(model);
    return tally;
}

static bool makes_sense(score tally)
{
    return tally.sensible > 0 && 2 * tally.sensible >= tally.transfers;
}

uint64_t vk_swap_sense(const vk_swap *swap, const vk_config *config)
{
    score tally = try_order(swap, config, orders[0]);
    return makes_sense(tally) && tally.sensible > tally.broken ? tally.sensible - tally.broken : 0;
}

bool vk_swap_find(const vk_swap *swap, const vk_config *config, size_t from[VK_MAX_LINES],
                  bool *misleads)
{
    score present = try_order(swap, config, orders[0]);
    *misleads = present.reached > 0;
    uint64_t to_beat = CLEARLY_BETTER * present.sensible;
    bool found = false;
    size_t count = vk_line_count(config->part->bus) == 2 ? 2 : VK_COUNT(orders);
    for (size_t i = 1; i < count; i++) {
        score other = try_order(swap, config, orders[i]);
        if (makes_sense(other) && other.sensible > to_beat) {
            to_beat = other.sensible;
            memcpy(from, orders[i], sizeof orders[i]);
            found = true;
        }
    }
    return found;
}
