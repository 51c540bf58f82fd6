#include "lcd/glass_blink.h"

#include <inttypes.h>

static void end_run(vk_blink_timer *timer)
{
    const vk_blink_run *run = &timer->run;
    if (run->edges >= 2 && !timer->judge->probes) { /* they cannot tell it from the host's doing */
        double hz = (double)(run->edges - 1) * 1e12 / (double)(run->last - run->first);
        if (timer->judge->log)
            vk_glass_judge_blink(timer->judge, run, hz);
        else
            timer->shown->blink_hz = hz;
    }
    timer->run = (vk_blink_run){0};
}

void vk_blink_end(vk_blink_timer *timer)
{
    timer->was_lit = timer->went_dark = false;
    end_run(timer);
}

static void count(vk_blink_timer *timer, vk_time at, vk_time grain, vk_asked asked)
{
    vk_blink_run *run = &timer->run;
    if (run->edges >= 2 && imaxabs(at - run->last - run->cycle) > 2 * grain) {
        vk_time last = run->last; /* another rate: it is measured apart, from this edge */
        end_run(timer);
        *run = (vk_blink_run){.first = last, .last = last, .edges = 1};
    }
    if (run->edges == 0)
        run->first = at;
    if (run->edges++ == 1)
        run->cycle = at - run->first;
    run->last = at;
    run->grain = grain;
    run->asked = asked;
}

bool vk_blink_watch(vk_blink_timer *timer, const vk_display *display, vk_time from, vk_asked asked)
{
    if (timer->host_acted <= from) {
        timer->host_acted = VK_NEVER;
        timer->first_half = display->lit;
        vk_blink_end(timer);
    }
    bool lit = asked.alternates
                   ? memcmp(&display->lit, &timer->first_half, sizeof display->lit) == 0
                   : vk_pixels_any(&display->lit);
    if (timer->was_lit && !lit) {
        timer->went_dark = true;
        count(timer, from, display->period, asked);
    }
    timer->was_lit = lit;
    return lit || !timer->went_dark;
}
