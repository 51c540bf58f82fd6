/* A probed drive that starts, stops, stands and changes; and the recording's ends and gaps. */
#include "volts/probe_board.h"

/* In ms of the recording. */
static probed_drive *during(probed_drive *d, episode what, double from, double to, double length)
{
    d->what = what;
    d->from = d->begin + llround(from * 1e9);
    d->to = d->begin + llround(to * 1e9);
    d->length = llround(length * 1e9);
    return d;
}

static const vk_result *plainly(const probed_drive *d)
{
    return probed(noisy(perfect(d)), d);
}

Test(probe_time, a_drive_that_stands_fails_wherever_that_is)
{
    static const double starts[] = {-4.4, 43.6,
                                    91.6}; /* with 3.3 V, or at first 1.1 V, on the pixel */
    for (size_t i = 0; i < VK_COUNT(starts); i++) {
        const vk_result *result =
            plainly(during(quarter(), STANDS, starts[i], starts[i] + 130, 221));
        assert_check(result, VK_LCD_FRAME, VK_FAIL);
        assert_check(result, VK_LCD_DC, VK_FAIL);
        cr_assert(result->checks[VK_LCD_DC].worst > 0.9);
    }
}

Test(probe_time, a_short_stand_counts_towards_the_dc_of_its_second)
{
    static const struct {
        double ms;
        vk_status status;
    } cases[] = {{6, VK_PASS}, {15, VK_UNDECIDED}, {20, VK_FAIL}, {70, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const vk_result *result = plainly(during(quarter(), STANDS, 43.6, 43.6 + cases[i].ms, 200));
        assert_check(result, VK_LCD_DC, cases[i].status);
        assert_worst(result, VK_LCD_DC, 3.3e-3 * cases[i].ms, 0.003);
        assert_check(result, VK_LCD_LEVELS, VK_UNDECIDED);
        assert_found(result, "assumption", "That time counts only towards the DC");
    }
}

Test(probe_time, a_stand_leaves_the_frame_rate_undecided_from_three_periods_until_one_past_100_ms)
{
    static const struct {
        double ms;
        vk_status status;
    } cases[] = {{30, VK_PASS},
                 {34, VK_UNDECIDED},
                 {98, VK_UNDECIDED},
                 {102, VK_FAIL}}; /* and 16 ms of steps */
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_check(plainly(during(quarter(), STANDS, 43.6, 43.6 + cases[i].ms, 250)),
                     VK_LCD_FRAME, cases[i].status);
}

Test(probe_time, a_stand_that_an_end_of_the_recording_cuts_is_no_pass)
{
    for (double ms = 4; ms < 100; ms *= 2) {
        cr_assert_neq(plainly(during(quarter(), STANDS, 75.6, 500, 75.6 + ms))->verdict,
                      VK_VERDICT_PASS);
        probed_drive *d = during(quarter(), STANDS, 11.6, 11.6 + ms, 90 + ms);
        d->begin = d->from;
        cr_assert_neq(plainly(d)->verdict, VK_VERDICT_PASS);
    }
}

Test(probe_time, a_display_may_be_off_at_any_time)
{
    static const double times[][2] = {{-30, 37}, {45, 500}, {45, 52},
                                      {45, 160}, {-30, 5},  {228, 500}};
    for (size_t i = 0; i < 3 * VK_COUNT(times); i++) {
        probed_drive *d = during(plain_drive(i % 3 ? "vk1072d" : "vkl128", 4, 3), OFF,
                                 times[i / 3][0], times[i / 3][1], 235);
        d->tau = i % 3 == 2 ? 0.05 : 0;
        recorded *scope = noisy(perfect(d));
        const vk_result *result = probed(scope, d);
        assert_passes(result);
        assert_found(result, "assumption", "so the display is taken to be off");
        scope->channels = 1;
        result = probed(scope, d);
        cr_assert(!result->failures && result->checks[VK_LCD_FRAME].count > 1, "%zu%s", i,
                  complaints(result));
    }
}

Test(probe_time, what_stands_on_a_pixel_while_the_display_is_off_is_dc)
{
    static const struct {
        double volts;
        vk_status dc, frame;
    } cases[] = {
        {0.015, VK_PASS, VK_PASS},     {0.04, VK_UNDECIDED, VK_PASS},
        {0.06, VK_UNDECIDED, VK_PASS}, {0.085, VK_FAIL, VK_PASS},
        {0.29, VK_FAIL, VK_PASS},      {0.35, VK_FAIL, VK_FAIL}}; /* 0.2 V, the offset and 3 % */
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        probed_drive *d = during(quarter(), DC_WHILE_OFF, 74.59, 2000, 1250);
        d->volts = -cases[i].volts;
        const vk_result *result = plainly(d);
        assert_check(result, VK_LCD_DC, cases[i].dc);
        assert_check(result, VK_LCD_FRAME, cases[i].frame);
        assert_worst(result, VK_LCD_DC, cases[i].volts, 0.008);
    }
}

Test(probe_time, pins_that_stand_together_between_the_rails_are_not_off)
{
    static const double levels[] = {0, 0.3, 0.36, 1.65, 2.94, 3};
    for (size_t i = 0; i < VK_COUNT(levels); i++) {
        probed_drive *d = during(quarter(), STEADY, 0, 0, 230);
        recorded *scope = perfect(d);
        for (int channel = COM; channel <= SEG; channel++)
            scope_force(scope, channel, VK_US(80600), VK_SECONDS(1), levels[i]);
        assert_check(probed(noisy(scope), d), VK_LCD_FRAME, i >= 2 && i <= 4 ? VK_FAIL : VK_PASS);
    }
}

Test(probe_time, a_supply_that_runs_down_takes_the_resting_pins_along)
{
    probed_drive *d = during(quarter(), OFF, 80, 2000, 900);
    recorded *scope = perfect(d);
    for (size_t i = 10000; i < scope->count; i++)
        scope->volts[COM][i] = scope->volts[SEG][i] = 3.3 * exp((10000 - (double)i) / 10000);
    assert_passes(probed(noisy(scope), d));
}

Test(probe_time, a_new_picture_or_contrast_is_no_fault)
{
    for (int i = 0; i < 6; i++) {
        probed_drive *d = plain_drive(i < 2   ? "vk2c24b"
                                      : i < 4 ? "vkl128"
                                              : "pcf8576",
                                      i < 2 ? 8 : 4, i < 2 ? 4 : 3);
        d->scan.mode.frame_inversion = i >= 3;
        d->other.mode = d->scan.mode;
        d->other.mode.adjust = i == 0 ? 15 : i == 1 ? 2 : 0;
        d->other.pixels = (vk_pixels){0};
        d->begin += i % 2 * VK_MS(14);
        const vk_result *result =
            plainly(during(d, i < 2 ? OTHER_MODE : OTHER_PICTURE, 100, 200, 330));
        cr_assert(!result->failures && result->checks[VK_LCD_FRAME].status == VK_PASS, "%d%s", i,
                  complaints(result));
        cr_assert_eq(result->film_total, 3, "%d: %d", i, (int)result->film_total);
    }
}

Test(probe_time, a_wrong_setting_fails_once_it_has_lasted_for_two_periods)
{
    for (int periods = 1; periods <= 2; periods++) {
        probed_drive *d = during(quarter(), OTHER_MODE, 40, 40 + 16 * periods, 140);
        d->other.mode.bias = 2;
        d->config.panel.bias = 3;
        assert_check(plainly(d), VK_LCD_BIAS, periods == 2 ? VK_FAIL : VK_UNDECIDED);
        during(d, OTHER_MODE, -40, 16 * periods, 140);
        assert_check(plainly(d), VK_LCD_BIAS, periods == 2 ? VK_FAIL : VK_UNDECIDED);
    }
}

Test(probe_time, a_drive_that_is_restarted_before_it_completes_a_period_fails_after_200_ms)
{
    static const double lengths[] = {150, 260};
    for (size_t i = 0; i < VK_COUNT(lengths); i++) {
        probed_drive *d = during(quarter(), STEADY, 0, 0, 400);
        recorded *scope = perfect(d);
        for (size_t n = 3730; (double)n < 3730 + 50 * lengths[i];
             n++) /* five steps, again and again */
            for (int channel = COM; channel <= SEG; channel++)
                scope->volts[channel][n] = scope->volts[channel][530 + (n - 3730) % 500];
        assert_check(probed(noisy(scope), d), VK_LCD_FRAME, i ? VK_FAIL : VK_UNDECIDED);
    }
}

Test(probe_time, two_periods_give_a_verdict_at_any_phase_and_less_is_refused)
{
    for (int phase = 0; phase < 32; phase++) {
        probed_drive *d = quarter();
        d->begin += phase * VK_US(503);
        d->length = VK_US(32100);
        d->config.panel.duty = 3;
        assert_check(plainly(d), VK_LCD_DUTY, VK_FAIL);
        d->offset[SEG] = 0.1;
        assert_check(plainly(d), VK_LCD_DC, VK_FAIL);
        d->length = VK_US(30900);
        assert_refused(noisy(perfect(d)), d, "On the VK1072D that takes up to 32 ms");
    }
}

Test(probe_time, under_ten_points_in_a_step_are_refused)
{
    probed_drive *d = quarter();
    d->points = 10;
    cr_assert(!plainly(d)->failures);
    for (d->points = 9.2; d->points > 0.5; d->points /= 2)
        assert_refused(noisy(perfect(d)), d, "the VK1072D needs up to 5 kHz");
}

Test(probe_time, a_frame_rate_far_from_the_datasheets_is_measured)
{
    static const double scales[] = {0.25, 3.5};
    for (size_t i = 0; i < VK_COUNT(scales); i++) {
        probed_drive *d = plain_drive("vk1072d", 4, 2 + (int)i);
        d->config.oscillator_scale = scales[i];
        d->config.panel = (vk_panel){.frame_min_hz = 50, .frame_max_hz = 80};
        d->length = VK_MS(300);
        const vk_result *result = plainly(d);
        assert_check(result, VK_LCD_FRAME, VK_FAIL);
        assert_worst(result, VK_LCD_FRAME, 62.5 * scales[i], 0.2 * scales[i]);
    }
}

static vk_time gap_length;
static int gap_channel;

static bool lost(int channel, vk_time at)
{
    return (gap_channel < 0 || channel == gap_channel) && at > VK_MS(61) && at < VK_MS(200) &&
           (at - VK_MS(61)) % VK_MS(70) < gap_length;
}

Test(probe_time, gaps_are_told_and_the_drive_is_not_blamed_for_them)
{
    static const vk_time lengths[] = {VK_US(30), VK_US(900), VK_US(7300), VK_MS(16), VK_MS(29)};
    probes_lose = lost;
    for (size_t i = 0; i < 3 * VK_COUNT(lengths); i++) {
        gap_length = lengths[i / 3];
        gap_channel = (int)i % 3 - 1;
        probed_drive *d = during(quarter(), STEADY, 0, 0, 240);
        const vk_result *result = plainly(d);
        cr_assert(result->verdict == VK_VERDICT_PASS, "%zu%s", i, complaints(result));
        assert_found(result, "trace", "missing");
        cr_assert_eq(result->checks[VK_LCD_FRAME].count == 14, i < 3); /* the shortest is bridged */
        assert_check(probed(noisy(shifted(perfect(d), SEG, 202.6, 204.6, 0.2)), d), VK_LCD_LEVELS,
                     VK_FAIL);
    }
}

Test(probe_time, one_stray_point_is_no_fault)
{
    for (size_t i = 0; i < 120; i++) {
        probed_drive *d = quarter();
        recorded *scope = noisy(perfect(d));
        scope->volts[i % 2][2000 + 7 * i] = i % 3 ? 14 : 1.7;
        const vk_result *result = probed(scope, d);
        cr_assert(result->verdict == VK_VERDICT_PASS, "%zu%s", i, complaints(result));
    }
}

/* COM n is COM0, two steps later for each. */
Test(probe_pins, further_coms_are_placed_by_their_slots)
{
    for (int duty = 3; duty <= 4; duty++) {
        probed_drive *d = plain_drive("vk1072d", duty, 3);
        recorded *scope = perfect(d);
        scope->channels = 4;
        for (size_t i = 0, period = 200 * (size_t)duty; i < scope->count; i++) {
            scope->volts[3][i] = scope->volts[SEG][(i + period - 400) % period];
            scope->volts[1 + 1][i] = duty == 4 ? scope->volts[COM][(i + period - 600) % period]
                                     : (i + 70) / 100 % 2 ? 2.2
                                                          : 1.1;
        }
        for (size_t i = 0, period = 200 * (size_t)duty; i < scope->count; i++)
            scope->volts[1][i] = scope->volts[COM][(i + period - 400) % period];
        const vk_result *result = judge_probe_trace(noisy(scope), d->config, 3, 0.02);
        assert_passes(result);
        cr_assert(result->recording->channels[1].pin == 2 &&
                  result->recording->channels[2].pin == 3);
        cr_assert_eq(result->display.lit.com[result->recording->channels[3].pin - VK_MAX_COM],
                     1 << 2);
        cr_assert(isnan(result->display.rms[result->recording->channels[3].pin - VK_MAX_COM][1]));
    }
}

Test(probe_pins, a_pin_beyond_the_duty_may_repeat_a_com)
{
    probed_drive *d = plain_drive("pcf8576", 2, 3);
    d->scan.mode.frame_inversion = true;
    d->length *= 2;
    recorded *scope = perfect(d);
    memcpy(scope->volts[1], scope->volts[COM], sizeof scope->volts[1]);
    const vk_result *result = judge_probe_trace(noisy(scope), d->config, 2, 0.02);
    assert_passes(result);
    cr_assert_eq(result->recording->channels[1].pin, 2);
}

Test(probe_pins, a_pin_that_is_no_com_is_named)
{
    probed_drive *d = quarter();
    d->scan.pixels = (vk_pixels){0};
    recorded *scope = noisy(perfect(d));
    memcpy(scope->volts[2], scope->volts[COM], sizeof scope->volts[2]);
    memcpy(scope->volts[COM], scope->volts[SEG], sizeof scope->volts[2]);
    const vk_result *result = probed(scope, d);
    assert_found(result, "trace", "CH1 moves, but not as a COM does");
    assert_check(result, VK_LCD_FRAME, VK_FAIL);
    scope->channels = 3;
    d->config.segs = vk_part_segs(d->config.part);
    assert_refused(scope, d, "CH1 does not move as a COM does, but CH3 does");

    scope_force(scope, COM, 0, VK_SECONDS(1), 1.1);
    result = probed(scope, d);
    assert_found(result, "trace", "CH1 is flat at 1.1 V");
    cr_assert(!found(result, "trace", "moves") && result->verdict != VK_VERDICT_PASS);
}

Test(probe_pins, a_clipped_level_is_refused_and_a_clipped_spike_is_not)
{
    for (int i = 0; i < 4; i++) {
        probed_drive *d = quarter();
        recorded *scope = scope_spoil(perfect(d), 0.012, CODE);
        for (size_t n = 0; n < scope->count; n++)
            scope->volts[i % 2][n] =
                i / 2 ? fmin(scope->volts[i % 2][n], 3.25) : fmax(scope->volts[i % 2][n], 0.0625);
        assert_refused(scope, d,
                       text_of("CH%d is clipped at %s", 1 + i % 2, i / 2 ? "3.25 V" : "62.5 mV"));
        scope = scope_spoil(perfect(d), 0.012, CODE);
        for (size_t n = 530; n < scope->count; n += 100) {
            scope->volts[i % 2][n] = i / 2 ? 3.5 : -0.2;
            scope->volts[i % 2][n + 1] = i / 2 ? (double)INFINITY : -(double)INFINITY;
        }
        assert_found(probed(scope, d), "trace", "is clipped at");
    }
}
