/* What only volts show to be wrong with a bus, and what can be wrong with its levels as a whole. */
#include "volts/bus_board.h"

static const vk_result *i2c_with(int line, vk_time from, vk_time length, double volts)
{
    recorded *scope = good_i2c();
    scope_force(scope, line, from, from + length, volts);
    return judged(scope, 0.01, "i2c-fast");
}

static const vk_result *wire3_with(int line, vk_time from, vk_time length, double volts)
{
    recorded *scope = good_wire3();
    scope_force(scope, line, from, from + length, volts);
    return judged(scope, 0.01, "vk1072d");
}

Test(bus_levels, a_runt_warns_with_its_place_if_a_chip_could_see_it)
{
    const vk_result *result = i2c_with(SCL, THIRD_LOW, VK_NS(40), 1.9);
    assert_tally(result, 0, 1);
    assert_found(result, "runt", "SCL has a runt pulse of 40 ns: it rises to 1.9");
    assert_found(result, "runt", "a write to 0x3E (transfer 1), at clock 2 of its address");
    assert_tally(i2c_with(SDA, THIRD_LOW, VK_NS(40), 1.5), 0, 0);
    assert_found(i2c_with(SDA, THIRD_HIGH, VK_NS(40), 1.5), "runt",
                 "SDA has a runt pulse of 40 ns: it falls to 1.5");
}

/* 5.5 times the noise and half a step are 70 mV, and a fortieth of the band is 33 mV. */
Test(bus_levels, a_runt_gets_clear_of_the_threshold_and_of_the_noise)
{
    for (int clear = 0; clear < 2; clear++) {
        recorded *scope = scope_spoil(good_i2c(), 0.01, STEP);
        scope_force(scope, SCL, THIRD_LOW, THIRD_LOW + VK_NS(40), clear ? 1.12 : 1.08);
        assert_tally(judged(scope, 0, "i2c-fast"), 0, (unsigned)clear);
    }
}

Test(bus_levels, a_lost_clock_fails_however_short_of_the_middle_it_stops)
{
    for (int tenths = 8; tenths <= 25; tenths += 2) {
        const vk_result *result = wire3_with(WR, VK_NS(38000), VK_NS(4200), tenths / 10.0);
        assert_check(result, VK_V_IL, VK_FAIL);
        assert_worst(result, VK_V_IL, tenths / 10.0, 0.02);
        assert_check(result, VK_V_IH, VK_PASS);
    }
    for (int tenths = 11; tenths <= 22; tenths += 2) {
        const vk_result *result = i2c_with(SCL, VK_NS(17670), VK_NS(1700), tenths / 10.0);
        assert_check(result, VK_V_IH, VK_FAIL);
        assert_worst(result, VK_V_IH, tenths / 10.0, 0.02);
    }
}

Test(bus_levels, a_runt_fails_from_250_ns_on)
{
    for (int past_middle = 0; past_middle < 2; past_middle++) {
        double volts = past_middle ? 1.9 : 1.3;
        assert_tally(i2c_with(SCL, VK_NS(16600), VK_NS(240), volts), 0, 1);
        assert_check(i2c_with(SCL, VK_NS(16600), VK_NS(250), volts), VK_V_IH, VK_FAIL);
    }
}

Test(bus_levels, a_pulse_that_stays_past_the_middle_is_decoded)
{
    cr_assert_null(found(i2c_with(SCL, VK_NS(17670), VK_NS(1700), 1.75), "no-ack", ""));
    cr_assert_null(found(i2c_with(SCL, VK_NS(17670), VK_NS(1700), 1.75), "runt", ""));
    assert_found(i2c_with(SCL, VK_NS(17670), VK_NS(1700), 1.6), "runt", "rises to 1.6");
}

Test(bus_levels, a_sag_to_the_threshold_itself_is_undecided)
{
    recorded *scope = scope_spoil(good_wire3(), 0.03, STEP);
    scope_force(scope, WR, VK_NS(34500), VK_NS(35000), 2.62);
    const vk_result *result = judged(scope, 0, "vk1072d");
    assert_check(result, VK_V_IH, VK_UNDECIDED);
    assert_check(result, VK_V_IL, VK_PASS);
}

Test(bus_levels, one_point_of_a_slow_recording_is_no_pulse)
{
    for (unsigned points = 1; points <= 2; points++) {
        recorded *scope = scope_record(three_wires(), (rc_board){2e6, 3.3, 0, 30, 20});
        scope_force(scope, WR, VK_NS(35000), VK_NS(35000 + 500 * points), 2);
        assert_tally(judged(scope, 0.01, "vk1072d"), points - 1, 1);
    }
}

Test(bus_levels, a_line_between_its_levels_is_harmless_while_the_chip_does_not_listen)
{
    assert_tally(wire3_with(WR, VK_US(5), VK_US(4), 2), 0, 0);
    assert_tally(wire3_with(WR, VK_US(5), VK_US(4), 1), 0, 0);
    assert_tally(wire3_with(DATA, VK_US(5), VK_US(4), 2), 0, 0);
    assert_tally(wire3_with(DATA, VK_NS(43000), VK_US(6), 1.2), 0,
                 0); /* between two rises of /WR */
    assert_tally(wire3_with(DATA, VK_NS(43000), VK_US(6), 2), 0, 0);
    assert_tally(i2c_with(SDA, VK_NS(16400), VK_NS(1000), 2), 0, 0);
    assert_tally(i2c_with(SDA, VK_NS(16400), VK_NS(1000), 1.3), 0, 0);
}

Test(bus_levels, it_fails_once_the_chip_begins_to_listen)
{
    for (int past_middle = 0; past_middle < 2; past_middle++) {
        double from_high = past_middle ? 1.2 : 2, from_low = past_middle ? 2 : 1.2;
        assert_check(wire3_with(WR, VK_US(17), VK_US(4), from_high), VK_V_IL, VK_FAIL);
        assert_check(wire3_with(CS, VK_US(5), VK_US(4), from_high), VK_V_IL, VK_FAIL);
        assert_check(wire3_with(DATA, VK_NS(43000), VK_NS(7300), from_low), VK_V_IH, VK_FAIL);
        assert_check(i2c_with(SDA, VK_NS(16400), VK_NS(1700), from_high), VK_V_IL, VK_FAIL);
        assert_check(i2c_with(SDA, VK_US(2), VK_US(1), from_high), VK_V_IL, VK_FAIL);
    }
}

/* /WR has risen at 42.11 µs. */
Test(bus_levels, data_must_keep_its_level_for_the_hold_time)
{
    assert_check(wire3_with(DATA, VK_NS(42190), VK_US(2), 1.2), VK_V_IH, VK_FAIL);
    assert_tally(wire3_with(DATA, VK_NS(42260), VK_US(2), 1.2), 0, 0);
}

Test(bus_levels, no_number_of_runts_hides_a_lost_clock)
{
    recorded *scope = good_wire3();
    for (vk_time at = VK_US(1); at < VK_US(19); at += VK_NS(200))
        scope_force(scope, WR, at, at + VK_NS(40), 2);
    scope_force(scope, WR, VK_NS(22000), VK_NS(26200), 2);
    assert_check(judged(scope, 0.01, "vk1072d"), VK_V_IL, VK_FAIL);
}

Test(bus_levels, a_line_that_is_left_between_its_levels_fails_but_one_on_its_way_does_not)
{
    assert_check(i2c_with(SCL, VK_US(257), VK_US(9), 2), VK_V_IL, VK_FAIL);
    assert_check(i2c_with(SCL, VK_US(257), VK_US(9), 1.3), VK_V_IL, VK_FAIL);
    for (size_t after = 20; after < 200; after += 10) {
        recorded *scope = scope_record(i2c(VK_NS(3003)), (rc_board){100e6, 3.3, 0, 1100, 30});
        scope->count = 3003 * 22 / 10 + after; /* SCL's third rise */
        const vk_result *result = judged(scope, 0.01, "pcf8576");
        assert_check(result, VK_V_IL, VK_PASS);
        cr_assert(result->failures == 0 && !found(result, "runt", ""), "%s", complaints(result));
    }
}

/* It takes 2.4 times as long from half way to V_IH as it took to get there. */
Test(bus_levels, a_rise_towards_a_low_supply_is_on_its_way_too)
{
    for (size_t after = 100; after < 260; after += 8) {
        recorded *scope = scope_record(i2c(VK_NS(3003)), (rc_board){100e6, 2.55, 0, 1000, 30});
        scope->count = 3003 * 22 / 10 + after;
        cr_assert_neq(judged(scope, 0.005, "i2c-standard")->checks[VK_V_IH].status, VK_FAIL);
    }
}

Test(bus_levels, a_long_level_is_the_mean_of_32_of_its_last_1024_points)
{
    traffic *bus = i2c(VK_NS(803));
    bus->now += VK_US(50);
    recorded *scope = scope_record(bus, i2c_board);
    scope_force(scope, SCL, VK_US(260), VK_US(999), 2.6);
    const vk_check *level = &judged(scope, 0.08, "i2c-fast")->checks[VK_V_IH];
    assert_close(level->worst, 2.6, 0.05);
    cr_assert_eq(level->at - level->from, 1024 * VK_NS(10));
    assert_close(level->doubt, 3.5 * 0.08 / sqrt(32) + 0.007,
                 0.012); /* and what noise leaves on the gain */
}

Test(bus_levels, an_ack_that_falls_short_fails)
{
    const vk_result *result = i2c_with(SDA, VK_NS(35600), VK_NS(3400), 1.2);
    assert_check(result, VK_V_IL, VK_FAIL);
    assert_worst(result, VK_V_IL, 1.2, 0.03);
}

Test(bus_levels, overshoot_warns_only_beyond_the_absolute_maximum)
{
    recorded *scope = scope_spoil(good_i2c(), 0.01, STEP);
    scope_force(scope, SCL, THIRD_HIGH, THIRD_HIGH + VK_NS(20), 3.6);
    scope_force(scope, SCL, THIRD_LOW, THIRD_LOW + VK_NS(20), -0.3);
    assert_tally(judged(scope, 0, "vkl128"), 0, 0);
    assert_tally(judged(bent(scope, 1.03, 0.06), 0, "vkl128"), 0, 0);
    scope = scope_spoil(good_i2c(), 0.01, STEP);
    scope_force(scope, SCL, THIRD_HIGH, THIRD_HIGH + VK_NS(20), 3.64);
    scope_force(scope, SCL, THIRD_LOW, THIRD_LOW + VK_NS(20), -0.34);
    const vk_result *result = judged(scope, 0, "vkl128");
    assert_found(result, "overshoot", "as much as 3.64 V, beyond the absolute maximum of 3.6 V");
    assert_found(result, "overshoot", "as low as -0.34 V, beyond the absolute maximum of -0.3 V");
    cr_assert_eq(found(result, "overshoot", "at clock 3 of its address")->count, 1);
}

Test(bus_levels, a_line_that_never_reaches_a_threshold_is_one_fault)
{
    rc_board board = {100e6, 2.4, 0, 150, 30};
    const vk_result *result = judged(scope_record(i2c(VK_NS(803)), board), 0.02, "vkl128");
    assert_check(result, VK_V_IH, VK_FAIL);
    cr_assert_eq(result->failures, 1);
    assert_worst(result, VK_T_HIGH, 1606 - 150 * log(1 / 0.2) + 30 * log(1 / 0.8), 15);
    assert_found(result, "trace",
                 "SCL (CH1) never gets clear of V_IH, which is 2.64 V: its high level is 2.");
    board = (rc_board){100e6, 3.3, 1.2, 150, 30};
    result = judged(scope_record(i2c(VK_NS(803)), board), 0.02, "i2c-fast");
    assert_check(result, VK_V_IL, VK_FAIL);
    assert_worst(result, VK_T_LOW, 1606 - 30 * log(1 / 0.3) + 150 * log(1 / 0.7), 15);
    assert_found(result, "trace", "SDA (CH2) never gets clear of V_IL");
}

/* A low level is known to the 60 mV of offset, less the share that the high level pins down; and a
 * high one to 3 % of VDD. A step comes on top. */
Test(bus_levels, a_level_is_undecided_within_the_oscilloscopes_offset_and_gain)
{
    static const struct {
        double low, high;
        vk_status status;
    } cases[] = {{0.9, 3.3, VK_PASS},     {0.96, 3.3, VK_UNDECIDED}, {1.04, 3.3, VK_UNDECIDED},
                 {1.08, 3.3, VK_FAIL},    {0, 2.44, VK_PASS},        {0, 2.38, VK_UNDECIDED},
                 {0, 2.27, VK_UNDECIDED}, {0, 2.18, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        rc_board board = {25e6, cases[i].high, cases[i].low, 50, 30};
        const vk_result *result = judged(scope_record(i2c(VK_NS(1503)), board), 0.005, "i2c-fast");
        assert_check(result, cases[i].low > 0 ? VK_V_IL : VK_V_IH, cases[i].status);
    }
}

Test(bus_levels, clocks_too_short_for_a_weak_pull_up_blame_it_and_not_the_supply)
{
    recorded *scope = scope_record(i2c(VK_NS(803)), (rc_board){50e6, 3.3, 0, 1800, 30});
    const vk_result *result =
        judged_as(scope_spoil(scope, 0.02, STEP), chip("i2c-fast"), (bus_file){.finds_vdd = true});
    assert_check(result, VK_T_RISE_I2C, VK_FAIL);
    assert_check(result, VK_V_IH, VK_FAIL);
    assert_found(result, "assumption", "high level, 3.");
    cr_assert_null(found(result, "trace", ""));
}

Test(bus_levels, a_high_level_that_speaks_against_vdd_is_told)
{
    recorded *scope = scope_record(i2c(VK_NS(803)), (rc_board){100e6, 5, 0, 150, 30});
    const vk_result *result = judged(scope, 0.02, "vkl128");
    assert_check(result, VK_V_IH, VK_FAIL);
    assert_found(result, "trace", "which speaks against a --vdd of 3.3 V");
    cr_assert_null(found(result, "overshoot", ""));
    vk_config config = chip("vkl128");
    config.vdd = 4.8;
    assert_tally(judged_as(scope, config, (bus_file){0}), 0, 0);
    config.vdd = 4.7;
    result = judged_as(scope, config, (bus_file){0});
    assert_check(result, VK_V_IH, VK_UNDECIDED);
    assert_found(result, "trace", "speaks against a --vdd of 4.7 V");
    config.vdd = 5;
    config.board.host_v = 3.3;
    assert_found(judged_as(scope, config, (bus_file){0}), "trace", "a --host of 3.3 V");
}

Test(bus_levels, a_supply_is_taken_from_the_trace_from_1_to_12_volts)
{
    static const double cases[][2] = {{0.95, 3.3}, {1.05, 1.05}, {11.8, 11.8}, {12.2, 3.3}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        recorded *scope = scope_record(i2c(VK_NS(803)), (rc_board){25e6, cases[i][0], 0, 50, 30});
        assert_close(judged_as(scope, chip("i2c-fast"), (bus_file){.finds_vdd = true})->config.vdd,
                     cases[i][1], 0.011);
    }
}

static const char *refusal(recorded *scope, double noise)
{
    cr_assert(!judge_bus_trace(scope_spoil(scope, noise, 0), chip("i2c-fast")) ==
              !!*trace_refusal.text);
    return trace_refusal.text;
}

Test(bus_levels, a_wrong_scale_is_refused_with_its_cause)
{
    cr_assert(strstr(refusal(bent(good_i2c(), 0.19, 0), 0.002),
                     "a 10X probe on a channel that is set to 1X"));
    cr_assert_str_eq(refusal(bent(good_i2c(), 0.21, 0), 0.002), "");
    cr_assert_str_eq(refusal(bent(good_i2c(), 3.9, 0), 0.02), "");
    cr_assert(strstr(refusal(bent(good_i2c(), 4.1, 0), 0.02),
                     "a 1X probe on a channel that is set to 10X"));
    cr_assert(strstr(refusal(bent(good_i2c(), 290, 0), 1), "a 1X probe"));
    cr_assert(strstr(refusal(bent(good_i2c(), 310, 0), 1), "are these millivolts?"));
}

/* The thresholds are 1.32 V apart. */
Test(bus_levels, noise_of_over_a_sixth_of_the_band_is_refused)
{
    cr_assert_str_eq(refusal(good_i2c(), 0.19), "");
    cr_assert(strstr(refusal(good_i2c(), 0.25), "of noise on a swing of"));
}

Test(bus_levels, a_spoilt_trace_gets_a_warning_that_names_the_cause)
{
    recorded *scope = scope_spoil(good_i2c(), 0.03, STEP);
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[SCL][i] = fmin(scope->volts[SCL][i], 2.5);
    const vk_result *result = judged(scope, 0, "vkl128");
    assert_found(result, "trace", "SCL (CH1) is clipped at 2.5 V: it runs off the top");
    assert_check(result, VK_V_IH, VK_UNDECIDED);
    assert_found(judged(bent(good_i2c(), 1, -0.35), 0.02, "vkl128"), "trace", "AC coupled");
    cr_assert_null(
        found(judged(bent(good_i2c(), 1, -0.25), 0.02, "vkl128"), "trace", "AC coupled"));
}

Test(bus_levels, a_flat_line_is_told_from_one_that_rests_at_no_level)
{
    for (int wild = 0; wild < 2; wild++) {
        recorded *scope = good_i2c();
        scope_force(scope, SCL, 0, VK_SECONDS(1), 3.3);
        scope_force(scope, SDA, 0, VK_SECONDS(1), 3.3);
        const vk_result *result = judged(scope, wild ? 0.35 : 0.25, "i2c-fast");
        cr_assert_eq(result->verdict, VK_VERDICT_EMPTY);
        assert_found(result, "trace", wild ? "SDA (CH2) swings by 0.3" : "SDA (CH2) is flat at 3.");
    }
}
