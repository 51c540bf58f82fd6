#include "capture/volts/scan.h"

enum { WINDOW_BINS = 2048, PERIOD_BINS = 256, MOST_TRIES = 8 };

#define SHORTEST_WINDOW VK_MS(8)
#define LONGEST_WINDOW VK_MS(512)
#define LONGEST_WAIT VK_MS(32) /* a frame at 31 Hz */

vk_time vk_sample_period(const vk_track *track)
{
    return track->held
               ? 0
               : (vk_track_end(track) - vk_track_start(track)) / (vk_time)(track->count - 1);
}

static double mean_of(const vk_trace *com, vk_time from, double begin, double end)
{
    return vk_track_mean(com->track, from + llround(begin), from + llround(end));
}

static int bins_of(const vk_trace *com, vk_time period)
{
    vk_time points = period / (vk_sample_period(com->track) + 1);
    return points < PERIOD_BINS ? (int)points : PERIOD_BINS;
}

static double noise_in(const vk_trace *com, double length)
{
    vk_time period = vk_sample_period(com->track);
    return vk_noise_doubt(&com->survey, period ? length / (double)period : 1);
}

/* A loaded pin is stillest as a step ends, and moves fast as the next begins: at first maybe the
 * wrong way, since the SEGs pull it along. */
vk_time vk_scan_sync(const vk_trace *com, const vk_scan_grid *grid, vk_time guess)
{
    double step = (double)grid->period / grid->steps, moves[VK_SYNC_BINS], most = 0;
    double bin = fmax(step / VK_SYNC_BINS, (double)vk_sample_period(com->track));
    int count = (int)(0.7 * step / bin);
    double first = -bin * count / 2, before = mean_of(com, guess, first - bin, first);
    for (int i = 0; i <= count; i++) {
        double mean = mean_of(com, guess, first + i * bin, first + (i + 1) * bin);
        moves[i] = fabs(mean - before);
        most = fmax(most, moves[i]);
        before = mean;
    }
    for (int i = 0; i < count; i++)
        if (moves[i] > fmax(0.3 * most, 2 * noise_in(com, bin)))
            return guess + llround(first + (i + moves[i + 1] / (moves[i] + moves[i + 1])) * bin);
    return guess;
}

/* A COM is on each rail for one step: one after the other, or in alternate frames. */
static bool is_scan(const vk_trace *com, vk_time from, vk_scan_grid *grid)
{
    int steps = grid->steps, top = 0, bottom = 0;
    double levels[VK_MAX_SCAN_STEPS] = {0}, drift = 0, length = (double)grid->period / steps;
    for (int i = 0; i < steps; i++) {
        double at = (double)(grid->start - from) + i * length;
        at -= at + 0.85 * length > (double)grid->period * 1.5 ? (double)grid->period : 0;
        levels[i] = mean_of(com, from, at + 0.7 * length, at + 0.85 * length);
        drift = fmax(drift,
                     fabs(levels[i] - mean_of(com, from, at + 0.55 * length, at + 0.7 * length)));
        top = levels[i] > levels[top] ? i : top;
        bottom = levels[i] < levels[bottom] ? i : bottom;
    }
    grid->swing = levels[top] - levels[bottom];
    for (int i = 0; i < steps; i++)
        if (i != top && i != bottom &&
            fmin(levels[top] - levels[i], levels[i] - levels[bottom]) < 0.06 * grid->swing)
            return false;
    int apart = (bottom - top + steps) % steps;
    grid->frames = apart == 1 || apart == steps - 1 ? 1 : 2;
    grid->slot = apart == steps - 1 ? bottom : top;
    return (grid->frames == 1 || 2 * apart == steps) && drift < grid->swing / 5 &&
           grid->swing > 3 * noise_in(com, 0.15 * length) + com->survey.step;
}

/* How much more the COM moves in each bin of a period than in the few before. */
static void find_onsets(const double *means, int bins, int steps, double *onsets)
{
    double moves[PERIOD_BINS] = {0};
    int back = bins / steps / 4 < 3 ? 3 : bins / steps / 4 < 6 ? bins / steps / 4 : 6;
    for (int i = 0; i < bins; i++)
        moves[i] = fabs(means[i] - means[(i + bins - 1) % bins]);
    for (int i = 0; i < bins; i++) {
        onsets[i] = moves[i];
        for (int n = 2; n <= back; n++)
            onsets[i] = fmin(onsets[i], moves[i] - moves[(i + n * (bins - 1)) % bins]);
    }
}

/* Starts the grid at the largest onset. True if all the others lie on its borders too. */
static bool has_onsets_on_grid(const vk_trace *com, const double *means, int bins, vk_time from,
                               vk_scan_grid *grid)
{
    double onsets[PERIOD_BINS], bin = (double)grid->period / bins;
    int largest = 0;
    find_onsets(means, bins, grid->steps, onsets);
    for (int i = 0; i < bins; i++)
        largest = onsets[i] > onsets[largest] ? i : largest;
    for (int i = 0; i < bins; i++)
        if (onsets[i] > 0.1 * onsets[largest] + 2 * noise_in(com, bin) &&
            fabs(remainder(i - largest, (double)bins / grid->steps)) > 2.6)
            return false;
    grid->start = vk_scan_sync(com, grid, from + llround(largest * bin));
    return true;
}

/* The fewest steps that fit. The part's own duties are tried first, since a few onsets may fit a
 * neighbour of a high one too. */
static bool find_steps(const vk_trace *com, const vk_part *part, vk_time from, vk_scan_grid *grid)
{
    int bins = bins_of(com, grid->period);
    double means[PERIOD_BINS], period = (double)grid->period;
    for (int i = 0; i < bins; i++)
        means[i] = mean_of(com, from, i * period / bins, (i + 1) * period / bins);
    for (int pass = 0; pass < 2 && bins >= VK_LEAST_POINTS_A_STEP; pass++) {
        for (int duty = 1 + pass; duty <= vk_part_max_duty(part); duty++) {
            grid->steps = 2 * duty;
            if ((int)(part->duties >> duty & 1) != pass &&
                period / grid->steps >
                    0.99 * VK_LEAST_POINTS_A_STEP * (double)vk_sample_period(com->track) &&
                has_onsets_on_grid(com, means, bins, from, grid) && is_scan(com, from, grid))
                return true;
        }
    }
    return false;
}

/* The mean square of the difference; but it gives up at `most`. */
static float unlikeness(const float *bins, int lag, float most)
{
    float sum = 0;
    for (int i = lag; i < WINDOW_BINS && sum < most * (float)(WINDOW_BINS - lag); i++)
        sum += (bins[i] - bins[i - lag]) * (bins[i] - bins[i - lag]);
    return sum / (float)(WINDOW_BINS - lag);
}

/* The period is a lag at which the window is like itself. */
static bool find_in_window(const vk_trace *com, const vk_part *part, vk_time from, vk_time window,
                           vk_scan_grid *grid)
{
    enum { LEAST_LAG = WINDOW_BINS / 16, MOST_LAG = WINDOW_BINS / 2 + 8 };
    double bin = (double)window / WINDOW_BINS, sum = 0, squares = 0;
    float bins[WINDOW_BINS], unlike[MOST_LAG + 2];
    for (int i = 0; i < WINDOW_BINS; i++) {
        bins[i] = (float)mean_of(com, from, i * bin, (i + 1) * bin);
        sum += (double)bins[i] / WINDOW_BINS;
        squares += (double)bins[i] * (double)bins[i] / WINDOW_BINS;
    }
    double variance = squares - sum * sum;
    if (variance <= 4 * com->survey.noise * com->survey.noise + 1e-6)
        return false;
    for (int lag = LEAST_LAG - 8; lag <= MOST_LAG + 1; lag++)
        unlike[lag] = unlikeness(bins, lag, 0.4F * (float)variance);
    for (int lag = LEAST_LAG, tries = 0; lag <= MOST_LAG && tries < MOST_TRIES; lag++) {
        bool least = (double)unlike[lag] < 0.25 * variance;
        for (int other = lag - 8; least && other <= lag + 8 && other <= MOST_LAG + 1; other++)
            least = unlike[lag] <= unlike[other];
        if (!least)
            continue;
        tries++;
        double before = (double)(unlike[lag - 1] - unlike[lag]),
               after = (double)(unlike[lag + 1] - unlike[lag]);
        grid->period =
            llround((lag + (before - after) / (2 * fmax(fmax(before, after), 1e-12))) * bin);
        if (find_steps(com, part, from, grid))
            return true;
    }
    return false;
}

/* While a COM waits for its slot it repeats too, but over less than its whole swing. */
static bool has_whole_swing(const vk_trace *com, const vk_scan_grid *grid)
{
    vk_time step = grid->period / grid->steps, start = vk_track_start(com->track);
    vk_time to = grid->start + LONGEST_WAIT < vk_track_end(com->track) ? grid->start + LONGEST_WAIT
                                                                       : vk_track_end(com->track);
    double low = (double)INFINITY, high = -(double)INFINITY;
    for (vk_time at = to - LONGEST_WAIT > start ? to - LONGEST_WAIT : start; at + step <= to;
         at += step / 2) {
        double mean = vk_track_mean(com->track, at, at + step);
        low = fmin(low, mean);
        high = fmax(high, mean);
    }
    return grid->swing > 0.8 * (high - low);
}

bool vk_scan_find(const vk_trace *com, const vk_part *part, vk_time from, vk_scan_grid *grid)
{
    vk_time left = vk_track_end(com->track) - from;
    for (vk_time window = LONGEST_WINDOW; window >= SHORTEST_WINDOW; window /= 2) {
        if (window >= 2 * left ||
            !find_in_window(com, part, from, window < left ? window : left, grid) ||
            !has_whole_swing(com, grid))
            continue;
        /* A jump at the very beginning shows only in part. */
        if (grid->start - vk_track_start(com->track) < grid->period / grid->steps / 2 &&
            grid->start + 2 * grid->period < from + left)
            grid->start = vk_scan_sync(com, grid, grid->start + grid->period);
        return true;
    }
    return false;
}
