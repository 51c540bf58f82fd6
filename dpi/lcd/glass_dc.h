/* The volt-seconds that each pixel gets in any one second, whatever the drive does in it. */
#ifndef VK_LCD_GLASS_DC_H
#define VK_LCD_GLASS_DC_H

#include "lcd/glass_judge.h"

enum { VK_DC_TENTHS = 10 };

/* A tenth of a second ends with the drive period that its end falls in, so that a drive which is
 * left alone is seen over whole periods. */
typedef struct {
    vk_glass_judge *judge;
    const vk_pixels *wired;
    int coms;   /* that are in use */
    vk_time at; /* how far it has come */
    size_t open;
    vk_lcd_step tenths[VK_DC_TENTHS]; /* each one's start, and its pins' volt-seconds */
    double doubts[VK_DC_TENTHS];      /* likewise in V·s, of probed pins */
} vk_dc_meter;

/* The pins have these mean voltages up to `to`, in periods of `grain`. */
void vk_dc_add(vk_dc_meter *meter, const vk_lcd_step *mean, double doubt, vk_time to,
               vk_time grain);

/* The glass gets nothing up to `to`. */
void vk_dc_rest(vk_dc_meter *meter, vk_time to);

/* The volt-seconds with which a loaded glass runs down, once the drive has stopped. */
void vk_dc_add_tail(vk_dc_meter *meter, const vk_lcd_step *area);

#endif
