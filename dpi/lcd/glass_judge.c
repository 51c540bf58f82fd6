#include "lcd/glass_judge.h"

#include "base/text.h"
#include "lcd/load_advice.h"
#include "lcd/supply.h"

#include <math.h>

#define NONE ((double)NAN)
#define TOLERANCE 0.01 /* of a level, and of a blink's rate */
#define LOWEST_VOP 1.0 /* under the threshold of any liquid crystal, once it is multiplexed */

static vk_sample sample_of(const vk_log *log, vk_check_id id, const vk_stretch *stretch,
                           double value)
{
    return (vk_sample){id,
                       stretch->from,
                       stretch->at,
                       value,
                       vk_config_limit(&log->result->config, id),
                       .seg = -1,
                       .doubt = log->probing ? log->probing->doubts[id - VK_LCD_LEVELS] : 0};
}

static const char *advice_on_load(vk_log *log, vk_check_id id, int rate)
{
    if (!log->probing)
        return vk_load_advice(log, id, rate);
    return id == VK_LCD_LEVELS
               ? "The pin does not come to its level within the step: the glass is too "
                 "much of a load, or a lead has too much resistance. Or the probes "
                 "differ in gain: put both on one pin to see."
               : NULL;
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
static void log_with_panel(vk_log *log, vk_sample sample, double min, double max)
{
    vk_limit panel = panel_limit(min, max);
    if (margin_in(sample.value, panel.min, panel.max) <
        margin_in(sample.value, sample.limit.min, sample.limit.max))
        sample.limit = panel;
    vk_log_sample(log, &sample);
}

static void judge_levels(vk_log *log, const vk_display *display, const vk_stretch *stretch,
                         vk_asked asked)
{
    const vk_level_error *error = &stretch->level;
    double tolerance = log->result->config.panel.level_tolerance;
    char place[48];
    vk_sample sample = sample_of(log, VK_LCD_LEVELS, stretch, error->volts);
    sample.limit.max = (tolerance > 0 ? tolerance : TOLERANCE) * error->vop;
    if (tolerance > 0)
        cite_panel(&sample.limit);
    if (stretch->loaded || error->volts > sample.limit.max) {
        bool is_com = error->pin < VK_MAX_COM;
        vk_print(place, sizeof place, "%s%d in step %zu of %zu", is_com ? "COM" : "SEG",
                 is_com ? error->pin : error->pin - VK_MAX_COM, error->step + 1,
                 display->step_count);
        if (log->probing && log->probing->names[error->pin])
            vk_print(place, sizeof place, "%.24s in step %zu of %zu",
                     log->probing->names[error->pin], error->step + 1, display->step_count);
        sample.pin = place;
    }
    if (stretch->loaded)
        sample.advice = advice_on_load(log, VK_LCD_LEVELS, asked.rate);
    vk_log_sample(log, &sample);
}

static bool is_asked(int asked, size_t index)
{
    return asked == 0 || asked == (int)index + 1;
}

/* The windows overlap, so a rate that fits only another setting's is wrong. */
static void judge_frame(vk_log *log, vk_sample sample, int duty, vk_asked asked)
{
    const vk_config *config = &log->result->config;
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
    log_with_panel(log, sample, config->panel.frame_min_hz, config->panel.frame_max_hz);
}

void vk_glass_judge_unfinished(vk_log *log, const vk_stretch *stretch, vk_asked asked)
{
    vk_sample sample = sample_of(log, VK_LCD_FRAME, stretch, 0);
    sample.advice = "The host stops or resets the drive again and again before it completes a "
                    "period. Set the chip up once, or less often.";
    judge_frame(log, sample, log->result->config.part->com_pins, asked);
}

/* A drive from VDD itself is the usual case, and VDD is known only to some per cent. An adjusted
 * drive shows its rail only where it is above the one that was declared. */
static void allow_for_supply(vk_sample *sample, const vk_display *display, const vk_config *config)
{
    double over = display->vop - sample->limit.max;
    if (config->part->adjust && display->vop < sample->value + sample->doubt) {
        sample->doubt = 0;
        return;
    }
    sample->value = display->vop;
    if (sample->limit.max == config->vdd && fabs(over) <= sample->doubt) {
        sample->value = config->vdd;
        sample->doubt = 0;
    } else if (sample->limit.max == config->vdd && over > 0) {
        sample->doubt += VK_SUPPLY_TOLERANCE * config->vdd;
    }
}

/* The chip's range holds for its rails, before any adjustment; the panel's for what it gets. */
static void judge_vop(vk_log *log, const vk_display *display, const vk_stretch *stretch)
{
    const vk_config *config = &log->result->config;
    const vk_panel *panel = &config->panel;
    double railed = config->part->adjust ? vk_supply_rails(config).top : display->vop;
    vk_sample sample = sample_of(log, VK_LCD_VOP, stretch, railed);
    if (display->bias == 3 && config->part->third_bias_min_vop > 0)
        sample.limit.min = fmax(sample.limit.min, config->part->third_bias_min_vop);
    double doubt = sample.doubt;
    if (log->probing)
        allow_for_supply(&sample, display, config);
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
    vk_log_sample(log, &sample);
}

static void judge_ratio(vk_log *log, vk_check_id id, const vk_stretch *stretch, int measured,
                        int declared)
{
    vk_sample sample = sample_of(log, id, stretch, measured);
    sample.limit = panel_limit(declared, declared);
    if (declared > 0)
        vk_log_sample(log, &sample);
}

static void judge_pixel(vk_log *log, vk_sample sample, vk_extreme pixel, vk_limit limit)
{
    sample.value = pixel.volts;
    sample.seg = pixel.seg;
    sample.com = pixel.com;
    sample.limit = limit;
    char place[48];
    if (log->probing && !isnan(pixel.volts)) {
        vk_print(place, sizeof place, "%.22s:%.22s", log->probing->names[VK_MAX_COM + pixel.seg],
                 log->probing->names[pixel.com]);
        sample.pin = place;
    }
    if (!isnan(pixel.volts) && !(isnan(limit.min) && isnan(limit.max)))
        vk_log_sample(log, &sample);
}

static void judge_dc(vk_log *log, const vk_stretch *stretch, vk_extreme pixel, const char *advice)
{
    const vk_panel *panel = &log->result->config.panel;
    vk_sample sample = sample_of(log, VK_LCD_DC, stretch, 0);
    sample.advice = advice;
    judge_pixel(log, sample, pixel,
                panel->dc_max > 0 ? panel_limit(0, panel->dc_max) : sample.limit);
}

/* A second that is little worse than the periods so far has the same cause. */
void vk_glass_judge_second(vk_log *log, vk_time from, vk_time to, vk_extreme dc)
{
    const vk_config *config = &log->result->config;
    const vk_check *check = &log->result->checks[VK_LCD_DC];
    bool by_load = vk_config_glass_farads(config) > 0 && check->status == VK_FAIL &&
                   dc.volts < 1.25 * check->worst;
    judge_dc(log, &(vk_stretch){from, .at = to}, dc,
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
static void judge_rms(vk_log *log, const vk_stretch *stretch, int duty, int bias, double vop,
                      int rate, const char *advice)
{
    const vk_config *config = &log->result->config;
    const vk_panel *panel = &config->panel;
    bool doubtful =
        config->part->flat_half_bias && bias == 2 && !config->part->as_rohm && !log->probing;
    bool could_light = textbook_rms(bias, duty, bias, vop) >= panel->v_on;
    bool could_clear = textbook_rms(bias > 2 ? bias - 2 : 0, duty, bias, vop) <= panel->v_threshold;
    vk_sample lit = sample_of(log, VK_LCD_ON_RMS, stretch, 0);
    vk_sample dark = sample_of(log, VK_LCD_OFF_RMS, stretch, 0);
    lit.only_warns = doubtful && could_light;
    dark.only_warns = doubtful && could_clear;
    bool by_load = stretch->loaded && !doubtful;
    lit.advice = by_load && could_light ? advice_on_load(log, lit.id, rate) : advice;
    dark.advice = by_load && could_clear ? advice_on_load(log, dark.id, rate) : advice;
    judge_pixel(log, lit, stretch->weakest_lit, panel_limit(panel->v_on, 0));
    judge_pixel(log, dark, stretch->strongest_dark, panel_limit(0, panel->v_threshold));
}

void vk_glass_judge_restarts(vk_log *log, const vk_stretch *stretch, int duty, int bias, double vop)
{
    judge_rms(log, stretch, duty, bias, vop, 0,
              "The host restarts the drive so often that some COMs get fewer slots than others. "
              "Set the chip up once, or less often.");
}

void vk_glass_judge(vk_log *log, const vk_display *display, const vk_stretch *stretch,
                    vk_asked asked)
{
    const vk_part *part = log->result->config.part;
    const vk_panel *panel = &log->result->config.panel;
    judge_dc(log, stretch, stretch->dc,
             stretch->loaded && !display->frozen ? advice_on_load(log, VK_LCD_DC, asked.rate)
                                                 : NULL);
    judge_frame(log, sample_of(log, VK_LCD_FRAME, stretch, round(display->frame_hz * 1e4) / 1e4),
                display->frozen ? part->com_pins : display->duty, asked);
    if (display->frozen)
        return;
    judge_levels(log, display, stretch, asked);
    judge_vop(log, display, stretch);
    if (!asked.guessed || !(part->duties & (part->duties - 1)))
        judge_ratio(log, VK_LCD_DUTY, stretch, display->duty, panel->duty);
    if (asked.guessed)
        return;
    judge_ratio(log, VK_LCD_BIAS, stretch, display->bias, panel->bias);
    judge_rms(log, stretch, display->duty, display->bias, display->vop, asked.rate, NULL);
}

void vk_glass_judge_blink(vk_log *log, const vk_blink_run *run, double hz)
{
    const vk_config *config = &log->result->config;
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
    vk_sample sample = sample_of(log, VK_LCD_BLINK, &(vk_stretch){run->first, .at = run->last}, hz);
    double spread = TOLERANCE;
    /* The glass changes only between drive periods, which blurs a short run. */
    if (margin_in(hz, nominal * slowest * (1 - spread), nominal * fastest * (1 + spread)) < 0)
        spread += (double)run->grain / (double)(run->last - run->first);
    sample.limit.min = nominal * slowest * (1 - spread);
    sample.limit.max = nominal * fastest * (1 + spread);
    log_with_panel(log, sample, config->panel.blink_min_hz, config->panel.blink_max_hz);
}
