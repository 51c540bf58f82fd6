/* The levels of probed pins, and the errors of their channels. The limit is 1 % of 3.3 V. */
#include "volts/probe_board.h"

static recorded *rung_off(recorded *scope, int channel, double rung, double volts)
{
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[channel][i] += fabs(scope->volts[channel][i] - rung) < 0.01 ? volts : 0;
    return scope;
}

Test(probe_levels, a_sound_drive_passes_with_its_figures)
{
    probed_drive *d = quarter();
    d->config.panel = (vk_panel){.duty = 4, .bias = 3, .v_on = 1.7};
    const vk_result *result = probed(noisy(perfect(d)), d);
    assert_passes(result);
    assert_worst(result, VK_LCD_ON_RMS, 3.3 / sqrt(3), 0.01);
    assert_worst(result, VK_LCD_FRAME, 62.5, 0.1);
    assert_close(result->checks[VK_LCD_LEVELS].doubt, CODE, 1e-4);
    cr_assert_eq(result->checks[VK_LCD_FRAME].count, 4);
    cr_assert_eq(result->checks[VK_LCD_LEVELS].count, 6);
    assert_close(result->checks[VK_LCD_FRAME].doubt, 62.5 * 2 / 32 / 8, 0.01);
    cr_assert_eq(result->finding_count, 1);
    assert_found(result, "assumption", "the probes are taken to agree to 20 mV");
}

Test(probe_levels, within_a_step_of_the_converter_of_its_limit_a_level_is_undecided)
{
    static const struct {
        double off;
        vk_status status;
    } cases[] = {{0.008, VK_PASS}, {0.024, VK_UNDECIDED}, {0.04, VK_UNDECIDED}, {0.056, VK_FAIL}};
    for (size_t i = 0; i < 4 * VK_COUNT(cases); i++) {
        probed_drive *d = quarter();
        double off = cases[i / 4].off * (i % 2 ? 1 : -1);
        assert_check(probed(noisy(rung_off(perfect(d), i / 2 % 2, 1.1, off)), d), VK_LCD_LEVELS,
                     cases[i / 4].status);
    }
}

Test(probe_levels, a_level_on_another_rung_fails)
{
    for (int channel = COM; channel <= SEG; channel++) {
        probed_drive *d = quarter();
        recorded *scope = perfect(d);
        for (double at = 10.6; at < 80; at += 16)
            shifted(scope, channel, at + (channel == SEG ? 0 : 8), at + (channel == SEG ? 2 : 10),
                    1.1);
        const vk_result *result = probed(noisy(scope), d);
        assert_check(result, VK_LCD_LEVELS, VK_FAIL);
        assert_worst(result, VK_LCD_LEVELS, 1.1, 0.02);
        cr_assert_str_eq(result->checks[VK_LCD_LEVELS].where,
                         channel == SEG ? "CH2 in step 1 of 8" : "CH1 in step 5 of 8");
    }
}

Test(probe_levels, a_seg_that_is_off_in_any_one_step_is_found)
{
    for (int step = 0; step < 40; step++) {
        probed_drive *d = quarter();
        const vk_result *result =
            probed(noisy(shifted(perfect(d), SEG, 2 * step - 1.4, 2 * step + 0.6, 0.2)), d);
        /* The last piece has under four steps, so it may be of another setting. */
        assert_check(result, VK_LCD_LEVELS, step < 38 ? VK_FAIL : VK_UNDECIDED);
        cr_assert_str_eq(result->checks[VK_LCD_LEVELS].where,
                         text_of("CH2 in step %d of 8", (step + 2) % 8 + 1));
    }
}

Test(probe_levels, a_piece_of_four_steps_proves_a_fault_and_one_of_three_does_not)
{
    for (int steps = 3; steps <= 4; steps++) {
        probed_drive *d = quarter();
        d->length = VK_US(75000) + VK_MS(2) * steps;
        assert_check(probed(noisy(shifted(perfect(d), SEG, 74.6, 76.6, 0.2)), d), VK_LCD_LEVELS,
                     steps == 4 ? VK_FAIL : VK_UNDECIDED);
    }
}

Test(probe_levels, a_com_that_is_off_once_is_undecided_and_in_every_third_period_fails)
{
    for (double at = 2.6; at < 76; at += 6) {
        probed_drive *d = quarter();
        assert_check(probed(noisy(shifted(perfect(d), COM, at, at + 2, 0.1)), d), VK_LCD_LEVELS,
                     VK_UNDECIDED);
    }
    probed_drive *d = quarter();
    d->length = VK_MS(240);
    recorded *scope = perfect(d);
    for (double at = 30.6; at < 240; at += 48)
        shifted(scope, COM, at, at + 2, 0.1);
    assert_check(probed(noisy(scope), d), VK_LCD_LEVELS, VK_FAIL);
}

Test(probe_levels, a_pin_that_still_moves_is_followed_to_the_end_of_its_step)
{
    /* The largest jump is all of Vop, of which exp(-1 / tau) is left. */
    static const double taus[] = {0.1, 0.15, 0.3, 0.4};
    for (size_t i = 0; i < VK_COUNT(taus); i++) {
        probed_drive *d = quarter();
        d->tau = taus[i];
        d->points = 400;
        d->config.panel = (vk_panel){.duty = 4, .bias = 3};
        const vk_result *result = probed(noisy(perfect(d)), d);
        assert_check(result, VK_LCD_LEVELS, i < 2 ? VK_PASS : VK_FAIL);
        assert_worst(result, VK_LCD_LEVELS, 3.3 * exp(-1 / d->tau), 0.005 + d->tau * d->tau / 4);
        assert_check(result, VK_LCD_BIAS, VK_PASS);
        assert_close(result->display.vop, 3.3, 0.04);
    }
}

Test(probe_levels, a_com_that_stays_far_from_its_levels_proves_no_bias)
{
    for (int slow = 0; slow < 2; slow++) {
        probed_drive *d = quarter();
        d->tau = slow ? 0.55 : 0.35;
        d->points = 400;
        d->config.panel.bias = 2;
        assert_check(probed(perfect(d), d), VK_LCD_BIAS, slow ? VK_UNDECIDED : VK_FAIL);
    }
}

Test(probe_channels, a_gain_of_up_to_3_percent_is_taken_out)
{
    static const double gains[] = {0.003, 0.007, -0.029, 0.029, 0.036, -0.036};
    for (size_t i = 0; i < VK_COUNT(gains); i++) {
        probed_drive *d = quarter();
        d->gain[SEG] = gains[i];
        d->config.panel.v_on = 1.7;
        const vk_result *result = probed(noisy(perfect(d)), d);
        bool taken = fabs(gains[i]) < 0.03;
        assert_check(result, VK_LCD_LEVELS, taken ? VK_PASS : VK_UNDECIDED);
        assert_check(result, VK_LCD_DC, taken ? VK_PASS : VK_UNDECIDED);
        cr_assert_eq(
            !!found(result, "assumption", gains[i] > 0 ? "% more than CH1" : "% less than CH1"),
            taken && i > 0);
        if (taken)
            assert_worst(result, VK_LCD_ON_RMS, 3.3 / sqrt(3), 0.008);
    }
    probed_drive *d = quarter();
    d->gain[SEG] = -0.06;
    assert_check(probed(noisy(perfect(d)), d), VK_LCD_LEVELS, VK_FAIL);
}

Test(probe_channels, a_low_rail_is_not_taken_for_a_gain_where_the_levels_between_are_right)
{
    probed_drive *d = quarter();
    const vk_result *result =
        probed(scope_spoil(rung_off(perfect(d), SEG, 3.3, -0.042), 0.002, 0.002), d);
    assert_check(result, VK_LCD_LEVELS, VK_UNDECIDED);
}

Test(probe_channels, a_dark_seg_shows_its_gain_too)
{
    probed_drive *d = quarter();
    d->scan.pixels = (vk_pixels){0};
    d->gain[SEG] = -0.025;
    d->offset[SEG] = -0.015;
    d->config.panel.v_threshold = 1.3;
    const vk_result *result = probed(noisy(perfect(d)), d);
    assert_passes(result);
    assert_worst(result, VK_LCD_OFF_RMS, 1.1, 0.01);
    cr_assert(!vk_pixels_any(&result->display.lit));
}

Test(probe_channels, an_offset_is_taken_out_of_the_levels_as_far_as_it_is_declared)
{
    static const struct {
        double offset, declared;
        vk_status levels, dc;
    } cases[] = {{0.018, 0.02, VK_PASS, VK_PASS},      {0.06, 0.06, VK_PASS, VK_UNDECIDED},
                 {-0.06, 0.06, VK_PASS, VK_UNDECIDED}, {0.055, 0.02, VK_UNDECIDED, VK_UNDECIDED},
                 {-0.085, 0.02, VK_FAIL, VK_FAIL},     {0.03, 0.001, VK_UNDECIDED, VK_PASS},
                 {0.07, 0.001, VK_FAIL, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        probed_drive *d = quarter();
        d->offset[SEG] = cases[i].offset;
        const vk_result *result = probed_with(noisy(perfect(d)), d, cases[i].declared);
        assert_check(result, VK_LCD_LEVELS, cases[i].levels);
        assert_check(result, VK_LCD_DC, cases[i].dc);
    }
}

Test(probe_channels, mains_hum_is_taken_out)
{
    for (int i = 0; i < 24; i++) {
        probed_drive *d = plain_drive(i % 2 ? "vkl128" : "vk1072d", 4, 3);
        d->length = i / 2 % 2 ? VK_MS(700) : VK_MS(140);
        d->hum_hz = (i / 4 % 2 ? 50 : 60) + (i % 3 - 1) * 0.05;
        d->hum[COM] = i / 8 == 0 ? 0 : 0.05;
        d->hum[SEG] = i / 8 == 1 ? -0.05 : 0.05;
        const vk_result *result = probed(noisy(perfect(d)), d);
        assert_passes(result);
        cr_assert(result->checks[VK_LCD_DC].worst < 0.012);
        assert_found(result, "assumption", "mV of mains hum is taken out");
    }
}

Test(probe_channels, a_sine_of_over_150_mv_is_not_taken_for_hum)
{
    static const double hums[] = {0.008, 0.013, 0.14, 0.17};
    for (size_t i = 0; i < VK_COUNT(hums); i++) {
        probed_drive *d = quarter();
        d->hum_hz = 50;
        d->hum[SEG] = hums[i];
        const vk_result *result = probed(noisy(perfect(d)), d);
        cr_assert_eq(!!found(result, "assumption", "mains hum"), i == 1 || i == 2);
        cr_assert(!result->failures && (result->verdict == VK_VERDICT_PASS) == (i < 3), "%s",
                  complaints(result));
    }
}

Test(probe_channels, a_fault_is_found_through_hum)
{
    for (double at = 12.6; at < 60; at += 6) {
        probed_drive *d = quarter();
        d->hum_hz = 50;
        d->hum[COM] = d->hum[SEG] = 0.04;
        const vk_result *result = probed(noisy(shifted(perfect(d), SEG, at, at + 2, 0.12)), d);
        assert_check(result, VK_LCD_LEVELS, VK_FAIL);
        assert_worst(result, VK_LCD_LEVELS, 0.12, 0.015);
    }
}

Test(probe_channels, vop_is_vdd_within_the_gain_and_undecided_up_to_5_percent_over)
{
    static const struct {
        double gain, most;
        vk_status status;
    } cases[] = {{0.028, 0, VK_PASS}, {0.042, 0, VK_UNDECIDED}, {0.065, 0, VK_FAIL},
                 {0, 3.44, VK_PASS},  {0, 3.39, VK_UNDECIDED},  {0, 3.21, VK_UNDECIDED},
                 {0, 3.16, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        probed_drive *d = quarter();
        d->gain[COM] = d->gain[SEG] = cases[i].gain;
        d->config.panel.vop_max = cases[i].most;
        assert_check(probed(noisy(perfect(d)), d), VK_LCD_VOP, cases[i].status);
    }
}

Test(probe_channels, an_rms_voltage_has_the_doubt_of_the_gain)
{
    static const vk_status statuses[] = {VK_PASS, VK_UNDECIDED, VK_UNDECIDED, VK_FAIL};
    static const double shares[] = {0.95, 0.97, 1.03, 1.05};
    for (size_t i = 0; i < 2 * VK_COUNT(shares); i++) {
        probed_drive *d = quarter();
        bool lit = i % 2;
        d->points = 400;
        if (!lit)
            d->scan.pixels.com[__builtin_ctzll(d->config.segs.word[0])] = 2;
        d->config.panel =
            (vk_panel){.v_on = 3.3 / sqrt(3) * shares[i / 2], .v_threshold = 1.1 / shares[i / 2]};
        assert_check(probed(noisy(perfect(d)), d), lit ? VK_LCD_ON_RMS : VK_LCD_OFF_RMS,
                     statuses[i / 2]);
    }
}
