#include "capture/unnamed.h"

#include "base/text.h"
#include "capture/volts/line.h"

enum { SCL, SDA };

/* Two lines that are no bus make an address now and then, but not a quarter as many as the bus. */
enum { CLEARLY_BETTER = 4 };

static uint64_t sense_of(vk_trace *const pair[2], const vk_config *config, vk_swap *edges)
{
    vk_trace_line lines[2];
    vk_edge edge = {0};
    for (int n = SCL; n <= SDA; n++) {
        vk_thresholds limits = vk_thresholds_of_swing(&pair[n]->survey, VK_I2C_LEVEL_SHARE);
        vk_line_begin(&lines[n], pair[n]->track, &pair[n]->survey, &limits, 0, VK_NEVER);
        edge.pins |= (vk_pins)lines[n].high << n;
    }
    for (edges->count = 0; edges->count < VK_SWAP_EDGES && edge.at != VK_NEVER;) {
        edges->edges[edges->count++] = edge;
        int n = lines[SDA].next.at.time < lines[SCL].next.at.time;
        edge = (vk_edge){lines[n].next.at.time, edge.pins ^ 1U << n};
        if (edge.at != VK_NEVER)
            vk_line_advance(&lines[n]);
    }
    return vk_swap_sense(edges, config);
}

static bool may_be(const vk_trace *trace, int line, const vk_trace *known)
{
    return known ? trace->line == line : trace->line == VK_NO_LINE && trace->probe == VK_NO_PROBE;
}

static bool refuse(const vk_traces *traces, bool several, vk_error *error)
{
    vk_error_set(error,
                 "no channels are named like SCL and SDA, and %s: give --scl NAME --sda NAME. "
                 "The channels are:",
                 several ? "more than one pair carries I2C"
                         : "no pair carries a START and an address");
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        vk_append(error->text, sizeof error->text, "\n  %s", t->name);
        if (t->survey.flat)
            vk_append(error->text, sizeof error->text,
                      ", which is flat at %s: is its probe on the pin?",
                      vk_show(t->survey.high, VK_UNIT_V).text);
        else if (!t->logic)
            vk_append(error->text, sizeof error->text, ", from %s to %s",
                      vk_show(t->survey.low, VK_UNIT_V).text,
                      vk_show(t->survey.high, VK_UNIT_V).text);
    }
    return false;
}

bool vk_find_unnamed(vk_traces *traces, const vk_config *config, vk_swap *scratch, vk_error *error)
{
    vk_trace *known[] = {vk_traces_line(traces, SCL), vk_traces_line(traces, SDA)};
    vk_trace *best[2] = {NULL, NULL}, *end = traces->list + traces->count;
    uint64_t most = 0, second = 0;
    if (known[SCL] && known[SDA])
        return true;
    for (vk_trace *scl = traces->list; scl < end; scl++) {
        for (vk_trace *sda = traces->list; sda < end; sda++) {
            if (scl == sda || !may_be(scl, SCL, known[SCL]) || !may_be(sda, SDA, known[SDA]))
                continue;
            uint64_t sense = sense_of((vk_trace *[]){scl, sda}, config, scratch);
            second = sense > most ? most : sense > second ? sense : second;
            if (sense > most) {
                most = sense;
                best[SCL] = scl;
                best[SDA] = sda;
            }
        }
    }
    scratch->count = 0;
    if (most <= CLEARLY_BETTER * second)
        return refuse(traces, most > 0, error);
    vk_traces_assign(best[SCL], VK_BUS_I2C, SCL);
    vk_traces_assign(best[SDA], VK_BUS_I2C, SDA);
    return true;
}
