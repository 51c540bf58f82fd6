/* Which probed periods, and which pieces at a recording's ends, prove a fault. */
#include "volts/fed_glass.h"

/* With the SEG 0.2 V off in this step. */
static vk_status fault_in(size_t step, size_t first, size_t end)
{
    fed[step].seg += 0.2;
    vk_status status = feed(first, end)->checks[VK_LCD_LEVELS].status;
    fed[step].seg -= 0.2;
    return status;
}

static bool has_time_left_out(const vk_result *result, const char *time)
{
    return found(result, "assumption", text_of("%s the drive is in a period that changes", time));
}

/* In a period, in the first and the last piece, and in the first period. */
Test(glass_proof, a_com_is_as_before_to_half_a_percent_of_vop_and_both_doubts_or_a_step)
{
    static const size_t places[][2] = {{26, 18}, {6, 14}, {42, 34}, {10, 18}};
    for (size_t i = 0; i < 8 * VK_COUNT(places); i++) {
        size_t step = places[i / 8][0], twin = places[i / 8][1];
        bool alike = i % 2, doubted = i / 4 % 2;
        begin_scan("vk1072d");
        probes.resolution = 0.004;
        fed[step].com_doubt = doubted ? 0.005 : 0;
        fed[twin].com_doubt = doubted ? 0.012 : 0;
        fed[step].com +=
            (0.0165 + (doubted ? 0.013 : 0.004) + (alike ? -5e-4 : 5e-4)) * (i / 2 % 2 ? 1 : -1);
        cr_assert_eq(fault_in(step + 1, 4, 44), alike ? VK_FAIL : VK_UNDECIDED, "%zu", i);
    }
}

Test(glass_proof, a_period_is_as_long_as_before_to_a_percent_and_two_samples)
{
    for (int i = 0; i < 4; i++) {
        bool alike = i % 2;
        begin_scan("vk1072d");
        probes.sample = VK_US(50);
        fed[28].length += (alike ? 0.25 : 0.27) * (i / 2 ? 1 : -1);
        cr_assert_eq(fault_in(27, 4, 44), alike ? VK_FAIL : VK_UNDECIDED);
    }
}

Test(glass_proof, dc_needs_two_periods_with_the_seg_on_the_same_rungs)
{
    for (int i = 0; i < 16; i++) {
        bool same = i % 2;
        begin_scan("vk1072d");
        add_to_seg(16, 32, 0.2);
        fed[24 + i / 2].seg += (same ? 0.54 : 0.56) * (i / 2 % 2 ? 1 : -1);
        assert_check(feed_scan(), VK_LCD_DC, same ? VK_FAIL : VK_UNDECIDED);
    }
    begin_scan("vk1072d");
    add_to_seg(24, 32, 0.2);
    assert_check(feed_scan(), VK_LCD_DC, VK_PASS);
}

Test(glass_proof, the_first_period_proves_all_but_dc_once_the_next_is_like_it)
{
    begin_scan("vk1072d");
    add_to_seg(8, 16, 0.2);
    assert_check(feed_scan(), VK_LCD_LEVELS, VK_FAIL);
    assert_check(feed_scan(), VK_LCD_DC, VK_UNDECIDED);
    cr_assert_eq(feed_scan()->checks[VK_LCD_LEVELS].count, 6);
}

Test(glass_proof, a_lone_period_proves_everything_if_both_pieces_fit_it)
{
    static const size_t spoilt[] = {0, 6, 18};
    for (size_t i = 0; i < VK_COUNT(spoilt); i++) {
        begin_scan("vk1072d");
        add_to_seg(8, 16, 0.2);
        fed[spoilt[i]].com += 0.02;
        const vk_result *result = feed(4, 20);
        assert_check(result, VK_LCD_LEVELS, i ? VK_UNDECIDED : VK_FAIL);
        assert_check(result, VK_LCD_DC, i ? VK_UNDECIDED : VK_FAIL);
        cr_assert_eq(has_time_left_out(result, "For 8 ms"), i > 0);
    }
}

Test(glass_proof, a_piece_proves_no_more_than_the_period_that_it_is_held_to)
{
    begin_scan("vk1072d");
    fed[18].com += 0.02;
    cr_assert_eq(fault_in(5, 4, 44), VK_UNDECIDED);
    begin_scan("vk1072d");
    fed[34].com += 0.02;
    fed[42].com += 0.02;
    cr_assert_eq(fault_in(41, 4, 44), VK_UNDECIDED);
}

Test(glass_proof, a_piece_needs_four_steps_that_show_and_only_its_outer_ones_may_not)
{
    begin_scan("vk1072d");
    cr_assert(fault_in(6, 4, 44) == VK_FAIL && fault_in(6, 5, 44) == VK_UNDECIDED);
    cr_assert(fault_in(41, 4, 44) == VK_FAIL && fault_in(41, 4, 43) == VK_UNDECIDED);
    fed[3] = (fed_step){0.7, 1.1, 2, .com_short = NAN};
    fed[44] = (fed_step){2.5, 2.2, 2, .com_short = NAN};
    cr_assert(fault_in(6, 3, 45) == VK_FAIL && fault_in(41, 3, 45) == VK_FAIL);
    cr_assert(fault_in(6, 2, 45) == VK_UNDECIDED && fault_in(41, 3, 46) == VK_UNDECIDED);
    fed[4].com_short = fed[43].com_short = NAN;
    cr_assert(fault_in(6, 4, 44) == VK_UNDECIDED && fault_in(41, 4, 44) == VK_UNDECIDED);
}

Test(glass_proof, a_piece_proves_nothing_against_its_com)
{
    for (size_t step = 5; step < 44; step += 37) {
        begin_scan("vk1072d");
        fed[step].com_short = 0.2;
        assert_check(feed_scan(), VK_LCD_LEVELS, VK_UNDECIDED);
        cr_assert_str_eq(feed_scan()->checks[VK_LCD_LEVELS].where,
                         text_of("CH1 in step %zu of 8", step % 8 + 1));
    }
}

Test(glass_proof, a_step_that_is_a_quarter_too_long_in_a_piece_is_a_drive_that_may_stand)
{
    for (int i = 0; i < 4; i++) {
        bool stands = i % 2;
        begin_scan("vk1072d");
        fed_config.panel.frame_min_hz = 30;
        fed[i / 2 ? 43 : 4].length = stands ? 2.52 : 2.48;
        assert_check(feed_scan(), VK_LCD_FRAME, stands ? VK_UNDECIDED : VK_PASS);
        cr_assert_eq(has_time_left_out(feed_scan(), "For 8.52 ms"), stands);
        cr_assert_eq(fault_in(i / 2 ? 41 : 6, 4, 44), stands ? VK_UNDECIDED : VK_FAIL);
    }
}

Test(glass_proof, a_piece_that_fits_has_no_dc_and_one_that_does_not_has_its_own)
{
    begin_scan("vk1072d");
    const vk_result *result = feed(3, 41);
    assert_worst(result, VK_LCD_DC, 0, 1e-6);
    assert_doubt(result, VK_LCD_DC, 0);
    cr_assert_not(has_time_left_out(result, ""));
    fed[40].com -= 0.1;
    assert_worst(feed(3, 41), VK_LCD_DC, 3.2 * 0.002, 1e-6);
    fed[3].com += 0.1;
    assert_worst(feed(3, 40), VK_LCD_DC, 1.2 * 0.002, 1e-6);
    cr_assert(has_time_left_out(feed(3, 41), "For 12 ms"));
}

Test(glass_proof, each_side_of_a_gap_is_a_recording_of_its_own)
{
    begin_scan("vk1072d");
    fed[44].missing = fed[45].missing = fed[46].missing = fed[47].missing = true;
    for (size_t i = 48; i < 100; i++)
        fed[i] = scan_step(i + 4);
    const vk_result *result = feed(4, 88);
    assert_passes(result);
    cr_assert(result->checks[VK_LCD_FRAME].count == 8 && !has_time_left_out(result, ""));
    cr_assert_eq(result->checks[VK_LCD_LEVELS].count, 12);
    cr_assert(fault_in(41, 4, 88) == VK_FAIL && fault_in(49, 4, 88) == VK_FAIL);
}

static void rest(size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        fed[i] = (fed_step){3.3, 3.3, 2, .rest = true};
}

Test(glass_proof, a_piece_beside_a_rest_is_the_drives_doing_and_cannot_fail)
{
    begin_scan("vk1072d");
    rest(43, 56);
    const vk_result *result = feed(4, 84);
    cr_assert(has_time_left_out(result, "For 22 ms")); /* with the first period after the rest */
    assert_found(result, "assumption", "For 26 ms the probed pins rest");
    assert_worst(result, VK_LCD_DC, 1.1 * 0.002, 1e-6);
    cr_assert_eq(fault_in(41, 4, 84), VK_UNDECIDED);
    cr_assert(fault_in(42, 4, 84) == VK_PASS && fault_in(58, 4, 84) == VK_PASS);
    cr_assert_eq(fault_in(66, 4, 84), VK_FAIL);
}

Test(glass_proof, a_recording_that_begins_at_rest_has_no_piece_at_its_start)
{
    begin_scan("vk1072d");
    rest(0, 8);
    const vk_result *result = feed(0, 44);
    cr_assert(has_time_left_out(result, "For 16 ms") && result->checks[VK_LCD_FRAME].count == 3);
    assert_doubt(result, VK_LCD_DC, 0);
}

Test(glass_proof, the_one_period_between_a_rest_and_the_end_is_judged_but_cannot_fail)
{
    begin_scan("vk1072d");
    rest(0, 8);
    cr_assert(fault_in(10, 0, 19) == VK_UNDECIDED && fault_in(17, 0, 21) == VK_UNDECIDED);
    cr_assert_eq(fault_in(10, 0, 27), VK_PASS);
}

Test(glass_proof, a_com_that_changes_in_a_fourth_period_running_fails)
{
    for (size_t changes = 3; changes <= 4; changes++) {
        begin_scan("vk1072d");
        for (size_t n = 0; n < changes; n++)
            fed[26 + 8 * n].com += 0.1 + 0.03 * (double)n;
        assert_check(feed(4, 25 + 8 * changes), VK_LCD_LEVELS,
                     changes == 4 ? VK_FAIL : VK_UNDECIDED);
    }
}

/* From step 24 on, pieces of so many steps: with a rest between them, or none that shows. */
static vk_status restarted(size_t steps, size_t pieces, bool rests)
{
    size_t at = 24;
    begin_scan("vk1072d");
    fed_config.panel.frame_min_hz = 30;
    for (size_t n = 0; n < pieces; n++) {
        for (size_t i = 0; i < steps; i++)
            fed[at++] = scan_step(i);
        rest(at, at + rests);
        at += rests;
    }
    for (size_t i = 0; i < 28; i++)
        fed[at++] = scan_step(i);
    return feed(4, at)->checks[VK_LCD_FRAME].status;
}

Test(glass_proof, nothing_but_pieces_for_200_ms_is_no_frame_rate)
{
    cr_assert(restarted(5, 20, true) == VK_UNDECIDED && restarted(5, 21, true) == VK_FAIL);
    cr_assert(restarted(5, 20, false) != VK_FAIL && restarted(5, 21, false) == VK_FAIL);
    cr_assert_neq(restarted(13, 21, false), VK_FAIL); /* each has a whole period in it */
    cr_assert(restarted(5, 3, true) == VK_PASS && restarted(5, 4, true) == VK_UNDECIDED);
}

Test(glass_proof, a_whole_period_or_a_gap_begins_that_count_again)
{
    for (int gap = 0; gap < 2; gap++) {
        begin_scan("vk1072d");
        fed_config.panel.frame_min_hz = 30;
        for (size_t i = 24; i < 24 + 8 * 30; i += 8)
            rest(i + 5, i + 8);
        cr_assert_eq(feed(4, 300)->checks[VK_LCD_FRAME].status, VK_FAIL);
        for (size_t i = 141; i < 144; i++)
            fed[i] = scan_step(i);
        fed[141].missing = gap;
        cr_assert_eq(feed(4, 300)->checks[VK_LCD_FRAME].status, VK_UNDECIDED);
    }
}

/* It is followed by two whole periods that are unlike those before them. */
Test(glass_proof, an_irregular_period_may_hide_two_changes)
{
    for (int irregular = 0; irregular < 2; irregular++) {
        begin_scan("vk1072d");
        fed[28].length = irregular ? 3 : 2.3;
        for (size_t i = 42; i < FED_STEPS; i += 8)
            fed[i].com += 0.02;
        cr_assert_eq(fault_in(43, 4, 100), irregular ? VK_FAIL : VK_UNDECIDED);
    }
}

Test(glass_proof, a_stand_is_certain_from_100_ms_and_a_period_on)
{
    static const struct {
        double period;
        vk_status status;
    } cases[] = {{47, VK_PASS}, {49, VK_UNDECIDED}, {115, VK_UNDECIDED}, {117, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        begin_scan("vk1072d");
        fed_config.panel.frame_min_hz = 30;
        fed[28].length = cases[i].period - 14;
        assert_check(feed(4, 60), VK_LCD_FRAME, cases[i].status);
    }
}

Test(glass_proof, a_period_of_two_frames_begins_on_the_first_rail)
{
    for (int rail = -1; rail <= 1; rail += 2) {
        begin_scan("vkl128");
        probes.first_rail = rail;
        for (size_t i = 0; i < FED_STEPS; i++)
            fed[i] = scan_step(i % 4 * 2 + i / 4 % 2);
        fed[26].seg += 0.2;
        const vk_result *result = feed(2, 50);
        assert_check(result, VK_LCD_LEVELS, VK_FAIL);
        cr_assert_str_eq(result->checks[VK_LCD_LEVELS].where,
                         rail > 0 ? "CH2 in step 3 of 8" : "CH2 in step 7 of 8");
        assert_close(result->display.frame_hz, 125, 1e-6);
    }
}

Test(glass_proof, steps_that_are_always_on_a_rail_are_static_drive_on_a_part_that_has_it)
{
    for (int i = 0; i < 4; i++) {
        begin_scan(i / 2 ? "pcf8576" : "vk1072d");
        probes.first_rail = i % 2 ? 1 : -1;
        for (size_t n = 0; n < FED_STEPS; n++) {
            fed[n] = scan_step(n % 2);
            fed[n].is_static = true;
        }
        fed[10].seg += 0.2;
        const vk_result *result = feed(0, 21);
        assert_check(result, VK_LCD_LEVELS, i / 2 ? VK_FAIL : VK_NOT_MEASURED);
        if (i / 2)
            cr_assert_str_eq(result->checks[VK_LCD_LEVELS].where,
                             i % 2 ? "CH2 in step 1 of 2" : "CH2 in step 2 of 2");
    }
}

/* 200 Hz is beyond the first of the part's two rates. */
Test(glass_proof, a_period_that_is_judged_late_may_have_any_of_the_parts_rates)
{
    begin_scan("vk2c23a");
    for (size_t i = 0; i < FED_STEPS; i++)
        fed[i].length = 0.625;
    fed[26].com += 0.02;
    assert_check(feed_scan(), VK_LCD_FRAME, VK_PASS);
}
