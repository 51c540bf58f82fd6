#include "capture/volts/bus.h"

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
    bool heard;       /* the chip has looked at it since its last edge */
    vk_upset upset;   /* the next */
    vk_upset unheard; /* the last runt, unless the chip has looked at the line during it */
    uint64_t gap;     /* the point that follows its next gap */
} line;

typedef struct {
    vk_model *model;
    const vk_config *config;
    const vk_capture_sink *sink;
    bool i2c;
    line lines[VK_MAX_LINES];
    line *clock, *data;
    vk_time longest_slope[2]; /* the limits of a fall and a rise */
    vk_time hold;             /* that DATA needs after /WR's rise */
    vk_edge last;
    vk_time to, end; /* of the stretch that has no gap, and of the last one */
} bus;

static void give_level(bus *b, const line *l, vk_time from, vk_time to)
{
    vk_level level = vk_levels_measure(l->trace, b->config, l->scan.high, from, to);
    if (level.line)
        vk_model_level(b->model, &level);
}

/* The chip takes no data between clocks, and no clocks while /CS is high. */
static bool is_heard(const bus *b, const line *l, bool clocked)
{
    if (b->i2c)
        return l != b->data || b->clock->scan.high;
    return l == b->lines || (!b->lines->scan.high && (l != b->data || clocked));
}

static void give_upset(bus *b, const line *l, vk_upset upset)
{
    const vk_track *track = l->trace->track;
    vk_time length = upset.to - upset.from;
    upset.line = l->title;
    if (!upset.runt)
        upset.peak = (double)(upset.high ? track->max : track->min);
    else if ((double)length > VK_GAP_PERIODS * (double)track->period)
        upset.rest = vk_levels_measure(l->trace, b->config, upset.high, upset.from + length / 4,
                                       upset.to - length / 4);
    vk_model_upset(b->model, &upset);
}

/* The later half of a pulse is its level. Data counts where it is clocked, and where it falls short
 * or is left standing. */
static void end_level(bus *b, const line *l)
{
    const vk_trace_line *scan = &l->scan;
    vk_time to = vk_earlier(scan->steady, b->to);
    if (scan->falls_short
            ? l->heard
            : is_heard(b, l, false) && (l != b->data || scan->next.at.time == VK_NEVER))
        give_level(b, l, scan->settled + (to - scan->settled) / 2, to);
}

/* Data that is on its way for all of a clock's high time has stopped between its levels. */
static void read_data(bus *b)
{
    const vk_trace_line *data = &b->data->scan;
    vk_time from = b->clock->scan.settled, to = vk_earlier(b->clock->scan.steady, b->to);
    bool stranded =
        data->settled > to ||
        (data->next.at.time > to && data->next.at.time != VK_NEVER && data->next.left.time < from);
    if (!stranded) {
        to = vk_earlier(to,
                        vk_earlier(data->steady, b->data->upset.runt ? b->data->upset.from : to));
        from = vk_later(from, data->settled);
    }
    if (!data->falls_short && is_heard(b, b->data, true))
        give_level(b, b->data, from + (to - from) / 4, to);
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
    vk_model_slope(b->model, &slope);
    b->last = (vk_edge){at, b->last.pins ^ 1U << (l - b->lines)};
    b->sink->edges(b->sink->context, &b->last, 1);
    end_level(b, l);
    vk_line_advance(&l->scan);
    l->upset = vk_line_upset(&l->scan);
    l->heard = false;
    bool clocked = l == b->clock && slope.rising;
    if (clocked)
        read_data(b);
    for (line *other = b->lines; other < b->lines + VK_MAX_LINES; other++) {
        if (!is_heard(b, other, clocked))
            continue;
        other->heard = true;
        if (other->unheard.runt &&
            slope.left.time <= other->unheard.to - other->trace->track->period) {
            give_upset(b, other, other->unheard);
            other->unheard.runt = false;
        }
    }
}

static vk_time next_time(const line *l)
{
    return l->trace ? vk_earlier(l->upset.from, l->scan.next.at.time) : VK_NEVER;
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
    vk_time at = b->last.at = vk_later(next_time(first), b->last.at);
    if (first->upset.from != VK_NEVER) {
        if (!first->upset.runt ||
            is_heard(b, first, b->clock->scan.high && at < b->clock->scan.settled + b->hold))
            give_upset(b, first, first->upset);
        else
            first->unheard = first->upset;
        first->upset = vk_line_upset(&first->scan);
        return true;
    }
    if (move_together(b) && (first == b->clock) == b->clock->scan.next.rising) {
        /* The model finds an edge's shape by its time, so two shapes need two times. */
        bool alike = b->clock->scan.next.left.time == b->data->scan.next.left.time;
        give_edge(b, first == b->clock ? b->data : b->clock, at);
        at += !alike;
    }
    give_edge(b, first, at);
    return true;
}

static void begin_line(bus *b, line *l, vk_recording *recording)
{
    const vk_config *config = b->config;
    const vk_trace *trace = l->trace;
    vk_thresholds limits = vk_levels_thresholds(trace, config);
    l->title = vk_line_of(config->part->bus, (size_t)trace->line)->title;
    vk_line_begin(&l->scan, trace->track, &trace->survey, &limits, 0, VK_NEVER);
    b->last.at = vk_earlier(b->last.at, vk_track_start(trace->track));
    b->end = vk_later(b->end, vk_track_end(trace->track));
    if (trace->unknown != VK_NEVER)
        vk_model_find(b->model, trace->unknown, VK_FOUND_UNKNOWN_LEVEL, VK_FAILURE,
                      "%s is x: a driver is not reset, or two are fighting.", l->title);
    if (trace->logic)
        return;
    vk_usual_slopes(l->scan, l->usual);

    vk_recorded *shown = vk_traces_show(trace, recording, l->title);
    shown->v_il = limits.v_il;
    shown->v_ih = limits.v_ih;
    shown->slope_low = limits.slope_low;
    shown->slope_high = limits.slope_high;
}

/* A line rises through its pull-up, so its rise time is so many of their time constants. */
static void measure_load(const bus *b, vk_recording *recording)
{
    vk_moment slowest = {0};
    for (const line *l = b->lines; l < b->lines + VK_MAX_LINES; l++) {
        if (!l->usual[true].count)
            continue;
        double top = l->trace->survey.high;
        double constants =
            log((top - l->scan.limits.slope_low) / (top - l->scan.limits.slope_high));
        vk_moment rise = l->usual[true].length;
        if (constants > 0 && (double)rise.time / constants > (double)slowest.time) {
            slowest = (vk_moment){llround((double)rise.time / constants),
                                  llround((double)rise.doubt / constants)};
            recording->rise_to = top;
        }
    }
    recording->rise_constant = slowest;
}

/* Sets the lines on the stretch from `from` to the next gap in any of them. Returns where that gap
 * ends, or VK_NEVER. A gap that is too short to hide a legal pulse only adds to the doubts. */
static vk_time begin_stretch(bus *b, vk_time from)
{
    vk_gapless stretch = {from, b->end, VK_NEVER};
    for (line *l = b->lines; l < b->lines + VK_MAX_LINES && l->trace; l++)
        vk_track_narrow(l->trace->track, VK_SHORTEST_PULSE, &l->gap, &stretch);
    b->to = stretch.to;
    b->last = (vk_edge){from, 0};
    for (line *l = b->lines; l < b->lines + VK_MAX_LINES && l->trace && from <= b->to; l++) {
        vk_thresholds limits = l->scan.limits;
        vk_line_begin(&l->scan, l->trace->track, &l->trace->survey, &limits, from, b->to);
        l->upset = vk_line_upset(&l->scan);
        b->last.pins |= (vk_pins)l->scan.high << l->trace->line;
    }
    return stretch.resumes;
}

static void play_stretch(bus *b)
{
    const vk_capture_sink *sink = b->sink;
    sink->edges(sink->context, &b->last, 1);
    for (uint64_t count = 1; take_next(b); count++)
        if (count % EDGES_PER_PROGRESS == 0 && sink->progress)
            sink->progress(sink->context, (uint64_t)b->last.at, (uint64_t)b->end);
    for (const line *l = b->lines; l < b->lines + VK_MAX_LINES && l->trace; l++)
        end_level(b, l);
}

/* Stray points in a row are no level, but may be a real overshoot. */
static void give_surge(bus *b, const line *l)
{
    const vk_strays *strays = &l->trace->survey.strays;
    double peak = (double)strays->furthest.volts;
    if (strays->surges && isfinite(peak) &&
        (peak > l->scan.limits.most || peak < l->scan.limits.least))
        vk_model_upset(b->model, &(vk_upset){l->title, .high = peak > 0,
                                             .from = strays->furthest.at, .peak = peak});
}

void vk_play_bus(vk_traces *traces, vk_model *model, bool found_vdd, vk_recording *recording,
                 const vk_capture_sink *sink)
{
    const vk_config *config = vk_model_config(model);
    bus b = {model, config, sink, .i2c = config->part->bus == VK_BUS_I2C, .last.at = VK_NEVER};
    b.clock = &b.lines[!b.i2c];
    b.data = b.clock + 1;
    b.hold = b.i2c ? 0 : llround(1000 * vk_config_limit(config, VK_T_H).min);
    vk_levels_review(traces, model, found_vdd);
    for (int rising = 0; rising < 2; rising++)
        b.longest_slope[rising] =
            llround(1000 * vk_config_limit(config, vk_slope_check(config->part->bus, rising)).max);
    for (int n = 0; n < VK_MAX_LINES; n++)
        if ((b.lines[n].trace = vk_traces_line(traces, n)))
            begin_line(&b, &b.lines[n], recording);
    measure_load(&b, recording);
    vk_model_record(model, recording);
    /* Channels that were moved to take out a lag have none to match them at either end. */
    b.end = traces->lag ? traces->end : b.end;
    for (vk_time from = b.last.at + imaxabs(traces->lag), cut = VK_NEVER; from != VK_NEVER;) {
        from = begin_stretch(&b, from);
        if (b.to < b.last.at)
            continue;
        if (cut != VK_NEVER)
            vk_model_gap(model, cut, b.last);
        play_stretch(&b);
        cut = b.to;
    }
    for (const line *l = b.lines; l < b.lines + VK_MAX_LINES && l->trace; l++)
        give_surge(&b, l);
}
