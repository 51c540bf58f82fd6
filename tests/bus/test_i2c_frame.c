/* STARTs, STOPs and bytes, and the findings on them. */
#include "support/model_host.h"

Test(i2c_findings, a_lone_stop_and_an_empty_start_are_tolerated)
{
    host *h = host_new("vkl128");
    host_wait(h, VK_MS(2));
    host_line(h, VK_SCL, false);
    i2c_stop(h);
    host_pulse(h, VK_SDA, VK_US(5));
    host_wait(h, VK_US(5));
    cr_assert(i2c_write(h, "C8 00 00*16"));
    assert_text(failed(h), "");
    assert_text(warned(h), "");
    cr_assert(host_finish(h)->transfers == 1);
}

Test(i2c_findings, lines_that_start_low_are_no_edges)
{
    host *h = host_new("vkl128");
    host_pins(h, 0);
    host_wait(h, VK_NS(100));
    host_line(h, VK_SCL, true);
    host_wait(h, VK_NS(100));
    host_line(h, VK_SDA, true);
    host_wait(h, VK_MS(1));
    i2c_write(h, "C8");
    assert_text(failed(h), "");
    cr_assert(check_of(h, "t_BUF")->count == 1, "they rose as a STOP does");
}

static host *start_with_no_hold(host *h)
{
    h->hd_sta = 0;
    i2c_write(h, "C8");
    return h;
}

Test(i2c_findings, a_start_together_with_the_fall_is_missed)
{
    host *h = start_with_no_hold(host_new("vkl128"));
    assert_text(failed(h), "missed-start");

    h = host_new("vkl128");
    host_as_capture(h, 20e6);
    assert_text(failed(start_with_no_hold(h)), "missed-start");

    h = host_new("vkl128");
    host_as_capture(h, 16e6);
    assert_text(failed(start_with_no_hold(h)), "");
    assert_found(h, "missed-start", "too coarse");
    cr_assert(finding_of(h, "missed-start")->count == 1);
}

Test(i2c_findings, sda_falling_after_scl_is_a_missed_start_unless_a_legal_one_fits_in_a_sample)
{
    for (int coarse = 0; coarse < 2; coarse++) {
        host *h = host_new("vkl128");
        host_as_capture(h, coarse ? 1e6 : 2e6);
        host_wait(h, VK_MS(2));
        host_line(h, VK_SCL, false);
        i2c_byte(h, 0x7C);
        assert_text(failed(h), coarse ? "" : "missed-start");
    }
}

Test(i2c_findings, nine_clocks_that_free_the_bus_are_no_missed_start)
{
    host *h = host_new("vkl128");
    host_wait(h, VK_MS(2));
    host_line(h, VK_SCL, false);
    for (int clock = 0; clock < 9; clock++)
        i2c_bit(h, true);
    i2c_stop(h);
    i2c_write(h, "C8");
    assert_text(failed(h), "");
}

Test(i2c_findings, a_capture_may_begin_and_end_in_mid_transfer)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 0);
    host_wait(h, h->high);
    host_line(h, VK_SCL, false);
    i2c_byte(h, 0x55);
    i2c_byte(h, 0x55);
    i2c_stop(h);
    i2c_start(h);
    i2c_byte(h, 0x7C);
    i2c_byte(h, 0xC8);
    assert_text(failed(h), "");
    assert_found(h, "mid-transfer", "its first 19 clocks");
    cr_assert(host_finish(h)->transfers == 1 && host_finish(h)->display.on);
}

Test(i2c_findings, a_simulation_that_ends_without_a_stop_warns)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    assert_contains(warned(h), "mid-transfer");
}

Test(i2c_findings, a_stop_in_mid_byte_warns_and_keeps_whole_nibbles)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 00*16");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    i2c_byte(h, 0x02);
    for (int bit = 0; bit < 6; bit++)
        i2c_bit(h, true);
    i2c_stop(h);
    assert_lit(h, "2:0 2:1 2:2 2:3");
    assert_text(warned(h), "broken-byte");
}

Test(i2c_findings, a_read_that_ends_on_an_ack_warns)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 FF*16");
    i2c_write(h, "00");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    i2c_take(h, true);
    i2c_stop(h);
    assert_text(warned(h), "read-not-ended");
}

Test(i2c_findings, traffic_only_to_other_addresses_is_empty_and_names_them)
{
    const struct {
        unsigned byte;
        const char *words;
    } cases[] = {
        {0xA0, "the host addressed 0x10, 0x50."},
        {0x7A, "0x3D is the address of a VK2C24B"},
        {0xF8, "0x7C is the first byte on the wire"},
        {0x3E, "was not shifted left: send 0x7C"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("vkl128");
        i2c_start(h);
        cr_assert(!i2c_byte(h, cases[i].byte));
        i2c_start(h);
        i2c_byte(h, 0x20);
        i2c_stop(h);
        assert_found(h, "other-address", cases[i].words);
        cr_assert(host_finish(h)->verdict == VK_VERDICT_EMPTY);
        cr_assert(check_of(h, "t_LOW")->count > 0);
    }
}

Test(i2c_findings, an_idle_bus_is_never_a_pass)
{
    host *h = host_new("vk2c24b");
    host_wait(h, VK_MS(10));
    cr_assert(host_finish(h)->verdict == VK_VERDICT_EMPTY);
    assert_found(h, "no-traffic", "the bus never moved");
    cr_assert(check_of(h, "t_LOW")->status == VK_NOT_MEASURED);

    h = host_new("i2c-fast");
    i2c_write(h, "00");
    cr_assert(host_finish(h)->verdict == VK_VERDICT_EMPTY);
    assert_found(h, "other-address", "No chip acknowledged");
}

Test(i2c_findings, an_x_fails_in_a_transfer_and_warns_on_the_idle_bus)
{
    host *h = host_new("vkl128");
    host_pins(h, VK_UNKNOWN(VK_SCL | VK_SDA)); /* before the host's reset */
    host_wait(h, VK_US(1));
    host_pins(h, VK_SCL | VK_SDA);
    host_wait(h, VK_MS(1));
    i2c_write(h, "C8 00 00*16");
    host_pulse(h, VK_UNKNOWN(VK_SDA), VK_US(1));
    assert_text(failed(h), "");
    assert_text(warned(h), "unknown-level");

    h = host_new("vkl128");
    i2c_start(h);
    host_wait(h, VK_US(1));
    host_pulse(h, VK_UNKNOWN(VK_SDA), VK_NS(10));
    i2c_byte(h, 0x7C);
    i2c_stop(h);
    assert_text(failed(h), "unknown-level");
}

Test(i2c_findings, a_line_that_is_x_throughout_fails)
{
    host *h = host_new("vkl128");
    h->pins |= VK_UNKNOWN(VK_SDA);
    i2c_write(h, "C8");
    assert_found(h, "unknown-level", "SDA is x while the other line toggles");
    cr_assert(host_finish(h)->verdict == VK_VERDICT_FAIL);
}

Test(findings, repeats_are_counted_and_no_failure_is_crowded_out)
{
    host *h = host_new("vkl128");
    i2c_write(h, "E0*3 E1 E2 E3 E4 E5 E6 E7 EC");
    for (int i = 0; i < 300; i++)
        vk_model_finding(h->model, h->now, text_of("note-%d", i), VK_NOTE, "one of many");
    vk_model_finding(h->model, 0, "expectation", VK_FAILURE, "not met");
    cr_assert(vk_model_violations(h->model, h->now) == 1);
    cr_assert(finding_of(h, "unknown-command")->count == 3);
    assert_text(host_finish(h)->findings[0].id, "expectation");
    cr_assert(host_finish(h)->verdict == VK_VERDICT_FAIL);
}
