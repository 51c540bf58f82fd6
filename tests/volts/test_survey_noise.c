/* A track's noise, from ripples whose bends are known exactly. */
#include "volts/tracks.h"

Test(survey_noise, a_trace_without_any_has_that_of_its_converters_steps)
{
    double *volts = square(0, 3, 100);
    volts[50] = STEP;
    vk_survey survey = survey_of(volts);
    assert_close(survey.noise, STEP / sqrt(12), 1e-7);
    cr_assert(!survey.dithered && survey.alike == 1);
}

/* A ripple of ±a from point to point bends each by 4a, which is √6 times the noise. */
static double *rippled(double *volts, size_t from, size_t to, double a)
{
    for (size_t i = from; i < to; i++)
        volts[i] += i % 2 ? a : -a;
    return volts;
}

Test(survey_noise, it_is_the_rms_of_the_bends_up_to_three_times_itself)
{
    static const double cases[][2] = {/* so many times as large in a 20th, and counted */
                                      {1, 1},
                                      {2.8, 1},
                                      {5, 0}};
    for (size_t n = 0; n < VK_COUNT(cases); n++) {
        double *volts = rippled(square(0, 3, 2500), 0, POINTS, 0.01), larger = cases[n][0];
        rippled(volts, 500, 1000, 0.01 * (larger - 1));
        volts[4000] = 3.2;
        volts[6000] = -0.2;
        double rms = sqrt(1 + cases[n][1] * (larger * larger - 1) / 20) * 0.04 / sqrt(6);
        assert_close(survey_as(volts, POINTS, false, false).noise, rms, rms / 100);
    }
}

Test(survey_noise, it_is_that_of_the_quietest_three_tenths_where_the_rest_is_traffic)
{
    for (int quiet = 0; quiet < 2; quiet++) {
        double *volts = begin(POINTS, 1);
        size_t split = quiet ? 3300 : 2700;
        rippled(rippled(volts, 0, split, 0.01), split, POINTS, 0.5);
        volts[9000] = 1.6;
        volts[9501] = 0.4;
        volts[10] += 0.001;
        cr_assert_eq(survey_as(volts, POINTS, false, false).noise < 0.017, quiet);
    }
}

Test(survey_noise, it_is_told_from_the_whole_of_a_long_track)
{
    enum { LONG = 100000 };
    for (int late = 0; late < 2; late++) {
        double *volts = rippled(begin(LONG, 1), 0, LONG, 0.01);
        rippled(volts, late ? LONG / 2 : 0, late ? LONG : LONG / 2, 0.01);
        volts[700] = 1.2;
        volts[900] = 0.8;
        volts[10] += 0.001;
        assert_close(survey_as(volts, LONG, false, false).noise, sqrt(2.5) * 0.04 / sqrt(6), 4e-4);
    }
}

Test(survey_noise, under_16_points_tell_none)
{
    for (size_t count = 17; count <= 18; count++) {
        double *volts = rippled(begin(count, 1), 0, count, 0.01);
        volts[0] += 1e-4;
        volts[1] = volts[0] + 1e-4;
        cr_assert_eq(survey_as(volts, count, false, true).noise > 0.01, count == 18);
    }
}

Test(survey_noise, a_clipped_level_does_not_count_as_quiet)
{
    double *volts = square(0, 3, 1000);
    spoil(0.03, STEP);
    for (size_t i = 0; i < POINTS; i++)
        volts[i] = fmin(volts[i], 2.5);
    assert_close(survey_of(volts).noise, 0.0305, 0.002);
}

/* Between its extremes the trace has a slope that never turns, and so many points of ripple. */
Test(survey_noise, it_shows_between_the_extremes_if_32_points_lie_there_and_a_quarter_turn)
{
    static const size_t cases[][3] = {{1000, 270, 1}, {1000, 230, 0}, {34, 34, 1}, {30, 30, 0}};
    for (size_t n = 0; n < VK_COUNT(cases); n++) {
        double *volts = begin(2000, 0);
        for (size_t i = 0; i < 1500; i++)
            volts[i] = i < cases[n][0] ? 1 + 0.001 * (double)i : 3;
        rippled(volts, 0, cases[n][1], 0.01);
        cr_assert_eq(survey_as(volts, 2000, true, true).step > 0, cases[n][2] > 0, "%zu", n);
    }
}

/* A ripple with a period of 16 points bends by 4a between points that are 8 apart. */
static vk_survey with_slow_ripple(double fast, double slow, size_t period)
{
    double *volts = rippled(square(0, 3, 2500), 0, POINTS, fast);
    for (size_t i = 0; i < POINTS; i++)
        volts[i] += i / (period / 2) % 2 ? slow : -slow;
    volts[10] += 0.001;
    volts[4000] = 3.2;
    volts[6000] = -0.2;
    return survey_of(volts);
}

Test(survey_noise, that_of_far_points_counts_from_1_2_times_the_near_to_4_percent_of_the_range)
{
    for (size_t period = 16; period <= 128; period *= 8) {
        vk_survey survey = with_slow_ripple(0.02, 0.022, period);
        cr_assert_eq(survey.alike, 1);
        survey = with_slow_ripple(0.02, 0.03, period);
        assert_close(survey.noise, 0.12 / sqrt(6), 1e-3);
        assert_close(survey.alike, 2.25, 0.9);
        survey = with_slow_ripple(0.005, 0.08, period);
        assert_close(survey.noise, 0.32 / sqrt(6), 1e-3);
        cr_assert_eq(survey.alike, (double)period / 2);
        cr_assert_eq(with_slow_ripple(0.005, 0.087, period).alike, 1);
    }
}

/* Of all the points that have such neighbours. */
static double rms_bend(const double *volts, size_t count, size_t lag)
{
    double sum = 0, used = 0;
    for (size_t i = lag; i + lag < count; i++) {
        double bend = volts[i - lag] - 2 * volts[i] + volts[i + lag];
        sum += bend * bend;
        used++;
    }
    return sqrt(sum / used / 6);
}

/* It is at 0 V, but for a few points at its ends that give it a range of 3 V. */
Test(survey_noise, on_a_short_track_it_is_that_of_every_point_with_neighbours_at_that_distance)
{
    static const size_t lags[] = {1, 8, 64};
    for (size_t n = 0; n < VK_COUNT(lags); n++) {
        double *volts = begin(700, 0);
        for (size_t i = 0; i < 700; i++)
            volts[i] = (i / lags[n] % 2 ? 0.02 : -0.02) + 0.004 * sin((double)(i * i));
        for (size_t i = 0; i < 9; i++) { /* too many to be strays */
            volts[i] = -1.5;
            volts[699 - i] = 1.5;
        }
        vk_survey survey = survey_as(volts, 700, false, true);
        assert_close(survey.noise, rms_bend(volts + 9, 682, lags[n]), 1e-7);
    }
}

Test(survey_noise, the_points_that_tell_it_are_out_of_step_with_a_clock)
{
    for (size_t phase = 0; phase < 8; phase++) {
        double *volts = rippled(begin(POINTS, 1), 0, POINTS, 0.01);
        for (size_t i = phase; i < POINTS; i += 8)
            volts[i] += i % 2 ? 0.03 : -0.03;
        volts[20] = 0.9;
        volts[41] = 1.1;
        double rms = rms_bend(volts, POINTS, 1);
        assert_close(survey_as(volts, POINTS, false, false).noise, rms, rms / 4);
    }
}

/* Between 0 V and 3 V, with a ripple that shows only against points that are 8 apart. */
static double *slowly_rippled(void)
{
    double *volts = rippled(begin(POINTS, 1.5), 0, POINTS, 0.002);
    for (size_t i = 0; i < POINTS; i++)
        volts[i] += i / 8 % 2 ? 0.01 : -0.01;
    volts[100] += 1e-4;
    volts[101] = volts[100] + 1e-4;
    for (size_t i = 0; i < 10; i++) {
        volts[i] = 0;
        volts[10 + i] = 3;
    }
    return volts;
}

Test(survey_noise, far_points_are_on_one_level_if_all_between_are_within_a_fifth_of_the_range)
{
    for (int i = 0; i < 4; i++) {
        double *volts = slowly_rippled();
        for (size_t n = 35; n < POINTS; n += 16)
            volts[n] += (i % 2 ? 0.56 : 0.64) * (i / 2 ? 1 : -1);
        cr_assert_eq(survey_of(volts).alike > 1, i % 2, "%d", i);
    }
}

Test(survey_noise, and_the_outer_two_within_a_50th)
{
    for (int i = 0; i < 4; i++) {
        double *volts = slowly_rippled();
        for (size_t n = 20; n < POINTS; n++)
            volts[n] += (double)(n % 320) * (i % 2 ? 0.058 : 0.062) / 16 * (i / 2 ? 1 : -1);
        cr_assert_eq(survey_of(volts).alike > 1, i % 2, "%d", i);
    }
}

Test(survey_noise, where_no_level_lasts_for_three_points_two_tell_it)
{
    double *volts = rippled(square(1, 1.185, 2), 0, POINTS, 0.01);
    volts[20] = 0.9;
    volts[41] = 1.3;
    volts[101] = volts[100] + 1e-4;
    assert_close(survey_as(volts, POINTS, false, false).noise, 0.02 / M_SQRT2, 1e-4);
}

Test(survey_noise, a_bend_of_one_step_is_noise_however_rare)
{
    double *volts = begin(2000, 1);
    for (size_t i = 5; i < 2000; i += 10)
        volts[i] += STEP;
    assert_close(survey_as(volts, 2000, false, false).noise, STEP * sqrt(0.1), 1e-4);
}

Test(survey_noise, a_larger_one_on_a_quiet_line_is_not)
{
    double *volts = begin(2000, 1);
    for (size_t i = 5; i < 2000; i += 10)
        volts[i] += i == 5 ? STEP : 2 * STEP;
    assert_close(survey_as(volts, 2000, false, false).noise, STEP / sqrt(12), 1e-4);
}

/* The noise is 65 mV, so a level is 0.33 V wide, and a bin more on either side. */
Test(survey_levels, a_level_has_the_points_within_two_and_a_half_times_the_noise)
{
    for (int within = 0; within < 2; within++) {
        double *volts = square(0, 3, 5000), apart = within ? 0.24 : 0.36;
        for (size_t i = 0; i < 500; i++)
            volts[i] = apart;
        rippled(volts, 500, POINTS, 0.04);
        volts[700] = -0.041;
        volts[7001] = 3.041;
        assert_close(survey_as(volts, POINTS, false, false).low, within ? apart / 10 : 0, 1e-4);
    }
}

Test(survey_levels, a_level_is_clipped_only_if_the_others_noise_reaches_beyond_one_step)
{
    for (int i = 0; i < 4; i++) {
        bool top = i / 2, beyond = i % 2;
        double *volts = begin(POINTS, top ? 3 : 0), level = top ? 0 : 3, out = top ? -STEP : STEP;
        for (size_t n = 0; n < 2000; n++)
            volts[n] = level + out * round(sin(M_PI / 2 * (double)n));
        volts[101] += beyond ? out : 0;
        vk_survey survey = survey_of(volts);
        cr_assert(survey.dithered);
        cr_assert_eq(top ? survey.clipped_high : survey.clipped_low, beyond);
    }
}

Test(survey_levels, a_clipped_level_has_over_half_of_its_points_on_the_extreme)
{
    for (int i = 0; i < 4; i++) {
        bool top = i / 2, clipped = i % 2;
        double *volts = begin(POINTS, top ? 0 : 3);
        spoil(0.03, STEP);
        for (size_t n = 0; n < 1000; n++)
            volts[n] = (top ? 3 : 0) + (n < (clipped ? 520 : 480) ? 0 : top ? -STEP : STEP);
        vk_survey survey = survey_of(volts);
        cr_assert_eq(top ? survey.clipped_high : survey.clipped_low, clipped);
    }
}
