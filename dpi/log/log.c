/* The half of log.h that deals in samples. */
#include "log/log.h"

#include "base/text.h"

#include <math.h>

enum {
    TOLD_IN_FULL = 3, /* violations of one check */
    EDGES_AFTER = 6,  /* in a diagram */
    /* A sample period such as 1/12 µs is no whole number of ps, so its multiples are rounded. */
    ROUNDING_PS = 2,
    FILE_ROUNDING_PS = 1000, /* and analysers write their times to the nearest ns */
};

#define NONE ((double)NAN)

static bool is_timing(vk_check_id id)
{
    return id <= VK_T_OFF;
}

/* From the description of the board, and not from the lines' edges. */
static bool is_computed(vk_check_id id)
{
    return id == VK_T_RISE_3WIRE || id == VK_T_FALL_3WIRE || id == VK_T_RISE_I2C ||
           id == VK_T_FALL_I2C || id == VK_T_OFF;
}

/* An analyser knows an interval only to one sample either way. A spike only warns anyway. */
static vk_time uncertainty(vk_time sample_ps, vk_check_id id)
{
    return is_computed(id) || id == VK_T_SP || sample_ps <= ROUNDING_PS ? 0 : sample_ps;
}

static void init_gauge(vk_gauge *gauge, vk_check *check, vk_check_id id, vk_time doubt)
{
    const vk_limit *limit = &check->limit;
    gauge->is_rate = vk_checks[id].unit == VK_UNIT_HZ;
    gauge->longest = !gauge->is_rate && isnan(limit->min);
    /* The filter takes a pulse of exactly t_SP too. */
    gauge->closed_above = gauge->is_rate || gauge->longest || id == VK_T_SP;
    double bound = isnan(limit->min) ? limit->max : limit->min;
    check->histogram_reference = bound > 0 ? bound : 100;
    gauge->reference_ps = gauge->is_rate ? 1e12 / bound : check->histogram_reference * 1000;
    gauge->limit = (vk_time)ceil(gauge->is_rate ? 1e12 / bound : bound * 1000) + (id == VK_T_SP);
    gauge->worst = gauge->longest ? INT64_MIN : INT64_MAX;
    /* A hold of zero samples passes: no analyser could show a legal hold of 0 otherwise. */
    vk_time clear = doubt && gauge->limit ? doubt - ROUNDING_PS : 0;
    vk_time slack = doubt / 4 < FILE_ROUNDING_PS ? doubt / 4 : FILE_ROUNDING_PS;
    gauge->doubt = doubt;
    gauge->sure_min = gauge->longest ? INT64_MIN : gauge->limit + clear;
    gauge->sure_max = gauge->longest ? gauge->limit - clear : INT64_MAX;
    gauge->beyond = gauge->limit + (gauge->longest ? 1 : -1) * (doubt + (slack ? slack : 1));
    gauge->violated = VK_NEVER;
    gauge->quiet_min = INT64_MAX;
    gauge->quiet_max = INT64_MIN;
}

void vk_log_init(vk_log *log, const vk_config *config, const vk_observer *observer)
{
    log->result.config = *config;
    log->result.first_transfer = VK_NEVER;
    log->result.pullup_min_ohms = log->result.pullup_max_ohms = NONE;
    if (observer)
        log->observer = *observer;
    if (config->sample_hz > 0)
        log->sample_ps = llround(1e12 / config->sample_hz);
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        vk_check *check = &log->result.checks[id];
        check->limit = vk_log_limit(log, id);
        check->worst = check->margin = check->deciding_hz = NONE;
        check->advice = vk_checks[id].advice;
        check->waiver = check->limit.applies ? vk_log_waiver(log, vk_checks[id].name) : NULL;
        if (check->limit.applies && is_timing(id))
            init_gauge(&log->gauges[id], check, id, uncertainty(log->sample_ps, id));
    }
}

vk_limit vk_log_limit(const vk_log *log, vk_check_id id)
{
    return vk_part_limit(log->result.config.part, id, log->result.config.vdd);
}

static const char *advice_of(const vk_sample *sample)
{
    return sample->advice ? sample->advice : vk_checks[sample->id].advice;
}

/* A computed slope is the same everywhere, and the glass has no transfers. */
static vk_place place_of(const vk_log *log, const vk_sample *sample)
{
    bool on_bus = is_timing(sample->id) && (!is_computed(sample->id) || sample->pin);
    return on_bus ? log->place : (vk_place){.spot = VK_NOWHERE};
}

static void tell(vk_log *log, const vk_sample *sample, vk_status status)
{
    if (!log->observer.violation)
        return;
    char message[512] = "";
    uint64_t nth = ++log->gauges[sample->id].told;
    if (nth <= TOLD_IN_FULL) {
        vk_place place = place_of(log, sample);
        vk_log_word_sample(log, sample, status, message, sizeof message);
        vk_log_word_place(log, &place, false, message, sizeof message);
    }
    vk_violation violation = {
        .id = vk_checks[sample->id].name,
        .status = log->result.checks[sample->id].waiver ? VK_WAIVED : status,
        .from = sample->from,
        .at = sample->at,
        .nth = nth,
        .message = *message ? message : NULL,
        .advice = advice_of(sample),
    };
    log->observer.violation(log->observer.context, &violation);
}

static void keep_worst(vk_log *log, const vk_sample *sample, vk_status status)
{
    vk_check *check = &log->result.checks[sample->id];
    check->place.spot = VK_NOWHERE;
    check->status = status;
    check->limit = sample->limit;
    check->worst = sample->value;
    check->margin = vk_log_margin(sample->value, &sample->limit);
    check->doubt = sample->doubt;
    check->from = sample->from;
    check->at = sample->at;
    check->where[0] = check->message[0] = '\0';
    if (sample->pin)
        vk_print(check->where, sizeof check->where, "%s", sample->pin);
    else if (sample->seg >= 0)
        vk_print(check->where, sizeof check->where, "SEG%d:COM%d", sample->seg, sample->com);
    if (status == VK_PASS)
        return;
    vk_print(check->message, sizeof check->message, "At %s, ", vk_show_time(sample->at).text);
    vk_log_word_sample(log, sample, status, check->message, sizeof check->message);
    check->advice = advice_of(sample);
    check->place = place_of(log, sample);
    log->placed = true;
}

static vk_status status_of(const vk_gauge *gauge, vk_check_id id, vk_time interval)
{
    if (interval >= gauge->sure_min && interval <= gauge->sure_max)
        return VK_PASS;
    if (gauge->longest ? interval < gauge->beyond : interval > gauge->beyond)
        return VK_UNDECIDED;
    return id == VK_T_SP ? VK_WARN : VK_FAIL;
}

static void start_diagram(vk_log *log, vk_check_id id)
{
    vk_check *check = &log->result.checks[id];
    check->edge_count = log->edge_count < VK_RECENT_EDGES ? log->edge_count : VK_RECENT_EDGES;
    for (size_t i = 0; i < check->edge_count; i++)
        check->edges[i] = log->recent[(log->edge_count - check->edge_count + i) % VK_RECENT_EDGES];
    log->drawing |= UINT64_C(1) << id;
}

void vk_log_draw(vk_log *log, vk_edge edge)
{
    for (uint64_t left = log->drawing; left; left &= left - 1) {
        int id = __builtin_ctzll(left);
        vk_check *check = &log->result.checks[id];
        check->edges[check->edge_count++] = edge;
        if (check->edge_count == VK_RECENT_EDGES + EDGES_AFTER)
            log->drawing &= ~(UINT64_C(1) << id);
    }
}

/* A sample period no longer than the distance to the limit, or than 1 % of it when on the limit. */
static void name_deciding_rate(vk_log *log, vk_check_id id)
{
    const vk_gauge *gauge = &log->gauges[id];
    vk_check *check = &log->result.checks[id];
    double distance = fabs((double)(gauge->worst - gauge->limit));
    double period = fmax(distance, gauge->reference_ps / 100);
    double hz = 1e12 / fmin(period, (double)log->sample_ps / 2);
    double step = pow(10, floor(log10(hz)) - 1);
    check->deciding_hz = ceil(hz / step - 1e-9) * step;
    vk_append(check->message, sizeof check->message, " Sample at %s or more to decide%s.",
              vk_show(check->deciding_hz, VK_UNIT_HZ).text, distance < period ? " it to 1 %" : "");
}

/* True if it is the worst so far. Where each has its own doubt, a worse status comes first. */
static bool take_interval(vk_log *log, vk_check_id id, vk_time from, vk_moment length,
                          vk_status status, const char *pin)
{
    vk_gauge *gauge = &log->gauges[id];
    vk_check *check = &log->result.checks[id];
    vk_time interval = length.time;
    bool is_worst = status != check->status ? status > check->status
                    : gauge->longest        ? interval > gauge->worst
                                            : interval < gauge->worst;
    check->undecided += status == VK_UNDECIDED;
    if (status <= VK_UNDECIDED && !is_worst)
        return false;
    double value = gauge->is_rate ? 1e12 / (double)interval : (double)interval / 1000;
    double doubt = gauge->is_rate ? value - 1e12 / (double)(interval + length.doubt)
                                  : (double)length.doubt / 1000;
    vk_sample sample = {id,           from,      from + interval, value,
                        check->limit, .seg = -1, .doubt = doubt,  .pin = pin};
    if (status > VK_UNDECIDED) {
        check->violations++;
        gauge->violated = sample.at;
        log->placed = true;
        tell(log, &sample, status);
    }
    if (!is_worst)
        return false;
    gauge->worst = interval;
    keep_worst(log, &sample, status);
    check->deciding_hz = NONE;
    if (id != VK_T_OFF)
        start_diagram(log, id);
    return true;
}

/* The gauge stays without a quiet range, since a longer interval may have the larger doubt. */
static void judge_traced(vk_log *log, vk_check_id id, vk_time from, vk_moment length,
                         const char *pin)
{
    const vk_gauge *gauge = &log->gauges[id];
    vk_time excess = gauge->longest ? length.time - gauge->limit : gauge->limit - length.time;
    vk_status status = excess + length.doubt <= 0 ? VK_PASS
                       : excess <= length.doubt   ? VK_UNDECIDED
                       : id == VK_T_SP            ? VK_WARN
                                                  : VK_FAIL;
    take_interval(log, id, from, length, status, pin);
}

void vk_log_slope(vk_log *log, vk_check_id id, const vk_slope *slope)
{
    vk_log_count(log, id, slope->length.time, 1);
    judge_traced(log, id, slope->from, slope->length, slope->line);
}

void vk_log_judge_interval(vk_log *log, vk_check_id id, vk_time from, vk_time to)
{
    vk_gauge *gauge = &log->gauges[id];
    vk_time interval = to - from;
    vk_log_count(log, id, interval, 1);
    if (log->slopes.lines) {
        vk_time doubt = vk_slopes_doubt(&log->slopes, from, log->sample_ps / 2) +
                        vk_slopes_doubt(&log->slopes, to, log->sample_ps / 2);
        judge_traced(log, id, from, (vk_moment){interval, uncertainty(doubt, id)}, NULL);
        return;
    }
    vk_status status = status_of(gauge, id, interval);
    if (!take_interval(log, id, from, (vk_moment){interval, 0}, status, NULL))
        return;
    if (status == VK_UNDECIDED)
        name_deciding_rate(log, id);

    vk_time bearable =
        status <= VK_UNDECIDED ? interval : gauge->beyond + (gauge->longest ? -1 : 1);
    gauge->quiet_min = gauge->longest ? INT64_MIN : bearable;
    gauge->quiet_max = gauge->longest ? bearable : INT64_MAX;
}

void vk_log_sample(vk_log *log, const vk_sample *raw)
{
    vk_gauge *gauge = &log->gauges[raw->id];
    vk_check *check = &log->result.checks[raw->id];
    vk_sample sample = *raw;
    /* Rounding in the integration must not push a value that is on its limit over it. */
    double grain = vk_checks[raw->id].unit == VK_UNIT_HZ ? 1e4 : 1e6;
    sample.value = round(raw->value * grain) / grain;
    sample.limit.min = round(raw->limit.min * grain) / grain;
    sample.limit.max = round(raw->limit.max * grain) / grain;
    double margin = vk_log_margin(sample.value, &sample.limit);
    vk_status status = margin >= sample.doubt    ? VK_PASS
                       : margin >= -sample.doubt ? VK_UNDECIDED
                       : sample.only_warns       ? VK_WARN
                                                 : VK_FAIL;

    if (check->count++ == 0) {
        gauge->closed_above = !(sample.limit.min > 0);
        check->histogram_reference = gauge->closed_above ? sample.limit.max : sample.limit.min;
    }
    check->histogram[vk_log_bin(sample.value / check->histogram_reference, gauge->closed_above)]++;
    check->violations += status > VK_UNDECIDED;
    check->undecided += status == VK_UNDECIDED;
    /* A wrong drive stays wrong for many frames: that is told once. */
    if (status > VK_UNDECIDED && status != gauge->last)
        tell(log, &sample, status);
    gauge->last = status;
    if (status > check->status || (status == check->status && margin < check->margin))
        keep_worst(log, &sample, status);
}

void vk_log_mark(const vk_log *log, vk_log_counts mark)
{
    for (vk_check_id id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
        const vk_check *check = &log->result.checks[id];
        mark[id - VK_LCD_LEVELS].count = check->count;
        mark[id - VK_LCD_LEVELS].violations = check->violations;
        memcpy(mark[id - VK_LCD_LEVELS].histogram, check->histogram, sizeof check->histogram);
    }
}

void vk_log_repeat(vk_log *log, vk_log_counts mark, uint64_t times)
{
    for (vk_check_id id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
        vk_check *check = &log->result.checks[id];
        size_t row = id - VK_LCD_LEVELS;
        check->count += (check->count - mark[row].count) * times;
        check->violations += (check->violations - mark[row].violations) * times;
        for (size_t bin = 0; bin < VK_HISTOGRAM_BINS; bin++)
            check->histogram[bin] += (check->histogram[bin] - mark[row].histogram[bin]) * times;
    }
}
