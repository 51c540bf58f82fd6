/* The glass checker. It is given the voltages on the COM and SEG pins and knows the supply rails,
 * but never sees the chip's registers: duty, bias, rates and pixels are all measured. */
#ifndef VK_LCD_GLASS_H
#define VK_LCD_GLASS_H

#include "lcd/glass_dc.h"
#include "lcd/glass_judge.h"
#include "lcd/glass_restarts.h"
#include "lcd/supply.h"

typedef struct {
    const vk_config *config;
    vk_log *log;       /* judges into this; or NULL, and then */
    vk_display *shown; /* keeps here the last period with lit pixels, or else the last */
    vk_pixels wired;   /* the panel's pixels; all where it names none */

    vk_display open; /* the steps since `opened` */
    vk_real_steps real;
    vk_time opened;
    bool aligned;   /* they begin with COM0's slot */
    bool selected;  /* COM0, in the last step */
    bool high, low; /* the polarities that its slots have had */
    int frames;

    struct {
        size_t step_count;
        double com0[VK_MAX_STEPS];
        double dc;
        vk_time period;
        bool lit;
    } before;
    int excused;        /* rises with each period unlike the one before, and falls with the rest */
    vk_time unfinished; /* the time driven since the last whole period */
    bool driven;
    vk_dc_meter dc;
    vk_restarts restarts;

    vk_time host_acted;
    vk_asked asked, asked_next; /* of the open steps, and from the host's last change */
    bool blinked_dark;
    vk_pixels first_half; /* of a blink that alternates */
    vk_blink_run blink;

    bool marked;
    vk_lcd_step marked_area; /* V·ps since */
    vk_log_counts marked_counts;
    uint64_t marked_edges;
} vk_glass;

/* Give either a log or a display to fill. */
void vk_glass_init(vk_glass *glass, const vk_config *config, vk_log *log, vk_display *shown);

/* The levels that the pins are driven to. One level on all of them is a rest, but in static drive.
 */
void vk_glass_step(vk_glass *glass, const vk_lcd_step *step);
void vk_glass_rest(vk_glass *glass, vk_time now);

/* With a load: what the pins really did in the last step or rest. Call it as that ends. */
void vk_glass_curves(vk_glass *glass, const vk_lcd_curves *curves);

/* The one thing that voltages cannot tell: the change at `now` was the host's doing. Without it, a
 * display that firmware flashes at its own rate would be taken for the chip's blink. */
void vk_glass_host_acted(vk_glass *glass, vk_time now, vk_asked asked);

/* The waveform since the mark, `length` long, comes another `times` times. */
void vk_glass_mark(vk_glass *glass);
void vk_glass_repeat(vk_glass *glass, uint64_t times, vk_time length);

/* Nothing follows `now`. */
void vk_glass_flush(vk_glass *glass, vk_time now);

#endif
