#include "capture/volts/survey.h"

#include <stdlib.h>

enum { BINS = 256, KEPT = 2048, FEWEST = 32, FEWEST_CLIPPED = 100 };

#define LEAST_SWING_V 0.02

/* Noise shows in how a point stands out from its neighbours, in which a slope cancels. Noise of a
 * lower bandwidth shows only against points further away. Where a level lasts for no three points,
 * two must do. */
enum { NEAR, FAR, FURTHEST, PAIR, VIEWS };
static const size_t lags[] = {[NEAR] = 1, [FAR] = 8, [FURTHEST] = 64};

typedef struct {
    float size[VIEWS]; /* scaled, so that each has the RMS of the noise */
    float spread[VIEWS];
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
    bend *b = &p->bends[p->count++];
    for (size_t view = NEAR; view < PAIR; view++) {
        bool inside = i >= lags[view] && i + lags[view] < block->count;
        size_t lag = inside ? lags[view] : 1;
        b->size[view] = fabsf(*(v - lag) - 2 * *v + v[lag]) / sqrtf(6);
        b->spread[view] = inside ? spread_of(*(v - lag), *v, v[lag]) : INFINITY;
    }
    b->spread[PAIR] = fabsf(v[1] - *v);
    b->size[PAIR] = b->spread[PAIR] / sqrtf(2);
    b->turns = (*v - v[-1]) * (v[1] - *v) < 0;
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
static double noise_of(const pool *p, int view, double most_spread, double step)
{
    float sizes[KEPT];
    size_t count = 0;
    for (const bend *b = p->bends; b < p->bends + p->count; b++)
        if ((double)b->spread[view] <= most_spread)
            sizes[count++] = b->size[view];
    if (count < FEWEST / 2)
        return 0;
    double rms = vk_quantile(sizes, count, 0.3) / 0.385;
    for (int round = 0; round < 2; round++) {
        double sum = 0, most = fmax(3 * rms, 1.1 * step);
        size_t used = 0;
        for (; used < count && (double)sizes[used] <= most; used++)
            sum += (double)sizes[used] * (double)sizes[used];
        rms = sqrt(sum / (double)used);
    }
    return rms;
}

/* True if noise shows between the extremes. */
static bool measure_noise(vk_survey *survey, const vk_track *track, const tally *t, bool of_bus)
{
    double range = (double)(track->max - track->min), change = (double)track->least_change;
    size_t turns = 0;
    for (size_t i = 0; i < t->inner.count; i++)
        turns += t->inner.bends[i].turns;
    bool noisy = t->inner.count >= FEWEST && 4 * turns >= t->inner.count;
    bool jumps =
        change > range / 8 && change > 0.1 * (double)fmaxf(-track->min, track->max) && change > 0.1;
    survey->step = jumps || (track->held && !noisy) || !isfinite(change) ? 0 : change;

    const pool *p = noisy ? &t->inner : &t->all;
    double most_spread = track->held ? range / 8 : range;
    double near = noise_of(p, NEAR, most_spread, survey->step);
    double pair = noise_of(p, PAIR, most_spread, survey->step);
    survey->noise = near = near > 3 * pair && !track->held ? pair : near;
    survey->alike = 1;
    for (int view = FAR; view <= FURTHEST && of_bus && !track->held; view++) {
        double far = noise_of(p, view, range / 5, survey->step);
        if (far > 1.2 * survey->noise && far < range / 25) {
            survey->noise = far;
            survey->alike = fmin(far * far / (near * near), (double)lags[view]);
        }
    }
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

/* Pulses that are too short for a slow rise spend longest at their tips, but the line's high level
 * is where it idles. */
static double highest_rest(const tally *t, int width, double low, double high, double min,
                           double range)
{
    double volts, below, level = high;
    double best = gather(t, (int)((high - min) / range * (BINS - 1)), width, &volts) / 8;
    for (int bin = 2 * width + 1; bin < BINS; bin++) {
        double weight = gather(t, bin, width, &volts);
        if (weight > best && volts > high + (high - low) / 8 &&
            weight > 2 * gather(t, bin - 2 * width - 1, width, &below)) {
            best = weight;
            level = volts;
        }
    }
    return level;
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
    if (!survey->flat)
        survey->high = highest_rest(t, width, survey->low, survey->high, (double)track->min, range);
    /* Noise that spreads one level outwards leaves few points on the extreme of the other. */
    bool tells = noisy && survey->dithered && !survey->flat && !track->held;
    double volts, spread = 1.4 * survey->step;
    bool on_min = t->at_min > fmax(gather(t, 0, width, &volts) / 2, FEWEST_CLIPPED);
    bool on_max = t->at_max > fmax(gather(t, BINS - 1, width, &volts) / 2, FEWEST_CLIPPED);
    survey->clipped_low =
        track->under_range > 0 || (tells && on_min && (double)track->max - survey->high > spread);
    survey->clipped_high =
        track->over_range > 0 || (tells && on_max && survey->low - (double)track->min > spread);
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

vk_survey vk_survey_track(vk_track *track, bool of_bus)
{
    tally t = {0};
    for (uint64_t index = 0; index < track->count; index += VK_BLOCK_POINTS)
        count_block(&t, track, vk_track_block(track, index));
    vk_survey survey = {0};
    measure_levels(&survey, track, &t, measure_noise(&survey, track, &t, of_bus));
    measure_times(&survey, track);
    return survey;
}
