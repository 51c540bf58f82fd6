#include "capture/volts/step_reader.h"

#include <string.h>

/* The hum is fitted over so much new time, and as much before it. The mains keep their phase for
 * that long, at 0.1 Hz from their nominal rate. */
#define BATCH VK_MS(150)

/* The pins of a display that is off stay within this of each other, beside the channels' errors. It
 * is under half the finest rung. */
#define TOGETHER 0.2

/* They rest at a supply or at ground, to this much of the COM's highest level. */
#define NEAR_SUPPLY 0.1

/* A gap of up to this much of the shortest step is less than the doubt of where a step begins. */
enum { BRIDGED_SHARE = 32 };

/* A restart can keep a COM off one rail for nearly two periods of frame inversion, of eight steps.
 */
enum { FEWEST_AROUND = 16 };

/* A multiplexed COM is on the rails for two steps in a row at most. */
enum { STATIC_STEPS = 3 };

/* A first step with fewer points shows no level. */
enum { FEWEST_POINTS = 8 };

/* A COM stays at one level for some steps in a scan, too, but never on a rail. */
static bool is_rest(const vk_step_reader *reader, const vk_measured_step *step, double highest)
{
    double level = step->pins->level.end;
    bool flat = step->span.kind == VK_SPAN_SLICE || fabs(step->pins->mean - level) < TOGETHER / 2;
    bool rest = step->span.still && flat &&
                (fabs(level - highest / 2) > (0.5 - NEAR_SUPPLY) * highest || highest < TOGETHER ||
                 (step > reader->steps && step[-1].rest));
    for (size_t probe = 1; probe < reader->probes.count; probe++)
        rest &= fabs(step->pins[probe].level.end - level) <=
                TOGETHER + reader->offset + VK_GAIN_DOUBT * fabs(level);
    return rest;
}

static void find_levels(vk_step_reader *reader)
{
    vk_measured_step *fresh = reader->steps + reader->next, *end = reader->steps + reader->count;
    for (size_t probe = 0; probe < reader->probes.count; probe++) {
        vk_hum *hum = &reader->hums[probe];
        *hum = vk_hum_fit(reader->steps, reader->count, probe, reader->period);
        for (vk_measured_step *step = reader->steps; step < end; step++)
            for (int n = 0; n < VK_STEP_PARTS; n++)
                step->pins[probe].clean[n] =
                    step->pins[probe].parts[n] -
                    vk_hum_mean(hum, step->part_ends[n], step->part_ends[n + 1]);
        for (size_t i = reader->next; i < reader->count; i++)
            reader->steps[i].pins[probe].level =
                vk_step_level(reader->steps, reader->count, i, probe, reader->period.steps,
                              reader->probes.list[probe], hum->doubt);
    }
    double highest = 0;
    for (const vk_measured_step *step = reader->steps; step < end; step++)
        highest = fmax(highest, step->pins->level.end);
    for (vk_measured_step *step = fresh; step < end; step++)
        step->rest = is_rest(reader, step, highest);
}

/* Those of the part's longest period. */
static size_t steps_around(const vk_step_reader *reader)
{
    int steps = 2 * vk_part_max_duty(reader->config->part);
    return steps > FEWEST_AROUND ? (size_t)steps : FEWEST_AROUND;
}

static void read_batch(vk_step_reader *reader)
{
    vk_measured_step *steps = reader->steps;
    size_t around = steps_around(reader), old = 0;
    while (old + around < reader->next &&
           (reader->count - old > VK_MOST_HUM_STEPS / 2 ||
            steps[reader->next].span.from - steps[old].span.from > BATCH))
        old++;
    reader->next -= old;
    reader->count -= old;
    memmove(steps, steps + old, reader->count * sizeof *steps);
    while (!reader->ended && reader->count < VK_MOST_HUM_STEPS &&
           (reader->count <= reader->next + around ||
            steps[reader->count - 1].span.to - steps[reader->next].span.from < BATCH)) {
        vk_span span;
        if (!(reader->ended = !vk_step_times_next(&reader->times, &span)))
            vk_step_measure(&steps[reader->count++], &reader->probes, span);
    }
    reader->ready = reader->count - (reader->ended ? 0 : around);
    find_levels(reader);
}

void vk_step_reader_begin(vk_step_reader *reader)
{
    memset(reader->gaps, 0, sizeof reader->gaps);
    reader->resumes = reader->from;
    reader->next = reader->ready = 0;
    reader->ended = true;
}

/* Goes on to the next stretch in which all the probes have samples. */
static void resume(vk_step_reader *reader)
{
    vk_gapless stretch = {reader->resumes, reader->to, VK_NEVER};
    vk_time bridged = vk_shortest_step(reader->config->part) / BRIDGED_SHARE;
    for (size_t probe = 0; probe < reader->probes.count; probe++)
        vk_track_narrow(reader->probes.list[probe]->track, bridged, &reader->gaps[probe], &stretch);
    reader->resumes = stretch.resumes;
    vk_step_times_begin(&reader->times, reader->probes.list[0], reader->config, stretch.from,
                        stretch.to);
    reader->next = reader->ready = reader->count = 0;
    reader->ended = false;
}

/* The COM's levels in the whole steps on one side of a step. */
typedef struct {
    size_t count;
    double levels[4 * VK_MAX_COM];
} side;

static void gather(const vk_step_reader *reader, size_t from, int way, side *s)
{
    size_t most = s->count + steps_around(reader);
    for (size_t i = from; i < reader->count && s->count < most; i += (size_t)way)
        if (!reader->steps[i].rest && reader->steps[i].span.kind == VK_SPAN_STEP)
            s->levels[s->count++] = reader->steps[i].pins->level.driven;
}

/* 1 or -1 if a level is the highest of those or the lowest, to half the finest rung. */
static int rail_among(const vk_step_reader *reader, const side *s, double level)
{
    double low = (double)INFINITY, high = -low;
    for (size_t i = 0; i < s->count; i++) {
        low = fmin(low, s->levels[i]);
        high = fmax(high, s->levels[i]);
    }
    double near = (high - low) / 2 / ilogb(reader->config->part->biases);
    return (level > high - near) - (level < low + near);
}

/* Vop may change, so a rail may be that of the steps before alone, or of those after. Where the two
 * differ, a step is on a rail only beside one on the other rail. */
static void find_rail(const vk_step_reader *reader, size_t index, vk_probed_step *step)
{
    side sides[2] = {0};
    gather(reader, index, -1, &sides[0]);
    gather(reader, index, 1, &sides[1]);
    side both = sides[0];
    gather(reader, index, 1, &both);
    bool between = false;
    int beside = 0;
    for (const side *s = sides; s < sides + 2; s++) {
        const side *range = s->count == steps_around(reader) ? s : &both;
        int rail = rail_among(reader, range, step->levels.com[0]);
        size_t on_rail = 0;
        while (on_rail < s->count && on_rail < STATIC_STEPS &&
               rail_among(reader, range, s->levels[on_rail]))
            on_rail++;
        step->is_static |= on_rail == STATIC_STEPS;
        between |= !rail;
        for (const side *next = sides; next < sides + 2 && !beside; next++)
            if (next->count > 1 && rail_among(reader, range, next->levels[1]) == -rail)
                beside = rail;
    }
    step->rail = beside || between ? beside : rail_among(reader, &both, step->levels.com[0]);
}

static void take_pins(const vk_step_reader *reader, const vk_measured_step *step,
                      vk_probed_step *probed)
{
    const vk_span *span = &step->span;
    double seconds = (double)(span->to - span->from) * 1e-12, means[VK_CAPTURE_MAX_PROBES];
    bool shows = span->kind != VK_SPAN_EARLY &&
                 (span->kind != VK_SPAN_LATE ||
                  span->to - span->from >= FEWEST_POINTS * reader->times.finest);
    for (size_t probe = 0; probe < reader->probes.count; probe++) {
        const vk_mismatch *mismatch = &reader->mismatches[probe];
        const vk_settled *level = &step->pins[probe].level;
        int pin = reader->pins[probe];
        probed->levels.pin[pin] = vk_mismatch_level(mismatch, level->driven);
        probed->curves.end.pin[pin] = shows ? vk_mismatch_level(mismatch, level->end) : (double)NAN;
        probed->doubt =
            fmax(probed->doubt, level->end_doubt + vk_mismatch_doubt(mismatch, level->end));
        /* An offset cannot be told from DC, so it stays in the means. */
        means[probe] =
            (step->pins[probe].mean - vk_hum_mean(&reader->hums[probe], span->from, span->to)) /
            (1 + mismatch->gain);
        probed->curves.area.pin[pin] = means[probe] * seconds;
        for (size_t com = 0; probe >= reader->probes.coms && com < reader->probes.coms; com++) {
            double read = step->pins[com].mean - step->pins[probe].mean,
                   real = means[com] - means[probe];
            probed->curves.square[reader->pins[com]][pin - VK_MAX_COM] =
                ((double)step->pins[probe].squares[com] + real * real - read * read) * seconds;
        }
    }
}

const vk_measured_step *vk_step_reader_next(vk_step_reader *reader, vk_probed_step *step)
{
    while (reader->next == reader->ready) {
        if (reader->ended && reader->resumes == VK_NEVER)
            return NULL;
        if (reader->ended)
            resume(reader);
        read_batch(reader);
    }
    const vk_measured_step *measured = &reader->steps[reader->next++];
    *step = (vk_probed_step){.levels.at = measured->span.from,
                             .to = measured->span.to,
                             .curves.coms = VK_MAX_COM,
                             .rest = measured->rest};
    for (int com = 0; com < VK_MAX_COM; com++)
        step->levels.com[com] = step->curves.end.com[com] = (double)NAN;
    step->com_doubt = measured->pins->level.driven_doubt;
    take_pins(reader, measured, step);
    if (!measured->rest && measured->span.kind != VK_SPAN_SLICE)
        find_rail(reader, reader->next - 1, step);
    return measured;
}
