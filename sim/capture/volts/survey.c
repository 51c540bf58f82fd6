#include "capture/volts/survey.h"

enum { BINS = 256, KEPT = 2048 }; /* as fine as an 8-bit converter; and enough for an RMS to 2 % */
enum { FEWEST = 32 };             /* points, to tell their noise */
enum { FEWEST_CLIPPED = 100 };    /* points on an extreme: fewer come there by chance */

/* Two levels lie so far apart at least: in volts, in RMS noises, as a share of the track's range,
 * and as a share of the first. Less is ripple or ringing on one level. */
#define LEAST_SWING_V 0.02
#define LEAST_SWING_NOISES 8
#define LEAST_SWING_OF_RANGE 0.25
#define LEAST_SWING_OF_LEVEL 0.2

#define LEVEL_NOISES 2.5 /* a level has 99 % of its points within so many times the noise */

/* A line idles at a level above its usual high one, if that is this share of the swing higher, has
 * this share of its points, and so many times as many as the slope below it, which is no level. */
#define IDLE_SHARE 0.125
#define IDLE_OVER_SLOPE 2

/* Of normal noise, this share lies within so many standard deviations; and all but a few in a
 * thousand within the third figure. */
#define QUIET_SHARE 0.3
#define QUIET_SIGMAS 0.385
#define MOST_SIGMAS 3

#define TURNING_SHARE 0.25 /* noise turns a trace at two points in three, a curve hardly ever */
#define DITHER_STEPS 0.45  /* with this much noise, a mean is right to a hundredth of a step */
#define OVER_A_STEP 1.1    /* one step, whatever digits the file has dropped */
#define SPREAD_STEPS 1.4   /* a level that reaches further out than this has noise of its own */
#define CLIPPED_SHARE 0.5  /* of a level on its extreme, where noise puts less than that */

/* A least change above these shares of the range and of the largest value, and above so many volts,
 * is an edge and no converter's step. A held track's points are on one level within the first. */
#define JUMP_OF_RANGE 0.125
#define JUMP_OF_VALUE 0.1
#define JUMP_V 0.1

/* Points that lie far apart are on one level if all between them are within the first share of the
 * range, and the outer two within the second. Their noise counts if it is clearly more than near
 * ones have, and too little to be the traffic. */
#define FAR_SPREAD 0.2
#define FAR_DRIFT 0.02
#define FAR_CLEARLY_MORE 1.2
#define FAR_MOST_NOISE 0.04

#define PAIR_CLEARLY_LESS 3 /* then the views of three points have all taken in an edge */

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

static float spread_of(const float *from, const float *to)
{
    float least = *to, most = *to;
    for (; from < to; from++) {
        least = *from < least ? *from : least;
        most = *from > most ? *from : most;
    }
    return most - least;
}

static void keep(pool *p, const vk_block *block, size_t i, float range)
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
        bool rests = view == NEAR || fabsf(*(v - lag) - v[lag]) <= (float)FAR_DRIFT * range;
        b->spread[view] = inside && rests ? spread_of(v - lag, v + lag) : INFINITY;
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
            keep(&t->all, block, i, track->max - track->min);
        if (!extreme && t->inner.wait-- == 0)
            keep(&t->inner, block, i, track->max - track->min);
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
    double rms = vk_quantile(sizes, count, QUIET_SHARE) / QUIET_SIGMAS;
    for (int round = 0; round < 2; round++) {
        double sum = 0, most = fmax(MOST_SIGMAS * rms, OVER_A_STEP * step);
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
    bool noisy =
        t->inner.count >= FEWEST && (double)turns >= TURNING_SHARE * (double)t->inner.count;
    bool jumps = change > JUMP_OF_RANGE * range && change > JUMP_V &&
                 change > JUMP_OF_VALUE * (double)fmaxf(-track->min, track->max);
    survey->step = jumps || (track->held && !noisy) || !isfinite(change) ? 0 : change;

    const pool *p = noisy ? &t->inner : &t->all;
    double most_spread = track->held ? JUMP_OF_RANGE * range : range;
    double near = noise_of(p, NEAR, most_spread, survey->step);
    double pair = noise_of(p, PAIR, most_spread, survey->step);
    survey->noise = near = near > PAIR_CLEARLY_LESS * pair && !track->held ? pair : near;
    survey->alike = 1;
    for (int view = FAR; view <= FURTHEST && of_bus && !track->held; view++) {
        double far = noise_of(p, view, FAR_SPREAD * range, survey->step);
        if (far > FAR_CLEARLY_MORE * survey->noise && far < FAR_MOST_NOISE * range) {
            survey->noise = far;
            survey->alike = fmin(far * far / (near * near), (double)lags[view]);
        }
    }
    survey->dithered = survey->noise >= DITHER_STEPS * survey->step;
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
    double best = gather(t, (int)((high - min) / range * (BINS - 1)), width, &volts) * IDLE_SHARE;
    for (int bin = 2 * width + 1; bin < BINS; bin++) {
        double weight = gather(t, bin, width, &volts);
        if (weight > best && volts > high + IDLE_SHARE * (high - low) &&
            weight > IDLE_OVER_SLOPE * gather(t, bin - 2 * width - 1, width, &below)) {
            best = weight;
            level = volts;
        }
    }
    return level;
}

static void measure_levels(vk_survey *survey, const vk_track *track, const tally *t, bool noisy)
{
    double range = (double)(track->max - track->min), first = 0, second;
    int width = range > 0 ? (int)fmin(1 + LEVEL_NOISES * survey->noise / range * BINS, BINS) : 1;
    find_level(t, width, 0, 0, &first);
    double apart = fmax(fmax(LEAST_SWING_NOISES * survey->noise, LEAST_SWING_OF_RANGE * range),
                        fmax(LEAST_SWING_OF_LEVEL * fabs(first), LEAST_SWING_V));
    second = first;
    survey->flat = find_level(t, width, first, apart, &second) == 0;
    survey->low = fmin(first, second);
    survey->high = fmax(first, second);
    if (!survey->flat)
        survey->high = highest_rest(t, width, survey->low, survey->high, (double)track->min, range);
    /* Noise that spreads one level outwards leaves few points on the extreme of the other. */
    bool tells = noisy && survey->dithered && !survey->flat && !track->held;
    double v, spread = SPREAD_STEPS * survey->step;
    bool on_min = t->at_min > fmax(CLIPPED_SHARE * gather(t, 0, width, &v), FEWEST_CLIPPED);
    bool on_max = t->at_max > fmax(CLIPPED_SHARE * gather(t, BINS - 1, width, &v), FEWEST_CLIPPED);
    survey->clipped_low =
        track->under_range > 0 || (tells && on_min && (double)track->max - survey->high > spread);
    survey->clipped_high =
        track->over_range > 0 || (tells && on_max && survey->low - (double)track->min > spread);
}

/* From the third quarter of its longest stay at either level, among the first. */
static void measure_settled(vk_survey *survey, vk_track *track)
{
    double middle = (survey->low + survey->high) / 2, far = (double)INFINITY;
    uint64_t longest[2] = {FEWEST / 2, FEWEST / 2};
    for (uint64_t first = 0, end, stays = 0; first < track->count && stays++ < KEPT; first = end) {
        bool high = vk_track_volts(track, first) > middle;
        end = vk_track_leave(track, first + 1, high ? middle : -far, high ? far : middle);
        if (end - first <= longest[high])
            continue;
        double sum = 0;
        longest[high] = end - first;
        for (uint64_t n = 0; n < FEWEST; n++)
            sum += vk_track_volts(track, first + longest[high] * (2 * FEWEST + n) / (4 * FEWEST));
        survey->settled[high] =
            high ? fmax(sum / FEWEST, survey->high) : fmin(sum / FEWEST, survey->low);
    }
}

static void measure_times(vk_survey *survey, vk_track *track)
{
    bool has_gap = track->most_gap > track->longest_period;
    survey->longest = has_gap ? 0 : track->most_gap;
    for (uint64_t i = 1; has_gap && i < track->count; i++) {
        vk_time from = vk_track_time(track, i - 1), interval = vk_track_time(track, i) - from;
        if (interval > track->longest_period) {
            survey->first_gap = survey->gaps++ ? survey->first_gap : from;
            survey->missing += interval;
        } else if (interval > survey->longest) {
            survey->longest = interval;
        }
    }
    if (!track->held && (double)survey->longest < VK_MOST_UNEVEN * (double)track->least_gap)
        survey->rounding = (survey->longest - track->least_gap) / 2;
}

vk_survey vk_survey_track(vk_track *track, bool of_bus)
{
    tally t = {0};
    vk_survey survey = {.strays = vk_take_strays(track)};
    for (uint64_t index = 0; index < track->count; index += VK_BLOCK_POINTS)
        count_block(&t, track, vk_track_block(track, index));
    measure_levels(&survey, track, &t, measure_noise(&survey, track, &t, of_bus));
    survey.settled[false] = survey.low;
    survey.settled[true] = survey.high;
    if (of_bus && !survey.flat)
        measure_settled(&survey, track);
    measure_times(&survey, track);
    return survey;
}
