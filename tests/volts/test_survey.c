/* What a track is found to be like, on either side of each figure that decides it. */
#include "capture/volts/faults.h"
#include "volts/tracks.h"

static void delay(size_t first, vk_time by)
{
    for (size_t i = first; i < POINTS; i++)
        times[i] += by;
}

Test(survey_times, a_track_is_walked_by_its_segments)
{
    const double *volts = begin(POINTS, 0);
    delay(1000, VK_US(1));
    delay(4096, VK_NS(90));
    delay(POINTS - 1, VK_SECONDS(3));
    vk_survey survey = survey_of(volts);
    cr_assert(track->period == VK_NS(10) && survey.gaps == 3 && survey.rounding == 0);
    cr_assert_eq(survey.first_gap, VK_NS(9990));
    cr_assert_eq(survey.missing, VK_SECONDS(3) + VK_NS(1120));
    static const struct {
        size_t from;
        vk_time bridged;
        size_t gap;
    } cases[] = {{0, 0, 1000},
                 {1000, VK_NS(99), 4096},
                 {1000, VK_NS(100), POINTS - 1},
                 {POINTS - 1, 0, POINTS}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        uint64_t gap = 0;
        vk_gapless stretch = {vk_track_time(track, cases[i].from), VK_NEVER, VK_NEVER};
        vk_track_narrow(track, cases[i].bridged, &gap, &stretch);
        cr_assert_eq(gap, cases[i].gap);
        cr_assert(gap == POINTS ? stretch.resumes == VK_NEVER
                                : stretch.to == vk_track_time(track, gap - 1) &&
                                      stretch.resumes == vk_track_time(track, gap));
    }
    cr_assert(survey_as(volts, POINTS, true, true).gaps == 0 && track->period == 0);
}

Test(survey_times, a_gap_is_over_one_and_a_half_periods)
{
    const double *volts = begin(POINTS, 0);
    delay(777, VK_NS(5));
    vk_survey survey = survey_of(volts);
    cr_assert(survey.gaps == 0 && survey.rounding == 2500);
    delay(777, 1);
    survey = survey_of(volts);
    cr_assert(survey.gaps == 1 && survey.rounding == 0);
}

Test(survey_times, long_intervals_are_gaps_while_they_are_rare_and_else_rounding_or_a_simulators)
{
    static const struct {
        size_t every;
        int longer_ns;
        uint64_t gaps;
        vk_time rounding;
    } cases[] = {{101, 10, 99, 0}, {23, 10, 0, 5000}, {23, 20, 0, 10000}, {23, 21, 0, 0}};
    for (size_t n = 0; n < VK_COUNT(cases); n++) {
        const double *volts = begin(POINTS, 0);
        for (size_t i = 0; i < POINTS; i++)
            times[i] += VK_NS(cases[n].longer_ns) * (vk_time)(i / cases[n].every);
        vk_survey survey = survey_of(volts);
        cr_assert(survey.gaps == cases[n].gaps && survey.rounding == cases[n].rounding, "%zu", n);
        delay(5000, VK_US(1));
        cr_assert_eq(survey_of(volts).gaps, cases[n].gaps + (cases[n].longer_ns <= 20));
    }
}

Test(survey_times, rounding_is_told_from_a_tenth_of_a_period_on)
{
    for (int told = 0; told < 2; told++) {
        const double *volts = begin(POINTS, 0);
        delay(777, told ? 2100 : 1900);
        vk_trace trace = {.survey = survey_of(volts)};
        vk_config config = chip("i2c-fast");
        vk_model *model = vk_model_create(&config, NULL, &(vk_error){""});
        trace.track = track;
        vk_fault_record(&trace, model);
        cr_assert_eq(!!found(vk_model_finish(model, 0), "trace", "from 10 ns to 1"), told);
        vk_model_destroy(model);
    }
}

Test(survey_times, under_32_intervals_do_not_show_that_times_are_even)
{
    const double *volts = begin(POINTS, 0);
    delay(9, VK_US(1));
    cr_assert_eq(survey_as(volts, 32, false, true).gaps, 0);
    cr_assert_eq(survey_as(volts, 33, false, true).gaps, 1);
}

static uint64_t strays_among(double *volts, size_t count, size_t strays, double at)
{
    for (size_t n = 0; n < strays; n++)
        volts[3 + 9 * n] = at;
    return survey_as(volts, count, false, false).strays.count;
}

Test(survey_strays, they_lie_half_the_span_beyond_the_others_or_6_volts_from_a_line_at_0)
{
    cr_assert_eq(strays_among(square(0, 3, 100), POINTS, 1, 4.45), 0);
    cr_assert_eq(strays_among(square(0, 3, 100), POINTS, 1, 4.55), 1);
    cr_assert(track->max == 3 && vk_track_volts(track, 3) == 0);
    cr_assert_eq(strays_among(square(0, 3, 100), POINTS, 1, -1.45), 0);
    cr_assert_eq(strays_among(square(0, 3, 100), POINTS, 1, -1.55), 1);
    cr_assert_eq(track->min, 0);
    cr_assert_eq(strays_among(begin(POINTS, 0), POINTS, 1, 5.9), 0);
    cr_assert_eq(strays_among(begin(POINTS, 0), POINTS, 1, 6.1), 1);
    cr_assert_eq(strays_among(begin(POINTS, 0.9), POINTS, 1, 3), 0);
    cr_assert_eq(strays_among(begin(POINTS, 1.1), POINTS, 1, 3), 1);
    cr_assert_eq(strays_among(begin(POINTS, 5), POINTS, 1, 0), 0);
}

Test(survey_strays, they_are_at_most_eight_and_one_in_100000_of_at_least_100_points)
{
    cr_assert_eq(strays_among(begin(POINTS, 3), POINTS, 8, 14), 8);
    cr_assert_eq(strays_among(begin(POINTS, 3), POINTS, 9, 14), 0);
    cr_assert_eq(strays_among(begin(100000, 3), 100000, 9, 14), 9);
    cr_assert_eq(strays_among(begin(100000, 3), 100000, 10, 14), 0);
    cr_assert_eq(strays_among(begin(100, 3), 100, 1, 14), 1);
    cr_assert_eq(strays_among(begin(99, 3), 99, 1, 14), 0);
    double *volts = begin(POINTS, 3);
    volts[5] = 14;
    cr_assert_eq(survey_as(volts, POINTS, true, true).strays.count, 0);
}

Test(survey_strays, the_furthest_is_told_and_the_levels_are_those_of_the_rest)
{
    double *volts = square(0, 3, 100);
    volts[0] = 9;
    volts[5150] = -700;
    volts[POINTS - 1] = 20;
    vk_survey survey = survey_of(volts);
    cr_assert(survey.strays.furthest.at == VK_NS(51500) && survey.strays.furthest.volts == -700);
    cr_assert(!survey.flat && survey.low == 0 && survey.high == 3 && !survey.strays.surges);
    cr_assert(vk_track_volts(track, 0) == 0 && vk_track_volts(track, 5150) == 3);
}

Test(survey_levels, many_marks_of_a_point_out_of_range_are_clipping)
{
    double *volts = square(0, 3, 100);
    cr_assert_eq(strays_among(volts, POINTS, 9, 1.1e6), 0);
    vk_survey survey = survey_of(volts);
    cr_assert(survey.clipped_high && !survey.clipped_low && track->max == 3);
    strays_among(volts, POINTS, 9, 0.9e6);
    cr_assert_not(survey_of(volts).clipped_high);
}

static bool is_flat(double low, double high, double noise)
{
    const double *volts = square(low, high, 1000);
    spoil(noise, 0);
    return survey_of(volts).flat;
}

Test(survey_levels, two_levels_lie_20_mv_8_noises_and_a_fifth_of_the_first_apart)
{
    cr_assert(is_flat(0, 0.017, 0.001) && !is_flat(0, 0.021, 0.001));
    cr_assert(is_flat(0, 0.4, 0.1) && !is_flat(0, 0.9, 0.1));
    cr_assert(is_flat(3, 3.55, 0) && !is_flat(3, 3.8, 0));
}

Test(survey_levels, a_shelf_within_a_quarter_of_the_range_is_no_second_level)
{
    for (int apart = 0; apart < 2; apart++) {
        double *volts = begin(POINTS, 0), shelf = apart ? 1.1 : 0.9;
        for (size_t i = 6000; i < 9100; i++)
            volts[i] = i < 9000 ? shelf : 4;
        assert_close(survey_of(volts).high, apart ? shelf : 4, 1e-3);
    }
}

Test(survey_levels, a_line_idles_at_a_higher_level_that_has_an_eighth_of_the_points)
{
    static const double cases[][3] = {/* points, volts, the high level */
                                      {700, 3, 3},
                                      {500, 3, 2},
                                      {700, 2.3, 2.3},
                                      {700, 2.2, 2}};
    for (size_t n = 0; n < VK_COUNT(cases); n++) {
        double *volts = square(0, 2, 10);
        for (size_t i = 0; i < (size_t)cases[n][0]; i++)
            volts[i] = cases[n][1];
        vk_survey survey = survey_of(volts);
        assert_close(survey.high, cases[n][2], 1e-3);
        assert_close(survey.settled[true], cases[n][1], 1e-3);
    }
}

Test(survey_levels, a_level_without_the_noise_of_the_other_is_clipped_from_100_points_on)
{
    static const struct {
        size_t points;
        double noise;
        bool clipped;
    } cases[] = {{120, 0.03, true}, {80, 0.03, false}, {5000, 0.012, true}, {5000, 0.005, false}};
    for (size_t n = 0; n < 2 * VK_COUNT(cases); n++) {
        bool top = n % 2;
        double *volts = begin(POINTS, top ? 0 : 3);
        spoil(cases[n / 2].noise, STEP);
        for (size_t i = 0; i < cases[n / 2].points; i++)
            volts[i] = top ? 3 : 0;
        vk_survey survey = survey_of(volts);
        cr_assert_eq(top ? survey.clipped_high : survey.clipped_low, cases[n / 2].clipped, "%zu",
                     n);
        cr_assert_not(top ? survey.clipped_low : survey.clipped_high);
    }
}

Test(survey_noise, it_is_found_on_a_busy_line_with_the_converters_step)
{
    static const size_t half_periods[] = {2, 5, 40, 1000};
    for (size_t n = 0; n < VK_COUNT(half_periods); n++) {
        const double *volts = square(0, 3.3, half_periods[n]);
        spoil(0.03, STEP);
        vk_survey survey = survey_of(volts);
        assert_close(survey.noise, 0.0305, n ? 0.003 : 0.01); /* the steps add 20 mV / √12 */
        assert_close(survey.step, STEP, 1e-4);
        assert_close(survey.high, 3.3, 0.005);
        cr_assert(survey.dithered && survey.alike == 1);
    }
}

Test(survey_noise, the_curves_of_a_clock_that_never_settles_are_none)
{
    for (size_t half_period = 16; half_period < 70; half_period += 4) {
        double *volts = square(0, 3.3, half_period);
        for (size_t i = 1; i < POINTS; i++)
            volts[i] += (volts[i - 1] - volts[i]) * exp(-4.0 / (double)half_period);
        spoil(0.02, STEP);
        assert_close(survey_of(volts).noise, 0.021, 0.02);
    }
}

static const double *with_slow_noise(double rms)
{
    double *volts = begin(POINTS, 0), noise = 0;
    spoil(rms * sqrt(1 - 0.9 * 0.9), 0);
    for (size_t i = 0; i < POINTS; i++)
        volts[i] = (noise = 0.9 * noise + volts[i]) + (i / 1000 % 2 ? 3.3 : 0);
    return volts;
}

Test(survey_noise, on_a_bus_points_in_a_row_may_share_it)
{
    vk_survey survey = survey_of(with_slow_noise(0.04));
    assert_close(survey.noise, 0.04, 0.005);
    assert_close(survey.alike, 14, 5); /* 6 / (6 - 8 · 0.9 + 2 · 0.81) */
    assert_close(survey_of(with_slow_noise(0.12)).noise, 0.12, 0.015);
    cr_assert_eq(survey_as(with_slow_noise(0.04), POINTS, false, false).alike, 1);
}

Test(survey_noise, it_dithers_the_steps_from_about_half_of_one)
{
    for (int enough = 0; enough < 2; enough++) {
        const double *volts = square(0, 3.3, 1000);
        spoil(enough ? 0.009 : 0.006, STEP);
        cr_assert_eq(survey_of(volts).dithered, enough);
    }
}

Test(survey_noise, a_large_least_change_is_an_edge_and_no_step)
{
    cr_assert_eq(survey_of(square(0, 0.11, 100)).step, 0);
    assert_close(survey_of(square(0, 0.09, 100)).step, 0.09, 1e-4);
    cr_assert_eq(survey_of(square(3, 3.4, 100)).step, 0);
    assert_close(survey_of(square(3, 3.3, 100)).step, 0.3, 1e-4);
    for (int coarse = 0; coarse < 2; coarse++) {
        double *volts = square(0, 3, 100);
        volts[100] = coarse ? 0.4 : 0.35;
        assert_close(survey_of(volts).step, coarse ? 0 : 0.35, 1e-4);
    }
}

Test(survey_noise, a_doubt_is_three_and_a_half_times_the_noise_of_a_mean)
{
    vk_survey survey = {.step = 0.02, .noise = 0.1, .alike = 4};
    assert_close(vk_noise_doubt(&survey, 3), 0.35, 1e-9);
    assert_close(vk_noise_doubt(&survey, 16), 0.175, 1e-9);
    assert_close(vk_level_doubt(&survey, 16), 0.175, 1e-9);
    assert_close(vk_level_doubt(&survey, 1e6), 0.02, 1e-9);
    assert_close(vk_noise_peak(&survey), 0.56, 1e-9);
}
