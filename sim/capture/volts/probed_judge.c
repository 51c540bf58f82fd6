#include "capture/volts/probed_judge.h"

#include "lcd/glass_judge.h"

static double *doubt_of(vk_probed_judge *judge, vk_check_id id)
{
    return &judge->probing.doubts[id - VK_LCD_LEVELS];
}

/* The COMs are in the order given, unless `coms` has their slots. */
static void name_pins(vk_probed_judge *judge, const int *coms)
{
    const vk_probes *probes = &judge->probes;
    vk_segs segs = judge->log->result->config.segs;
    unsigned present = 0;
    memset(&judge->probing, 0, sizeof judge->probing);
    for (size_t probe = 0; probe < probes->coms; probe++) {
        judge->pins[probe] = coms ? coms[probe] : (int)probe;
        present |= 1U << judge->pins[probe];
    }
    size_t probe = probes->coms;
    VK_EACH_SEG (seg, segs) {
        judge->pins[probe++] = VK_MAX_COM + seg;
        judge->wired.com[seg] = (uint16_t)present;
    }
    for (probe = 0; probe < probes->count; probe++)
        judge->probing.names[judge->pins[probe]] = probes->list[probe]->name;
    *doubt_of(judge, VK_LCD_DC) = judge->offset;
    judge->log->probing = &judge->probing;
}

/* A COM's slot shows in when it is highest. One that reaches no rail is beyond the duty. */
static void find_slots(const vk_probed_judge *judge, const vk_periods *run,
                       const vk_scan_grid *grid, int *coms)
{
    int duty = grid->steps > 2 ? grid->steps / 2 : 1;
    unsigned taken = 1;
    coms[0] = 0;
    for (size_t probe = 1; probe < judge->probes.coms; probe++) {
        double top = -(double)INFINITY, bottom = (double)INFINITY;
        unsigned highest = 0;
        for (int i = 0; i < grid->steps; i++) {
            double level = run->parts[probe][(grid->slot + i) % grid->steps][VK_STEP_PARTS - 1];
            highest = level > top ? (unsigned)i : highest;
            top = fmax(top, level);
            bottom = fmin(bottom, level);
        }
        coms[probe] = (int)(grid->frames == 2 ? highest % (unsigned)duty : highest / 2);
        if ((top - bottom) / (double)run->count < 0.8 * grid->swing &&
            duty < judge->log->result->config.part->com_pins)
            coms[probe] = duty;
        /* A pin beyond the duty may repeat a COM. */
        const vk_part *part = judge->log->result->config.part;
        for (int pin = duty, own = coms[probe]; pin < part->com_pins; pin++)
            if (taken >> coms[probe] & 1 && vk_com_of_pin(part, duty, pin) == own)
                coms[probe] = pin;
        while (taken >> coms[probe] & 1)
            coms[probe] = (coms[probe] + 1) % VK_MAX_COM;
        taken |= 1U << coms[probe];
    }
}

static vk_lcd_step unprobed(vk_time at)
{
    vk_lcd_step step = {.at = at};
    for (int com = 0; com < VK_MAX_COM; com++)
        step.com[com] = (double)NAN;
    return step;
}

/* Gives the checker the integrals, and sets the doubt of what it makes of them. A jump is placed
 * only to a sample. */
static vk_stretch measure(vk_probed_judge *judge, const vk_periods *run, int frames, double swing)
{
    const vk_probes *probes = &judge->probes;
    vk_display *display = &judge->display;
    vk_lcd_curves *sum = &judge->real.sum;
    double seconds = (double)display->period * 1e-12 / (double)run->count, step = 0;
    *sum = (vk_lcd_curves){.coms = VK_MAX_COM};
    for (size_t probe = 0; probe < probes->count; probe++) {
        const vk_survey *survey = &probes->list[probe]->survey;
        step = fmax(step, survey->step / (survey->dithered ? 4 : 1));
        sum->area.pin[judge->pins[probe]] = run->mean[probe] * seconds;
        for (size_t com = 0; probe >= probes->coms && com < probes->coms; com++) {
            double noise = hypot(survey->noise, probes->list[com]->survey.noise);
            sum->square[judge->pins[com]][judge->pins[probe] - VK_MAX_COM] =
                (run->square[com][probe] - noise * noise * (double)run->count) * seconds;
        }
    }
    judge->real.count = display->step_count;
    judge->real.doubt = *doubt_of(judge, VK_LCD_LEVELS);
    vk_stretch stretch = vk_glass_measure(display, &judge->real, frames, (int)probes->coms,
                                          &judge->log->result->config, &judge->wired);
    stretch.from = run->from;
    stretch.at = run->from + display->period;
    VK_EACH_SEG (seg, display->segs)
        for (int com = 0; com < VK_MAX_COM; com++)
            if (!vk_pixels_has(&judge->wired, seg, com))
                display->rms[seg][com] = (double)NAN;
    double sample = (double)vk_sample_period(probes->list[0]->track) / (double)display->period;
    *doubt_of(judge, VK_LCD_DC) = hypot(judge->offset, hypot(step, 2 * swing * sample));
    *doubt_of(judge, VK_LCD_ON_RMS) = *doubt_of(judge, VK_LCD_OFF_RMS) =
        hypot(2 * step, 2 * swing * sample);
    *doubt_of(judge, VK_LCD_FRAME) =
        display->frame_hz * fmax(sample, 1.5 / VK_SYNC_BINS / (double)display->step_count) /
        (double)run->count;
    return stretch;
}

static void show(vk_probed_judge *judge)
{
    judge->log->result->display = judge->display;
    for (size_t probe = 0; probe < judge->probes.count; probe++)
        judge->recorded[probe]->pin = judge->pins[probe];
}

static bool is_clipped(const vk_trace *trace, double volts)
{
    double near = trace->survey.step + 1e-3;
    return (trace->survey.clipped_high && volts > (double)trace->track->max - near) ||
           (trace->survey.clipped_low && volts < (double)trace->track->min + near);
}

bool vk_probed_judge_periods(vk_probed_judge *judge, const vk_periods *run,
                             const vk_scan_grid *grid, vk_error *error)
{
    const vk_probes *probes = &judge->probes;
    vk_display *display = &judge->display;
    int coms[VK_CAPTURE_MAX_PROBES] = {0};
    find_slots(judge, run, grid, coms);
    name_pins(judge, coms);
    display->period = (run->to - run->from) / (vk_time)run->count;
    display->step_count = (size_t)grid->steps;
    double *doubt = doubt_of(judge, VK_LCD_LEVELS), unsettled = 0;
    for (int i = 0; i < grid->steps; i++) {
        display->steps[i] = judge->real.ends[i] = unprobed(display->period * i / grid->steps);
        for (size_t probe = 0; probe < probes->count; probe++) {
            vk_settled level =
                vk_periods_level(run, probes, probe, grid->steps, (grid->slot + i) % grid->steps);
            display->steps[i].pin[judge->pins[probe]] = level.driven;
            judge->real.ends[i].pin[judge->pins[probe]] = level.end;
            *doubt = fmax(*doubt, level.doubt);
            unsettled = fmax(unsettled, fabs(level.driven - level.end));
            if (is_clipped(probes->list[probe], level.end))
                return vk_fail(
                    error,
                    "%s is clipped at %s, where it runs off the oscilloscope's range, so "
                    "its levels cannot be measured: choose more volts a division, or "
                    "move the trace",
                    probes->list[probe]->name, vk_show(level.end, VK_UNIT_V).text);
        }
    }
    *doubt_of(judge, VK_LCD_VOP) = *doubt;
    vk_stretch stretch = measure(judge, run, grid->frames, grid->swing);
    /* Pins that stay so far from their levels may hide which those are. */
    if (unsettled > display->vop / 10 && display->bias != judge->log->result->config.panel.bias)
        *doubt_of(judge, VK_LCD_BIAS) = 1;
    vk_glass_judge(judge->log, display, &stretch, (vk_asked){0});
    if (vk_pixels_any(&display->lit) || !vk_pixels_any(&judge->log->result->display.lit))
        show(judge); /* so that a blink shows its lit phase */
    return true;
}

void vk_probed_judge_unscanned(vk_probed_judge *judge, const vk_periods *stretch)
{
    vk_display *display = &judge->display;
    name_pins(judge, NULL);
    display->period = stretch->to - stretch->from;
    display->step_count = 1;
    display->steps[0] = unprobed(0);
    for (size_t probe = 0; probe < judge->probes.count; probe++)
        display->steps[0].pin[judge->pins[probe]] = stretch->mean[probe];
    vk_stretch measured = measure(judge, stretch, 0, 0);
    vk_glass_judge(judge->log, display, &measured, (vk_asked){0});
    show(judge);
}

void vk_probed_add_dc(vk_probed_judge *judge, const vk_periods *stretch)
{
    vk_lcd_step mean = {0};
    name_pins(judge, NULL);
    for (size_t probe = 0; probe < judge->probes.count; probe++)
        mean.pin[judge->pins[probe]] = stretch->mean[probe];
    judge->dc.log = judge->log;
    judge->dc.wired = &judge->wired;
    judge->dc.coms = (int)judge->probes.coms;
    vk_dc_rest(&judge->dc, stretch->from);
    vk_dc_add(&judge->dc, &mean, stretch->to, stretch->to - stretch->from);
}
