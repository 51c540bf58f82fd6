/* The drive and the glass together, from the bus. */
#include "support/model_host.h"

#include <stdlib.h>

static void assert_closed_form(host *h, double n, double b, double vop)
{
    const vk_display *display = host_display(h);
    double on = vop * sqrt((b * b + n - 1) / (n * b * b));
    double off = vop * sqrt(((b - 2) * (b - 2) + n - 1) / (n * b * b));
    cr_assert(display->duty == n && display->bias == b);
    assert_near(display->vop, vop, 1e-9);
    assert_near(display->v_on_rms, on, on * 1e-6);
    assert_near(display->v_off_rms, off, off * 1e-6);
    assert_near(display->dc, 0, 1e-9);
}

Test(drive, rms_voltages_meet_the_closed_form_at_every_duty_and_bias)
{
    host *h = host_new("vk1072d");
    wire3_write(h, 0, "1F6");
    for (int code = 0; code < 6; code++) {
        int duty = 2 + code / 2;
        wire3_commands(h, text_of("%02X 01 03", 0x20 + (duty - 2) * 4 + code % 2));
        assert_closed_form(h, duty, 2 + code % 2, 3.3);
    }

    const unsigned duty_bits[] = {0x00, 0x02, 0x08};
    const unsigned bias_bits[] = {0x05, 0x00, 0x01, 0x04};
    h = host_new("vk2c24b");
    i2c_write(h, "80 02 1F 60");
    i2c_write(h, "84 03");
    for (int code = 0; code < 12; code++) {
        i2c_write(h, text_of("82 %02X", duty_bits[code / 4] | bias_bits[code % 4]));
        assert_closed_form(h, 4 << code / 4, 2 + code % 4, 3.3);
    }

    h = host_new("vkl128");
    i2c_write(h, "C8 00 1F 60");
    assert_closed_form(h, 4, 3, 3.3);
    i2c_write(h, "A4");
    assert_closed_form(h, 4, 3, 3.3);
}

/* A pixel sees Vop/2 in its own slot when dark, and in each slot in which a neighbour is lit. */
Test(drive, at_the_vkl128s_half_bias_a_dark_pixel_can_see_as_much_as_a_lit_one_and_only_warns)
{
    host *h = host_new("vkl128");
    h->config.panel.v_on = 1.7;
    h->config.panel.v_threshold = 1.5;
    i2c_write(h, "CC 00 8E 00*15");
    assert_lit(h, "0:0 1:0 1:1 1:2");
    assert_near(host_display(h)->v_on_rms, 3.3 * sqrt(1.0 / 4), 1e-9);
    assert_near(host_display(h)->v_off_rms, 3.3 * sqrt(4 * 0.25 / 4), 1e-9);
    assert_near(host_display(h)->rms[5][0], 3.3 / 4, 1e-9);
    assert_text(failed(h), "");
    assert_text(warned(h), "lcd_on_rms lcd_off_rms");
}

Test(drive, each_datasheets_vlcd_resistor_leaves_4v2_of_5_volts)
{
    const char *const cases[][3] = {
        {"vk1024b", "15k", NULL}, {"vk2c24b", "12k", "84 03"}, {"vkl128", "300k", "C8"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new(cases[i][0]);
        host_set(h, "vdd", "5V");
        host_set(h, "vlcd_resistor", cases[i][1]);
        if (cases[i][2])
            i2c_write(h, cases[i][2]);
        else
            wire3_commands(h, "29 01 03");
        assert_near(host_display(h)->vop, 4.2, 1e-9);
        assert_near(host_display(h)->v_low, i == 2 ? 0.8 : 0, 1e-9);
        assert_text(failed(h), "");
    }
}

Test(drive, lcd_vop_holds_each_chips_range)
{
    const char *const cases[][4] = {
        {"vkl128", "0.8V", "C8", ""},     {"vkl128", "0.801V", "C8", "lcd_vop"},
        {"vk2c24b", "2.4V", "84 03", ""}, {"vk2c24b", "2.399V", "84 03", "lcd_vop"},
        {"vk2c24b", "5.5V", "84 03", ""}, {"vk2c24b", "5.501V", "84 03", "lcd_vop"},
        {"vk1072d", "3.3V", NULL, ""},    {"vk1072d", "3.301V", NULL, "lcd_vop"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new(cases[i][0]);
        host_set(h, "vlcd", cases[i][1]);
        if (cases[i][2])
            i2c_write(h, cases[i][2]);
        else
            wire3_commands(h, "29 01 03");
        assert_text(failed(h), cases[i][3]);
    }
}

Test(drive, idle_pins_sit_at_the_higher_supply_and_at_0_without_power)
{
    host *h = host_new("vk2c24b");
    h->watches_lcd = true;
    host_set(h, "vlcd", "5V");
    i2c_write(h, "84 03");
    i2c_write(h, "84 00");
    cr_assert(h->last_step.com[0] == 5 && h->last_step.seg[54] == 5);
    host_power(h, false);
    cr_assert(h->last_step.com[0] == 0);

    h = host_new("vkl128");
    h->watches_lcd = true;
    host_set(h, "vlcd", "0.5V");
    host_wait(h, 1);
    cr_assert(h->last_step.com[3] == 3.3 && h->last_step.seg[0] == 3.3);
}

static host *on_a_third_bias_panel(void)
{
    host *h = host_new("vkl128");
    h->config.panel.duty = 4;
    h->config.panel.bias = 3;
    i2c_write(h, "00 F0 00*15");
    return h;
}

Test(drive, a_wrong_bias_that_stood_for_200_ms_is_found)
{
    host *h = on_a_third_bias_panel();
    i2c_write(h, "CC");
    host_wait(h, VK_MS(200));
    i2c_write(h, "C8");
    cr_assert(host_display(h)->bias == 3);
    assert_text(failed(h), "lcd_bias");
    assert_contains(check_of(h, "lcd_bias")->message, "lcd_bias is 1/2, but the panel needs 1/3");
    cr_assert(h->violations == 1, "it is told once, not every frame");
}

Test(drive, a_setting_that_is_put_right_within_a_frame_raises_no_alarm)
{
    host *h = on_a_third_bias_panel();
    i2c_write(h, "CC");
    i2c_write(h, "C8");
    assert_text(failed(h), "");
    cr_assert(check_of(h, "lcd_bias")->status == VK_PASS);
}

Test(drive, legal_settings_at_random_times_raise_no_alarm)
{
    const char *const commands[] = {"C0", "C8", "C8", "A0", "AC", "B2", "BF",    "F0",
                                    "F1", "F3", "FC", "FD", "FE", "EA", "00 00", "00 5A"};
    unsigned seed = 1;
    for (int run = 0; run < 30; run++) {
        host *h = on_a_third_bias_panel();
        h->config.panel.v_on = 1.9;
        for (int step = 0; step < 40; step++) {
            i2c_write(h, commands[rand_r(&seed) % VK_COUNT(commands)]);
            host_wait(h, VK_US(rand_r(&seed) % (step % 8 ? 40000 : 3000000)));
        }
        cr_assert(*failed(h) == '\0', "run %d: %s\n%s", run, failed(h), h->told);
    }
}

Test(drive, firmware_that_flashes_the_display_is_not_the_chips_blink)
{
    const char *const ways[][2] = {{"00 F0", "00 00"}, {"FC", "FD"}, {"C8", "C0"}};
    for (size_t way = 0; way < VK_COUNT(ways); way++) {
        host *h = on_a_third_bias_panel();
        i2c_write(h, "C8");
        for (int i = 0; i < 20; i++) {
            i2c_write(h, ways[way][i % 2]);
            host_wait(h, VK_MS(150));
        }
        cr_assert(check_of(h, "lcd_blink")->status == VK_NOT_MEASURED);
        cr_assert(host_finish(h)->film_total == 21);
    }
}

Test(drive, the_film_keeps_the_first_pictures_and_the_last_but_not_each_blink)
{
    host *h = on_a_third_bias_panel();
    i2c_write(h, "C8 F3");
    host_wait(h, VK_SECONDS(10));
    i2c_write(h, "F0");
    for (int i = 1; i <= 40; i++) {
        i2c_write(h, text_of("02 %02X", i));
        host_wait(h, VK_MS(30));
    }
    const vk_result *result = host_finish(h);
    cr_assert(result->film_total == 42 && result->film_count == VK_MAX_FILM);
    cr_assert(!result->film[0].on && result->film[1].on);
    assert_text(lit_text(&result->film[1].lit), "0:0 0:1 0:2 0:3");
    assert_text(lit_text(&result->film[VK_MAX_FILM - 1].lit), lit_text(&result->display.lit));
}

Test(drive, only_a_panel_can_fail_an_oscillator_that_has_no_tolerance)
{
    const char *const cases[][2] = {{"-60%", "lcd_frame"}, {"-4%", ""}, {"+2%", ""}, {"+200%", ""}};
    for (size_t i = 0; i < 2 * VK_COUNT(cases); i++) {
        host *h = host_new("vk1024b");
        h->config.panel.frame_min_hz = i % 2 ? 80 : 0;
        host_set(h, "oscillator", cases[i / 2][0]);
        wire3_commands(h, "25 01 03");
        assert_text(failed(h), i % 2 ? cases[i / 2][1] : "");
    }
}

Test(drive, a_frame_rate_that_fits_only_another_settings_window_fails)
{
    const char *const cases[][3] = {{"86 01", "-35%", ""},
                                    {"86 01", "-36%", "lcd_frame"},
                                    {"86 00", "+55%", ""},
                                    {"86 00", "+56%", "lcd_frame"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("vk2c24b");
        host_set(h, "oscillator", cases[i][1]);
        i2c_write(h, cases[i][0]);
        i2c_write(h, "84 03");
        assert_text(failed(h), cases[i][2]);
    }
}

Test(drive, the_vk2c24bs_corners_pass_the_chip_but_may_fail_the_panel)
{
    for (int limited = 0; limited < 2; limited++) {
        host *h = host_new("vk2c24b");
        host_set(h, "oscillator", "slow");
        h->config.panel.frame_min_hz = limited ? 60 : 0;
        i2c_write(h, "84 03");
        assert_text(failed(h), limited ? "lcd_frame" : "");
        assert_near(check_of(h, "lcd_frame")->worst, 52, 0);
    }
}

static const vk_result *play(bool no_skip, unsigned seed)
{
    const char *const commands[] = {"C8", "CC", "C0", "A4",    "AA", "BC",
                                    "F1", "F3", "F0", "00 11", "E9", "E9 E8"};
    host *h = host_new("vkl128");
    h->config.no_skip = no_skip;
    h->config.panel.bias = 3;
    h->config.panel.v_on = 1.7;
    h->config.panel.blink_max_hz = 1.5;
    i2c_write(h, "C8 00 5A*16");
    for (int step = 0; step < 6; step++) {
        i2c_write(h, commands[rand_r(&seed) % VK_COUNT(commands)]);
        host_wait(h, VK_MS(rand_r(&seed) % 16000));
    }
    return host_finish(h);
}

Test(drive, skipping_repeats_changes_no_result)
{
    static vk_result skipped;
    for (unsigned seed = 1; seed <= 8; seed++) {
        skipped = *play(false, seed);
        const vk_result *full = play(true, seed);
        for (size_t id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
            const vk_check *a = &skipped.checks[id];
            const vk_check *b = &full->checks[id];
            cr_assert(a->count == b->count && a->violations == b->violations && a->at == b->at &&
                          (a->worst == b->worst || a->count == 0) &&
                          memcmp(a->histogram, b->histogram, sizeof a->histogram) == 0,
                      "seed %u, %s", seed, vk_checks[id].name);
        }
        cr_assert(skipped.film_total == full->film_total);
    }
}

Test(drive, a_month_of_blinking_is_counted_frame_by_frame, .timeout = 120)
{
    host *h = host_new("vk2c24b");
    h->watches_lcd = true;
    i2c_write(h, "80 05 01");
    i2c_write(h, "88 01");
    i2c_write(h, "84 03");
    host_wait(h, VK_SECONDS(30 * 24 * 3600));
    assert_near((double)check_of(h, "lcd_levels")->count, 30.0 * 24 * 3600 * 80, 200);
    assert_near(check_of(h, "lcd_blink")->worst, 2, 0);
    assert_near((double)h->lcd_steps, 5 * 80 * 8, 5);
}
