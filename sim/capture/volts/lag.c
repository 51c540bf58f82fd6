#include "capture/volts/lag.h"

#include "capture/volts/line.h"

#include <inttypes.h>
#include <limits.h>

/* So many edges are compared, and either trace may lack so many at its start. */
enum { MOST_EDGES = 128, MOST_LACKING = 16 };

/* An analyser has seen an edge by the time that only this share of the swing is left. */
#define THRESHOLD_SHARE 0.2

typedef struct {
    size_t count;
    vk_slope list[MOST_EDGES];
} edges;

/* Each edge in volts that has its like in the logic gives the least and the most lag. */
typedef struct {
    size_t count;
    long score;
    float least[MOST_EDGES], most[MOST_EDGES];
} pairs;

static void gather(const vk_trace *trace, edges *found)
{
    vk_thresholds limits = vk_thresholds_of_swing(&trace->survey, THRESHOLD_SHARE);
    vk_trace_line line;
    vk_line_begin(&line, trace->track, &trace->survey, &limits, 0, VK_NEVER);
    for (found->count = 0; found->count < MOST_EDGES && line.next.at.time != VK_NEVER;
         vk_line_advance(&line))
        found->list[found->count++] = line.next;
}

/* A clock fits itself at any whole number of periods. Only the edges that do not fit tell those
 * apart, so each of them counts for as much as all that may be lacking. */
static void try_lag(const edges *volts, const edges *logic, vk_time lag, pairs *best)
{
    pairs found = {0};
    const vk_slope *end = logic->list + logic->count;
    for (const vk_slope *v = volts->list; v < volts->list + volts->count; v++) {
        vk_time began = v->left.time - (v->at.time - v->left.time) / 2; /* as an RC curve does */
        vk_time at = v->at.time - lag;
        vk_time slack = v->arrived.time - began + v->at.doubt + 2 * logic->list->at.doubt;
        const vk_slope *l = logic->list;
        while (l < end && (l->rising != v->rising || imaxabs(l->at.time - at) > slack))
            l++;
        if (l < end) {
            found.least[found.count] = (float)(began - l->at.time);
            found.most[found.count++] = (float)(v->arrived.time - l->at.time);
        }
        found.score += l < end ? 1 : at > 0 && at < end[-1].at.time ? -MOST_LACKING : 0;
    }
    if (found.score > best->score)
        *best = found;
}

bool vk_take_out_lag(vk_traces *traces, vk_error *error)
{
    const vk_trace *spare = &traces->spare, *used = vk_traces_line(traces, spare->line);
    if (!spare->track || (spare->track->held && used->track->held))
        return true;
    edges volts, logic;
    pairs best = {.score = LONG_MIN};
    gather(spare->logic ? used : spare, &volts);
    gather(spare->logic ? spare : used, &logic);
    if (volts.count == 0 || logic.count == 0)
        return true;
    try_lag(&volts, &logic, 0, &best);
    for (size_t v = 0; v < volts.count && v < MOST_LACKING; v++)
        for (size_t l = 0; l < logic.count && l < MOST_LACKING; l++)
            try_lag(&volts, &logic, volts.list[v].at.time - logic.list[l].at.time, &best);
    if (2 * best.count <= volts.count && 2 * best.count <= logic.count)
        return vk_fail(
            error,
            "%s is there as logic and as volts, but the two do not show the same edges, so lines "
            "of both kinds cannot be timed against each other: take all as logic, or all as volts",
            used->title);
    /* The quartiles are the medians of the rises or of the falls, whichever say more. */
    double least = vk_quantile(best.least, best.count, 0.75);
    double most = vk_quantile(best.most, best.count, 0.25), sample = (double)logic.list->at.doubt;
    if (least <= sample && most >= -sample)
        return true;
    traces->lag = llround((least + most) / 2);
    for (vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        if (t->logic == (traces->lag > 0))
            vk_track_move(t->track, imaxabs(traces->lag));
        if (t->logic)
            t->survey.rounding = llround(fabs(most - least) / 2);
    }
    return true;
}
