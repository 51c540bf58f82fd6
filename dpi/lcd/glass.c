/* Cuts the waveform into drive periods, and decides which of them are judged. */
#include "lcd/glass.h"

#include "lcd/table_levels.h"

#include <inttypes.h>
#include <math.h>

/* A period unlike the one before it is one in which a setting changed. It is not judged: the glass
 * is too slow to show it, and its DC counts all the same. That holds while such periods are fewer
 * than one in five, and no more than three in a row. */
enum { EXCUSE_COST = 4, MOST_EXCUSED = 3 * EXCUSE_COST };

void vk_glass_init(vk_glass *glass, const vk_config *config, vk_log *log, vk_display *shown)
{
    memset(glass, 0, sizeof *glass);
    glass->judge.config = config;
    glass->judge.log = log;
    glass->blink = (vk_blink_timer){&glass->judge, shown, .host_acted = VK_NEVER};
    glass->wired = vk_panel_wired(&config->panel);
    glass->dc.judge = &glass->judge;
    glass->dc.wired = &glass->wired;
    glass->dc.coms = config->panel.duty ? config->panel.duty : config->part->com_pins;
}

static void film(vk_glass *glass, const vk_picture *picture)
{
    if (glass->judge.log)
        vk_log_picture(glass->judge.log, picture);
}

/* As the period before, to a sample at either end and this share of it: an oscillator drifts by
 * less. */
enum { DRIFT_SHARE = 100 };

static bool is_as_long(const vk_glass *glass)
{
    vk_time period = glass->open.display.period;
    const vk_recording *probes = glass->judge.probes;
    return imaxabs(period - glass->before.period) <=
           period / DRIFT_SHARE + (probes ? 2 * probes->sample : 0);
}

/* Duty, bias, voltage and rate all show in COM0's waveform, and the pixels do not. */
static bool repeats_com0(vk_glass *glass)
{
    const vk_display *display = &glass->open.display;
    const double *doubts = glass->open.real.com_doubts;
    double least = glass->judge.probes ? glass->judge.probes->resolution : 0;
    bool same =
        !display->frozen && display->step_count == glass->before.step_count && is_as_long(glass);
    for (size_t i = 0; i < display->step_count; i++) {
        same = same && vk_same_level(display->steps[i].com[0], glass->before.com0[i], display->vop,
                                     fmax(hypot(doubts[i], glass->before.doubts[i]), least));
        glass->before.com0[i] = display->steps[i].com[0];
        glass->before.doubts[i] = doubts[i];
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
static void integrate(vk_glass *glass, const vk_steps_seen *seen)
{
    const vk_display *display = &seen->display;
    const vk_stretch *stretch = &seen->stretch;
    if (!display->frozen)
        glass->dc.coms = display->duty;
    if (glass->marked)
        vk_add_pins(&glass->marked_area, &stretch->mean, (double)display->period);
    else
        vk_dc_add(&glass->dc, &stretch->mean, vk_glass_dc_doubt(&glass->judge, display, stretch),
                  stretch->at, display->frozen ? 1 : display->period);
    vk_restarts_add(&glass->restarts, display, 1, stretch->at, glass->asked.guessed);
}

/* A piece of a period has no rate, duty or contrast of its own. What it does to the glass is in the
 * DC and the restarts, and a drive that gives nothing else has no frame rate. Probes may miss some
 * whole periods among the pieces, so they wait twice as long. */
static void judge_piece(vk_glass *glass)
{
    vk_stretch stretch = {glass->opened, .at = glass->open.stretch.at};
    glass->unfinished += glass->open.display.period;
    if (glass->unfinished > (glass->ends ? 2 : 1) * VK_GLASS_PATIENCE &&
        glass->unfinished > 2 * glass->before.period) {
        vk_glass_judge_unfinished(&glass->judge, &stretch, glass->asked);
        glass->unfinished = 0;
    }
}

/* Probes may miss the short rest of a restart, and then give an irregular period for a piece of
 * one, or for a whole one and a piece. That costs two excuses, so that a habit of restarts is no
 * pass. And their periods need not begin where the chip takes up a new picture, which leaves a mean
 * in each. */
static void weigh_probed(vk_glass *glass)
{
    const vk_display *display = &glass->open.display;
    if (display->frozen || !is_as_long(glass))
        glass->open.stretch.unproven = VK_ALL_CHECKS;
    else if (!vk_same_picture(display, &glass->ends->last.display))
        glass->open.stretch.unproven |= VK_CHECK_BIT(VK_LCD_DC);
    glass->excused += display->frozen && glass->excused < MOST_EXCUSED ? EXCUSE_COST : 0;
    if (display->frozen)
        judge_piece(glass);
    else
        glass->unfinished = 0;
}

/* `stopped`: the drive has stood still for too long, or scans without COM0. */
static vk_fate judge_period(vk_glass *glass, bool stopped)
{
    const vk_display *display = &glass->open.display;
    vk_stretch *stretch = &glass->open.stretch;
    bool first = glass->ends && glass->ends->last.fate == VK_FATE_HEAD && !display->frozen;
    if (glass->ends && !stopped && !first)
        weigh_probed(glass);
    else
        glass->unfinished = 0;
    /* Probes may add a period to a stop, by missing its first step. */
    if (glass->ends && stopped && display->period < VK_GLASS_PATIENCE + glass->judge.probes->period)
        stretch->unproven = VK_ALL_CHECKS;
    bool steady = repeats_com0(glass);
    /* In the first period after a change, a pixel has a mean for that once. */
    double dc = stretch->dc.volts;
    if (!display->frozen && !first)
        stretch->dc.volts = fmin(dc, glass->before.dc);
    glass->before.dc = dc;
    if (first)
        return VK_FATE_FIRST;
    if (!(display->frozen && stopped) && is_excused(glass, steady))
        return VK_FATE_EXCUSED;
    vk_glass_judge_period(&glass->judge, display, stretch, glass->asked);
    return steady ? VK_FATE_STEADY : VK_FATE_CHANGED;
}

typedef enum { BY_FRAME, BY_REST, BY_CUT } ending;

static void judge_open(vk_glass *glass, bool piece, bool stopped, ending how)
{
    vk_glass_ends *ends = glass->ends;
    vk_steps_seen *open = &glass->open;
    if (piece)
        judge_piece(glass);
    open->fate = !piece                                      ? judge_period(glass, stopped)
                 : ends && ends->at_start && how == BY_FRAME ? VK_FATE_HEAD
                                                             : VK_FATE_PIECE;
    if (ends) {
        vk_ends_judge(ends, &glass->judge, open, how == BY_CUT);
        if (ends->last.fate == VK_FATE_HEAD)
            integrate(glass, &ends->last);
        ends->last = *open;
    }
    if (open->fate != VK_FATE_HEAD)
        integrate(glass, open);
}

static void show(vk_glass *glass, bool stopped)
{
    const vk_display *display = &glass->open.display;
    bool shows = display->frozen
                     ? stopped
                     : vk_blink_watch(&glass->blink, display, glass->opened, glass->asked);
    if (!display->frozen && (shows || glass->ends))
        film(glass, &(vk_picture){glass->opened, true, display->duty, display->lit});
    if (shows && glass->blink.shown)
        *glass->blink.shown = *display;
}

/* Measures the open steps, up to `now`. With frames = 0 they were cut short. */
static void close_stretch(vk_glass *glass, vk_time now, int frames, ending how)
{
    vk_steps_seen *open = &glass->open;
    vk_display *display = &open->display;
    display->period = now - glass->opened;
    if (display->period > 0 && display->step_count > 0) {
        bool stopped =
            (display->step_count == VK_MAX_STEPS && !glass->ends) ||
            (display->period > VK_GLASS_PATIENCE && display->period > 2 * glass->before.period);
        open->stretch = vk_glass_measure(display, &open->real, frames, glass->dc.coms,
                                         glass->judge.config, &glass->wired);
        open->stretch.from = glass->opened;
        open->stretch.at = now;
        if (!display->frozen) {
            open->stretch.level =
                vk_table_level_error(display, display, 0, &open->real, open->stretch.rail_doubt,
                                     glass->judge.probes, glass->judge.config);
            display->level_error = open->stretch.level.volts;
        }
        if (glass->judge.log)
            judge_open(glass, frames == 0 && !stopped, stopped, how);
        show(glass, stopped);
        if (glass->ends)
            glass->ends->at_start = false;
    }
    display->step_count = open->real.count = 0;
    glass->aligned = glass->high = glass->low = false;
    glass->frames = 0;
}

static void stop(vk_glass *glass, vk_time now, ending how)
{
    close_stretch(glass, now, 0, how);
    vk_blink_end(&glass->blink);
    memset(&glass->before, 0, sizeof glass->before);
    glass->driven = glass->selected = false;
}

void vk_glass_rest(vk_glass *glass, vk_time now)
{
    stop(glass, now, BY_REST);
    film(glass, &(vk_picture){.at = now});
}

static void take_step(vk_glass *glass, const vk_lcd_step *step, int polarity, bool is_static)
{
    vk_display *display = &glass->open.display;
    const vk_recording *probes = glass->judge.probes;
    bool is_cut = !glass->driven && probes && glass->ends->at_start;
    if (!glass->driven && glass->judge.log) {
        vk_dc_rest(&glass->dc, step->at);
        vk_restarts_begin(&glass->restarts, &glass->judge, &glass->wired, step->at);
    }
    glass->driven = true;
    if (!is_cut && polarity && (is_static || !glass->selected)) {
        /* A frame begins. A period is one frame if COM0 had both polarities in it, or else two. */
        bool may_begin = probes && probes->first_rail ? polarity == probes->first_rail
                                                      : !is_static || glass->high == glass->low;
        glass->frames += may_begin || !is_static;
        if (may_begin && (!glass->aligned || glass->frames >= 2 || (glass->high && glass->low)))
            close_stretch(glass, step->at, glass->aligned ? glass->frames : 0, BY_FRAME);
        glass->aligned |= may_begin;
    }
    if (display->step_count == VK_MAX_STEPS)
        close_stretch(glass, step->at, 0, BY_FRAME);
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

void vk_glass_step(vk_glass *glass, const vk_lcd_step *step)
{
    const vk_config *config = glass->judge.config;
    bool is_static = glass->asked_next.is_static;
    double swing = vk_step_swing(step, config);
    if (swing < 1e-6 && !is_static)
        vk_glass_rest(glass, step->at);
    else
        take_step(glass, step,
                  is_static || config->part->repeats_coms ? vk_rail_polarity(step, config)
                                                          : vk_com0_polarity(step, swing),
                  is_static);
}

void vk_glass_probe(vk_glass *glass, const vk_recording *probes, vk_glass_ends *ends)
{
    unsigned coms = 0;
    for (const vk_recorded *c = probes->channels; c < probes->channels + probes->count; c++)
        coms |= c->pin < VK_MAX_COM ? 1U << c->pin : 0;
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        glass->wired.com[seg] = (uint16_t)coms;
    glass->judge.probes = probes;
    glass->open.real.probed = true;
    glass->ends = ends;
    ends->at_start = true;
}

/* What stands on a pixel while the display seems to be off is DC all the same. */
static void take_probed_rest(vk_glass *glass, const vk_probed_step *step)
{
    vk_stretch stretch = {step->levels.at, .at = step->to};
    vk_real_steps *real = &glass->open.real;
    for (int pin = 0; pin < VK_LCD_PINS && real->count; pin++)
        real->ends[real->count - 1].pin[pin] = (double)NAN; /* the rest may have begun in it */
    vk_glass_rest(glass, stretch.from);
    glass->ends->at_start = false;
    glass->ends->rested += stretch.at - stretch.from;
    vk_add_pins(&stretch.mean, &step->curves.area, 1e12 / (double)(stretch.at - stretch.from));
    if (!glass->judge.log)
        return;
    glass->open.display.vop = 0;
    vk_dc_rest(&glass->dc, stretch.from);
    vk_dc_add(&glass->dc, &stretch.mean,
              vk_glass_dc_doubt(&glass->judge, &glass->open.display, &stretch), stretch.at, 1);
}

/* The recording ends, or has a gap. */
static void cut(vk_glass *glass)
{
    stop(glass, glass->ends->reached, BY_CUT);
    glass->ends->at_start = true;
    glass->unfinished = 0;
    memset(&glass->restarts, 0, sizeof glass->restarts);
}

void vk_glass_probed_step(vk_glass *glass, const vk_probed_step *step)
{
    if (step->levels.at != glass->ends->reached)
        cut(glass);
    glass->ends->reached = step->to;
    if (step->rest) {
        take_probed_rest(glass, step);
        return;
    }
    take_step(glass, &step->levels, step->rail,
              step->is_static && glass->judge.config->part->duties >> 1 & 1);
    glass->open.real.doubts[glass->open.real.count] = step->doubt;
    glass->open.real.com_doubts[glass->open.real.count] = step->com_doubt;
    vk_glass_curves(glass, &step->curves);
}

void vk_glass_curves(vk_glass *glass, const vk_lcd_curves *curves)
{
    vk_real_steps *real = &glass->open.real;
    if (!glass->driven && glass->judge.log) {
        vk_dc_add_tail(&glass->dc, &curves->area);
        vk_restarts_add_tail(&glass->restarts, curves);
    }
    if (!glass->driven)
        return;
    real->ends[glass->open.display.step_count - 1] = curves->end;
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
    if (glass->blink.host_acted <= glass->opened)
        vk_blink_end(&glass->blink);
    glass->blink.host_acted = now;
    glass->asked_next = asked;
}

void vk_glass_mark(vk_glass *glass)
{
    if (glass->judge.log)
        vk_log_mark(glass->judge.log, glass->marked_counts);
    glass->marked = true;
    glass->marked_area = (vk_lcd_step){0};
    glass->marked_edges = glass->blink.run.edges;
}

void vk_glass_repeat(vk_glass *glass, uint64_t times, vk_time length)
{
    glass->opened += (vk_time)times * length;
    glass->marked = false;
    if (glass->judge.log) {
        vk_log_repeat(glass->judge.log, glass->marked_counts, times);
        vk_lcd_step mean = {0};
        vk_add_pins(&mean, &glass->marked_area, 1 / (double)length);
        vk_dc_add(&glass->dc, &mean, 0, glass->opened, glass->open.display.period);
        vk_restarts_add(&glass->restarts, &glass->open.display, (double)times, glass->opened,
                        false);
    }
    glass->excused -= times < (uint64_t)glass->excused ? (int)times : glass->excused;
    if (glass->blink.run.edges > glass->marked_edges) {
        glass->blink.run.edges += (glass->blink.run.edges - glass->marked_edges) * times;
        glass->blink.run.last += (vk_time)times * length;
    }
}

void vk_glass_flush(vk_glass *glass, vk_time now)
{
    if (glass->ends)
        cut(glass);
    close_stretch(glass, now, 0, BY_REST);
    vk_blink_end(&glass->blink);
    if (glass->judge.log)
        vk_dc_rest(&glass->dc, now + VK_SECONDS(1));
}
