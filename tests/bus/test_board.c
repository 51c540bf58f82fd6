/* The board: RC edges and the DC table. Expected values are worked out here from first principles.
 */
#include "support/model_host.h"

static host *on_board(const char *part, const char *pullup, const char *capacitance)
{
    host *h = host_new(part);
    host_set(h, "pullup", pullup);
    host_set(h, "capacitance", capacitance);
    return h;
}

Test(board, checks_that_need_one_are_not_measured_without)
{
    const char *const names[] = {"t_R", "t_F", "V_IH", "V_IL", "I_OL"};
    host *h = host_new("vk2c24b");
    i2c_write(h, "84 00");
    for (size_t i = 0; i < VK_COUNT(names); i++)
        cr_assert(check_of(h, names[i])->status == VK_NOT_MEASURED);
}

Test(board, t_R_is_0_8473_rc_and_holds_at_300_ns)
{
    for (int beyond = 0; beyond < 2; beyond++) {
        host *h = on_board("vkl128", beyond ? "3540.68" : "3540.67", "100pF");
        i2c_write(h, "C8");
        assert_text(failed(h), beyond ? "t_R" : "");
        assert_near(check_of(h, "t_R")->worst, 300 + 0.001 * beyond, 1e-9);
    }
}

Test(board, t_F_grows_with_the_series_resistor)
{
    host *h = on_board("i2c-standard", "2.5k", "400pF");
    host_set(h, "series", "1.3k");
    h->fakes_ack = true;
    h->low = h->high = h->hd_sta = h->su_sto = VK_US(20);
    h->hd_dat = h->fake_aa = VK_US(2);
    i2c_write(h, "00");
    assert_text(failed(h), "t_F V_IL");
    assert_near(check_of(h, "t_F")->worst, 0.8473 * 0.4 / (1 / 2500.0 + 1 / 1433.33), 0.01);
}

Test(board, a_slow_rise_eats_into_t_HIGH_and_t_SU_DAT)
{
    /* The VKL128 wants 0.8 VDD; the line starts from 133 Ω against 3.3 kΩ. */
    double low = 133.33 / 3433.33;
    double rise_to_vih = 330 * log((1 - low) / 0.2);
    double rise_to_vil = 330 * log((1 - low) / 0.7);
    double fall_to_vih = 12.816 * log((1 - low) / (0.8 - low));
    double fall_to_vil = 12.816 * log((1 - low) / (0.3 - low));
    host *h = on_board("vkl128", "3.3k", "100pF");
    h->high = VK_NS(1100);
    h->hd_dat = h->low - VK_NS(500);
    i2c_write(h, "C8");
    assert_text(failed(h), "t_HIGH t_SU_DAT");
    assert_near(check_of(h, "t_HIGH")->worst, 1100 - rise_to_vih + fall_to_vih, 0.5);
    assert_near(check_of(h, "t_SU_DAT")->worst, 500 - rise_to_vih + rise_to_vil, 0.5);
    assert_near(check_of(h, "t_LOW")->worst, 6000 - fall_to_vil + rise_to_vil, 0.5);
}

Test(board, the_host_sees_scl_rise_late)
{
    host *h = on_board("vk2c24b", "10k", "200pF");
    i2c_start(h);
    host_wait(h, VK_US(10));
    cr_assert(!(h->answer.seen & VK_SCL));
    host_line(h, VK_SCL, true);
    assert_near((double)(h->answer.wake - h->now) / 1000, 2000 * log((1 - 133.33 / 10133.33) / 0.3),
                0.1);
    host_wait(h, h->answer.wake - h->now - 1);
    cr_assert(!(h->answer.seen & VK_SCL));
    host_wait(h, 1);
    cr_assert(h->answer.seen & VK_SCL);
}

Test(board, t_AA_includes_the_answers_edge)
{
    host *h = on_board("vk2c24b", "3.3k", "100pF");
    h->low = VK_NS(1400);
    i2c_write(h, "80 00 55");
    i2c_write(h, "80 00");
    assert_text(i2c_read(h, 1), "55");
    assert_near(check_of(h, "t_SU_DAT")->worst, check_of(h, "t_LOW")->worst - 900, 5);
}

Test(board, the_pullups_that_would_work_are_stated)
{
    host *h = on_board("vk2c24b", "10k", "200pF");
    assert_near(host_finish(h)->pullup_min_ohms, (3.3 - 0.4) / 3e-3, 1);
    assert_near(host_finish(h)->pullup_max_ohms, 300e-9 / (0.8473 * 200e-12), 1);
    assert_found(h, "pullup-range", "from 967 Ω to 1.77 kΩ");
    assert_found(on_board("vk2c24b", "1k", "1nF"), "pullup-range", "no pull-up works");
}

Test(board, each_dc_limit_holds_at_its_value)
{
    const char *const cases[][6] = {
        /* part, vdd, setting, passes, fails, check */
        {"vk1024b", "3.3V", "vdd", "2.4V", "2.399V", "VDD"},
        {"vk1072d", "3.3V", "vdd", "5.2V", "5.201V", "VDD"},
        {"vk2c24b", "3.3V", "vdd", "2.4V", "2.399V", "VDD"},
        {"vk2c24b", "3.3V", "vdd", "5.5V", "5.501V", "VDD"},
        {"vkl128", "3.3V", "vdd", "2.5V", "2.499V", "VDD"},
        {"vkl128", "3.3V", "vdd", "5.5V", "5.501V", "VDD"},
        {"vk1024b", "5V", "host", "4V", "3.999V", "V_IH"},
        {"vk1024b", "3V", "host", "3V", "3.001V", "V_IH"},
        {"vk2c24b", "5V", "host", "3.5V", "3.499V", "V_IH"},
        {"vkl128", "5V", "host", "4V", "3.999V", "V_IH"},
        {"vkl128", "3.4V", "pullup", "1000", "999.9", "I_OL"},
        {"vk2c24b", "3.4V", "pullup", "1000", "999.9", "I_OL"},
        {"vk2c24b", "5.2V", "pullup", "800", "799.9", "I_OL"},
        {"vk1072d", "3V", "pullup", "200", "199.9", "V_IL"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        for (int beyond = 0; beyond < 2; beyond++) {
            host *h = host_new(cases[i][0]);
            host_set(h, "vdd", cases[i][1]);
            host_set(h, cases[i][2], cases[i][3 + beyond]);
            assert_text(failed(h), beyond ? cases[i][5] : "");
        }
    }
}

Test(board, a_series_resistor_lifts_the_low_level)
{
    for (int beyond = 0; beyond < 2; beyond++) {
        host *h = host_new("vkl128");
        host_set(h, "pullup", "2.1k");
        host_set(h, "series", beyond ? "767" : "766"); /* with 133 Ω, 30 % of the divider */
        assert_text(failed(h), beyond ? "V_IL" : "");
    }
}

Test(board, a_host_too_low_for_the_chip_fails_v_ih_alone)
{
    host *h = on_board("vkl128", "2.2k", "100pF");
    host_set(h, "vdd", "5V");
    host_set(h, "host", "3.3V");
    cr_assert(i2c_write(h, "C8"));
    assert_text(failed(h), "V_IH");
    cr_assert(host_finish(h)->display.on);
}

Test(board, three_wire_edges_take_2_2_rc_and_hold_at_120_ns)
{
    for (int beyond = 0; beyond < 2; beyond++) {
        host *h = host_new("vk1024b");
        host_set(h, "capacitance", "100pF");
        host_set(h, "series", beyond ? "496.149" : "496.143"); /* and the pin's 50 Ω */
        wire3_commands(h, "01");
        assert_text(failed(h), beyond ? "t_r t_f" : "");
        assert_near(check_of(h, "t_r")->worst, 120 + 0.001 * beyond, 1e-9);
        /* From 80 % of one edge to 20 % of the next. */
        assert_near(check_of(h, "t_CLK_high")->worst, 6000 - 54.614 * log(0.8 / 0.2), 0.01);
    }
}

Test(board, a_captures_edges_are_not_delayed_again)
{
    host *h = on_board("vkl128", "10k", "200pF");
    host_as_capture(h, 0);
    i2c_write(h, "C8");
    assert_text(failed(h), "t_R");
    assert_near(check_of(h, "t_HIGH")->worst, 6000, 0);
}

Test(board, every_edge_from_the_start_to_the_stop_is_timed)
{
    host *h = host_new("i2c-fast");
    host_as_capture(h, 0);
    host_set(h, "pullup", "2.2k");
    host_set(h, "capacitance", "100pF");
    i2c_write(h, "");
    host_line(h, VK_SCL, false);
    i2c_stop(h);
    /* Ten clocks, the two ones of A0, and the START or STOP. */
    cr_assert(check_of(h, "t_R")->count == 13 && check_of(h, "t_F")->count == 13);
    cr_assert(check_of(h, "t_F")->from == VK_MS(2));
    assert_near(check_of(h, "t_F")->worst, 0.8473 * 0.1 / (1 / 2200.0 + 1 / 133.33), 0.01);

    h = host_new("vk1024b");
    host_set(h, "capacitance", "100pF");
    host_set(h, "pullup", "1k");
    wire3_frame(h, "10");
    host_wait(h, VK_US(1));
    host_pulse(h, VK_WR_N, VK_US(1));
    cr_assert(check_of(h, "t_r")->count == 3 && check_of(h, "t_f")->count == 4);
    assert_near(check_of(h, "t_r")->worst, 100 * log(9), 0.01);
    assert_near(check_of(h, "t_f")->worst, 100 * log(9) * 50 / 1050, 0.01);
    cr_assert_null(finding_of(h, "pullup-range"));
}

Test(board, a_level_is_measured_only_where_the_board_decides_it)
{
    const char *const cases[][4] = {
        /* part, setting, value, which of V_IH, V_IL and I_OL have a sample */
        {"vkl128", "host", "0.9V", "100"},         {"vkl128", "pullup", "4.7k", "111"},
        {"vk1024b", "host", "0.9V", "110"},        {"vk1024b", "series", "100", "000"},
        {"vk1024b", "capacitance", "10pF", "110"}, {"vk1024b", "pullup", "10k", "110"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new(cases[i][0]);
        host_set(h, cases[i][1], cases[i][2]);
        const vk_check *checks = host_finish(h)->checks;
        assert_text(text_of("%d%d%d", (int)checks[VK_V_IH].count, (int)checks[VK_V_IL].count,
                            (int)checks[VK_I_OL].count),
                    cases[i][3]);
        assert_text(checks[VK_VDD].where, "");
        cr_assert_null(finding_of(h, "pullup-range"));
    }
}

Test(board, a_series_resistor_raises_the_smallest_pullup)
{
    host *h = host_new("vkl128");
    host_set(h, "pullup", "4.7k");
    host_set(h, "series", "1k");
    host_set(h, "capacitance", "50pF");
    /* 1133.3 Ω may be at most 30 % of the divider. */
    assert_near(host_finish(h)->pullup_min_ohms, 2645, 0);
    assert_near(host_finish(h)->pullup_max_ohms, 7081, 0);
    cr_assert(finding_of(h, "pullup-range")->at == 0);
}

Test(board, a_line_that_never_reaches_the_thresholds_is_timed_against_its_own_swing)
{
    for (int low_host = 0; low_host < 2; low_host++) {
        host *h = host_new("vk1024b");
        host_set(h, "capacitance", "100pF");
        host_set(h, "series", "450");
        host_set(h, low_host ? "host" : "pullup", low_host ? "2V" : "500");
        wire3_frame(h, "10");
        /* From 80 % of the way up to 20 % of the way down; a 500 Ω pull-up halves the fall. */
        double fall_ns = low_host ? 50 : 25;
        assert_near(check_of(h, "t_CLK_high")->worst, 6000 - 50 * log(5) + fall_ns * log(1.25),
                    0.01);
        assert_near(check_of(h, "t_CLK_low")->worst, 6000 - fall_ns * log(5) + 50 * log(1.25),
                    0.01);
    }
}

Test(board, the_host_sees_either_line_fall_at_30_percent_and_rise_from_where_it_got_to)
{
    for (vk_pins line = VK_SCL; line <= VK_SDA; line++) {
        host *h = host_new("i2c-standard");
        host_set(h, "pullup", "1.2k"); /* against 133 Ω: it falls to 10 %, with RC = 120 ns */
        host_set(h, "capacitance", "1nF");
        host_wait(h, VK_US(10));
        cr_assert(h->answer.seen == (VK_SCL | VK_SDA));
        host_line(h, line, false);
        assert_near((double)(h->answer.wake - h->now) / 1000, 120 * log(0.9 / 0.2), 0.01);
        host_wait(h, VK_NS(240));
        cr_assert(h->answer.seen == ((VK_SCL | VK_SDA) & ~line) && h->answer.wake == VK_NEVER);
        host_line(h, line, true);
        assert_near((double)(h->answer.wake - h->now) / 1000, 1200 * log(0.9 * (1 - exp(-2)) / 0.3),
                    0.01);
    }
}

Test(board, the_first_edge_of_a_3_wire_line_is_as_slow_as_the_others)
{
    host *h = host_new("vk1024b");
    host_set(h, "capacitance", "1nF");
    wire3_frame(h, "1");
    assert_near(check_of(h, "t_su1")->worst, 1000 - 50 * log(0.8 / 0.2), 0.01);
}

Test(board, lines_that_feed_an_unpowered_chip_are_told_of_once)
{
    host *h = host_new("vkl128");
    host_set(h, "pullup", "4.7k");
    i2c_write(h, "C8");
    host_power(h, false);
    i2c_write(h, "C8");
    cr_assert_eq(finding_of(h, "wiring")->count, 1);
}

Test(board, the_first_edges_start_from_lines_that_have_settled)
{
    /* SDA is low at 30 %, and SCL leaves high at 70 %: the hold time loses one fall time. */
    host *h = host_new("vkl128");
    host_set(h, "pullup", "2.2k");
    host_set(h, "capacitance", "100pF");
    host_set(h, "powered", "yes");
    host_wait(h, VK_NS(100));
    host_line(h, VK_SDA, false);
    host_wait(h, VK_US(1));
    host_line(h, VK_SCL, false);
    host_wait(h, VK_US(5));
    i2c_byte(h, 0x7C);
    i2c_stop(h);
    double tau_ns = 0.1 * 2200 * (400.0 / 3) / (2200 + 400.0 / 3),
           low = 400.0 / 3 / (2200 + 400.0 / 3);
    assert_near(check_of(h, "t_HD_STA")->worst, 1000 - tau_ns * log((0.8 - low) / (0.3 - low)),
                0.01);
}

Test(board, a_host_on_the_chips_supply_is_held_only_to_the_least_high_level)
{
    host *h = host_new("vkl128");
    host_set(h, "host", "3.3V");
    i2c_write(h, "C8");
    const vk_check *high = check_of(h, "V_IH");
    cr_assert(isnan(high->limit.max));
    assert_near(high->margin, 3.3 - 2.64, 1e-6);
}
