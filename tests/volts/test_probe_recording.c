/* What is found out about probed pins as a whole, and what a recording needs to show a drive. */
#include "volts/drawn.h"

static const vk_recording *recording_of(const recorded *scope, const probed_drive *d)
{
    return probed(scope, d)->recording;
}

static probed_drive *with_inversion(const char *part, int duty, int bias, bool frames)
{
    probed_drive *d = plain_drive(part, duty, bias);
    d->scan.mode.frame_inversion = frames;
    d->length *= 2;
    return d;
}

Test(probe_recording, it_has_the_sample_period_the_drives_period_and_the_coarsest_converter)
{
    for (int coarse = COM; coarse <= SEG; coarse++) {
        probed_drive *d = quarter();
        recorded *scope = scope_spoil(perfect(d), 0.02, CODE / 2);
        for (size_t i = 0; i < scope->count; i++)
            scope->volts[coarse][i] =
                round(scope->volts[coarse][i] / CODE + 0.01 * (i % 2 ? 1 : -1)) * CODE;
        const vk_recording *recording = probed_with(scope, d, 0.03)->recording;
        cr_assert(recording->sample == VK_US(20) && recording->offset == 0.03);
        assert_close(recording->period, 16e9, 2e7);
        assert_close(recording->resolution, CODE, 1e-6);
        assert_close(recording->mean_doubt, CODE / 4, 1e-6);
        cr_assert(recording->count == 2 && recording->channels[COM].pin == 0);
        cr_assert_eq(recording->channels[SEG].pin,
                     VK_MAX_COM + __builtin_ctzll(d->config.segs.word[0]));
        cr_assert_str_eq(recording->channels[SEG].name, "ch2_volts");
    }
}

/* Rounding is a sawtooth of half a step, whose fundamental is 1 / π of one. */
Test(probe_recording, without_noise_the_means_of_two_pins_are_off_by_their_rounding)
{
    probed_drive *d = quarter();
    d->tau = 0.05;
    assert_close(recording_of(scope_spoil(perfect(d), 0, CODE), d)->mean_doubt, 2 / M_PI * CODE,
                 1e-6);
    for (int i = 0; i < 4; i++) {
        recorded *scope = scope_spoil(perfect(d), CODE * (0.2 + 0.04 * i), CODE);
        double noise = fmin(vk_survey_track(trace_of(scope, COM)->track, false).noise,
                            vk_survey_track(trace_of(scope, SEG)->track, false).noise);
        double own = sqrt(fmax(noise * noise - CODE * CODE / 12, 0)) / CODE;
        assert_close(recording_of(scope, d)->mean_doubt,
                     CODE * fmax(2 / M_PI * exp(-2 * pow(M_PI * own, 2)), 0.25), 1e-6);
    }
}

/* A level is the mean of 60 points. The drift and the hum that the noise hides add a little. */
Test(probe_recording, a_gain_is_known_to_the_doubt_of_15_periods_levels_over_the_pins_swing)
{
    static const int periods[] = {15, 20, 40};
    for (size_t i = 0; i < 2 * VK_COUNT(periods); i++) {
        probed_drive *d = quarter();
        bool lit = i % 2;
        d->length = VK_MS(16) * (periods[i / 2] + 1);
        if (!lit)
            d->scan.pixels = (vk_pixels){0};
        double levels = 3.5 * 0.03 / sqrt(60) / sqrt(15);
        double doubt = recording_of(scope_spoil(perfect(d), 0.03, 0), d)->gain_doubt;
        assert_close(doubt * (lit ? 3.3 : 1.1), 1.25 * levels, 0.25 * levels);
        doubt = recording_of(noisy(perfect(d)), d)->gain_doubt;
        assert_close(doubt * (lit ? 3.3 : 1.1), hypot(CODE / 4, levels * 0.01 / 0.03), CODE / 24);
    }
}

Test(probe_recording, a_gain_is_the_median_of_the_first_15_periods)
{
    for (size_t periods = 7; periods <= 8; periods++) {
        probed_drive *d = quarter();
        d->length = VK_MS(550);
        recorded *scope = perfect(d);
        for (size_t i = 0; i < 530 + 800 * periods; i++)
            scope->volts[SEG][i] *= 1.02;
        cr_assert_eq(!!found(probed(scope, d), "assumption", "2.0 % more"), periods == 8);
    }
}

Test(probe_recording, periods_of_two_frames_begin_on_the_rail_that_the_datasheet_draws_first)
{
    static const struct {
        const char *part;
        int duty;
        bool frames;
        int rail;
    } cases[] = {{"vk1072d", 4, false, 0}, {"vk1072d", 2, false, 0},  {"vkl128", 4, false, 0},
                 {"vkl128", 4, true, -1},  {"pcf8576", 1, false, -1}, {"pcf8576", 2, true, -1}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        probed_drive *d = with_inversion(cases[i].part, cases[i].duty, cases[i].duty > 1 ? 3 : 1,
                                         cases[i].frames);
        cr_assert_eq(recording_of(noisy(perfect(d)), d)->first_rail, cases[i].rail, "%zu", i);
    }
}

Test(probe_recording, a_flat_pin_warns_unless_it_may_be_a_dark_seg_at_half_bias)
{
    for (int i = 0; i < 4; i++) {
        probed_drive *d = plain_drive(i / 2 ? "vkl128" : "vk1072d", 4, 2);
        d->length *= 2;
        recorded *scope = perfect(d);
        scope_force(scope, i % 2, 0, VK_SECONDS(1), 1.65);
        if (i % 2 == COM)
            scope_force(scope, SEG, 0, VK_SECONDS(1), 1.65);
        const vk_result *result = probed(noisy(scope), d);
        cr_assert_eq(!!found(result, "trace", "CH1 is flat"), i % 2 == COM);
        cr_assert_eq(!!found(result, "trace", "CH2 is flat"), i / 2 == 0);
        cr_assert_eq(!!found(result, "assumption", "Only the probed pins"), i % 2 == SEG);
    }
}

Test(probe_recording, the_notes_give_the_rails_the_gain_and_the_hum)
{
    probed_drive *d = quarter();
    d->offset[COM] = d->offset[SEG] = 0.1;
    d->gain[SEG] = -0.02;
    assert_found(probed(perfect(d), d), "assumption", "that CH1 shows, 0.1 V and 3.4 V");
    assert_found(probed(perfect(d), d), "assumption", "CH2 swings 2.0 % less than CH1");
    d->hum_hz = 50;
    d->hum[COM] = 0.0302;
    d->hum[SEG] = 0.02;
    d->length = VK_MS(140);
    assert_found(probed(perfect(d), d), "assumption", "Up to 30 mV of mains hum");
}

Test(probe_recording, a_pin_at_a_tenth_or_ten_times_its_volts_is_refused)
{
    for (int i = 0; i < 4; i++) {
        probed_drive *d = quarter();
        d->gain[i % 2] = i / 2 ? 9 : -0.9;
        assert_refused(perfect(d), d,
                       text_of("CH%d goes up to %s", 1 + i % 2, i / 2 ? "33 V" : "0.33 V"));
    }
}

static bool is_too_coarse(const recorded *scope, const probed_drive *d)
{
    return !judge_probe_trace(scope, d->config, 1, 0.02) &&
           strstr(trace_refusal.text, "too far apart");
}

Test(probe_needs, ten_points_in_the_shortest_step_or_to_half_a_point_in_the_drives_own)
{
    static const double cases[][3] = {/* the oscillator, points in a step, refused */
                                      {0.5, 9.8, 0},
                                      {0.5, 9.2, 1},
                                      {1.25, 8.05, 0},
                                      {1.25, 7.9, 1}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        probed_drive *d = quarter();
        d->config.oscillator_scale = cases[i][0];
        d->points = cases[i][1];
        d->length = VK_MS(200);
        cr_assert_eq(is_too_coarse(perfect(d), d), cases[i][2] > 0, "%zu", i);
    }
}

static recorded *display_off(double hz, double length)
{
    recorded *scope = scope_begin(2, hz, (size_t)(length * hz / 1e3) + 1);
    scope_force(scope, COM, 0, VK_SECONDS(1), 0);
    scope_force(scope, SEG, 0, VK_SECONDS(1), 0);
    return scope;
}

/* A VKL128 may have as few as 37 frames a second, and a period two of them. */
Test(probe_needs, without_a_scan_the_rate_and_the_length_do_for_any_that_the_datasheet_allows)
{
    probed_drive *d = quarter();
    cr_assert(is_too_coarse(display_off(4950, 40), d) && !is_too_coarse(display_off(5000, 40), d));
    probed(display_off(50e3, 32.1), d);
    assert_refused(display_off(50e3, 31.9), d, "in the capture's 31.9 ms");
    d = plain_drive("vkl128", 4, 3);
    probed(display_off(50e3, 108.3), d);
    assert_refused(display_off(50e3, 107.9), d, "takes up to 109 ms");
    assert_refused(display_off(8300, 200), d, "needs up to 9 kHz");
}

static bool lacks_10_ms(int channel, vk_time at)
{
    return channel == COM && at > VK_MS(28) && at < VK_MS(38);
}

static bool lacks_an_end(int channel, vk_time at)
{
    return channel == COM ? at < VK_MS(5) : at > VK_MS(45);
}

Test(probe_needs, two_periods_to_half_a_step_in_the_time_that_all_probes_have_samples)
{
    probed_drive *d = quarter();
    d->length = VK_US(31150);
    probed(perfect(d), d);
    d->config.oscillator_scale = 0.5;
    d->begin = VK_MS(32 * 6 - 5);
    d->length = VK_MS(61);
    assert_refused(perfect(d), d, "takes up to 64 ms");
    d = quarter();
    probes_lose = lacks_10_ms;
    d->length = VK_US(41200);
    probed(perfect(d), d);
    d->length = VK_US(40800);
    assert_refused(perfect(d), d, "no two drive periods");
    probes_lose = lacks_an_end;
    d->length = VK_MS(80);
    const vk_result *result = probed(noisy(perfect(d)), d);
    assert_passes(result);
    cr_assert_eq(result->checks[VK_LCD_FRAME].count, 2);
}

Test(probe_needs, no_more_pins_than_the_part_has)
{
    probed_drive *d = quarter();
    recorded *scope = perfect(d);
    scope->channels = 3;
    assert_refused(scope, d, "more --seg than SEG pins");
    cr_assert(!judge_probe_trace(scope, chip("i2c-fast"), 1, 0.02));
    cr_assert(strstr(trace_refusal.text, "needs a part that drives a glass"));
}

/* The second channel becomes the first, so many steps later and with this share of its swing. */
static int pin_of_copy(probed_drive *d, size_t later, double swing)
{
    recorded *scope = perfect(d);
    size_t period = 200 * (size_t)d->scan.mode.duty;
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[1][i] =
            1.65 + swing * (scope->volts[COM][(i + period - 100 * later) % period] - 1.65);
    const vk_result *result = judge_probe_trace(scope, d->config, 2, 0.02);
    cr_assert(result, "%s", trace_refusal.text);
    return result->recording->channels[1].pin;
}

Test(probe_pins, one_that_swings_by_under_four_fifths_of_vop_is_beyond_the_duty)
{
    cr_assert_eq(pin_of_copy(plain_drive("vk1072d", 3, 3), 2, 0.82), 1);
    cr_assert_eq(pin_of_copy(plain_drive("vk1072d", 3, 3), 2, 0.78), 3);
    cr_assert_eq(pin_of_copy(plain_drive("vk1072d", 2, 3), 2, 0.78), 2);
    cr_assert_eq(pin_of_copy(quarter(), 4, 0.78), 2);
}

Test(probe_pins, each_com_gets_a_pin_of_its_own)
{
    for (size_t com = 0; com < 4; com++)
        cr_assert_eq(pin_of_copy(quarter(), 2 * com, 1), com ? (int)com : 1);
    cr_assert_eq(pin_of_copy(with_inversion("pcf8576", 2, 3, true), 1, 1), 1);
    cr_assert_eq(pin_of_copy(with_inversion("pcf8576", 3, 3, true), 0, 1), 1);
    cr_assert_eq(pin_of_copy(with_inversion("pcf8576", 1, 1, false), 0, 1), 1);
}

Test(probe_pins, two_that_repeat_each_other_are_the_two_that_the_part_drives_alike)
{
    probed_drive *d = with_inversion("pcf8576", 2, 3, true);
    recorded *scope = perfect(d);
    scope->channels = 3;
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[1][i] = scope->volts[2][i] = scope->volts[COM][(i + 300) % 400];
    const vk_recording *recording = judge_probe_trace(scope, d->config, 3, 0.02)->recording;
    cr_assert(recording->channels[1].pin == 1 && recording->channels[2].pin == 3);
}

/* The noise alternates, so that the mean of a part is exact. Its size is 4 / √6 of that. */
Test(probe_pins, a_level_within_a_tenth_of_the_noise_of_a_clipped_extreme_lies_beyond_it)
{
    for (int i = 0; i < 4; i++) {
        bool top = i / 2, beyond = i % 2;
        probed_drive *d = quarter();
        recorded *scope = perfect(d);
        double rail = top ? 3.3 : 0, way = top ? 1 : -1;
        for (size_t n = 0; n < scope->count; n++) {
            double *volts = &scope->volts[SEG][n];
            if (fabs(*volts - rail) > 0.01)
                *volts += n % 2 ? 0.01 : -0.01;
            else
                *volts = n % 2 ? way * (double)INFINITY
                               : rail - way * (n % 100 == 32 ? 0
                                               : beyond      ? 0.0025
                                                             : 0.004);
        }
        cr_assert_eq(!judge_probe_trace(scope, d->config, 1, 0.02), beyond, "%d", i);
    }
}
