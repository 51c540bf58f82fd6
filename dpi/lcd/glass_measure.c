#include "lcd/glass_measure.h"

#include "lcd/supply.h"

#include <math.h>

#define NONE ((double)NAN)

/* In its own slot a lit pixel gets all of Vop, and a dark one at most 3/5 of it. */
#define LIT_FRACTION 0.8

/* Of Vop: half a rung at the finest bias. */
#define ON_RAIL 0.1

/* In a regular scan a period is a whole number of slots, to this much of one; and no step is longer
 * than so many slots. */
#define UNEVEN_DUTY 0.2
#define LONGEST_STEP 1.5

/* A probed COM that has not come this near to its level, as a share of Vop, may hide which it is.
 */
#define UNSETTLED 0.1

/* Makes probed steps that are nearly of one length exactly so. False if they are not. */
static bool even_out(vk_display *display)
{
    vk_time count = (vk_time)display->step_count, length = display->period / count;
    for (size_t i = 0; i < display->step_count; i++)
        if (fabs((double)(vk_step_length(display, i) - length)) > VK_UNEVEN_STEP * (double)length)
            return false;
    for (vk_time i = 0; i < count; i++)
        display->steps[i].at = i * length;
    return true;
}

double vk_step_swing(const vk_lcd_step *step, const vk_config *config)
{
    double low = step->com[0];
    double high = low;
    for (int pin = 1; pin < config->part->com_pins; pin++) {
        low = step->com[pin] < low ? step->com[pin] : low;
        high = step->com[pin] > high ? step->com[pin] : high;
    }
    VK_EACH_SEG (seg, config->segs) {
        double volts = step->seg[seg];
        low = volts < low ? volts : low;
        high = volts > high ? volts : high;
    }
    return high - low;
}

int vk_com0_polarity(const vk_lcd_step *step, double swing)
{
    double others = 0;
    for (int pin = 1; pin < 4; pin++) {
        if (fabs(step->com[0] - step->com[pin]) < ON_RAIL * swing)
            return 0;
        others += step->com[pin] / 3;
    }
    return step->com[0] > others ? 1 : -1;
}

int vk_rail_polarity(const vk_lcd_step *step, const vk_config *config)
{
    vk_rails rails = vk_supply_rails(config);
    double height = (step->com[0] - rails.floor) / (rails.top - rails.floor);
    return (height > 1 - ON_RAIL) - (height < ON_RAIL);
}

static void measure_swing(vk_display *display, int coms)
{
    double low = display->steps[0].com[0];
    double high = low;
    for (size_t i = 0; i < display->step_count; i++) {
        for (int pin = 0; pin < coms; pin++) {
            low = fmin(low, display->steps[i].com[pin]);
            high = fmax(high, display->steps[i].com[pin]);
        }
    }
    display->v_low = low;
    display->vop = high - low;
}

static double from_rail(const vk_display *display, double volts)
{
    double level = (volts - display->v_low) / display->vop;
    return fmin(level, 1 - level);
}

bool vk_is_on_rail(const vk_display *display, double volts)
{
    return from_rail(display, volts) < ON_RAIL;
}

static void weigh_probed(const vk_display *display, const vk_real_steps *real, vk_stretch *stretch)
{
    for (size_t i = 0; i < display->step_count; i++) {
        double level = display->steps[i].com[0];
        if (vk_is_on_rail(display, level))
            stretch->rail_doubt = fmax(stretch->rail_doubt, real->com_doubts[i]);
        else if (fabs(from_rail(display, level) - 1.0 / display->bias) > UNSETTLED)
            stretch->unproven |= VK_CHECK_BIT(VK_LCD_BIAS);
        if (fabs(level - real->ends[i].com[0]) > UNSETTLED * display->vop)
            stretch->unproven = VK_CHECK_BIT(VK_LCD_DUTY) | VK_CHECK_BIT(VK_LCD_BIAS) |
                                VK_CHECK_BIT(VK_LCD_VOP) | VK_CHECK_BIT(VK_LCD_FRAME);
    }
}

/* The duty is the share of the time in which COM0 is on a rail, and the bias is how far from a rail
 * it waits for the rest. False if that is no regular scan. */
static bool measure_scan(vk_display *display, int frames, bool probed, const vk_part *part)
{
    double selected = 0;
    double waiting = 0;
    double offset = 0;
    double longest = 0;
    for (size_t i = 0; i < display->step_count; i++) {
        double length = (double)vk_step_length(display, i);
        double volts = display->steps[i].com[0];
        longest = fmax(longest, length);
        if (vk_is_on_rail(display, volts)) {
            selected += length;
        } else {
            waiting += length;
            offset += length * from_rail(display, volts);
        }
    }
    double duty = (double)display->period / selected;
    if (frames == 0 || selected <= 0 || (probed && 2 * round(duty) != (double)display->step_count))
        return false;
    if (fabs(duty - round(duty)) > UNEVEN_DUTY || round(duty) < (part->duties >> 1 & 1 ? 1 : 2) ||
        round(duty) > vk_part_max_duty(part) || longest > LONGEST_STEP * selected / frames)
        return false;
    display->duty = (int)lround(duty);
    display->bias = waiting == 0 ? 1 : (int)lround(waiting / fmax(offset, waiting / 100));
    display->frame_hz = frames * 1e12 / (double)display->period;
    return true;
}

void vk_extreme_keep(vk_extreme *kept, vk_extreme pixel, bool least)
{
    double gain = least ? kept->volts - pixel.volts : pixel.volts - kept->volts;
    if (gain > 1e-9 || isnan(kept->volts))
        *kept = pixel;
}

vk_extreme vk_glass_largest_dc(const vk_lcd_step *mean, const vk_config *config, int coms,
                               const vk_pixels *wired)
{
    vk_extreme largest = {.volts = NONE};
    vk_segs segs = vk_config_segs(config, coms);
    for (int com = 0; com < coms; com++) {
        VK_EACH_SEG (seg, segs) {
            if (wired->com[seg] >> com & 1)
                vk_extreme_keep(
                    &largest, (vk_extreme){fabs(mean->com[com] - mean->seg[seg]), seg, com}, false);
        }
    }
    return largest;
}

void vk_add_pins(vk_lcd_step *sum, const vk_lcd_step *pins, double factor)
{
    for (int pin = 0; pin < VK_LCD_PINS; pin++)
        sum->pin[pin] += pins->pin[pin] * factor;
}

static double share_of(const vk_display *display, size_t step)
{
    return (double)vk_step_length(display, step) / (double)display->period;
}

/* The mean squares of one COM's pixels. */
static void square_row(const vk_display *display, const vk_real_steps *real, int com,
                       double *square)
{
    if (real->count && com < real->sum.coms) {
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            square[seg] = fmax(real->sum.square[com][seg], 0) * 1e12 / (double)display->period;
        return;
    }
    for (size_t i = 0; i < display->step_count; i++) {
        const vk_lcd_step *step = &display->steps[i];
        double share = share_of(display, i), com_volts = step->com[com];
        for (int seg = 0; seg < VK_MAX_SEG; seg++) {
            double volts = com_volts - step->seg[seg];
            square[seg] += volts * volts * share;
        }
    }
}

static void measure_row(vk_display *display, const vk_real_steps *real, int com,
                        const vk_pixels *wired, vk_stretch *stretch)
{
    double square[VK_MAX_SEG] = {0};
    int lit_steps[VK_MAX_SEG] = {0}, own_steps = 0;
    square_row(display, real, com, square);
    for (size_t i = 0; i < display->step_count && !display->frozen; i++) {
        const vk_lcd_step *step = &display->steps[i];
        if (vk_glass_slot(display, vk_step_middle(display, i)) != com)
            continue;
        own_steps++;
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            lit_steps[seg] += fabs(step->com[com] - step->seg[seg]) > LIT_FRACTION * display->vop;
    }

    VK_EACH_SEG (seg, display->segs) {
        double rms = display->rms[seg][com] =
            isnan(display->steps->com[com]) ? NONE : sqrt(square[seg]);
        bool lit = own_steps && lit_steps[seg] == own_steps;
        bool dark = own_steps && lit_steps[seg] == 0;
        display->lit.com[seg] |= (uint16_t)((unsigned)lit << com);
        if (!(wired->com[seg] >> com & 1))
            continue;
        if (lit || dark)
            vk_extreme_keep(lit ? &stretch->weakest_lit : &stretch->strongest_dark,
                            (vk_extreme){rms, seg, com}, lit);
    }
}

vk_stretch vk_glass_measure(vk_display *display, const vk_real_steps *real, int frames, int coms,
                            const vk_config *config, const vk_pixels *wired)
{
    const vk_part *part = config->part;
    vk_stretch stretch = {.weakest_lit.volts = NONE, .strongest_dark.volts = NONE};
    display->on = true;
    display->duty = display->bias = 0;
    display->frame_hz = 0;
    memset(&display->lit, 0, sizeof display->lit);
    memset(display->rms, 0, sizeof display->rms);
    measure_swing(display,
                  real->probed ? 1 : part->com_pins); /* other channels have their own gains */
    if (real->probed && frames && !even_out(display))
        frames = 0;
    display->frozen = !(display->vop > 0 && measure_scan(display, frames, real->probed, part));
    if (real->probed && !display->frozen)
        weigh_probed(display, real, &stretch);
    coms = display->frozen ? coms : display->duty;
    display->segs = vk_config_segs(config, coms);
    for (int com = 0; com < coms; com++)
        measure_row(display, real, com, wired, &stretch);
    stretch.loaded = real->count > 0;
    if (stretch.loaded)
        vk_add_pins(&stretch.mean, &real->sum.area, 1e12 / (double)display->period);
    for (size_t i = 0; i < display->step_count && !stretch.loaded; i++)
        vk_add_pins(&stretch.mean, &display->steps[i], share_of(display, i));
    stretch.dc = vk_glass_largest_dc(&stretch.mean, config, coms, wired);
    display->v_on_rms = stretch.weakest_lit.volts;
    display->v_off_rms = stretch.strongest_dark.volts;
    display->dc = stretch.dc.volts;
    return stretch;
}
