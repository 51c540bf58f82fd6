/* Cuts the waveform into drive periods, and decides which of them are judged. */
#include "lcd/glass.h"

#include <inttypes.h>
#include <math.h>

/* A period unlike the one before it is one in which a setting changed. It is not judged: the glass
 * is too slow to show it, and its DC counts all the same. That holds while such periods are fewer
 * than one in five, and no more than three in a row. */
enum { EXCUSE_COST = 4, MOST_EXCUSED = 3 * EXCUSE_COST };

void vk_glass_init(vk_glass *glass, const vk_config *config, vk_log *log, vk_display *shown)
{
    memset(glass, 0, sizeof *glass);
    glass->config = config;
    glass->log = log;
    glass->shown = shown;
    glass->wired = vk_panel_wired(&config->panel);
    glass->host_acted = VK_NEVER;
    glass->dc.log = log;
    glass->dc.wired = &glass->wired;
    glass->dc.coms = config->panel.duty ? config->panel.duty : config->part->com_pins;
}

static void film(vk_glass *glass, const vk_picture *picture)
{
    if (glass->log)
        vk_log_picture(glass->log, picture);
}

static void end_blink(vk_glass *glass)
{
    const vk_blink_run *run = &glass->blink;
    if (run->edges >= 2) {
        double hz = (double)(run->edges - 1) * 1e12 / (double)(run->last - run->first);
        if (glass->log)
            vk_glass_judge_blink(glass->log, run, hz);
        else
            glass->shown->blink_hz = hz;
    }
    glass->blink = (vk_blink_run){0};
}

static void count_blink(vk_glass *glass, vk_time at, vk_time grain)
{
    vk_blink_run *run = &glass->blink;
    if (run->edges >= 2 && imaxabs(at - run->last - run->cycle) > 2 * grain) {
        vk_time last = run->last; /* another rate: it is measured apart, from this edge */
        end_blink(glass);
        *run = (vk_blink_run){.first = last, .last = last, .edges = 1};
    }
    if (run->edges == 0)
        run->first = at;
    if (run->edges++ == 1)
        run->cycle = at - run->first;
    run->last = at;
    run->grain = grain;
    run->asked = glass->asked;
}

static void watch_pixels(vk_glass *glass)
{
    const vk_display *display = &glass->open;
    if (glass->host_acted <= glass->opened)
        glass->first_half = display->lit;
    bool lit = glass->asked.alternates
                   ? memcmp(&display->lit, &glass->first_half, sizeof display->lit) == 0
                   : vk_pixels_any(&display->lit);
    if (glass->host_acted <= glass->opened) {
        glass->host_acted = VK_NEVER;
        glass->blinked_dark = false;
        end_blink(glass);
    } else if (glass->before.lit && !lit) {
        glass->blinked_dark = true;
        count_blink(glass, glass->opened, display->period);
    }
    glass->before.lit = lit;
    if (!lit && glass->blinked_dark)
        return;
    film(glass, &(vk_picture){glass->opened, true, display->duty, display->lit});
    if (glass->shown)
        *glass->shown = *display;
}

/* Duty, bias, voltage and rate all show in COM0's waveform, and the pixels do not. */
static bool repeats_com0(vk_glass *glass)
{
    const vk_display *display = &glass->open;
    bool same = !display->frozen && display->step_count == glass->before.step_count &&
                imaxabs(display->period - glass->before.period) <= display->period / 100;
    for (size_t i = 0; i < display->step_count; i++) {
        same = same && fabs(display->steps[i].com[0] - glass->before.com0[i]) <= display->vop / 200;
        glass->before.com0[i] = display->steps[i].com[0];
    }
    glass->before.step_count = display->step_count;
    glass->before.period = display->frozen ? 0 : display->period;
    return same;
}

static bool is_excused(vk_glass *glass, bool steady)
{
    bool excused = !steady && glass->excused < MOST_EXCUSED;
    if (steady)
        glass->excused -= glass->excused > 0;
    else if (glass->excused < 2 * MOST_EXCUSED)
        glass->excused += EXCUSE_COST;
    return excused;
}

/* For the checks that reach across stretches. */
static void integrate(vk_glass *glass, const vk_stretch *stretch)
{
    const vk_display *display = &glass->open;
    if (!display->frozen)
        glass->dc.coms = display->duty;
    if (glass->marked)
        vk_add_pins(&glass->marked_area, &stretch->mean, (double)display->period);
    else
        vk_dc_add(&glass->dc, &stretch->mean, stretch->at, display->frozen ? 1 : display->period);
    vk_restarts_add(&glass->restarts, display, 1, stretch->at, glass->asked.guessed);
}

/* A piece of a period has no rate, duty or contrast of its own. What it does to the glass is in the
 * DC and the restarts, and a drive that gives nothing else has no frame rate. */
static void judge_piece(vk_glass *glass, const vk_stretch *stretch)
{
    glass->unfinished += glass->open.period;
    if (glass->unfinished > VK_GLASS_PATIENCE && glass->unfinished > 2 * glass->before.period) {
        vk_glass_judge_unfinished(glass->log, stretch, glass->asked);
        glass->unfinished = 0;
    }
}

/* `stopped`: the drive has stood still for too long, or scans without COM0. */
static void judge_stretch(vk_glass *glass, vk_stretch *stretch, bool stopped)
{
    const vk_display *display = &glass->open;
    bool steady = repeats_com0(glass);
    /* In the first period after a change, a pixel has a mean for that once. */
    double dc = stretch->dc.volts;
    if (!display->frozen)
        stretch->dc.volts = fmin(dc, glass->before.dc);
    glass->before.dc = dc;
    glass->unfinished = 0;
    if ((display->frozen && stopped) || !is_excused(glass, steady))
        vk_glass_judge(glass->log, display, stretch, glass->asked);
}

/* Measures the open steps, up to `now`. With frames = 0 they were cut short. */
static void close_stretch(vk_glass *glass, vk_time now, int frames)
{
    vk_display *display = &glass->open;
    display->period = now - glass->opened;
    if (display->period > 0 && display->step_count > 0) {
        bool stopped =
            display->step_count == VK_MAX_STEPS ||
            (display->period > VK_GLASS_PATIENCE && display->period > 2 * glass->before.period);
        bool piece = frames == 0 && !stopped;
        vk_stretch stretch = vk_glass_measure(display, &glass->real, frames, glass->dc.coms,
                                              glass->config, &glass->wired);
        stretch.from = glass->opened;
        stretch.at = now;
        if (glass->log && piece)
            judge_piece(glass, &stretch);
        else if (glass->log)
            judge_stretch(glass, &stretch, stopped);
        if (glass->log)
            integrate(glass, &stretch);
        if (!display->frozen)
            watch_pixels(glass);
        else if (glass->shown && !piece)
            *glass->shown = *display;
    }
    display->step_count = glass->real.count = 0;
    glass->aligned = glass->high = glass->low = false;
    glass->frames = 0;
}

static double swing_of(const vk_lcd_step *step, const vk_config *config)
{
    double low = step->com[0];
    double high = low;
    for (int pin = 1; pin < config->part->com_pins; pin++) {
        low = step->com[pin] < low ? step->com[pin] : low;
        high = step->com[pin] > high ? step->com[pin] : high;
    }
    VK_EACH_SEG (seg, config->segs) {
        double volts = step->seg[seg];
        low = volts < low ? volts : low;
        high = volts > high ? volts : high;
    }
    return high - low;
}

/* Whether COM0 stands apart from the other COMs; 0, or its polarity. */
static int com0_polarity(const vk_lcd_step *step, double swing)
{
    double others = 0;
    for (int pin = 1; pin < 4; pin++) {
        if (fabs(step->com[0] - step->com[pin]) < 0.1 * swing)
            return 0;
        others += step->com[pin] / 3;
    }
    return step->com[0] > others ? 1 : -1;
}

/* The same where other COMs may repeat COM0: whether it is on a rail. */
static int rail_polarity(const vk_lcd_step *step, const vk_config *config)
{
    vk_rails rails = vk_supply_rails(config);
    double height = (step->com[0] - rails.floor) / (rails.top - rails.floor);
    return (height > 0.9) - (height < 0.1);
}

void vk_glass_rest(vk_glass *glass, vk_time now)
{
    close_stretch(glass, now, 0);
    end_blink(glass);
    memset(&glass->before, 0, sizeof glass->before);
    glass->driven = glass->selected = glass->blinked_dark = false;
    film(glass, &(vk_picture){.at = now});
}

void vk_glass_step(vk_glass *glass, const vk_lcd_step *step)
{
    vk_display *display = &glass->open;
    bool is_static = glass->asked_next.is_static;
    double swing = swing_of(step, glass->config);
    if (swing < 1e-6 && !is_static) {
        vk_glass_rest(glass, step->at);
        return;
    }
    if (!glass->driven && glass->log) {
        vk_dc_rest(&glass->dc, step->at);
        vk_restarts_begin(&glass->restarts, glass->log, &glass->wired, step->at);
    }
    glass->driven = true;
    int polarity = is_static || glass->config->part->repeats_coms
                       ? rail_polarity(step, glass->config)
                       : com0_polarity(step, swing);
    if (is_static ? glass->high == glass->low : polarity && !glass->selected) {
        /* A frame begins. A period is one frame if COM0 had both polarities in it, or else two. */
        if (!glass->aligned)
            close_stretch(glass, step->at, 0);
        else if (++glass->frames == 2 || (glass->high && glass->low))
            close_stretch(glass, step->at, glass->frames);
        glass->aligned = true;
    }
    if (display->step_count == VK_MAX_STEPS)
        close_stretch(glass, step->at, 0);
    glass->selected = polarity && !is_static;
    glass->high |= polarity > 0;
    glass->low |= polarity < 0;
    if (display->step_count == 0) {
        glass->opened = step->at;
        glass->asked = glass->asked_next;
    }
    display->steps[display->step_count] = *step;
    display->steps[display->step_count++].at -= glass->opened;
}

void vk_glass_curves(vk_glass *glass, const vk_lcd_curves *curves)
{
    vk_real_steps *real = &glass->real;
    if (!glass->driven && glass->log) {
        vk_dc_add_tail(&glass->dc, &curves->area);
        vk_restarts_add_tail(&glass->restarts, curves);
    }
    if (!glass->driven)
        return;
    real->ends[glass->open.step_count - 1] = curves->end;
    if (real->count++ == 0) {
        real->sum = *curves;
        return;
    }
    vk_add_pins(&real->sum.area, &curves->area, 1);
    for (int com = 0; com < curves->coms; com++)
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            real->sum.square[com][seg] += curves->square[com][seg];
}

void vk_glass_host_acted(vk_glass *glass, vk_time now, vk_asked asked)
{
    /* This is told as a period begins, just before the glass closes the one that ends. */
    if (glass->host_acted <= glass->opened) {
        glass->before.lit = glass->blinked_dark = false;
        end_blink(glass);
    }
    glass->host_acted = now;
    glass->asked_next = asked;
}

void vk_glass_mark(vk_glass *glass)
{
    if (glass->log)
        vk_log_mark(glass->log, glass->marked_counts);
    glass->marked = true;
    glass->marked_area = (vk_lcd_step){0};
    glass->marked_edges = glass->blink.edges;
}

void vk_glass_repeat(vk_glass *glass, uint64_t times, vk_time length)
{
    glass->opened += (vk_time)times * length;
    glass->marked = false;
    if (glass->log) {
        vk_log_repeat(glass->log, glass->marked_counts, times);
        vk_lcd_step mean = {0};
        vk_add_pins(&mean, &glass->marked_area, 1 / (double)length);
        vk_dc_add(&glass->dc, &mean, glass->opened, glass->open.period);
        vk_restarts_add(&glass->restarts, &glass->open, (double)times, glass->opened, false);
    }
    glass->excused -= times < (uint64_t)glass->excused ? (int)times : glass->excused;
    if (glass->blink.edges > glass->marked_edges) {
        glass->blink.edges += (glass->blink.edges - glass->marked_edges) * times;
        glass->blink.last += (vk_time)times * length;
    }
}

void vk_glass_flush(vk_glass *glass, vk_time now)
{
    close_stretch(glass, now, 0);
    end_blink(glass);
    if (glass->log)
        vk_dc_rest(&glass->dc, now + VK_SECONDS(1));
}
