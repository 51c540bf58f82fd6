/* Mains hum on a probed pin: what is taken for it, and what is then left in doubt. */
#include "capture/volts/hum.h"
#include "volts/drawn.h"

enum { PROBE = 1, PAIRS = 400 };

static vk_measured_step steps[VK_MOST_HUM_STEPS];

static double *volts_of(size_t index)
{
    return &steps[index].pins[PROBE].parts[VK_STEP_PARTS - 1];
}

/* In ms: the mean of cos(2π hz t - phase) between two times. */
static double mean_cos(double hz, double phase, double from, double to)
{
    double w = 2e-3 * M_PI * hz;
    return to > from ? (sin(w * to - phase) - sin(w * from - phase)) / (w * (to - from))
                     : cos(w * to - phase);
}

/* Steps of this length at 1 V, of which the last `share` is measured. */
static void draw(double length, double share, double hz, double amplitude, double phase)
{
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        double to = length * (double)(i + 1), from = to - share * length;
        steps[i].span = (vk_span){ms(to - length), .to = ms(to)};
        steps[i].part_ends[VK_STEP_PARTS - 1] = ms(from);
        steps[i].part_ends[VK_STEP_PARTS] = ms(to);
        *volts_of(i) = 1 + amplitude * mean_cos(hz, phase, from, to);
    }
}

static bool is_taken(vk_hum hum)
{
    return hum.cos != 0 || hum.sin != 0;
}

Test(hum, its_mean_is_that_of_the_sine)
{
    vk_hum hum = {60, 0.05 * cos(1), .sin = 0.05 * sin(1)};
    for (int length = 0; length < 30; length += 3)
        assert_close(vk_hum_mean(&hum, VK_MS(7), VK_MS(7 + length)),
                     0.05 * mean_cos(60, 1, 7, 7 + length), 1e-9);
    assert_close(vk_hum_mean(&hum, VK_MS(7), VK_US(7100)), 0.05 * mean_cos(60, 1, 7, 7.1), 1e-9);
}

Test(hum, its_rate_amplitude_and_phase_are_found_on_a_scanning_pin)
{
    static const int rungs[] = {3, 0, 1, 2, 1, 2, 1, 2};
    for (int i = 0; i < 24; i++) {
        double hz = i % 2 ? 50 : 60, amplitude = 0.02 + 0.005 * i, length = i % 3 ? 2 : 3.3;
        draw(length, 0.2, hz, amplitude, i);
        for (size_t n = 0; n < VK_COUNT(steps); n++)
            *volts_of(n) += 1.1 * rungs[n % 8];
        vk_hum hum = vk_hum_fit(steps, VK_COUNT(steps), PROBE,
                                i / 2 % 2 ? (vk_period){8, ms(8 * length)} : (vk_period){0});
        cr_assert_eq(hum.hz, hz);
        assert_close(hum.cos, amplitude * cos(i), amplitude / 200);
        assert_close(hum.sin, amplitude * sin(i), amplitude / 200);
        assert_close(hum.doubt, amplitude / 10, amplitude / 500);
    }
}

/* Periods of one step, a quarter of a cycle of 50 Hz apart. Then n pairs give the cosine and the
 * sine a weight of n each, and differ by the amplitude, as an RMS. */
static vk_hum fit_quarters(size_t pairs)
{
    return vk_hum_fit(steps, pairs + 1, PROBE, (vk_period){1, VK_MS(5)});
}

static void widen_pair(size_t pair, double volts)
{
    for (size_t i = pair + 1; i < VK_COUNT(steps); i++)
        *volts_of(i) += volts;
}

/* The two halves have these amplitudes, and the pairs differ by `rest` more and less in turn. */
static void draw_quarters(double early, double late, double rest)
{
    draw(5, 0, 50, 0, 0);
    for (size_t i = 1; i <= PAIRS; i++) {
        double turn = M_PI / 2 * (double)i;
        *volts_of(i) = *volts_of(i - 1) + (i % 2 ? rest : -rest) +
                       (i <= PAIRS / 2 ? early : late) * (cos(turn + M_PI / 2 - 1) - cos(turn - 1));
    }
}

Test(hum, it_takes_eight_pairs_which_are_weighed_against_a_quarter_of_one_without_it)
{
    draw_quarters(0.05, 0.05, 0);
    vk_hum hum = fit_quarters(8);
    assert_close(hum.cos, 0.05 * cos(1) * 8 / 8.25, 1e-9);
    assert_close(hum.sin, 0.05 * sin(1) * 8 / 8.25, 1e-9);
    assert_close(hum.doubt, 0.005 * 8 / 8.25, 1e-9);
    hum = fit_quarters(7);
    cr_assert_not(is_taken(hum));
    assert_close(hum.doubt, 1.5 * 0.05 * 7 / 7.25, 5e-4);
}

Test(hum, a_step_that_is_cut_short_is_in_no_pair)
{
    for (vk_span_kind kind = VK_SPAN_STEP; kind <= VK_SPAN_SLICE; kind++) {
        draw_quarters(0.05, 0.05, 0);
        steps[8].span.kind = kind;
        cr_assert_eq(is_taken(fit_quarters(8)), kind == VK_SPAN_STEP || kind == VK_SPAN_SLICE);
    }
}

Test(hum, steps_over_300_mv_apart_are_on_two_levels)
{
    for (int apart = 0; apart < 2; apart++) {
        draw_quarters(0.03, 0.03, 0);
        *volts_of(9) = *volts_of(8) - (apart ? 0.31 : 0.29);
        cr_assert_eq(is_taken(fit_quarters(9)), apart);
    }
}

Test(hum, over_150_mv_it_stays_in_with_one_and_a_half_times_that_as_its_doubt)
{
    draw_quarters(0.148, 0.148, 0);
    cr_assert(is_taken(fit_quarters(PAIRS)));
    draw_quarters(0.16, 0.16, 0);
    cr_assert_not(is_taken(fit_quarters(PAIRS)));
    assert_close(fit_quarters(PAIRS).doubt, 0.225, 1e-9);
}

Test(hum, the_two_halves_agree_to_70_percent_and_half_of_their_difference_is_in_doubt)
{
    for (int way = -1; way <= 1; way += 2) {
        draw_quarters(0.05 + way * 0.017, 0.05 - way * 0.017, 0);
        vk_hum hum = fit_quarters(PAIRS);
        assert_close(hypot(hum.cos, hum.sin), 0.05, 5e-5);
        double explained = pow(0.05 / hypot(0.05, 0.017), 2);
        assert_close(hum.doubt, hypot(0.05 * sqrt(0.95 - explained), 0.017), 3e-5);
        draw_quarters(0.05 + way * 0.018, 0.05 - way * 0.018, 0);
        hum = fit_quarters(PAIRS);
        cr_assert_not(is_taken(hum));
        assert_close(hum.doubt, 1.5 * 0.05, 1e-4);
    }
}

Test(hum, it_explains_half_of_the_differences_or_else_only_what_lasts_is_in_doubt)
{
    for (int way = -1; way <= 1; way += 2) {
        draw_quarters(0.05 + way * 0.005, 0.05 - way * 0.005, 0.048);
        cr_assert(is_taken(fit_quarters(PAIRS)));
        draw_quarters(0.05 + way * 0.005, 0.05 - way * 0.005, 0.052);
        cr_assert_not(is_taken(fit_quarters(PAIRS)));
        assert_close(fit_quarters(PAIRS).doubt, 1.5 * 0.045, 1e-4);
    }
    draw_quarters(0, 0, 0);
    cr_assert(!is_taken(fit_quarters(PAIRS)) && fit_quarters(PAIRS).doubt == 0);
}

/* The cosine falls by 1 across the first pair. So that pair pulls the fit down by a 400th of what
 * is added to it, and by leaving takes its own 10 mV along. */
Test(hum, a_pair_that_stands_out_by_three_times_the_rest_is_left_out_even_behind_a_larger_one)
{
    static const double cases[][3] = {/* added, added to another pair, the pull */
                                      {0.018, 0, -0.018},
                                      {0.024, 0, 0.01},
                                      {0.024, 0.2, 0.01}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        draw_quarters(0.05, 0.05, 0.01);
        widen_pair(101, cases[i][1]);
        double before = fit_quarters(PAIRS).cos;
        widen_pair(0, cases[i][0]);
        assert_close((fit_quarters(PAIRS).cos - before) * PAIRS, cases[i][2], 0.001);
    }
}

/* Each step is off by up to 0.1 V, in a way that repeats after so many. */
static void load(size_t repeat)
{
    for (size_t i = 0; i < VK_COUNT(steps); i++)
        *volts_of(i) += 0.1 * sin((double)(i % repeat * (i % repeat)));
}

static bool is_found(size_t count, vk_period period)
{
    vk_hum hum = vk_hum_fit(steps, count, PROBE, period);
    return hum.hz == 50 && hypot(hum.cos - 0.01 * cos(2), hum.sin - 0.01 * sin(2)) < 0.001;
}

Test(hum, a_step_is_held_to_its_twin_one_or_two_periods_before_once_the_hum_has_moved_on)
{
    static const struct {
        double cycles;
        size_t periods;
    } cases[] = {{1.08, 1}, {0.92, 1}, {1.07, 2}, {0.96, 2}, {1.035, 0}, {1.0 / 3, 1}, {1.025, 0}};
    for (size_t i = 0; i < 2 * VK_COUNT(cases); i++) {
        double period = 20 * cases[i / 2].cycles;
        size_t repeat = 1 + i % 2, periods = cases[i / 2].periods;
        draw(period / 8, 0.2, 50, 0.01, 2);
        load(8 * repeat);
        cr_assert_eq(is_found(VK_COUNT(steps), (vk_period){8, ms(period)}),
                     periods && periods % repeat == 0, "%zu", i);
    }
}

Test(hum, that_needs_more_than_twice_as_many_steps)
{
    draw(25.0 / 8, 0.2, 50, 0.01, 2);
    load(8);
    cr_assert(is_found(17, (vk_period){8, VK_MS(25)}) && !is_found(16, (vk_period){8, VK_MS(25)}));
}

Test(hum, without_a_period_the_twin_is_the_last_on_that_level_from_7_ms_and_32_steps_back)
{
    draw(1, 0.2, 50, 0.01, 2);
    load(7);
    cr_assert(is_found(15, (vk_period){0}) && !is_found(14, (vk_period){0}));
    for (size_t repeat = 38; repeat <= 39; repeat++) {
        draw(1, 0.2, 50, 0.01, 2);
        for (size_t i = 0; i < VK_COUNT(steps); i++)
            *volts_of(i) += (double)(i % repeat);
        cr_assert_eq(is_found(VK_COUNT(steps), (vk_period){0}), repeat == 38);
    }
}
