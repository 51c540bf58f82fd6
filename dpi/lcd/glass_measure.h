/* Measures one drive period, or a piece of one, from its pin voltages. */
#ifndef VK_LCD_GLASS_MEASURE_H
#define VK_LCD_GLASS_MEASURE_H

#include "log/log.h"

/* A pixel's figure. */
typedef struct {
    double volts; /* NAN where no pixel qualifies */
    int seg, com;
} vk_extreme;

/* What measuring a stretch of steps gives beside its vk_display, over the panel's pixels. */
typedef struct {
    vk_time from, at;
    vk_extreme weakest_lit, strongest_dark, dc;
    vk_lcd_step mean; /* of each pin */
} vk_stretch;

/* Whether COM0 stands apart from the other COMs; 0, or its polarity. */
int vk_glass_com0(const vk_lcd_step *step, double swing);

/* Fills in `display` from its steps and period, which span `frames` frames. Where they are no
 * regular scan it sets `frozen`, and measures only the voltages of the pixels on `coms` COMs. */
vk_stretch vk_glass_measure(vk_display *display, int frames, int coms, const vk_config *config,
                            const vk_pixels *wired);

/* The COM whose slot holds this step of a display that is not frozen. */
int vk_glass_slot(const vk_display *display, size_t step);

/* The largest voltage across a pixel whose pins stand at `mean`. */
vk_extreme vk_glass_largest_dc(const vk_lcd_step *mean, const vk_config *config, int coms,
                               const vk_pixels *wired);

/* Keeps the lesser or the greater. Between pixels that differ only by rounding, the first wins. */
void vk_extreme_keep(vk_extreme *kept, vk_extreme pixel, bool least);

#endif
