#include "capture/volts/hum.h"

/* Tens of millivolts are ordinary. Much more is not taken for hum, and twice this still keeps the
 * rungs of any ladder apart. */
#define MOST_HUM 0.15

/* Of its cycle. Over less, two steps differ by under half of the hum. */
#define LEAST_SHIFT 0.075

/* Other steps at one level are compared across a third of its cycle or more, where it differs most.
 */
#define LEAST_LAG VK_MS(7)

/* A level comes again within the steps of the longest period. */
enum { LONGEST_SEARCH = 2 * VK_MAX_COM };

/* Fewer pairs would fit a sine whatever they held. */
enum { FEWEST_PAIRS = 8 };

/* A step with a fault of its own stands out by so many times the RMS of the rest. */
#define OUTLIER 3.0
enum { ROUNDS = 3 };

/* Keeps the fit small where the steps always meet the hum at one phase, in the weight of a pair. */
#define RIDGE 0.25

/* Hum lasts, and a fault that looks like it does not. So it is taken out if it explains this much
 * of the differences, and the two halves of the steps agree to this much of it. What they differ by
 * is in doubt. */
#define EXPLAINS 0.5
#define AGREES 0.7

/* So much of it is in doubt for its harmonics. With less explained than the second figure, they are
 * larger than that, and than the noise. */
#define HARMONICS 0.1
#define CLEAN 0.95

/* One that is left in may move a level and the rail that it is held to, in opposite ways. */
#define DOUBT_IF_LEFT 1.5

/* What two steps at one level differ by, and what a cosine and a sine would. */
typedef struct {
    double volts, cos, sin;
} pair;

double vk_hum_mean(const vk_hum *hum, vk_time from, vk_time to)
{
    double turn = M_PI * hum->hz * 1e-12 * (double)(to - from);
    double phase = M_PI * hum->hz * 1e-12 * ((double)from + (double)to);
    return (hum->cos * cos(phase) + hum->sin * sin(phase)) * (turn > 0 ? sin(turn) / turn : 1);
}

static pair end_of(const vk_measured_step *step, size_t probe, double hz)
{
    vk_time from = step->part_ends[VK_STEP_PARTS - 1], to = step->part_ends[VK_STEP_PARTS];
    bool whole = step->span.kind == VK_SPAN_STEP || step->span.kind == VK_SPAN_SLICE;
    return (pair){whole ? step->pins[probe].parts[VK_STEP_PARTS - 1] : (double)NAN,
                  vk_hum_mean(&(vk_hum){hz, .cos = 1}, from, to),
                  vk_hum_mean(&(vk_hum){hz, .sin = 1}, from, to)};
}

/* A loaded glass leaves each step of a period a little off, in a way that may look like hum. So a
 * step is held to the same one a period or two before, if the hum has moved on by then. Else gives
 * 0. */
static size_t lag_of(vk_period period, size_t count, double hz)
{
    for (size_t n = 1; n <= 2 && 2 * n * period.steps < count; n++)
        if (fabs(remainder(hz * 1e-12 * (double)n * (double)period.length, 1)) > LEAST_SHIFT)
            return n * period.steps;
    return 0;
}

static size_t find_pairs(const vk_measured_step *steps, size_t count, size_t probe,
                         vk_period period, double hz, pair *pairs)
{
    pair ends[VK_MOST_HUM_STEPS];
    size_t found = 0, before = 0, lag = lag_of(period, count, hz);
    for (size_t i = 0; i < count; i++) {
        const pair *own = &ends[i];
        ends[i] = end_of(&steps[i], probe, hz);
        while (lag ? before + lag <= i : steps[before].span.to <= steps[i].span.to - LEAST_LAG)
            before++;
        for (size_t back = 1; back <= before && back <= (lag ? 1 : LONGEST_SEARCH); back++) {
            const pair *twin = &ends[before - back];
            if (fabs(own->volts - twin->volts) < 2 * MOST_HUM) {
                pairs[found++] =
                    (pair){own->volts - twin->volts, own->cos - twin->cos, own->sin - twin->sin};
                break;
            }
        }
    }
    return found;
}

/* By least squares. Gives the share of the differences that it explains. */
static double fit(const pair *pairs, size_t count, vk_hum *hum)
{
    double most = (double)INFINITY, explained = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double cc = RIDGE, cs = 0, ss = RIDGE, cv = 0, sv = 0, vv = 0, used = 0;
        for (const pair *p = pairs; p < pairs + count; p++) {
            if (fabs(p->volts - hum->cos * p->cos - hum->sin * p->sin) > most)
                continue;
            cc += p->cos * p->cos, cs += p->cos * p->sin, ss += p->sin * p->sin;
            cv += p->cos * p->volts, sv += p->sin * p->volts, vv += p->volts * p->volts;
            used++;
        }
        hum->cos = (cv * ss - sv * cs) / (cc * ss - cs * cs);
        hum->sin = (sv * cc - cv * cs) / (cc * ss - cs * cs);
        double fitted = hum->cos * cv + hum->sin * sv;
        explained = vv > 0 ? fitted / vv : 0;
        most = OUTLIER * sqrt((vv - fitted) / used);
    }
    return explained;
}

vk_hum vk_hum_fit(const vk_measured_step *steps, size_t count, size_t probe, vk_period period)
{
    pair pairs[VK_MOST_HUM_STEPS];
    vk_hum at_60 = {.hz = 60}, hum = {.hz = 50};
    double explained = fit(pairs, find_pairs(steps, count, probe, period, at_60.hz, pairs), &at_60);
    size_t found = find_pairs(steps, count, probe, period, hum.hz, pairs);
    double at_50 = fit(pairs, found, &hum);
    if (at_50 < explained)
        found = find_pairs(steps, count, probe, period, (hum = at_60).hz, pairs);
    vk_hum early = hum, late = hum;
    fit(pairs, found / 2, &early);
    fit(pairs + found / 2, found - found / 2, &late);
    double amplitude = hypot(hum.cos, hum.sin),
           apart = hypot(early.cos - late.cos, early.sin - late.sin);
    bool explains = fmax(at_50, explained) >= EXPLAINS;
    double lasting = fmin(hypot(early.cos, early.sin), hypot(late.cos, late.sin));
    if (!explains || apart > AGREES * amplitude || found < FEWEST_PAIRS || amplitude > MOST_HUM)
        return (vk_hum){.doubt = DOUBT_IF_LEFT * fmin(explains ? amplitude : lasting, MOST_HUM)};
    hum.doubt = hypot(amplitude * sqrt(fmax(CLEAN - fmax(at_50, explained), HARMONICS * HARMONICS)),
                      apart / 2);
    return hum;
}
