/* The RMS voltages of a drive that is restarted faster than the liquid crystal responds. Each of
 * its whole periods may be right, while the first COMs get more slots than the last. */
#ifndef VK_LCD_GLASS_RESTARTS_H
#define VK_LCD_GLASS_RESTARTS_H

#include "lcd/glass_judge.h"

/* The liquid crystal follows what lasts longer than this, and averages what is shorter. */
#define VK_GLASS_PATIENCE VK_MS(100)

typedef struct {
    int in_a_row;
    struct {
        vk_time from, stopped;
        vk_time period; /* of the whole ones, or 0 before the first */
        bool mixed;     /* they differ, or it is too long to matter */
        int duty, bias;
        double vop;
        vk_pixels lit;
        double squares[VK_MAX_SEG][VK_MAX_COM]; /* V² ps */
    } burst;
} vk_restarts;

/* The drive starts from rest. Judges the time since it last did, if that is part of a habit. */
void vk_restarts_begin(vk_restarts *restarts, vk_glass_judge *judge, const vk_pixels *wired,
                       vk_time now);

/* A stretch that was measured, and came `times` times up to `now`. */
void vk_restarts_add(vk_restarts *restarts, const vk_display *display, double times, vk_time now,
                     bool guessed);

/* A loaded glass runs down, after the drive has stopped. */
void vk_restarts_add_tail(vk_restarts *restarts, const vk_lcd_curves *curves);

#endif
