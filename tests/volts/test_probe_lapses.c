/* A probed COM that leaves its scan, and pins that are not where the first COM0 would be. */
#include "volts/probe_board.h"

static probed_drive *lasting(double ms)
{
    probed_drive *d = quarter();
    d->length = llround(ms * 1e9);
    return d;
}

Test(probe_lapses, a_com_that_drops_out_once_is_undecided)
{
    for (int periods = 1; periods <= 5; periods++) {
        probed_drive *d = lasting(200);
        recorded *scope = perfect(d);
        scope_force(scope, COM, VK_US(58600), VK_US(58600) + periods * VK_MS(16), 1.65);
        const vk_result *result = probed(noisy(scope), d);
        assert_check(result, VK_LCD_LEVELS, VK_UNDECIDED);
        /* The period before has no end, and so belongs to the lapse. */
        cr_assert(periods == 2 ||
                  result->checks[VK_LCD_FRAME].status == (periods > 2 ? VK_UNDECIDED : VK_PASS));
    }
}

Test(probe_lapses, a_scan_that_goes_on_out_of_step_may_have_been_restarted)
{
    static const int lates[] = {7, -7, 18, -18}; /* in points; an eighth of a step has 12.5 */
    for (size_t i = 0; i < VK_COUNT(lates); i++) {
        probed_drive *d = lasting(600);
        recorded *scope = perfect(d);
        /* In every fourth period, step 3 is on a rail, and ends late. */
        shifted(scope, COM, 32.6, 34.6, 1.1);
        memcpy(scope->volts[2], scope->volts[COM], 3200 * sizeof(double));
        memcpy(scope->volts[3], scope->volts[SEG], 3200 * sizeof(double));
        for (size_t n = 0; n < scope->count; n++) {
            int in = (int)n % (3200 + lates[i]);
            for (int channel = COM; channel <= SEG; channel++)
                scope->volts[channel][n] =
                    scope->volts[2 + channel][in < 1680 ? in : in - lates[i]];
        }
        assert_check(probed(noisy(scope), d), VK_LCD_LEVELS, i < 2 ? VK_FAIL : VK_UNDECIDED);
    }
}

Test(probe_lapses, a_com_that_is_often_on_the_wrong_rail_fails)
{
    for (int i = 0; i < 4; i++) {
        probed_drive *d = lasting(600);
        recorded *scope = perfect(d);
        for (double at = 42.6; at < 590; at += i / 2 ? 48 : 640)
            shifted(scope, COM, at + i % 2 * 6, at + i % 2 * 6 + 2, i % 2 ? 1.1 : -1.1);
        cr_assert_eq(probed(noisy(scope), d)->verdict,
                     i / 2 ? VK_VERDICT_FAIL : VK_VERDICT_UNDECIDED);
    }
}

Test(probe_lapses, a_vop_that_collapses_for_a_while_is_no_pass)
{
    static const double shares[] = {0.1, 0.15, 0.3, 0.5, 0.67, 0.8};
    for (size_t i = 0; i < VK_COUNT(shares); i++) {
        probed_drive *d = lasting(300);
        d->config.panel.vop_min = 3;
        recorded *scope = perfect(d);
        for (size_t n = 5330; n < 5330 + 6 * 800; n++)
            for (int channel = COM; channel <= SEG; channel++)
                scope->volts[channel][n] *= shares[i];
        const vk_result *result = probed(noisy(scope), d);
        cr_assert_neq(result->verdict, VK_VERDICT_PASS);
        cr_assert(shares[i] < 0.3 || result->checks[VK_LCD_VOP].status == VK_FAIL, "%zu", i);
    }
}

Test(probe_lapses, more_than_three_pieces_between_rests_are_no_start_or_stop)
{
    for (size_t pieces = 3; pieces <= 4; pieces++) {
        probed_drive *d = lasting(250);
        recorded *scope = perfect(d);
        for (size_t n = 0; n < 800 * pieces; n++)
            for (int channel = COM; channel <= SEG; channel++)
                scope->volts[channel][3730 + n] *= n % 800 < 400;
        assert_check(probed(noisy(scope), d), VK_LCD_FRAME, pieces == 4 ? VK_UNDECIDED : VK_PASS);
    }
}

Test(probe_lapses, a_com_that_is_bridged_to_another_fails)
{
    probed_drive *d = lasting(70);
    recorded *scope = perfect(d);
    for (size_t n = 0; n < scope->count; n++)
        scope->volts[2][n] = (scope->volts[COM][n] + scope->volts[COM][(n + 600) % 800]) / 2;
    memcpy(scope->volts[COM], scope->volts[2], sizeof scope->volts[2]);
    const vk_result *result = probed(noisy(scope), d);
    assert_check(result, VK_LCD_FRAME, VK_FAIL);
    cr_assert(strstr(result->checks[VK_LCD_FRAME].advice, "a bridge to another pin"));
}

Test(probe_pins, with_frame_inversion_the_probe_may_be_on_any_com)
{
    for (size_t i = 0; i < 8; i++) {
        probed_drive *d = plain_drive("vkl128", 4, 3);
        d->scan.mode.frame_inversion = true;
        d->begin = 48 * drive_step(d);
        d->length *= 2;
        recorded *scope = perfect(d);
        /* In a frame a COM is one rung from a rail, but for its slot, in which it is on the other.
         */
        for (size_t n = 0; n < scope->count; n++) {
            bool upright = n / 400 % 2 == d->config.part->starts_low;
            double com = n / 100 % 4 == i / 2 ? 3.3 : 1.1,
                   seg = i % 2 && n / 100 % 8 == 2 ? 1.1 : 2.2;
            scope->volts[COM][n] = upright ? com : 3.3 - com;
            scope->volts[SEG][n] = upright ? seg : 3.3 - seg;
        }
        assert_check(probed(noisy(scope), d), VK_LCD_LEVELS, i % 2 ? VK_FAIL : VK_PASS);
    }
}

Test(probe_pins, a_further_com_has_its_own_gain_and_offset)
{
    for (int i = 0; i < 4; i++) {
        probed_drive *d = quarter();
        recorded *scope = perfect(d);
        for (size_t n = 0; n < scope->count; n++)
            scope->volts[1][n] = scope->volts[COM][(n + 600) % 800] * (i % 2 ? 1.028 : 0.972) +
                                 (i / 2 ? 0.018 : -0.018);
        assert_passes(judge_probe_trace(noisy(scope), d->config, 2, 0.02));
    }
}

Test(probe_pins, a_rail_over_5_percent_of_vdd_from_the_supply_that_it_hangs_on_warns)
{
    static const double offsets[] = {0.15, -0.15, 0.18, -0.18};
    for (size_t i = 0; i < 2 * VK_COUNT(offsets); i++) {
        probed_drive *d = plain_drive(i % 2 ? "vkl128" : "vk1072d", 4, 3);
        d->config.board.vlcd_v = i % 2 ? 0.5 : 2.8;
        d->offset[COM] = d->offset[SEG] = offsets[i / 2];
        const vk_result *result = probed(noisy(perfect(d)), d);
        cr_assert_eq(!!found(result, "trace",
                             i % 2 ? "The highest level of CH1" : "The lowest level of CH1"),
                     i >= 4);
    }
}

Test(probe_channels, hum_with_a_harmonic_fails_no_sound_drive)
{
    probed_drive *d = lasting(200);
    recorded *scope = perfect(d);
    for (size_t n = 0; n < scope->count; n++)
        for (int channel = COM; channel <= SEG; channel++)
            scope->volts[channel][n] +=
                0.1 * sin(2 * M_PI * (double)n / 1000) + 0.04 * sin(6 * M_PI * (double)n / 1000);
    assert_check(probed(noisy(scope), d), VK_LCD_LEVELS, VK_UNDECIDED);
}
