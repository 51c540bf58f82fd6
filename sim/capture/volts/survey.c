#include "capture/volts/survey.h"

#include <stdlib.h>

enum { BINS = 256, KEPT = 2048, FEWEST = 32, FEWEST_CLIPPED = 100, FAR = 8 };

#define LEAST_SWING_V 0.02

/* How a point stands out from its neighbours, and from those FAR away. Slopes cancel in that. */
typedef struct {
    float near, far;
    float near_spread, far_spread;
    bool turns;
} bend;

/* An even choice from any number. */
typedef struct {
    size_t count;
    uint64_t stride, wait;
    bend bends[KEPT];
} pool;

typedef struct {
    double weight[BINS], sum[BINS];
    double at_min, at_max;
    pool all, inner; /* the latter without the extremes, where a clipped trace has no noise */
} tally;

static int by_size(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

double vk_quantile(float *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, by_size);
    return (double)values[(size_t)(share * (double)(count - 1) + 0.5)];
}

static float spread_of(float a, float b, float c)
{
    return fmaxf(fmaxf(a, b), c) - fminf(fminf(a, b), c);
}

static void keep(pool *p, const vk_block *block, size_t i)
{
    if (p->count == KEPT) {
        for (size_t n = 0; n < KEPT / 2; n++)
            p->bends[n] = p->bends[2 * n];
        p->count = KEPT / 2;
        p->stride = 2 * p->stride + 1;
    }
    const float *v = block->volts + i;
    size_t far = i >= FAR && i + FAR < block->count ? FAR : 1;
    p->bends[p->count++] = (bend){fabsf(v[-1] - 2 * *v + v[1]), fabsf(*(v - far) - 2 * *v + v[far]),
                                  spread_of(v[-1], *v, v[1]), spread_of(*(v - far), *v, v[far]),
                                  (*v - v[-1]) * (v[1] - *v) < 0};
    p->wait = p->stride + (p->stride > 0 && p->count % 3 == 0); /* out of step with a clock */
}

static void count_block(tally *t, const vk_track *track, const vk_block *block)
{
    float per_volt = track->max > track->min ? (BINS - 1) / (track->max - track->min) : 0;
    per_volt = isfinite(per_volt) ? per_volt : 0;
    for (size_t i = 0; i < block->count; i++) {
        float volts = block->volts[i];
        double weight =
            track->held && i + 1 < block->count ? (double)(block->at[i + 1] - block->at[i]) + 1 : 1;
        size_t bin = (size_t)(int)((volts - track->min) * per_volt) % BINS;
        t->weight[bin] += weight;
        t->sum[bin] += weight * (double)volts;
        bool extreme = volts == track->min || volts == track->max;
        if (extreme)
            *(volts == track->min ? &t->at_min : &t->at_max) += weight;
        if (i == 0 || i + 1 == block->count)
            continue;
        if (t->all.wait-- == 0)
            keep(&t->all, block, i);
        if (!extreme && t->inner.wait-- == 0)
            keep(&t->inner, block, i);
    }
}

/* The RMS noise behind the bends of the flat parts. A low quantile finds those even on a busy line.
 */
static double noise_of(const pool *p, bool far, double most_spread, double step)
{
    float sizes[KEPT];
    size_t count = 0;
    for (const bend *b = p->bends; b < p->bends + p->count; b++)
        if ((double)(far ? b->far_spread : b->near_spread) <= most_spread)
            sizes[count++] = far ? b->far : b->near;
    if (count < FEWEST / 2)
        return 0;
    double rms = vk_quantile(sizes, count, 0.3) / 0.385;
    for (int round = 0; round < 2; round++) {
        double sum = 0, most = fmax(3 * rms, 2.5 * step);
        size_t used = 0;
        for (; used < count && (double)sizes[used] <= most; used++)
            sum += (double)sizes[used] * (double)sizes[used];
        rms = sqrt(sum / (double)used);
    }
    return rms / sqrt(6);
}

/* True if noise shows between the extremes. */
static bool measure_noise(vk_survey *survey, const vk_track *track, const tally *t)
{
    double range = (double)(track->max - track->min), change = (double)track->least_change;
    size_t turns = 0;
    for (size_t i = 0; i < t->inner.count; i++)
        turns += t->inner.bends[i].turns;
    bool noisy = t->inner.count >= FEWEST && 7 * turns >= t->inner.count;
    bool jumps =
        change > range / 8 && change > 0.1 * (double)fmaxf(-track->min, track->max) && change > 0.1;
    survey->step = jumps || (track->held && !noisy) || !isfinite(change) ? 0 : change;

    const pool *p = noisy ? &t->inner : &t->all;
    double near = noise_of(p, false, track->held ? range / 8 : range, survey->step);
    double far =
        track->held || !noisy ? 0 : noise_of(p, true, 12 * near + survey->step, survey->step);
    survey->alike = far > 1.15 * near && near > 0 ? far * far / (near * near) : 1;
    survey->noise = survey->alike > 1 ? far : near;
    survey->dithered = survey->noise >= 0.45 * survey->step;
    survey->noise = fmax(survey->noise, survey->step / sqrt(12));
    return noisy;
}

/* The weight and the mean of the bins within `width` of one. */
static double gather(const tally *t, int bin, int width, double *volts)
{
    double weight = 0, sum = 0;
    for (int i = bin > width ? bin - width : 0; i <= bin + width && i < BINS; i++) {
        weight += t->weight[i];
        sum += t->sum[i];
    }
    *volts = weight > 0 ? sum / weight : 0;
    return weight;
}

/* The weight of the heaviest level that is `apart` or more from `other`. */
static double find_level(const tally *t, int width, double other, double apart, double *level)
{
    double best = 0;
    for (int bin = 0; bin < BINS; bin++) {
        double volts, weight = gather(t, bin, width, &volts);
        if (weight > best && fabs(volts - other) >= apart) {
            best = weight;
            *level = volts;
        }
    }
    return best;
}

static void measure_levels(vk_survey *survey, const vk_track *track, const tally *t, bool noisy)
{
    double range = (double)(track->max - track->min), first = 0, second;
    int width = range > 0 ? (int)fmin(1 + 2.5 * survey->noise / range * BINS, BINS) : 1;
    find_level(t, width, 0, 0, &first);
    double apart = fmax(fmax(8 * survey->noise, range / 4), fmax(fabs(first) / 5, LEAST_SWING_V));
    second = first;
    survey->flat = find_level(t, width, first, apart, &second) == 0;
    survey->low = fmin(first, second);
    survey->high = fmax(first, second);
    /* Noise leaves few points on its own extreme. */
    bool tells = noisy && survey->dithered && !survey->flat && !track->held;
    double volts;
    survey->clipped_low =
        track->under_range > 0 ||
        (tells && t->at_min > fmax(gather(t, 0, width, &volts) / 2, FEWEST_CLIPPED));
    survey->clipped_high =
        track->over_range > 0 ||
        (tells && t->at_max > fmax(gather(t, BINS - 1, width, &volts) / 2, FEWEST_CLIPPED));
}

/* Rounded times lie on both sides of even ones; a gap only on one. A simulator's are neither. */
static void measure_times(vk_survey *survey, const vk_track *track)
{
    if (track->held || track->count < 2)
        return;
    double usual = (double)(vk_track_end(track) - vk_track_start(track) - track->most_gap) /
                   fmax((double)track->count - 2, 1);
    double least = (double)track->least_gap, most = (double)track->most_gap;
    survey->has_gap = most > 1.5 * usual && usual < 1.02 * least && track->count > FEWEST;
    if (!survey->has_gap && most < 3.01 * least)
        survey->rounding = (track->most_gap - track->least_gap) / 2;
}

vk_survey vk_survey_track(vk_track *track)
{
    tally t = {0};
    for (uint64_t index = 0; index < track->count; index += VK_BLOCK_POINTS)
        count_block(&t, track, vk_track_block(track, index));
    vk_survey survey = {0};
    measure_levels(&survey, track, &t, measure_noise(&survey, track, &t));
    measure_times(&survey, track);
    return survey;
}
