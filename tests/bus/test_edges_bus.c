/* The corners of both decoders: when findings are made, at what time, and what a transfer holds. */
#include "support/model_host.h"

#include <inttypes.h>

static const char *seen, *lines;

static void on_transfer(void *context, const vk_transfer *t)
{
    (void)context;
    seen = text_of("%s%" PRId64 "-%" PRId64 " %d%d %02X %c%c %zu:%02X %s|", seen, t->at / VK_US(1),
                   t->end / VK_US(1), t->first, t->last, t->address, t->read ? 'r' : 'w',
                   t->acked ? '+' : '-', t->size, t->size ? t->data[0] : 0, t->last ? t->text : "");
}

static void on_bus(void *context, vk_time at, vk_pins pins)
{
    (void)context;
    lines = text_of("%s%" PRId64 ":%X ", lines, at / 1000, pins);
}

/* Times in `seen` are in µs, and in `lines` in ns. */
static host *watched(host *h, bool with_lines)
{
    vk_error error;
    vk_observer observer = {.transfer = on_transfer, .bus = with_lines ? on_bus : NULL};
    h->model = vk_model_create(&h->config, &observer, &error);
    seen = lines = "";
    host_pins(h, h->pins);
    return h;
}

static host *captured(const char *part, double sample_hz)
{
    host *h = host_new(part);
    host_as_capture(h, sample_hz);
    return h;
}

Test(i2c_edges, a_transfer_has_its_times_address_direction_and_bytes)
{
    host *h = watched(captured("i2c-fast", 0), false);
    i2c_write(h, "12");
    i2c_start(h);
    i2c_byte(h, 0xFF);
    i2c_take(h, true);
    i2c_take(h, false);
    i2c_start(h);
    h->fakes_ack = false;
    i2c_byte(h, 0x00);
    i2c_stop(h);
    const vk_result *result = host_finish(h);
    /* A START takes 6 µs, a byte 108, a STOP or the way to a repeated START 12. */
    assert_text(seen, "2000-2234 11 50 w+ 1:12 write 0x50; 1 byte|"
                      "2240-2582 11 7F r+ 2:FF read 0x7F; 2 bytes|"
                      "2582-2708 11 00 w- 0:00 write 0x00, no ACK|");
    cr_assert(result->transfers == 3 && result->transfers_reached == 2);
    cr_assert(result->first_transfer == VK_MS(2));
}

Test(i2c_edges, only_the_first_piece_of_a_transfer_is_first_and_only_the_last_is_last)
{
    host *h = watched(captured("i2c-fast", 0), false);
    i2c_write(h, "12*5000");
    host_finish(h);
    assert_contains(seen, "2000-0 10 50 w+");
    assert_contains(seen, " 01 50 w+");
}

Test(i2c_edges, the_command_trace_shows_each_byte_and_ends_empty)
{
    host *h = captured("i2c-fast", 0);
    i2c_write(h, "0A B0");
    host_finish(h);
    assert_text(h->commands, "write 0x50|0A|B0||");
}

Test(i2c_edges, the_bus_trace_has_each_change_once_with_its_unknowns)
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

Test(i2c_edges, a_byte_is_broken_from_its_second_clock_on)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_bit(h, false);
    i2c_stop(h);
    assert_found(h, "broken-byte", "A STOP came in the middle of a byte, in its clock 2");
    cr_assert(host_finish(h)->transfers == 0);
}

Test(i2c_edges, input_that_ends_early_is_found_once_a_bit_was_sent)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    cr_assert_null(finding_of(h, "mid-transfer"));
    h = captured("vkl128", 0);
    i2c_start(h);
    i2c_bit(h, true);
    cr_assert(finding_of(h, "mid-transfer")->severity == VK_NOTE);
    h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    assert_found(h, "mid-transfer", "The chip is still sending");
    cr_assert_null(finding_of(h, "read-not-ended"));
}

Test(i2c_edges, other_addresses_are_listed_from_the_lowest_to_the_highest)
{
    for (int ours = 0; ours < 2; ours++) {
        host *h = host_new("vkl128");
        const unsigned addresses[] = {0x00, 0x3F, 0x40, 0x7F, ours ? 0x3E : 0x01};
        for (size_t i = 0; i < VK_COUNT(addresses); i++) {
            i2c_start(h);
            i2c_byte(h, addresses[i] << 1);
        }
        i2c_stop(h);
        cr_assert(finding_of(h, "other-address")->severity == (ours ? VK_NOTE : VK_WARNING));
        if (ours)
            assert_found(h, "other-address", "Transfers to 0x00, 0x3F, 0x40, 0x7F got no ACK.");
        else
            assert_text(finding_of(h, "other-address")->message,
                        "No transfer reached the VKL128 at 0x3E: the host addressed 0x00, 0x01, "
                        "0x3F, 0x40, 0x7F.");
    }
}

Test(i2c_edges, a_transfer_to_a_sleeping_chip_says_why_it_was_lost)
{
    host *h = host_new("vkl128");
    host_wait(h, VK_US(1));
    i2c_write(h, "C8");
    host_power(h, false);
    i2c_write(h, "C8");
    host_finish(h);
    assert_text(h->transfers, "write 0x3E, no ACK; ignored: in reset; 1 byte\n"
                              "write 0x3E, no ACK; ignored: no power; 1 byte\n");
    const vk_result *result = host_finish(h);
    cr_assert(result->transfers_reached == 0 && result->findings[0].count == 1);
    assert_contains(result->findings[1].message, "while the chip had no power");
}

Test(i2c_edges, a_chip_that_loses_power_lets_go_of_sda_and_forgets_the_transfer)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    host_wait(h, VK_US(2));
    cr_assert(h->answer.sda_low, "RAM starts at zero");
    host_power(h, false);
    cr_assert(!h->answer.sda_low);
    cr_assert(i2c_take(h, true) == 0xFF);
}

Test(i2c_edges, a_late_ack_names_t_aa_and_the_bytes_still_count)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "2us");
    h->low = VK_NS(1500);
    i2c_write(h, "C8");
    assert_found(h, "no-ack", "the ACK of its address, which the VKL128 gives up to 2000 ns after");
    cr_assert(host_finish(h)->transfers_reached == 1);
}

Test(i2c_edges, an_x_names_its_line_and_takes_four_toggles_before_the_first_start)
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

Test(i2c_edges, an_x_keeps_the_lines_level_and_is_found_once)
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

Test(i2c_edges, t_sp_measures_every_pulse_and_draws_a_spike)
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

Test(i2c_edges, a_capture_at_20_mhz_can_show_a_spike_and_a_slower_one_cannot)
{
    for (int slower = 0; slower < 2; slower++) {
        host *h = captured("i2c-fast", slower ? 19e6 : 20e6);
        i2c_write(h, "00");
        host_pulse(h, VK_SCL, VK_NS(50));
        cr_assert(check_of(h, "t_SP")->status == (slower ? VK_NOT_MEASURED : VK_WARN));
    }
}

Test(i2c_edges, each_interval_is_measured_once_and_none_across_a_stop)
{
    host *h = captured("i2c-fast", 0);
    i2c_write(h, "01");
    i2c_write(h, "01");
    /* SDA moves four times in A0, once for the 1, and once for its ACK. */
    cr_assert(check_of(h, "t_SU_DAT")->count == 12 && check_of(h, "t_HD_DAT")->count == 12);
    cr_assert(check_of(h, "t_SU_STA")->count == 0);
}

Test(i2c_edges, the_chips_answer_at_once_is_no_negative_hold_on_a_slow_board)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "0");
    host_set(h, "pullup", "2.2k");
    host_set(h, "capacitance", "100pF");
    cr_assert(i2c_write(h, "C9"));
    assert_text(failed(h), "");
}

Test(wire3_edges, a_window_with_a_bit_is_a_transfer_and_an_empty_one_is_not)
{
    host *h = watched(host_new("vk1024b"), false);
    wire3_frame(h, "");
    host_power(h, false);
    h->low = VK_US(1); /* nothing is measured of a chip without power */
    wire3_frame(h, "");
    wire3_frame(h, "1");
    host_finish(h);
    assert_text(seen, "5-8 11 00 w- 1:31 ignored: no power|");
    cr_assert(finding_of(h, "not-ready")->count == 1);
    assert_text(failed(h), "");
}

Test(wire3_edges, a_frame_across_a_power_cycle_is_lost)
{
    host *h = host_new("vk1024b");
    host_wait(h, VK_US(1));
    host_line(h, VK_CS_N, false);
    host_wait(h, VK_US(1));
    host_power(h, false);
    host_wait(h, VK_MS(200));
    host_power(h, true);
    wire3_commands(h, "29 01 03");
    cr_assert(!host_finish(h)->display.on && finding_of(h, "not-ready"));
    cr_assert(check_of(h, "t_su1")->count == 0);
}

Test(wire3_edges, input_that_ends_in_a_frame_is_found_once_a_bit_was_sent)
{
    for (int variant = 0; variant < 3; variant++) {
        host *h = variant == 2 ? captured("vk1024b", 0) : host_new("vk1024b");
        host_wait(h, VK_US(1));
        host_line(h, VK_CS_N, false);
        host_wait(h, VK_US(1));
        if (variant > 0)
            host_pulse(h, VK_WR_N, VK_US(4));
        const vk_finding *found = finding_of(h, "mid-transfer");
        cr_assert(variant ? found && found->severity == (variant == 1 ? VK_WARNING : VK_NOTE)
                          : !found);
        cr_assert(host_finish(h)->transfers == (variant > 0));
        cr_assert_null(finding_of(h, "short-frame"));
    }
}

Test(wire3_edges, only_twelve_clocks_under_a_low_chip_select_are_a_lost_frame)
{
    const struct {
        vk_pins cs_n;
        int clocks;
        bool found;
    } cases[] = {{0, 11, false}, {0, 12, true}, {0, 30, true}, {VK_CS_N, 30, false}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = captured("vk1024b", 0);
        h->pins = VK_WR_N | cases[i].cs_n;
        for (int clock = 0; clock < cases[i].clocks; clock++) {
            host_wait(h, VK_US(5));
            host_pulse(h, VK_WR_N, VK_US(5));
        }
        const vk_finding *found = finding_of(h, "mid-transfer");
        cr_assert(cases[i].found ? found && found->count == 1 : !found);
        if (found)
            assert_contains(found->message, "The capture begins with /CS already low");
    }
}

Test(wire3_edges, an_x_names_its_line_and_between_frames_only_chip_select_matters)
{
    const char *const names[] = {"/CS is x during", "/WR is x during", "DATA is x during"};
    for (unsigned line = 0; line < 3; line++) {
        for (int inside = 0; inside < 2; inside++) {
            host *h = host_new("vk1024b");
            wire3_commands(h, "01");
            host_wait(h, VK_US(1));
            host_line(h, VK_CS_N, !inside);
            host_wait(h, VK_US(1));
            host_pins(h, (h->pins ^ 1U << line) | VK_UNKNOWN(1U << line));
            host_wait(h, VK_US(1));
            host_pins(h, h->pins ^ (line == 2 ? VK_WR_N : VK_DATA));
            const vk_finding *found = finding_of(h, "unknown-level");
            cr_assert(inside || line == 0 ? found && found->count == 1 : !found);
            if (found)
                assert_contains(found->message, inside ? names[line] : "/CS is x between frames");
            cr_assert(check_of(h, "t_CS")->count == (uint64_t)inside, "an x is no edge");
        }
    }
}

Test(wire3_edges, a_diagram_begins_with_the_first_levels)
{
    host *h = host_new("vk1024b");
    wire3_frame(h, "1");
    const vk_check *lead = check_of(h, "t_su1");
    const vk_pins pins[] = {7, 6, 4, 6, 7};
    cr_assert(lead->edge_count == VK_COUNT(pins));
    for (size_t i = 0; i < VK_COUNT(pins); i++)
        cr_assert(lead->edges[i].pins == pins[i]);
    cr_assert(check_of(h, "t_su")->count == 0 && check_of(h, "t_h")->count == 0);
}

Test(i2c_edges, an_x_fails_in_a_transfer_even_while_both_lines_are_high)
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

Test(i2c_edges, a_low_time_longer_than_the_usual_is_a_stretch_and_excuses_a_late_answer)
{
    const struct {
        const char *part, *fails;
        double sample_hz;
        int low_ns;
    } cases[] = {{"i2c-fast", "t_AA", 0, 6375},
                 {"i2c-fast", "", 0, 6376},
                 {"i2c-fast", "t_AA", 2e6, 6750},
                 {"i2c-fast", "", 2e6, 6751},
                 {"vkl128", "t_AA", 0, 20000}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = captured(cases[i].part, cases[i].sample_hz);
        i2c_start(h);
        for (int bit = 0; bit < 8; bit++) {
            h->low = bit == 0 ? VK_US(3) : bit == 1 ? VK_US(6) : VK_US(9);
            i2c_bit(h, 0x7D << bit & 0x80);
        }
        h->low = VK_NS(cases[i].low_ns);
        h->hd_dat = VK_US(2);
        i2c_bit(h, false);
        assert_text(failed(h), cases[i].fails);
    }
}

Test(i2c_edges, an_answer_counts_even_if_the_input_ends_before_the_next_clock)
{
    host *h = captured("vkl128", 0);
    i2c_start(h);
    for (int bit = 0; bit < 8; bit++)
        i2c_bit(h, 0x7D << bit & 0x80);
    host_wait(h, VK_NS(901));
    host_line(h, VK_SDA, false);
    assert_text(failed(h), "t_AA");
}

Test(i2c_edges, a_start_with_no_address_after_a_transfer_is_no_second_transfer)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8");
    i2c_start(h);
    i2c_stop(h);
    cr_assert(host_finish(h)->transfers == 1);
}

Test(i2c_edges, sda_moving_twice_in_one_high_time_is_a_stop_and_a_start)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    host_line(h, VK_SDA, false);
    host_wait(h, h->low);
    host_line(h, VK_SCL, true);
    host_wait(h, h->su_sto);
    host_pulse(h, VK_SDA, VK_NS(100));
    host_wait(h, h->hd_sta);
    assert_text(failed(h), "t_BUF");
}

Test(i2c_edges, a_spike_means_nothing_to_a_chip_without_power)
{
    host *h = host_new("vkl128");
    host_power(h, false);
    host_wait(h, VK_US(10));
    host_pulse(h, VK_SCL, VK_NS(20));
    cr_assert(check_of(h, "t_SP")->count == 0);
}
