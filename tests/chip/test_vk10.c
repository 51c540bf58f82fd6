/* The commands and RAM of the VK1024B and VK1072D. */
#include "support/model_host.h"

static host *switched_on(const char *part)
{
    host *h = host_new(part);
    wire3_write(h, 0, "00000000000000000000000000000000");
    wire3_commands(h, "29 01 03");
    return h;
}

Test(vk10, the_vk1024b_shows_addresses_19_to_24_with_d0_on_com0)
{
    host *h = switched_on("vk1024b");
    wire3_write(h, 18, "F100008F");
    assert_lit(h, "19:0 24:3");
    assert_found(h, "ram-gap", "no SEG pin");
    assert_text(warned(h), "");
}

Test(vk10, the_vk1072d_has_three_runs_of_segs)
{
    host *h = switched_on("vk1072d");
    wire3_write(h, 0, "11111111111111111111111111111111");
    assert_lit(h, "0:0 1:0 2:0 3:0 4:0 5:0 13:0 14:0 15:0 16:0 17:0 18:0 19:0 26:0 27:0 28:0 "
                  "29:0 30:0");
}

Test(vk10, the_address_wraps_from_3f_to_0)
{
    host *h = switched_on("vk1072d");
    wire3_write(h, 0x3F, "F4");
    assert_lit(h, "0:2");
}

Test(vk10, each_bias_command_gives_its_duty_bias_and_frame_rate)
{
    const struct {
        const char *code;
        int duty, bias;
        const char *lit;
    } modes[] = {
        {"20", 2, 2, "19:0 19:1"},           {"23", 2, 3, "19:0 19:1"},
        {"26", 3, 2, "19:0 19:1 19:2"},      {"25", 3, 3, "19:0 19:1 19:2"},
        {"28", 4, 2, "19:0 19:1 19:2 19:3"}, {"29", 4, 3, "19:0 19:1 19:2 19:3"},
    };
    host *h = switched_on("vk1024b");
    wire3_write(h, 19, "F");
    for (size_t i = 0; i < VK_COUNT(modes); i++) {
        wire3_commands(h, modes[i].code);
        const vk_display *display = host_display(h);
        cr_assert(display->duty == modes[i].duty && display->bias == modes[i].bias);
        assert_near(display->frame_hz, 250.0 / modes[i].duty, 1e-6);
        assert_lit(h, modes[i].lit);
        host_wait(h, VK_MS(60));
    }
    assert_text(failed(h), "");
}

Test(vk10, the_display_needs_both_sys_en_and_lcd_on)
{
    const char *const steps[] = {"03", "01", "02", "03", "00", "01 18 1B E3"};
    const bool on[] = {false, true, false, true, false, true};
    host *h = host_new("vk1024b");
    wire3_commands(h, "29");
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        wire3_commands(h, steps[i]);
        cr_assert(host_display(h)->on == on[i], "after %s", steps[i]);
    }
    assert_contains(h->states, "standby|on, 1/4 duty, 1/3 bias, 62.5 Hz|display off|on");
}

Test(vk10, a_display_left_off_says_what_is_missing)
{
    host *h = host_new("vk1024b");
    wire3_commands(h, "29 03");
    assert_found(h, "display-off", "has LCD ON (03), but not SYS EN (01)");
    assert_text(failed(h), "display-off");

    h = switched_on("vk1024b");
    wire3_commands(h, "02");
    assert_found(h, "display-off", "was on, and is left off");
    assert_text(warned(h), "");
}

Test(vk10, odd_commands_are_noted_warned_of_or_failed)
{
    host *h = switched_on("vk1072d");
    wire3_commands(h, "04 05 08 80");
    assert_found(h, "ignored-command", "TIMER DIS");
    assert_text(warned(h), "");

    h = switched_on("vk1072d");
    wire3_commands(h, "C5 2D");
    wire3_frame(h, "110 000000 0000");
    assert_text(warned(h), "unknown-command undefined-setting unknown-id");
    assert_found(h, "unknown-id", "/RD");
    cr_assert(host_finish(h)->display.duty == 4);

    h = switched_on("vk1072d");
    wire3_commands(h, "E0");
    assert_text(failed(h), "test-mode");
}

Test(vk10, lcd_on_before_bias_warns_and_the_guess_is_not_judged)
{
    host *h = host_new("vk1024b");
    h->config.panel.duty = 4;
    h->config.panel.bias = 3;
    wire3_write(h, 19, "000000");
    wire3_commands(h, "01 03");
    assert_text(warned(h), "bias-not-set");
    cr_assert(check_of(h, "lcd_bias")->status == VK_NOT_MEASURED);
}

Test(vk10, spi_padding_is_dropped_without_a_warning)
{
    host *h = switched_on("vk1072d");
    wire3_frame(h, "100 00101001 0 0000");
    wire3_frame(h, "101 000001 1000 111");
    assert_lit(h, "1:0");
    assert_text(warned(h), "");
    assert_contains(h->transfers, "WRITE 0x01; 1 nibble; 3 bits of padding\n");
}

Test(vk10, a_frame_that_ends_in_mid_command_warns)
{
    const char *const frames[] = {"10", "100 00000", "101 0000", "101 000001 10"};
    for (size_t i = 0; i < VK_COUNT(frames); i++) {
        host *h = switched_on("vk1072d");
        wire3_frame(h, frames[i]);
        assert_text(warned(h), "short-frame");
        cr_assert(host_finish(h)->display.on);
    }
}

Test(vk10, commands_chained_with_8_bits_are_explained)
{
    host *h = host_new("vk1072d");
    wire3_frame(h, "100 00101001 00000001 00000011");
    assert_found(h, "short-frame",
                 "seems to mean 29 (BIAS), 01 (SYS EN), 03 (LCD ON); the chip took 29 (BIAS), "
                 "02 (LCD OFF).");
}

Test(vk10, frames_that_the_chip_cannot_use_do_not_reach_it)
{
    host *h = host_new("vk1072d");
    wire3_frame(h, "111 11111111 1");
    wire3_frame(h, "");
    cr_assert(host_finish(h)->verdict == VK_VERDICT_EMPTY && host_finish(h)->transfers == 1);
}

Test(vk10, a_power_cycle_loses_settings_ram_and_what_is_sent_meanwhile)
{
    host *h = switched_on("vk1024b");
    wire3_write(h, 19, "F");
    host_power(h, false);
    wire3_write(h, 20, "F");
    cr_assert(!host_display(h)->on);
    host_power(h, true);
    cr_assert(!host_display(h)->on);
    wire3_commands(h, "29 01 03");
    assert_lit(h, "");
    assert_text(warned(h), "ram-not-written");
    assert_found(h, "not-ready", "no power");
}

Test(ram, garbage_warns_only_once_it_has_shown_for_a_whole_frame)
{
    for (int late = 0; late < 2; late++) {
        host *h = host_new("vk1024b");
        wire3_commands(h, "29 01 03");
        host_wait(h, VK_MS(15 + late));
        wire3_write(h, 19, "000000");
        assert_text(warned(h), late ? "ram-not-written" : "");
    }
}

Test(ram, garbage_on_pins_that_the_panel_lacks_does_not_warn)
{
    host *h = host_new("vk1024b");
    h->config.panel.shapes[h->config.panel.shape_count++] =
        (vk_shape){.kind = VK_SHAPE_ICON, .seg = 20, .com = 1};
    wire3_write(h, 20, "0");
    wire3_commands(h, "29 01 03");
    assert_text(warned(h), "");
}

Test(ram, a_seed_fills_it_the_same_way_each_time)
{
    const char *const seeds[] = {"7", "7", "8"};
    const char *lit[3];
    for (size_t i = 0; i < 3; i++) {
        host *h = host_new("vk1072d");
        host_set(h, "ram_seed", seeds[i]);
        wire3_commands(h, "29 01 03");
        lit[i] = lit_text(&host_display(h)->lit);
    }
    assert_text(lit[0], lit[1]);
    cr_assert(*lit[0] && strcmp(lit[0], lit[2]) != 0);
}
