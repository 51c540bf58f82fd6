#include "capture/volts/scan.h"

enum { WINDOW_BINS = 2048, PERIOD_BINS = 256, FINE = 8, MOST_TRIES = 8 };

#define SHORTEST_WINDOW VK_MS(8)
#define LONGEST_WINDOW VK_MS(512)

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

/* A loaded pin moves fastest as its step begins. So this looks for where it first pulls away. */
vk_time vk_scan_sync(const vk_trace *com, const vk_scan_grid *grid, vk_time guess)
{
    double bin = (double)grid->period / bins_of(com, grid->period), fine = bin / FINE;
    double reach = fmax(fmin((double)grid->period / grid->steps / 3, 5 * bin), 2 * bin);
    double least = fmax(0.15 * grid->jump, 1.3 * noise_in(com, fine));
    int apart = 0;
    for (int i = (int)(-reach / fine); i * fine < reach; i++) {
        double before = mean_of(com, guess, i * fine - bin, i * fine);
        for (apart = 0; apart < 3; apart++)
            if (fabs(mean_of(com, guess, (i + apart) * fine, (i + apart + 1) * fine) - before) <
                least)
                break;
        if (apart == 3)
            return guess + llround((i + 0.5) * fine);
    }
    return guess;
}

/* A COM is on each rail for one step: one after the other, or in alternate frames. */
static bool is_scan(const vk_trace *com, vk_time from, vk_scan_grid *grid)
{
    int steps = grid->steps, top = 0, bottom = 0;
    double levels[VK_MAX_SCAN_STEPS], length = (double)grid->period / steps;
    if (length < VK_LEAST_POINTS_A_STEP * (double)vk_sample_period(com->track) * 0.99)
        return false;
    for (int i = 0; i < steps; i++) {
        double at = (double)(grid->start - from) + i * length;
        at -= at + 0.85 * length > (double)grid->period * 1.5 ? (double)grid->period : 0;
        levels[i] = mean_of(com, from, at + 0.55 * length, at + 0.85 * length);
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
    return (grid->frames == 1 || 2 * apart == steps) &&
           grid->swing > 3 * noise_in(com, 0.3 * length) + com->survey.step;
}

/* Sets the grid's start to the largest of the jumps, and gives all as parts of a period from it. */
static size_t find_jumps(const vk_trace *com, vk_time from, vk_scan_grid *grid, double *places)
{
    int bins = bins_of(com, grid->period), largest = 0;
    double bin = (double)grid->period / bins, means[PERIOD_BINS], moves[PERIOD_BINS];
    for (int i = 0; i < bins; i++)
        means[i] = mean_of(com, from, i * bin, (i + 1) * bin);
    for (int i = 0; i < bins; i++) {
        moves[i] = fabs(means[(i + 1) % bins] - means[(i + bins - 1) % bins]);
        largest = moves[i] > moves[largest] ? i : largest;
    }
    grid->jump = moves[largest];
    grid->start = from + llround((largest + 0.5) * bin);
    size_t count = 0;
    for (int i = 0; i < bins; i++) {
        double before = fmax(moves[(i + bins - 3) % bins], moves[(i + bins - 4) % bins]);
        if (moves[i] >= moves[(i + 1) % bins] && moves[i] > moves[(i + bins - 1) % bins] &&
            moves[i] - before > 0.08 * grid->jump + 2 * noise_in(com, bin))
            places[count++] = (double)(i - largest) / bins;
    }
    return count;
}

/* The fewest steps that have each jump on a border. The part's own duties are tried first, since
 * a few jumps may fit a neighbour of a high one too. */
static bool find_steps(const vk_trace *com, const vk_part *part, vk_time from, vk_scan_grid *grid)
{
    int bins = bins_of(com, grid->period);
    double places[PERIOD_BINS];
    if (bins < VK_LEAST_POINTS_A_STEP)
        return false;
    size_t count = find_jumps(com, from, grid, places);
    for (int pass = 0; pass < 2; pass++) {
        for (int duty = 1 + pass; duty <= vk_part_max_duty(part); duty++) {
            bool fits = (int)(part->duties >> duty & 1) != pass;
            grid->steps = 2 * duty;
            for (size_t i = 0; i < count; i++)
                fits &= fabs(remainder(places[i], 1.0 / grid->steps)) * bins < 2.1;
            if (fits && is_scan(com, from, grid))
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

/* While a COM waits for its slot it may look like static drive, so a longer window has its say. */
bool vk_scan_find(const vk_trace *com, const vk_part *part, vk_time from, vk_scan_grid *grid)
{
    vk_time left = vk_track_end(com->track) - from;
    bool found = false;
    for (vk_time window = SHORTEST_WINDOW;
         window <= LONGEST_WINDOW && window < 2 * left && !(found && grid->steps > 2);
         window *= 2) {
        vk_scan_grid other;
        if (find_in_window(com, part, from, window < left ? window : left, &other) &&
            (!found || other.steps > 2)) {
            *grid = other;
            found = true;
        }
    }
    if (found)
        grid->start = vk_scan_sync(com, grid, grid->start);
    return found;
}
