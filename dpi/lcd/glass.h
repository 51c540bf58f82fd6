/* The glass checker. It is given the voltages on the COM and SEG pins and knows the supply rails,
 * but never sees the chip's registers: duty, bias, rates and pixels are all measured. */
#ifndef VK_LCD_GLASS_H
#define VK_LCD_GLASS_H

#include "lcd/supply.h"
#include "model/log.h"

/* A drive that has not completed a period in this long has stopped. */
#define VK_GLASS_PATIENCE VK_MS(100)

/* A pixel's figure. */
typedef struct {
    double volts; /* NAN where no pixel qualifies */
    int seg, com;
} vk_extreme;

/* What measuring a stretch of steps gives beside its vk_display, over the panel's pixels. */
typedef struct {
    vk_time from, at;
    vk_extreme weakest_lit, strongest_dark, dc;
} vk_stretch;

typedef struct {
    vk_time first, last; /* times at which the lit pixels went dark */
    vk_time cycle;       /* the first one's length */
    vk_time grain;       /* the drive period, to which each of those times is known */
    uint64_t edges;
} vk_blink_run;

typedef struct {
    const vk_config *config;
    vk_log *log;       /* judges into this; or NULL, and then */
    vk_display *shown; /* keeps here the last period with lit pixels, or else the last */
    vk_pixels wired;   /* the panel's pixels; all where it names none */

    vk_display open; /* the steps since `opened` */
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
    int unsteady; /* periods in a row unlike the one before */

    vk_time host_acted;
    bool blinked_dark;
    vk_blink_run blink;

    vk_log_counts marked_counts;
    uint64_t marked_edges;
} vk_glass;

/* Give either a log or a display to fill. */
void vk_glass_init(vk_glass *glass, const vk_config *config, vk_log *log, vk_display *shown);

void vk_glass_step(vk_glass *glass, const vk_lcd_step *step);

/* The one thing that voltages cannot tell: the change at `now` was the host's doing. Without it, a
 * display that firmware flashes at its own rate would be taken for the chip's blink. */
void vk_glass_host_acted(vk_glass *glass, vk_time now);

/* The waveform since the mark, `length` long, comes another `times` times. */
void vk_glass_mark(vk_glass *glass);
void vk_glass_repeat(vk_glass *glass, uint64_t times, vk_time length);

/* Nothing follows `now`. */
void vk_glass_flush(vk_glass *glass, vk_time now);

/* The pixels that a panel has; all of them where it names none. */
vk_pixels vk_glass_wired(const vk_panel *panel);

/* glass_measure.c. Whether COM0 stands apart from the other COMs; 0, or its polarity. */
int vk_glass_com0(const vk_lcd_step *step, double swing);

/* glass_measure.c. Fills in `display` from its steps and period, which span `frames` frames. Where
 * they are no regular scan, it sets `frozen`, and only the DC is measured. */
vk_stretch vk_glass_measure(vk_display *display, int frames, const vk_part *part,
                            const vk_pixels *wired);

/* glass_measure.c. The COM whose slot holds this step of a display that is not frozen. */
int vk_glass_slot(const vk_display *display, size_t step);

/* glass_judge.c */
void vk_glass_judge(vk_log *log, const vk_display *display, const vk_stretch *stretch);
void vk_glass_judge_blink(vk_log *log, const vk_blink_run *run, double hz);

#endif
