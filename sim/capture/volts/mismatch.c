#include "capture/volts/mismatch.h"

#include "capture/volts/track.h"

#include <math.h>

void vk_mismatch_add(vk_mismatch_seen *seen, const vk_display *period, int pin)
{
    enum { LOWEST, BETWEEN, HIGHEST };
    double rung = period->vop / period->bias, rungs[VK_MAX_STEPS];
    double low = (double)INFINITY, high = -low, errors[3] = {0}, counts[3] = {0};
    for (size_t i = 0; i < period->step_count; i++) {
        rungs[i] = round((period->steps[i].pin[pin] - period->v_low) / rung);
        low = fmin(low, rungs[i]);
        high = fmax(high, rungs[i]);
    }
    for (size_t i = 0; i < period->step_count; i++) {
        int place = rungs[i] == low ? LOWEST : rungs[i] == high ? HIGHEST : BETWEEN;
        errors[place] += period->steps[i].pin[pin] - period->v_low - rungs[i] * rung;
        counts[place]++;
    }
    double at_low = errors[LOWEST] / counts[LOWEST];
    double at_high = high > low ? errors[HIGHEST] / counts[HIGHEST] : at_low;
    double shift = (at_low + at_high) / 2;
    size_t n = seen->count++;
    seen->swings[n] = (float)((high - low) * rung);
    seen->middles[n] = (float)(period->v_low + (high + low) / 2 * rung);
    seen->gains[n] = high > low ? (float)(at_high - at_low) / seen->swings[n] : 0;
    seen->shifts[n] = (float)shift;
    seen->bends[n] = counts[BETWEEN] > 0 ? (float)(errors[BETWEEN] / counts[BETWEEN] - shift) : 0;
}

/* A swing that is off by more than a gain can be is a fault, and hides what the gain is. One whose
 * levels between do not follow may be a fault too, so that much of it stays in doubt. */
vk_mismatch vk_mismatch_of(vk_mismatch_seen *seen, double most_offset, double doubt)
{
    vk_mismatch unknown = {.gain_doubt = VK_GAIN_DOUBT, .doubt = most_offset};
    if (seen->count == 0)
        return unknown;
    double swing = vk_quantile(seen->swings, seen->count, 0.5);
    vk_mismatch found = {
        vk_quantile(seen->gains, seen->count, 0.5), fmin(doubt / swing, VK_GAIN_DOUBT),
        .middle = vk_quantile(seen->middles, seen->count, 0.5), .reach = swing / 2};
    if (fabs(found.gain) > VK_GAIN_DOUBT + found.gain_doubt)
        return unknown;
    double offset = vk_quantile(seen->shifts, seen->count, 0.5) - found.gain * found.middle;
    found.offset =
        copysign(fmin(fabs(offset), most_offset + found.gain_doubt * fabs(found.middle)), offset);
    found.doubt = fmin(fabs(vk_quantile(seen->bends, seen->count, 0.5)), fabs(found.gain) * swing);
    return found;
}

double vk_mismatch_level(const vk_mismatch *mismatch, double volts)
{
    return (volts - mismatch->offset) / (1 + mismatch->gain);
}

double vk_mismatch_doubt(const vk_mismatch *mismatch, double volts)
{
    return mismatch->doubt +
           mismatch->gain_doubt * fmax(fabs(volts - mismatch->middle) - mismatch->reach, 0);
}
