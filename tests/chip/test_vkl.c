/* The commands and RAM of the VKL128. */
#include "support/model_host.h"

static host *switch_on(host *h)
{
    cr_assert(i2c_write(h, "EA C8 00 00*16"));
    return h;
}

Test(vkl128, the_first_bit_on_the_wire_is_com0_of_the_addressed_seg)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "00 81");
    i2c_write(h, "1E 18");
    assert_lit(h, "0:0 1:3 30:3 31:0");
    assert_text(warned(h), "");
}

Test(vkl128, an_odd_address_is_fine_and_reads_back_as_written)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "03 C1");
    assert_lit(h, "3:0 3:1 4:3");
    i2c_write(h, "02");
    assert_text(i2c_read(h, 2), "0C 10");
}

Test(vkl128, data_past_1f_warns_and_wraps_after_23)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "1E 01 FF FF 80");
    assert_lit(h, "0:0 31:3");
    assert_text(warned(h), "beyond-ram");
}

Test(vkl128, data_follows_any_command_whose_bit_7_is_clear)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "85 48 80");
    assert_lit(h, "5:0");
}

Test(vkl128, soft_reset_restores_the_registers_and_keeps_ram)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "BC CC F1 FE 04 80");
    i2c_write(h, "EA");
    cr_assert(!host_display(h)->on);
    i2c_write(h, "48 40");
    assert_lit(h, "0:1 4:0");
    assert_near(host_display(h)->frame_hz, 80, 1e-6);
    assert_near(host_display(h)->blink_hz, 0, 0);
    cr_assert(host_display(h)->bias == 3 && host_display(h)->step_count == 8);
}

Test(vkl128, the_datasheets_set_up_is_decoded_in_its_words)
{
    host *h = host_new("vkl128");
    i2c_write(h, "EA BC C8");
    i2c_write(h, "00 F0");
    host_finish(h);
    assert_text(h->transfers, "write 0x3E; soft reset; 53 Hz, frame inversion, power mode LP1; "
                              "display on, 1/3 bias\nwrite 0x3E; address 0x00; 1 byte of data\n");
    assert_contains(h->commands, "|write 0x3E|address 0x00|F0||");
}

Test(vkl128, all_pixels_on_and_off_leave_ram_alone)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "00 80");
    i2c_write(h, "FE");
    for (int seg = 0; seg < 33; seg++)
        cr_assert(host_display(h)->lit.com[seg] == (seg < 32 ? 0xF : 0));
    i2c_write(h, "FD");
    assert_lit(h, "");
    i2c_write(h, "FF");
    assert_lit(h, "");
    i2c_write(h, "FC");
    assert_lit(h, "0:0");
}

Test(vkl128, each_frame_rate_blinks_in_both_inversions_and_at_each_corner)
{
    const char *const corners[] = {"slow", "typical", "fast"};
    const double frame_hz[][3] = {{56, 80, 104}, {49, 71, 93}, {44, 64, 84}, {37, 53, 69}};
    for (size_t corner = 0; corner < 3; corner++) {
        host *h = host_new("vkl128");
        host_set(h, "oscillator", corners[corner]);
        i2c_write(switch_on(h), "00 80");
        for (int code = 0; code < 24; code++) {
            const double *rate = frame_hz[code % 8 / 2];
            i2c_write(h, text_of("%02X F%d", 0xA0 + code % 8 * 4, 1 + code / 8));
            const vk_display *display = host_display(h);
            assert_near(display->frame_hz, rate[corner], 1e-5);
            assert_near((double)display->period * 1e-12 * rate[corner], 1 + code % 2, 1e-6);
            assert_near(display->blink_hz, (1 << code / 8) * 0.5 * rate[corner] / rate[1], 1e-5);
            host_wait(h, VK_MS(900 + 250 * code));
        }
        assert_text(failed(h), "");
    }
}

Test(vkl128, the_external_clock_is_divided_by_512_to_768)
{
    const double dividers[] = {512, 576, 648, 768};
    host *h = host_new("vkl128");
    host_set(h, "oscin", "32768Hz");
    i2c_write(switch_on(h), "E9");
    for (int rate = 0; rate < 4; rate++) {
        i2c_write(h, text_of("%02X", 0xA0 + rate * 8));
        assert_near(host_display(h)->frame_hz, 32768 / dividers[rate], 1e-6);
    }
    assert_text(failed(h), "");
}

Test(vkl128, an_external_clock_out_of_range_fails_the_frame_rate)
{
    const char *const clocks[] = {"1kHz", "18kHz", "54kHz"};
    for (size_t i = 0; i < VK_COUNT(clocks); i++) {
        host *h = host_new("vkl128");
        host_set(h, "oscin", clocks[i]);
        i2c_write(switch_on(h), "E9");
        assert_text(failed(h), "lcd_frame");
    }
}

Test(vkl128, the_external_clock_with_oscin_grounded_puts_dc_on_the_glass)
{
    host *h = switch_on(host_new("vkl128"));
    i2c_write(h, "E9");
    cr_assert(host_display(h)->frozen);
    assert_text(failed(h), "lcd_frame lcd_dc");
    assert_text(warned(h), "no-clock");
    assert_near(check_of(h, "lcd_dc")->worst, 1.1, 0.02);
}

Test(vkl128, a_stopped_clock_is_found_even_if_it_starts_again)
{
    for (int pause = 1; pause < 30; pause += 2) {
        host *h = switch_on(host_new("vkl128"));
        host_wait(h, VK_MS(50 + pause));
        i2c_write(h, "E9");
        host_wait(h, VK_MS(200));
        i2c_write(h, "E8");
        cr_assert(!host_display(h)->frozen);
        assert_text(failed(h), "lcd_frame lcd_dc");
    }
}

Test(vkl128, codes_outside_the_tables_warn)
{
    const char *const codes[] = {"E0", "E7", "EC", "F4", "F8"};
    for (size_t i = 0; i < VK_COUNT(codes); i++) {
        host *h = switch_on(host_new("vkl128"));
        i2c_write(h, codes[i]);
        assert_text(warned(h), "unknown-command");
    }
}
