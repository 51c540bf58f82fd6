/* Samples from a recorded trace, each with a doubt of its own. */
#include "log/log.h"
#include "support/model_host.h"

static vk_result result;
static vk_log sink;
static vk_slopes slopes;

static vk_check *begin(vk_check_id id)
{
    host *h = host_new("vkl128");
    h->config.sample_hz = 50e6;
    result = (vk_result){.config = h->config};
    vk_log_init(&sink, &result, NULL);
    vk_log_follow(&sink, &slopes);
    return &result.checks[id];
}

static void low_time(vk_time ns, vk_time doubt_ns)
{
    static vk_time now;
    vk_moment fell = {now += VK_US(10), VK_NS(doubt_ns) / 2};
    vk_moment rose = {fell.time + VK_NS(ns), fell.doubt};
    vk_slopes_add(&slopes, &(vk_slope){.arrived = fell});
    vk_slopes_add(&slopes, &(vk_slope){.left = rose, .rising = true});
    vk_log_interval(&sink, VK_T_LOW, fell.time, rose.time);
}

Test(doubt, an_interval_has_that_of_its_two_edges)
{
    const vk_check *check = begin(VK_T_LOW);
    low_time(1304, 4);
    cr_assert_eq(check->status, VK_PASS);
    low_time(1350, 60);
    cr_assert_eq(check->status, VK_UNDECIDED);
    assert_contains(check->message, "t_LOW is 1350 ns, which the trace shows only to ±60 ns");
    low_time(1250, 60);
    cr_assert_eq(check->violations, 0);
    low_time(1290, 4);
    cr_assert_eq(check->status, VK_FAIL);
    cr_assert_eq(check->undecided, 2);
    assert_contains(check->message, "t_LOW is 1290 ns, at least 6 ns under the 1300 ns minimum");
}

Test(doubt, a_level_within_it_of_its_limit_is_undecided)
{
    static const struct {
        double volts;
        vk_status status;
    } cases[] = {{0.90, VK_PASS}, {0.95, VK_UNDECIDED}, {1.05, VK_UNDECIDED}, {1.08, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const vk_check *check = begin(VK_V_IL); /* at most 0.3 of 3.3 V */
        vk_log_sample(&sink, &(vk_sample){VK_V_IL, .value = cases[i].volts, .limit = check->limit,
                                          .seg = -1, .doubt = 0.08, .pin = "SDA"});
        cr_assert_eq(check->status, cases[i].status);
        cr_assert_eq(check->violations, cases[i].status == VK_FAIL);
        cr_assert_str_eq(check->where, "SDA");
    }
}
