/* The log alone: how samples and findings are counted, kept, worded and told. */
#include "log/conclusion.h"
#include "log/log.h"
#include "support/model_host.h"

#include <inttypes.h>

static vk_result result;
static vk_log sink;
static const char *told;

static void on_violation(void *context, const vk_violation *v)
{
    (void)context;
    told = text_of("%s%s %s %" PRId64 "-%" PRId64 " #%" PRIu64 "%s|", told, v->id,
                   vk_status_name(v->status), v->from, v->at, v->nth, v->message ? " worded" : "");
}

static vk_check *begin(const char *part, double sample_hz, const char *waived)
{
    vk_error error;
    host *h = host_new(part);
    h->config.sample_hz = sample_hz;
    if (waived)
        cr_assert(vk_config_waive(&h->config, waived, "agreed", &error));
    result = (vk_result){.config = h->config};
    vk_log_init(&sink, &result, &(vk_observer){.violation = on_violation});
    told = "";
    return result.checks;
}

static void sample(vk_check_id id, double value, double min, double max, bool only_warns)
{
    static vk_time at;
    at += 10;
    vk_limit limit = {true, min, max, VK_BASIS_ASSUMED, "source"};
    vk_log_sample(&sink, &(vk_sample){id, at - 5, at, value, limit, only_warns, .seg = -1});
}

/* The one bin that holds samples. */
static size_t bin_of(const vk_check *check)
{
    size_t bin = 0;
    while (bin < VK_HISTOGRAM_BINS && check->histogram[bin] != check->count)
        bin++;
    return bin;
}

Test(log, a_check_without_samples_has_no_figures)
{
    const vk_check *checks = begin("vkl128", 0, NULL);
    for (size_t id = 0; id < VK_CHECK_COUNT; id++)
        cr_assert(isnan(checks[id].worst) && isnan(checks[id].margin) &&
                  isnan(checks[id].deciding_hz));
    cr_assert(result.first_transfer == VK_NEVER);
}

Test(log, a_value_on_its_limit_lies_in_the_bin_on_the_passing_side)
{
    const struct {
        vk_check_id id;
        int ns;
        double reference;
        size_t bin; /* bin 65 begins at the reference */
    } cases[] = {{VK_T_LOW, 1300, 1300, 65},
                 {VK_T_AA, 900, 900, 64},
                 {VK_F_SCL, 2500, 400e3, 64},
                 {VK_F_SCL, 5000, 400e3, 48},
                 {VK_T_SP, 50, 50, 64},
                 {VK_T_HD_DAT, 100, 100, 65},
                 {VK_T_LOW, 1950, 1300, 73},
                 {VK_T_LOW, 1, 1300, 0},
                 {VK_T_LOW, 999999, 1300, VK_HISTOGRAM_BINS - 1}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const vk_check *check = begin("vkl128", 0, NULL) + cases[i].id;
        vk_log_interval(&sink, cases[i].id, 0, VK_NS(cases[i].ns));
        cr_assert(bin_of(check) == cases[i].bin, "case %zu: bin %zu", i, bin_of(check));
        assert_near(vk_check_bin_floor(check, 65), cases[i].reference, 0);
    }
}

Test(log, a_level_is_binned_against_its_minimum_or_else_its_maximum)
{
    const vk_check *checks = begin("vkl128", 0, NULL);
    sample(VK_LCD_ON_RMS, 0.5, 0.5, 4, false);
    sample(VK_LCD_DC, 0.05, NAN, 0.05, false);
    sample(VK_LCD_VOP, 1, 0, 2, false);
    cr_assert(bin_of(&checks[VK_LCD_ON_RMS]) == 65 && bin_of(&checks[VK_LCD_DC]) == 64);
    cr_assert(bin_of(&checks[VK_LCD_VOP]) == 48);
    const vk_check *on = &checks[VK_LCD_ON_RMS];
    assert_near(vk_check_bin_floor(on, 1), 0.5 / 16, 0);
    assert_near(vk_check_bin_floor(on, 66), 0.5 * 17 / 16, 0);
    assert_near(vk_check_bin_floor(on, VK_HISTOGRAM_BINS - 1), 0.5 * 256, 0);
    cr_assert(vk_check_bin_floor(on, 0) == -INFINITY);
    cr_assert(vk_check_bin_floor(on, VK_HISTOGRAM_BINS) == INFINITY);
}

Test(log, every_violation_is_told_and_the_first_worst_is_kept)
{
    const vk_check *checks = begin("vkl128", 0, NULL);
    const vk_time lows[] = {9, 7, 7, 8, VK_US(2)};
    const vk_time answers[] = {VK_NS(100), VK_NS(950), VK_NS(950), VK_NS(901), VK_NS(900)};
    for (vk_time i = 0; i < 5; i++)
        vk_log_interval(&sink, VK_T_LOW, 10 * i, 10 * i + lows[i]);
    assert_text(told, "t_LOW fail 0-9 #1 worded|t_LOW fail 10-17 #2 worded|"
                      "t_LOW fail 20-27 #3 worded|t_LOW fail 30-38 #4|");
    for (vk_time i = 0; i < 5; i++)
        vk_log_interval(&sink, VK_T_AA, i, i + answers[i]);
    cr_assert(checks[VK_T_LOW].from == 10 && checks[VK_T_AA].from == 1);
    cr_assert(vk_result_violations(&result) == 4 + 3);
    assert_contains(checks[VK_T_AA].message, "t_AA is 950 ns, 50 ns over the 900 ns maximum");
}

Test(log, a_level_that_stays_wrong_is_told_once_and_a_failure_outranks_a_warning)
{
    const vk_check *vop = begin("vkl128", 0, NULL) + VK_LCD_VOP;
    sample(VK_LCD_VOP, 3.5, 3, 5, false);
    sample(VK_LCD_VOP, 4.75, 3, 5, false);
    sample(VK_LCD_VOP, 3.25, 3, 5, false);
    cr_assert(vop->worst == 4.75 && vop->margin == 0.25 && !*vop->message && !*vop->where);
    sample(VK_LCD_VOP, 9, 3, 5, true);
    sample(VK_LCD_VOP, 2.5, 3, 5, false);
    sample(VK_LCD_VOP, 2.75, 3, 5, false);
    sample(VK_LCD_VOP, 4, 3, 5, false);
    sample(VK_LCD_VOP, 5.25, 3, 5, false);
    assert_text(told, "lcd_vop warn 35-40 #1 worded|lcd_vop fail 45-50 #2 worded|"
                      "lcd_vop fail 75-80 #3 worded|");
    cr_assert(vop->count == 8 && vop->violations == 4 && vop->from == 45 && vop->at == 50);
    assert_contains(vop->message, "2.5 V, 0.5 V under the 3 V minimum (source, assumed).");
    sample(VK_LCD_VOP, 6, 3, 5, false);
    assert_contains(vop->message, "6 V, 1 V over the 5 V maximum");
}

Test(log, messages_name_the_pixel_the_ratio_and_the_spike)
{
    const vk_check *checks = begin("vkl128", 0, NULL);
    vk_limit limit = {true, NAN, 1, VK_BASIS_PANEL, "the panel"};
    vk_log_sample(&sink, &(vk_sample){VK_LCD_OFF_RMS, 0, VK_MS(1), 1.5, limit, .seg = 0, .com = 3});
    assert_text(checks[VK_LCD_OFF_RMS].where, "SEG0:COM3");
    assert_text(checks[VK_LCD_OFF_RMS].message, "At 1 ms, lcd_off_rms is 1.5 V at SEG0:COM3, 0.5 V "
                                                "over the 1 V maximum (the panel).");
    sample(VK_LCD_OFF_RMS, 3, NAN, 1, false);
    assert_text(checks[VK_LCD_OFF_RMS].where, "");
    sample(VK_LCD_BIAS, 2, 3, 3, false);
    assert_contains(checks[VK_LCD_BIAS].message, "lcd_bias is 1/2, but the panel needs 1/3.");
    vk_log_set_place(&sink, (vk_place){.line = "SDA"});
    vk_log_interval(&sink, VK_T_SP, 0, VK_NS(20));
    assert_contains(checks[VK_T_SP].message,
                    "20 ns: a spike on SDA, within the 50 ns that the input");
}

Test(log, the_deciding_rate_has_two_digits_and_at_least_doubles_the_samples)
{
    const struct {
        int ns;
        double hz;
        const char *words;
    } cases[] = {{1300, 77e6, "to decide it to 1 %."}, /* 1 / 13 ns */
                 {1313, 77e6, "to decide."},
                 {1330, 34e6, "1330 ns, within one sample of the 1300 ns minimum"},
                 {1100, 8e6, "Sample at 8 MHz or more to decide."}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const vk_check *low = begin("vkl128", 4e6, NULL) + VK_T_LOW;
        vk_log_interval(&sink, VK_T_LOW, 0, VK_NS(cases[i].ns));
        assert_near(low->deciding_hz, cases[i].hz, 0);
        assert_contains(low->message, cases[i].words);
        vk_log_interval(&sink, VK_T_LOW, 0, VK_NS(1549));
        vk_log_interval(&sink, VK_T_LOW, 0, VK_NS(1000));
        cr_assert(isnan(low->deciding_hz) && low->undecided == 2 && low->violations == 1);
    }
}

Test(log, figures_of_the_board_and_supply_are_exact_in_a_capture_too)
{
    const vk_check *checks = begin("vkl128", 1e6, NULL);
    vk_log_interval(&sink, VK_T_RISE_I2C, 0, VK_NS(300));
    vk_log_interval(&sink, VK_T_FALL_I2C, 0, VK_NS(300));
    vk_log_interval(&sink, VK_T_OFF, 0, VK_MS(100));
    cr_assert(checks[VK_T_RISE_I2C].status == VK_PASS && checks[VK_T_FALL_I2C].status == VK_PASS);
    cr_assert(checks[VK_T_OFF].status == VK_PASS);
    checks = begin("vk1024b", 1e6, NULL);
    vk_log_interval(&sink, VK_T_RISE_3WIRE, 0, VK_NS(120));
    vk_log_interval(&sink, VK_T_FALL_3WIRE, 0, VK_NS(121));
    cr_assert(checks[VK_T_RISE_3WIRE].status == VK_PASS);
    cr_assert(checks[VK_T_FALL_3WIRE].status == VK_FAIL);
}

Test(log, a_diagram_has_the_16_edges_up_to_its_sample_and_6_after)
{
    const vk_check *checks = begin("vkl128", 0, NULL);
    for (vk_time at = 1; at <= 40; at++) {
        vk_log_edge(&sink, (vk_edge){at, 0});
        if (at == 3 || at == 25)
            vk_log_interval(&sink, at == 3 ? VK_F_SCL : VK_T_LOW, 0, at);
    }
    cr_assert(checks[VK_T_LOW].edge_count == 22 && checks[VK_F_SCL].edge_count == 22);
    for (vk_time i = 0; i < 22; i++)
        cr_assert(checks[VK_T_LOW].edges[i].at == 10 + i && checks[VK_F_SCL].edges[i].at == 1 + i);
}

Test(log, findings_are_told_counted_and_sorted_and_keep_six_wordings)
{
    begin("vkl128", 0, "no-ack");
    vk_log_find(&sink, 30, VK_FOUND_BROKEN_BYTE, VK_WARNING, "one");
    vk_log_find(&sink, 40, VK_FOUND_BROKEN_BYTE, VK_WARNING, "two\x01");
    vk_log_find(&sink, 50, VK_FOUND_BROKEN_BYTE, VK_WARNING, "one");
    vk_log_find(&sink, 30, VK_FOUND_BROKEN_BYTE, VK_FAILURE, "one");
    vk_log_find(&sink, 10, VK_FOUND_NO_ACK, VK_FAILURE, "waived");
    assert_text(told, "broken-byte warn 30-30 #1 worded|broken-byte warn 40-40 #2 worded|"
                      "broken-byte warn 50-50 #3|broken-byte fail 30-30 #1 worded|"
                      "no-ack waived 10-10 #1 worded|");
    for (int i = 0; i < 9; i++)
        vk_log_find(&sink, 60, VK_FOUND_NOT_READY, VK_NOTE, "%d", i);
    const vk_finding *found = result.findings;
    cr_assert(result.finding_count == 4 + 6 && found[9].count == 4);
    cr_assert(found[0].at == 10 && found[1].count == 2 && found[2].severity == VK_FAILURE);
    cr_assert_null(strchr(found[3].message, 1));
    cr_assert(vk_result_violations(&result) == 1);
    vk_result_close(&result, true);
    cr_assert(result.failures == 1 && result.warnings == 2);
}

Test(log, the_verdict_counts_the_first_check_and_the_last_and_waives_no_pass)
{
    const vk_check *checks = begin("vk1024b", 0, "t_CS");
    vk_log_interval(&sink, VK_F_CLK, 0, VK_US(1));
    vk_log_interval(&sink, VK_T_CS, 0, VK_US(1));
    sample(VK_LCD_DC, 2, NAN, 1, false);
    sample(VK_LCD_ON_RMS, 0.5, 1, NAN, true);
    cr_assert(vk_result_violations(&result) == 2);
    vk_result_close(&result, true);
    cr_assert(result.failures == 2 && result.warnings == 1);
    cr_assert(checks[VK_T_CS].status == VK_PASS);
}

Test(log, a_repeat_multiplies_only_what_came_since_the_mark)
{
    static vk_log_counts mark;
    const vk_check *checks = begin("vkl128", 0, NULL);
    for (int round = 0; round < 2; round++) {
        vk_log_mark(&sink, mark);
        sample(VK_LCD_LEVELS, 0, NAN, 1, false);
        sample(VK_LCD_DC, 1000, NAN, 1, false);
    }
    vk_log_repeat(&sink, mark, 10);
    cr_assert(checks[VK_LCD_LEVELS].count == 12 && checks[VK_LCD_LEVELS].histogram[0] == 12);
    cr_assert(checks[VK_LCD_DC].violations == 12 && checks[VK_LCD_LEVELS].violations == 0);
    cr_assert(checks[VK_LCD_DC].histogram[VK_HISTOGRAM_BINS - 1] == 12);
}

Test(log, rounding_noise_on_a_value_or_its_limits_is_no_violation)
{
    const vk_check *checks = begin("vkl128", 0, NULL);
    sample(VK_LCD_FRAME, 80.00004, NAN, 80, false);
    sample(VK_LCD_FRAME, 80, 80.00004, NAN, false);
    sample(VK_LCD_FRAME, 80, NAN, 79.99996, false);
    cr_assert(checks[VK_LCD_FRAME].violations == 0);
    sample(VK_LCD_FRAME, 80.0001, NAN, 80, false);
    cr_assert(checks[VK_LCD_FRAME].violations == 1);
}
