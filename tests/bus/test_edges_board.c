/* The corners of the board model. Expected values are worked out from R, C and the thresholds. */
#include "support/model_host.h"

Test(board_edges, every_edge_from_the_start_to_the_stop_is_timed)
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

Test(board_edges, a_level_is_measured_only_where_the_board_decides_it)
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

Test(board_edges, a_series_resistor_raises_the_smallest_pullup)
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

Test(board_edges, a_line_that_never_reaches_the_thresholds_is_timed_against_its_own_swing)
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

Test(board_edges, the_host_sees_either_line_fall_at_30_percent_and_rise_from_where_it_got_to)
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

Test(board_edges, the_first_edge_of_a_3_wire_line_is_as_slow_as_the_others)
{
    host *h = host_new("vk1024b");
    host_set(h, "capacitance", "1nF");
    wire3_frame(h, "1");
    assert_near(check_of(h, "t_su1")->worst, 1000 - 50 * log(0.8 / 0.2), 0.01);
}
