#include "log/log.h"

#include "base/text.h"
#include "log/finding_list.h"
#include "log/wording.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    TOLD_IN_FULL = 3, /* violations of one check */
    EDGES_AFTER = 6,  /* in a diagram */
};

#define NONE ((double)NAN)

static bool is_timing(vk_check_id id)
{
    return id <= VK_T_OFF;
}

/* From the description of the board, and not from the lines' edges. */
static bool is_computed(vk_check_id id)
{
    return vk_is_slope(id) || id == VK_T_OFF;
}

/* An analyser knows an interval only to one sample either way. A spike only warns anyway. */
static vk_time uncertainty(vk_time sample_ps, vk_check_id id)
{
    return is_computed(id) || id == VK_T_SP || sample_ps <= VK_ROUNDING_PS ? 0 : sample_ps;
}

static const char *waiver_of(const vk_log *log, const char *id)
{
    const vk_config *config = &log->result->config;
    for (size_t i = 0; i < config->waiver_count; i++)
        if (strcmp(config->waivers[i].id, id) == 0)
            return config->waivers[i].reason;
    return NULL;
}

void vk_log_init(vk_log *log, vk_result *result, const vk_observer *observer)
{
    *log = (vk_log){result, .sample_ps = vk_config_sample_ps(&result->config)};
    result->first_transfer = VK_NEVER;
    if (observer)
        log->observer = *observer;
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        vk_check *check = log->gauges[id].check = &result->checks[id];
        check->limit = vk_config_limit(&result->config, id);
        check->worst = check->margin = check->deciding_hz = NONE;
        check->advice = vk_checks[id].advice;
        check->waiver = check->limit.applies ? waiver_of(log, vk_checks[id].name) : NULL;
        if (check->limit.applies && is_timing(id))
            vk_gauge_init(&log->gauges[id], id, uncertainty(log->sample_ps, id));
    }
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
        vk_word_sample(&log->gauges[sample->id], sample, &log->place, status, message,
                       sizeof message);
        vk_word_place(&place, log->result->config.part->bus, false, message, sizeof message);
    }
    vk_violation violation = {
        .id = vk_checks[sample->id].name,
        .status = log->result->checks[sample->id].waiver ? VK_WAIVED : status,
        .from = sample->from,
        .at = sample->at,
        .nth = nth,
        .message = *message ? message : NULL,
    };
    log->observer.violation(log->observer.context, &violation);
}

static void keep_worst(vk_log *log, const vk_sample *sample, vk_status status)
{
    vk_check *check = &log->result->checks[sample->id];
    check->place.spot = VK_NOWHERE;
    check->status = status;
    check->limit = sample->limit;
    check->worst = sample->value;
    check->margin = vk_margin(sample->value, &sample->limit);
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
    vk_word_sample(&log->gauges[sample->id], sample, &log->place, status, check->message,
                   sizeof check->message);
    check->advice = sample->advice ? sample->advice : vk_checks[sample->id].advice;
    check->place = place_of(log, sample);
    log->placed = true;
}

static void start_diagram(vk_log *log, vk_check_id id)
{
    vk_check *check = &log->result->checks[id];
    check->edge_count = log->edge_count < VK_RECENT_EDGES ? log->edge_count : VK_RECENT_EDGES;
    for (size_t i = 0; i < check->edge_count; i++)
        check->edges[i] = log->recent[(log->edge_count - check->edge_count + i) % VK_RECENT_EDGES];
    log->drawing |= UINT64_C(1) << id;
}

void vk_log_draw(vk_log *log, vk_edge edge)
{
    for (uint64_t left = log->drawing; left; left &= left - 1) {
        int id = __builtin_ctzll(left);
        vk_check *check = &log->result->checks[id];
        check->edges[check->edge_count++] = edge;
        if (check->edge_count == VK_RECENT_EDGES + EDGES_AFTER)
            log->drawing &= ~(UINT64_C(1) << id);
    }
}

/* True if it is the worst so far. Where each has its own doubt, a worse status comes first. */
static bool take_interval(vk_log *log, vk_check_id id, vk_time from, vk_moment length,
                          vk_status status, const char *pin)
{
    vk_gauge *gauge = &log->gauges[id];
    vk_check *check = &log->result->checks[id];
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
    vk_status status = vk_status_of((double)-excess, (double)length.doubt, id == VK_T_SP);
    take_interval(log, id, from, length, status, pin);
}

void vk_log_slope(vk_log *log, vk_check_id id, const vk_slope *slope)
{
    vk_gauge_count(&log->gauges[id], slope->length.time, 1);
    judge_traced(log, id, slope->from, slope->length, slope->line);
}

void vk_log_judge_interval(vk_log *log, vk_check_id id, vk_time from, vk_time to)
{
    vk_gauge *gauge = &log->gauges[id];
    vk_time interval = to - from;
    vk_gauge_count(gauge, interval, 1);
    if (log->slopes) {
        vk_time doubt = vk_log_doubt(log, from, to);
        /* A spike that shows in a single point may have any length up to two samples. */
        bool blurred = id == VK_T_SP && interval >= gauge->limit && log->sample_ps >= gauge->limit;
        judge_traced(log, id, from,
                     (vk_moment){interval, blurred ? interval : uncertainty(doubt, id)}, NULL);
        return;
    }
    vk_status status = vk_gauge_passes(gauge, interval)          ? VK_PASS
                       : !vk_log_is_violation(log, id, interval) ? VK_UNDECIDED
                       : id == VK_T_SP                           ? VK_WARN
                                                                 : VK_FAIL;
    if (!take_interval(log, id, from, (vk_moment){interval, 0}, status, NULL))
        return;
    if (status == VK_UNDECIDED) {
        bool wholly;
        vk_check *check = gauge->check;
        check->deciding_hz = vk_gauge_deciding_hz(gauge, &wholly);
        vk_append(check->message, sizeof check->message, " Sample at %s or more to decide%s.",
                  vk_show(check->deciding_hz, VK_UNIT_HZ).text, wholly ? "" : " it to 1 %");
    }

    vk_time bearable =
        status <= VK_UNDECIDED ? interval : gauge->beyond + (gauge->longest ? -1 : 1);
    gauge->quiet_min = gauge->longest ? INT64_MIN : bearable;
    gauge->quiet_max = gauge->longest ? bearable : INT64_MAX;
}

void vk_log_sample(vk_log *log, const vk_sample *raw)
{
    vk_gauge *gauge = &log->gauges[raw->id];
    vk_check *check = &log->result->checks[raw->id];
    vk_sample sample = *raw;
    /* Rounding in the integration must not push a value that is on its limit over it. */
    double grain = vk_checks[raw->id].unit == VK_UNIT_HZ ? 1e4 : 1e6;
    sample.value = round(raw->value * grain) / grain;
    sample.limit.min = round(raw->limit.min * grain) / grain;
    sample.limit.max = round(raw->limit.max * grain) / grain;
    double margin = vk_margin(sample.value, &sample.limit);
    vk_status status = vk_status_of(margin, sample.doubt, sample.only_warns);
    if (sample.unproven && status > VK_UNDECIDED)
        status = VK_UNDECIDED;

    if (check->count++ == 0) {
        gauge->closed_above = !(sample.limit.min > 0);
        check->histogram_reference = gauge->closed_above ? sample.limit.max : sample.limit.min;
    }
    check
        ->histogram[vk_gauge_bin(sample.value / check->histogram_reference, gauge->closed_above)]++;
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
        const vk_check *check = &log->result->checks[id];
        mark[id - VK_LCD_LEVELS].count = check->count;
        mark[id - VK_LCD_LEVELS].violations = check->violations;
        memcpy(mark[id - VK_LCD_LEVELS].histogram, check->histogram, sizeof check->histogram);
    }
}

void vk_log_repeat(vk_log *log, vk_log_counts mark, uint64_t times)
{
    for (vk_check_id id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
        vk_check *check = &log->result->checks[id];
        size_t row = id - VK_LCD_LEVELS;
        check->count += (check->count - mark[row].count) * times;
        check->violations += (check->violations - mark[row].violations) * times;
        for (size_t bin = 0; bin < VK_HISTOGRAM_BINS; bin++)
            check->histogram[bin] += (check->histogram[bin] - mark[row].histogram[bin]) * times;
    }
}

static bool is_in(const vk_place *place, const vk_place *transfer)
{
    return place->spot >= VK_AT_START && place->began == transfer->began;
}

/* The nth place that the result holds; NULL past the last. */
static vk_place *held_place(vk_result *result, size_t nth)
{
    if (nth < VK_CHECK_COUNT)
        return &result->checks[nth].place;
    nth -= VK_CHECK_COUNT;
    return nth < result->finding_count ? &result->findings[nth].place : NULL;
}

void vk_log_name_transfer(vk_log *log, const char *kind, int address)
{
    vk_place *now = &log->place, *held;
    now->kind = kind;
    now->address = address;
    now->number = log->result->transfers + 1;
    for (size_t i = 0; log->placed && (held = held_place(log->result, i)); i++) {
        if (is_in(held, now)) {
            held->kind = kind;
            held->address = address;
            held->number = now->number;
        }
    }
}

void vk_log_name_last_clock(vk_log *log, vk_time rose, vk_spot spot)
{
    vk_place *now = &log->place, *held;
    for (size_t i = 0; log->placed && (held = held_place(log->result, i)); i++) {
        if (is_in(held, now) && held->byte == now->byte && held->clock == now->clock &&
            held->spot == VK_AT_CLOCK)
            held->spot = spot;
        if (i < VK_CHECK_COUNT)
            log->gauges[i].check->at_ends +=
                log->gauges[i].violated >= rose && log->gauges[i].violated != VK_NEVER;
    }
    now->spot = spot;
}

void vk_log_transfer(vk_log *log, const vk_transfer *transfer)
{
    if (log->result->transfers++ == 0)
        log->result->first_transfer = transfer->at;
    log->result->transfers_reached += transfer->reached;
}

void vk_log_picture(vk_log *log, const vk_picture *picture)
{
    vk_result *result = log->result;
    if (result->film_count > 0) {
        const vk_picture *last = &result->film[result->film_count - 1];
        if (last->on == picture->on && last->duty == picture->duty &&
            memcmp(&last->lit, &picture->lit, sizeof last->lit) == 0)
            return;
    }
    result->film_count += result->film_count < VK_MAX_FILM;
    result->film[result->film_count - 1] = *picture;
    result->film_total++;
    if (log->observer.picture)
        log->observer.picture(log->observer.context, picture);
}

static void add_finding(vk_log *log, vk_time at, const char *id, vk_severity severity,
                        const char *message, vk_place place)
{
    vk_finding finding = {
        id, severity, at, .count = 1, .waiver = waiver_of(log, id), .place = place};
    vk_print(finding.message, sizeof finding.message, "%s", message);
    vk_make_printable(finding.message);
    uint64_t before;
    bool is_new = vk_finding_list_add(log->result, &finding, &before);

    if (severity == VK_NOTE || !log->observer.violation)
        return;
    vk_status status = severity == VK_FAILURE ? VK_FAIL : VK_WARN;
    vk_violation violation = {
        .id = id,
        .status = finding.waiver ? VK_WAIVED : status,
        .from = at,
        .at = at,
        .nth = before + 1,
        .message = is_new ? finding.message : NULL,
    };
    log->observer.violation(log->observer.context, &violation);
}

void vk_log_finding(vk_log *log, vk_time at, const char *id, vk_severity severity,
                    const char *message)
{
    add_finding(log, at, id, severity, message, (vk_place){.spot = VK_NOWHERE});
}

void vk_log_find(vk_log *log, vk_time at, vk_finding_id id, vk_severity severity,
                 const char *format, ...)
{
    char message[VK_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bool in_transfer =
        severity > VK_NOTE && log->place.spot >= VK_AT_START && at >= log->place.began;
    log->placed |= in_transfer;
    if (!log->result->config.proof || at == 0)
        add_finding(log, at, vk_finding_names[id], severity, message,
                    in_transfer ? log->place : (vk_place){.spot = VK_NOWHERE});
}

void vk_log_assume(vk_log *log, vk_time at, const char *text)
{
    for (size_t i = 0; i < log->assumption_count; i++)
        if (log->assumptions[i] == text)
            return;
    if (log->assumption_count < VK_MAX_ASSUMPTIONS)
        log->assumptions[log->assumption_count++] = text;
    vk_log_find(log, at, VK_FOUND_ASSUMPTION, VK_NOTE, "%s", text);
}
