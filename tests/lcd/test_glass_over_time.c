/* What the glass gets from a host that stops, resets and changes the drive at any moment. */
#include "support/model_host.h"

#include <stdio.h>

/* Sends `bytes` every `period`, over a lit picture on 3.3 V glass. */
static host *repeating(const char *bytes, vk_time period, int times)
{
    host *h = host_new("vkl128");
    h->config.panel = (vk_panel){.duty = 4, .bias = 3, .v_on = 1.7, .v_threshold = 1.25};
    i2c_write(h, "00 FF*15 00");
    for (vk_time next = h->now + period; times > 0; times--, next += period) {
        i2c_write(h, bytes);
        host_wait(h, next - h->now);
    }
    return h;
}

Test(glass_over_time, restarts_before_the_second_polarity_are_dc)
{
    /* A lit pixel gets 3.3 V for a slot of 4.717 ms, and 1.1 V for the rest of 17.78 ms in 18. */
    host *h = repeating("EA BC C8", VK_MS(18), 280);
    assert_text(failed(h), "lcd_frame lcd_dc");
    assert_near(check_of(h, "lcd_dc")->worst, (3.3 * 4.717 + 1.1 * 13.067) / 18, 0.02);
    assert_contains(check_of(h, "lcd_dc")->advice, "again and again");
    assert_contains(check_of(h, "lcd_frame")->advice, "before it completes a period");
}

Test(glass_over_time, one_stop_in_mid_period_is_harmless_and_many_at_one_phase_are_not)
{
    /* 2 periods and a half slot of 1.5625 ms, in which a lit pixel gets 3.3 V. */
    for (int times = 1; times <= 19; times += 9) {
        host *h = repeating("C0", VK_MS(1), 1);
        for (int i = 0; i < times; i++) {
            i2c_write(h, "C8");
            host_wait(h, VK_NS(26562500) - VK_US(240));
            i2c_write(h, "C0");
            host_wait(h, VK_MS(20));
        }
        host_wait(h, VK_SECONDS(3));
        assert_near(check_of(h, "lcd_dc")->worst, times * 3.3 * 1.5625e-3, 1e-5);
        assert_text(failed(h), times > 1 ? "lcd_dc" : "");
    }
}

Test(glass_over_time, the_worst_second_is_the_first_that_holds_the_stop)
{
    host *h = repeating("C0", VK_MS(1), 1);
    host_wait(h, VK_MS(4250) + 1 - h->now);
    i2c_write(h, "C8");
    host_wait(h, VK_NS(1562500) - VK_US(240));
    i2c_write(h, "C0");
    host_wait(h, VK_SECONDS(10));
    const vk_check *dc = check_of(h, "lcd_dc");
    assert_near(dc->worst, 3.3 * 1.5625e-3, 1e-5);
    cr_assert(dc->from == VK_MS(3300) && dc->at == VK_MS(4300));
}

Test(glass_over_time, a_drive_that_is_left_alone_has_no_dc_however_slow_and_strong)
{
    host *h = host_new("vkl128");
    host_set(h, "vdd", "5.5V");
    host_set(h, "oscillator", "slow");
    i2c_write(h, "BC C8 00 FF*16");
    host_wait(h, VK_SECONDS(30));
    assert_near(check_of(h, "lcd_dc")->worst, 0, 0);
}

Test(glass_over_time, a_clock_that_is_missing_for_a_short_while_leaves_its_dc)
{
    host *h = repeating("E9 C8", VK_MS(50), 1);
    i2c_write(h, "C0");
    assert_near(check_of(h, "lcd_dc")->worst, 3.3 * 0.05, 0.001);
}

Test(glass_over_time, a_drive_that_never_completes_a_period_has_no_frame_rate)
{
    /* One slot, which leaves no DC, each time. A whole period in between starts the count anew. */
    for (int variant = 0; variant < 3; variant++) {
        host *h = repeating("C0", VK_MS(1), 1);
        for (int i = 0; i < (variant ? 33 : 32); i++) {
            i2c_write(h, "C8");
            host_wait(h, VK_US(3125 - 240) + (variant == 2 && i == 16 ? VK_US(12500) : 0));
            i2c_write(h, "C0");
        }
        assert_text(failed(h), variant == 1 ? "lcd_frame" : "");
    }
}

Test(glass_over_time, a_wrong_bias_is_found_though_the_drive_restarts_after_each_period)
{
    for (int times = 3; times <= 4; times++) {
        host *h = repeating("EA CC", VK_US(13000), times);
        i2c_write(h, "C0");
        cr_assert(check_of(h, "lcd_bias")->status == (times == 4 ? VK_FAIL : VK_NOT_MEASURED));
    }
}

Test(glass_over_time, a_wrong_period_is_excused_once_in_ten_but_not_once_in_nine)
{
    for (int round = 9; round <= 10; round++) {
        host *h = repeating("C8", VK_US(206250), 1);
        for (int i = 0; i < 20; i++) {
            i2c_write(h, "CC");
            host_wait(h, VK_US(12500 - 240));
            i2c_write(h, "C8");
            host_wait(h, (round - 1) * VK_US(12500) - VK_US(240));
        }
        cr_assert(check_of(h, "lcd_bias")->status == (round == 9 ? VK_FAIL : VK_PASS));
    }
}

Test(glass_over_time, a_set_up_that_switches_on_before_it_sets_the_bias_shows_no_wrong_period)
{
    host *h = repeating("EA CC C8", VK_US(50000), 40);
    assert_text(failed(h), "");
}

Test(glass_over_time, quick_restarts_starve_the_last_coms)
{
    /* After 0.1 ms at rest come six slots, and COM2 is selected in only one of them. */
    for (int times = 3; times <= 4; times++) {
        host *h = repeating("EA C8", VK_US(18750 + 108), times);
        const vk_check *lit = check_of(h, "lcd_on_rms");
        assert_text(failed(h), times == 4 ? "lcd_on_rms" : "");
        if (times == 3)
            continue;
        assert_near(lit->worst, sqrt((3.3 * 3.3 + 5 * 1.1 * 1.1) / 6 * 18750 / 18858), 1e-5);
        assert_text(lit->where, "SEG0:COM2");
        assert_contains(lit->advice, "fewer slots");
    }
}

Test(glass_over_time, quick_restarts_count_though_each_set_up_starts_the_drive_twice)
{
    host *h = repeating("EA CC C8", VK_US(18750 + 216), 6);
    assert_text(failed(h), "lcd_on_rms");
    assert_contains(check_of(h, "lcd_on_rms")->advice, "fewer slots");
}

Test(glass_over_time, a_display_that_the_host_flashes_is_not_faint)
{
    for (int pause_us = 12499; pause_us <= 12500; pause_us++) {
        host *h = repeating("C0", VK_MS(1), 1);
        for (int i = 0; i < 6; i++) {
            i2c_write(h, "C8");
            host_wait(h, VK_US(50000 - 240));
            i2c_write(h, "C0");
            host_wait(h, VK_US(pause_us - 240));
        }
        assert_near(check_of(h, "lcd_on_rms")->worst, 1.9053 * (pause_us < 12500 ? sqrt(0.8) : 1),
                    1e-4);
    }
}

Test(glass_over_time, a_picture_that_the_host_clears_just_after_lighting_it_is_in_the_film)
{
    host *h = host_new("vkl128");
    i2c_write(h, "00 00*16");
    i2c_write(h, "C8");
    host_wait(h, VK_MS(30));
    i2c_write(h, "00 F0");
    host_wait(h, VK_MS(12));
    i2c_write(h, "00 00");
    host_wait(h, VK_MS(12));
    i2c_write(h, "00 0F");
    host_wait(h, VK_MS(50));
    const vk_result *result = host_finish(h);
    cr_assert_eq(result->film_total, 5); /* off, blank, SEG0, blank, SEG1 */
    assert_text(lit_text(&result->film[3].lit), "");
}

/* The property: the checker against a plain integration of the waves. */

enum { MAX_STEPS = 20000 };

static vk_lcd_step steps[MAX_STEPS];
static size_t step_count;

static void record(void *context, const vk_lcd_step *step)
{
    (void)context;
    cr_assert(step_count < MAX_STEPS);
    steps[step_count++] = *step;
}

static double integral(int seg, int com, vk_time from, vk_time to, int power)
{
    double sum = 0;
    for (size_t i = 0; i + 1 < step_count; i++) {
        vk_time start = steps[i].at > from ? steps[i].at : from;
        vk_time end = steps[i + 1].at < to ? steps[i + 1].at : to;
        if (end > start)
            sum +=
                pow(steps[i].com[com] - steps[i].seg[seg], power) * (double)(end - start) * 1e-12;
    }
    return sum;
}

static host *random_host(uint64_t seed, bool recorded)
{
    static const char *const vkl128[] = {"EA C8",    "EA BC C8", "C0", "C8", "CC",
                                         "A4",       "B8",       "F3", "F0", "00 5A*16",
                                         "00 F0*16", "E9",       "E8"};
    static const char *const vk2c24b[] = {"84 03", "84 03", "84 02", "82 00", "82 03",     "82 0C",
                                          "86 01", "86 00", "8A 35", "88 01", "80 00 5A*8"};
    static const char *const vk1072d[] = {"02 03", "00 01", "01 03", "02", "29", "24", "21"};
    vk_error error;
    seed_chance(seed);
    host *h = host_new((const char *[]){"vkl128", "vk2c24b", "vk1072d"}[seed % 3]);
    int seg = seed % 3 == 1 ? 12 : 0;
    h->config.ram_seed = seed;
    h->config.panel = (vk_panel){.v_on = 0.1,
                                 .v_threshold = 3,
                                 .shape_count = 2,
                                 .shapes = {{.seg = seg, .com = 0}, {.seg = seg + 1, .com = 1}}};
    h->model = vk_model_create(&h->config, &(vk_observer){.lcd = recorded ? record : NULL}, &error);
    host_pins(h, h->pins);
    step_count = 0;
    vk_time pace = VK_MS(5) << below(6), jitter = below(2) ? 1 : pace;
    for (int64_t habit = below(1000); h->now < VK_MS(2500);) {
        int64_t pick = below(4) ? habit : below(1000);
        if (seed % 3 == 2)
            wire3_commands(h, text_of("%s%s", h->now ? "" : "29 01 03 ", vk1072d[pick % 7]));
        else
            i2c_write(h,
                      seed % 3 ? vk2c24b[h->now ? pick % 11 : 0] : vkl128[h->now ? pick % 13 : 0]);
        host_wait(h, pace + below(jitter));
    }
    host_power(h, false);
    host_wait(h, VK_SECONDS(2));
    host_power(h, true);
    return h;
}

static double over_its_interval(const vk_check *check, int power)
{
    int seg, com;
    cr_assert(sscanf(check->where, "SEG%d:COM%d", &seg, &com) == 2);
    double seconds = (double)(check->at - check->from) * 1e-12;
    return integral(seg, com, check->from, check->at, power) /
           (power == 1 ? fmax(seconds, 1) : seconds);
}

Test(glass_over_time, dc_and_rms_agree_with_a_plain_integration_of_the_waves)
{
    int harmful = 0, harmless = 0;
    for (uint64_t seed = 1; seed <= 36; seed++) {
        host *h = random_host(seed, true);
        const vk_check *dc = check_of(h, "lcd_dc");
        double worst = 0;
        for (vk_time to = 0; to < VK_MS(3700); to += VK_MS(23))
            for (int i = 0; i < 2; i++)
                worst = fmax(worst, fabs(integral(h->config.panel.shapes[i].seg, i,
                                                  to - VK_SECONDS(1), to, 1)));
        /* A second may begin anywhere in a period, and the checker's begin a tenth apart. */
        if (dc->at - dc->from < VK_MS(900) && dc->worst > 0.01) {
            cr_assert(finding_of(h, "no-clock"), "seed %d", (int)seed);
            assert_near(fabs(over_its_interval(dc, 1)),
                        dc->worst * (double)(dc->at - dc->from) * 1e-12, 1e-4);
            cr_assert(dc->worst >= 0.9 * worst - 0.035, "seed %d", (int)seed);
        } else {
            cr_assert(fabs(dc->worst - worst) <= 0.1 * worst + 0.035, "seed %d: %g, not %g",
                      (int)seed, dc->worst, worst);
        }
        *(dc->status == VK_FAIL ? &harmful : &harmless) += 1;
        for (int lit = 0; lit < 2; lit++) {
            const vk_check *rms = check_of(h, lit ? "lcd_on_rms" : "lcd_off_rms");
            if (rms->count)
                assert_near(rms->worst, sqrt(over_its_interval(rms, 2)), 1e-5);
        }
    }
    cr_assert(harmful >= 5 && harmless >= 5, "%d and %d", harmful, harmless);
}

Test(glass_over_time, skipping_the_periods_that_repeat_changes_no_figure)
{
    static vk_result whole;
    for (uint64_t seed = 1; seed <= 36; seed++) {
        whole = *host_finish(random_host(seed, true)); /* what is drawn is not skipped */
        const vk_result *skipped = host_finish(random_host(seed, false));
        for (size_t id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
            const vk_check *a = &whole.checks[id], *b = &skipped->checks[id];
            cr_assert(a->count == b->count && a->at == b->at && (!a->count || a->worst == b->worst),
                      "seed %d: %s", (int)seed, vk_checks[id].name);
        }
    }
}
