/* The I2C pins: the spike filter, unknown levels, and the chip's answers on SDA. */
#include "support/watching.h"

Test(i2c_pins, the_bus_trace_has_each_change_once_with_its_unknowns)
{
    host *h = watched(host_new("vkl128"), true);
    const vk_pins steps[] = {3, 1, 1, 1 | VK_UNKNOWN(VK_SCL), 0};
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        host_wait(h, VK_US(1));
        host_pins(h, steps[i]);
    }
    host_finish(h);
    assert_text(lines, "0:3 2000:1 4000:11 5000:0 ");
}

Test(i2c_pins, an_x_names_its_line_and_takes_four_toggles_before_the_first_start)
{
    for (int toggles = 3; toggles <= 4; toggles++) {
        host *h = host_new("vkl128");
        host_pins(h, VK_SDA);
        for (int round = 0; round < 2; round++) {
            host_wait(h, VK_US(5));
            host_line(h, VK_UNKNOWN(VK_SCL), true);
            for (int i = 0; i < toggles; i++) {
                host_wait(h, VK_US(5));
                host_pins(h, h->pins ^ VK_SDA);
            }
            host_wait(h, VK_US(5));
            host_line(h, VK_UNKNOWN(VK_SCL), false);
        }
        assert_text(failed(h), toggles == 4 ? "unknown-level" : "");
        if (toggles == 4)
            assert_found(h, "unknown-level", "SCL is x while the other line toggles");
    }
}

Test(i2c_pins, an_x_keeps_the_lines_level_and_is_found_once)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_bit(h, false);
    host_wait(h, VK_US(1));
    host_line(h, VK_SDA, true);
    host_wait(h, VK_US(1));
    host_pins(h, VK_UNKNOWN(VK_SDA));
    for (int bit = 0; bit < 2; bit++)
        i2c_bit(h, false);
    h->pins &= VK_SCL | VK_SDA;
    for (int bit = 3; bit < 8; bit++)
        i2c_bit(h, 0x7C << bit & 0x80);
    cr_assert(!i2c_bit(h, true), "the address was heard as 0x3E");
    assert_found(h, "unknown-level", "SDA is x during a transfer");
}

Test(i2c_pins, t_sp_measures_every_pulse_and_draws_a_spike)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8");
    cr_assert(check_of(h, "t_SP")->count == 2 * 19 - 1);
    h = host_new("vkl128");
    host_wait(h, VK_US(10));
    host_pulse(h, VK_SDA, VK_NS(20));
    const vk_check *spike = check_of(h, "t_SP");
    cr_assert(spike->edge_count == 3 && spike->edges[0].pins == (VK_SCL | VK_SDA));
    cr_assert(spike->edges[1].at == VK_US(10) && spike->edges[1].pins == VK_SCL);
    cr_assert(spike->edges[2].at == spike->at && spike->edges[2].pins == (VK_SCL | VK_SDA));
}

Test(i2c_pins, a_capture_at_20_mhz_can_show_a_spike_and_a_slower_one_cannot)
{
    for (int slower = 0; slower < 2; slower++) {
        host *h = captured("i2c-fast", slower ? 19e6 : 20e6);
        i2c_write(h, "00");
        host_pulse(h, VK_SCL, VK_NS(50));
        cr_assert(check_of(h, "t_SP")->status == (slower ? VK_NOT_MEASURED : VK_WARN));
    }
}

Test(i2c_pins, each_interval_is_measured_once_and_none_across_a_stop)
{
    host *h = captured("i2c-fast", 0);
    i2c_write(h, "01");
    i2c_write(h, "01");
    /* SDA moves four times in A0, once for the 1, and once for its ACK. */
    cr_assert(check_of(h, "t_SU_DAT")->count == 12 && check_of(h, "t_HD_DAT")->count == 12);
    cr_assert(check_of(h, "t_SU_STA")->count == 0);
}

Test(i2c_pins, the_chips_answer_at_once_is_no_negative_hold_on_a_slow_board)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "0");
    host_set(h, "pullup", "2.2k");
    host_set(h, "capacitance", "100pF");
    cr_assert(i2c_write(h, "C9"));
    assert_text(failed(h), "");
}

Test(i2c_pins, an_x_fails_in_a_transfer_even_while_both_lines_are_high)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    host_wait(h, VK_US(1));
    host_line(h, VK_SDA, true);
    host_wait(h, VK_US(5));
    host_line(h, VK_SCL, true);
    host_wait(h, VK_US(1));
    host_pulse(h, VK_UNKNOWN(VK_SDA), VK_US(1));
    assert_text(failed(h), "unknown-level");
}

Test(i2c_pins, a_spike_means_nothing_to_a_chip_without_power)
{
    host *h = host_new("vkl128");
    host_power(h, false);
    host_wait(h, VK_US(10));
    host_pulse(h, VK_SCL, VK_NS(20));
    cr_assert(check_of(h, "t_SP")->count == 0);
}

/* Writes SEG0:COM0, with a pulse on `line` in one bit's high or low time. */
static host *write_with_pulse(vk_pins line, bool while_high, vk_time width)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 00*16");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    i2c_byte(h, 0x00);
    host_wait(h, VK_US(2));
    host_line(h, VK_SDA, true);
    host_wait(h, VK_US(2));
    host_line(h, VK_SCL, while_high);
    host_wait(h, VK_US(2));
    host_pulse(h, line, width);
    host_wait(h, VK_US(2));
    host_line(h, VK_SCL, true);
    host_wait(h, VK_US(2));
    host_line(h, VK_SCL, false);
    for (int bit = 0; bit < 8; bit++)
        i2c_bit(h, bit == 7);
    i2c_stop(h);
    return h;
}

Test(spike_filter, a_pulse_of_50_ns_is_dropped_with_a_warning)
{
    const struct {
        vk_pins line;
        bool while_high;
    } pulses[] = {{VK_SCL, false}, {VK_SCL, true}, {VK_SDA, true}};
    for (size_t i = 0; i < VK_COUNT(pulses); i++) {
        host *h = write_with_pulse(pulses[i].line, pulses[i].while_high, VK_NS(50));
        assert_lit(h, "0:0");
        assert_text(failed(h), "");
        assert_text(warned(h), "t_SP");
        assert_near(check_of(h, "t_SP")->worst, 50, 0);
        cr_assert(host_finish(h)->warnings == 1);
    }
}

Test(spike_filter, a_pulse_1_ps_longer_counts_as_a_clock)
{
    host *h = write_with_pulse(VK_SCL, false, VK_NS(50) + 1);
    assert_lit(h, "0:0 0:1");
    cr_assert(check_of(h, "t_SP")->status == VK_PASS);
    cr_assert(check_of(h, "t_HIGH")->status == VK_FAIL);
}

Test(spike_filter, sda_may_glitch_while_scl_is_low)
{
    host *h = write_with_pulse(VK_SDA, false, VK_NS(20));
    assert_lit(h, "0:0");
    assert_text(warned(h), "");
}

Test(spike_filter, a_spike_on_the_idle_bus_warns_and_is_no_start)
{
    host *h = host_new("vkl128");
    host_wait(h, VK_US(10));
    host_pulse(h, VK_SDA, VK_NS(20));
    host_wait(h, VK_MS(2));
    i2c_write(h, "C8 00 00*16");
    assert_text(failed(h), "");
    assert_text(warned(h), "t_SP");
}

Test(spike_filter, a_spike_on_scl_does_not_draw_the_ack_early)
{
    const char *const delays[] = {"900ns", "0"};
    for (size_t i = 0; i < VK_COUNT(delays); i++) {
        host *h = host_new("vkl128");
        host_set(h, "t_aa", delays[i]);
        i2c_start(h);
        for (int bit = 0; bit < 7; bit++)
            i2c_bit(h, 0x7D << bit & 0x80);
        host_wait(h, h->hd_dat);
        host_line(h, VK_SDA, true);
        host_wait(h, h->low);
        host_line(h, VK_SCL, true);
        host_wait(h, VK_US(1));
        host_pulse(h, VK_SCL, VK_NS(30));
        host_wait(h, VK_US(3));
        cr_assert(!h->answer.sda_low);
        host_line(h, VK_SCL, false);
        cr_assert(!i2c_bit(h, true));
    }
}

Test(i2c_answers, the_ack_comes_exactly_t_AA_after_the_fall)
{
    host *h = host_new("vk2c24b");
    i2c_start(h);
    for (int bit = 0; bit < 8; bit++) {
        cr_assert(h->answer.wake == VK_NEVER, "no wake-up unless SDA will move");
        i2c_bit(h, 0x7A << bit & 0x80);
    }
    cr_assert(h->answer.wake == h->now + VK_NS(900));
    host_wait(h, VK_NS(900) - 1);
    cr_assert(!h->answer.sda_low);
    host_wait(h, 1);
    cr_assert(h->answer.sda_low);
}

Test(i2c_answers, a_host_that_samples_early_gets_no_ack_and_the_chips_edge_is_no_start)
{
    for (int wired = 0; wired < 2; wired++) {
        host *h = host_new("vkl128");
        h->wired_and = wired;
        host_set(h, "t_aa", "2us");
        h->low = VK_NS(1500);
        i2c_start(h);
        cr_assert(!i2c_byte(h, 0x7C));
        h->low = VK_US(6);
        i2c_stop(h);
        assert_text(failed(h), "no-ack");
        cr_assert(check_of(h, "t_HD_STA")->count == 1);
        cr_assert_null(finding_of(h, "broken-byte"));
    }
}

Test(i2c_answers, a_host_that_samples_early_reads_wrong_data)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "2us");
    i2c_write(h, "00 A5");
    i2c_write(h, "00");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    h->low = VK_NS(1500);
    cr_assert(i2c_take(h, false) == 0x52, "each bit is the one before");
    h->low = VK_US(6);
    i2c_stop(h);
    assert_text(failed(h), "read-mismatch");
}

Test(i2c_answers, a_wired_and_gives_the_same_as_split_pins)
{
    uint64_t counts[2];
    for (int wired = 0; wired < 2; wired++) {
        host *h = host_new("vkl128");
        h->wired_and = wired;
        i2c_write(h, "00 5A C3");
        i2c_write(h, "00");
        assert_text(i2c_read(h, 2), "5A C3");
        assert_near(check_of(h, "t_SU_DAT")->worst, 6000 - 900, 0);
        counts[wired] = check_of(h, "t_SU_DAT")->count;
    }
    cr_assert(counts[0] == counts[1]);
}

/* Leaves SCL high after the address's last bit. */
static host *about_to_answer(host *h)
{
    i2c_start(h);
    for (int bit = 7; bit > 0; bit--)
        i2c_bit(h, 0x7C >> bit & 1);
    host_line(h, VK_SDA, false);
    host_wait(h, VK_US(6));
    host_line(h, VK_SCL, true);
    host_wait(h, VK_US(6));
    return h;
}

Test(i2c_pins, with_no_t_aa_the_answer_comes_in_the_same_call)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "0");
    host_line(about_to_answer(h), VK_SCL, false);
    cr_assert(h->answer.sda_low);
}

Test(i2c_pins, on_a_board_the_ack_is_valid_t_aa_after_scl_is_low)
{
    /* Both lines fall alike, so the pull begins just t_AA after the host's. */
    host *h = host_new("vkl128");
    host_set(h, "pullup", "2.2k");
    host_set(h, "capacitance", "100pF");
    host_line(about_to_answer(h), VK_SCL, false);
    host_wait(h, VK_NS(899));
    cr_assert(!h->answer.sda_low);
    host_wait(h, VK_NS(2));
    cr_assert(h->answer.sda_low);
}

Test(i2c_pins, a_spike_on_scl_takes_its_answer_back)
{
    host *h = about_to_answer(host_new("vkl128"));
    host_pulse(h, VK_SCL, VK_NS(20));
    cr_assert(!h->answer.sda_low && h->answer.wake == VK_NEVER);
}

Test(i2c_pins, answers_that_overtake_each_other_come_in_their_order)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "5us");
    vk_time fell = about_to_answer(h)->now;
    for (int edge = 0; edge < 4; edge++) {
        host_pins(h, edge % 2 ? VK_SCL : 0);
        host_wait(h, VK_US(1));
    }
    host_wait(h, fell + VK_US(5) - h->now);
    cr_assert(h->answer.sda_low && h->answer.wake == fell + VK_US(7));
    host_wait(h, VK_US(2));
    cr_assert(!h->answer.sda_low);
}

Test(i2c_pins, an_edge_just_before_the_power_goes_is_still_timed)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    host_wait(h, VK_NS(700));
    host_line(h, VK_SCL, true);
    host_wait(h, VK_NS(10));
    host_power(h, false);
    host_wait(h, VK_US(5));
    assert_near(check_of(h, "t_LOW")->worst, 700, 0);
}

Test(i2c_pins, a_finding_names_the_transfer_that_it_lies_in)
{
    host *h = host_new("vk2c24b");
    i2c_write(h, "84 02");
    i2c_write(h, "99 00");
    cr_assert_eq(finding_of(h, "unknown-command")->place.number, 2);
}
