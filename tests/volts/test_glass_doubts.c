/* The doubts that probes leave on the glass's checks, against the manual's formulas. */
#include "volts/fed_glass.h"

static void blur_probes(void)
{
    probes.sample = VK_US(20);
    probes.offset = 0.02;
    probes.gain_doubt = 0.004;
    probes.resolution = 0.008;
    probes.mean_doubt = 0.007;
}

/* Three times Vop for one sample in a period. */
#define JUMPS (3 * 3.3 * 0.02 / 16)

Test(glass_doubts, a_level_has_its_own_and_that_of_the_rails_or_a_step_of_the_converter)
{
    begin_scan("vk1072d");
    blur_probes();
    fed[27].seg += 0.1;
    assert_doubt(feed_scan(), VK_LCD_LEVELS, 0.008);
    fed[27].doubt = 0.012;
    fed[24].com_doubt = 0.002;
    fed[25].com_doubt = 0.005;
    fed[26].com_doubt = 0.03;
    assert_doubt(feed_scan(), VK_LCD_LEVELS, 0.013);
    assert_worst(feed_scan(), VK_LCD_LEVELS, 0.1, 1e-6);
}

Test(glass_doubts, a_level_that_is_certainly_off_comes_before_one_that_may_be_further_off)
{
    for (int i = 0; i < 4; i++) {
        bool certain = i % 2;
        size_t sure = i / 2 ? 26 : 29, vague = 55 - sure;
        begin_scan("vk1072d");
        fed[sure].seg += certain ? 0.045 : 0.041;
        fed[sure].doubt = 0.01;
        fed[vague].seg += 0.02;
        fed[vague].doubt = 0.06;
        assert_worst(feed_scan(), VK_LCD_LEVELS, certain ? 0.045 : 0.02, 1e-6);
    }
    fed[29] = scan_step(29);
    fed[29].seg += 0.05;
    fed[29].doubt = 0.012;
    assert_worst(feed_scan(), VK_LCD_LEVELS, 0.05, 1e-6);
}

Test(glass_doubts, the_ladder_hangs_between_the_rails_that_the_com_shows)
{
    begin_scan("vk1072d");
    for (size_t i = 0; i < FED_STEPS; i++)
        fed[i] = (fed_step){0.2 + 0.85 * fed[i].com, 0.2 + 0.85 * fed[i].seg, .length = 2};
    const vk_result *result = feed_scan();
    assert_worst(result, VK_LCD_LEVELS, 0, 1e-6);
    assert_close(result->checks[VK_LCD_LEVELS].limit.max, 0.85 * 0.033, 1e-6);
}

Test(glass_doubts, vop_has_3_percent_and_a_step_or_the_doubts_of_both_rails)
{
    begin_scan("vk1072d");
    blur_probes();
    fed_config.panel.vop_max = 4;
    assert_doubt(feed_scan(), VK_LCD_VOP, 0.099 + 0.008);
    for (size_t i = 0; i < FED_STEPS; i++)
        fed[i].com_doubt = 0.006;
    assert_doubt(feed_scan(), VK_LCD_VOP, 0.099 + 0.012);
}

static const vk_result *with_vop(const char *part, double vop)
{
    begin_scan(part);
    for (size_t i = 0; i < FED_STEPS; i++)
        fed[i] = (fed_step){vop / 3.3 * fed[i].com, vop / 3.3 * fed[i].seg, .length = 2};
    return feed_scan();
}

Test(glass_doubts, within_that_of_vdd_it_is_vdd_and_above_it_has_5_percent)
{
    static const double cases[][3] = {/* Vop, as it is reported, its doubt as a share */
                                      {3.2, 3.2, 0.03},
                                      {3.21, 3.3, 0},
                                      {3.4, 3.3, 0},
                                      {3.41, 3.41, 0.05}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const vk_result *result = with_vop("vk1072d", cases[i][0]);
        assert_worst(result, VK_LCD_VOP, cases[i][1], 1e-6);
        assert_doubt(result, VK_LCD_VOP, cases[i][0] * cases[i][2]);
    }
}

Test(glass_doubts, an_adjusted_drive_shows_its_rail_only_above_the_declared_one)
{
    assert_worst(with_vop("vk2c23a", 3), VK_LCD_VOP, 3.3, 1e-6);
    assert_doubt(with_vop("vk2c23a", 3.4), VK_LCD_VOP, 0);
    assert_worst(with_vop("vk2c23a", 3.41), VK_LCD_VOP, 3.41, 1e-6);
}

Test(glass_doubts, an_rms_has_3_percent_beside_what_the_gain_the_converter_and_the_samples_leave)
{
    double left = sqrt(pow(0.004 * 3.3, 2) + 0.007 * 0.007 + JUMPS * JUMPS);
    begin_scan("vk1072d");
    blur_probes();
    fed_config.panel = (vk_panel){.v_on = 1.5, .v_threshold = 1.3};
    assert_worst(feed_scan(), VK_LCD_ON_RMS, 3.3 / sqrt(3), 1e-6);
    assert_doubt(feed_scan(), VK_LCD_ON_RMS, left + 0.03 * 3.3 / sqrt(3));
    for (size_t i = 0; i < FED_STEPS; i++)
        fed[i].seg = i % 2 ? 1.1 : 2.2;
    assert_worst(feed_scan(), VK_LCD_OFF_RMS, 1.1, 1e-6);
    assert_doubt(feed_scan(), VK_LCD_OFF_RMS, left + 0.03 * 1.1);
}

Test(glass_doubts, dc_has_the_offset_and_the_same_as_squares)
{
    begin_scan("vk1072d");
    blur_probes();
    add_to_seg(0, FED_STEPS, 0.1);
    const vk_result *result = feed_scan();
    assert_worst(result, VK_LCD_DC, 0.1, 1e-6);
    assert_doubt(result, VK_LCD_DC,
                 sqrt(0.02 * 0.02 + pow(0.004 * 1.65, 2) + 0.007 * 0.007 + JUMPS * JUMPS));
    cr_assert_str_eq(result->checks[VK_LCD_DC].where, "CH2:CH1");
}

Test(glass_doubts, pins_that_rest_have_no_jumps_and_a_second_has_the_mean_of_its_doubts)
{
    for (int whole = 0; whole < 2; whole++) {
        size_t end = whole ? 900 : 245;
        double share = whole ? 1 : 0.4;
        begin_scan("vk1072d");
        blur_probes();
        for (size_t i = 45; i < end; i++)
            fed[i] = (fed_step){3.3, 3.1, 2, .rest = true};
        const vk_result *result = feed(45, end);
        assert_worst(result, VK_LCD_DC, 0.2 * share, 1e-6);
        assert_doubt(result, VK_LCD_DC, share * hypot(0.02, hypot(0.004 * 3.3, 0.007)));
        assert_found(result, "assumption",
                     whole ? "For 1.71 s the probed" : "For 400 ms the probed");
    }
}

/* The other polarity may have come just before: for a step, or for a frame. */
Test(glass_doubts, a_piece_that_is_cut_off_may_be_made_up_for_by_a_quarter_or_half_of_a_period)
{
    for (int frames = 0; frames < 2; frames++) {
        begin_scan("vk1072d");
        probes.first_rail = frames;
        fed[0].length = 30;
        assert_worst(feed(0, 1), VK_LCD_DC, 0.099, 1e-6);
        assert_doubt(feed(0, 1), VK_LCD_DC, 3.3 * 0.016 / (frames ? 2 : 4));
    }
    for (int last = 0; last < 2; last++) {
        begin_scan("vk1072d");
        fed[last ? 40 : 7] = (fed_step){last ? 3.3 : 2.2, last ? 0 : -1.1, .length = 30};
        const vk_result *result = feed(last ? 4 : 7, last ? 41 : 44);
        assert_worst(result, VK_LCD_DC, 0.099, 1e-6);
        assert_doubt(result, VK_LCD_DC, 3.3 * 0.016 / 4);
    }
}

Test(glass_doubts, a_frame_rate_has_a_sample_or_a_32nd_of_a_step_at_either_end)
{
    begin_scan("vk1072d");
    fed_config.panel.frame_min_hz = 30;
    probes.sample = VK_US(60);
    assert_doubt(feed_scan(), VK_LCD_FRAME, 62.5 * 2 * 0.0625 / 16);
    probes.sample = VK_US(100);
    assert_doubt(feed_scan(), VK_LCD_FRAME, 62.5 * 2 * 0.1 / 16);
}

Test(glass_doubts, a_com_that_waits_over_a_tenth_of_vop_from_its_rung_proves_no_bias)
{
    for (int i = 0; i < 4; i++) {
        begin_scan("vk1072d");
        fed_config.panel = (vk_panel){.duty = 3, .bias = 2};
        for (size_t n = 4; n < FED_STEPS; n += 8)
            fed[n].com += (i % 2 ? 0.34 : 0.32) * (i / 2 ? 1 : -1);
        assert_check(feed_scan(), VK_LCD_BIAS, i % 2 ? VK_UNDECIDED : VK_FAIL);
        assert_check(feed_scan(), VK_LCD_DUTY, VK_FAIL);
    }
}

Test(glass_doubts, one_that_ends_as_far_from_its_level_proves_only_that_and_the_pixels_voltages)
{
    static const vk_check_id unproven[] = {VK_LCD_DUTY, VK_LCD_BIAS, VK_LCD_VOP, VK_LCD_FRAME};
    for (int i = 0; i < 4; i++) {
        begin_scan("vk1072d");
        fed_config.panel =
            (vk_panel){.duty = 3, .bias = 2, .vop_max = 3, .frame_min_hz = 80, .v_on = 2.5};
        for (size_t n = 0; n < FED_STEPS; n += 8)
            fed[n + 1].com_short = (i % 2 ? 0.34 : 0.32) * (i / 2 ? 1 : -1);
        const vk_result *result = feed_scan();
        for (size_t n = 0; n < VK_COUNT(unproven); n++)
            assert_check(result, unproven[n], i % 2 ? VK_UNDECIDED : VK_FAIL);
        assert_check(result, VK_LCD_LEVELS, VK_FAIL);
        assert_check(result, VK_LCD_ON_RMS, VK_FAIL);
    }
}

Test(glass_doubts, steps_within_a_quarter_of_one_length_are_a_regular_scan)
{
    for (int i = 0; i < 4; i++) {
        double by = (i % 2 ? 0.52 : 0.48) * (i / 2 ? 1 : -1);
        begin_scan("vk1072d");
        for (size_t n = 0; n < FED_STEPS; n++)
            fed[n].length += n % 8 == 0 ? by : -by / 7;
        const vk_result *result = feed(4, 40);
        assert_check(result, VK_LCD_LEVELS, i % 2 ? VK_NOT_MEASURED : VK_PASS);
        cr_assert(i % 2 || (result->display.duty == 4 && result->display.bias == 3));
    }
}

Test(glass_doubts, a_second_without_dc_counts_only_if_it_has_a_doubt)
{
    begin_scan("vk1072d");
    cr_assert_eq(feed_scan()->checks[VK_LCD_DC].count, 4);
    probes.offset = 0.001;
    cr_assert_gt(feed_scan()->checks[VK_LCD_DC].count, 4);
}

Test(glass_doubts, a_com_within_a_tenth_of_vop_of_a_rail_is_selected)
{
    static const vk_display display = {.v_low = 1, .vop = 2};
    cr_assert(vk_is_on_rail(&display, 1.19) && !vk_is_on_rail(&display, 1.21));
    cr_assert(vk_is_on_rail(&display, 2.81) && !vk_is_on_rail(&display, 2.79));
}
