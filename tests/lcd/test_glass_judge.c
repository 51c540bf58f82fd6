/* What the glass checker reports beside its verdicts: limits, places, times, counts and pictures.
 */
#include "support/model_host.h"

static host *vkl128_showing(const char *setup, const char *data)
{
    host *h = host_new("vkl128");
    i2c_write(h, "00 00*16");
    i2c_write(h, data);
    i2c_write(h, setup);
    return h;
}

static void assert_limit(host *h, const char *check, double min, double max)
{
    const vk_limit *limit = &check_of(h, check)->limit;
    cr_assert(isnan(min) ? isnan(limit->min) : fabs(limit->min - min) < 1e-3, "%s from %g", check,
              limit->min);
    cr_assert(isnan(max) ? isnan(limit->max) : fabs(limit->max - max) < 1e-3, "%s to %g", check,
              limit->max);
}

Test(glass_judge, the_frame_rate_is_held_to_the_window_of_the_nearest_typical_rate)
{
    const struct {
        const char *setup;
        double min, max; /* VKL128 §10.3 */
    } rates[] = {{"A2 C8", 56, 104}, {"AA C8", 49, 93}, {"B2 C8", 44, 84}, {"BA C8", 37, 69}};
    for (size_t i = 0; i < VK_COUNT(rates); i++) {
        host *h = vkl128_showing(rates[i].setup, "00 80");
        assert_limit(h, "lcd_frame", rates[i].min, rates[i].max);
        assert_text(check_of(h, "lcd_frame")->where, "");
    }
    host *h = host_new("vk1024b");
    wire3_commands(h, "25 01 03"); /* 250 Hz over three COMs */
    assert_limit(h, "lcd_frame", 10, NAN);
    assert_limit(h, "lcd_levels", NAN, 0.033);
}

Test(glass_judge, the_panels_limits_are_cited_where_they_are_the_closer_ones)
{
    for (int closer = 0; closer < 2; closer++) {
        host *h = host_new("vkl128");
        vk_panel *panel = &h->config.panel;
        panel->frame_min_hz = closer ? 70 : 10;
        panel->vop_min = panel->v_on = panel->v_threshold = 0.5;
        panel->dc_max = closer ? 0.02 : 0;
        i2c_write(h, "C8 00 80");
        assert_limit(h, "lcd_frame", closer ? 70 : 56, closer ? NAN : 104);
        assert_limit(h, "lcd_dc", NAN, closer ? 0.02 : 0.05);
        assert_limit(h, "lcd_vop", 0.5, NAN);
        assert_limit(h, "lcd_on_rms", 0.5, NAN);
        assert_limit(h, "lcd_off_rms", NAN, 0.5);
        const vk_limit *cited = &check_of(h, "lcd_vop")->limit;
        cr_assert(cited->applies && cited->basis == VK_BASIS_PANEL);
        assert_text(cited->source, "the panel");
    }
}

Test(glass_judge, what_the_panel_does_not_declare_is_not_measured)
{
    host *h = vkl128_showing("C8", "00 80");
    const char *const names[] = {"lcd_duty", "lcd_bias", "lcd_on_rms", "lcd_off_rms", "lcd_blink"};
    for (size_t i = 0; i < VK_COUNT(names); i++)
        cr_assert(check_of(h, names[i])->count == 0, "%s", names[i]);
}

Test(glass_judge, a_supply_beyond_the_chip_fails_even_where_it_suits_the_panel)
{
    host *h = host_new("vkl128");
    host_set(h, "vlcd", "1V");
    h->config.panel.vop_max = 3;
    i2c_write(h, "C8");
    assert_text(failed(h), "lcd_vop");
    assert_near(host_finish(h)->display.v_low, 1, 1e-9);
    assert_near(host_finish(h)->display.vop, 2.3, 1e-9);
}

Test(glass_judge, of_equal_pixels_the_first_is_named_and_only_the_panels_count)
{
    for (int wired = 0; wired < 2; wired++) {
        host *h = host_new("vkl128");
        vk_panel *panel = &h->config.panel;
        panel->v_on = panel->v_threshold = 1.5;
        panel->shapes[0] = (vk_shape){.seg = 5, .com = 2};
        panel->shapes[1] = (vk_shape){.seg = 7, .com = 1};
        panel->shape_count = wired ? 2 : 0;
        i2c_write(h, "C8 04 FF");
        assert_text(check_of(h, "lcd_on_rms")->where, wired ? "SEG5:COM2" : "SEG4:COM0");
        assert_text(check_of(h, "lcd_off_rms")->where, wired ? "SEG7:COM1" : "SEG0:COM0");
        assert_text(check_of(h, "lcd_dc")->where, wired ? "SEG7:COM1" : "SEG0:COM0");
    }
}

Test(glass_judge, each_period_after_the_first_is_judged_and_has_its_times)
{
    host *h = vkl128_showing("C8", "00 80");
    vk_time on = h->now;
    host_wait(h, VK_MS(1000));
    const vk_check *frame = check_of(h, "lcd_frame");
    cr_assert(frame->count >= 79 && frame->count <= 84, "%d", (int)frame->count);
    cr_assert(frame->at - frame->from == VK_US(12500));
    assert_near((double)(frame->from - on), VK_US(12500), VK_US(50));
    assert_near(host_finish(h)->display.dc, 0, 1e-9);
    cr_assert(host_finish(h)->display.segs.word[0] == UINT32_MAX);
}

Test(glass_judge, a_display_without_lit_or_dark_pixels_has_no_figure_for_them)
{
    cr_assert(isnan(host_finish(vkl128_showing("C8", "00"))->display.v_on_rms));
    cr_assert(isnan(host_finish(vkl128_showing("C8", "00 FF*16"))->display.v_off_rms));
}

Test(glass_judge, the_film_has_one_picture_for_each_change_with_its_time)
{
    host *h = vkl128_showing("C8", "00 80");
    const char *const changes[] = {"00 80", "00 40", "00 00", "C0", "C8"};
    vk_time at[VK_COUNT(changes)];
    for (size_t i = 0; i < VK_COUNT(changes); i++) {
        host_wait(h, VK_MS(60));
        i2c_write(h, changes[i]);
        at[i] = h->now;
    }
    const vk_result *result = host_finish(h);
    const char *film = "";
    for (const vk_picture *p = result->film; p < result->film + result->film_count; p++)
        film = text_of("%s%d 1/%d %s|", film, p->on, p->duty, lit_text(&p->lit));
    assert_text(film, "0 1/0 |1 1/4 0:0|1 1/4 0:1|1 1/4 |0 1/0 |1 1/4 |");
    cr_assert(result->film_total == 6);
    for (size_t i = 1; i < VK_COUNT(changes); i++)
        assert_near((double)result->film[i + 1].at, (double)at[i], VK_US(12500));
}

Test(glass_judge, a_stopped_drive_has_dc_but_no_rate_duty_or_levels)
{
    host *h = vkl128_showing("E9 C8", "00 80");
    host_wait(h, VK_MS(500));
    const vk_display *display = &host_finish(h)->display;
    cr_assert(display->on && display->frozen && display->frame_hz == 0);
    assert_text(lit_text(&display->lit), "");
    assert_near(display->dc, 3.3, 1e-6);
    assert_text(check_of(h, "lcd_dc")->where, "SEG0:COM0");
    cr_assert(check_of(h, "lcd_frame")->status == VK_FAIL);
    cr_assert(check_of(h, "lcd_levels")->count == 0);
}

Test(glass_judge, each_blink_rate_is_one_sample_within_1_percent_of_its_own)
{
    const double rates[] = {0.5, 1, 2}; /* VKL128 §7.14 */
    for (int i = 0; i < 3; i++) {
        host *h = vkl128_showing(text_of("F%d C8", i + 1), "1F 10");
        host_wait(h, VK_SECONDS(20));
        const vk_check *blink = check_of(h, "lcd_blink");
        cr_assert(blink->count == 1);
        assert_near(blink->worst, rates[i], 1e-4);
        assert_near((double)blink->from, 0.5e12 / rates[i], VK_MS(30));
        cr_assert(blink->at > VK_SECONDS(17));
        assert_limit(h, "lcd_blink", 0.99 * rates[i], 1.01 * rates[i]);
    }
}

Test(glass_judge, the_blinks_window_stretches_to_the_declared_oscillator)
{
    for (int fast = 0; fast < 2; fast++) {
        host *h = host_new("vkl128");
        host_set(h, "oscillator", fast ? "+25%" : "-20%");
        i2c_write(h, "F2 C8 00 80");
        host_wait(h, VK_SECONDS(10));
        assert_limit(h, "lcd_blink", fast ? 0.99 : 0.8 * 0.99, fast ? 1.25 * 1.01 : 1.01);
    }
}

Test(glass_judge, a_blink_ends_when_the_host_changes_it_or_the_display_goes_off)
{
    host *h = vkl128_showing("F3 C8", "00 80");
    const char *const changes[] = {"F2", "C0", "C8", "F0"};
    for (size_t i = 0; i < VK_COUNT(changes); i++) {
        host_wait(h, VK_MS(3100));
        i2c_write(h, changes[i]);
    }
    host_wait(h, VK_MS(3100));
    cr_assert(check_of(h, "lcd_blink")->count == 3);
    assert_text(failed(h), "");
    assert_near(host_finish(h)->display.blink_hz, 0, 0);
}

Test(glass_judge, the_one_duty_of_a_part_is_judged_even_if_never_seen)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 0);
    h->config.assume_on = true;
    h->config.panel.duty = 4;
    i2c_write(h, "00 80");
    cr_assert(check_of(h, "lcd_duty")->status == VK_PASS);
}

Test(glass_judge, the_rms_checks_only_warn_on_the_vkl128_at_half_bias)
{
    for (int variant = 0; variant < 3; variant++) {
        host *h = host_new(variant == 2 ? "vk2c24b" : "vkl128");
        h->config.panel.v_on = variant ? 3.2 : 2.18; /* the textbook gives 2.1827 V */
        const char *const writes[][3] = {
            {"CC", "C8", "82 05"}, {"00 80", "00 80", "80 01 10"}, {"", "", "84 03"}};
        for (size_t i = 0; i < 3; i++)
            i2c_write(h, writes[i][variant]);
        cr_assert(check_of(h, "lcd_on_rms")->status == (variant ? VK_FAIL : VK_WARN));
    }
}

Test(glass_judge, half_bias_fails_what_the_textbook_waveform_would_fail_too)
{
    /* At 3.3 V that gives 2.1827 V and 1.4289 V. */
    for (int beyond = 0; beyond < 2; beyond++) {
        host *h = host_new("vkl128");
        h->config.panel.v_on = beyond ? 2.183 : 2.182;
        h->config.panel.v_threshold = beyond ? 1.428 : 1.429;
        i2c_write(h, "CC 00 8E 00*15");
        assert_text(beyond ? failed(h) : warned(h), "lcd_on_rms lcd_off_rms");
    }
}

Test(glass_judge, a_drive_voltage_under_1_volt_warns_without_a_panel)
{
    for (int under = 0; under < 2; under++) {
        host *h = host_new("vk1024b");
        host_set(h, "vlcd", under ? "0.999V" : "1V");
        wire3_write(h, 19, "FFFFFF");
        wire3_commands(h, "29 01 03");
        assert_text(warned(h), under ? "lcd_vop" : "");
        assert_text(failed(h), "");
    }
}

Test(glass_judge, at_the_parts_own_limit_the_panels_voltage_still_counts)
{
    host *h = host_new("vk1072d"); /* whose Vop may be VDD, and no more */
    h->config.panel.vop_min = 4.5;
    wire3_commands(h, "29 01 03");
    assert_text(failed(h), "lcd_vop");
    assert_text(check_of(h, "lcd_vop")->limit.source, "the panel");
}

Test(glass_judge, a_static_drive_swings_from_rail_to_rail)
{
    host *h = host_new("pcf8576");
    i2c_write(h, "C9 00 80");
    const vk_display *display = host_display(h);
    cr_assert(display->duty == 1 && !display->frozen);
    assert_near(display->vop, 3.3, 1e-9);
    assert_near(display->v_on_rms, 3.3, 1e-9);
    assert_near(display->v_off_rms, 0, 1e-9);
}

Test(glass_judge, skipped_periods_are_in_the_histogram_and_nowhere_else)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 5A*16");
    host_wait(h, VK_SECONDS(20));
    for (size_t id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
        const vk_check *check = &host_finish(h)->checks[id];
        uint64_t sum = 0;
        for (size_t bin = 0; bin < VK_HISTOGRAM_BINS; bin++)
            sum += check->histogram[bin];
        cr_assert(sum == check->count && check->edge_count == 0);
    }
    cr_assert(check_of(h, "lcd_frame")->count > 1590);
}
