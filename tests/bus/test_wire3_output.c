/* Reads through /RD: the chip's bits, their time, and fights over DATA. */
#include "support/model_host.h"

/* Addresses 4 to 6 hold 1, C and 6. Each test runs for both kinds of host. */
static host *filled(bool knows_direction)
{
    host *h = host_new("ht1621");
    h->knows_direction = knows_direction;
    wire3_write(h, 0, "00001C60000000000000000000000000");
    wire3_commands(h, "01 29 03");
    return h;
}

#define EACH_HOST(h)                                                                               \
    for (int kind = 0; kind < 2; kind++)                                                           \
        for (host * (h) = filled(kind); (h); (h) = NULL)

static void assert_clean(host *h)
{
    assert_text(failed(h), "");
    assert_text(warned(h), "");
}

Test(read, gives_d0_first_and_moves_on_after_each_nibble)
{
    EACH_HOST(h)
    {
        assert_text(wire3_frame(h, "110 000100 rrrr rrrr rrrr rr"), "10000011011000");
        assert_clean(h);
        assert_contains(h->transfers, "READ 0x04; 3 nibbles read\n");
        cr_assert_eq(h->transfer_bytes, 9 + 128 + 30 + 9 + 14);
        cr_assert_eq(host_finish(h)->transfers_reached, 3);
    }
}

Test(read, modify_write_moves_on_only_after_the_written_nibble)
{
    EACH_HOST(h)
    {
        assert_text(wire3_frame(h, "101 000100 rrrr 0100 rrrr 0001"), "10000011");
        assert_lit(h, "4:1 5:3 6:1 6:2");
        assert_clean(h);
        assert_contains(h->transfers, "WRITE 0x04; 2 nibbles read; 2 nibbles\n");
        cr_assert_eq(host_finish(h)->transfers_reached, 3);
    }
}

Test(read, twice_under_the_write_id_is_assumed_to_give_the_same_nibble)
{
    host *h = filled(true);
    assert_text(wire3_frame(h, "101 000100 rrrr rrrr"), "10001000");
    bool said = false;
    for (size_t i = 0; i < host_finish(h)->finding_count; i++)
        said |=
            strstr(host_finish(h)->findings[i].message, "assumed to give the same nibble") != NULL;
    cr_assert(said && !finding_of(h, "empty-transfer"));
}

Test(read, a_bit_is_valid_2_us_after_the_fall_or_1_us_at_5_v)
{
    for (int five = 0; five < 2; five++) {
        host *h = host_new("ht1621");
        host_set(h, "vdd", five ? "5V" : "3V");
        wire3_write(h, 0, "A");
        h->rd_low = VK_US(2 - five);
        assert_text(wire3_frame(h, "110 000000 rrrr"), "0101");
        h->rd_low--;
        assert_text(wire3_frame(h, "110 000000 rrrr"), "1010");
        h->rd_high = 1; /* a bit that is cut short is there from the next fall on */
        h->rd_low = VK_NS(300);
        assert_text(wire3_frame(h, "110 000000 rrrr"), "1010");
    }
}

Test(read, with_no_delay_the_bit_comes_with_the_fall)
{
    host *h = host_new("ht1621");
    host_set(h, "t_aa", "0");
    h->rd_low = 1;
    assert_text(wire3_frame(h, "110 000000 rr"), "00");
}

/* Up to the rise of /RD on this many bits of address 0, with /CS left low. */
static void begin_read(host *h, const char *id, int bits)
{
    host_wait(h, VK_US(5));
    host_line(h, VK_CS_N, false);
    for (int i = 0; i < 9 + bits; i++) {
        host_wait(h, VK_US(8));
        h->released = i >= 9;
        if (i < 9)
            host_line(h, VK_DATA, i < 3 && id[i] == '1');
        host_pulse(h, i < 9 ? VK_WR_N : VK_RD_N, VK_US(8));
    }
    host_wait(h, VK_US(8));
}

Test(read, the_chip_lets_go_as_wr_falls_or_cs_rises_or_its_power_goes)
{
    for (int way = 0; way < 3; way++) {
        host *h = filled(true);
        begin_read(h, "101", 4);
        cr_assert_eq(h->answer.seen, VK_WR_N | VK_RD_N | VK_CHIP_DRIVES_DATA);
        if (way == 2)
            host_power(h, false);
        else
            host_line(h, way ? VK_CS_N : VK_WR_N, way);
        cr_assert_eq(h->answer.seen, (h->pins & ~VK_DATA) | VK_DATA);
    }
}

Test(read, the_diagrams_show_the_chips_edge_when_it_came)
{
    EACH_HOST(h)
    {
        h->rd_low = VK_US(5);
        wire3_frame(h, "110 000000 r");
        const vk_check *low = check_of(h, "t_RD_low");
        size_t fall = 0;
        while (low->edges[fall].at < low->from)
            fall++;
        cr_assert_eq(low->edges[fall].pins, VK_WR_N | VK_DATA);
        cr_assert_eq(low->edges[fall + 1].pins, VK_WR_N);
        cr_assert_eq(low->edges[fall + 1].at - low->from, VK_US(2));
        assert_contains(low->message, "in a frame (transfer 3), at clock 10.");
    }
}

Test(contention, a_host_that_leaves_data_an_output_fails_once_a_read)
{
    EACH_HOST(h)
    {
        wire3_frame(h, "110 000100 LLLL");
        wire3_frame(h, "110 000100 HHHH");
        assert_text(failed(h), "contention");
        assert_found(h, "contention", "while the chip sends RAM address 0x04");
        cr_assert_eq(finding_of(h, "contention")->count, 2);
    }
}

Test(contention, at_the_chips_own_level_it_shows_only_if_the_host_tells)
{
    EACH_HOST(h)
    {
        wire3_frame(h, "110 000000 LLLL");
        assert_text(failed(h), h->knows_direction ? "contention" : "");
    }
}

Test(contention, after_a_whole_nibble_it_rests_on_an_assumption_and_warns)
{
    for (int bits = 3; bits <= 4; bits++) {
        EACH_HOST(h)
        {
            begin_read(h, "101", bits);
            h->released = false;
            host_line(h, VK_DATA, true);
            host_wait(h, VK_US(1));
            cr_assert_eq(finding_of(h, "contention")->severity,
                         bits == 4 ? VK_WARNING : VK_FAILURE);
        }
    }
}

Test(contention, an_x_is_one_only_while_the_chip_drives)
{
    for (vk_time width = VK_US(1); width <= VK_US(3); width += VK_US(2)) {
        host *h = filled(false);
        begin_read(h, "110", 0);
        host_pins(h, VK_WR_N | VK_UNKNOWN(VK_DATA));
        host_wait(h, width);
        host_pins(h, VK_WR_N);
        host_wait(h, VK_US(8));
        host_pins(h, VK_WR_N | VK_RD_N);
        host_wait(h, VK_US(8));
        host_pins(h, VK_WR_N | VK_RD_N | VK_CS_N);
        host_wait(h, VK_US(1));
        assert_text(failed(h), "");
        h = filled(false);
        begin_read(h, "110", 1);
        h->released = false;
        host_pins(h, VK_WR_N | VK_RD_N | VK_UNKNOWN(VK_DATA));
        host_wait(h, width);
        assert_text(failed(h), "contention");
    }
}

static host *recorded(const char *read)
{
    host *h = host_new("ht1621");
    host_as_capture(h, 0);
    wire3_write(h, 4, "1");
    wire3_frame(h, read);
    cr_assert(h->answer.wake == VK_NEVER);
    return h;
}

Test(read, in_a_capture_the_real_chips_bits_are_compared_with_what_was_written)
{
    assert_text(failed(recorded("110 000100 HLLL HHLH")), "");
    assert_text(failed(recorded("101 000100 HLLL LHLH")), "");
    host *h = recorded("110 000100 HLHL");
    assert_text(failed(h), "read-mismatch");
    assert_found(h, "read-mismatch", "carried a 1 from RAM address 0x04, which has a 0");
    cr_assert_eq(finding_of(h, "read-mismatch")->count, 1);
    assert_found(recorded("110 000100"), "stuck-line", "name it with --rd");
}

Test(read, clocks_on_the_wrong_line_warn)
{
    static const char *const frames[][2] = {
        {"100 r", "/RD clocks where the frame has nothing to read"},
        {"101 000100 10 r", "/RD clocks where"},
        {"110 000100 0000", "/WR clocks after the address of a read"},
        {"101 000100 rr 0000", "after only 2 of its bits were read"},
    };
    for (size_t i = 0; i < VK_COUNT(frames); i++) {
        host *h = filled(true);
        wire3_frame(h, frames[i][0]);
        assert_found(h, "broken-byte", frames[i][1]);
        cr_assert_eq(finding_of(h, "broken-byte")->count, 1);
    }
}

Test(read, rd_is_free_while_cs_is_high_and_counts_as_high_on_three_wires)
{
    host *h = filled(true);
    host_wait(h, VK_US(1));
    host_pulse(h, VK_RD_N, VK_NS(10));
    assert_clean(h);
    cr_assert_eq(check_of(h, "t_RD_low")->count, 0);

    h = host_new("ht1621");
    h->pins = (h->pins & ~VK_RD_N) | VK_UNKNOWN(VK_RD_N);
    h->low = VK_US(1);
    wire3_commands(h, "01");
    assert_text(failed(h), "t_CLK_low");
    cr_assert(check_of(h, "t_CLK_low")->edges[1].pins & VK_RD_N);
}

Test(read, a_part_without_the_pin_ignores_it)
{
    host *h = host_new("vk1128c");
    h->pins |= VK_RD_N;
    assert_text(wire3_frame(h, "101 000000 rr 0000"), "11");
    assert_text(warned(h), "display-off");
}

Test(read, its_clock_is_timed_within_one_window_and_counts_for_cs)
{
    host *h = filled(true);
    wire3_frame(h, "110 000000 rrrr");
    h->h1 = VK_NS(99);
    wire3_frame(h, "110 000000 rrrr");
    assert_text(failed(h), "t_h1");
    cr_assert_eq(check_of(h, "t_RD_low")->count, 8);
    cr_assert_eq(check_of(h, "t_RD_high")->count, 6);
    cr_assert_eq(check_of(h, "F_RD")->count, 6);
}

Test(ht1622, wr_may_wait_while_rd_clocks_but_not_otherwise)
{
    for (int slow = 0; slow < 2; slow++) {
        host *h = host_new("ht1622");
        host_wait(h, VK_MS(1));
        h->rd_low = h->su1 = h->h1 = h->cs = VK_US(200);
        h->low = slow ? VK_US(126) : h->low;
        wire3_frame(h, "101 000000 rrrr 0000");
        assert_text(failed(h), slow ? "t_CLK_max" : "");
        cr_assert_eq(check_of(h, "t_CLK_max")->count, 2 * 13 - 2);
    }
}

Test(ht1622, the_power_on_time_runs_to_the_first_frame_after_each_power_on)
{
    host *h = host_new("ht1622");
    wire3_frame(h, "");
    host_wait(h, VK_MS(1));
    wire3_commands(h, "01");
    wire3_commands(h, "00");
    host_power(h, false);
    host_wait(h, VK_MS(20));
    host_power(h, true);
    wire3_commands(h, "01");
    cr_assert_eq(check_of(h, "t_POR")->count, 2);
    cr_assert_eq(check_of(h, "t_POR")->violations, 1);
    assert_near(check_of(h, "t_POR")->worst, 1000, 0);

    h = host_new("ht1622");
    h->pins &= ~VK_CS_N;
    wire3_commands(h, "01");
    assert_near(check_of(h, "t_POR")->worst, 2000, 0);

    h = host_new("ht1622");
    host_set(h, "powered", "yes");
    wire3_commands(h, "01");
    cr_assert_eq(check_of(h, "t_POR")->count, 0);
}

Test(read, a_clocks_rate_runs_from_rise_to_rise)
{
    host *h = filled(true);
    begin_read(h, "110", 1);
    host_pulse(h, VK_RD_N, VK_US(12));
    assert_near(check_of(h, "F_RD")->worst, 50e3, 1e-6);
}
