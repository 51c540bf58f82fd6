/* Lines that stay low. */
#include "support/model_host.h"

static host *working(void)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 00*16");
    return h;
}

static void assert_stuck(host *h, vk_severity severity, vk_time at, const char *words)
{
    assert_found(h, "stuck-line", words);
    const vk_finding *found = finding_of(h, "stuck-line");
    cr_assert(found->severity == severity && found->count == 1 && found->at == at, "%s", words);
}

Test(i2c_stuck, sda_low_for_35_ms_fails_if_that_is_how_the_input_ends_and_else_warns)
{
    for (int variant = 0; variant < 4; variant++) {
        host *h = working();
        vk_time fell = h->now;
        host_line(h, VK_SDA, false);
        host_wait(h, VK_MS(35) - variant % 2);
        host_line(h, VK_SDA, variant > 1);
        host_wait(h, variant > 1 ? VK_MS(50) : 0);
        if (variant % 2)
            cr_assert_null(finding_of(h, "stuck-line"));
        else
            assert_stuck(h, variant ? VK_WARNING : VK_FAILURE, fell,
                         "SDA is low under a high SCL for 35 ms");
    }
}

Test(i2c_stuck, sda_low_from_the_start_is_named_and_clocks_do_not_hide_it)
{
    host *h = host_new("vkl128");
    h->pins = VK_SCL;
    for (int try = 0; try < 4; try++) {
        host_wait(h, VK_MS(10));
        host_pulse(h, VK_SCL, VK_US(5));
    }
    assert_stuck(h, VK_FAILURE, 0, "for 40 ms, up to the end");
}

Test(i2c_stuck, a_long_write_of_zeros_is_no_stuck_line)
{
    host *h = host_new("i2c-standard");
    host_as_capture(h, 0);
    h->hd_dat = h->fake_aa;
    i2c_write(h, "00*1024");
    cr_assert_null(finding_of(h, "stuck-line"));
}

Test(i2c_stuck, scl_low_for_35_ms_is_a_note_only_if_its_transfer_goes_on)
{
    enum { BYTE, STOP, START, END, STILL_LOW, SHORTER };
    for (int sequel = BYTE; sequel <= SHORTER; sequel++) {
        host *h = working();
        i2c_start(h);
        i2c_byte(h, 0x7C);
        vk_time fell = h->now;
        host_wait(h, VK_MS(35) - (sequel == STILL_LOW ? 0 : h->low) - (sequel == SHORTER));
        if (sequel == BYTE || sequel == SHORTER)
            i2c_byte(h, 0xC8);
        if (sequel == START)
            i2c_write(h, "C8");
        else if (sequel == END)
            host_wait(h, h->low), host_line(h, VK_SCL, true);
        else if (sequel != STILL_LOW)
            i2c_stop(h);
        if (sequel == SHORTER)
            cr_assert_null(finding_of(h, "stuck-line"));
        else
            assert_stuck(h, sequel <= STOP ? VK_NOTE : VK_WARNING, fell,
                         sequel <= STOP ? "SCL is low for 35 ms, and the transfer then goes on"
                         : sequel == STILL_LOW ? "up to the end"
                                               : "given up");
    }
}

Test(i2c_stuck, outside_a_transfer_scl_alone_warns_and_both_lines_are_a_note)
{
    for (int variant = 0; variant < 4; variant++) {
        host *h = working();
        if (variant == 1) { /* which leaves no trace on the next time */
            host_pulse(h, VK_SCL | VK_SDA, VK_MS(40));
            host_wait(h, VK_MS(1));
        } else if (variant == 3) { /* as the supply sinks, SDA is first */
            host_line(h, VK_SDA, false);
            host_wait(h, VK_US(5));
        }
        vk_time fell = h->now;
        host_pins(h, variant < 2 ? VK_SDA : 0);
        host_wait(h, VK_MS(35));
        host_pins(h, VK_SCL | VK_SDA);
        cr_assert(!strstr(warned(h), "stuck-line") == (variant >= 2));
        if (variant != 1)
            assert_stuck(h, variant ? VK_NOTE : VK_WARNING, fell,
                         variant ? "without power" : "outside a transfer");
    }
}

Test(i2c_stuck, both_lines_low_in_a_transfer_warn)
{
    for (int bits = 1; bits <= 9; bits += 8) {
        host *h = working();
        i2c_start(h);
        for (int bit = 0; bit < bits; bit++)
            i2c_bit(h, false);
        host_wait(h, VK_MS(50));
        cr_assert(finding_of(h, "stuck-line")->severity == VK_WARNING);
    }
}

Test(i2c_stuck, a_chip_without_power_minds_no_low_line)
{
    host *h = working();
    host_power(h, false);
    host_line(h, VK_SDA, false);
    host_wait(h, VK_MS(200));
    host_power(h, true);
    host_wait(h, VK_MS(2));
    host_line(h, VK_SDA, true);
    host_power(h, false);
    host_line(h, VK_SCL, false);
    host_wait(h, VK_MS(200));
    cr_assert_null(finding_of(h, "stuck-line"));
}

Test(i2c_stuck, a_read_that_the_chip_is_left_holding_fails_at_once)
{
    for (int variant = 0; variant < 3; variant++) {
        host *h = working();
        i2c_write(h, variant == 2 ? "00 00 FF" : "00");
        i2c_write(h, "00");
        i2c_start(h);
        i2c_byte(h, 0x7D);
        i2c_take(h, variant);
        h->su_sto = h->buf = VK_US(1);
        i2c_stop(h);
        assert_text(failed(h), variant == 1 ? "stuck-line" : "");
    }
}

Test(i2c_stuck, a_capture_must_show_that_the_host_has_stopped_clocking_such_a_read)
{
    for (int stopped = 0; stopped < 2; stopped++) {
        host *h = host_new("i2c-fast");
        host_as_capture(h, 0);
        i2c_start(h);
        i2c_byte(h, 0xA1);
        host_wait(h, h->low);
        host_line(h, VK_SCL, true);
        host_wait(h, 2 * h->low + stopped);
        assert_text(failed(h), stopped ? "stuck-line" : "");
    }
}

Test(wire3_stuck, data_that_moves_under_a_still_clock_names_that_line)
{
    for (int changes = 2; changes <= 3; changes++) {
        host *h = host_new("vk1024b");
        wire3_commands(h, "29");
        for (int edge = 0; edge <= changes + 1; edge++) {
            host_wait(h, VK_US(5));
            host_pins(h, h->pins ^ (edge == 0 || edge > changes ? VK_CS_N : VK_DATA));
        }
        assert_found(h, changes == 3 ? "stuck-line" : "empty-transfer",
                     changes == 3 ? "/WR stays high" : "no bit between");
    }
}

Test(i2c_stuck, a_line_is_stuck_from_when_it_fell)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8");
    host_wait(h, VK_MS(100));
    vk_time fell = h->now;
    host_line(h, VK_SDA, false);
    host_wait(h, VK_MS(50));
    cr_assert_eq(finding_of(h, "stuck-line")->at, fell);
}

Test(i2c_stuck, a_finding_just_after_a_start_lies_in_its_transfer)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8");
    host_wait(h, VK_US(50));
    host_line(h, VK_SDA, false);
    host_wait(h, VK_US(5));
    host_line(h, VK_UNKNOWN(VK_SCL), true);
    host_wait(h, VK_US(5));
    cr_assert_eq(finding_of(h, "unknown-level")->place.spot, VK_AT_START);
}

Test(i2c_stuck, times_for_which_sda_is_low_do_not_add_up)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8");
    for (int times = 0; times < 3; times++) {
        host_wait(h, VK_MS(1));
        host_pulse(h, VK_SDA, VK_MS(20));
    }
    host_wait(h, VK_MS(1));
    cr_assert_null(finding_of(h, "stuck-line"));
}
