/* What happens outside transfers: missed STARTs, bus clears, noise, and a capture's first clocks.
 */
#include "support/model_host.h"

static host *captured(void)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 0);
    return h;
}

/* Clocks with no START before them, a character each, 12 µs apart. */
static host *stray(host *h, vk_time quiet, const char *bits)
{
    host_wait(h, quiet);
    host_line(h, VK_SCL, false);
    for (; *bits; bits++)
        i2c_bit(h, *bits == '1');
    return h;
}

static host *working(void)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 00*16");
    return h;
}

/* Levels of SCL and SDA as digits, 1 for SCL and 2 for SDA, each for `each`. */
static void wiggle(host *h, const char *levels, vk_time each)
{
    for (; *levels; levels++) {
        host_pins(h, (vk_pins)(*levels - '0'));
        host_wait(h, each);
    }
}

static uint64_t count_of(host *h, const char *id)
{
    return finding_of(h, id) ? finding_of(h, id)->count : 0;
}

Test(i2c_idle, a_missed_start_takes_eight_clocks_and_two_turns_of_their_bits)
{
    const struct {
        const char *bits;
        uint64_t count;
    } cases[] = {{"0111111", 0},    {"01111111", 1},        {"000000000", 0},
                 {"1111111110", 0}, {"010101010101010", 1}, {"0101010100000000", 1}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = stray(host_new("vkl128"), VK_MS(2), cases[i].bits);
        cr_assert(count_of(h, "missed-start") == cases[i].count, "%s", cases[i].bits);
        cr_assert(!cases[i].count || finding_of(h, "missed-start")->at == VK_MS(2));
        cr_assert(!cases[i].count || !finding_of(h, "empty-transfer"));
    }
}

Test(i2c_idle, a_capture_knows_the_bus_idle_after_a_quiet_byte_or_from_power_on)
{
    assert_text(failed(stray(captured(), VK_US(96), "01111111")), "missed-start");
    assert_text(failed(stray(captured(), VK_US(96) - 1, "01111111")), "");
    assert_text(failed(stray(captured(), VK_MS(1), "000000001")), "missed-start");
    assert_text(failed(stray(captured(), VK_MS(1), "0000000001")), "");
    host *h = captured();
    h->pins = VK_SCL; /* with SDA low, a long pause is no idle bus */
    assert_text(failed(stray(h, VK_MS(1), "01010101")), "");
    h = captured();
    h->config.power_on_known = true;
    assert_text(failed(stray(h, VK_US(1), "01111111")), "missed-start");
    h = captured();
    host_wait(h, VK_US(1));
    i2c_write(h, "C8");
    assert_text(failed(stray(h, VK_US(1), "01111111")), "missed-start");
}

Test(i2c_idle, a_start_is_missed_after_lines_that_were_low_in_reset_too)
{
    host *h = host_new("vkl128");
    wiggle(h, "023", VK_MS(1));
    assert_text(failed(stray(h, 0, "01111111")), "missed-start");
    cr_assert(finding_of(h, "missed-start")->at == VK_MS(3));
}

Test(i2c_idle, a_capture_begins_in_mid_transfer_from_two_clocks_up)
{
    for (int clocks = 1; clocks <= 2; clocks++) {
        host *h = stray(captured(), VK_US(1), clocks == 1 ? "" : "0");
        i2c_stop(h);
        const vk_finding *found = finding_of(h, "mid-transfer");
        cr_assert(clocks == 1 ? !found : found && found->at == VK_US(1));
    }
}

Test(i2c_idle, the_transfer_that_a_capture_begins_in_adds_its_violations_and_nothing_else)
{
    for (int variant = 0; variant < 4; variant++) {
        host *h = stray(captured(), variant == 3 ? VK_MS(1) : VK_MS(1) - 1, "01");
        h->low = VK_NS(variant ? 1299 : 1300);
        i2c_bit(h, false);
        h->low = VK_US(6);
        h->busy = true;
        h->su_sto = VK_NS(variant == 1 ? 599 : 600);
        if (variant == 2)
            i2c_start(h);
        i2c_stop(h);
        const char *const fails[] = {"", "t_LOW t_SU_STO", "t_LOW", ""};
        assert_text(failed(h), fails[variant]);
        cr_assert(variant || check_of(h, "t_LOW")->count == 0);
        if (variant == 1)
            assert_contains(check_of(h, "t_LOW")->message, "under way as the input began.");
    }
}

Test(i2c_idle, a_bus_clear_is_a_note_wherever_it_stands)
{
    for (int variant = 0; variant < 5; variant++) {
        host *h = variant < 3 ? host_new("vkl128") : captured();
        if (variant == 1)
            wiggle(h, "023", VK_MS(1));
        if (variant == 2)
            i2c_write(h, "C8");
        host_wait(h, variant == 4 ? VK_US(20) : VK_MS(2));
        i2c_clear(h);
        i2c_write(h, "C8 00 00*16");
        assert_text(text_of("%s%s", failed(h), warned(h)), "");
        assert_found(h, "empty-transfer", "10 clocks outside a transfer: a bus clear");
        cr_assert_null(finding_of(h, "mid-transfer"));
    }
}

/* The first clear is cut short in the low SDA of its STOP, which the second would make into data.
 */
Test(i2c_idle, two_bus_clears_with_a_reset_of_the_host_between_them_are_no_missed_start)
{
    for (int reset = 0; reset <= 1; reset++) {
        host *h = stray(working(), VK_MS(1), "1111111110");
        if (reset)
            vk_model_excuse(h->model, h->now, true);
        wiggle(h, "23", VK_US(5));
        vk_model_excuse(h->model, h->now, false);
        i2c_clear(h);
        cr_assert_eq(count_of(h, "missed-start"), !reset);
    }
}

Test(i2c_idle, seven_clocks_are_no_bus_clear_and_eight_are)
{
    for (int clocks = 7; clocks <= 8; clocks++) {
        host *h = stray(working(), 0, &"1111111"[8 - clocks]);
        i2c_stop(h);
        cr_assert(count_of(h, "empty-transfer") == (clocks == 8));
    }
}

Test(i2c_idle, a_device_that_holds_sda_from_the_start_may_finish_its_byte)
{
    const char *const cases[][4] = {{"0001", "", "", "empty-transfer"},
                                    {"0101011111", "", "missed-start", ""},
                                    {"01010111111", "missed-start", "", ""}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("i2c-fast");
        h->pins = VK_SCL;
        h->fakes_ack = true;
        i2c_stop(stray(h, VK_MS(2), cases[i][0]));
        i2c_write(h, "00");
        assert_text(failed(h), cases[i][1]);
        assert_text(warned(h), cases[i][2]);
        assert_text(noted(h), cases[i][3]);
    }
}

Test(i2c_idle, a_start_with_nine_high_clocks_is_a_bus_clear_and_no_address)
{
    host *h = working();
    i2c_start(h);
    i2c_byte(h, 0xFF);
    i2c_stop(h);
    assert_found(h, "empty-transfer", "a bus clear");
    cr_assert_null(finding_of(h, "other-address"));
}

Test(i2c_idle, clocks_after_a_reads_nack_break_no_byte)
{
    host *h = working();
    i2c_start(h);
    i2c_byte(h, 0x7D);
    i2c_take(h, false);
    i2c_bit(h, true);
    i2c_bit(h, true);
    i2c_stop(h);
    cr_assert_null(finding_of(h, "broken-byte"));
}

Test(i2c_idle, a_start_and_a_stop_with_no_address_are_a_note)
{
    host *h = working();
    i2c_start(h);
    i2c_stop(h);
    assert_found(h, "empty-transfer", "A START is followed by a STOP");
    assert_text(warned(h), "");
    cr_assert_null(finding_of(working(), "empty-transfer"));
}

Test(i2c_idle, glitches_on_either_line_or_both_are_noise_however_they_overlap)
{
    const char *const shapes[] = {"03", "23", "13", "1013", "1023", "2013", "2023", "1313"};
    for (size_t i = 0; i < VK_COUNT(shapes); i++) {
        host *h = working();
        vk_time first = h->now;
        for (int glitch = 0; glitch < 12; glitch++) {
            wiggle(h, shapes[i], VK_NS(100));
            host_wait(h, VK_MS(1));
        }
        i2c_write(h, "00 FF");
        cr_assert(!*failed(h), "%s fails %s", shapes[i], failed(h));
        assert_text(warned(h), "noise");
        cr_assert(finding_of(h, "noise")->at - first <= VK_NS(100));
        cr_assert(finding_of(h, "noise")->count >= 12 && !finding_of(h, "empty-transfer"));
        cr_assert(host_finish(h)->transfers == 2 && check_of(h, "t_BUF")->count == 1 - (i == 4));
    }
}

Test(i2c_idle, a_glitch_is_shorter_than_a_starts_hold)
{
    for (int variant = 0; variant < 4; variant++) {
        host *h = working();
        wiggle(h, variant < 2 ? "23" : "13", VK_NS(600) - variant % 2);
        host_wait(h, VK_US(10));
        cr_assert(count_of(h, "noise") == (uint64_t)variant % 2);
    }
}

Test(i2c_idle, noise_counts_at_the_end_of_the_input_and_at_the_start_of_a_capture)
{
    host *h = working();
    wiggle(h, "1023", VK_NS(100));
    assert_text(warned(h), "noise");
    assert_text(failed(h), "");
    h = captured();
    host_wait(h, VK_US(20));
    wiggle(h, "232323", VK_NS(100));
    host_wait(h, VK_US(20));
    i2c_write(h, "C8 00 00*16");
    cr_assert(count_of(h, "noise") == 3 && !finding_of(h, "mid-transfer"));
}

Test(i2c_idle, a_start_must_keep_its_distance_from_any_stop_and_any_rise_of_scl)
{
    const struct {
        const char *levels, *fails;
        int wait_ns;
    } cases[] = {
        {"2013", "t_BUF", 1299}, {"2013", "", 1300}, {"23", "t_SU_STA", 599}, {"23", "", 600}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("vkl128");
        host_wait(h, VK_MS(2));
        wiggle(h, text_of("%.*s", (int)strlen(cases[i].levels) - 1, cases[i].levels), VK_US(5));
        wiggle(h, "3", VK_NS(cases[i].wait_ns));
        i2c_write(h, "C8");
        assert_text(failed(h), cases[i].fails);
        cr_assert(check_of(h, "t_SU_STA")->count == (i == 2));
    }
}

Test(i2c_idle, a_transfer_that_is_all_too_fast_is_no_noise)
{
    host *h = host_new("i2c-fast");
    h->low = h->high = h->hd_sta = h->su_sto = VK_NS(120);
    h->hd_dat = h->fake_aa = VK_NS(10);
    h->fakes_ack = true;
    i2c_write(h, "55");
    assert_text(failed(h), "f_SCL t_LOW t_HIGH t_HD_STA t_SU_STO");
    cr_assert(!finding_of(h, "noise") && check_of(h, "t_LOW")->count == 19);
}

Test(i2c_idle, a_last_start_is_timed_though_nothing_follows_it)
{
    host *h = host_new("vkl128");
    h->buf = VK_NS(1299);
    i2c_write(h, "C8");
    wiggle(h, "1", VK_NS(100));
    assert_text(failed(h), "t_BUF");
}

Test(i2c_idle, a_transfer_that_the_supply_comes_up_in_breaks_t_por)
{
    host *h = host_new("vkl128");
    host_power(h, false);
    i2c_start(h);
    host_power(h, true);
    i2c_byte(h, 0x7C);
    i2c_stop(h);
    assert_text(failed(h), "t_POR");
    cr_assert(check_of(h, "t_POR")->count == 1);
}

Test(i2c_idle, a_start_with_no_hold_time_is_a_transfer_once_its_first_clock_is_no_glitch)
{
    host *h = working();
    host_wait(h, VK_US(50));
    wiggle(h, "1", VK_NS(100));
    wiggle(h, "01", VK_US(5));
    assert_contains(failed(h), "t_HD_STA");
    cr_assert_eq(count_of(h, "noise"), 0);
}

Test(i2c_idle, one_glitch_on_scl_as_a_capture_begins_is_noise)
{
    host *h = captured();
    wiggle(h, "3", VK_MS(5));
    wiggle(h, "2", VK_NS(100));
    wiggle(h, "3", VK_MS(1));
    cr_assert_eq(count_of(h, "noise"), 1);
}

Test(i2c_idle, a_long_pause_parts_glitches_from_the_clocks_after_it_but_not_clocks_from_clocks)
{
    for (int glitch = 0; glitch < 2; glitch++) {
        host *h = working();
        host_wait(h, VK_US(50));
        for (int clock = 0; clock < 4; clock++)
            wiggle(h, "23", glitch ? VK_NS(100) : VK_US(5));
        host_wait(h, VK_MS(50));
        for (int clock = 0; clock < 5; clock++)
            wiggle(h, "23", VK_US(5));
        cr_assert_eq(count_of(h, "empty-transfer"), !glitch); /* nine clocks are a bus clear */
    }
}

Test(i2c_idle, sda_that_is_low_from_the_start_and_is_let_go_is_no_bus_clear)
{
    host *h = captured();
    h->pins = VK_SCL;
    wiggle(h, "1", VK_MS(20));
    wiggle(h, "3", VK_MS(1));
    i2c_write(h, "C8");
    cr_assert_eq(count_of(h, "empty-transfer") + count_of(h, "missed-start"), 0);
}
