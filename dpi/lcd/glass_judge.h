/* Holds what was measured on the glass against the datasheet's tables and the panel. */
#ifndef VK_LCD_GLASS_JUDGE_H
#define VK_LCD_GLASS_JUDGE_H

#include "lcd/glass_measure.h"
#include "lcd/load_advice.h"

typedef struct {
    const vk_config *config;
    vk_log *log;
    const vk_recording *probes; /* or NULL for the drive's own steps */
    vk_advice_texts advice;     /* that the log's checks point to */
} vk_glass_judge;

/* What the host asked for, which chooses the limits. With all zeros, any of the part's will do. */
typedef struct {
    int rate, blink; /* 1 + an index into the part's */
    bool guessed;    /* nothing says what duty and bias are, so what rests on them is not judged */
    bool is_static;  /* where a dark glass has all its pins on one level, as if it were off */
    bool alternates; /* the blink shows two pictures in turn */
} vk_asked;

typedef struct {
    vk_time first, last; /* times at which the lit pixels went dark */
    vk_time cycle;       /* the first one's length */
    vk_time grain;       /* the drive period, to which each of those times is known */
    uint64_t edges;
    vk_asked asked;
} vk_blink_run;

void vk_glass_judge_period(vk_glass_judge *judge, const vk_display *display,
                           const vk_stretch *stretch, vk_asked asked);

/* The levels alone, of so many steps. */
void vk_glass_judge_levels(vk_glass_judge *judge, const vk_stretch *stretch, size_t steps,
                           vk_asked asked);

/* How far the probes may be off in a pixel's mean over this stretch; 0 without probes. */
double vk_glass_dc_doubt(const vk_glass_judge *judge, const vk_display *display,
                         const vk_stretch *stretch);

/* A drive that is stopped again and again before it completes a period. */
void vk_glass_judge_unfinished(vk_glass_judge *judge, const vk_stretch *stretch, vk_asked asked);

/* The RMS voltages from one restart to the next. */
void vk_glass_judge_restarts(vk_glass_judge *judge, const vk_stretch *stretch, int duty, int bias,
                             double vop);

void vk_glass_judge_second(vk_glass_judge *judge, vk_time from, vk_time to, vk_extreme dc,
                           double doubt);
void vk_glass_judge_blink(vk_glass_judge *judge, const vk_blink_run *run, double hz);

#endif
