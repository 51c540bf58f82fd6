/* The PCF8576's commands, RAM, banks and subaddresses. */
#include "support/model_host.h"

static host *switch_on(host *h, const char *mode)
{
    cr_assert(i2c_write(h, "00 00*20") && i2c_write(h, text_of("E0 %s", mode)));
    return h;
}

/* Fig. 11's digit 2, and a bit in the next byte for the pointer's step. */
Test(pcf8576, a_byte_fills_ram_as_the_mode_has_it)
{
    static const struct {
        const char *mode, *data, *lit;
        int duty, bias;
        double on, off; /* Table 1 and §6.3 */
    } rows[] = {
        {"49", "6E 80", "1:0 2:0 4:0 5:0 6:0 8:0", 1, 1, 1, 0},
        {"4D", "6E 80", "1:0 2:0 4:0 5:0 6:0 8:0", 1, 1, 1, 0},
        {"4E", "DA 80", "0:0 0:1 1:1 2:0 3:0 4:0", 2, 2, 0.791, 0.354},
        {"4A", "DA 80", "0:0 0:1 1:1 2:0 3:0 4:0", 2, 3, 0.745, 0.333},
        {"4B", "9D 80", "0:0 1:0 1:1 1:2 2:1 3:0", 3, 3, 0.638, 0.333},
        {"4F", "9D 80", "0:0 1:0 1:1 1:2 2:1 3:0", 3, 2, 0.707, 0.408},
        {"48", "A7 80", "0:0 0:2 1:1 1:2 1:3 2:0", 4, 3, 0.577, 0.333},
        {"4C", "A7 80", "0:0 0:2 1:1 1:2 1:3 2:0", 4, 2, 0.661, 0.433},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new("pcf8576"), rows[i].mode);
        cr_assert(i2c_write(h, text_of("00 %s", rows[i].data)));
        assert_lit(h, rows[i].lit);
        const vk_display *display = host_display(h);
        cr_assert(display->duty == rows[i].duty && display->bias == rows[i].bias, "row %zu", i);
        assert_near(display->v_on_rms / 3.3, rows[i].on, 6e-4);
        assert_near(display->v_off_rms / 3.3, rows[i].off, 6e-4);
        assert_near(display->frame_hz, 69.444, 1e-3);
        cr_assert(!*failed(h) && !*warned(h), "row %zu: %s %s", i, failed(h), warned(h));
    }
}

Test(pcf8576, spare_backplanes_repeat_others)
{
    static const int twins[][4] = {{0, 0, 0, 0}, {0, 1, 0, 1}, {0, 1, 2, 1}};
    for (int duty = 1; duty <= 3; duty++) {
        const vk_display *display =
            host_display(switch_on(host_new("pcf8576"), text_of("4%X", 8 + duty)));
        assert_near(display->steps[0].com[0], 0, 0);
        for (size_t step = 0; step < display->step_count; step++)
            for (int pin = 0; pin < 4; pin++)
                assert_near(display->steps[step].com[pin],
                            display->steps[step].com[twins[duty - 1][pin]], 0);
    }
}

Test(pcf8576, a_byte_changes_no_other_bit)
{
    host *h = switch_on(host_new("pcf8576"), "48");
    i2c_write(h, "00 FF FF");
    i2c_write(h, "CB 00 00");
    i2c_write(h, "48");
    assert_lit(h, "0:3 1:3 2:2 2:3 3:0 3:1 3:2 3:3");
}

Test(pcf8576, banks_are_written_and_shown_apart_in_static_and_1_to_2_only)
{
    host *h = switch_on(host_new("pcf8576"), "49");
    i2c_write(h, "00 80");
    i2c_write(h, "FA 00 40");
    assert_lit(h, "0:0");
    i2c_write(h, "79");
    assert_lit(h, "1:0");
    assert_contains(h->states, "on, static, 69.444 Hz, bank 1|");
    i2c_write(h, "CA FB 08 40");
    assert_lit(h, "1:0 8:1");
    i2c_write(h, "C8 10 80");
    assert_lit(h, "0:0 1:2 8:3 16:0");
}

Test(pcf8576, a_bank_that_was_never_written_shows_garbage)
{
    for (int second = 0; second < 2; second++) {
        host *h = host_new("pcf8576");
        i2c_write(h, "C1 00 FF*5");
        i2c_write(h, second ? "F9 49" : "49");
        cr_assert_eq(finding_of(h, "ram-not-written") != NULL, second);
    }
}

Test(pcf8576, the_frame_and_the_blink_are_counted_from_its_clock)
{
    static const struct {
        const char *oscin, *commands;
        double frame_hz, blink_hz;
    } rows[] = {
        {"0", "C8 71", 200e3 / 2880, 200e3 / 92160},  {"0", "C8 72", 200e3 / 2880, 200e3 / 184320},
        {"0", "C8 77", 200e3 / 2880, 200e3 / 368640}, {"0", "D8 71", 31e3 / 480, 31e3 / 15360},
        {"144kHz", "C8 71", 50, 144e3 / 92160},       {"24kHz", "D8 73", 50, 24e3 / 61440},
        {"0", "F1 C8 70", 200e3 / 2880, 0},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = host_new("pcf8576");
        host_set(h, "oscin", rows[i].oscin);
        i2c_write(switch_on(h, rows[i].commands), "00 80");
        assert_near(host_display(h)->frame_hz, rows[i].frame_hz, 1e-4);
        assert_near(host_display(h)->blink_hz, rows[i].blink_hz, 1e-4);
        cr_assert(!*failed(h) && !*warned(h), "row %zu: %s %s", i, failed(h), warned(h));
    }
}

Test(pcf8576, a_blink_can_swap_the_banks)
{
    int lit[2] = {0};
    host *h = host_new("pcf8576");
    h->watches_lcd = true;
    i2c_write(switch_on(h, "49"), "00 80");
    i2c_write(h, "FA 00 40");
    i2c_write(h, "75");
    host_wait(h, VK_MS(50));
    for (int i = 0; i < 92; i++) {
        host_wait(h, VK_MS(10));
        assert_lit(h, "0:0");
        bool first = h->last_step.seg[0] != h->last_step.com[0];
        cr_assert_neq(first, h->last_step.seg[1] != h->last_step.com[0]);
        lit[first]++;
    }
    cr_assert(abs(lit[0] - lit[1]) <= 4);
    assert_near(check_of(h, "lcd_blink")->worst, 2.17, 0.01);
    assert_text(failed(h), "");
}

Test(pcf8576, past_address_39_it_stores_nothing_until_it_is_selected_again)
{
    host *h = switch_on(host_new("pcf8576"), "48");
    cr_assert(i2c_write(h, "26 81"));
    cr_assert(i2c_write(h, "00"));
    cr_assert(!i2c_write(h, "00 FF"));
    assert_lit(h, "38:0 39:3");
    cr_assert(i2c_write(h, "E0 02 80"));
    assert_lit(h, "2:0 38:0 39:3");
    assert_text(failed(h), "no-ack");
    assert_found(h, "no-ack", "Send DEVICE SELECT (E0) first: setting the pointer is not enough.");
}

Test(pcf8576, a_byte_that_runs_past_39_is_stored_up_to_there_and_only_warns)
{
    host *h = switch_on(host_new("pcf8576"), "48");
    cr_assert(!i2c_write(h, "27 1F"));
    assert_lit(h, "39:3");
    assert_text(failed(h), "");
    assert_text(warned(h), "beyond-ram");
}

Test(pcf8576, the_next_chip_of_a_cascade_takes_over_even_within_a_byte)
{
    static const char *const rows[][2] = {{"3", "E2 27 F8 40"}, {"0", "E7 27 F8 40"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = host_new("pcf8576");
        host_set(h, "subaddress", rows[i][0]);
        cr_assert(i2c_write(h, text_of("C8 %s", rows[i][1])));
        assert_lit(h, "0:0 1:1");
    }
}

Test(pcf8576, data_for_another_subaddress_fails_unless_another_chip_takes_it)
{
    for (int other = 0; other < 2; other++) {
        host *h = host_new("pcf8576");
        host_set(h, "subaddress", "1");
        h->fakes_ack = other;
        cr_assert_eq(i2c_write(h, "C8 00 FF"), other);
        assert_lit(h, "");
        assert_text(failed(h), other ? "" : "no-ack");
    }
}

Test(pcf8576, an_ack_from_elsewhere_does_not_hide_a_missing_device_select)
{
    host *h = host_new("pcf8576");
    host_as_capture(h, 0);
    i2c_write(h, "C8 00 00*20");
    i2c_write(h, "00 FF");
    assert_text(warned(h), "other-address");
}

Test(pcf8576, sa0_sets_its_address_and_it_cannot_be_read)
{
    host *h = host_new("pcf8576");
    host_set(h, "address", "1");
    i2c_start(h);
    cr_assert(!i2c_byte(h, 0x70));
    i2c_start(h);
    cr_assert(!i2c_byte(h, 0x73));
    i2c_start(h);
    cr_assert(i2c_byte(h, 0x72));
    i2c_stop(h);
    assert_found(h, "no-ack", "describes only writes");

    h = host_new("pcf8576");
    i2c_start(h);
    i2c_byte(h, 0x72);
    i2c_stop(h);
    assert_found(h, "other-address",
                 "at 0x38: the host addressed 0x39. If its pin SA0 is high, set address to 1.");
    h = host_new("pcf8576");
    host_set(h, "address", "1");
    i2c_start(h);
    i2c_byte(h, 0x70);
    i2c_stop(h);
    assert_found(h, "other-address", "If its pin SA0 is low, set address to 0.");
    h = host_new("pcf8576");
    i2c_start(h);
    i2c_byte(h, 0x7E);
    i2c_stop(h);
    assert_found(h, "other-address", "0x3F is the address of an HT16C22.");
}

Test(pcf8576, unassigned_codes_and_pointers_warn)
{
    static const char *const rows[][2] = {
        {"68", "unknown-command"}, {"7C", "unknown-command"}, {"28", "beyond-ram"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new("pcf8576"), "48");
        i2c_write(h, rows[i][0]);
        assert_text(warned(h), rows[i][1]);
    }
}

Test(pcf8576, a_third_bias_needs_3_volts)
{
    static const char *const rows[][3] = {
        {"3V", "48", ""}, {"2.99V", "48", "lcd_vop"}, {"2.99V", "4C", ""}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = host_new("pcf8576");
        host_set(h, "vdd", rows[i][0]);
        assert_text(failed(switch_on(h, rows[i][1])), rows[i][2]);
    }
}

Test(pcf8576, a_power_cycle_resets_the_counter_and_the_banks)
{
    host *h = switch_on(host_new("pcf8576"), "C9 FB 65");
    host_power(h, false);
    host_wait(h, VK_MS(1));
    host_power(h, true);
    host_wait(h, VK_MS(1));
    cr_assert(!host_display(h)->on && i2c_write(h, "49 80"));
    assert_lit(h, "0:0");
}
