/* One check's limit as a test of its samples, and its count of them. */
#ifndef VK_LOG_GAUGE_H
#define VK_LOG_GAUGE_H

#include "log/result.h"

#include <string.h>

/* A sample period such as 1/12 µs is no whole number of ps, so its multiples are rounded. */
enum { VK_ROUNDING_PS = 2 };

/* For a timing check, all is in terms of the interval. */
typedef struct {
    vk_check *check;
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
} vk_gauge;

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
    bool unproven;      /* the trace shows too little to tell a fault from a change */
} vk_sample;

/* For a timing check whose intervals are known to `doubt`. */
void vk_gauge_init(vk_gauge *gauge, vk_check_id id, vk_time doubt);

/* The distance to the nearer bound; negative beyond it. */
double vk_margin(double value, const vk_limit *limit);

/* Of a sample that has a doubt of its own. */
vk_status vk_status_of(double margin, double doubt, bool only_warns);

/* A sample rate that would decide the worst interval. `wholly`, or else to 1 % of the limit. */
double vk_gauge_deciding_hz(const vk_gauge *gauge, bool *wholly);

/* Sixteen bins an octave, read off the ratio's exponent and first mantissa bits. A ratio of exactly
 * 1 goes with the bins that pass. */
static inline size_t vk_gauge_bin(double ratio, bool closed_above)
{
    enum { ONE_SIXTEENTH = (1023 - 4) << 4 };
    int64_t bits;
    memcpy(&bits, &ratio, sizeof bits);
    if (bits <= 0)
        return 0;
    int64_t bin = ((bits - closed_above) >> 48) - ONE_SIXTEENTH + 1;
    return bin < 0 ? 0 : bin < VK_HISTOGRAM_BINS ? (size_t)bin : VK_HISTOGRAM_BINS - 1;
}

static inline void vk_gauge_count(const vk_gauge *gauge, vk_time interval, uint64_t times)
{
    double ratio = gauge->is_rate ? gauge->reference_ps / (double)interval
                                  : (double)interval / gauge->reference_ps;
    gauge->check->histogram[vk_gauge_bin(ratio, gauge->closed_above)] += times;
    gauge->check->count += times;
}

static inline bool vk_gauge_passes(const vk_gauge *gauge, vk_time interval)
{
    return interval >= gauge->sure_min && interval <= gauge->sure_max;
}

#endif
