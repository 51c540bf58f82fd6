#include "capture/volts/bus.h"

#include "bus/board.h"
#include "capture/reading/names.h"
#include "capture/volts/bus_levels.h"
#include "capture/volts/usual_slope.h"

#include <inttypes.h>

enum { EDGES_PER_PROGRESS = 4096 };

typedef struct {
    const vk_trace *trace; /* NULL for a line that the capture lacks */
    const char *title;
    vk_trace_line scan;
    vk_usual_slope usual[2];
    size_t upsets_told;
} line;

typedef struct {
    vk_model *model;
    vk_log *log;
    vk_levels levels;
    const vk_capture_sink *sink;
    bool i2c;
    line lines[VK_MAX_LINES];
    line *clock, *data;
    vk_time longest_slope[2]; /* the limits of a fall and a rise */
    vk_edge last;
    vk_time end;
} bus;

static vk_time earlier(vk_time a, vk_time b)
{
    return a < b ? a : b;
}

static vk_time later(vk_time a, vk_time b)
{
    return a > b ? a : b;
}

/* When the line starts on its next edge, which is some time before it leaves its valid level. */
static vk_time steady_until(const bus *b, const line *l)
{
    const vk_slope *next = &l->scan.next;
    if (next->at.time == VK_NEVER)
        return b->end;
    return next->left.time - next->left.doubt - (next->at.time - next->left.time);
}

/* Whether the chip looks at the line at some time up to `to`. It takes no data between clocks, and
 * no clocks while /CS is high. */
static bool is_heard(const bus *b, const line *l, vk_time to)
{
    const vk_trace_line *clock = &b->clock->scan;
    if (!b->i2c && l != b->lines && b->lines->scan.high)
        return false;
    return l != b->data || (b->i2c && clock->high) ||
           (!clock->high && clock->next.at.time != VK_NEVER && clock->next.left.time <= to);
}

static void tell_upset(bus *b, const line *l, const vk_upset *upset, vk_time at)
{
    const vk_config *config = &b->log->result->config;
    const vk_thresholds *limits = &l->scan.limits;
    bool high = l->scan.high;
    if (upset->runt && !is_heard(b, l, upset->to))
        return;
    vk_model_violations(b->model, at); /* which brings the log's place up to that time */
    if (upset->runt)
        vk_log_find(
            b->log, at, VK_FOUND_RUNT, VK_WARNING,
            "%s has a runt pulse of %s: it %s to %s, between V_IL at %s and V_IH at %s, and "
            "goes back. A chip may take that for an edge: look for crosstalk, ringing or "
            "two drivers.",
            l->title, vk_show((double)(upset->to - upset->from) / 1000, VK_UNIT_NS).text,
            high ? "falls" : "rises", vk_show(upset->peak, VK_UNIT_V).text,
            vk_show(limits->v_il, VK_UNIT_V).text, vk_show(limits->v_ih, VK_UNIT_V).text);
    else
        vk_log_find(
            b->log, at, VK_FOUND_OVERSHOOT, VK_WARNING,
            "%s overshoots to as %s as %s, beyond the absolute maximum of %s (%s). Add a "
            "series resistor; but a probe's long ground lead rings too.",
            l->title, high ? "much" : "low",
            vk_show((double)(high ? l->trace->track->max : l->trace->track->min), VK_UNIT_V).text,
            vk_show(high ? config->vdd + config->part->input_beyond_v
                         : -config->part->input_beyond_v,
                    VK_UNIT_V)
                .text,
            config->part->input_source);
}

/* The later half of a pulse is its level. Data counts where it is clocked, and where it fails to
 * make a START or a STOP. */
static void end_level(bus *b, const line *l)
{
    const vk_trace_line *scan = &l->scan;
    bool ends_short = scan->next.left.time == scan->next.at.time && scan->next.from == VK_NEVER;
    bool last = scan->next.at.time == VK_NEVER;
    vk_time to = steady_until(b, l);
    if (l == b->data ? b->i2c && b->clock->scan.high && (ends_short || last) : is_heard(b, l, to))
        vk_levels_measure(&b->levels, l->trace, scan->high,
                          scan->settled + (to - scan->settled) / 2, to);
}

/* Data that is on its way for all of a clock's high time has stopped between its levels. */
static void read_data(bus *b)
{
    const vk_trace_line *data = &b->data->scan;
    vk_time from = b->clock->scan.settled, to = steady_until(b, b->clock);
    bool stranded =
        data->settled > to ||
        (data->next.at.time > to && data->next.at.time != VK_NEVER && data->next.left.time < from);
    if (!stranded) {
        to = earlier(to, steady_until(b, b->data));
        from = later(from, data->settled);
    }
    if (b->i2c || !b->lines->scan.high)
        vk_levels_measure(&b->levels, b->data->trace, data->high, from + (to - from) / 4, to);
}

static void give_edge(bus *b, line *l, vk_time at)
{
    vk_slope slope = l->scan.next;
    slope.at.time = at;
    slope.line = l->title;
    if (slope.from != VK_NEVER)
        slope.length =
            vk_usual_length(&l->usual[slope.rising], &l->scan, b->longest_slope[slope.rising]);
    if (l->trace->logic)
        slope.from = VK_NEVER;
    vk_slopes_add(&b->log->slopes, &slope);
    b->last = (vk_edge){at, b->last.pins ^ 1U << (l - b->lines)};
    b->sink->edges(b->sink->context, &b->last, 1);
    end_level(b, l);
    vk_line_advance(&l->scan);
    l->upsets_told = 0;
    if (l == b->clock && slope.rising)
        read_data(b);
}

static vk_time next_time(const line *l)
{
    if (!l->trace)
        return VK_NEVER;
    return l->upsets_told < l->scan.upset_count
               ? earlier(l->scan.upsets[l->upsets_told].from, l->scan.next.at.time)
               : l->scan.next.at.time;
}

/* SDA that moves together with SCL, for all that the samples show, is data and no START or STOP. */
static bool move_together(const bus *b)
{
    const vk_slope *scl = &b->clock->scan.next, *sda = &b->data->scan.next;
    return b->i2c && scl->at.time != VK_NEVER && sda->at.time != VK_NEVER &&
           imaxabs(sda->at.time - scl->at.time) < scl->at.doubt + sda->at.doubt;
}

static bool take_next(bus *b)
{
    line *first = b->lines;
    for (line *l = b->lines + 1; l < b->lines + VK_MAX_LINES; l++)
        first = next_time(l) < next_time(first) ? l : first;
    if (next_time(first) == VK_NEVER)
        return false;
    vk_time at = b->last.at = later(next_time(first), b->last.at);
    if (first->upsets_told < first->scan.upset_count) {
        tell_upset(b, first, &first->scan.upsets[first->upsets_told++], at);
        return true;
    }
    if (move_together(b) && (first == b->clock) == b->clock->scan.next.rising)
        give_edge(b, first == b->clock ? b->data : b->clock, at);
    give_edge(b, first, at);
    return true;
}

static void begin_line(bus *b, line *l, vk_recording *recording)
{
    const vk_config *config = &b->log->result->config;
    const vk_trace *trace = l->trace;
    vk_thresholds limits = vk_levels_thresholds(trace, config);
    l->title = vk_line_of(config->part->bus, (size_t)trace->line)->title;
    vk_line_begin(&l->scan, trace->track, &trace->survey, &limits);
    b->last.pins |= (vk_pins)l->scan.high << trace->line;
    b->last.at = earlier(b->last.at, vk_track_start(trace->track));
    b->end = later(b->end, vk_track_end(trace->track));
    if (trace->unknown != VK_NEVER)
        vk_log_find(b->log, trace->unknown, VK_FOUND_UNKNOWN_LEVEL, VK_FAILURE,
                    "%s is x: a driver is not reset, or two are fighting.", l->title);
    if (trace->logic)
        return;
    vk_usual_slopes(l->scan, l->usual);
    b->log->slopes.lines |= 1U << trace->line;
    vk_recorded *shown = vk_traces_show(trace, recording, l->title);
    shown->v_il = limits.v_il;
    shown->v_ih = limits.v_ih;
    shown->slope_low = limits.slope_low;
    shown->slope_high = limits.slope_high;
}

/* A line rises through its pull-up, so its rise time is so many of their time constants. */
static void log_load(const bus *b)
{
    vk_moment slowest = {0};
    double high_v = 0;
    for (const line *l = b->lines; l < b->lines + VK_MAX_LINES; l++) {
        if (!l->usual[true].count)
            continue;
        double top = l->trace->survey.high;
        double constants =
            log((top - l->scan.limits.slope_low) / (top - l->scan.limits.slope_high));
        vk_moment rise = l->usual[true].length;
        if (constants > 0.1 && (double)rise.time / constants > (double)slowest.time) {
            slowest = (vk_moment){llround((double)rise.time / constants),
                                  llround((double)rise.doubt / constants)};
            high_v = top;
        }
    }
    if (slowest.time > 0 && b->log->result->config.board.pullup_ohms > 0)
        vk_board_log_load(vk_model_board(b->model), high_v, slowest);
}

void vk_play_bus(vk_traces *traces, vk_model *model, bool found_vdd, vk_recording *recording,
                 const vk_capture_sink *sink)
{
    vk_log *log = vk_model_log(model);
    bus b = {model,
             log,
             vk_levels_review(traces, log, found_vdd),
             sink,
             .i2c = log->result->config.part->bus == VK_BUS_I2C,
             .last.at = VK_NEVER};
    b.clock = &b.lines[!b.i2c];
    b.data = b.clock + 1;
    b.longest_slope[false] = log->gauges[b.i2c ? VK_T_FALL_I2C : VK_T_FALL_3WIRE].limit;
    b.longest_slope[true] = log->gauges[b.i2c ? VK_T_RISE_I2C : VK_T_RISE_3WIRE].limit;
    for (int n = 0; n < VK_MAX_LINES; n++)
        if ((b.lines[n].trace = vk_traces_line(traces, n)))
            begin_line(&b, &b.lines[n], recording);
    log->result->recording = recording;
    sink->edges(sink->context, &b.last, 1);
    log_load(&b);
    for (uint64_t count = 1; take_next(&b); count++)
        if (count % EDGES_PER_PROGRESS == 0 && sink->progress)
            sink->progress(sink->context, (uint64_t)b.last.at, (uint64_t)b.end);
    for (const line *l = b.lines; l < b.lines + VK_MAX_LINES; l++)
        if (l->trace)
            end_level(&b, l);
}
