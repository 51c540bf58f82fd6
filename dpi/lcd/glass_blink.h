/* Times a blink, from the periods in which the lit pixels go dark. */
#ifndef VK_LCD_GLASS_BLINK_H
#define VK_LCD_GLASS_BLINK_H

#include "lcd/glass_judge.h"

/* Starts zeroed, but for the first three. */
typedef struct {
    vk_glass_judge *judge;
    vk_display *shown;  /* gets the rate, if the judge has no log */
    vk_time host_acted; /* on a period that is not yet over; or VK_NEVER */
    bool was_lit, went_dark;
    vk_pixels first_half; /* of a blink that alternates */
    vk_blink_run run;
} vk_blink_timer;

/* Takes a whole period. False if it is a blink's dark phase. */
bool vk_blink_watch(vk_blink_timer *timer, const vk_display *display, vk_time from, vk_asked asked);

/* Judges the blink so far. The next period has none before it. */
void vk_blink_end(vk_blink_timer *timer);

#endif
