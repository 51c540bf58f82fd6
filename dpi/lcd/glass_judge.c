#include "lcd/glass_judge.h"

#include "base/text.h"
#include "lcd/supply.h"

#include <math.h>

#define NONE ((double)NAN)
#define BLINK_TOLERANCE 0.01 /* the datasheets give no window */
#define LOWEST_VOP 1.0       /* under the threshold of any liquid crystal, once it is multiplexed */

/* Each jump of a probed pin is placed only to a sample. Over all of a period's, that moves a mean
 * by up to so many times Vop for one sample's time. */
#define JUMPS_IN_DOUBT 3

/* Where a step of a loaded pin begins shows to about this share of the step. */
#define ONSET_DOUBT (1.0 / 32)

static vk_sample sample_of(const vk_glass_judge *judge, vk_check_id id, const vk_stretch *stretch,
                           double value)
{
    return (vk_sample){id,
                       stretch->from,
                       stretch->at,
                       value,
                       vk_config_limit(judge->config, id),
                       .seg = -1,
                       .unproven = stretch->unproven & VK_CHECK_BIT(id)};
}

static const char *advice_on_load(vk_glass_judge *judge, vk_check_id id, int rate)
{
    if (!judge->probes)
        return vk_load_advice(judge->advice, judge->config, id, rate);
    return id == VK_LCD_LEVELS
               ? "The pin is not at its level as the step ends. Look for a bridge to another pin, "
                 "a leak, a lead with too much resistance, or too large a glass."
               : NULL;
}

/* A probed pin goes by its channel. */
static vk_label name_of(const vk_glass_judge *judge, int pin)
{
    for (size_t i = 0; judge->probes && i < judge->probes->count; i++)
        if (judge->probes->channels[i].pin == pin)
            return vk_label_of("%.22s", judge->probes->channels[i].title);
    return pin < VK_MAX_COM ? vk_label_of("COM%d", pin) : vk_label_of("SEG%d", pin - VK_MAX_COM);
}

/* What the probes leave on a pixel's mean or RMS, beside their offset. A SEG stands at `level`. */
static double pixel_doubt(const vk_recording *probes, double level, double vop, vk_time length)
{
    double jumps = JUMPS_IN_DOUBT * vop * (double)probes->sample / (double)length;
    return hypot(probes->gain_doubt * level, hypot(probes->mean_doubt, jumps));
}

double vk_glass_dc_doubt(const vk_glass_judge *judge, const vk_display *display,
                         const vk_stretch *stretch)
{
    const vk_recording *probes = judge->probes;
    vk_time length = stretch->at - stretch->from;
    if (!probes)
        return 0;
    return hypot(probes->offset, pixel_doubt(probes, stretch->mean.com[0], display->vop, length)) +
           stretch->unseen / (double)length;
}

static void cite_panel(vk_limit *limit)
{
    limit->basis = VK_BASIS_PANEL;
    vk_print(limit->source, sizeof limit->source, "the panel");
}

/* A bound that the panel does not declare is 0. */
static vk_limit panel_limit(double min, double max)
{
    vk_limit limit = {true, min > 0 ? min : NONE, max > 0 ? max : NONE, VK_BASIS_PANEL, ""};
    cite_panel(&limit);
    return limit;
}

static double margin_in(double value, double min, double max)
{
    return fmin(value - min, max - value);
}

/* Logs the sample against the panel's range instead, where that is declared and the closer one. */
static void log_with_panel(vk_glass_judge *judge, vk_sample sample, double min, double max)
{
    vk_limit panel = panel_limit(min, max);
    if (margin_in(sample.value, panel.min, panel.max) <
        margin_in(sample.value, sample.limit.min, sample.limit.max))
        sample.limit = panel;
    vk_log_sample(judge->log, &sample);
}

void vk_glass_judge_levels(vk_glass_judge *judge, const vk_stretch *stretch, size_t steps,
                           vk_asked asked)
{
    const vk_level_error *error = &stretch->level;
    char place[48];
    vk_sample sample = sample_of(judge, VK_LCD_LEVELS, stretch, error->volts);
    sample.doubt = error->doubt;
    sample.limit.max = error->limit;
    if (judge->config->panel.level_tolerance > 0)
        cite_panel(&sample.limit);
    if (stretch->loaded || error->volts > sample.limit.max) {
        vk_print(place, sizeof place, "%s in step %zu of %zu", name_of(judge, error->pin).text,
                 error->step + 1, steps);
        sample.pin = place;
    }
    if (stretch->loaded)
        sample.advice = advice_on_load(judge, VK_LCD_LEVELS, asked.rate);
    vk_log_sample(judge->log, &sample);
}

static bool is_asked(int asked, size_t index)
{
    return asked == 0 || asked == (int)index + 1;
}

/* The windows overlap, so a rate that fits only another setting's is wrong. */
static void judge_frame(vk_glass_judge *judge, vk_sample sample, int duty, vk_asked asked)
{
    const vk_config *config = judge->config;
    const vk_part *part = config->part;
    int coms = part->rates_per_com ? duty : 1;
    double best = (double)INFINITY;
    for (size_t i = 0; i < part->rate_count; i++) {
        vk_rate rate = part->rates[i];
        if (rate.min_hz == rate.max_hz || !is_asked(asked.rate, i))
            continue;
        double outside = fmax(-margin_in(sample.value, rate.min_hz / coms, rate.max_hz / coms), 0);
        double distance = 1e6 * outside + fabs(sample.value - rate.typical_hz / coms);
        if (distance < best) {
            best = distance;
            sample.limit.min = rate.min_hz / coms;
            sample.limit.max = rate.max_hz / coms;
        }
    }
    log_with_panel(judge, sample, config->panel.frame_min_hz, config->panel.frame_max_hz);
}

void vk_glass_judge_unfinished(vk_glass_judge *judge, const vk_stretch *stretch, vk_asked asked)
{
    vk_sample sample = sample_of(judge, VK_LCD_FRAME, stretch, 0);
    sample.advice = judge->probes
                        ? "The COM follows no scan here. Look for a bridge to another pin or a "
                          "loose probe, or for a host that keeps resetting the drive."
                        : "The host stops or resets the drive again and again before it completes "
                          "a period. Set the chip up once, or less often.";
    judge_frame(judge, sample, judge->config->part->com_pins, asked);
}

/* A drive from VDD itself is the usual case, and VDD is known only to some per cent. An adjusted
 * drive shows its rail only where it is above the one that was declared. */
static void allow_for_supply(vk_sample *sample, double vop, double doubt, const vk_config *config)
{
    bool near_vdd = sample->limit.max == config->vdd && vop >= config->vdd - doubt;
    if (config->part->adjust && vop < sample->value + doubt)
        return;
    if (near_vdd && vop <= config->vdd + doubt) {
        sample->value = config->vdd;
        return;
    }
    sample->value = vop;
    sample->doubt = doubt + (near_vdd ? (VK_SUPPLY_TOLERANCE - VK_GAIN_DOUBT) * vop : 0);
}

/* The chip's range holds for its rails, before any adjustment; the panel's for what it gets. */
static void judge_vop(vk_glass_judge *judge, const vk_display *display, const vk_stretch *stretch)
{
    const vk_config *config = judge->config;
    const vk_panel *panel = &config->panel;
    double railed = config->part->adjust ? vk_supply_rails(config).top : display->vop;
    vk_sample sample = sample_of(judge, VK_LCD_VOP, stretch, railed);
    if (display->bias == 3 && config->part->third_bias_min_vop > 0)
        sample.limit.min = fmax(sample.limit.min, config->part->third_bias_min_vop);
    double doubt = 0;
    if (judge->probes) {
        doubt =
            fmax(judge->probes->resolution, 2 * stretch->rail_doubt) + VK_GAIN_DOUBT * display->vop;
        allow_for_supply(&sample, display->vop, doubt, config);
    }
    bool suits_chip =
        margin_in(sample.value, sample.limit.min, sample.limit.max) > sample.doubt - 1e-6;
    if (suits_chip && (panel->vop_min > 0 || panel->vop_max > 0)) {
        sample.doubt = doubt;
        sample.value = display->vop;
        sample.limit = panel_limit(panel->vop_min, panel->vop_max);
    }
    if (display->vop < LOWEST_VOP &&
        margin_in(sample.value, sample.limit.min, sample.limit.max) > 0) {
        sample.value = display->vop;
        sample.limit =
            (vk_limit){true, LOWEST_VOP, NONE, VK_BASIS_ASSUMED, "the least for any LCD glass"};
        sample.only_warns = true;
    }
    vk_log_sample(judge->log, &sample);
}

static void judge_ratio(vk_glass_judge *judge, vk_check_id id, const vk_stretch *stretch,
                        int measured, int declared)
{
    vk_sample sample = sample_of(judge, id, stretch, measured);
    sample.limit = panel_limit(declared, declared);
    if (declared > 0)
        vk_log_sample(judge->log, &sample);
}

static void judge_pixel(vk_glass_judge *judge, vk_sample sample, vk_extreme pixel, vk_limit limit)
{
    sample.value = pixel.volts;
    sample.seg = pixel.seg;
    sample.com = pixel.com;
    sample.limit = limit;
    char place[48];
    if (judge->probes) {
        vk_print(place, sizeof place, "%s:%s", name_of(judge, VK_MAX_COM + pixel.seg).text,
                 name_of(judge, pixel.com).text);
        sample.pin = place;
    }
    if (!isnan(pixel.volts) && !(isnan(limit.min) && isnan(limit.max)))
        vk_log_sample(judge->log, &sample);
}

static void judge_dc(vk_glass_judge *judge, const vk_stretch *stretch, vk_extreme pixel,
                     double doubt, const char *advice)
{
    const vk_panel *panel = &judge->config->panel;
    vk_sample sample = sample_of(judge, VK_LCD_DC, stretch, 0);
    sample.doubt = doubt;
    sample.advice = advice;
    judge_pixel(judge, sample, pixel,
                panel->dc_max > 0 ? panel_limit(0, panel->dc_max) : sample.limit);
}

/* A second that is little worse than the periods so far has the same cause. */
void vk_glass_judge_second(vk_glass_judge *judge, vk_time from, vk_time to, vk_extreme dc,
                           double doubt)
{
    const vk_config *config = judge->config;
    const vk_check *check = &vk_log_result(judge->log)->checks[VK_LCD_DC];
    bool by_load = vk_config_glass_farads(config) > 0 && check->status == VK_FAIL &&
                   dc.volts < 1.25 * check->worst;
    judge_dc(judge, &(vk_stretch){from, .at = to}, dc, doubt,
             by_load ? check->advice
                     : "This is the mean over one second. DC ruins the glass: do not stop or reset "
                       "the drive again and again in mid-period, nor leave it without a clock.");
}

/* What the textbook's waveform gives, where a pixel gets `rungs` in its own slot. */
static double textbook_rms(int rungs, int duty, int bias, double vop)
{
    return vop / bias * sqrt((rungs * rungs + duty - 1.0) / duty);
}

/* The flat waveform is known only from a sibling's figure, in which dark pixels can be as strong as
 * lit ones. That doubt excuses only what the textbook waveform would meet. */
static void judge_rms(vk_glass_judge *judge, const vk_stretch *stretch, int duty, int bias,
                      double vop, int rate, const char *advice)
{
    const vk_config *config = judge->config;
    const vk_panel *panel = &config->panel;
    bool doubtful =
        config->part->flat_half_bias && bias == 2 && !config->part->as_rohm && !judge->probes;
    bool could_light = textbook_rms(bias, duty, bias, vop) >= panel->v_on;
    bool could_clear = textbook_rms(bias > 2 ? bias - 2 : 0, duty, bias, vop) <= panel->v_threshold;
    vk_sample lit = sample_of(judge, VK_LCD_ON_RMS, stretch, 0);
    vk_sample dark = sample_of(judge, VK_LCD_OFF_RMS, stretch, 0);
    lit.only_warns = doubtful && could_light;
    dark.only_warns = doubtful && could_clear;
    if (judge->probes) {
        double doubt = pixel_doubt(judge->probes, vop, vop, stretch->at - stretch->from);
        lit.doubt = doubt + VK_GAIN_DOUBT * stretch->weakest_lit.volts;
        dark.doubt = doubt + VK_GAIN_DOUBT * stretch->strongest_dark.volts;
    }
    bool by_load = stretch->loaded && !doubtful;
    lit.advice = by_load && could_light ? advice_on_load(judge, lit.id, rate) : advice;
    dark.advice = by_load && could_clear ? advice_on_load(judge, dark.id, rate) : advice;
    judge_pixel(judge, lit, stretch->weakest_lit, panel_limit(panel->v_on, 0));
    judge_pixel(judge, dark, stretch->strongest_dark, panel_limit(0, panel->v_threshold));
}

void vk_glass_judge_restarts(vk_glass_judge *judge, const vk_stretch *stretch, int duty, int bias,
                             double vop)
{
    judge_rms(judge, stretch, duty, bias, vop, 0,
              "The host restarts the drive so often that some COMs get fewer slots than others. "
              "Set the chip up once, or less often.");
}

void vk_glass_judge_period(vk_glass_judge *judge, const vk_display *display,
                           const vk_stretch *stretch, vk_asked asked)
{
    const vk_part *part = judge->config->part;
    const vk_panel *panel = &judge->config->panel;
    judge_dc(judge, stretch, stretch->dc, vk_glass_dc_doubt(judge, display, stretch),
             stretch->loaded && !display->frozen ? advice_on_load(judge, VK_LCD_DC, asked.rate)
                                                 : NULL);
    vk_sample frame = sample_of(judge, VK_LCD_FRAME, stretch, round(display->frame_hz * 1e4) / 1e4);
    if (judge->probes) /* at either end */
        frame.doubt = 2 * display->frame_hz *
                      fmax((double)judge->probes->sample / (double)display->period,
                           ONSET_DOUBT / (double)display->step_count);
    judge_frame(judge, frame, display->frozen ? part->com_pins : display->duty, asked);
    if (display->frozen)
        return;
    vk_glass_judge_levels(judge, stretch, display->step_count, asked);
    judge_vop(judge, display, stretch);
    if (!asked.guessed || !(part->duties & (part->duties - 1)))
        judge_ratio(judge, VK_LCD_DUTY, stretch, display->duty, panel->duty);
    if (asked.guessed)
        return;
    judge_ratio(judge, VK_LCD_BIAS, stretch, display->bias, panel->bias);
    judge_rms(judge, stretch, display->duty, display->bias, display->vop, asked.rate, NULL);
}

void vk_glass_judge_blink(vk_glass_judge *judge, const vk_blink_run *run, double hz)
{
    const vk_config *config = judge->config;
    const vk_part *part = config->part;
    if (!part->blink_hz)
        return;
    double nominal = NONE;
    for (size_t i = 0; i < 3; i++)
        if (is_asked(run->asked.blink, i) &&
            !(fabs(log2(hz / part->blink_hz[i])) > fabs(log2(hz / nominal))))
            nominal = part->blink_hz[i];

    /* The datasheet gives no window, so it stretches to the oscillator's declared corner. */
    double slowest = 1;
    double fastest = 1;
    for (size_t i = 0; i < part->rate_count; i++) {
        double drift = vk_oscillator_hz(config, &part->rates[i]) / part->rates[i].typical_hz;
        slowest = fmin(slowest, drift);
        fastest = fmax(fastest, drift);
        if (part->blink_frame_hz > 0) { /* a count of frames has their window */
            slowest = fmin(slowest, part->rates[i].min_hz / part->blink_frame_hz);
            fastest = fmax(fastest, part->rates[i].max_hz / part->blink_frame_hz);
        }
    }
    vk_sample sample =
        sample_of(judge, VK_LCD_BLINK, &(vk_stretch){run->first, .at = run->last}, hz);
    double spread = BLINK_TOLERANCE;
    /* The glass changes only between drive periods, which blurs a short run. */
    if (margin_in(hz, nominal * slowest * (1 - spread), nominal * fastest * (1 + spread)) < 0)
        spread += (double)run->grain / (double)(run->last - run->first);
    sample.limit.min = nominal * slowest * (1 - spread);
    sample.limit.max = nominal * fastest * (1 + spread);
    log_with_panel(judge, sample, config->panel.blink_min_hz, config->panel.blink_max_hz);
}
