/* Where the checkers put their samples and findings. It holds each against its limit, writes the
 * result, and tells the observer. */
#ifndef VK_LOG_LOG_H
#define VK_LOG_LOG_H

#include "log/gauge.h"
#include "log/observer.h"
#include "log/slopes.h"
#include "parts/findings.h"

enum { VK_RECENT_EDGES = 16, VK_MAX_ASSUMPTIONS = 32 };

/* The fields are for this folder alone. They are here so that the functions of each clock can be
 * inlined. */
typedef struct {
    vk_result *result;
    vk_observer observer;
    vk_gauge gauges[VK_CHECK_COUNT];
    vk_time sample_ps; /* 0 for exact times */
    vk_edge recent[VK_RECENT_EDGES];
    uint64_t edge_count;
    const vk_slopes *slopes; /* of a recorded bus; or NULL */

    uint64_t drawing; /* bit n: check n's diagram still takes edges */
    vk_place place;
    bool placed; /* a check or finding lies in this transfer */
    size_t assumption_count;
    const char *assumptions[VK_MAX_ASSUMPTIONS];
} vk_log;

/* The counts of the glass's checks at one moment. */
typedef struct {
    uint64_t count, violations, histogram[VK_HISTOGRAM_BINS];
} vk_log_counts[VK_CHECK_COUNT - VK_LCD_LEVELS];

/* `result` is zeroed but for its config, and must outlive the log. `observer` may be NULL. */
void vk_log_init(vk_log *log, vk_result *result, const vk_observer *observer);

/* Samples */

/* Of anything but bus timing. */
void vk_log_sample(vk_log *log, const vk_sample *raw);

/* From here on, an interval has the doubts of the edges in `slopes` that it runs between. */
static inline void vk_log_follow(vk_log *log, const vk_slopes *slopes)
{
    log->slopes = slopes;
}

/* That doubt, while those edges are among the latest; 0 for any other input. */
static inline vk_time vk_log_doubt(const vk_log *log, vk_time from, vk_time to)
{
    return log->slopes ? vk_slopes_doubt(log->slopes, from, log->sample_ps / 2) +
                             vk_slopes_doubt(log->slopes, to, log->sample_ps / 2)
                       : 0;
}

/* The rise or fall time of one of those. */
void vk_log_slope(vk_log *log, vk_check_id id, const vk_slope *slope);

void vk_log_mark(const vk_log *log, vk_log_counts mark);

/* Counts the glass's samples since `mark` another `times` times. */
void vk_log_repeat(vk_log *log, vk_log_counts mark, uint64_t times);

/* For the functions below. */
void vk_log_judge_interval(vk_log *log, vk_check_id id, vk_time from, vk_time to);
void vk_log_draw(vk_log *log, vk_edge edge);

/* Whether an interval is no violation and no new worst. */
static inline bool vk_log_is_quiet(const vk_log *log, vk_check_id id, vk_time interval)
{
    return interval >= log->gauges[id].quiet_min && interval <= log->gauges[id].quiet_max;
}

/* So many samples of such an interval. */
static inline void vk_log_quiet(vk_log *log, vk_check_id id, vk_time interval, uint64_t times)
{
    const vk_gauge *gauge = &log->gauges[id];
    vk_gauge_count(gauge, interval, times);
    gauge->check->undecided += vk_gauge_passes(gauge, interval) ? 0 : times;
}

/* A sample of bus timing. The check must be one of the part's. */
static inline void vk_log_interval(vk_log *log, vk_check_id id, vk_time from, vk_time to)
{
    if (vk_log_is_quiet(log, id, to - from))
        vk_log_quiet(log, id, to - from, 1);
    else
        vk_log_judge_interval(log, id, from, to);
}

/* Keeps an edge for the timing diagrams. Call it before the samples that the edge ends. */
static inline void vk_log_edge(vk_log *log, vk_edge edge)
{
    log->recent[log->edge_count++ % VK_RECENT_EDGES] = edge;
    if (log->drawing)
        vk_log_draw(log, edge);
}

/* Findings and events */

/* A proof's traffic is any at all: there it keeps only what is said of part and board, at 0. */
void vk_log_find(vk_log *log, vk_time at, vk_finding_id id, vk_severity severity,
                 const char *format, ...) VK_PRINTF(5, 6);

/* One that lies in no transfer. */
void vk_log_finding(vk_log *log, vk_time at, const char *id, vk_severity severity,
                    const char *message);

/* Notes, once, that the result rests on an assumption. `text` must outlive the log. */
void vk_log_assume(vk_log *log, vk_time at, const char *text);

/* Counts a transfer that has ended. */
void vk_log_transfer(vk_log *log, const vk_transfer *transfer);

/* What the glass shows, whether or not that is new. */
void vk_log_picture(vk_log *log, const vk_picture *picture);

/* Where on the bus the next samples and findings lie */

static inline vk_place vk_log_place(const vk_log *log)
{
    return log->place;
}

static inline void vk_log_set_place(vk_log *log, vk_place place)
{
    log->place = place;
}

static inline void vk_log_at_start(vk_log *log, vk_time at)
{
    log->place = (vk_place){VK_AT_START, .began = at};
    log->placed = false;
}

static inline void vk_log_at_clock(vk_log *log, uint64_t byte, uint64_t clock)
{
    log->place.spot = VK_AT_CLOCK;
    log->place.byte = byte;
    log->place.clock = clock;
}

static inline void vk_log_at(vk_log *log, vk_spot spot)
{
    log->place.spot = spot;
}

/* The transfer in progress has turned out to be `kind`, such as "a write to", with an address or
 * -1. */
void vk_log_name_transfer(vk_log *log, const char *kind, int address);

/* The clock that rose at `rose` has turned out to be that of a STOP or a repeated START. */
void vk_log_name_last_clock(vk_log *log, vk_time rose, vk_spot spot);

/* Questions */

static inline const vk_result *vk_log_result(const vk_log *log)
{
    return log->result;
}

static inline const vk_observer *vk_log_observer(const vk_log *log)
{
    return &log->observer;
}

/* A timing check's limit, as an interval; 0 if the part has no such check. */
static inline vk_time vk_log_limit(const vk_log *log, vk_check_id id)
{
    return log->gauges[id].limit;
}

static inline bool vk_log_passes(const vk_log *log, vk_check_id id, vk_time interval)
{
    return vk_gauge_passes(&log->gauges[id], interval);
}

static inline bool vk_log_is_violation(const vk_log *log, vk_check_id id, vk_time interval)
{
    const vk_gauge *gauge = &log->gauges[id];
    return gauge->longest ? interval >= gauge->beyond : interval <= gauge->beyond;
}

/* Whether a timing diagram still waits for edges. */
static inline bool vk_log_is_drawing(const vk_log *log)
{
    return log->drawing;
}

#endif
