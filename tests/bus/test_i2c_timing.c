/* Each I2C limit at exactly its value, and 1 ps beyond. The values are the datasheets'. */
#include "support/model_host.h"

#include <stddef.h>

static const char *const fast_parts[] = {"vk2c24b", "vkl128", "i2c-fast"};

/* Has every kind of interval in it. */
static void traffic(host *h)
{
    i2c_start(h);
    i2c_byte(h, 0xA2);
    i2c_byte(h, 0x55);
    i2c_start(h);
    i2c_byte(h, 0xA2);
    i2c_stop(h);
    i2c_write(h, "80 00");
}

static host *ready(const char *part)
{
    host *h = host_new(part);
    h->fakes_ack = h->config.part->address < 0;
    h->low = VK_US(7);
    return h;
}

static void holds_at(const char *part, const char *check, size_t field, int limit_ns)
{
    for (vk_time beyond = 0; beyond <= 1; beyond++) {
        host *h = ready(part);
        *(vk_time *)((char *)h + field) = VK_NS(limit_ns) - beyond;
        traffic(h);
        assert_text(failed(h), beyond ? check : "");
        const vk_check *c = check_of(h, check);
        cr_assert(c->status == (beyond ? VK_FAIL : VK_PASS));
        cr_assert(c->count > 0 && c->violations == (beyond ? c->count : 0));
        assert_near(c->worst, limit_ns - 0.001 * (double)beyond, 1e-9);
        assert_near(c->margin, -0.001 * (double)beyond, 1e-9);
        cr_assert(c->at - c->from == VK_NS(limit_ns) - beyond);
        cr_assert(host_finish(h)->verdict == (beyond ? VK_VERDICT_FAIL : VK_VERDICT_PASS));
    }
}

#define HOLDS_AT(check, field, fast_ns, standard_ns)                                               \
    Test(i2c_timing, check##_passes_at_its_limit_and_fails_1_ps_under)                             \
    {                                                                                              \
        for (size_t i = 0; i < VK_COUNT(fast_parts); i++)                                          \
            holds_at(fast_parts[i], #check, offsetof(host, field), fast_ns);                       \
        holds_at("i2c-standard", #check, offsetof(host, field), standard_ns);                      \
    }

HOLDS_AT(t_LOW, low, 1300, 4700)
HOLDS_AT(t_HIGH, high, 600, 4000)
HOLDS_AT(t_HD_STA, hd_sta, 600, 4000)
HOLDS_AT(t_SU_STA, su_sta, 600, 4700)
HOLDS_AT(t_SU_STO, su_sto, 600, 4000)
HOLDS_AT(t_BUF, buf, 1300, 4700)

Test(i2c_timing, f_SCL_passes_at_its_limit_and_fails_with_a_period_1_ps_shorter)
{
    for (size_t i = 0; i <= VK_COUNT(fast_parts); i++) {
        bool fast = i < VK_COUNT(fast_parts);
        for (vk_time beyond = 0; beyond <= 1; beyond++) {
            host *h = ready(fast ? fast_parts[i] : "i2c-standard");
            h->low = VK_NS(fast ? 1500 : 5000);
            h->high = VK_NS(fast ? 1000 : 5000) - beyond;
            traffic(h);
            assert_text(failed(h), beyond ? "f_SCL" : "");
            assert_near(check_of(h, "f_SCL")->worst, fast ? 400e3 : 100e3, 0.2);
        }
    }
}

Test(i2c_timing, t_SU_DAT_passes_at_its_limit_and_fails_1_ps_under)
{
    for (size_t i = 0; i <= VK_COUNT(fast_parts); i++) {
        bool fast = i < VK_COUNT(fast_parts);
        for (vk_time beyond = 0; beyond <= 1; beyond++) {
            host *h = ready(fast ? fast_parts[i] : "i2c-standard");
            h->hd_dat = h->low - VK_NS(fast ? 100 : 250) + beyond;
            traffic(h);
            assert_text(failed(h), beyond ? "t_SU_DAT" : "");
        }
    }
}

Test(i2c_timing, sda_changing_with_the_rise_is_data_with_no_set_up)
{
    host *h = host_new("vkl128");
    h->hd_dat = h->low;
    i2c_write(h, "00 80");
    i2c_write(h, "C8");
    assert_lit(h, "0:0");
    assert_text(failed(h), "t_SU_DAT");
    assert_near(check_of(h, "t_SU_DAT")->worst, 0, 0);
}

Test(i2c_timing, a_hold_of_zero_passes)
{
    host *h = host_new("vk2c24b");
    h->hd_dat = 0;
    traffic(h);
    assert_text(failed(h), "");
    assert_near(check_of(h, "t_HD_DAT")->worst, 0, 0);
    cr_assert_null(finding_of(h, "broken-byte"));
}

/* Sends the VKL128's address, 0111 1100, with SDA leaving bit `which` before SCL falls. */
static host *sda_moves_early(int which, vk_time lead)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    for (int bit = 0; bit < 8; bit++) {
        host_wait(h, h->hd_dat);
        host_line(h, VK_SDA, 0x7C << bit & 0x80);
        host_wait(h, h->low);
        host_line(h, VK_SCL, true);
        host_wait(h, h->high);
        if (bit == which)
            host_pins(h, h->pins ^ VK_SDA);
        host_wait(h, lead);
        host_line(h, VK_SCL, false);
    }
    i2c_bit(h, true);
    i2c_stop(h);
    return h;
}

Test(i2c_timing, sda_moving_just_before_the_fall_is_a_negative_hold)
{
    const vk_time leads[] = {1, VK_NS(300) - 1};
    for (size_t i = 0; i < VK_COUNT(leads); i++) {
        for (int bit = 0; bit <= 5; bit += 5) { /* a rise, and a fall in mid-byte */
            host *h = sda_moves_early(bit, leads[i]);
            assert_text(failed(h), "t_HD_DAT");
            assert_near(check_of(h, "t_HD_DAT")->worst, -0.001 * (double)leads[i], 1e-9);
            cr_assert(host_finish(h)->transfers_reached == 1);
        }
    }
}

Test(i2c_timing, sda_moving_300_ns_before_the_fall_is_a_condition)
{
    host *h = sda_moves_early(5, VK_NS(300));
    assert_text(failed(h), "t_HD_STA");
    assert_found(h, "broken-byte", "A START came in the middle of a byte, in its clock 6");
}

Test(i2c_timing, a_hasty_repeated_start_is_not_taken_for_a_negative_hold)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    h->hd_sta = VK_NS(100);
    i2c_start(h);
    cr_assert(i2c_byte(h, 0x7C));
    i2c_stop(h);
    assert_text(failed(h), "t_HD_STA");
}

Test(i2c_timing, t_POR_passes_at_1_ms_and_fails_1_ps_sooner)
{
    for (size_t i = 0; i < 2; i++) {
        for (vk_time beyond = 0; beyond <= 1; beyond++) {
            host *h = host_new(fast_parts[i]);
            host_wait(h, VK_MS(1) - beyond);
            cr_assert(i2c_write(h, "80 00") == !beyond);
            cr_assert(i2c_write(h, "80 00"));
            assert_text(failed(h), beyond ? "t_POR" : "");
            cr_assert(check_of(h, "t_POR")->count == 1);
            if (beyond)
                assert_found(h, "not-ready", "powered yes");
        }
    }
}

Test(i2c_timing, a_chip_declared_powered_answers_at_once_and_t_POR_is_not_measured)
{
    host *h = host_new("vkl128");
    host_set(h, "powered", "yes");
    host_wait(h, 1);
    cr_assert(i2c_write(h, "C8"));
    cr_assert(check_of(h, "t_POR")->status == VK_NOT_MEASURED);
}

Test(i2c_timing, t_OFF_passes_at_each_parts_limit_and_fails_1_ps_under)
{
    const int limits_ms[] = {20, 100};
    for (size_t i = 0; i < 2; i++) {
        for (vk_time beyond = 0; beyond <= 1; beyond++) {
            host *h = host_new(fast_parts[i]);
            i2c_write(h, "80 00");
            host_power(h, false);
            host_wait(h, VK_MS(limits_ms[i]) - beyond);
            host_power(h, true);
            assert_text(failed(h), beyond ? "t_OFF" : "");
        }
    }
}

Test(i2c_timing, a_supply_that_comes_up_late_is_no_dip_but_starts_t_POR)
{
    host *h = host_new("vkl128");
    host_power(h, false);
    host_wait(h, VK_MS(5));
    h->low = VK_NS(200); /* nothing is measured of a chip without power */
    cr_assert(!i2c_write(h, "C8"));
    h->low = h->high;
    host_power(h, true);
    host_wait(h, VK_US(400));
    i2c_write(h, "C8");
    assert_text(failed(h), "t_POR");
    assert_near(check_of(h, "t_POR")->worst, 400e3, 0);
    cr_assert(check_of(h, "t_OFF")->count == 0);
}

Test(i2c_timing, t_AA_is_measured_in_a_capture_only)
{
    for (vk_time beyond = 0; beyond <= 1; beyond++) {
        host *h = host_new("vkl128");
        host_as_capture(h, 0);
        h->fake_aa = VK_NS(900) + beyond;
        i2c_write(h, "C9");
        assert_text(failed(h), beyond ? "t_AA" : "");
        cr_assert(check_of(h, "t_AA")->count == 1, "the address ends in 0, so its ACK has no edge");
    }
    host *h = host_new("vkl128");
    i2c_write(h, "C9");
    cr_assert(check_of(h, "t_AA")->status == VK_NOT_MEASURED);
}

Test(i2c_timing, t_AA_leaves_out_other_chips_and_a_stretched_clock)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 0);
    h->fake_aa = VK_US(2);
    i2c_start(h);
    i2c_byte(h, 0xA0);
    i2c_byte(h, 0x01);
    i2c_stop(h);
    cr_assert(check_of(h, "t_AA")->count == 0);

    h = host_new("i2c-fast");
    host_as_capture(h, 0);
    i2c_start(h);
    i2c_byte(h, 0xA0);
    for (int bit = 0; bit < 8; bit++)
        i2c_bit(h, true);
    h->low = VK_US(100);
    h->hd_dat = VK_US(90);
    i2c_bit(h, false);
    i2c_stop(h);
    cr_assert(check_of(h, "t_AA")->count == 0);
}

Test(i2c_timing, counts_follow_from_the_traffic)
{
    host *h = host_new("i2c-fast");
    h->fakes_ack = true;
    traffic(h); /* 6 bytes, 3 STARTs of which one is repeated, 2 STOPs */
    cr_assert(check_of(h, "t_LOW")->count == 6 * 9 + 3);
    cr_assert(check_of(h, "t_HIGH")->count == 6 * 9);
    cr_assert(check_of(h, "f_SCL")->count == 6 * 9);
    cr_assert(check_of(h, "t_HD_STA")->count == 3);
    cr_assert(check_of(h, "t_SU_STA")->count == 1);
    cr_assert(check_of(h, "t_SU_STO")->count == 2);
    cr_assert(check_of(h, "t_BUF")->count == 1);
    cr_assert(check_of(h, "t_R")->status == VK_NOT_MEASURED);
}

Test(i2c_timing, a_violation_gives_time_value_limit_and_section)
{
    host *h = host_new("vkl128");
    h->low = VK_NS(1250);
    i2c_write(h, "C8");
    assert_text(check_of(h, "t_LOW")->message,
                "At 2.00725 ms, t_LOW is 1250 ns, 50 ns under the "
                "1300 ns minimum (VKL128 Rev.1.3 §10.3). It lies in a write to 0x3E (transfer 1), "
                "at clock 1 of its address.");
    assert_contains(h->told, "fail 2.00725 ms: t_LOW is 1250 ns");
    assert_contains(h->told, "fail 2.02175 ms: t_LOW");
    cr_assert_null(strstr(h->told, "2.029 ms"), "only the first three are worded");
}

Test(i2c_timing, the_worst_sample_keeps_its_edges_and_all_are_in_the_histogram)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    vk_time fell = h->now;
    h->low = VK_NS(1300);
    i2c_bit(h, true);
    h->low = VK_NS(1299);
    i2c_bit(h, true);
    h->low = VK_US(6);
    i2c_byte(h, 0);
    const vk_check *low = check_of(h, "t_LOW");
    cr_assert(low->from == fell + VK_NS(7300) && low->at == low->from + VK_NS(1299));
    bool has_fall = false;
    for (size_t i = 1; i < low->edge_count; i++) {
        cr_assert(low->edges[i].at > low->edges[i - 1].at);
        has_fall |= low->edges[i].at == low->from && !(low->edges[i].pins & VK_SCL);
    }
    cr_assert(has_fall && low->edges[low->edge_count - 1].at > low->at);
    uint64_t under = 0;
    uint64_t all = 0;
    for (size_t bin = 0; bin < VK_HISTOGRAM_BINS; bin++) {
        under += vk_check_bin_floor(low, bin + 1) <= 1300 ? low->histogram[bin] : 0;
        all += low->histogram[bin];
        if (vk_check_bin_floor(low, bin) <= 6000 && vk_check_bin_floor(low, bin + 1) > 6000)
            cr_assert(low->histogram[bin] == 18);
    }
    cr_assert(under == 1 && all == 20);
}

Test(i2c_timing, a_waived_check_does_not_fail_the_run)
{
    vk_error error;
    host *h = host_new("vkl128");
    cr_assert(vk_config_waive(&h->config, "T_low", "agreed with the vendor", &error));
    h->low = VK_NS(1250);
    i2c_write(h, "C8");
    cr_assert(vk_model_violations(h->model, h->now) == 0);
    cr_assert(check_of(h, "t_LOW")->status == VK_WAIVED);
    assert_text(check_of(h, "t_LOW")->waiver, "agreed with the vendor");
    assert_contains(h->told, "waived");
    cr_assert(host_finish(h)->verdict == VK_VERDICT_PASS);
}

/* An analyser at 4 MHz knows each interval to 250 ns. */
static const vk_check *sampled_low(int ns)
{
    host *h = host_new("i2c-fast");
    host_as_capture(h, 4e6);
    h->low = VK_NS(ns);
    h->hd_dat = 0;
    i2c_write(h, "55");
    cr_assert(check_of(h, "t_HD_DAT")->status == VK_PASS);
    cr_assert(check_of(h, "t_SP")->status == VK_NOT_MEASURED);
    cr_assert((host_finish(h)->verdict == VK_VERDICT_UNDECIDED) ==
              (check_of(h, "t_LOW")->status == VK_UNDECIDED));
    return check_of(h, "t_LOW");
}

Test(i2c_timing, a_sampled_interval_is_undecided_within_one_sample_of_its_limit)
{
    cr_assert(sampled_low(1550)->status == VK_PASS);
    cr_assert(sampled_low(1549)->status == VK_UNDECIDED);
    cr_assert(sampled_low(1050)->status == VK_UNDECIDED);
    cr_assert(sampled_low(1049)->status == VK_FAIL);
    assert_contains(sampled_low(1000)->message, "1000 ns, at least 50 ns under");
    const vk_check *low = sampled_low(1250);
    cr_assert(low->undecided == low->count && low->violations == 0);
    assert_near(low->deciding_hz, 20e6, 0);
    assert_contains(low->message, "Sample at 20 MHz or more");
}

Test(i2c_timing, a_sampled_maximum_mirrors_the_rule)
{
    const int answers_ns[] = {650, 651, 1150, 1151};
    const vk_status expected[] = {VK_PASS, VK_UNDECIDED, VK_UNDECIDED, VK_FAIL};
    for (size_t i = 0; i < VK_COUNT(expected); i++) {
        host *h = host_new("i2c-fast");
        host_as_capture(h, 4e6);
        h->fake_aa = VK_NS(answers_ns[i]);
        i2c_write(h, "55 55");
        const vk_check *answer = check_of(h, "t_AA");
        cr_assert(answer->status == expected[i]);
        cr_assert(answer->undecided == (expected[i] == VK_UNDECIDED ? 2 : 0));
    }
}

Test(i2c_timing, each_clock_is_one_sample_in_every_transfer)
{
    host *h = host_new("vkl128");
    for (int transfer = 0; transfer < 3; transfer++)
        i2c_write(h, "");
    /* Nine clocks and the STOP's: ten low times, and the nine high ones between them. */
    cr_assert_eq(check_of(h, "t_LOW")->count, 30);
    cr_assert_eq(check_of(h, "t_SP")->count, 3 * 19);
    cr_assert_eq(check_of(h, "t_HD_STA")->count, 3);
    cr_assert_eq(check_of(h, "t_BUF")->count, 2);
    cr_assert_eq(check_of(h, "t_POR")->count, 1);
}

Test(i2c_timing, the_pulse_of_a_repeated_start_is_a_sample_of_t_sp_but_no_idle_time_is)
{
    host *h = host_new("vkl128");
    for (int transfer = 0; transfer < 2; transfer++) {
        i2c_start(h);
        i2c_byte(h, 0x7C);
    }
    i2c_stop(h);
    cr_assert_eq(check_of(h, "t_SP")->count, 2 * 19 + 1);
}
