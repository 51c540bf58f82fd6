/* The glass checker. It is given the voltages on the COM and SEG pins and knows the supply rails,
 * but never sees the chip's registers: duty, bias, rates and pixels are all measured. */
#ifndef VK_LCD_GLASS_H
#define VK_LCD_GLASS_H

#include "lcd/glass_blink.h"
#include "lcd/glass_dc.h"
#include "lcd/glass_ends.h"
#include "lcd/glass_restarts.h"
#include "lcd/supply.h"

/* A step as an oscilloscope shows it. A COM that is not probed is NAN. */
typedef struct {
    vk_lcd_step levels; /* that the pins head for */
    vk_time to;
    vk_lcd_curves curves;    /* their ends are NAN where the recording cuts the step short */
    double doubt, com_doubt; /* of those ends, and of COM0's level; beside the converter's step */
    int rail;                /* COM0 is at its highest, 1, or its lowest, -1, */
    bool is_static;          /* and never between */
    bool rest;               /* the pins stay together, as on a display that is off */
} vk_probed_step;

typedef struct {
    vk_glass_judge judge; /* with no log, it only measures */
    vk_glass_ends *ends;  /* of probed steps; or NULL */
    vk_pixels wired;      /* the panel's pixels; all where it names none */

    vk_steps_seen open; /* the steps since `opened` */
    vk_time opened;
    bool aligned;   /* they begin with COM0's slot */
    bool selected;  /* COM0, in the last step */
    bool high, low; /* the polarities that its slots have had */
    int frames;

    struct {
        size_t step_count;
        double com0[VK_MAX_STEPS], doubts[VK_MAX_STEPS];
        double dc;
        vk_time period;
    } before;
    int excused;        /* rises with each period unlike the one before, and falls with the rest */
    vk_time unfinished; /* the time driven since the last whole period */

    bool driven;
    vk_dc_meter dc;
    vk_restarts restarts;

    vk_asked asked, asked_next; /* of the open steps, and from the host's last change */
    vk_blink_timer blink;

    bool marked;
    vk_lcd_step marked_area; /* V·ps since */
    vk_log_counts marked_counts;
    uint64_t marked_edges;
} vk_glass;

/* `log` or `shown` may be NULL. The latter gets each whole period, but a blink's dark ones. */
void vk_glass_init(vk_glass *glass, const vk_config *config, vk_log *log, vk_display *shown);

/* The levels that the pins are driven to. One level on all of them is a rest, but in static drive.
 */
void vk_glass_step(vk_glass *glass, const vk_lcd_step *step);
void vk_glass_rest(vk_glass *glass, vk_time now);

/* With a load: what the pins really did in the last step or rest. Call it as that ends. */
void vk_glass_curves(vk_glass *glass, const vk_lcd_curves *curves);

/* The steps will be those of these probes. `ends` starts zeroed. Both must outlive the checker. */
void vk_glass_probe(vk_glass *glass, const vk_recording *probes, vk_glass_ends *ends);

/* One that does not begin where the last ended follows a gap in the recording. */
void vk_glass_probed_step(vk_glass *glass, const vk_probed_step *step);

/* The one thing that voltages cannot tell: the change at `now` was the host's doing. Without it, a
 * display that firmware flashes at its own rate would be taken for the chip's blink. */
void vk_glass_host_acted(vk_glass *glass, vk_time now, vk_asked asked);

/* The waveform since the mark, `length` long, comes another `times` times. */
void vk_glass_mark(vk_glass *glass);
void vk_glass_repeat(vk_glass *glass, uint64_t times, vk_time length);

/* Nothing follows `now`. */
void vk_glass_flush(vk_glass *glass, vk_time now);

#endif
