/* A track's points, means and marks; and where its pulses settle. */
#include "volts/drawn.h"
#include "volts/tracks.h"

/* 1 V at 10 ns, 3 V at 30 ns, and a jump to 0 V at 40 ns. */
static vk_track *few_points(void)
{
    static const double points[][2] = {{10, 1}, {30, 3}, {40, 3}, {40, 0}, {50, 0.5}};
    vk_trace *trace = blank_trace(0);
    for (size_t i = 0; i < VK_COUNT(points); i++)
        add_point(trace, VK_NS(points[i][0]) - 500, points[i][1]);
    vk_track_seal(trace->track, 500, false);
    return trace->track;
}

Test(track, a_mean_is_over_straight_lines_and_the_track_stays_level_beyond_its_ends)
{
    static const int cases[][3] = {/* from, to, mV */
                                   {10, 30, 2000}, {15, 21, 1800}, {25, 35, 2875}, {0, 20, 1250},
                                   {35, 45, 1563}, {40, 70, 417},  {22, 22, 2200}, {2, 2, 1000}};
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_close(1000 * vk_track_mean(few_points(), VK_NS(cases[i][0]), VK_NS(cases[i][1])),
                     cases[i][2], 0.6);
}

Test(track, a_mean_square_is_of_the_difference_at_the_points_of_either_track)
{
    vk_trace *other = blank_trace(1);
    add_point(other, 0, 0);
    add_point(other, VK_NS(20), -1);
    vk_track_seal(other->track, 0, false);
    double expected = ((1.5 * 1.5 + 9) * 10 + (9 + 16) * 10 + 32 * 5) / 2 / 25;
    assert_close(vk_track_mean_square(few_points(), other->track, VK_NS(10), VK_NS(35)), expected,
                 1e-9);
    assert_close(vk_track_mean_square(other->track, few_points(), VK_NS(10), VK_NS(35)), expected,
                 1e-9);
    cr_assert_eq(vk_track_mean_square(other->track, few_points(), VK_NS(10), VK_NS(10)), 0);
}

Test(track, it_knows_its_range_its_least_change_and_its_least_and_longest_interval)
{
    const vk_track *t = few_points();
    cr_assert(t->min == 0 && t->max == 3 && t->least_change == 0.5F && t->count == 5);
    cr_assert(t->least_gap == 0 && t->most_gap == VK_NS(20) && t->period == VK_NS(10));
    cr_assert(vk_track_start(t) == VK_NS(10) && vk_track_end(t) == VK_NS(50));
}

static vk_time time_of(size_t i, double period, bool even)
{
    return 777 + llround((double)i * period) + (even ? 0 : (vk_time)(i * i % 7));
}

Test(track, its_points_come_back_in_any_order_and_are_found_by_their_times)
{
    enum { COUNT = 6 * VK_BLOCK_POINTS + 1 };
    for (int even = 0; even < 2; even++) {
        vk_trace *trace = blank_trace(0);
        for (size_t i = 0; i < COUNT; i++)
            add_point(trace, time_of(i, 1e4, even), (double)i);
        vk_track *t = trace->track;
        vk_track_seal(t, 100, false);
        vk_track_move(t, 20);
        for (size_t n = 0; n < 400; n++) {
            size_t i = n < 20 ? n / 3 * VK_BLOCK_POINTS + (n < 18 ? n % 3 * 4095 / 2 : 0)
                              : n * 7919 % COUNT;
            vk_time at = time_of(i, 1e4, even) + 120;
            cr_assert_eq(vk_track_index(t, at - 1), i - (i > 0));
            cr_assert(vk_track_index(t, at) == i && vk_track_index(t, at + 5000) == i);
            cr_assert(vk_track_time(t, i) == at && vk_track_volts(t, i) == (double)i);
            cr_assert_eq(vk_track_leave(t, 0, 0, (double)i), i + 1);
            cr_assert_eq(vk_track_leave_by(t, i / 2, i, 0, (double)i), i);
            cr_assert_eq(vk_track_leave(t, i, (double)i + 0.5, 1e6), i);
        }
    }
}

Test(track, a_quantile_is_the_nearest_of_the_sorted_values)
{
    float values[] = {5, 1, 4, 2, 3};
    cr_assert(vk_quantile(values, 5, 0.5) == 3 && vk_quantile(values, 5, 0) == 1);
    cr_assert(vk_quantile(values, 5, 0.37) == 2 && vk_quantile(values, 5, 0.38) == 3);
    cr_assert(vk_quantile(values, 5, 1) == 5 && vk_quantile(values, 1, 0.9) == 1);
}

/* Short pulses between 0.5 V and 2 V, and one long one each way that goes on by 1 mV a point. */
static vk_survey with_long_pulses(size_t points, bool of_bus)
{
    double *volts = square(0.5, 2, 5);
    for (size_t i = 0; i < points; i++) {
        volts[1005 + i] = 2 + 0.001 * (double)i;
        volts[3000 + i] = 0.5 - 0.001 * (double)i;
    }
    for (size_t i = points; i < points + 10; i++) {
        volts[1005 + i] = 0.5;
        volts[3000 + i] = 2;
    }
    return survey_as(volts, POINTS, false, of_bus);
}

Test(survey_settled, it_is_the_third_quarter_of_the_longest_stay_of_over_16_points)
{
    vk_survey survey = with_long_pulses(128, true);
    assert_close(survey.settled[true], 2 + 0.0795, 1e-5);
    assert_close(survey.settled[false], 0.5 - 0.0795, 1e-5);
    survey = with_long_pulses(17, true);
    assert_close(survey.settled[true], 2.01, 1e-3);
    assert_close(survey.settled[false], 0.49, 1e-3);
    for (int of_bus = 0; of_bus < 2; of_bus++) {
        survey = with_long_pulses(of_bus ? 16 : 128, of_bus);
        cr_assert(survey.settled[false] == survey.low && survey.settled[true] == survey.high);
    }
}

Test(survey_settled, a_stay_ends_at_the_middle_and_never_draws_a_level_inwards)
{
    for (int i = 0; i < 4; i++) {
        bool high = i / 2, ends = i % 2;
        double *volts = square(1, 3, 5), out = high ? 1 : -1;
        for (size_t n = 0; n < 128; n++)
            volts[(high ? 1005 : 1000) + n] = 2 + out * (n > 127 - 32 ? 1.1 : n < 64 ? 1.15 : 1.2);
        volts[(high ? 1005 : 1000) + 63] = 2 + out * (ends ? -0.03 : 0.03);
        volts[(high ? 1005 : 1000) + 128] = 2 - out;
        assert_close(survey_of(volts).settled[high], 2 + out * (ends ? 1.1 : 1.2), 1e-5);
        for (size_t n = 0; n < 128; n++)
            volts[(high ? 1005 : 1000) + n] = 2 + out * 0.7;
        assert_close(survey_of(volts).settled[high], 2 + out, 1e-5);
    }
}

Test(survey_settled, a_flat_line_has_settled_at_its_one_level)
{
    vk_survey survey = survey_of(begin(POINTS, 1.5));
    cr_assert(survey.flat && survey.settled[false] == 1.5 && survey.settled[true] == 1.5);
}

Test(survey_levels, a_level_is_the_mean_of_all_the_points_that_noise_spreads_around_it)
{
    for (int i = 0; i < 8; i++) {
        double noise = 0.01 + 0.02 * i, low = 0.3 * i - 1;
        const double *volts = square(low, low + 3, 700);
        spoil(noise, 0);
        vk_survey survey = survey_of(volts);
        assert_close(survey.low, low, noise / 10);
        assert_close(survey.high, low + 3, noise / 10);
        assert_close(survey.noise, noise, noise * 0.07);
    }
}

/* Without noise, a level takes one of the 256 bins on either side of its own. */
Test(survey_levels, the_heaviest_run_of_bins_is_a_level)
{
    for (int bins = 2; bins <= 3; bins++) {
        double *volts = begin(POINTS, 0);
        for (size_t i = 5000; i < POINTS; i++)
            volts[i] = i < 7000 ? 2.005 : i < 8000 ? 2.005 + 0.01 * bins : i < 9990 ? 0 : 2.55;
        volts[9] = 1e-4; /* a fine converter */
        assert_close(survey_of(volts).high, bins == 2 ? 2.005 + 0.02 / 3 : 2.005, 1e-5);
    }
}

Test(survey_levels, a_held_track_is_weighed_by_time)
{
    double *volts = begin(400, 0);
    for (size_t i = 0; i < 400; i++) {
        volts[i] = i % 8 == 0 ? 0.2 : i % 8 == 4 ? 3 : i % 8 < 4 ? 1 : 2;
        times[i] = VK_US(1) * (vk_time)((i + 3) / 4) + VK_NS(1) * (vk_time)i;
    }
    vk_survey survey = survey_as(volts, 400, true, true);
    assert_close(survey.low, 0.2, 1e-5);
    assert_close(survey.high, 3, 1e-5);
    cr_assert(survey.step == 0 && survey.noise == 0 && survey.rounding == 0);
}

Test(survey_levels, an_idle_level_has_twice_the_points_of_the_slope_below_it)
{
    for (int idles = 0; idles < 2; idles++) {
        double *volts = square(0, 2.005, 10);
        for (size_t i = 0; i < (idles ? 1450 : 1550); i++)
            volts[i] = i < 1000 ? 2.55 : 2.515;
        for (size_t i = 2000; i < 2010; i++)
            volts[i] = 2.55;
        volts[3000] = 1e-4; /* a fine converter */
        double high = survey_of(volts).high;
        cr_assert(idles ? high > 2.54 : high < 2.54, "%g", high);
    }
}

Test(survey_strays, two_in_a_row_become_their_neighbour_and_three_are_only_cut_back)
{
    for (size_t i = 0; i < 4; i++) {
        size_t run = 2 + i % 2;
        double *volts = square(0, 3, 100), out = i / 2 ? 9 : -9;
        volts[49] = 1;
        for (size_t n = 0; n < run; n++)
            volts[50 + n] = out * (n == 1 ? 2 : 1);
        vk_strays strays = survey_of(volts).strays;
        cr_assert(strays.count == run && strays.surges == (run == 3));
        cr_assert(strays.furthest.at == VK_NS(510) && (double)strays.furthest.volts == 2 * out);
        for (size_t n = 0; n < run; n++)
            cr_assert_eq(vk_track_volts(track, 50 + n), run == 2 ? 1 : i / 2 ? 3 : 0);
    }
}

Test(survey_strays, the_span_reaches_from_the_lowest_of_the_others_to_the_highest)
{
    for (int i = 0; i < 4; i++) {
        double *volts = square(-1, 3, 100), beyond = i % 2 ? 2.05 : 1.95;
        volts[50] = i / 2 ? 3 + beyond : -1 - beyond;
        volts[60] = 4;
        volts[70] = -2;
        cr_assert_eq(survey_of(volts).strays.count, (uint64_t)i % 2);
        cr_assert(i % 2 == 0 || (track->min == -2 && track->max == 4));
    }
}
