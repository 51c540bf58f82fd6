/* Where the checkers put their samples and findings: it holds each against its limit. */
#ifndef VK_LOG_LOG_H
#define VK_LOG_LOG_H

#include "log/observer.h"
#include "log/slopes.h"
#include "parts/findings.h"

#include <string.h>

enum { VK_RECENT_EDGES = 16, VK_MAX_ASSUMPTIONS = 32 };

/* A real supply may be this far from its nominal value, with the oscilloscope's own error. */
#define VK_SUPPLY_TOLERANCE 0.05

/* One check's running state. For a timing check, all is in terms of the interval. */
typedef struct {
    vk_time limit;
    bool longest;                 /* the limit is the longest interval, not the shortest */
    vk_time quiet_min, quiet_max; /* intervals that are no violation and no new worst */
    vk_time sure_min, sure_max;   /* intervals that pass */
    vk_time beyond;               /* the first that is a violation */
    vk_time doubt;                /* either way, of each */
    vk_time worst;
    double reference_ps; /* the interval at the histogram's reference */
    bool is_rate, closed_above;
    vk_status last; /* of the sample before */
    uint64_t told;
    vk_time violated; /* last */
    uint64_t at_ends; /* violations in the clock before a STOP or a repeated START */
} vk_gauge;

/* What the glass checker must know of pins that were probed, and not simulated. */
typedef struct {
    double doubts[VK_CHECK_COUNT - VK_LCD_LEVELS]; /* of each check's next samples */
    const char *names[VK_LCD_PINS];                /* of the channels on them */
} vk_probing;

typedef struct {
    vk_result result;
    vk_observer observer;
    vk_gauge gauges[VK_CHECK_COUNT];
    vk_time sample_ps; /* 0 for exact times */
    vk_edge recent[VK_RECENT_EDGES];
    uint64_t edge_count;
    vk_slopes slopes;
    const vk_probing *probing; /* or NULL */
    uint64_t drawing;          /* bit n: check n's diagram still takes edges */
    vk_place place;            /* the bus keeps it up to date */
    bool placed;               /* a check or finding lies in this transfer */
    size_t assumption_count;
    const char *assumptions[VK_MAX_ASSUMPTIONS];
} vk_log;

/* A sample of something other than bus timing. */
typedef struct {
    vk_check_id id;
    vk_time from, at;
    double value;
    vk_limit limit;
    bool only_warns;
    int seg, com;       /* the pixel, or with seg < 0 none */
    const char *advice; /* or NULL for the check's own */
    double doubt;       /* either way, of a value from a recorded trace */
    const char *pin;    /* in place of a pixel: "COM2 in step 5 of 8", or "SDA" */
} vk_sample;

/* The counts of the glass's checks at one moment. */
typedef struct {
    uint64_t count, violations, histogram[VK_HISTOGRAM_BINS];
} vk_log_counts[VK_CHECK_COUNT - VK_LCD_LEVELS];

void vk_log_init(vk_log *log, const vk_config *config, const vk_observer *observer);

/* The limit that the part has for this check, at the run's supply. */
vk_limit vk_log_limit(const vk_log *log, vk_check_id id);

void vk_log_sample(vk_log *log, const vk_sample *raw);

/* The rise or fall time of an edge of a recorded trace. */
void vk_log_slope(vk_log *log, vk_check_id id, const vk_slope *slope);

void vk_log_mark(const vk_log *log, vk_log_counts mark);

/* Counts the glass's samples since `mark` another `times` times. */
void vk_log_repeat(vk_log *log, vk_log_counts mark, uint64_t times);

void vk_log_find(vk_log *log, vk_time at, vk_finding_id id, vk_severity severity,
                 const char *format, ...) VK_PRINTF(5, 6);
void vk_log_finding(vk_log *log, vk_time at, const char *id, vk_severity severity,
                    const char *message);

/* Notes, once, that the result rests on an assumption. `text` must outlive the log. */
void vk_log_assume(vk_log *log, vk_time at, const char *text);

/* The reason why `id` is waived, or NULL. */
const char *vk_log_waiver(const vk_log *log, const char *id);

uint64_t vk_log_violations(const vk_log *log);

/* The transfer in progress has turned out to be `kind`, such as "a write to", with an address or
 * -1. */
void vk_log_name_transfer(vk_log *log, const char *kind, int address);

/* The clock that rose at `rose` has turned out to be that of a STOP or a repeated START. */
void vk_log_name_last_clock(vk_log *log, vk_time rose, vk_spot spot);

/* The distance to the nearer bound; negative beyond it. */
double vk_log_margin(double value, const vk_limit *limit);

/* Adds "t_LOW is 1250 ns, 50 ns under the 1300 ns minimum (VKL128 Rev.1.3 §10.3)." */
void vk_log_word_sample(const vk_log *log, const vk_sample *sample, vk_status status, char *text,
                        size_t size);

/* Adds a sentence that says where `place` is, if it is anywhere. */
void vk_log_word_place(const vk_log *log, const vk_place *place, bool first_of_many, char *text,
                       size_t size);

/* Fits each check's advice to all that was measured. */
void vk_log_advise(vk_log *log);

/* Words the messages, applies the waivers and gives the verdict. */
void vk_log_close(vk_log *log);

/* For the functions below. */
void vk_log_judge_interval(vk_log *log, vk_check_id id, vk_time from, vk_time to);
void vk_log_draw(vk_log *log, vk_edge edge);

/* Sixteen bins an octave, read off the ratio's exponent and first mantissa bits. A ratio of exactly
 * 1 goes with the bins that pass. */
static inline size_t vk_log_bin(double ratio, bool closed_above)
{
    enum { ONE_SIXTEENTH = (1023 - 4) << 4 };
    int64_t bits;
    memcpy(&bits, &ratio, sizeof bits);
    if (bits <= 0)
        return 0;
    int64_t bin = ((bits - closed_above) >> 48) - ONE_SIXTEENTH + 1;
    return bin < 0 ? 0 : bin < VK_HISTOGRAM_BINS ? (size_t)bin : VK_HISTOGRAM_BINS - 1;
}

static inline void vk_log_count(vk_log *log, vk_check_id id, vk_time interval, uint64_t times)
{
    const vk_gauge *gauge = &log->gauges[id];
    vk_check *check = &log->result.checks[id];
    double ratio = gauge->is_rate ? gauge->reference_ps / (double)interval
                                  : (double)interval / gauge->reference_ps;
    check->histogram[vk_log_bin(ratio, gauge->closed_above)] += times;
    check->count += times;
}

/* Whether an interval is no violation and no new worst. */
static inline bool vk_log_is_quiet(const vk_log *log, vk_check_id id, vk_time interval)
{
    return interval >= log->gauges[id].quiet_min && interval <= log->gauges[id].quiet_max;
}

/* So many samples of such an interval. */
static inline void vk_log_quiet(vk_log *log, vk_check_id id, vk_time interval, uint64_t times)
{
    const vk_gauge *gauge = &log->gauges[id];
    vk_log_count(log, id, interval, times);
    log->result.checks[id].undecided +=
        interval < gauge->sure_min || interval > gauge->sure_max ? times : 0;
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

#endif
