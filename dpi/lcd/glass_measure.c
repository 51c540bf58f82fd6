/* Measures one drive period from its pin voltages. */
#include "lcd/glass.h"

#include <math.h>

#define NONE ((double)NAN)

/* In its own slot a lit pixel gets all of Vop, and a dark one at most 3/5 of it. */
#define LIT_FRACTION 0.8

int vk_glass_com0(const vk_lcd_step *step, double swing)
{
    double others = 0;
    for (int pin = 1; pin < 4; pin++) {
        if (fabs(step->com[0] - step->com[pin]) < 0.1 * swing)
            return 0;
        others += step->com[pin] / 3;
    }
    return step->com[0] > others ? 1 : -1;
}

static vk_time length_of(const vk_display *display, size_t step)
{
    vk_time end = step + 1 < display->step_count ? display->steps[step + 1].at : display->period;
    return end - display->steps[step].at;
}

static void measure_swing(vk_display *display, const vk_part *part)
{
    double low = display->steps[0].com[0];
    double high = low;
    for (size_t i = 0; i < display->step_count; i++) {
        for (int pin = 0; pin < part->com_pins; pin++) {
            low = fmin(low, display->steps[i].com[pin]);
            high = fmax(high, display->steps[i].com[pin]);
        }
    }
    display->v_low = low;
    display->vop = high - low;
}

/* The duty is the share of the time in which COM0 is selected, and the bias is how far from a rail
 * it waits for the rest. False if that is no regular scan. */
static bool measure_scan(vk_display *display, int frames, const vk_part *part)
{
    double selected = 0;
    double waiting = 0;
    double offset = 0;
    double longest = 0;
    for (size_t i = 0; i < display->step_count; i++) {
        double length = (double)length_of(display, i);
        double level = (display->steps[i].com[0] - display->v_low) / display->vop;
        longest = fmax(longest, length);
        if (vk_glass_com0(&display->steps[i], display->vop)) {
            selected += length;
        } else {
            waiting += length;
            offset += length * fmin(level, 1 - level);
        }
    }
    if (frames == 0 || selected <= 0 || waiting <= 0)
        return false;
    double duty = (double)display->period / selected;
    if (fabs(duty - round(duty)) > 0.2 || round(duty) < 2 || round(duty) > vk_part_max_duty(part) ||
        longest > 1.5 * selected / frames)
        return false;
    display->duty = (int)lround(duty);
    display->bias = (int)lround(waiting / fmax(offset, waiting / 100));
    display->frame_hz = frames * 1e12 / (double)display->period;
    return true;
}

int vk_glass_slot(const vk_display *display, size_t step)
{
    double middle = (double)display->steps[step].at + (double)length_of(display, step) / 2;
    return (int)(middle * 1e-12 * display->frame_hz * display->duty) % display->duty;
}

static void keep_if(bool better, vk_extreme *extreme, double volts, int seg, int com)
{
    if (better || isnan(extreme->volts))
        *extreme = (vk_extreme){volts, seg, com};
}

/* Integrates the pixels of one COM. Between pixels that differ only by rounding, the first wins. */
static void measure_row(vk_display *display, int com, const vk_pixels *wired, vk_stretch *stretch)
{
    double mean[VK_MAX_SEG] = {0};
    double square[VK_MAX_SEG] = {0};
    uint64_t ever_lit = 0;
    uint64_t ever_dark = 0;
    for (size_t i = 0; i < display->step_count; i++) {
        const vk_lcd_step *step = &display->steps[i];
        double share = (double)length_of(display, i) / (double)display->period;
        double com_volts = step->com[com];
        for (int seg = 0; seg < VK_MAX_SEG; seg++) {
            double volts = com_volts - step->seg[seg];
            mean[seg] += volts * share;
            square[seg] += volts * volts * share;
        }
        if (display->frozen || vk_glass_slot(display, i) != com)
            continue;
        uint64_t lit = 0;
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            lit |= (uint64_t)(fabs(com_volts - step->seg[seg]) > LIT_FRACTION * display->vop)
                   << seg;
        ever_lit |= lit;
        ever_dark |= ~lit;
    }

    const double rounding = 1e-9;
    for (uint64_t left = display->segs; left; left &= left - 1) {
        int seg = __builtin_ctzll(left);
        double rms = display->rms[seg][com] = sqrt(square[seg]);
        bool lit = (ever_lit & ~ever_dark) >> seg & 1;
        bool dark = (ever_dark & ~ever_lit) >> seg & 1;
        display->lit.com[seg] |= (uint16_t)((unsigned)lit << com);
        if (!(wired->com[seg] >> com & 1))
            continue;
        double dc = fabs(mean[seg]);
        keep_if(dc > stretch->dc.volts + rounding, &stretch->dc, dc, seg, com);
        if (lit)
            keep_if(rms < stretch->weakest_lit.volts - rounding, &stretch->weakest_lit, rms, seg,
                    com);
        if (dark)
            keep_if(rms > stretch->strongest_dark.volts + rounding, &stretch->strongest_dark, rms,
                    seg, com);
    }
}

vk_stretch vk_glass_measure(vk_display *display, int frames, const vk_part *part,
                            const vk_pixels *wired)
{
    vk_stretch stretch = {
        .weakest_lit.volts = NONE, .strongest_dark.volts = NONE, .dc.volts = NONE};
    display->on = true;
    display->duty = display->bias = 0;
    display->frame_hz = 0;
    memset(&display->lit, 0, sizeof display->lit);
    memset(display->rms, 0, sizeof display->rms);
    measure_swing(display, part);
    display->frozen = !(display->vop > 0 && measure_scan(display, frames, part));
    int coms = display->frozen ? part->com_pins : display->duty;
    display->segs = vk_part_segs(part, coms);
    for (int com = 0; com < coms; com++)
        measure_row(display, com, wired, &stretch);
    display->v_on_rms = stretch.weakest_lit.volts;
    display->v_off_rms = stretch.strongest_dark.volts;
    display->dc = stretch.dc.volts;
    return stretch;
}
