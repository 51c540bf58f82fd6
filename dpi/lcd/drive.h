/* The chip's output stage: it turns settings and pixels into COM and SEG voltages over time. */
#ifndef VK_LCD_DRIVE_H
#define VK_LCD_DRIVE_H

#include "lcd/glass.h"
#include "lcd/load.h"

/* All ints, so that it has no padding and compares with memcmp. */
typedef struct {
    int powered, on;
    int duty, bias;
    int rate;     /* an index into the part's rates */
    int blink;    /* 0, or 1 + an index into the part's blink rates */
    int adjust;   /* the step of the voltage adjustment */
    int from_vdd; /* the ladder hangs from VDD, whatever the VLCD pin is given */
    int external_clock, frame_inversion;
    int fill;    /* a vk_fill */
    int guessed; /* duty and bias: nothing says what they really are */
} vk_mode;

/* What the chip asks for. The drive takes it up at the start of each drive period, but stops, and
 * starts from rest, at once. A mode that changes within the first step starts it afresh. */
typedef struct {
    vk_mode mode;
    vk_pixels pixels;
    vk_pixels other; /* what a blink's second half shows */
} vk_scan;

typedef struct {
    const vk_config *config;
    const vk_scan *wanted;
    vk_glass *glass;
    vk_load *load;               /* or NULL, and then steps are square */
    const vk_observer *observer; /* or NULL */
    bool drawn;                  /* it was shown the last step */
    vk_scan scan;                /* of the present period; its pixels are the ones to light */
    bool stale;                  /* `wanted` may differ from `scan` */
    bool scanning, frozen;
    vk_time next; /* step, or VK_NEVER */
    vk_time step_length, changed_at;
    vk_time started; /* from rest */
    int step;
    int64_t periods;                     /* since the mode was taken up */
    int64_t calm;                        /* periods since anything was */
    int64_t blink_periods, blink_cycles; /* so many cycles in so many periods, about 2 s */
} vk_drive;

void vk_drive_init(vk_drive *drive, const vk_config *config, const vk_scan *wanted, vk_glass *glass,
                   vk_load *load, const vk_observer *observer, vk_time now);

/* Drives the pins up to `now`. Call it before `wanted` changes. */
void vk_drive_advance(vk_drive *drive, vk_time now);

/* Call it after `wanted` has changed. */
void vk_drive_changed(vk_drive *drive, vk_time now);

/* Runs on from `now` until the glass has seen all of the present state, and flushes it. */
void vk_drive_run_on(vk_drive *drive, vk_time now);

/* Frames a second in this mode; 0 when the clock is missing. */
double vk_drive_frame_hz(const vk_config *config, const vk_mode *mode);

#endif
