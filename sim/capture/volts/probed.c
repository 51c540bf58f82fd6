#include "capture/volts/probed.h"

#include "base/text.h"
#include "capture/volts/faults.h"
#include "capture/volts/step_reader.h"

#include <stdlib.h>

/* Fewer leave no three parts of a step beside its jump. A step's length is known to a point. */
enum { LEAST_POINTS_A_STEP = 10 };

/* Too few points may show so many steps as one. */
enum { MERGED_STEPS = 4 };

/* A point that stands out from both neighbours by this much, beyond the noise, is no level. */
#define SPIKE_V 0.2

/* A pin that swings by less than this much of Vop is on no rail, as a COM beyond the duty. */
#define WHOLE_SWING 0.8

/* Of a converter's step: its codes are unevenly spaced, which no mean makes up for. */
#define UNEVEN_CODES 0.25

/* A level whose mean is within this much of the noise of a clipped extreme lies beyond it, by a
 * standard deviation or more. */
#define CLIPPED_NOISE 0.1

/* A smaller gain or hum moves no level by half of its tolerance, and is not worth a note. */
#define NOTED_GAIN 0.005
#define NOTED_HUM 0.01

typedef struct {
    vk_model *model;
    vk_recording *recording;
    vk_error *error;
    vk_step_reader reader;
    vk_probed_step step;

    /* What a first look at the recording shows. */
    vk_glass glass;
    vk_glass_ends ends;
    vk_display period, first; /* the latest whole one, and the first that is like the one before */
    size_t periods, steps;
    double doubts;  /* the sums of those of the steps on a rail, */
    vk_time length; /* and of their lengths */
    vk_mismatch_seen seen[VK_CAPTURE_MAX_PROBES];
} player;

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

/* Has a checker with no log measure the first whole periods. False if there is none. */
static bool look(player *p, vk_probes probes)
{
    vk_step_reader *reader = &p->reader;
    bool repeats = false;
    p->periods = p->steps = 0;
    p->doubts = 0;
    p->length = 0;
    memset(p->seen, 0, sizeof p->seen);
    reader->probes = probes;
    memset(&p->ends, 0, sizeof p->ends);
    vk_glass_init(&p->glass, reader->config, NULL, &p->period);
    vk_glass_probe(&p->glass, p->recording, &p->ends);
    vk_step_reader_begin(reader);
    while (p->periods < VK_MISMATCH_PERIODS && vk_step_reader_next(reader, &p->step)) {
        p->period.on = false;
        vk_glass_probed_step(&p->glass, &p->step);
        if (p->step.rail && !isnan(p->step.curves.end.com[0])) {
            p->steps++;
            p->length += p->step.to - p->step.levels.at;
            p->doubts += fmax(p->step.doubt, p->step.com_doubt);
        }
        if (!p->period.on || p->period.frozen)
            continue;
        p->periods++;
        if (!repeats) {
            repeats =
                p->period.step_count == p->first.step_count && p->period.bias == p->first.bias;
            p->first = p->period;
        }
        for (size_t probe = 1; probe < probes.count; probe++)
            vk_mismatch_add(&p->seen[probe], &p->period, reader->pins[probe]);
    }
    return p->periods > 0;
}

/* A further COM's slot shows in when it is highest. */
static void place_coms(player *p)
{
    const vk_display *period = &p->first;
    const vk_part *part = p->reader.config->part;
    unsigned taken = 1;
    for (size_t probe = 1; probe < p->reader.probes.coms; probe++) {
        size_t highest = 0;
        double low = (double)INFINITY;
        for (size_t i = 0; i < period->step_count; i++) {
            highest = period->steps[i].com[probe] > period->steps[highest].com[probe] ? i : highest;
            low = fmin(low, period->steps[i].com[probe]);
        }
        int slot = vk_glass_slot(period, vk_step_middle(period, highest)), com = slot;
        if (period->steps[highest].com[probe] - low < WHOLE_SWING * period->vop &&
            period->duty < part->com_pins)
            com = period->duty;
        for (int pin = period->duty; pin < part->com_pins && taken >> com & 1; pin++)
            com = vk_com_of_pin(part, period->duty, pin) == slot ? pin : com;
        while (taken >> com & 1)
            com = (com + 1) % VK_MAX_COM;
        taken |= 1U << com;
        p->recording->channels[probe].pin = p->reader.pins[probe] = com;
    }
}

static void match_channels(player *p)
{
    vk_recording *recording = p->recording;
    double doubt =
        hypot(recording->mean_doubt,
              p->steps && p->periods ? p->doubts / (double)p->steps / sqrt((double)p->periods) : 0);
    for (size_t probe = 1; probe < p->reader.probes.count; probe++) {
        vk_mismatch *mismatch = &p->reader.mismatches[probe];
        *mismatch = vk_mismatch_of(&p->seen[probe], recording->offset, doubt);
        recording->gain_doubt = fmax(recording->gain_doubt, mismatch->gain_doubt);
        if (fabs(mismatch->gain) > NOTED_GAIN)
            vk_model_find(p->model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                          "%s swings %.1f %% %s than %s says it should. That is taken for the "
                          "channels' gains, and is taken out.",
                          p->reader.probes.list[probe]->name, 100 * fabs(mismatch->gain),
                          mismatch->gain > 0 ? "more" : "less", p->reader.probes.list[0]->name);
    }
}

static vk_time longest_period(const vk_part *part)
{
    double hz = (double)INFINITY;
    for (const vk_rate *rate = part->rates; rate < part->rates + part->rate_count; rate++)
        hz = fmin(hz, rate->min_hz);
    return llround(1e12 / hz * (part->rates_per_com ? vk_part_max_duty(part) : 2));
}

/* Without a whole period, the recording must do for any that the datasheet allows. */
static bool shows_drive(player *p)
{
    const vk_part *part = p->reader.config->part;
    vk_probes probes = p->reader.probes;
    const char *name = probes.list[0]->name;
    bool scans = look(p, probes), moves = p->steps > 0;
    vk_time seen = moves ? p->length / (vk_time)p->steps : 0;

    for (size_t seg = probes.coms; seg < probes.count && !scans && moves; seg++) {
        vk_probes swapped = probes;
        swapped.list[0] = probes.list[seg];
        swapped.list[seg] = probes.list[0];
        if (look(p, swapped) && p->first.level_error < p->first.vop / p->first.bias / 2)
            return vk_fail(
                p->error,
                "%s does not move as a COM does, but %s does: are --com and --seg swapped?", name,
                probes.list[seg]->name);
    }
    p->first = scans ? p->first : (vk_display){0};
    p->periods *= scans;
    p->reader.period = (vk_period){p->first.step_count, p->first.period};

    if (scans)
        look(p, probes); /* more closely, now that the period is known */
    p->reader.probes = probes;
    vk_time period = scans ? p->first.period : longest_period(part);
    vk_time step = scans ? period / (vk_time)p->first.step_count : seen / MERGED_STEPS;
    if (p->recording->sample * LEAST_POINTS_A_STEP > vk_shortest_step(part) &&
        p->recording->sample * (2 * LEAST_POINTS_A_STEP - 1) > 2 * step)
        return vk_fail(
            p->error,
            "the samples of %s are too far apart to show the drive's steps: the %s needs up to %s",
            name, part->title,
            vk_show(ceil(LEAST_POINTS_A_STEP * 1e9 / (double)vk_shortest_step(part)) * 1e3,
                    VK_UNIT_HZ)
                .text);
    vk_time length = p->reader.to - p->reader.from - probes.list[0]->survey.missing;
    if (length < 2 * period - (scans ? step / 2 : 0))
        return vk_fail(
            p->error,
            "%s shows no two drive periods in the capture's %s. On the %s that takes up "
            "to %s: record for longer",
            name, vk_show((double)length / 1000, VK_UNIT_NS).text, part->title,
            vk_show(fmax(round(2e-9 * (double)period), ceil(2e-9 * (double)longest_period(part))) *
                        1e6,
                    VK_UNIT_NS)
                .text);
    if (!scans && moves)
        vk_model_find(p->model, 0, VK_FOUND_TRACE, VK_WARNING,
                      "%s moves, but not as a COM does in a steady scan: it is another pin, or the "
                      "host keeps stopping or resetting the drive.",
                      name);
    return true;
}

/* Rounding leaves a sawtooth of an error on the mean of each of two pins. Noise smooths that, as it
 * does its fundamental. */
static double mean_doubt(const vk_survey *survey)
{
    double variance = pow(survey->noise / survey->step, 2) - 1.0 / 12;
    return survey->step * fmax(2 / M_PI * exp(-2 * M_PI * M_PI * variance), UNEVEN_CODES);
}

static void remove_spikes(const vk_trace *trace)
{
    vk_track *track = trace->track;
    double least = SPIKE_V + 2 * vk_noise_peak(&trace->survey), before = vk_track_volts(track, 0);
    for (uint64_t i = 1; i + 1 < track->count && !track->held;
         before = vk_track_volts(track, i++)) {
        double volts = vk_track_volts(track, i);
        if (fabs(volts - before) > least && fabs(vk_track_volts(track, i + 1) - before) < least / 2)
            vk_track_replace(track, i, (float)before);
    }
}

static bool admit(player *p)
{
    const vk_config *config = p->reader.config;
    vk_recording *recording = p->recording;
    for (size_t probe = 0; probe < p->reader.probes.count; probe++) {
        const vk_trace *trace = p->reader.probes.list[probe];
        const vk_survey *survey = &trace->survey;
        if (!survey->flat && !vk_fault_scale(trace, (double)trace->track->max,
                                             vk_supply_rails(config).top, p->error))
            return false;
        remove_spikes(trace);
        vk_fault_record(trace, p->model);
        if (survey->flat && (probe < p->reader.probes.coms || !config->part->flat_half_bias))
            vk_fault_flat(trace, p->model, "the display is off or has no clock");
        vk_traces_show(trace, recording, trace->name)->pin = p->reader.pins[probe];
        recording->sample = vk_later(recording->sample, trace->track->period);
        recording->resolution = fmax(recording->resolution, survey->step);
        recording->mean_doubt = fmax(recording->mean_doubt, mean_doubt(survey));
    }
    return shows_drive(p);
}

static bool is_in_range(const player *p, const vk_measured_step *step)
{
    for (size_t probe = 0; probe < p->reader.probes.count && !step->rest; probe++) {
        const vk_trace *trace = p->reader.probes.list[probe];
        double volts = step->pins[probe].parts[VK_STEP_PARTS - 1],
               near = CLIPPED_NOISE * trace->survey.noise + 1e-6;
        if (step->span.kind == VK_SPAN_STEP &&
            ((trace->survey.clipped_high && volts >= (double)trace->track->max - near) ||
             (trace->survey.clipped_low && volts <= (double)trace->track->min + near)))
            return vk_fail(p->error,
                           "%s is clipped at %s, where it runs off the oscilloscope's range, so "
                           "its levels cannot be measured: choose more volts a division, or "
                           "move the trace",
                           trace->name, vk_show(volts, VK_UNIT_V).text);
    }
    return true;
}

static void review(const player *p, double hum)
{
    const vk_display *period = &p->first;
    const vk_config *config = p->reader.config;
    bool hangs = config->part->vlcd_is_floor;
    double rail = period->v_low + (hangs ? period->vop : 0), due = hangs ? config->vdd : 0;
    if (p->periods && fabs(rail - due) > VK_SUPPLY_TOLERANCE * config->vdd)
        vk_model_find(p->model, 0, VK_FOUND_TRACE, VK_WARNING,
                      "The %s level of %s is %s, where the %s drives it to %s. Check %s, and that "
                      "the channel is DC coupled and grounded at VSS.",
                      hangs ? "highest" : "lowest", p->reader.probes.list[0]->name,
                      vk_show(rail, VK_UNIT_V).text, config->part->title,
                      vk_show(due, VK_UNIT_V).text, hangs ? "--vdd" : "the supply");
    if (hum > NOTED_HUM)
        vk_model_find(p->model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                      "Up to %s of mains hum is taken out of the probed pins.",
                      vk_show(round(hum * 1e3) / 1e3, VK_UNIT_V).text);
    if (p->periods)
        vk_model_find(
            p->model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
            "Only the probed pins are judged. Their levels are held to the table between "
            "the rails that %s shows, %s and %s, and the probes are taken to agree to %s.",
            p->reader.probes.list[0]->name,
            vk_show(round(period->v_low * 1e3) / 1e3 + 0, VK_UNIT_V).text,
            vk_show(period->v_low + period->vop, VK_UNIT_V).text,
            vk_show(p->recording->offset, VK_UNIT_V).text);
}

static bool play(player *p, const vk_capture_sink *sink)
{
    vk_step_reader *reader = &p->reader;
    double hum = 0;
    p->recording->period = p->first.period;
    if (p->first.duty == 1 || vk_glass_frames(&p->first) == 2)
        p->recording->first_rail = reader->config->part->starts_low ? -1 : 1;
    if (p->periods)
        place_coms(p);
    match_channels(p);
    vk_model_record(p->model, p->recording);
    vk_step_reader_begin(reader);
    for (const vk_measured_step *step; (step = vk_step_reader_next(reader, &p->step));) {
        if (!is_in_range(p, step))
            return false;
        vk_model_step(p->model, &p->step);
        for (size_t probe = 0; probe < reader->probes.count; probe++)
            hum = fmax(hum, hypot(reader->hums[probe].cos, reader->hums[probe].sin));
        if (sink->progress)
            sink->progress(sink->context, (uint64_t)p->step.to, (uint64_t)p->reader.to);
    }
    review(p, hum);
    return true;
}

bool vk_play_probes(const vk_traces *traces, const vk_capture_request *request, double offset,
                    vk_model *model, vk_recording *recording, const vk_capture_sink *sink,
                    vk_error *error)
{
    player *p = calloc(1, sizeof *p);
    if (!p)
        return vk_fail(error, "out of memory");
    vk_step_reader *reader = &p->reader;
    p->model = model;
    p->recording = recording;
    p->error = error;
    p->reader.to = VK_NEVER;
    reader->config = vk_model_config(model);
    reader->offset = recording->offset = offset;
    reader->probes = (vk_probes){request->com_count, .count = request->probe_count};
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        if (t->probe == VK_NO_PROBE)
            continue;
        reader->probes.list[t->probe] = t;
        reader->pins[t->probe] = t->probe;
        reader->from = vk_later(reader->from, vk_track_start(t->track));
        reader->to = vk_earlier(reader->to, vk_track_end(t->track));
    }
    size_t probe = request->com_count;
    VK_EACH_SEG (seg, reader->config->segs)
        reader->pins[probe++] = VK_MAX_COM + seg;
    bool ok =
        (reader->probes.list[0] || vk_fail(error, "no COM is probed")) && admit(p) && play(p, sink);
    free(p);
    return ok;
}
