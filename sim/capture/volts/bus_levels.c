#include "capture/volts/bus_levels.h"

#include "capture/reading/names.h"
#include "capture/volts/faults.h"

enum { MOST_POINTS = 32, LONGEST_LOOK_BACK = 1024 };

#define LEAST_VDD 1.0
#define MOST_VDD 12.0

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

/* As on a described board, a line that falls short is timed at the same shares of its own swing. */
vk_thresholds vk_levels_thresholds(const vk_trace *trace, const vk_config *config)
{
    const vk_part *part = config->part;
    const vk_survey *survey = &trace->survey;
    if (trace->logic)
        return vk_thresholds_of_swing(survey, 0.3, 0.7);
    bool i2c = part->bus == VK_BUS_I2C;
    bool reached = survey->flat || (reaches(trace, config, true) && reaches(trace, config, false));
    const vk_survey *scale = reached ? &(vk_survey){.high = config->vdd} : survey;
    vk_thresholds limits =
        vk_thresholds_of_swing(scale, vk_part_limit(part, VK_V_IL, config->vdd).max / config->vdd,
                               vk_part_limit(part, VK_V_IH, config->vdd).min / config->vdd);
    vk_thresholds slope =
        i2c ? vk_thresholds_of_swing(scale, 0.3, 0.7) : vk_thresholds_of_swing(survey, 0.1, 0.9);
    limits.slope_low = slope.v_il;
    limits.slope_high = slope.v_ih;
    /* A level that is itself beyond the rating is one fault, and is reported as that. */
    double beyond = part->input_beyond_v, noise = vk_noise_peak(survey);
    if (survey->low > -beyond)
        limits.least = fmin(-beyond - survey->step, survey->low - noise);
    if (survey->high < config->vdd + beyond)
        limits.most = fmax(config->vdd + beyond + survey->step, survey->high + noise);
    return limits;
}

bool vk_levels_admit(const vk_traces *traces, vk_config *config, bool find_vdd, vk_error *error)
{
    const vk_trace *highest = furthest_from(traces, -MOST_VDD);
    for (const vk_trace *t = traces->list; find_vdd && t < traces->list + traces->count; t++)
        if (is_recorded_line(t) && !t->survey.flat && t->survey.high >= LEAST_VDD &&
            t->survey.high <= MOST_VDD && (t == highest || highest->survey.high > MOST_VDD))
            config->vdd = round(t->survey.high * 100) / 100;
    double expected = config->board.host_v > 0 ? config->board.host_v : config->vdd;
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        const vk_survey *survey = &t->survey;
        if (!is_recorded_line(t) || survey->flat)
            continue;
        if (!vk_fault_scale(t, fmax(survey->high, survey->high - survey->low), expected, error))
            return false;
        vk_thresholds limits = vk_levels_thresholds(t, config);
        if (6 * survey->noise > limits.v_ih - limits.v_il)
            return vk_fail(error,
                           "%s has %s RMS of noise on a swing of %s, which would make edges of its "
                           "own: shorten the probe's ground lead, limit the bandwidth, or sample "
                           "faster",
                           t->title, vk_show(survey->noise, VK_UNIT_V).text,
                           vk_show(survey->high - survey->low, VK_UNIT_V).text);
    }
    return true;
}

/* A host on the chip's own supply is the usual case, and that supply is not known exactly. */
static void log_level(const vk_levels *levels, const vk_trace *trace, bool high, vk_sample sample)
{
    vk_log *log = levels->log;
    const vk_survey *survey = &trace->survey;
    const vk_config *config = &log->result->config;
    sample.id = high ? VK_V_IH : VK_V_IL;
    sample.limit = levels->limits[high];
    bool over = high && sample.value > config->vdd * (1 + VK_SUPPLY_TOLERANCE) + sample.doubt;
    bool clipped = high ? survey->clipped_high && sample.value >= survey->high - sample.doubt
                        : survey->clipped_low && sample.value <= survey->low + sample.doubt;
    /* A clipped level lies further out, by who knows how much. */
    bool may_be_over = high && !isnan(sample.limit.max);
    if (over && may_be_over)
        sample.doubt += config->part->input_beyond_v;
    else if (clipped && (may_be_over || vk_margin(sample.value, &sample.limit) < 0))
        sample.doubt = config->vdd;
    else if (high)
        sample.limit.max = (double)NAN;
    sample.seg = -1;
    sample.pin = vk_line_of(config->part->bus, (size_t)trace->line)->title;
    vk_log_sample(log, &sample);
}

void vk_levels_measure(const vk_levels *levels, const vk_trace *trace, bool high, vk_time from,
                       vk_time to)
{
    if (trace->logic || to < from)
        return;
    vk_track *track = trace->track;
    uint64_t last = vk_track_index(track, to), count = 0;
    uint64_t first = last > LONGEST_LOOK_BACK ? last - LONGEST_LOOK_BACK : 0;
    if (vk_track_time(track, first) < from)
        first = vk_track_index(track, from - 1) + 1;
    double sum = 0;
    for (uint64_t i = first; i <= last; i += (last - first) / MOST_POINTS + 1, count++)
        sum += vk_track_volts(track, i);
    if (count == 0 && !track->held)
        return;
    log_level(levels, trace, high,
              (vk_sample){.from = count ? vk_track_time(track, first) : from,
                          .at = to,
                          .value = count ? sum / (double)count : vk_track_volts(track, last),
                          .doubt = vk_level_doubt(&trace->survey, (double)count)});
}

static void review_reach(const vk_trace *trace, vk_log *log, bool high)
{
    const vk_config *config = &log->result->config;
    vk_limit limit = vk_config_limit(&log->result->config, high ? VK_V_IH : VK_V_IL);
    double level = high ? trace->survey.high : trace->survey.low;
    if (reaches(trace, config, high))
        return;
    vk_log_find(log, 0, VK_FOUND_TRACE, VK_WARNING,
                "%s never gets clear of %s, which is %s: its %s level is %s. So that this is one "
                "fault, it is timed at the same shares of its own swing.",
                trace->title, high ? "V_IH" : "V_IL",
                vk_show(high ? limit.min : limit.max, VK_UNIT_V).text, high ? "high" : "low",
                vk_show(level, VK_UNIT_V).text);
}

static void review_supply(const vk_traces *traces, vk_log *log, bool found_vdd)
{
    const vk_config *config = &log->result->config;
    bool hosted = config->board.host_v > 0;
    double expected = hosted ? config->board.host_v : config->vdd;
    const vk_trace *odd = furthest_from(traces, expected);
    if (odd && found_vdd)
        vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                    "VDD is taken to be the trace's high level, %s. Give --vdd if it is not.",
                    vk_show(config->vdd, VK_UNIT_V).text);
    if (odd && !odd->survey.clipped_high &&
        fabs(odd->survey.high - expected) > VK_SUPPLY_TOLERANCE * expected + odd->survey.step)
        vk_log_find(log, 0, VK_FOUND_TRACE, VK_WARNING,
                    "The high level of %s is %s, which speaks against a %s of %s. %s", odd->title,
                    vk_show(odd->survey.high, VK_UNIT_V).text, hosted ? "--host" : "--vdd",
                    vk_show(expected, VK_UNIT_V).text,
                    hosted
                        ? "Give the host's real level."
                        : "The thresholds follow from the chip's supply: give that as --vdd, and "
                          "the host's as --host if it has another.");
}

vk_levels vk_levels_review(const vk_traces *traces, vk_log *log, bool found_vdd)
{
    review_supply(traces, log, found_vdd);
    for (const vk_trace *t = traces->list; t < traces->list + traces->count; t++) {
        if (!is_recorded_line(t))
            continue;
        vk_fault_record(t, log);
        if (t->survey.flat && t->line != __builtin_ctz(VK_RD_N))
            vk_fault_flat(t, log, "the line is stuck or idle");
        if (t->survey.flat)
            continue;
        review_reach(t, log, true);
        review_reach(t, log, false);
        if (t->survey.low < -log->result->config.part->input_beyond_v)
            vk_log_find(log, 0, VK_FOUND_TRACE, VK_WARNING,
                        "The low level of %s is %s, under the absolute maximum (%s). More likely "
                        "its channel is AC coupled, or the probe's ground is not the chip's.",
                        t->title, vk_show(t->survey.low, VK_UNIT_V).text,
                        log->result->config.part->input_source);
    }
    return (vk_levels){log,
                       {vk_config_limit(&log->result->config, VK_V_IL),
                        vk_config_limit(&log->result->config, VK_V_IH)}};
}
