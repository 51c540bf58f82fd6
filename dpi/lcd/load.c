#include "lcd/load.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_STEPS = 2 * VK_MAX_COM,
    POINTS = 16, /* of a step's drawn curve, beside its end */
};

/* Charges that are this close, in volts, count as the same. */
#define SAME 1e-9

typedef struct {
    vk_time length; /* or -1 for none */
    vk_ladder ladder;
    vk_lcd_step levels, start;
    vk_lcd_curves curves;
} solved_step;

struct vk_load {
    bool driven;
    vk_ladder ladder;
    vk_lcd_step levels;
    int index;
    vk_lcd_step charge, noted; /* the pins as the step began, and at vk_load_repeats */
    vk_network network;
    solved_step solved[MOST_STEPS]; /* of the period before: a picture that stands is solved once */
    size_t point_count;
    vk_lcd_step points[MOST_STEPS * (POINTS + 1)];
};

vk_load *vk_load_create(const vk_config *config)
{
    vk_load *load = calloc(1, sizeof *load);
    if (load)
        load->network.config = config;
    return load;
}

void vk_load_reset(vk_load *load)
{
    load->driven = false;
    load->charge = load->noted = (vk_lcd_step){0};
    for (size_t i = 0; i < MOST_STEPS; i++)
        load->solved[i].length = -1;
}

void vk_load_drive(vk_load *load, const vk_ladder *ladder, const vk_lcd_step *levels, int index)
{
    load->driven = true;
    load->ladder = *ladder;
    load->levels = *levels;
    load->index = index;
}

static bool are_within(const vk_lcd_step *a, const vk_lcd_step *b, double volts)
{
    int beyond = 0;
    for (int pin = 0; pin < VK_LCD_PINS; pin++)
        beyond |= fabs(a->pin[pin] - b->pin[pin]) > volts;
    return !beyond;
}

/* A stair of the curve's means, so that it has the curve's DC: narrow treads where the step begins,
 * and a last one that shows where the pins came to. */
static void show(vk_load *load, vk_time length, const vk_observer *observer)
{
    vk_time from = 0, last = length - length / 100;
    double moving = fmin(7e12 * vk_network_slowest(&load->network), (double)last);
    for (int point = 1; point <= POINTS + 1; point++) {
        double part = (double)point / POINTS;
        vk_time to = point < POINTS    ? llround(moving * part * part)
                     : point == POINTS ? last
                                       : length;
        vk_lcd_step mean = {.at = load->levels.at + from, .on_glass = true};
        if (to <= from)
            continue;
        vk_network_mean(&load->network, (double)from * 1e-12, (double)to * 1e-12, &mean);
        observer->lcd(observer->context, &mean);
        from = to;
    }
}

const vk_lcd_curves *vk_load_end(vk_load *load, vk_time now, const vk_observer *observer)
{
    solved_step *step = &load->solved[load->index];
    vk_time length = now - load->levels.at;
    if (!load->driven || length <= 0)
        return NULL;
    bool known = step->length == length && step->ladder.duty == load->ladder.duty &&
                 step->ladder.bias == load->ladder.bias &&
                 are_within(&step->levels, &load->levels, 0) &&
                 are_within(&step->start, &load->charge, SAME);
    if (!known || observer)
        vk_network_solve(&load->network, &load->ladder, &load->levels, &load->charge);
    if (observer)
        show(load, length, observer);
    if (!known) {
        step->length = length;
        step->ladder = load->ladder;
        step->levels = load->levels;
        step->start = load->charge;
        vk_network_integrate(&load->network, (double)length * 1e-12, &step->curves);
    }
    load->charge = step->curves.end;
    load->driven = false;
    return &step->curves;
}

void vk_load_shift(vk_load *load, vk_time by)
{
    load->levels.at += by;
}

bool vk_load_repeats(vk_load *load)
{
    bool same = are_within(&load->charge, &load->noted, 4 * SAME);
    load->noted = load->charge;
    return same;
}

static void keep_point(void *context, const vk_lcd_step *point)
{
    vk_load *load = context;
    load->points[load->point_count++] = *point;
}

static void play_period(vk_load *load, const vk_display *display, const vk_observer *observer)
{
    vk_ladder ladder = {display->v_low, display->vop, display->bias, display->duty};
    for (size_t i = 0; i < display->step_count; i++) {
        vk_load_drive(load, &ladder, &display->steps[i], (int)i);
        vk_load_end(load, i + 1 < display->step_count ? display->steps[i + 1].at : display->period,
                    observer);
    }
}

void vk_load_draw(vk_load *load, vk_result *result)
{
    const vk_display *display = &result->display;
    if (!display->on || display->frozen || display->step_count > MOST_STEPS)
        return;
    vk_load_reset(load);
    for (int periods = 0; periods == 0 || (periods < VK_LOAD_PATIENCE && !vk_load_repeats(load));
         periods++)
        play_period(load, display, NULL);
    load->point_count = 0;
    play_period(load, display, &(vk_observer){load, .lcd = keep_point});
    result->curve = load->points;
    result->curve_points = load->point_count;
}
