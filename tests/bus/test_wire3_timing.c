/* Each 3-wire limit at exactly its value, and 1 ps beyond, in both supply columns. */
#include "support/model_host.h"

#include <stddef.h>

static const char *const parts[] = {"vk1024b", "vk1072d"};

typedef void arrangement(host *h, vk_time interval);

static void holds_at(const char *check, const char *vdd, arrangement *arrange, vk_time limit)
{
    for (size_t i = 0; i < VK_COUNT(parts); i++) {
        for (vk_time beyond = 0; beyond <= 1; beyond++) {
            host *h = host_new(parts[i]);
            host_set(h, "vdd", vdd);
            arrange(h, limit - beyond);
            wire3_commands(h, "29");
            wire3_commands(h, "01");
            assert_text(failed(h), beyond ? check : "");
            const vk_check *c = check_of(h, check);
            cr_assert(c->count > 0 && c->at - c->from == limit - beyond);
        }
    }
}

static void set_low(host *h, vk_time interval)
{
    h->low = interval;
}

static void set_high(host *h, vk_time interval)
{
    h->high = interval;
}

static void set_su(host *h, vk_time interval)
{
    h->data_delay = h->low - interval;
}

static void set_su1(host *h, vk_time interval)
{
    h->su1 = interval;
}

static void set_h1(host *h, vk_time interval)
{
    h->h1 = interval;
}

static void set_cs(host *h, vk_time interval)
{
    h->cs = interval;
}

/* DATA changes just after /CS has risen, which does not end its hold. */
static void set_h(host *h, vk_time interval)
{
    h->h1 = VK_NS(100);
    wire3_commands(h, "01");
    host_wait(h, interval - h->h1);
    host_pins(h, h->pins ^ VK_DATA);
}

#define HOLDS_AT(check, arrange, at_3v_ns, at_5v_ns)                                               \
    Test(wire3_timing, check##_passes_at_its_limit_and_fails_1_ps_under)                           \
    {                                                                                              \
        holds_at(#check, "3V", arrange, VK_NS(at_3v_ns));                                          \
        holds_at(#check, "4.499V", arrange, VK_NS(at_3v_ns));                                      \
        holds_at(#check, "4.5V", arrange, VK_NS(at_5v_ns));                                        \
        holds_at(#check, "5V", arrange, VK_NS(at_5v_ns));                                          \
    }

HOLDS_AT(t_CLK_low, set_low, 3340, 1670)
HOLDS_AT(t_CLK_high, set_high, 3340, 1670)
HOLDS_AT(t_su, set_su, 120, 120)
HOLDS_AT(t_h, set_h, 120, 120)
HOLDS_AT(t_su1, set_su1, 100, 100)
HOLDS_AT(t_h1, set_h1, 100, 100)
HOLDS_AT(t_CS, set_cs, 250, 250)

/* No period at this limit has two legal halves, so t_CLK_high fails on both sides of it. */
Test(wire3_timing, F_CLK_passes_at_its_limit_and_fails_with_a_period_1_ps_shorter)
{
    const struct {
        const char *vdd;
        vk_time period;
    } columns[] = {{"3.3V", 6666667}, {"5V", 3333334}};
    for (size_t i = 0; i < VK_COUNT(columns); i++) {
        for (vk_time beyond = 0; beyond <= 1; beyond++) {
            host *h = host_new("vk1072d");
            host_set(h, "vdd", columns[i].vdd);
            h->low = columns[i].period * 3 / 4;
            h->high = columns[i].period - beyond - h->low;
            wire3_commands(h, "01");
            assert_text(failed(h), beyond ? "F_CLK t_CLK_high" : "t_CLK_high");
        }
    }
}

Test(wire3_timing, pairs_of_edges_lie_in_one_window)
{
    host *h = host_new("vk1072d");
    h->su1 = h->h1 = h->cs = VK_NS(300);
    wire3_commands(h, "01");
    host_wait(h, VK_NS(10));
    host_pulse(h, VK_WR_N, VK_NS(10)); /* for another chip on the same wires */
    wire3_commands(h, "01");
    assert_text(failed(h), "");
    cr_assert(check_of(h, "F_CLK")->count == 22 && check_of(h, "t_CLK_high")->count == 22);
    cr_assert(check_of(h, "t_CLK_low")->count == 24);
    cr_assert(check_of(h, "t_su1")->count == 2 && check_of(h, "t_h1")->count == 2);
    cr_assert(check_of(h, "t_CS")->count == 1);
    cr_assert(check_of(h, "t_h")->count == 7, "one for each change of DATA after a bit");
}

Test(wire3_timing, edges_together_are_inside_the_window_and_latch_the_new_value)
{
    host *h = host_new("vk1072d");
    h->su1 = h->h1 = 0;
    h->data_delay = h->low;
    wire3_commands(h, "29 01 03");
    wire3_write(h, 0, "8");
    assert_lit(h, "0:3");
    assert_text(failed(h), "t_su t_su1 t_h1");
    assert_near(check_of(h, "t_su")->worst, 0, 0);
    assert_near(check_of(h, "t_h1")->worst, 0, 0);
    assert_contains(check_of(h, "t_su")->message, "(VK1072D Rev.1.3 §6.3, a typical value)");
}

Test(wire3_timing, lines_that_start_low_are_no_frame)
{
    host *h = host_new("vk1024b");
    host_pins(h, 0);
    host_wait(h, VK_NS(20));
    host_pins(h, VK_CS_N | VK_WR_N);
    h->cs = VK_NS(250);
    wire3_commands(h, "01");
    assert_text(failed(h), "");
    assert_near(check_of(h, "t_CS")->worst, 250, 0);
    cr_assert(host_finish(h)->transfers == 1);
}

Test(wire3_timing, a_chip_select_tied_low_is_explained)
{
    host *h = host_new("vk1024b");
    h->pins &= ~VK_CS_N;
    wire3_commands(h, "01");
    assert_found(h, "mid-transfer", "raise /CS first");
    cr_assert(host_finish(h)->verdict == VK_VERDICT_EMPTY);
}

Test(wire3_timing, an_x_fails_only_in_a_frame)
{
    host *h = host_new("vk1024b");
    host_pins(h, VK_UNKNOWN(VK_CS_N | VK_WR_N | VK_DATA));
    host_wait(h, VK_US(1));
    host_pins(h, VK_CS_N | VK_WR_N);
    wire3_commands(h, "01");
    host_wait(h, VK_US(1));
    host_pulse(h, VK_UNKNOWN(VK_DATA), VK_US(1));
    cr_assert_null(finding_of(h, "unknown-level"));

    h = host_new("vk1024b");
    h->pins |= VK_UNKNOWN(VK_DATA);
    wire3_commands(h, "01");
    assert_found(h, "unknown-level", "DATA is x during a frame");
    assert_text(failed(h), "unknown-level");

    h = host_new("vk1024b");
    h->pins |= VK_UNKNOWN(VK_CS_N);
    wire3_commands(h, "01");
    assert_text(failed(h), "unknown-level");
}

Test(wire3_timing, a_supply_under_3_volts_warns)
{
    host *h = host_new("vk1024b");
    host_set(h, "vdd", "2.99V");
    assert_contains(warned(h), "low-supply");
    h = host_new("vk1024b");
    host_set(h, "vdd", "3V");
    cr_assert_null(finding_of(h, "low-supply"));
}

Test(wire3_timing, data_that_moves_twice_after_one_rise_is_one_sample_of_its_hold)
{
    host *h = host_new("vk1024b");
    wire3_frame(h, "1");
    host_wait(h, VK_US(1));
    host_pulse(h, VK_DATA, VK_US(1));
    cr_assert_eq(check_of(h, "t_h")->count, 1);
}
