/* The commands and RAM of the HT1621, HT1622 and VK1128C. */
#include "config/panel_text.h"
#include "support/model_host.h"

static host *switched_on(const char *part, const char *oscin, const char *commands)
{
    host *h = host_new(part);
    if (oscin)
        host_set(h, "oscin", oscin);
    host_wait(h, VK_MS(1));
    wire3_write(h, 0, text_of("%0*d", strcmp(part, "ht1622") == 0 ? 64 : 32, 0));
    wire3_commands(h, commands);
    return h;
}

static const char *state_after(host *h, const char *commands)
{
    wire3_commands(h, commands);
    host_display(h);
    const char *all = text_of("|%.*s", (int)strlen(h->states) - 1, h->states);
    return strrchr(all, '|') + 1;
}

Test(ht1621, has_32_segs_at_each_duty_and_bias)
{
    static const char *const lit[] = {"0:0 31:0 31:1", "0:0 31:0 31:1 31:2",
                                      "0:0 31:0 31:1 31:2 31:3"};
    for (int mode = 0; mode < 12; mode++) {
        int duty = 2 + mode / 2 % 3, bias = 2 + mode % 2;
        host *h = switched_on(mode < 6 ? "ht1621" : "vk1128c", NULL,
                              text_of("01 %X 03", 0x20 + (duty - 2) * 4 + bias - 2));
        wire3_write(h, 0x1F, "F");
        wire3_write(h, 0x3F, "F1");
        assert_lit(h, lit[duty - 2]);
        cr_assert(host_display(h)->duty == duty && host_display(h)->bias == bias);
        assert_near(host_display(h)->frame_hz, 250.0 / duty, 1e-6);
        assert_text(warned(h), "");
    }
}

Test(ht1621, shows_its_tone_timer_and_watchdog_in_the_state)
{
    static const char *const steps[][2] = {
        {"60", "standby"},
        {"09", "standby, tone 2 kHz"},
        {"5F", "standby, tone 4 kHz"},
        {"08 0C 06", "standby, time base 128 Hz"},
        {"B8", "standby, time base 1 Hz"},
        {"04 0F 07", "standby, watchdog 4 s"},
        {"A7 9F", "standby, watchdog 31.25 ms, /IRQ on"},
        {"05 97 E3 01", "display off"},
        {"29 03", "on, 1/4 duty, 1/3 bias, 62.5 Hz"},
        {"02 00", "standby"},
    };
    host *h = host_new("ht1621");
    for (size_t i = 0; i < VK_COUNT(steps); i++)
        assert_text(state_after(h, steps[i][0]), steps[i][1]);
    assert_contains(
        h->transfers,
        "TONE OFF; CLR TIMER; TIMER EN\ntime base rate; 1 Hz\nTIMER DIS; CLR WDT; WDT EN\n");
    cr_assert(!finding_of(h, "ignored-command") && !finding_of(h, "unknown-command"));
}

Test(ht1621, a_power_cycle_stops_them)
{
    host *h = host_new("ht1621");
    assert_text(state_after(h, "09 A0 06 88"), "standby, tone, time base 1 Hz, /IRQ on");
    host_power(h, false);
    host_wait(h, VK_MS(20));
    host_power(h, true);
    assert_text(state_after(h, "06"), "standby, time base 128 Hz");
}

Test(ht1621, runs_on_a_crystal_or_an_external_clock_which_sys_dis_cannot_stop)
{
    host *h = switched_on("ht1621", "32768Hz", "17 01 29 03");
    assert_near(host_display(h)->frame_hz, 64, 1e-6);
    wire3_commands(h, "1B");
    assert_near(host_display(h)->frame_hz, 62.5, 1e-6);
    host_wait(h, VK_MS(50));
    wire3_commands(h, "14 00");
    cr_assert(!host_display(h)->on);
    assert_text(warned(h), "");

    h = switched_on("ht1621", "204.8kHz", "1F 01 29 03 00");
    assert_near(host_display(h)->frame_hz, 50, 1e-6);
    assert_found(h, "ignored-command", "SYS DIS does nothing");
}

Test(ht1621, a_clock_that_is_not_there_freezes_the_drive)
{
    host *h = switched_on("ht1621", NULL, "14 01 29 03");
    assert_found(h, "no-clock", "with the crystal selected, but none is declared");
    assert_contains(failed(h), "lcd_dc");
}

Test(ht1621, wants_a_bias_and_no_test_mode)
{
    host *h = switched_on("ht1621", NULL, "01 03 E0 C0");
    assert_text(failed(h), "test-mode");
    assert_text(warned(h), "bias-not-set unknown-command");
    assert_found(h, "unknown-command", "(pp. 9–13)");
}

Test(ht1621, a_15k_resistor_leaves_4_of_5_volts)
{
    host *h = host_new("ht1621");
    host_set(h, "vdd", "5V");
    host_set(h, "vlcd_resistor", "15k");
    wire3_commands(h, "01 29 03");
    assert_near(host_display(h)->vop, 4, 1e-9);
}

Test(ht1622, has_two_nibbles_a_seg_at_its_one_duty_and_wraps_after_63)
{
    host *h = switched_on("ht1622", NULL, "01 03");
    wire3_write(h, 62, "1842");
    assert_lit(h, "0:2 0:5 31:0 31:7");
    assert_text(wire3_frame(h, "110 111111 rrrr rrrr"), "00010010");
    cr_assert(host_display(h)->duty == 8 && host_display(h)->bias == 4);
    assert_near(host_display(h)->frame_hz, 64, 1e-6);
    assert_near(host_display(h)->v_on_rms, 3.3 * 0.4239, 1e-3);
    assert_text(warned(h), "");
}

Test(ht1622, a_tone_code_starts_the_tone)
{
    static const char *const steps[][2] = {
        {"40", "standby, tone 4 kHz"},
        {"6F", "standby, tone 2 kHz"},
        {"08 0D 0F B1 06 07 88", "standby, time base 2 Hz, watchdog 2 s, /IRQ on"},
        {"04 05 80 E3 18 01", "display off"},
        {"03", "on, 1/8 duty, 1/4 bias, 64 Hz"},
        {"02 00", "standby"}};
    host *h = switched_on("ht1622", NULL, "00");
    for (size_t i = 0; i < VK_COUNT(steps); i++)
        assert_text(state_after(h, steps[i][0]), steps[i][1]);
    assert_text(warned(h), "");
}

Test(ht1622, lacks_the_ht1621s_bias_crystal_and_spare_codes)
{
    static const char *const codes[][2] = {{"29", ""},
                                           {"09", ""},
                                           {"14", "ignored-command"},
                                           {"0C", "unknown-command"},
                                           {"0E", "unknown-command"},
                                           {"70", "unknown-command"},
                                           {"A8", "unknown-command"}};
    for (size_t i = 0; i < VK_COUNT(codes); i++) {
        host *h = switched_on("ht1622", NULL, "01 03");
        assert_text(state_after(h, codes[i][0]), "on, 1/8 duty, 1/4 bias, 64 Hz");
        assert_text(warned(h), codes[i][1]);
    }
    assert_text(failed(switched_on("ht1622", NULL, "E0")), "test-mode");
}

Test(ht1622, divides_an_external_clock_by_512)
{
    assert_near(host_display(switched_on("ht1622", "25.6kHz", "1C 01 03"))->frame_hz, 50, 1e-6);
}

Test(ht1622, a_late_capture_has_its_one_mode_judged)
{
    host *h = host_new("ht1622");
    host_as_capture(h, 100e6);
    h->config.assume_on = true;
    h->config.panel.v_on = 2;
    wire3_write(h, 0, "1");
    assert_text(failed(h), "lcd_on_rms");
}

Test(vk1128c, has_the_vk1024bs_commands_and_cannot_be_read)
{
    host *h = switched_on("vk1128c", NULL, "01 18 29 E3 06 03");
    wire3_frame(h, "110 000000");
    assert_found(h, "ignored-command", "the HT1621's TIMER EN, which the VK1128C lacks");
    assert_text(warned(h), "unknown-id");
}

/* The library's font: each byte goes MSB first, to address 0 for the rightmost digit. */
Test(ht1621, the_pdc_6x1_reads_as_its_library_writes_it)
{
    static const char *const rows[][2] = {
        {"01011011 01100011 01111010 00111110 01100000 01111101", "012345"},
        {"11111011 11111111 11110000 11011111 10000010 10000000", "-6.7.8.9"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        char text[VK_PANEL_TEXT_MAX];
        host *h = host_new("ht1621");
        cr_assert(vk_panel_choose(&h->config.panel, "pdc-6x1", h->config.part, &(vk_error){""}));
        wire3_frame(h, text_of("101 000000 %s", rows[i][0]));
        wire3_commands(h, "01 29 03");
        vk_panel_trimmed_text(&h->config.panel, &host_display(h)->lit, text);
        assert_text(text, rows[i][1]);
    }
}
