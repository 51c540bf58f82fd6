/* The times that a bus in volts is measured to have, and their doubts. */
#include "volts/bus_board.h"

Test(bus_edges, noisy_rc_curves_give_their_rise_and_fall_times_within_5_percent)
{
    static const double cases[][4] = {/* rate, rise, fall, noise */
                                      {25e6, 250, 120, 0.02},
                                      {100e6, 80, 40, 0.03},
                                      {100e6, 250, 60, 0.066},
                                      {500e6, 300, 20, 0.1},
                                      {50e6, 200, 100, 0}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const double *c = cases[i];
        recorded *scope = scope_record(i2c(VK_NS(1003)), (rc_board){c[0], 3.3, 0, c[1], c[2]});
        const vk_result *result = judged(scope, c[3], "i2c-fast");
        assert_tally(result, 0, 0);
        cr_assert_eq(result->transfers, 2);
        assert_check(result, VK_T_RISE_I2C, VK_PASS);
        assert_worst(result, VK_T_RISE_I2C, TO_70 * c[1], 0.05 * TO_70 * c[1]);
        assert_worst(result, VK_T_FALL_I2C, TO_70 * c[2], 0.05 * TO_70 * c[2]);
    }
}

Test(bus_edges, intervals_run_between_the_chips_own_thresholds)
{
    recorded *scope = scope_spoil(good_i2c(), 0.01, STEP);
    vk_config config = chip("i2c-fast");
    config.vdd = 5;
    const vk_result *result = judged_as(scope, config, (bus_file){.finds_vdd = true});
    assert_tally(result, 0, 0);
    cr_assert_eq(result->verdict, VK_VERDICT_PASS);
    assert_found(result, "assumption", "VDD is taken to be the trace's high level, 3.3 V");
    assert_worst(result, VK_T_HIGH, 1606 - 150 * log(1 / 0.3) + 30 * log(1 / 0.7), 8);
    assert_worst(result, VK_T_LOW, 1606 - 30 * log(1 / 0.3) + 150 * log(1 / 0.7), 8);
    assert_worst(result, VK_T_SU_DAT, 803 - 150 * log(1 / 0.3) + 150 * log(1 / 0.7), 8);
    assert_worst(result, VK_V_IH, 3.3, 0.03);
    assert_worst(result, VK_V_IL, 0, 0.03);
    result = judged(scope, 0, "vkl128"); /* its V_IH is 0.8 VDD */
    assert_worst(result, VK_T_HIGH, 1606 - 150 * log(1 / 0.2) + 30 * log(1 / 0.8), 8);
    assert_worst(result, VK_T_RISE_I2C, TO_70 * 150, 4);
}

Test(bus_edges, three_wires_rise_from_10_to_90_percent)
{
    const vk_result *result =
        judged(scope_record(three_wires(), (rc_board){250e6, 3.3, 0, 40, 30}), 0.02, "vk1072d");
    cr_assert(result->verdict == VK_VERDICT_PASS && result->transfers == 4 && result->display.on);
    assert_worst(result, VK_T_RISE_3WIRE, 40 * log(9), 0.05 * 40 * log(9));
    assert_worst(result, VK_T_FALL_3WIRE, 30 * log(9), 0.05 * 30 * log(9));
    assert_worst(result, VK_T_CLK_HIGH, 4006 - 40 * log(5) + 30 * log(1 / 0.8), 10);
    result =
        judged(scope_record(three_wires(), (rc_board){100e6, 3.3, 0, 70, 30}), 0.02, "vk1072d");
    assert_check(result, VK_T_RISE_3WIRE, VK_FAIL);
}

/* The rise time against its 300 ns, and the low time against its 1300 ns, on either side. */
Test(bus_edges, near_a_limit_the_verdict_is_right_or_undecided)
{
    static const double rates[] = {5e6, 12e6, 50e6, 250e6}, shares[] = {0.75, 0.98, 1.02, 1.25};
    for (size_t i = 0; i < 16; i++) {
        double hz = rates[i / 4], share = shares[i % 4], tau = 300 * share / TO_70;
        double low = 1300 / share, step = (low + 30 * log(1 / 0.3) - tau * log(1 / 0.7)) / 2;
        traffic *bus = traffic_begin(2, llround(step * 1000));
        traffic_i2c(bus, "S 7C 55 P");
        const vk_result *result =
            judged(scope_record(bus, (rc_board){hz, 3.3, 0, tau, 30}), 0.04, "i2c-fast");
        for (int n = 0; n < 2; n++) {
            vk_check_id id = n ? VK_T_LOW : VK_T_RISE_I2C;
            if (result->checks[id].status != VK_UNDECIDED || (hz >= 50e6 && fabs(share - 1) > 0.1))
                assert_check(result, id, share < 1 ? VK_PASS : VK_FAIL);
        }
    }
}

Test(bus_edges, a_clock_of_exactly_400_khz_is_undecided)
{
    const vk_result *result = judged(scope_record(i2c(VK_NS(625)), i2c_board), 0.02, "i2c-fast");
    assert_check(result, VK_F_SCL, VK_UNDECIDED);
    cr_assert_gt(result->checks[VK_F_SCL].doubt, 0);
}

Test(bus_edges, edges_between_two_samples_are_known_to_half_a_sample)
{
    const vk_result *result =
        judged(scope_record(i2c(VK_NS(2500)), (rc_board){2e6, 3.3, 0, 5, 5}), 0.02, "i2c-fast");
    assert_check(result, VK_T_RISE_I2C, VK_UNDECIDED);
    assert_check(result, VK_T_LOW, VK_PASS);
    assert_worst(result, VK_T_LOW, 5000, 0);
    assert_close(result->checks[VK_T_LOW].doubt, 500, 0);
    assert_worst(result, VK_T_RISE_I2C, 250, 0);
    assert_close(result->checks[VK_T_RISE_I2C].doubt, 250, 0);
}

Test(bus_edges, a_few_samples_a_pulse_or_coarse_steps_make_no_false_alarm)
{
    const vk_result *result =
        judged(scope_record(i2c(VK_NS(803)), (rc_board){1.5e6, 3.3, 0, 150, 30}), 0.02, "i2c-fast");
    cr_assert(result->failures == 0 && result->transfers == 2);
    result = judged(scope_spoil(good_i2c(), 0.02, 0.16), 0, "i2c-fast");
    cr_assert(result->verdict == VK_VERDICT_PASS && result->warnings == 0);
}

Test(bus_edges, the_pull_up_gives_the_capacitance_and_the_pull_ups_that_would_work)
{
    rc_board board = {100e6, 3.3, 0.1, 4700 * 0.1, 30}; /* 4.7 kΩ and 100 pF */
    vk_config config = chip("i2c-fast");
    config.board.pullup_ohms = 4700;
    const vk_result *result = judged_as(
        scope_spoil(scope_record(i2c(VK_NS(2003)), board), 0.02, STEP), config, (bus_file){0});
    assert_check(result, VK_T_RISE_I2C, VK_FAIL);
    assert_worst(result, VK_C_B, 100, 3);
    assert_close(result->pullup_max_ohms, 300 / TO_70 / 0.1, 110);
    assert_close(result->pullup_min_ohms, (3.3 - 0.4) / 3e-3, 10);
}

Test(bus_edges, one_slow_edge_among_fast_ones_fails)
{
    recorded *scope = good_i2c();
    for (size_t i = 1767; i < 1927; i++)
        scope->volts[SCL][i] = 3.3 * (1 - exp(((double)i - 1766.6) / -42.5));
    const vk_result *result = judged(scope, 0.02, "i2c-fast");
    assert_check(result, VK_T_RISE_I2C, VK_FAIL);
    assert_worst(result, VK_T_RISE_I2C, TO_70 * 425, 10);
    cr_assert_eq(result->checks[VK_T_RISE_I2C].violations, 1);
}

/* SDA moves as SCL falls, and takes longer about it. */
Test(bus_edges, two_lines_that_fall_together_keep_their_own_shapes)
{
    traffic *bus = i2c(VK_NS(1003));
    for (vk_edge *edge = bus->edges + 2; edge < bus->edges + bus->count; edge++)
        if (!((edge->pins | edge[-1].pins) & VK_SCL))
            edge->at = edge[-1].at + 1;
    static recorded slow;
    slow = *scope_record(bus, (rc_board){25e6, 3.3, 0, 150, 150});
    recorded *scope = scope_record(bus, (rc_board){25e6, 3.3, 0, 150, 2});
    memcpy(scope->volts[SDA], slow.volts[SDA] + 2, (scope->count - 2) * sizeof(double));
    const vk_result *result = judged(scope, 0.02, "i2c-fast");
    cr_assert_eq(result->transfers, 2);
    assert_worst(result, VK_T_HD_DAT, 150 * log(1 / 0.7) - 80, 25);
}

Test(bus_edges, a_spike_through_both_thresholds_meets_the_input_filter)
{
    recorded *scope = good_i2c();
    scope_force(scope, SCL, THIRD_LOW, THIRD_LOW + VK_NS(30), 3.3);
    const vk_result *result = judged(scope, 0.02, "i2c-fast");
    assert_check(result, VK_T_SP, VK_WARN);
    assert_tally(result, 0, 1);
}

/* At 10 MHz it may have lasted 10 ns, which the chip drops, or 190 ns, which is a clock. */
Test(bus_edges, a_spike_of_one_point_is_undecided_and_ordinary_pulses_are_not)
{
    static const double rates[] = {5e6, 10e6, 19e6, 21e6, 25e6, 100e6};
    for (size_t i = 0; i < VK_COUNT(rates); i++) {
        recorded *scope = scope_record(i2c(VK_NS(803)), (rc_board){rates[i], 3.3, 0, 250, 30});
        assert_check(judged(scope, 0.05, "i2c-fast"), VK_T_SP,
                     rates[i] > 20e6 ? VK_PASS : VK_NOT_MEASURED);
    }
    recorded *scope = scope_record(i2c(VK_NS(803)), (rc_board){10e6, 3.3, 0, 150, 30});
    scope->volts[SCL][170] = 3.3;
    const vk_result *result = judged(scope, 0.02, "i2c-fast");
    assert_check(result, VK_T_SP, VK_UNDECIDED);
    assert_tally(result, 0, 0);
}

/* A rise of 2 % under or over its 300 ns, which 3 % of gain moves by a tenth. */
Test(bus_edges, gain_and_offset_neither_fail_a_sound_bus_nor_pass_a_faulty_one)
{
    for (int n = 0; n < 18; n++) {
        bool sound = n % 2;
        rc_board board = {100e6, 3.3, 0, (sound ? 294 : 306) / TO_70, 30};
        recorded *scope = bent(scope_record(i2c(VK_NS(1503)), board), 0.97 + 0.03 * (n / 2 % 3),
                               0.06 * (floor(n / 6.0) - 1));
        const vk_result *result = judged(scope, 0.005, "i2c-fast");
        cr_assert_neq(result->checks[VK_T_RISE_I2C].status, sound ? VK_FAIL : VK_PASS, "case %d",
                      n);
        assert_check(result, VK_V_IH, VK_PASS);
        cr_assert_eq(result->warnings, 0, "%s", complaints(result));
    }
}

/* The trace is the same as that of an oscilloscope that reads low, but the thresholds are not. */
Test(bus_edges, a_host_a_little_under_vdd_is_not_taken_for_gain)
{
    double constants = log((3.16 - 0.99) / (3.16 - 2.31));
    rc_board board = {100e6, 3.16, 0, 304 / constants, 30};
    const vk_result *result = judged(scope_record(i2c(VK_NS(1503)), board), 0.005, "i2c-fast");
    assert_check(result, VK_T_RISE_I2C, VK_UNDECIDED);
    assert_worst(result, VK_T_RISE_I2C, (constants + TO_70) / 2 * board.rise_ns, 5);
    assert_close(result->checks[VK_T_RISE_I2C].doubt, (constants - TO_70) / 2 * board.rise_ns + 8,
                 6);
}

/* Without the idle bus, in which it settles, the clock would seem to stop at 3.15 V. */
Test(bus_edges, a_clock_that_has_no_time_to_settle_is_no_error_of_gain)
{
    traffic *bus = traffic_begin(2, VK_NS(520));
    traffic_i2c(bus, "S 7C 54 54 54 54 54 54 54 54 54 54 54 P");
    const vk_result *result =
        judged(scope_record(bus, (rc_board){50e6, 3.3, 0, 340, 30}), 0.02, "i2c-fast");
    assert_worst(result, VK_T_RISE_I2C, TO_70 * 340, 5);
    cr_assert_null(found(result, "trace", ""));
}
