#include "lcd/glass_dc.h"

#include <math.h>

#define TENTH VK_MS(100)
#define SECOND VK_SECONDS(1)

/* A second becomes a sample only if it is worse than all before it, or has a doubt of its own. The
 * periods are the samples that say how much was measured. */
static void close_tenth(vk_dc_meter *meter)
{
    const vk_check *check = &vk_log_result(meter->judge->log)->checks[VK_LCD_DC];
    meter->open = (meter->open + 1) % VK_DC_TENTHS;
    vk_time from = meter->tenths[meter->open].at;
    double seconds = fmax((double)(meter->at - from) * 1e-12, 1);
    vk_lcd_step mean = {0};
    double doubt = 0;
    for (size_t i = 0; i < VK_DC_TENTHS; i++) {
        vk_add_pins(&mean, &meter->tenths[(meter->open + i) % VK_DC_TENTHS], 1 / seconds);
        doubt += meter->doubts[i] / seconds;
    }
    vk_extreme worst = vk_glass_largest_dc(&mean, meter->judge->config, meter->coms, meter->wired);
    worst.volts += 1e-11; /* so that half a µV rounds one way, in whatever order it was summed */
    if (doubt > 0 || worst.volts > fmax(check->worst, 0) + 2e-6) /* fmax skips a NAN */
        vk_glass_judge_second(meter->judge, from, meter->at, worst, doubt);
    meter->doubts[meter->open] = 0;
    meter->tenths[meter->open] = (vk_lcd_step){.at = meter->at};
}

void vk_dc_add(vk_dc_meter *meter, const vk_lcd_step *mean, double doubt, vk_time to, vk_time grain)
{
    for (int closed = 0; meter->at < to; closed++) {
        /* From here every second is the same, until one reaches past the end. */
        vk_time skipped = (to - meter->at - 2 * SECOND) / grain * grain;
        if (closed == VK_DC_TENTHS + 1 && skipped > 0) {
            meter->at += skipped;
            for (size_t i = 0; i < VK_DC_TENTHS; i++)
                meter->tenths[i].at += skipped;
        }
        vk_time due = (meter->at / TENTH + 1) * TENTH;
        vk_time until = meter->at + (due - meter->at + grain - 1) / grain * grain;
        until = until < to ? until : to;
        vk_add_pins(&meter->tenths[meter->open], mean, (double)(until - meter->at) * 1e-12);
        meter->doubts[meter->open] += doubt * (double)(until - meter->at) * 1e-12;
        meter->at = until;
        if (until >= due)
            close_tenth(meter);
    }
}

void vk_dc_rest(vk_dc_meter *meter, vk_time to)
{
    vk_dc_add(meter, &(vk_lcd_step){0}, 0, to, 1);
}

void vk_dc_add_tail(vk_dc_meter *meter, const vk_lcd_step *area)
{
    vk_add_pins(&meter->tenths[meter->open], area, 1);
}
