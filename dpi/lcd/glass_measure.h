/* Measures one drive period, or a piece of one, from its pin voltages. */
#ifndef VK_LCD_GLASS_MEASURE_H
#define VK_LCD_GLASS_MEASURE_H

#include "log/log.h"
#include "log/recording.h"

/* Ten points show a step's length to a tenth at either end. */
#define VK_UNEVEN_STEP 0.25

/* A pixel's figure. */
typedef struct {
    double volts; /* NAN where no pixel qualifies */
    int seg, com;
} vk_extreme;

/* What the pins of a loaded glass really did in a step, or in several together. */
typedef struct {
    vk_lcd_step end;  /* where they came to */
    vk_lcd_step area; /* V·s */
    int coms;
    double square[VK_MAX_COM][VK_MAX_SEG]; /* of each pixel on those COMs, in V²·s */
} vk_lcd_curves;

/* The same for the steps of a stretch. */
typedef struct {
    size_t count;
    vk_lcd_step ends[VK_MAX_STEPS];
    vk_lcd_curves sum;
    bool probed;
    double doubts[VK_MAX_STEPS], com_doubts[VK_MAX_STEPS]; /* as in vk_probed_step */
} vk_real_steps;

typedef struct {
    double volts, doubt, limit;
    int pin;
    size_t step;
} vk_level_error;

#define VK_CHECK_BIT(id) (1U << ((id)-VK_LCD_LEVELS))
#define VK_ALL_CHECKS (~0U)

/* What measuring a stretch of steps gives beside its vk_display, over the panel's pixels. */
typedef struct {
    vk_time from, at;
    vk_extreme weakest_lit, strongest_dark, dc;
    vk_lcd_step mean; /* of each pin */
    vk_level_error level;
    bool loaded;
    double rail_doubt; /* of the probed levels that the rails are taken from */
    double unseen;     /* V·ps that may make up for its own, before the recording or after it */
    unsigned unproven; /* VK_CHECK_BIT of each check that may be undecided, but not fail */
} vk_stretch;

/* Fills in `display` from its steps and period, which span `frames` frames. Where they are no
 * regular scan it sets `frozen`, and measures only the voltages of the pixels on `coms` COMs.
 * The steps say what is lit; with a load, `real` says what voltages that gives. A COM that was not
 * probed is NAN in the steps, and has no pixels in `wired`. */
vk_stretch vk_glass_measure(vk_display *display, const vk_real_steps *real, int frames, int coms,
                            const vk_config *config, const vk_pixels *wired);

/* The COM whose waveform a pin carries. */
static inline int vk_com_of_pin(const vk_part *part, int duty, int pin)
{
    return !part->repeats_coms || pin < duty ? pin : duty == 1 ? 0 : pin - 2;
}

static inline vk_time vk_step_length(const vk_display *display, size_t step)
{
    vk_time end = step + 1 < display->step_count ? display->steps[step + 1].at : display->period;
    return end - display->steps[step].at;
}

static inline vk_time vk_step_middle(const vk_display *display, size_t step)
{
    return display->steps[step].at + vk_step_length(display, step) / 2;
}

/* In a period that is not frozen. */
static inline int vk_glass_frames(const vk_display *display)
{
    return (int)lround(display->frame_hz * (double)display->period * 1e-12);
}

/* The COM whose slot holds this time, from the start of a period that is not frozen. */
static inline int vk_glass_slot(const vk_display *display, vk_time at)
{
    return (int)((double)at * 1e-12 * display->frame_hz * display->duty) % display->duty;
}

/* From the lowest pin to the highest. */
double vk_step_swing(const vk_lcd_step *step, const vk_config *config);

/* Whether COM0 stands apart from the other COMs; 0, or its polarity. */
int vk_com0_polarity(const vk_lcd_step *step, double swing);

/* The same where other COMs may repeat COM0: whether it is on a rail. */
int vk_rail_polarity(const vk_lcd_step *step, const vk_config *config);

/* Whether a COM at this level is selected. */
bool vk_is_on_rail(const vk_display *display, double volts);

/* Adds each pin's voltage, times `factor`. */
void vk_add_pins(vk_lcd_step *sum, const vk_lcd_step *pins, double factor);

/* The largest voltage across a pixel whose pins stand at `mean`. */
vk_extreme vk_glass_largest_dc(const vk_lcd_step *mean, const vk_config *config, int coms,
                               const vk_pixels *wired);

/* Keeps the lesser or the greater. Between pixels that differ only by rounding, the first wins. */
void vk_extreme_keep(vk_extreme *kept, vk_extreme pixel, bool least);

#endif
