#include "lcd/glass_restarts.h"

#include <math.h>

enum { HABIT = 3 }; /* restarts in a row */

static void judge_burst(const vk_restarts *restarts, vk_glass_judge *judge, const vk_pixels *wired,
                        vk_time now)
{
    vk_stretch stretch = {restarts->burst.from, now, .weakest_lit.volts = (double)NAN,
                          .strongest_dark.volts = (double)NAN};
    int duty = restarts->burst.duty;
    vk_segs segs = vk_config_segs(judge->config, duty);
    for (int com = 0; com < duty; com++) {
        VK_EACH_SEG (seg, segs) {
            double rms = sqrt(restarts->burst.squares[seg][com] / (double)(now - stretch.from));
            bool lit = vk_pixels_has(&restarts->burst.lit, seg, com);
            if (vk_pixels_has(wired, seg, com))
                vk_extreme_keep(lit ? &stretch.weakest_lit : &stretch.strongest_dark,
                                (vk_extreme){rms, seg, com}, lit);
        }
    }
    vk_glass_judge_restarts(judge, &stretch, duty, restarts->burst.bias, restarts->burst.vop);
}

void vk_restarts_begin(vk_restarts *restarts, vk_glass_judge *judge, const vk_pixels *wired,
                       vk_time now)
{
    /* A pause of a period or more is the host flashing the display, which is meant to be seen. */
    bool quick = !restarts->burst.mixed && now - restarts->burst.stopped < restarts->burst.period;
    /* A set-up may start the drive afresh within its first step. */
    bool false_start = restarts->burst.period == 0 && restarts->burst.stopped == now;
    if (quick && restarts->in_a_row == HABIT - 1)
        judge_burst(restarts, judge, wired, now);
    else if (!false_start)
        restarts->in_a_row = quick ? restarts->in_a_row + 1 : 0;
    memset(&restarts->burst, 0, sizeof restarts->burst);
    restarts->burst.from = now;
}

void vk_restarts_add(vk_restarts *restarts, const vk_display *display, double times, vk_time now,
                     bool guessed)
{
    bool whole = !display->frozen;
    restarts->burst.stopped = now;
    if (whole && restarts->burst.period == 0) {
        restarts->burst.period = display->period;
        restarts->burst.duty = display->duty;
        restarts->burst.bias = display->bias;
        restarts->burst.vop = display->vop;
        restarts->burst.lit = display->lit;
    }
    restarts->burst.mixed =
        restarts->burst.mixed || guessed || now - restarts->burst.from > VK_GLASS_PATIENCE ||
        (whole && (display->duty != restarts->burst.duty || display->bias != restarts->burst.bias ||
                   memcmp(&display->lit, &restarts->burst.lit, sizeof display->lit) != 0));
    for (int seg = 0; seg < VK_MAX_SEG && !restarts->burst.mixed; seg++)
        for (int com = 0; com < restarts->burst.duty; com++)
            restarts->burst.squares[seg][com] +=
                display->rms[seg][com] * display->rms[seg][com] * (double)display->period * times;
}

void vk_restarts_add_tail(vk_restarts *restarts, const vk_lcd_curves *curves)
{
    for (int com = 0; com < curves->coms; com++)
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            restarts->burst.squares[seg][com] += curves->square[com][seg] * 1e12;
}
