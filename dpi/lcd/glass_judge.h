/* Holds what was measured on the glass against the datasheet's tables and the panel. */
#ifndef VK_LCD_GLASS_JUDGE_H
#define VK_LCD_GLASS_JUDGE_H

#include "lcd/glass_measure.h"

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

void vk_glass_judge(vk_log *log, const vk_display *display, const vk_stretch *stretch,
                    vk_asked asked);

/* A drive that is stopped again and again before it completes a period. */
void vk_glass_judge_unfinished(vk_log *log, const vk_stretch *stretch, vk_asked asked);

/* The RMS voltages from one restart to the next. */
void vk_glass_judge_restarts(vk_log *log, const vk_stretch *stretch, int duty, int bias,
                             double vop);

void vk_glass_judge_second(vk_log *log, vk_time from, vk_time to, vk_extreme dc);
void vk_glass_judge_blink(vk_log *log, const vk_blink_run *run, double hz);

#endif
