#include "capture/volts/step_levels.h"

/* Of a step. The parts leave its first third to the jump and the pull of the other pins. */
#define PART 0.2

/* The next step may have begun this much of a step before it was seen to, or so many points. */
#define GUARD 0.05
#define GUARD_POINTS 1.6

/* A pin moves if two parts differ by this many times the noise's doubt of one. That is five
 * standard deviations, which noise does not reach in a million steps. */
#define MOVES 2.0

/* The curve magnifies the noise in the last two parts, so it follows only what they differ by
 * beyond this much of that doubt: one and a half standard deviations. */
#define NOISE_ALLOWED 0.6

/* On either side of a step, with which its curve is averaged. More would gain little. */
enum { PERIODS_AROUND = 4 };

/* From one part to the next. A slower curve cannot be told from a straight line. */
#define SLOWEST_DECAY 0.8

/* A real glass has several time constants, so this much of what the curve adds is in doubt. */
#define CURVE_DOUBT 0.125

void vk_step_measure(vk_measured_step *step, const vk_probes *probes, vk_span span)
{
    double length = (double)(span.to - span.from);
    double guard = fmax(GUARD * length, GUARD_POINTS * (double)probes->list[0]->track->period);
    step->span = span;
    for (int part = 0; part <= VK_STEP_PARTS; part++)
        step->part_ends[part] =
            span.from + llround(fmax(length - guard - (VK_STEP_PARTS - part) * PART * length, 0));
    for (size_t probe = 0; probe < probes->count; probe++) {
        const vk_trace *trace = probes->list[probe];
        step->pins[probe].mean = vk_track_mean(trace->track, span.from, span.to);
        for (int part = 0; part < VK_STEP_PARTS; part++)
            step->pins[probe].parts[part] =
                vk_track_mean(trace->track, step->part_ends[part], step->part_ends[part + 1]);
        for (size_t com = 0; probe >= probes->coms && com < probes->coms; com++) {
            double noise = hypot(trace->survey.noise, probes->list[com]->survey.noise);
            step->pins[probe].squares[com] =
                (float)(vk_track_mean_square(probes->list[com]->track, trace->track, span.from,
                                             span.to) -
                        noise * noise);
        }
    }
}

static double mean_of(const double *parts)
{
    return (parts[0] + parts[1] + parts[2]) / VK_STEP_PARTS;
}

/* A step's level is its own. Its curve is also that of the same step in other periods, where only
 * noise tells them apart, and their mean has less of that. Gives their number. */
static int find_curve(const vk_measured_step *steps, size_t count, size_t index, size_t probe,
                      size_t period, double noise, double *curve)
{
    const double *own = steps[index].pins[probe].clean;
    size_t back = period ? (index / period < PERIODS_AROUND ? index / period : PERIODS_AROUND) : 0;
    int used = 0;
    for (size_t n = 0, i = index - back * period;
         n <= (period ? 2 * PERIODS_AROUND : 0) && i < count; n++, i += period) {
        const double *parts = steps[i].pins[probe].clean;
        bool alike = steps[i].span.kind == VK_SPAN_STEP && steps[index].span.kind == VK_SPAN_STEP;
        for (int part = 0; part < VK_STEP_PARTS; part++)
            alike &= fabs(parts[part] - own[part]) <= MOVES * noise;
        for (int part = 0; part < VK_STEP_PARTS && (alike || i == index); part++)
            curve[part] += parts[part] - mean_of(parts);
        used += alike || i == index;
    }
    for (int part = 0; part < VK_STEP_PARTS; part++)
        curve[part] /= used;
    return used;
}

/* A pin that has settled is at the mean of its parts, give or take the drift that the noise hides.
 * One that still moves is taken along the exponential curve through them. */
vk_settled vk_step_level(const vk_measured_step *steps, size_t count, size_t index, size_t probe,
                         size_t period, const vk_trace *trace, double hum)
{
    const vk_measured_step *step = &steps[index];
    vk_time part = step->part_ends[VK_STEP_PARTS] - step->part_ends[VK_STEP_PARTS - 1];
    double level = mean_of(step->pins[probe].clean),
           own = vk_trace_noise(trace, VK_STEP_PARTS * part);
    double noise = vk_trace_noise(trace, part), curve[VK_STEP_PARTS] = {0};
    noise /= sqrt(find_curve(steps, count, index, probe, period, noise + hum, curve));
    double earlier = curve[1] - curve[0], later = curve[2] - curve[1],
           drift = fabs(earlier + later);
    if (fmax(drift, fabs(later)) <=
        MOVES * (noise + hum) + (trace->survey.dithered ? 0 : trace->survey.step))
        return (vk_settled){level, level, hypot(own, drift) + hum, hypot(own, drift) + hum};
    level += curve[2];
    noise += hum;
    double moved = copysign(fmax(fabs(later) - NOISE_ALLOWED * noise, 0), later),
           decay = moved / earlier;
    if (!(decay > 0 && decay < 1) || part == 0)
        return (vk_settled){level, level, hypot(own, noise) + fabs(moved),
                            hypot(own, noise) + fabs(moved)};
    decay = fmin(decay, SLOWEST_DECAY);
    double left = moved * decay / (1 - decay);
    double to_end =
        left * (1 - pow(decay, 0.5 + (double)(step->span.to - step->part_ends[VK_STEP_PARTS]) /
                                         (double)part));
    return (vk_settled){level + to_end, level + left,
                        hypot(own, noise * (1 + decay)) + CURVE_DOUBT * fabs(to_end),
                        hypot(own, noise * (1 + decay) / (1 - decay)) + CURVE_DOUBT * fabs(left)};
}
