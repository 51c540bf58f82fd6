/* Gaps, stray points and lag are the recording's faults: they are told, and no host is blamed. */
#include "volts/bus_board.h"

static vk_time gaps[3][2];
static int gapped_channel = -1; /* all */

static bool in_a_gap(int channel, vk_time at)
{
    for (size_t n = 0; n < VK_COUNT(gaps); n++)
        if (at > gaps[n][0] && at < gaps[n][1] && (gapped_channel < 0 || channel == gapped_channel))
            return true;
    return false;
}

static const vk_result *without(recorded *scope, vk_config config, vk_time from, vk_time to)
{
    gaps[0][0] = from;
    gaps[0][1] = to;
    config.power_on = -VK_SECONDS(1);
    return judged_as(scope_spoil(scope, 0.01, STEP), config,
                     (bus_file){in_a_gap, .powers_on = true});
}

static void assert_only_the_recording_is_blamed(const vk_result *result)
{
    cr_assert_eq(result->failures, 0, "%s", complaints(result));
    for (const vk_finding *f = result->findings; f < result->findings + result->finding_count; f++)
        cr_assert(f->severity == VK_NOTE || strcmp(f->id, "trace") == 0 ||
                      strcmp(f->id, "mid-transfer") == 0,
                  "%s", f->message);
}

Test(bus_gaps, a_transfer_with_samples_missing_is_not_decoded_and_the_next_one_is)
{
    for (gapped_channel = -1; gapped_channel <= SDA; gapped_channel++) {
        const vk_result *result = without(good_i2c(), chip("vkl128"), VK_US(40), VK_US(45));
        assert_tally(result, 0, 1);
        cr_assert_eq(result->verdict, VK_VERDICT_PASS);
        cr_assert_eq(result->transfers, 2);
        assert_found(result, "trace", "Samples are missing for 5000 ns, in 1 gap:");
        cr_assert_eq(found(result, "trace", "")->at, VK_US(40));
        assert_found(result, "mid-transfer", "The capture resumes in mid-transfer");
        assert_found(result, "display-off", "unless it was switched on where samples are missing");
    }
}

Test(bus_gaps, any_number_of_them_anywhere_blames_no_host)
{
    for (int n = 0; n < 24; n++) {
        bool is_i2c = n % 2;
        gaps[1][0] = VK_NS(9000 + 4073 * n);
        gaps[1][1] = gaps[1][0] + VK_NS(300 + 997 * n);
        gaps[2][0] = gaps[1][1] + VK_NS(70 * n + 20);
        gaps[2][1] = gaps[2][0] + VK_NS(2500);
        recorded *scope = scope_record(is_i2c ? i2c(VK_NS(803)) : three_wires(),
                                       (rc_board){25e6, 3.3, 0, is_i2c ? 300 : 40, 40});
        vk_config config = chip(is_i2c ? "vkl128" : "vk1072d");
        const vk_result *result = without(scope, config, VK_US(200), VK_US(201 + n));
        assert_only_the_recording_is_blamed(result);
        assert_found(result, "trace", "gaps: rows were lost");
    }
}

Test(bus_gaps, a_set_up_that_a_gap_may_hide_is_not_missed)
{
    vk_config config = chip("vk1072d");
    config.panel.duty = 3;
    config.panel.bias = 2;
    cr_assert_gt(without(good_wire3(), config, 0, 0)->failures, 0);
    const vk_result *result = without(good_wire3(), config, VK_US(119), VK_US(219)); /* BIAS */
    assert_tally(result, 0, 1);
    cr_assert(result->display.on && result->transfers == 3);
    assert_found(result, "never-seen", "duty and bias (1/3, 1/2)");
    assert_tally(without(good_wire3(), chip("vk1072d"), VK_US(19), VK_US(119)), 0, 1);
    assert_tally(without(good_wire3(), chip("vk1072d"), VK_US(219), VK_US(319)), 0, 1);
}

Test(bus_gaps, what_was_seen_to_be_wrong_still_fails)
{
    vk_config config = chip("vk1072d");
    config.panel.duty = 3;
    assert_check(without(good_wire3(), config, VK_US(330), VK_US(340)), VK_LCD_DUTY, VK_FAIL);
    for (int before = 0; before < 2; before++) {
        recorded *scope = good_i2c();
        scope_force(scope, SCL, VK_NS(16060), VK_NS(16700), 3.3);
        vk_time from = before ? VK_US(10) : VK_US(30);
        assert_check(without(scope, chip("i2c-fast"), from, from + VK_US(2)), VK_T_LOW, VK_FAIL);
    }
}

Test(bus_gaps, one_too_short_to_hide_a_pulse_is_bridged_with_doubt)
{
    const vk_result *result = without(good_i2c(), chip("vkl128"), VK_NS(19200), VK_NS(19450));
    cr_assert(result->failures == 0 && result->display.on);
    assert_check(result, VK_T_FALL_I2C, VK_PASS);
    assert_close(result->checks[VK_T_FALL_I2C].doubt, 125, 1);
    cr_assert_not(without(good_i2c(), chip("vkl128"), VK_NS(19200), VK_NS(19460))->display.on);
}

Test(bus_gaps, a_line_between_its_levels_for_longer_than_any_edge_fails)
{
    for (int longer = 0; longer < 2; longer++) {
        recorded *scope = good_i2c();
        scope_force(scope, SCL, VK_US(30), VK_US(50), 2);
        gaps[1][0] = VK_US(40) + (longer ? VK_NS(5100) : VK_NS(4900));
        gaps[1][1] = VK_US(60);
        assert_check(without(scope, chip("i2c-fast"), VK_US(20), VK_US(40)), VK_V_IH,
                     longer ? VK_FAIL : VK_PASS);
    }
}

Test(bus_strays, lone_points_far_beyond_a_line_only_warn)
{
    static const double strays[] = {14, -9, 5.4, 400, 9.9e37, -9.9e37};
    for (size_t i = 0; i < 2 * VK_COUNT(strays); i++) {
        bool is_i2c = i % 2;
        recorded *scope = scope_spoil(is_i2c ? good_i2c() : good_wire3(), 0.01, STEP);
        for (size_t n = 0; n < 6; n++)
            scope->volts[!is_i2c][n * (scope->count - 1) / 5] = strays[i / 2];
        const vk_result *result = judged(scope, 0, is_i2c ? "vkl128" : "vk1072d");
        assert_tally(result, 0, 1);
        cr_assert(result->verdict == VK_VERDICT_PASS && result->display.on);
        assert_found(result, "trace", "has 6 stray points, as far out as ");
        assert_worst(result, VK_V_IH, 3.3, 0.03);
    }
}

Test(bus_strays, three_in_a_row_are_an_overshoot_as_well)
{
    for (unsigned points = 2; points <= 3; points++) {
        recorded *scope = scope_spoil(good_i2c(), 0.01, STEP);
        scope_force(scope, SCL, THIRD_HIGH, THIRD_HIGH + VK_NS(10 * points), 8);
        scope_force(scope, SDA, VK_US(9), VK_US(9) + VK_NS(10 * points), -3);
        const vk_result *result = judged(scope, 0, "vkl128");
        cr_assert_eq(result->verdict, VK_VERDICT_PASS);
        cr_assert_eq(!found(result, "overshoot", "as much as 8 V"), points == 2);
        cr_assert_eq(!found(result, "overshoot", "as low as -3 V"), points == 2);
    }
}

/* Line `twin` is logic, and the channel after the lines has its volts. */
static const vk_result *mixed(recorded *scope, const char *part, int twin, vk_time lag)
{
    memcpy(scope->volts[scope->channels], scope->volts[twin], sizeof scope->volts[twin]);
    scope->channels++;
    bus_file file = {.logic = 1U << twin, .threshold = 1.4, .lag = lag, .twin = twin};
    return judge_bus_file(scope_spoil(scope, 0.01, STEP), chip(part), file);
}

Test(bus_lag, volts_behind_or_ahead_of_the_logic_are_moved_back)
{
    static const int lags[] = {0, 100, -100, 900, -900, 3300, -7000};
    for (size_t i = 0; i < 2 * VK_COUNT(lags); i++) {
        int lag = lags[i / 2];
        const vk_result *result = mixed(good_i2c(), "vkl128", (int)(i % 2), VK_NS(lag));
        cr_assert(result && result->verdict == VK_VERDICT_PASS && result->display.on, "%d ns", lag);
        assert_tally(result, 0, lag != 0);
        assert_worst(result, VK_T_HD_DAT, 803, 110);
        if (lag == 0)
            continue;
        const vk_finding *told = found(result, "trace", lag > 0 ? " behind the" : " ahead of the");
        cr_assert(told);
        assert_close(atof(strstr(told->message, "are ") + 4), abs(lag), 20);
    }
    for (int twin = CS; twin <= DATA; twin++)
        assert_tally(mixed(good_wire3(), "vk1072d", twin, VK_NS(2500)), 0, 1);
}

/* SCL falls for the first time at 9.6 µs, so the logic lacks its first 13 edges. */
Test(bus_lag, it_is_found_even_if_one_trace_lacks_its_first_edges)
{
    const vk_result *result = mixed(good_i2c(), "i2c-fast", SCL, VK_US(30));
    assert_tally(result, 0, 1);
    assert_close(atof(strstr(found(result, "trace", "behind")->message, "are ") + 4), 30, 0.03);
}

Test(bus_lag, an_analyser_that_switches_within_a_fifth_of_a_level_seems_to_lag)
{
    for (int within = 0; within < 2; within++) {
        recorded *scope = scope_record(i2c(VK_NS(1003)), (rc_board){100e6, 3.3, 0, 150, 150});
        memcpy(scope->volts[scope->channels++], scope->volts[SCL], sizeof scope->volts[SCL]);
        bus_file file = {.logic = VK_SCL, .threshold = 3.3 * (within ? 0.13 : 0.25), .twin = SCL};
        assert_tally(judged_as(scope, chip("i2c-fast"), file), 0, (unsigned)within);
    }
}

Test(bus_lag, a_fault_that_the_lag_would_hide_fails)
{
    traffic *bus = i2c(VK_NS(803));
    bus->edges[1].at += VK_NS(1206); /* 400 ns of t_HD_STA */
    const vk_result *result = mixed(scope_record(bus, i2c_board), "i2c-fast", SDA, VK_NS(500));
    assert_check(result, VK_T_HD_STA, VK_FAIL);
    assert_worst(result, VK_T_HD_STA, 400, 40);
}

Test(bus_lag, twins_that_do_not_show_the_same_edges_are_refused)
{
    recorded *scope = good_i2c();
    scope->channels = 3;
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[2][i] = scope->volts[SCL][i * 9 / 10];
    bus_file file = {.logic = VK_SCL, .threshold = 1.4, .twin = SCL};
    cr_assert_null(judge_bus_file(scope, chip("i2c-fast"), file));
    cr_assert(strstr(trace_refusal.text, "the two do not show the same edges"));
    scope_force(scope, 2, 0, VK_SECONDS(1), 0); /* a probe that is off tells nothing */
    assert_tally(judged_as(scope, chip("i2c-fast"), file), 0, 0);
}

Test(bus_gaps, a_slow_edge_in_the_rest_of_a_transfer_fails)
{
    for (int i = 0; i < 4; i++) {
        /* SCL's edges from 60 to 70 µs take 0.85 of this time constant, against 300 ns. */
        rc_board board = i2c_board;
        *(i % 2 ? &board.rise_ns : &board.fall_ns) = i / 2 ? 430 : 320;
        static double slow[1000];
        memcpy(slow, scope_record(i2c(VK_NS(1606)), board)->volts[SCL] + 6000, sizeof slow);
        recorded *scope = scope_record(i2c(VK_NS(1606)), i2c_board);
        memcpy(scope->volts[SCL] + 6000, slow, sizeof slow);
        assert_check(without(scope, chip("i2c-fast"), VK_US(40), VK_US(45)),
                     i % 2 ? VK_T_RISE_I2C : VK_T_FALL_I2C, i / 2 ? VK_FAIL : VK_PASS);
    }
}
