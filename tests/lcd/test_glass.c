/* The glass checker alone, fed waveforms that no model made. */
#include "lcd/glass.h"
#include "support/model_host.h"

/* The textbook waveform on a VK2C24B's pins, and ways to break it. */
typedef struct {
    int duty, bias;
    double vop, frame_hz;
    bool lit; /* SEG20:COM1 */
    bool by_frame, no_inversion;
    int stuck_com, stuck_seg;
    double stuck_at;
    int bent_rung; /* the level that is off */
    double bent_by, com0_off_by;
} wave;

static host *h;
static vk_result result;
static vk_log *sink;
static vk_glass *glass;
static vk_time now;
static int frames_played;

static wave healthy(void)
{
    static vk_log the_log;
    static vk_glass the_glass;
    h = host_new("vk2c24b");
    sink = &the_log;
    glass = &the_glass;
    now = frames_played = 0;
    return (wave){4, 3, 3.3, 80, true, .stuck_com = -1, .stuck_seg = -1};
}

static double volts(const wave *w, int rung, bool mirrored)
{
    rung = mirrored ? w->bias - rung : rung;
    return w->vop * ((double)rung / w->bias + (rung == w->bent_rung ? w->bent_by : 0));
}

static void play_steps(const wave *w, int from, int to)
{
    if (now == 0) {
        result = (vk_result){.config = h->config};
        vk_log_init(sink, &result, NULL);
        vk_glass_init(glass, &h->config, sink, NULL);
    }
    for (int half = from; half < to; half++) {
        bool mirrored = !w->no_inversion && (w->by_frame ? frames_played : half) % 2;
        vk_lcd_step step = {.at = now};
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            step.seg[seg] = volts(w, w->lit && seg == 20 && half / 2 == 1 ? 0 : 2, mirrored);
        for (int com = 0; com < w->duty; com++)
            step.com[com] = volts(w, com == half / 2 ? w->bias : 1, mirrored);
        for (int com = w->duty; com < 4; com++)
            step.com[com] = volts(w, 1, mirrored);
        step.com[0] += half / 2 == 1 ? w->com0_off_by : 0;
        if (w->stuck_com >= 0)
            step.com[w->stuck_com] = w->stuck_at;
        if (w->stuck_seg >= 0)
            step.seg[w->stuck_seg] = w->stuck_at;
        vk_glass_step(glass, &step);
        now += llround(1e12 / (w->frame_hz * 2 * w->duty));
    }
}

static void play(const wave *w, int frames)
{
    for (; frames > 0; frames--, frames_played++)
        play_steps(w, 0, 2 * w->duty);
}

static const char *verdict(void)
{
    const char *names = "";
    vk_glass_flush(glass, now);
    for (size_t id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++)
        if (result.checks[id].status == VK_FAIL)
            names = text_of("%s%s%s", names, *names ? " " : "", vk_checks[id].name);
    cr_assert(result.checks[VK_LCD_DC].count > 0);
    return names;
}

Test(glass, passes_the_textbook_waveform_and_measures_it)
{
    for (int by_frame = 0; by_frame < 2; by_frame++) {
        wave w = healthy();
        w.duty = h->config.panel.duty = 16;
        w.bias = h->config.panel.bias = 5;
        w.by_frame = by_frame;
        h->config.panel.v_on = 1.04;
        h->config.panel.v_threshold = 0.81;
        play(&w, 9);
        assert_text(verdict(), "");
        const vk_check *checks = result.checks;
        assert_near(checks[VK_LCD_ON_RMS].worst, 3.3 * 0.3162, 0.0002);
        assert_near(checks[VK_LCD_OFF_RMS].worst, 3.3 * 0.2449, 0.0002);
        assert_near(checks[VK_LCD_FRAME].worst, 80, 0);
        assert_text(checks[VK_LCD_ON_RMS].where, "SEG20:COM1");
        assert_text(lit_text(&result.film[0].lit), "20:1");
    }
}

Test(glass, catches_any_level_that_is_off_by_2_percent)
{
    for (int rung = 0; rung <= 3; rung++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            wave w = healthy();
            w.bent_rung = rung;
            w.bent_by = sign * 0.02;
            play(&w, 5);
            assert_contains(verdict(), "lcd_levels");
        }
    }
}

Test(glass, a_level_may_be_off_by_1_percent_and_no_more)
{
    for (int beyond = 0; beyond < 2; beyond++) {
        wave w = healthy();
        w.bent_rung = 1;
        w.bent_by = beyond ? 0.01001 : 0.01;
        play(&w, 5);
        assert_text(verdict(), beyond ? "lcd_levels" : "");
    }
}

Test(glass, catches_a_drive_voltage_between_two_printed_steps)
{
    wave w = healthy();
    w.vop = 3.3 * 0.972;
    play(&w, 5);
    assert_text(verdict(), "lcd_levels");
}

Test(glass, catches_a_missing_inversion)
{
    wave w = healthy();
    w.no_inversion = true;
    play(&w, 9);
    assert_contains(verdict(), "lcd_dc");
}

Test(glass, catches_any_com_or_a_seg_stuck_at_any_level)
{
    for (int pin = 0; pin < 9; pin++) {
        for (int rung = 0; rung <= 4; rung++) {
            wave w = healthy();
            w.duty = 8;
            w.bias = 4;
            if (pin < 8)
                w.stuck_com = pin;
            else
                w.stuck_seg = 54;
            w.stuck_at = 3.3 * rung / 4;
            play(&w, 20);
            bool like_a_dark_seg = pin == 8 && rung == 2;
            cr_assert(!*verdict() == like_a_dark_seg, "pin %d at rung %d", pin, rung);
        }
    }
}

Test(glass, catches_the_wrong_duty_and_bias)
{
    wave w = healthy();
    h->config.panel.duty = 8;
    h->config.panel.bias = 4;
    play(&w, 3);
    assert_text(verdict(), "lcd_bias lcd_duty");
}

Test(glass, holds_the_frame_rate_to_the_datasheets_window)
{
    const double rates[] = {51.99, 52, 248, 248.01};
    for (size_t i = 0; i < VK_COUNT(rates); i++) {
        wave w = healthy();
        w.frame_hz = rates[i];
        play(&w, 4);
        assert_text(verdict(), i == 0 || i == 3 ? "lcd_frame" : "");
    }
}

Test(glass, holds_pixels_to_the_panels_voltages)
{
    /* 3.3 V at 1/4 duty and 1/3 bias gives 1.9053 V and 1.1 V. */
    for (int beyond = 0; beyond < 2; beyond++) {
        wave w = healthy();
        h->config.panel.v_on = beyond ? 1.9053 : 1.9052;
        h->config.panel.v_threshold = beyond ? 1.0999 : 1.1;
        h->config.panel.vop_max = beyond ? 3.2999 : 3.3;
        play(&w, 3);
        assert_text(verdict(), beyond ? "lcd_vop lcd_on_rms lcd_off_rms" : "");
    }
}

Test(glass, holds_dc_to_50_mv_or_the_panels_limit_on_the_panels_pixels)
{
    for (int variant = 0; variant < 4; variant++) {
        wave w = healthy();
        w.stuck_seg = 30;
        w.stuck_at = 1.65 + (variant == 0 ? 0.05 : 0.051);
        h->config.panel.dc_max = variant == 2 ? 0.1 : 0;
        h->config.panel.shape_count = variant == 3; /* only SEG0:COM0 */
        play(&w, 3);
        cr_assert((strstr(verdict(), "lcd_dc") != NULL) == (variant == 1));
    }
}

Test(glass, a_change_in_mid_frame_raises_no_alarm)
{
    for (int half = 1; half < 8; half++) {
        for (int change = 0; change < 4; change++) {
            wave w = healthy();
            h->config.panel.v_threshold = 1.2;
            play(&w, 3);
            play_steps(&w, 0, half);
            w.lit = change != 0;
            w.bias = change == 1 ? 4 : 3;
            w.vop = change == 2 ? 3.3 * 0.707 : 3.3;
            w.frame_hz = change == 3 ? 160 : 80;
            h->config.panel.v_threshold = 0;
            play_steps(&w, half, 8);
            play(&w, 3);
            cr_assert(!*verdict(), "change %d at %d: %s", change, half, verdict());
        }
    }
}

Test(glass, a_drive_that_never_settles_is_judged_all_the_same)
{
    wave w = healthy();
    h->config.panel.bias = 3;
    for (int frame = 0; frame < 8; frame++) {
        w.bias = 4 + frame % 2;
        play(&w, 1);
    }
    assert_text(verdict(), "lcd_bias");
}

Test(glass, holds_the_blink_to_the_parts_rates_and_the_panels)
{
    const struct {
        int frames;
        double panel_max;
        const char *fails;
    } cases[] = {{20, 0, ""},
                 {40, 0, ""},
                 {19, 0, "lcd_blink"},
                 {30, 0, "lcd_blink"},
                 {20, 1.5, "lcd_blink"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        wave w = healthy();
        h->config.panel.blink_max_hz = cases[i].panel_max;
        for (int phase = 0; phase < 10; phase++) {
            w.lit = phase % 2 == 0;
            play(&w, cases[i].frames);
        }
        assert_text(verdict(), cases[i].fails);
        assert_near(result.checks[VK_LCD_BLINK].worst, 40.0 / cases[i].frames, 1e-4);
    }
}

Test(glass, a_wrong_blink_is_not_averaged_away_by_a_right_one)
{
    wave w = healthy();
    for (int phase = 0; phase < 200; phase++) {
        w.lit = phase % 2 == 0;
        play(&w, phase >= 100 && phase < 106 ? 14 : 20);
    }
    assert_text(verdict(), "lcd_blink");
}

Test(glass, a_period_of_frame_inversion_begins_with_the_first_frame_of_either_polarity)
{
    for (int first = 0; first < 2; first++) {
        wave w = healthy();
        w.by_frame = true;
        frames_played = first;
        play(&w, 7);
        assert_text(verdict(), "");
        cr_assert_eq(result.checks[VK_LCD_FRAME].count, 2); /* three, less the first */
        cr_assert_eq(result.checks[VK_LCD_FRAME].from, VK_MS(25));
    }
}

/* Steps are `lengths` ms long, in turn. */
static double frame_hz_with(const double lengths[8])
{
    wave w = healthy();
    for (int step = 0; step < 8 * 12; step++) {
        w.frame_hz = 1000 / (8 * lengths[step % 8]);
        play_steps(&w, step % 8, step % 8 + 1);
    }
    verdict();
    return result.checks[VK_LCD_FRAME].worst;
}

Test(glass, slots_of_unequal_length_are_no_regular_scan)
{
    assert_near(frame_hz_with((double[]){1, 1, 1, 1, 1, 1, 1.19, 1.19}), 1000 / 8.38, 1e-3);
    assert_near(frame_hz_with((double[]){1, 1, 1, 1, 1, 1, 1.21, 1.21}), 0, 0);
    assert_near(frame_hz_with((double[]){1, 1, 0.61, 0.61, 0.61, 0.61, 0.61, 2.95}), 125, 1e-3);
    assert_near(frame_hz_with((double[]){1, 1, 0.59, 0.59, 0.59, 0.59, 0.59, 3.05}), 0, 0);
}

Test(glass, a_level_that_is_wrong_is_named_with_its_step)
{
    wave w = healthy();
    w.stuck_seg = 30;
    w.stuck_at = 1.3;
    play(&w, 4);
    assert_contains(verdict(), "lcd_levels");
    assert_text(result.checks[VK_LCD_LEVELS].where, "SEG30 in step 1 of 8");
    assert_near(result.checks[VK_LCD_LEVELS].worst, 2.2 - 1.3,
                1e-6); /* 1.1 V is for the other polarity */
}

Test(glass, com0_is_held_to_its_level_too)
{
    wave w = healthy();
    w.com0_off_by = 0.1;
    play(&w, 4);
    assert_contains(verdict(), "lcd_levels");
    assert_contains(result.checks[VK_LCD_LEVELS].where, "COM0");
}

Test(glass, a_drive_without_inversion_is_judged_every_two_frames)
{
    wave w = healthy();
    w.no_inversion = true;
    play(&w, 13);
    verdict();
    /* It is no regular scan, so the first three of its six periods pass for changes. */
    cr_assert_eq(result.checks[VK_LCD_FRAME].count, 3);
}

Test(glass, the_scan_is_found_at_any_drive_voltage)
{
    for (int millivolts = 100; millivolts <= 12800; millivolts *= 2) {
        wave w = healthy();
        w.duty = 16;
        w.bias = 5;
        w.vop = h->config.board.vlcd_v = millivolts / 1000.0;
        play(&w, 4);
        verdict();
        assert_near(result.checks[VK_LCD_FRAME].worst, 80, 0);
        assert_text(lit_text(&result.film[0].lit), "20:1");
    }
}
