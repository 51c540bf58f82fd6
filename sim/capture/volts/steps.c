#include "capture/volts/steps.h"

#define PART 0.2 /* of a step */
#define SLOWEST_DECAY 0.8

/* The share of a step at its end that is left out, since the next step's first point may lie there.
 */
static double guard_of(const vk_trace *trace, double length)
{
    return fmax(0.05, 1.6 * (double)vk_sample_period(trace->track) / length);
}

static double step_length(const vk_periods *run, int steps)
{
    return (double)(run->to - run->from) / (double)run->count / steps;
}

static double points_in_part(const vk_periods *run, const vk_trace *trace, int steps)
{
    vk_time period = vk_sample_period(trace->track);
    return (period ? PART * step_length(run, steps) / (double)period : 1) * (double)run->count;
}

void vk_periods_measure(vk_periods *one, const vk_probes *probes, int steps, vk_time from,
                        vk_time to)
{
    *one = (vk_periods){1, from, .to = to};
    for (size_t probe = 0; probe < probes->count; probe++) {
        const vk_trace *trace = probes->list[probe];
        one->mean[probe] = vk_track_mean(trace->track, from, to);
        for (size_t com = 0; probe >= probes->coms && com < probes->coms; com++)
            one->square[com][probe] =
                vk_track_mean_square(probes->list[com]->track, trace->track, from, to);
        for (int step = 0; step < steps; step++) {
            double length = step_length(one, steps);
            for (int part = 0; part < VK_STEP_PARTS; part++) {
                double at = step + 1 - guard_of(trace, length) - (VK_STEP_PARTS - part) * PART;
                one->parts[probe][step][part] =
                    vk_track_mean(trace->track, from + llround(at * length),
                                  from + llround((at + PART) * length));
            }
        }
    }
}

double vk_periods_differ(const vk_periods *run, const vk_periods *one, const vk_probes *probes,
                         size_t probe, int steps)
{
    const vk_trace *trace = probes->list[probe];
    double most = 0;
    for (int step = 0; step < steps; step++)
        most = fmax(most, fabs(run->parts[probe][step][VK_STEP_PARTS - 1] / (double)run->count -
                               one->parts[probe][step][VK_STEP_PARTS - 1]));
    return most - 2 * vk_noise_doubt(&trace->survey, points_in_part(one, trace, steps));
}

void vk_periods_add(vk_periods *run, const vk_periods *one)
{
    if (run->count == 0) {
        *run = *one;
        return;
    }
    run->count++;
    run->to = one->to;
    for (size_t probe = 0; probe < VK_CAPTURE_MAX_PROBES; probe++) {
        run->mean[probe] += one->mean[probe];
        for (size_t seg = 0; seg < VK_CAPTURE_MAX_PROBES; seg++)
            run->square[probe][seg] += one->square[probe][seg];
        for (size_t step = 0; step < VK_MAX_SCAN_STEPS; step++)
            for (size_t part = 0; part < VK_STEP_PARTS; part++)
                run->parts[probe][step][part] += one->parts[probe][step][part];
    }
}

/* A pin that has settled is the mean of all that has. One that still moves is taken along the
 * exponential curve through its three parts, which a real one follows only roughly. */
vk_settled vk_periods_level(const vk_periods *run, const vk_probes *probes, size_t probe, int steps,
                            int step)
{
    const vk_trace *trace = probes->list[probe];
    const vk_survey *survey = &trace->survey;
    const double *sums = run->parts[probe][step];
    double count = (double)run->count, points = points_in_part(run, trace, steps);
    double last = sums[2] / count, earlier = (sums[1] - sums[0]) / count,
           later = last - sums[1] / count;
    double least =
        fmax(1.2 * vk_noise_doubt(survey, points), survey->dithered ? 1e-6 : survey->step);
    if (fabs(later) <= least) {
        int used = fabs(earlier) <= least ? 3 : fabs(earlier) > 8 * least ? 2 : 1;
        double level = (sums[2] + (used > 1) * sums[1] + (used > 2) * sums[0]) / used / count;
        return (vk_settled){level, level, vk_level_doubt(survey, points * used)};
    }
    double decay = later / earlier, noise = vk_noise_doubt(survey, points);
    if (!(decay > 0 && decay < 1))
        return (vk_settled){last, last, fmax(survey->step, noise + fabs(later))};
    decay = fmin(decay, SLOWEST_DECAY);
    double left = later * decay / (1 - decay);
    double parts_to_end = 0.5 + guard_of(trace, step_length(run, steps)) / PART;
    return (vk_settled){last + left * (1 - pow(decay, parts_to_end)), last + left,
                        fmax(survey->step, noise * (1 + decay) / (1 - decay) + fabs(left) / 8)};
}
