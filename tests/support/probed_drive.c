#include "support/probed_drive.h"

#include "log/conclusion.h"
#include "support/support.h"

#include <math.h>

static struct {
    vk_drive drive;
    size_t count;
    vk_lcd_step steps[DRIVE_MAX_STEPS];
    bool scans[DRIVE_MAX_STEPS];
    int duties[DRIVE_MAX_STEPS];
} run;

static double between(double low, double high)
{
    return low + (high - low) * (double)below(1000001) / 1e6;
}

static int one_of(unsigned bits)
{
    int bit;
    while (!(bits >> (bit = (int)below(17)) & 1))
        continue;
    return bit;
}

vk_time drive_step(const probed_drive *d)
{
    const vk_mode *mode = &d->scan.mode;
    return llround(1e12 / vk_drive_frame_hz(&d->config, mode) / mode->duty /
                   (mode->frame_inversion ? 1 : 2));
}

static vk_time period_of(const probed_drive *d)
{
    return 2 * d->scan.mode.duty * drive_step(d);
}

static void probe_segs(probed_drive *d, int count)
{
    vk_segs all = vk_segs_at_duty(vk_part_segs(d->config.part), d->config.part,
                                  vk_part_max_duty(d->config.part));
    d->config.segs = (vk_segs){0};
    VK_EACH_SEG (seg, all)
        vk_segs_put(&d->config.segs, seg, count-- > 0);
}

probed_drive *plain_drive(const char *part, int duty, int bias)
{
    static probed_drive d;
    vk_error error;
    d = (probed_drive){.scan.mode = {1, 1, duty, .bias = bias}, .rung = -1, .points = 100};
    vk_config_init(&d.config, vk_part_find(part, &error), "drive");
    probe_segs(&d, 1);
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        d.scan.pixels.com[seg] = 1;
    d.other = d.scan;
    d.begin = 6 * period_of(&d) + drive_step(&d) * 27 / 10;
    d.length = 5 * period_of(&d);
    return &d;
}

static void choose_scan(vk_scan *scan, const vk_part *part)
{
    vk_mode *mode = &scan->mode;
    mode->duty = one_of(part->duties);
    mode->bias = mode->duty == 1 ? 1 : one_of(part->biases & ~2U);
    mode->frame_inversion &= mode->duty > 1;
    mode->adjust = part->adjust && below(2) ? (int)below(4) : 0;
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        scan->pixels.com[seg] = (uint16_t)(below(5) ? below(1 << 16) : 0);
}

/* A quarter of the panels do not suit the drive. */
static void choose_panel(probed_drive *d)
{
    vk_panel *panel = &d->config.panel;
    const vk_mode *mode = &d->scan.mode;
    double vop = d->config.vdd, hz = vk_drive_frame_hz(&d->config, mode), over = between(1.02, 1.3);
    int wrong = (int)below(24);
    panel->duty = wrong == 0 ? one_of(d->config.part->duties) : mode->duty;
    panel->bias = wrong == 1 ? one_of(d->config.part->biases) : mode->bias;
    panel->frame_min_hz = hz * (wrong == 2 ? over : 0.7);
    panel->vop_max = vop / (wrong == 3 ? over : 0.9);
    panel->v_on = vop / mode->bias *
                  sqrt((mode->bias * mode->bias + mode->duty - 1.0) / mode->duty) *
                  (wrong == 4 ? over : 0.6);
    panel->v_threshold = vop / mode->bias / (wrong == 5 ? over : 0.7);
}

/* One at either end of the recording goes on beyond it. */
static void choose_episode(probed_drive *d)
{
    vk_time period = period_of(d), step = drive_step(d), end;
    d->what = below(4) ? (episode)below(EPISODES) : STEADY;
    vk_time length = d->what == STANDS || d->what == DC_WHILE_OFF ? VK_MS(3) + below(VK_MS(150))
                                                                  : period + below(3 * period);
    d->length += length;
    end = d->begin + d->length;
    int place = (int)below(4);
    d->from = place == 0   ? d->begin
              : place == 1 ? end - length
                           : d->begin + below(d->length - length);
    d->to = d->from + length +
            (place == 1 && d->what != STANDS && d->what != DC_WHILE_OFF && d->what != RESTARTS
                 ? 7 * period
                 : 0);
    if (d->what == SEG_OFF_LEVEL || d->what == COM_OFF_LEVEL) {
        d->from -= place == 0 ? 3 * period : 0;

        d->volts = d->config.vdd * between(0, d->what == COM_OFF_LEVEL || below(2) ? 0.04 : 0.09) *
                   (below(2) ? 1 : -1);
        d->rung = below(2) ? -1 : (int)below(d->scan.mode.bias + 1);
    }
    if (d->what == SEG_OFF_LEVEL && place >= 2 && below(2))
        d->to = d->from + step;
    /* Dark pixels alone may stand at 0 V, like those of a display that is off. */
    for (int seg = 0; seg < VK_MAX_SEG && d->what == STANDS; seg++)
        d->scan.pixels.com[seg] |= 1;
    if (d->what == DC_WHILE_OFF)
        d->volts = below(2) ? -between(0, 0.2) : -between(0.5, 2);
}

probed_drive *random_drive(uint64_t seed)
{
    seed_chance(seed);
    const vk_part *part;
    for (vk_family family = (vk_family)(seed % VK_FAMILY_GENERIC);
         (part = &vk_parts[below((int64_t)vk_part_count)])->family != family;)
        continue;
    probed_drive *d = plain_drive(part->name, vk_part_max_duty(part), 3);
    d->config.vdd = below(3) ? 3.3 : 5;
    d->config.oscillator_scale =
        part->rates->min_hz < part->rates->max_hz ? between(0.93, 1.07) : 1;
    probe_segs(d, 1 + (int)below(2));
    d->scan.mode.rate = (int)below((int64_t)part->rate_count);
    d->scan.mode.frame_inversion =
        part->family == VK_FAMILY_PCF8576 || (part->family == VK_FAMILY_VKL && below(2));
    d->other = d->scan;
    choose_scan(&d->scan, part);
    choose_scan(&d->other, part);
    d->tau = below(2) ? 0 : below(4) ? between(0, 0.08) : between(0.08, 0.35);
    d->begin = 6 * period_of(d) + below(period_of(d));
    d->length = 5 * period_of(d) + below(period_of(d));
    choose_episode(d);
    if (d->what != OTHER_MODE)
        choose_panel(d);
    d->points = fmin(between(100, 130),
                     (SCOPE_MAX_SAMPLES - 1) * (double)drive_step(d) / (double)d->length);
    d->step = d->config.vdd * between(1.15, 1.3) / 256;
    d->noise = d->step * between(0.3, 0.8);
    d->hum_hz = (below(2) ? 50 : 60) + between(-0.05, 0.05);
    double hum = below(2) ? between(0, 0.05) : 0;
    for (int channel = 0; channel < SCOPE_CHANNELS; channel++) {
        d->gain[channel] = between(-0.0147, 0.0147);
        d->offset[channel] = between(-0.0095, 0.0095);
        d->hum[channel] = hum * between(0.3, 1);
    }
    return d;
}

static void keep_step(void *context, const vk_lcd_step *step)
{
    (void)context;
    cr_assert(run.count < DRIVE_MAX_STEPS);
    run.scans[run.count] = run.drive.scanning;
    run.duties[run.count] = run.drive.scan.mode.duty;
    run.steps[run.count++] = *step;
}

static void ask(vk_scan *wanted, vk_time at, const vk_scan *scan)
{
    vk_drive_advance(&run.drive, at);
    *wanted = *scan;
    vk_drive_changed(&run.drive, at);
}

static void run_drive(const probed_drive *d, vk_time end)
{
    static vk_glass glass;
    static vk_display shown;
    vk_scan wanted = d->scan, other = d->other, off = d->scan;
    vk_observer observer = {.lcd = keep_step};
    off.mode.on = false;
    other.mode = d->what == OTHER_MODE ? other.mode : wanted.mode;
    run.count = 0;
    vk_glass_init(&glass, &d->config, NULL, &shown);
    vk_drive_init(&run.drive, &d->config, &wanted, &glass, NULL, &observer, 0);
    if (d->what == OFF || d->what == DC_WHILE_OFF || d->what == OTHER_PICTURE ||
        d->what == OTHER_MODE) {
        ask(&wanted, d->from, d->what == OFF || d->what == DC_WHILE_OFF ? &off : &other);
        ask(&wanted, d->to < end ? d->to : end, &d->scan);
    }
    for (vk_time at = d->from; d->what == RESTARTS && at < d->to; at += period_of(d) * 13 / 10) {
        ask(&wanted, at, &off);
        ask(&wanted, at + VK_US(50), &d->scan);
    }
    vk_drive_advance(&run.drive, end);
    ask(&wanted, end, &off);
}

static void spoil_steps(const probed_drive *d, int seg_pin)
{
    int pin = d->what == COM_OFF_LEVEL ? 0 : seg_pin;
    bool shifts = d->what == SEG_OFF_LEVEL || d->what == COM_OFF_LEVEL;
    for (size_t i = 0; i < run.count; i++) {
        vk_lcd_step *step = &run.steps[i];
        bool at_rung =
            d->rung < 0 || lround(step->pin[pin] / d->config.vdd * d->scan.mode.bias) == d->rung;
        if ((shifts || (d->what == DC_WHILE_OFF && !run.scans[i])) && step->at >= d->from &&
            step->at < d->to && at_rung)
            step->pin[pin] += d->volts;
        /* So much is a drive that stands. */
        run.scans[i] |= step->pin[pin] < step->com[0] - 0.4;
        if (d->what == STANDS && step->at > d->from)
            step->at += d->to - d->from;
    }
}

/* Each pin is an RC of its own. `end` comes with where they were as the step began. */
static void settle(const vk_lcd_step *step, vk_time length, double tau, const int *pins, int count,
                   vk_lcd_curves *curves)
{
    double seconds = (double)length * 1e-12, left = exp(-seconds / tau), away[SCOPE_CHANNELS];
    for (int n = 0; n < count; n++) {
        double level = step->pin[pins[n]];
        away[n] = curves->end.pin[pins[n]] - level;
        curves->end.pin[pins[n]] = level + away[n] * left;
        curves->area.pin[pins[n]] = level * seconds + away[n] * tau * (1 - left);
        double volts = step->com[0] - level, more = away[0] - away[n];
        if (n > 0)
            curves->square[0][pins[n] - VK_MAX_COM] = volts * volts * seconds +
                                                      2 * volts * more * tau * (1 - left) +
                                                      more * more * tau / 2 * (1 - left * left);
    }
}

static vk_glass *begin_simulation(const probed_drive *d, vk_log *log, vk_result *result)
{
    static vk_glass glass;
    *result = (vk_result){.config = d->config};
    vk_log_init(log, result, NULL);
    vk_glass_init(&glass, &result->config, log, NULL);
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        glass.wired.com[seg] = 1;
    return &glass;
}

static void simulate(vk_glass *glass, size_t i, const vk_lcd_curves *curves)
{
    const vk_lcd_step *step = &run.steps[i];
    bool is_static = run.duties[i] == 1;
    vk_glass_host_acted(glass, step->at, (vk_asked){.is_static = is_static});
    if (run.scans[i])
        vk_glass_step(glass, step);
    else
        vk_glass_rest(glass, step->at);
    vk_glass_curves(glass, curves);
}

recorded *record_drive(const probed_drive *d, const vk_result **simulated)
{
    static vk_result result;
    static vk_log log;
    static vk_lcd_curves curves;
    int pins[SCOPE_CHANNELS] = {0}, count = 1;
    VK_EACH_SEG (seg, d->config.segs)
        pins[count++] = VK_MAX_COM + seg;
    run_drive(d, d->begin + d->length + 6 * period_of(d));
    spoil_steps(d, pins[count - 1]);
    double hz = d->points * 1e12 / (double)drive_step(d),
           tau = d->tau * (double)drive_step(d) * 1e-12 + 1e-15;
    recorded *scope = scope_begin(count, hz, (size_t)((double)d->length * 1e-12 * hz));
    vk_glass *glass = begin_simulation(d, &log, &result);
    curves = (vk_lcd_curves){.coms = 1};
    for (int com = 1; com < VK_MAX_COM; com++)
        curves.end.com[com] = NAN;
    for (size_t i = 0, point = 0; i + 1 < run.count; i++) {
        const vk_lcd_step *step = &run.steps[i];
        for (double at;
             (at = (double)d->begin * 1e-12 + (double)point / hz) < (double)step[1].at * 1e-12 &&
             point < scope->count;
             point++) {
            double left = exp(fmin(((double)step->at * 1e-12 - at) / tau, 0)),
                   hum = sin(2 * M_PI * d->hum_hz * at);
            for (int n = 0; n < count; n++) {
                double volts =
                    step->pin[pins[n]] + (curves.end.pin[pins[n]] - step->pin[pins[n]]) * left;
                scope->volts[n][point] = volts * (1 + d->gain[n]) + d->offset[n] + d->hum[n] * hum;
            }
        }
        settle(step, step[1].at - step->at, tau, pins, count, &curves);
        if (simulated)
            simulate(glass, i, &curves);
    }
    if (simulated) {
        glass->open.display.step_count = 0; /* the drive goes on */
        vk_glass_flush(glass, run.steps[run.count - 1].at);
        vk_result_close(&result, true);
        *simulated = &result;
    }
    return scope_spoil(scope, d->noise, d->step);
}
