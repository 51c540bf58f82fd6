/* When an edge passes a threshold, and how well one edge and many show that. */
#include "capture/volts/crossing.h"
#include "capture/volts/usual_slope.h"
#include "volts/tracks.h"

/* Of 1.65 V, on a rise to 3.3 V that begins `late` of a period after point 100. */
static vk_passage passage_on(double points_a_tau, double late, vk_survey survey)
{
    double *volts = begin(1000, 0);
    for (size_t i = 101; i < 1000; i++)
        volts[i] = 3.3 * (1 - exp((100 + late - (double)i) / points_a_tau));
    scope_spoil(scope_begin(1, 100e6, 1000), survey.noise, survey.step);
    survey_as(volts, 1000, false, true);
    return vk_find_passage(&(vk_edge_view){track, &survey, 1, .end = 1000},
                           vk_track_leave(track, 0, -1, 1.65), 1.65, 0.66);
}

Test(crossing, the_true_time_lies_within_the_doubt_which_shrinks_with_the_points_on_the_edge)
{
    static const double cases[][3] = {/* points a time constant, noise, the most doubt in points */
                                      {0.2, 0, 1},     {1, 0, 1},      {3, 0, 0.13},
                                      {20, 0, 0.3},    {3, 0.02, 0.3}, {10, 0.02, 0.65},
                                      {60, 0.02, 1.4}, {60, 0.08, 3.6}};
    for (size_t n = 0; n < 20 * VK_COUNT(cases); n++) {
        const double *c = cases[n / 20], late = (double)(n % 20) / 20;
        vk_survey survey = {c[1] > 0 ? STEP : 0, c[1], .alike = 1, .dithered = true};
        vk_passage passage = passage_on(c[0], late, survey);
        double doubt = passage.noise + passage.fixed;
        assert_close(passage.at, 1e4 * (100 + late + c[0] * log(2)), doubt);
        cr_assert_lt(doubt, 1e4 * c[2], "%g points in case %zu", doubt / 1e4, n / 20);
        if (c[0] >= 3)
            assert_close(passage.ps_a_volt, 1e4 * c[0] / 1.65, 0.25e4 * c[0] / 1.65);
    }
}

/* At 0.1 V a point, and so 100 ns a volt. */
static vk_passage passage_on_a_ramp(double reach, vk_survey survey)
{
    double *volts = begin(100, 0);
    for (size_t i = 0; i < 100; i++)
        volts[i] = 0.1 * (double)i;
    survey_as(volts, 100, false, true);
    return vk_find_passage(&(vk_edge_view){track, &survey, 1, .end = 100}, 51, 5.03, reach);
}

Test(crossing, six_points_are_fitted_and_five_are_not)
{
    vk_survey survey = {.noise = 0.01, .alike = 1};
    vk_passage line = passage_on_a_ramp(0.25, survey), fit = passage_on_a_ramp(0.3, survey);
    assert_close(line.at, 503000, 2);
    assert_close(fit.at, 503000, 2);
    assert_close(line.noise, 3500, 2);
    assert_close(fit.noise, 3500 * 0.62, 50); /* the middle of a parabola through six points */
    assert_close(line.fixed, 0.02 * 10000, 2);
    assert_close(fit.fixed, 0.005 * 70000, 2);
}

Test(crossing, half_a_step_is_in_the_doubt_or_a_quarter_with_noise_and_so_are_rounded_times)
{
    vk_survey survey = {.step = 0.04, .alike = 1};
    assert_close(passage_on_a_ramp(0.1, survey).fixed, 200 + 2000, 2);
    survey.dithered = true;
    survey.rounding = 500;
    assert_close(passage_on_a_ramp(0.1, survey).fixed, 200 + 1000 + 500, 2);
}

Test(crossing, an_edge_that_is_not_under_way_at_both_points_may_pass_anywhere_between)
{
    for (int under_way = 0; under_way < 2; under_way++) {
        double *volts = begin(5, 0);
        volts[0] = under_way ? -0.45 : -0.35;
        volts[2] = 1;
        volts[3] = volts[4] = 2;
        vk_survey survey = {.alike = 1};
        survey_as(volts, 5, false, true);
        vk_passage passage =
            vk_find_passage(&(vk_edge_view){track, &survey, 1, .end = 5}, 2, 0.25, 0);
        assert_close(passage.fixed, under_way ? 1e4 * (0.02 + 0.55 * 0.25 * 0.75) : 7500, 2);
    }
}

/* Each end of a ramp of 0.1 V a point has 3.5 times 10 mV of doubt from noise, which is 3.5 ns. */
Test(usual_slope, a_median_has_five_quarters_of_the_noise_of_a_mean)
{
    double *volts = begin(POINTS, 0);
    for (size_t i = 0; i < POINTS; i++)
        volts[i] = fmin(fmax(0.1 * (50 - fabs((double)(i % 100) - 50)) - 2, 0), 1);
    survey_of(volts);
    vk_survey survey = {.noise = 0.01, .alike = 1, .high = 1};
    vk_thresholds limits = vk_thresholds_of_swing(&survey, 0.25);
    vk_trace_line line;
    vk_usual_slope usual[2];
    vk_line_begin(&line, track, &survey, &limits, 0, VK_NEVER);
    vk_usual_slopes(line, usual);
    cr_assert(usual[false].count == 100 && usual[true].count == 100);
    assert_close(usual[true].length.time, 50000, 5);
    assert_close(usual[true].length.doubt, 2 * 200 + 1.25 * hypot(3500, 3500) / sqrt(100), 10);
}

static vk_moment reported(size_t edges, vk_time own, vk_time limit)
{
    vk_trace_line line = {.next.length = {own, 110}, .length_noise = 100};
    return vk_usual_length(&(vk_usual_slope){edges, {1000, 20}}, &line, limit);
}

Test(usual_slope, an_edge_within_the_scatter_of_five_or_more_is_reported_at_their_median)
{
    cr_assert(reported(5, 1125, 900).time == 1000 && reported(5, 875, 900).time == 1000);
    cr_assert(reported(5, 1126, 900).time == 1126 && reported(5, 874, 900).time == 874);
    cr_assert_eq(reported(4, 1050, 900).time, 1050);
}

Test(usual_slope, the_median_can_fail_an_edge_but_only_its_own_points_can_pass_it)
{
    cr_assert_eq(reported(5, 1050, 999).doubt, 20);
    cr_assert_eq(reported(5, 1050, 1000).doubt, 160);
    cr_assert_eq(reported(5, 900, 1000).doubt, 20);
}
