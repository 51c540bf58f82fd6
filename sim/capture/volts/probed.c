#include "capture/volts/probed.h"

#include "base/text.h"
#include "capture/volts/faults.h"
#include "capture/volts/probed_judge.h"
#include "lcd/glass_restarts.h"
#include "lcd/supply.h"

#include <inttypes.h>
#include <stdlib.h>

/* A period unlike those on either side is one in which something changed, and as in a simulation it
 * counts only towards the DC. That holds for a few in a row. */
enum { MOST_EXCUSED = 3 };

#define SHORTEST_SKIP VK_MS(8)
#define LONGEST_SKIP VK_MS(128)
#define GLANCE VK_US(250)

typedef struct {
    vk_probed_judge judge;
    const vk_trace *com;
    const vk_capture_sink *sink;
    vk_error *error;
    vk_time start, end;

    vk_scan_grid grid, excused_grid;
    vk_periods run, one, excused; /* the last of those that were */
    int excused_in_a_row;
    vk_time unscanned; /* in which the pins have moved since the last whole period */
    bool moved;
} follower;

bool vk_probed_configure(vk_config *config, const vk_capture_request *request, vk_error *error)
{
    const vk_part *part = config->part;
    if (!vk_part_has_glass(part))
        return vk_fail(error, "--com needs a part that drives a glass, and not %s", part->name);
    if ((int)request->com_count > vk_part_max_duty(part))
        return vk_fail(error, "the %s has only %d COM pins", part->title, vk_part_max_duty(part));
    vk_segs bonded = vk_config_segs(config, vk_part_max_duty(part));
    size_t wanted = request->probe_count - request->com_count;
    config->segs = (vk_segs){0};
    VK_EACH_SEG (seg, bonded)
        if ((size_t)vk_segs_count(config->segs) < wanted)
            vk_segs_put(&config->segs, seg, true);
    config->panel.shape_count = 0;
    config->panel.digits = config->panel.columns = config->panel.rows = 0;
    config->board.glass_farads = 0;
    config->probed = true;
    vk_print(config->name, sizeof config->name, "probes");
    return (size_t)vk_segs_count(config->segs) == wanted ||
           vk_fail(error, "there are more --seg than SEG pins");
}

static bool has_judged(const follower *f)
{
    return f->judge.log->result->checks[VK_LCD_FRAME].count > 0;
}

static bool close_run(follower *f)
{
    bool ok = true;
    if (f->run.count == 1 && ++f->excused_in_a_row <= MOST_EXCUSED) {
        f->excused = f->run;
        f->excused_grid = f->grid;
    } else if (f->run.count > 0) {
        f->excused_in_a_row *= f->run.count == 1;
        ok = vk_probed_judge_periods(&f->judge, &f->run, &f->grid, f->error);
    }
    f->run.count = 0;
    return ok;
}

/* Takes whole periods from the grid's start for as long as the COM keeps its waveform. */
static bool follow_drive(follower *f, vk_time *at)
{
    const vk_probes *probes = &f->judge.probes;
    vk_scan_grid *grid = &f->grid;
    for (*at = grid->start; *at + grid->period <= f->end + grid->period / grid->steps / 32;) {
        vk_time next = vk_scan_sync(f->com, grid, *at + grid->period);
        vk_periods_measure(&f->one, probes, grid->steps, *at, next);
        bool alike = imaxabs(next - *at - grid->period) <
                     grid->period / 100 + 2 * vk_sample_period(f->com->track);
        for (size_t probe = 0; f->run.count > 0 && probe < probes->count; probe++) {
            double apart = vk_periods_differ(&f->run, &f->one, probes, probe, grid->steps);
            if (probe == 0 && apart > grid->swing / 25)
                return close_run(f);
            alike &= apart <= grid->swing / 200 + probes->list[probe]->survey.step / 2;
        }
        if (!alike && !close_run(f))
            return false;
        vk_periods_add(&f->run, &f->one);
        vk_probed_add_dc(&f->judge, &f->one);
        grid->period = llround((double)(f->run.to - f->run.from) / (double)f->run.count);
        f->unscanned = 0;
        *at = next;
        if (f->sink->progress)
            f->sink->progress(f->sink->context, (uint64_t)next, (uint64_t)f->end);
    }
    return close_run(f);
}

static vk_time still_until(const follower *f, vk_time from)
{
    const vk_survey *survey = &f->com->survey;
    double level = vk_track_mean(f->com->track, from, from + GLANCE);
    double reach = 2 * vk_noise_peak(survey) + 0.05;
    uint64_t index = vk_track_leave(f->com->track, vk_track_index(f->com->track, from) + 1,
                                    level - reach, level + reach);
    return index < f->com->track->count ? vk_track_time(f->com->track, index) : f->end;
}

/* A display that is off has all its pins at one level. */
static bool is_off(const follower *f)
{
    const vk_probes *probes = &f->judge.probes;
    for (size_t probe = 1; probe < probes->count; probe++)
        if (fabs(f->one.mean[probe] - f->one.mean[0]) >
            2 * (f->judge.offset + probes->list[probe]->survey.step))
            return false;
    return true;
}

static void judge_unscanned(follower *f, bool still)
{
    vk_probed_judge_unscanned(&f->judge, &f->one);
    if (!still)
        vk_log_find(f->judge.log, f->one.from, VK_FOUND_TRACE, VK_WARNING,
                    "%s moves, but not as a COM does in a steady scan: it is another pin, or the "
                    "host keeps stopping or resetting the drive.",
                    f->com->name);
}

/* The pieces of a period at either end are the capture's doing, and not the drive's. */
static void take_piece(follower *f, vk_time from, vk_time to, bool still)
{
    if (to <= from)
        return;
    vk_periods_measure(&f->one, &f->judge.probes, 0, from, to);
    f->moved |= !still;
    if (still && is_off(f))
        return;
    if (f->unscanned > VK_GLASS_PATIENCE / 2 ||
        (f->judge.dc.at > 0 && f->end - to > 2 * f->grid.period))
        vk_probed_add_dc(&f->judge, &f->one);
    f->unscanned += to - from;
    if (f->unscanned > VK_GLASS_PATIENCE + 2 * f->grid.period) {
        judge_unscanned(f, still);
        f->unscanned = 0;
    }
}

static bool follow(follower *f)
{
    const vk_part *part = f->judge.log->result->config.part;
    for (vk_time at = f->start, skip = SHORTEST_SKIP, until; at < f->end; at = until) {
        vk_scan_grid grid;
        if (vk_scan_find(f->com, part, at, &grid) && grid.start + grid.period / 2 > at) {
            f->grid = grid;
            take_piece(f, at, grid.start, false);
            if (!follow_drive(f, &until))
                return false;
            skip = SHORTEST_SKIP;
            if (until > at)
                continue;
        }
        until = still_until(f, at);
        bool still = until - at >= SHORTEST_SKIP;
        if (!still) {
            until = at + skip < f->end ? at + skip : f->end;
            skip += f->unscanned > VK_GLASS_PATIENCE / 2 && skip < LONGEST_SKIP ? skip : 0;
        }
        take_piece(f, at, until, still);
    }
    return true;
}

/* The longest period and the shortest step that the datasheet allows. */
static void bounds_of(const vk_part *part, double *period, double *step)
{
    int duty = vk_part_max_duty(part);
    *period = 0;
    *step = (double)INFINITY;
    for (const vk_rate *rate = part->rates; rate < part->rates + part->rate_count; rate++) {
        *period = fmax(*period, (part->rates_per_com ? duty : 2) * 1e9 / rate->min_hz);
        *step = fmin(*step, 1e9 / rate->max_hz / (part->rates_per_com ? 2 : 2 * duty));
    }
}

/* No drive period was found, and nothing lasted long enough to be judged without one. */
static bool conclude_without_scan(follower *f)
{
    const vk_part *part = f->judge.log->result->config.part;
    double period_ns, step_ns, length_ns = (double)(f->end - f->start) / 1000;
    bounds_of(part, &period_ns, &step_ns);
    if (length_ns < 2 * period_ns)
        return vk_fail(f->error,
                       "%s shows no two drive periods in the capture's %s. On the %s that takes up "
                       "to %s: record for longer",
                       f->com->name, vk_show(length_ns, VK_UNIT_NS).text, part->title,
                       vk_show(ceil(2 * period_ns / 1e6) * 1e6, VK_UNIT_NS).text);
    vk_periods_measure(&f->one, &f->judge.probes, 0, f->start, f->end);
    if (f->moved || !is_off(f))
        judge_unscanned(f, !f->moved);
    return true;
}

static bool admit(follower *f)
{
    const vk_config *config = &f->judge.log->result->config;
    const vk_probes *probes = &f->judge.probes;
    double period_ns, step_ns;
    bounds_of(config->part, &period_ns, &step_ns);
    vk_scan_grid grid;
    bool scans = vk_scan_find(f->com, config->part, f->start, &grid);
    for (size_t seg = probes->coms; seg < probes->count && !scans && !f->com->survey.flat; seg++)
        if (vk_scan_find(probes->list[seg], config->part, f->start, &grid) && grid.steps > 2)
            return vk_fail(
                f->error,
                "%s does not move as a COM does, but %s does: are --com and --seg swapped?",
                f->com->name, probes->list[seg]->name);
    if (!scans && (double)vk_sample_period(f->com->track) / 1000 * VK_LEAST_POINTS_A_STEP > step_ns)
        return vk_fail(
            f->error,
            "the samples of %s are too far apart to show the drive's steps: the %s needs "
            "up to %s",
            f->com->name, config->part->title,
            vk_show(ceil(VK_LEAST_POINTS_A_STEP * 1e6 / step_ns) * 1e3, VK_UNIT_HZ).text);
    for (size_t probe = 0; probe < probes->count; probe++) {
        const vk_trace *trace = probes->list[probe];
        if (!trace->survey.flat && !vk_fault_scale(trace, (double)trace->track->max,
                                                   vk_supply_rails(config).top, f->error))
            return false;
        vk_fault_record(trace, f->judge.log);
        if (trace->survey.flat && (probe < probes->coms || !config->part->flat_half_bias))
            vk_fault_flat(trace, f->judge.log, "the display is off or has no clock");
    }
    return true;
}

static void note_scope(const follower *f)
{
    vk_log *log = f->judge.log;
    const vk_display *display = &log->result->display;
    if (display->on && !display->frozen)
        vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                    "Only the probed pins are judged. Their levels are held to the table between "
                    "the rails that %s shows, %s and %s, and the probes are taken to agree to %s.",
                    f->com->name, vk_show(display->v_low, VK_UNIT_V).text,
                    vk_show(display->v_low + display->vop, VK_UNIT_V).text,
                    vk_show(f->judge.offset, VK_UNIT_V).text);
}

bool vk_judge_probed(const vk_traces *traces, const vk_capture_request *request, double offset,
                     vk_log *log, vk_recording *recording, const vk_capture_sink *sink,
                     vk_error *error)
{
    follower *f = calloc(1, sizeof *f);
    if (!f)
        return vk_fail(error, "out of memory");
    f->judge.log = log;
    f->judge.offset = offset;
    f->judge.probes = (vk_probes){request->com_count, .count = request->probe_count};
    f->sink = sink;
    f->error = error;
    f->end = VK_NEVER;
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        if (t->probe == VK_NO_PROBE)
            continue;
        f->judge.probes.list[t->probe] = t;
        f->start = vk_track_start(t->track) > f->start ? vk_track_start(t->track) : f->start;
        f->end = vk_track_end(t->track) < f->end ? vk_track_end(t->track) : f->end;
        f->judge.recorded[t->probe] = vk_traces_show(t, recording, t->name);
    }
    f->com = f->judge.probes.list[0];
    log->result->recording = recording;
    log->result->display.v_on_rms = log->result->display.v_off_rms = (double)NAN;
    bool ok = (f->com || vk_fail(error, "no COM is probed")) && admit(f) && follow(f);
    if (ok && !has_judged(f))
        ok = f->excused.count
                 ? vk_probed_judge_periods(&f->judge, &f->excused, &f->excused_grid, error)
                 : conclude_without_scan(f);
    if (ok && f->judge.dc.log)
        vk_probed_add_dc(&f->judge, &(vk_periods){1, f->end, .to = f->end + VK_SECONDS(1)});
    if (ok)
        note_scope(f);
    log->probing = NULL;
    free(f);
    return ok;
}
