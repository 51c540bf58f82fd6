/* The commands and RAM of the VK2C24B. */
#include "support/model_host.h"

static host *switched_on(const char *mode)
{
    host *h = host_new("vk2c24b");
    i2c_write(h, text_of("82 %s", mode));
    i2c_write(h, "80 00 00*120");
    cr_assert(i2c_write(h, "84 03"));
    return h;
}

Test(vk2c24b, powers_up_off_at_quarter_duty_third_bias_and_80_hz)
{
    host *h = host_new("vk2c24b");
    cr_assert(!host_display(h)->on);
    host_wait(h, VK_MS(1));
    i2c_write(h, "84 03");
    const vk_display *display = host_display(h);
    cr_assert(display->on && display->duty == 4 && display->bias == 3);
    assert_near(display->frame_hz, 80, 1e-6);
    assert_near(display->vop, 3.3, 1e-9);
    assert_near(display->blink_hz, 0, 0);
}

Test(vk2c24b, quarter_duty_ram_starts_three_nibbles_before_seg0)
{
    host *h = switched_on("00");
    i2c_write(h, "80 00 FF 1F 82");
    i2c_write(h, "80 1C 84 FF");
    assert_lit(h, "0:0 1:1 2:3 53:2 54:3");
}

Test(vk2c24b, eighth_duty_ram_has_a_byte_for_each_seg_from_4)
{
    host *h = switched_on("02");
    i2c_write(h, "80 00 81");
    i2c_write(h, "80 32 81 FF");
    assert_lit(h, "4:0 4:7 54:0 54:7");
}

Test(vk2c24b, sixteenth_duty_ram_has_two_bytes_for_each_seg_from_12)
{
    host *h = switched_on("08");
    i2c_write(h, "80 00 01 80");
    i2c_write(h, "80 54 80 01 FF");
    assert_lit(h, "12:0 12:15 54:7 54:8");
}

Test(vk2c24b, the_pointer_wraps_at_each_dutys_last_address)
{
    const char *const modes[][2] = {{"00", "25"}, {"02", "43"}, {"08", "77"}};
    for (size_t i = 0; i < VK_COUNT(modes); i++) {
        host *h = switched_on(modes[i][0]);
        i2c_write(h, text_of("80 %s 11 22", modes[i][1]));
        i2c_write(h, "80 00");
        assert_text(i2c_read(h, 1), "22");
        i2c_write(h, text_of("80 %s", modes[i][1]));
        assert_text(i2c_read(h, 3), "11 22 00");
        assert_text(warned(h), i ? "" : "ram-gap");
    }
}

Test(vk2c24b, a_read_works_after_a_repeated_start)
{
    host *h = switched_on("00");
    i2c_write(h, "80 85 C3"); /* the pointer's bit 7 is a don't-care */
    i2c_start(h);
    i2c_byte(h, 0x7A);
    i2c_byte(h, 0x80);
    i2c_byte(h, 0x05);
    assert_text(i2c_read(h, 1), "C3");
    host_finish(h);
    assert_contains(h->transfers, "write 0x3D; display data; address 0x05\nread 0x3D; 1 byte\n");
}

Test(vk2c24b, each_bias_code_is_measured_on_the_glass)
{
    const char *const codes[] = {"05", "00", "01", "04"};
    for (int bias = 2; bias <= 5; bias++)
        cr_assert(host_display(switched_on(codes[bias - 2]))->bias == bias);
}

Test(vk2c24b, the_display_needs_both_s_and_e)
{
    host *h = switched_on("00");
    for (int code = 0; code < 4; code++) {
        i2c_write(h, text_of("84 F%X", code + 12));
        cr_assert(host_display(h)->on == (code == 3));
    }
}

Test(vk2c24b, frame_and_blink_rates_follow_their_codes)
{
    const double blink_hz[] = {0, 2, 1, 0.5};
    host *h = switched_on("00");
    i2c_write(h, "80 05 01");
    for (int code = 0; code < 8; code++) {
        i2c_write(h, text_of("86 0%d", code / 4));
        i2c_write(h, text_of("88 0%d", code % 4));
        assert_near(host_display(h)->frame_hz, code < 4 ? 80 : 160, 1e-6);
        assert_near(host_display(h)->blink_hz, blink_hz[code % 4], 1e-6);
        assert_lit(h, "7:0");
        host_wait(h, VK_SECONDS(5));
    }
    assert_text(failed(h), "");
    cr_assert(check_of(h, "lcd_blink")->count == 6);
}

Test(vk2c24b, every_adjustment_step_meets_the_printed_table)
{
    /* §7.4, steps 1, 8 and 15 at 1/2 to 1/5 bias. */
    const double printed[][3] = {
        {0.918, 0.584, 0.429}, {0.944, 0.678, 0.529}, {0.957, 0.738, 0.600}, {0.966, 0.779, 0.652}};
    const char *const codes[] = {"05", "00", "01", "04"};
    for (size_t bias = 0; bias < 4; bias++) {
        host *h = switched_on(codes[bias]);
        for (int step = 0; step < 16; step++) {
            i2c_write(h, text_of("8A 3%X", step));
            host_wait(h, VK_MS(50));
            if (step % 7 == 1)
                assert_near(host_display(h)->vop / 3.3, printed[bias][step / 7], 0.0005);
        }
        assert_text(failed(h), "");
        cr_assert(check_of(h, "lcd_levels")->worst <= 0.0005 * 3.3);
        cr_assert(check_of(h, "lcd_levels")->count >= 16 * 2);
    }
}

Test(vk2c24b, the_adjustment_needs_de_and_ve)
{
    for (int switches = 0; switches < 3; switches++) {
        host *h = switched_on("00");
        i2c_write(h, text_of("8A %d5", switches));
        assert_near(host_display(h)->vop, 3.3, 1e-9);
        assert_text(warned(h), switches == 0 ? "undefined-setting" : "");
    }
}

Test(vk2c24b, odd_transfers_warn_and_change_nothing)
{
    const char *const cases[][2] = {
        {"81 00", "unknown-command"},   {"8C 00", "unknown-command"},
        {"04 00", "unknown-command"},   {"84", "short-frame"},
        {"82 0A", "undefined-setting"}, {"82 20", "undefined-setting"},
        {"80 26 FF", "beyond-ram"},     {"86 00 84 00", ""},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = switched_on("00");
        cr_assert(i2c_write(h, cases[i][0]));
        assert_lit(h, "");
        assert_text(warned(h), cases[i][1]);
        cr_assert(host_finish(h)->display.on && host_finish(h)->display.duty == 4);
    }
}
