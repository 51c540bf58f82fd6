#include "capture/volts/step_times.h"

#include "lcd/glass_measure.h"
#include "lcd/supply.h"

#include <string.h>

/* Of the declared Vop. A COM's least jump is a fifth of it. One that begins late in a bin, or on a
 * loaded pin, shows only a part of that at first. */
#define LEAST_JUMP 0.04

/* A bin is this much of the time since the last onset. No settling curve bends by LEAST_JUMP in
 * one. Finer ones find a heavily loaded COM's onsets, by the spike that the SEGs give it. */
enum { BINS_OF_AGE = 8, SPIKE_BINS_OF_AGE = 32 };

/* A curve may be drawn as a stair, as in a simulator's waves. So a jump the way that the pin is
 * going is an onset only if the pin then moves so many times as far as it did in as long before. */
#define UNEVEN_CURVE 2.0

/* The finest bin is this much of the shortest step. Finer ones would only add noise. */
enum { FINEST_BINS = 128 };

/* The SEGs may pull a COM the wrong way as a step begins. Its turning back is no onset within this
 * much of the shortest step, or within so many bins. */
enum { BLIND_SHARE = 4, BLIND_BINS = 4 };

/* A longer stay is measured in slices, each well within a tenth of the DC's second. Their number
 * is limited for a dump that stands for days. */
#define SLICE VK_MS(25)
enum { MOST_SLICES = 4096 };

/* The end of a stay is in doubt by less than this much of a step. */
#define SLIVER 0.1

/* The pin leaves its curve in the bin at `at`. */
typedef struct {
    vk_time at, width;
    double way, per_ps; /* 1 or -1; and the slope from two bins before */
} bend;

vk_time vk_shortest_step(const vk_part *part)
{
    double hz = 0;
    for (const vk_rate *rate = part->rates; rate < part->rates + part->rate_count; rate++)
        hz = fmax(hz, rate->max_hz);
    return llround(1e12 / hz / (part->rates_per_com ? 2 : 2 * vk_part_max_duty(part)));
}

static vk_time within(vk_time time, vk_time least, vk_time most)
{
    return vk_later(vk_earlier(time, most), least);
}

static bool is_fresh(const vk_step_times *times, vk_time since, bend at, double before,
                     double after)
{
    vk_track *track = times->com->track;
    vk_time half = (at.at - since) / 2;
    double moved = at.way * (before - vk_track_mean(track, at.at - half - at.width, at.at - half));
    double moves = at.way * (vk_track_mean(track, at.at + half, at.at + half + at.width) - before);
    return fmax(moves, at.way * (after - before)) > UNEVEN_CURVE * moved;
}

/* A pin that settles goes on the same way, and no faster. So each bin lies between the last one and
 * the straight line through the last two. They grow from `least` to `most` as the pin calms. */
static bool find_bend(const vk_step_times *times, vk_time since, vk_time at, vk_time until,
                      vk_time least, vk_time most, int bins, bend *found)
{
    vk_track *track = times->com->track;
    double a = (double)NAN, b = a;
    for (vk_time width; at < until && at < times->to; at += width) {
        width = within((at - since) / bins, least, most);
        uint64_t next = width == most ? vk_track_index(track, at - 2 * width) + 1 : track->count;
        if (next < track->count && vk_track_time(track, next) > at + 4 * width) {
            at = vk_track_time(track, next) - 2 * width; /* along one straight piece */
            a = (double)NAN;
            continue;
        }
        if (isnan(a)) {
            a = vk_track_mean(track, at - 2 * width, at - width);
            b = vk_track_mean(track, at - width, at);
        }
        double c = vk_track_mean(track, at, within(at + width, at, times->to));
        double room = times->least_jump + M_SQRT2 * vk_trace_noise(times->com, width);
        double way = c > b ? 1 : -1, beyond = fmin(way * (c - b), way * (c - 2 * b + a)) - room;
        if (beyond > 0 && is_fresh(times, since, (bend){at, width, way, 0}, b, c)) {
            *found = (bend){at, width, way, (c - a) / 2 / (double)width};
            return true;
        }
        a = b;
        b = c;
    }
    return false;
}

/* The corner of a bend is where the curve is furthest behind its chord. */
static vk_time corner_of(const vk_step_times *times, bend b)
{
    vk_time width = within(b.width / BINS_OF_AGE, times->finest, b.width), corner = b.at;
    double furthest = -(double)INFINITY;
    for (vk_time at = b.at - 2 * b.width; at < b.at + b.width && at + width < times->to;
         at += width) {
        double behind = b.way * (b.per_ps * (double)(at - b.at) -
                                 vk_track_mean(times->com->track, at, at + width));
        if (behind > furthest) {
            furthest = behind;
            corner = at + width;
        }
    }
    return corner;
}

/* Or the end of the stretch. */
static vk_time onset_after(const vk_step_times *times, vk_time since)
{
    vk_time finest = times->finest, blind = BLIND_BINS * finest;
    if (since > times->from)
        blind = vk_later(times->shortest / BLIND_SHARE, blind);
    bend b = {.at = times->to};
    find_bend(times, since, since + blind, b.at, finest, times->shortest, BINS_OF_AGE, &b);
    find_bend(times, since, since + blind, b.at - b.width, finest, times->shortest,
              SPIKE_BINS_OF_AGE, &b);
    if (b.width == 0)
        return times->to;
    for (vk_time half; (half = b.width / 2) >= finest;)
        if (!find_bend(times, since, b.at - b.width, b.at + b.width, half, half, 1, &b))
            break;
    return corner_of(times, b);
}

static void take_onset(vk_step_times *times)
{
    vk_time *last = &times->onsets[VK_COUNT(times->onsets) - 1];
    memmove(times->onsets, times->onsets + 1, sizeof times->onsets - sizeof *last);
    *last = *last < times->to ? onset_after(times, *last) : *last;
    times->given = 0;
}

void vk_step_times_begin(vk_step_times *times, const vk_trace *com, const vk_config *config,
                         vk_time from, vk_time to)
{
    vk_rails rails = vk_supply_rails(config);
    vk_time shortest = vk_shortest_step(config->part);
    *times = (vk_step_times){com,
                             LEAST_JUMP * (rails.top - rails.floor),
                             vk_later(shortest / FINEST_BINS, com->track->period),
                             shortest,
                             2 * vk_part_max_duty(config->part),
                             from,
                             .to = to};
    for (size_t i = 0; i < VK_COUNT(times->onsets); i++)
        times->onsets[i] = from;
    for (int i = 0; i <= VK_STAYS_AROUND; i++)
        take_onset(times);
}

/* The mean of the shortest of so many stays; 0 unless `needed` of them lie between two onsets. */
static double step_among(const vk_step_times *times, const vk_time *onsets, int count, int needed)
{
    double lengths[VK_COUNT(times->onsets)], least = (double)INFINITY, sum = 0;
    int whole = 0, used = 0;
    for (int i = 0; i < count; i++)
        if (onsets[i] > times->from && onsets[i + 1] < times->to)
            least = fmin(least, lengths[whole++] = (double)(onsets[i + 1] - onsets[i]));
    for (int i = 0; i < whole; i++) {
        bool single = lengths[i] < (1 + 2 * VK_UNEVEN_STEP) * least;
        sum += single ? lengths[i] : 0;
        used += single;
    }
    return whole >= needed ? sum / used : 0;
}

/* Around the present stay; or 0. A step that was cut short spoils only the side that it is on. */
static double step_length(const vk_step_times *times)
{
    enum { SIDE = VK_STAYS_AROUND };
    double step = fmax(step_among(times, times->onsets, SIDE, SIDE - 1),
                       step_among(times, times->onsets + SIDE + 1, SIDE, SIDE - 1));
    return step > 0 ? step : step_among(times, times->onsets, 2 * SIDE + 1, 1);
}

/* A drive that starts may leave the COM where it was, so the last step is kept apart. */
static bool slice(vk_span *stay, int64_t nth, vk_time step)
{
    vk_time from = stay->from, length = stay->to - step - from;
    int64_t count = within(length / SLICE + 1, 1, MOST_SLICES);
    if (nth < count)
        *stay = (vk_span){from + length / count * nth,
                          from + (nth + 1 < count ? length / count * (nth + 1) : length),
                          VK_SPAN_SLICE, true};
    else
        *stay = (vk_span){from + length, stay->to, VK_SPAN_LATE, true};
    return nth < count + (step > 0);
}

/* Makes a stay its nth span. One that the recording cuts is counted from its other end. */
static bool divide(const vk_step_times *times, vk_span *stay, int64_t nth)
{
    double step = step_length(times), length = (double)(stay->to - stay->from);
    bool first = stay->from == times->from, last = stay->to == times->to;
    if (length > times->most_steps * step)
        return slice(stay, nth, last ? 0 : llround(step));
    double count = fmax(first || last ? ceil(length / step) : round(length / step), 1);
    bool is_short = length < (1 - VK_UNEVEN_STEP) * step;
    step = first || last ? step : length / count;
    double end = first ? length - (count - 1 - (double)nth) * step : (double)(nth + 1) * step;
    vk_span_kind kind = end - step < -SLIVER * step                ? VK_SPAN_LATE
                        : is_short || end > length + SLIVER * step ? VK_SPAN_EARLY
                                                                   : VK_SPAN_STEP;
    *stay = (vk_span){stay->from + llround(fmax(end - step, 0)),
                      stay->from + llround(fmin(end, length)), kind,
                      length > (1 + VK_UNEVEN_STEP) * step};
    return (double)nth < count;
}

bool vk_step_times_next(vk_step_times *times, vk_span *span)
{
    const vk_time *stay = times->onsets + VK_STAYS_AROUND;
    while (stay[0] < times->to) {
        *span = (vk_span){stay[0], .to = stay[1]};
        if (!divide(times, span, times->given++))
            take_onset(times);
        else if (span->to > span->from)
            return true;
    }
    return false;
}
