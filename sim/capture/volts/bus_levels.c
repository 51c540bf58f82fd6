#include "capture/volts/bus_levels.h"

#include "capture/reading/names.h"
#include "capture/volts/faults.h"

/* A level is the mean of so many points, which leave less noise than a step, out of its last. */
enum { MOST_POINTS = 32, LONGEST_LOOK_BACK = 1024 };

/* No I2C bus runs on a supply outside these. */
#define LEAST_VDD 1.0
#define MOST_VDD 12.0

/* An oscilloscope's offset is specified to about a tenth of a division, of 0.5 V for such a bus. */
#define OFFSET_DOUBT_V 0.06

/* With the thresholds so many times its RMS apart, noise makes no edge. */
enum { NOISES_IN_BAND = 6 };

static bool is_recorded_line(const vk_trace *trace)
{
    return trace->line != VK_NO_LINE && !trace->logic;
}

/* Of the lines that move, the one whose high level is furthest from `volts`; or NULL. */
static const vk_trace *furthest_from(const vk_traces *traces, double volts)
{
    const vk_trace *found = NULL;
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++)
        if (is_recorded_line(t) && !t->survey.flat &&
            (!found || fabs(t->survey.high - volts) > fabs(found->survey.high - volts)))
            found = t;
    return found;
}

static bool reaches(const vk_trace *trace, const vk_config *config, bool high)
{
    const vk_survey *survey = &trace->survey;
    double room = high ? survey->high - vk_part_limit(config->part, VK_V_IH, config->vdd).min
                       : vk_part_limit(config->part, VK_V_IL, config->vdd).max - survey->low;
    return room > fmax(survey->step, 1e-6);
}

static double host_volts(const vk_config *config)
{
    return config->board.host_v > 0 ? config->board.host_v : config->vdd;
}

/* A line should rest at 0 V and at the host's supply. A small error may be the oscilloscope's or
 * the board's, so half of it is taken out and half is doubt. A larger one is the board's, and hides
 * the oscilloscope's. A simulator has none. */
static vk_scope_error error_of(const vk_trace *trace, const vk_config *config)
{
    const vk_survey *survey = &trace->survey;
    vk_scope_error error = {.top = host_volts(config)};
    for (int high = 0; high < 2 && !trace->track->held; high++) {
        double seen = survey->settled[high] - (high ? error.top : 0);
        double gain = high ? VK_GAIN_DOUBT * error.top : 0;
        if (fabs(seen) > OFFSET_DOUBT_V + gain + survey->step / 2) {
            error.shift[high] = error.shift[0];
            error.doubt[high] = high ? error.doubt[0] + gain : OFFSET_DOUBT_V;
        } else if (fabs(seen) > survey->step / 2) {
            error.shift[high] = seen / 2;
            error.doubt[high] = fabs(seen) / 2;
        }
    }
    return error;
}

static double as_read(const vk_scope_error *error, double volts)
{
    return volts + vk_error_at(error, error->shift, volts);
}

/* As on a described board, a line that falls short is timed at the same shares of its own swing. */
vk_thresholds vk_levels_thresholds(const vk_trace *trace, const vk_config *config)
{
    const vk_part *part = config->part;
    const vk_survey *survey = &trace->survey;
    double vdd = config->vdd, share = vk_slope_share(part->bus);
    vk_thresholds limits = vk_thresholds_of_swing(survey, share);
    if (trace->logic)
        return limits;
    vk_scope_error error = error_of(trace, config);
    double v_il = vk_config_limit(config, VK_V_IL).max, v_ih = vk_config_limit(config, VK_V_IH).min;
    if (survey->flat || (reaches(trace, config, true) && reaches(trace, config, false))) {
        limits.error = error;
        limits.v_il = as_read(&error, v_il);
        limits.v_ih = as_read(&error, v_ih);
        if (part->bus == VK_BUS_I2C) {
            limits.slope_error = error;
            limits.slope_low = as_read(&error, share * vdd);
            limits.slope_high = as_read(&error, (1 - share) * vdd);
        }
    } else {
        limits.v_il = survey->low + (survey->high - survey->low) * v_il / vdd;
        limits.v_ih = survey->low + (survey->high - survey->low) * v_ih / vdd;
    }
    /* A level that is itself beyond the rating is one fault, and is reported as that. */
    double least = -part->input_beyond_v, most = vdd + part->input_beyond_v;
    if (survey->low > least)
        limits.least = fmin(as_read(&error, least) - error.doubt[0] - survey->step,
                            survey->low - vk_noise_peak(survey));
    if (survey->high < most)
        limits.most = fmax(as_read(&error, most) + error.doubt[1] + survey->step,
                           survey->high + vk_noise_peak(survey));
    return limits;
}

bool vk_levels_admit(const vk_traces *traces, vk_config *config, bool find_vdd, vk_error *error)
{
    const vk_trace *highest = furthest_from(traces, -MOST_VDD);
    for (const vk_trace *t = traces->list; find_vdd && t < traces->list + traces->count; t++)
        if (is_recorded_line(t) && !t->survey.flat && t->survey.high >= LEAST_VDD &&
            t->survey.high <= MOST_VDD && (t == highest || highest->survey.high > MOST_VDD))
            config->vdd = round(t->survey.high * 100) / 100;
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        const vk_survey *survey = &t->survey;
        if (!is_recorded_line(t) || survey->flat)
            continue;
        if (!vk_fault_scale(t, fmax(survey->high, survey->high - survey->low), host_volts(config),
                            error))
            return false;
        vk_thresholds limits = vk_levels_thresholds(t, config);
        if (NOISES_IN_BAND * survey->noise > limits.v_ih - limits.v_il)
            return vk_fail(error,
                           "%s has %s RMS of noise on a swing of %s, which would make edges of its "
                           "own: shorten the probe's ground lead, limit the bandwidth, or sample "
                           "faster",
                           t->title, vk_show(survey->noise, VK_UNIT_V).text,
                           vk_show(survey->high - survey->low, VK_UNIT_V).text);
    }
    return true;
}

vk_level vk_levels_measure(const vk_trace *trace, const vk_config *config, bool high, vk_time from,
                           vk_time to)
{
    if (trace->logic || to < from)
        return (vk_level){0};
    vk_track *track = trace->track;
    uint64_t last = vk_track_index(track, to), count = 0;
    uint64_t first = last > LONGEST_LOOK_BACK ? last - LONGEST_LOOK_BACK : 0;
    if (vk_track_time(track, first) < from)
        first = vk_track_index(track, from - 1) + 1;
    double sum = 0;
    for (uint64_t i = first; i <= last; i += (last - first) / MOST_POINTS + 1, count++)
        sum += vk_track_volts(track, i);
    if (count == 0 && !track->held)
        return (vk_level){0};
    const vk_survey *survey = &trace->survey;
    vk_scope_error error = error_of(trace, config);
    double volts = count ? sum / (double)count : vk_track_volts(track, last);
    double doubt = vk_level_doubt(survey, (double)count);
    return (vk_level){vk_line_of(config->part->bus, (size_t)trace->line)->title,
                      high,
                      high ? survey->clipped_high && volts >= survey->high - doubt
                           : survey->clipped_low && volts <= survey->low + doubt,
                      count ? vk_track_time(track, first) : from,
                      to,
                      volts - vk_error_at(&error, error.shift, volts),
                      doubt + fabs(vk_error_at(&error, error.doubt, volts))};
}

static void review_reach(const vk_trace *trace, vk_model *model, bool high)
{
    const vk_config *config = vk_model_config(model);
    vk_limit limit = vk_config_limit(config, high ? VK_V_IH : VK_V_IL);
    double level = high ? trace->survey.high : trace->survey.low;
    if (reaches(trace, config, high))
        return;
    vk_model_find(model, 0, VK_FOUND_TRACE, VK_WARNING,
                  "%s never gets clear of %s, which is %s: its %s level is %s. So that this is one "
                  "fault, it is timed at the same shares of its own swing.",
                  trace->title, high ? "V_IH" : "V_IL",
                  vk_show(high ? limit.min : limit.max, VK_UNIT_V).text, high ? "high" : "low",
                  vk_show(level, VK_UNIT_V).text);
}

static void review_supply(const vk_traces *traces, vk_model *model, bool found_vdd)
{
    const vk_config *config = vk_model_config(model);
    bool hosted = config->board.host_v > 0;
    double expected = host_volts(config);
    const vk_trace *odd = furthest_from(traces, expected);
    if (odd && found_vdd)
        vk_model_find(model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                      "VDD is taken to be the trace's high level, %s. Give --vdd if it is not.",
                      vk_show(config->vdd, VK_UNIT_V).text);
    if (odd && !odd->survey.clipped_high &&
        fabs(odd->survey.settled[true] - expected) >
            VK_SUPPLY_TOLERANCE * expected + odd->survey.step)
        vk_model_find(model, 0, VK_FOUND_TRACE, VK_WARNING,
                      "The high level of %s is %s, which speaks against a %s of %s. %s", odd->title,
                      vk_show(odd->survey.high, VK_UNIT_V).text, hosted ? "--host" : "--vdd",
                      vk_show(expected, VK_UNIT_V).text,
                      hosted
                          ? "Give the host's real level."
                          : "The thresholds follow from the chip's supply: give that as --vdd, and "
                            "the host's as --host if it has another.");
}

void vk_levels_review(const vk_traces *traces, vk_model *model, bool found_vdd)
{
    review_supply(traces, model, found_vdd);
    if (traces->lag)
        vk_model_find(model, 0, VK_FOUND_TRACE, VK_WARNING,
                      "The channels in volts are %s %s the logic ones, as a line that is there in "
                      "both ways shows. That is taken out: deskew the instrument.",
                      vk_show(fabs((double)traces->lag) / 1000, VK_UNIT_NS).text,
                      traces->lag > 0 ? "behind" : "ahead of");
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        if (!is_recorded_line(t))
            continue;
        vk_fault_record(t, model);
        if (t->survey.flat && t->line != __builtin_ctz(VK_RD_N))
            vk_fault_flat(t, model, "the line is stuck or idle");
        if (t->survey.flat)
            continue;
        review_reach(t, model, true);
        review_reach(t, model, false);
        if (t->survey.low < -vk_model_config(model)->part->input_beyond_v)
            vk_model_find(model, 0, VK_FOUND_TRACE, VK_WARNING,
                          "The low level of %s is %s, under the absolute maximum (%s). More likely "
                          "its channel is AC coupled, or the probe's ground is not the chip's.",
                          t->title, vk_show(t->survey.low, VK_UNIT_V).text,
                          vk_model_config(model)->part->input_source);
    }
}
