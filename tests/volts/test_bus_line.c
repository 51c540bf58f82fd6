/* The edges and upsets of one line, on straight pieces whose crossings are known exactly. Its
 * levels are 0 V and 3 V, its thresholds 1 V and 2 V, and it has a point every 10 ns. */
#include "capture/volts/crossing.h"
#include "capture/volts/line.h"
#include "volts/tracks.h"

static vk_survey survey = {.alike = 1, .high = 3};
static vk_thresholds limits = {1, 2, 1, 2, -0.5, .most = 3.5};
static vk_trace_line line;

/* Upside down, which swaps its rises and falls. */
static bool flipped;

/* The corners are pairs of ns and V. The last ends the track. */
static void draw(const char *corners)
{
    double *volts = begin(POINTS, 0), from = 0, level = 0;
    size_t count = 0;
    for (char *end; *corners; corners = end + (*end == ',')) {
        double to = strtod(corners, &end), next = strtod(end, &end);
        for (; 10 * (double)count <= to; count++) {
            double v = to > from
                           ? level + (next - level) * (10 * (double)count - from) / (to - from)
                           : next;
            volts[count] = flipped ? 3 - v : v;
        }
        from = to;
        level = next;
    }
    survey_as(volts, count, true, true);
    vk_line_begin(&line, track, &survey, &limits, 0, VK_NEVER);
}

/* For a loop that runs upright, and then upside down. */
static bool next_way(void)
{
    static int ways;
    flipped = ways == 1;
    return ways++ < 2;
}

#define assert_ns(time, ns) assert_close(time, 1000 * (ns), 3)
#define assert_moment(moment, ns, doubt_ns)                                                        \
    do {                                                                                           \
        assert_ns((moment).time, ns);                                                              \
        assert_ns((moment).doubt, doubt_ns);                                                       \
    } while (0)

/* 40 ns a volt. A line through two of its points leaves a 50th of a sample open. */
#define RAMP "0 0, 103 0, 223 3, 600 3"

Test(line_edges, an_edge_leaves_one_threshold_passes_the_middle_and_arrives_at_the_other)
{
    while (next_way()) {
        draw(RAMP);
        cr_assert(line.high == flipped && line.next.rising != flipped && line.settled == 0);
        assert_moment(line.next.left, 143, 0.2);
        assert_moment(line.next.at, 163, 0.2);
        assert_moment(line.next.arrived, 183, 0.2);
        assert_moment(line.next.length, 40, 0.4);
        assert_ns(line.next.from, 143);
        assert_ns(line.steady, 143 - 0.2 - 20);
        vk_line_advance(&line);
        cr_assert(line.high != flipped && !line.falls_short && line.next.at.time == VK_NEVER);
        assert_ns(line.settled, 183);
        cr_assert_eq(line.steady, VK_NEVER);
    }
}

Test(line_edges, noise_adds_to_each_crossing_and_to_a_rise_time_as_squares)
{
    survey.noise = 0.01;
    draw(RAMP);
    assert_moment(line.next.left, 143, 0.2 + 1.4);
    assert_moment(line.next.length, 40, 0.4 + 1.4 * M_SQRT2);
    assert_ns(line.length_noise, 1.4 * M_SQRT2);
}

Test(line_edges, the_oscilloscopes_error_moves_a_threshold_and_not_the_middle)
{
    limits.error = (vk_scope_error){3, .doubt = {0.03, 0.12}};
    while (next_way()) {
        draw(RAMP);
        assert_moment(line.next.left, 143, 0.2 + 40 * (flipped ? 0.09 : 0.06));
        assert_moment(line.next.at, 163, 0.2);
        assert_moment(line.next.arrived, 183, 0.2 + 40 * (flipped ? 0.06 : 0.09));
    }
}

/* The edge takes 40 ns a volt at 0.6 V, and 60 ns at 2.4 V. */
Test(line_edges, it_moves_both_ends_of_a_rise_time_the_same_way)
{
    limits.slope_low = 0.6;
    limits.slope_high = 2.4;
    while (next_way()) {
        double own = flipped ? 0.03 : 0.06, other = 0.09 - own;
        limits.slope_error = (vk_scope_error){3, .doubt = {0.06, 0.03}};
        draw("0 0, 103 0, 163 1.5, 253 3, 600 3");
        assert_ns(line.next.from, 127);
        assert_moment(line.next.length, 90,
                      0.4 + own * (0.8 * 40 - 0.2 * 60) + other * (0.8 * 60 - 0.2 * 40));
    }
}

Test(line_edges, one_between_two_points_is_half_way_give_or_take_half_and_the_rounding)
{
    survey.rounding = 700;
    while (next_way()) {
        draw("0 0, 100 0, 110 2.2, 600 3");
        assert_moment(line.next.left, 105, 5.7);
        assert_moment(line.next.at, 105, 5.7);
        assert_moment(line.next.arrived, 105, 5.7);
        assert_moment(line.next.length, 5, 5.7);
        assert_ns(line.next.from, 102.5);
    }
}

Test(line_edges, both_of_those_points_are_clear_of_their_thresholds_by_the_noise)
{
    survey.noise = 0.02;
    for (int i = 0; i < 8; i++) {
        bool clear = i % 2;
        double by = clear ? 0.075 : 0.065, from = i / 2 % 2 ? 1 - by : 0,
               to = i / 2 % 2 ? 3 : 2 + by;
        flipped = i / 4;
        draw(text_of("0 %g, 100 %g, 110 %g, 600 %g", from, from, to, to));
        assert_ns(line.next.at.time, clear ? 105 : 100 + 10 * (1.5 - from) / (to - from));
        assert_ns(line.next.length.time, clear ? 5 : 10 / (to - from));
    }
}

Test(line_edges, a_rise_time_needs_both_its_ends_and_may_not_turn_back_past_the_middle)
{
    limits.slope_low = 0.3;
    limits.slope_high = 2.7;
    while (next_way()) {
        draw("0 0, 103 0, 203 2.5, 250 1.55, 300 2.5, 350 3, 600 3");
        assert_ns(line.next.length.time, 320 - 115);
        draw("0 0, 103 0, 203 2.5, 250 1.45, 300 2.5, 350 3, 600 3");
        cr_assert_eq(line.next.from, VK_NEVER);
        draw("0 0, 103 0, 203 2.5, 600 2.6");
        cr_assert(line.next.from == VK_NEVER && line.next.at.time != VK_NEVER);
        draw("0 0.4, 103 0.4, 223 3, 600 3");
        cr_assert_eq(line.next.from, VK_NEVER);
        draw("0 0.2, 10 0.4, 103 0.4, 223 3, 600 3");
        assert_ns(line.next.from, 5);
    }
}

/* The edge moves by 0.1 V a point, and the fit's doubt is a 200th of its window: the points within
 * reach, and one more on either side. */
Test(line_edges, a_crossing_is_fitted_within_a_fifth_of_the_swing_and_three_fifths_of_the_room)
{
    survey.step = 0.04; /* half of which takes 2 ns */
    limits.v_il = limits.slope_low = 0.6;
    limits.v_ih = limits.slope_high = 2.2;
    draw("0 0, 105 0, 405 3, 900 3");
    assert_moment(line.next.left, 165, 2 + (8 + 1) * 0.05);
    assert_moment(line.next.at, 245, 2 + (12 + 1) * 0.05);
    assert_moment(line.next.arrived, 325, 2 + (10 + 1) * 0.05);
    survey.low = -0.3;
    survey.high = 3.7;
    draw("0 0, 105 0, 405 3, 900 3");
    assert_moment(line.next.left, 165, 2 + (10 + 1) * 0.05);
    assert_moment(line.next.at, 245, 2 + (16 + 1) * 0.05);
}

Test(line_edges, a_line_that_begins_between_its_thresholds_is_at_the_level_that_it_comes_to)
{
    while (next_way()) {
        draw("0 1.2, 100 2.1, 200 3, 600 3");
        cr_assert(line.high != flipped && line.settled == VK_NS(90));
        draw("0 1.2, 4990 1.6");
        cr_assert(line.high != flipped && line.settled == 0);
        for (int brief = 0; brief < 2; brief++) {
            draw("0 1.4, 9000 1.4");
            vk_line_begin(&line, track, &survey, &limits, VK_US(1), VK_US(6) - brief);
            cr_assert(line.high == flipped && line.settled == VK_US(1));
            cr_assert_eq(line.steady < line.settled, brief);
        }
    }
}

Test(line_edges, a_flat_line_has_none)
{
    survey = (vk_survey){.alike = 1, .flat = true, .low = 1.6, .high = 1.6};
    draw(RAMP);
    cr_assert(line.high && line.next.at.time == VK_NEVER && line.settled == 0);
}

/* It is half as far 20 ns after its first point beyond the threshold, and a sample is added. */
Test(line_edges, one_that_the_end_cuts_off_has_come_to_rest_after_five_times_its_first_half)
{
    while (next_way()) {
        draw("0 0, 100 0, 110 1.05, 140 1.35, 270 1.4");
        assert_ns(line.steady, 100 - 170);
        cr_assert_eq(vk_line_upset(&line).from, VK_NEVER);
        draw("0 0, 100 0, 110 1.05, 140 1.35, 280 1.4");
        cr_assert(line.steady == VK_NEVER && vk_line_upset(&line).runt);
    }
}

/* At 40 ns a volt, up to a plateau and down again. */
static void draw_pulse(double volts, double past_middle)
{
    double turn = 163 + past_middle - 40 * (volts - 1.5);
    draw(text_of("0 0, 103 0, %g %g, %g %g, %g 0, 2000 0", 103 + 40 * volts, volts, turn, volts,
                 turn + 40 * volts));
}

Test(line_edges, a_pulse_that_stays_past_the_middle_for_250_ns_has_two_edges_that_end_there)
{
    while (next_way()) {
        draw_pulse(1.95, 250);
        cr_assert_eq(line.next.at.time, VK_NEVER);
        draw_pulse(1.95, 260);
        assert_ns(line.next.left.time, 143);
        assert_ns(line.next.at.time, 163);
        assert_ns(line.next.arrived.time, 163);
        cr_assert(line.next.rising != flipped && line.next.from == VK_NEVER && !line.falls_short);
        vk_line_advance(&line);
        assert_ns(line.next.left.time, 423);
        assert_ns(line.next.at.time, 423);
        assert_ns(line.next.arrived.time, 443);
        cr_assert(line.next.rising == flipped && line.next.from == VK_NEVER && line.falls_short);
        cr_assert_eq(vk_line_upset(&line).from, VK_NEVER);
        vk_line_advance(&line);
        cr_assert(!line.falls_short && line.next.at.time == VK_NEVER);
    }
}

Test(line_edges, it_is_past_the_middle_by_more_than_the_noise)
{
    survey.noise = 0.02;
    draw_pulse(1.565, 600);
    cr_assert_eq(line.next.at.time, VK_NEVER);
    draw_pulse(1.575, 600);
    cr_assert_neq(line.next.at.time, VK_NEVER);
}

Test(line_upsets, a_runt_gets_a_40th_of_the_band_beyond_what_noise_does_or_lasts_250_ns)
{
    survey.noise = 0.01;
    survey.step = 0.02;
    limits.v_ih = 3 - (limits.v_il = 0.5);
    for (int i = 0; i < 8; i++) {
        bool deep = i % 2, lasts = i / 2 % 2;
        double volts = 0.5 + 0.055 + 0.01 + 0.05 + (deep ? 0.002 : -0.002);
        flipped = i / 4 % 2;
        draw(text_of("0 0, 90 0, 100 %g, %d %g, %d 0, 900 0", volts, 330 + 10 * lasts, volts,
                     340 + 10 * lasts));
        vk_upset upset = vk_line_upset(&line);
        cr_assert_eq(upset.from, deep || lasts ? VK_NS(100) : VK_NEVER);
        if (deep || lasts)
            cr_assert(upset.runt && upset.high == flipped && upset.to == VK_NS(340 + 10 * lasts));
        if (deep)
            assert_close(upset.peak, flipped ? 3 - volts : volts, 1e-6);
        cr_assert(deep || !lasts || isnan(upset.peak));
        cr_assert_eq(vk_line_upset(&line).from, VK_NEVER);
    }
}

Test(line_upsets, each_level_has_one_overshoot_and_its_runts_in_turn)
{
    while (next_way()) {
        draw("0 0, 40 0, 50 -0.6, 60 0, 70 -0.7, 80 0, 90 1.3, 100 0, 200 0, 210 3, 220 3.4, "
             "230 3.6, 240 3, 400 3");
        vk_upset first = vk_line_upset(&line), second = vk_line_upset(&line);
        cr_assert(!first.runt && first.high == flipped && first.from == VK_NS(50));
        cr_assert(first.to == VK_NS(60) && second.runt && second.from == VK_NS(90));
        cr_assert_eq(vk_line_upset(&line).from, VK_NEVER);
        vk_line_advance(&line);
        first = vk_line_upset(&line);
        cr_assert(!first.runt && first.high != flipped && first.from == VK_NS(230));
    }
}

/* A curve of so many points, through 0 V at this one. It gains `slope` a point there. */
static double *parabola(size_t count, double zero, double slope, double bend)
{
    double *volts = begin(count, 0);
    for (size_t i = 0; i < count; i++)
        volts[i] = ((double)i - zero) * (slope + bend * ((double)i - zero));
    return volts;
}

static vk_passage passage(const double *volts, size_t count, size_t index, double reach)
{
    survey_as(volts, count, false, true);
    return vk_find_passage(&(vk_edge_view){track, &survey, 1, .end = count}, index, 0, reach);
}

/* The variance of a parabola through n even points, x from their middle, in that of one point. */
static double leverage(double n, double x)
{
    double squares = (n * n - 1) / 12;
    return 1 / n + x * x / (n * squares) +
           pow(x * x - squares, 2) * 180 / (n * (n * n - 1) * (n * n - 4));
}

/* The track's first and last points are not fitted. */
Test(crossing, a_parabola_is_fitted_exactly_with_the_noise_of_least_squares)
{
    survey.noise = 0.02;
    survey.step = 0.01;
    for (int i = 0; i < 12; i++) {
        double zero = 4.3 + i, slope = 0.1 + 0.01 * i, ps_a_volt = 1e4 / slope;
        vk_passage found =
            passage(parabola(22, zero, slope, i % 2 ? 0.002 : -0.002), 22, 5 + (size_t)i, 9);
        assert_close(found.at, 1e4 * zero, 2);
        assert_close(found.ps_a_volt, ps_a_volt, 1);
        assert_close(found.noise, 0.07 * sqrt(leverage(20, zero - 10.5)) * ps_a_volt, 1);
        assert_close(found.fixed, 0.005 * ps_a_volt + 21e4 / 200, 1);
    }
}

/* On eight points these have no part in any parabola. Their squares come to 264. */
Test(crossing, what_the_fit_leaves_beyond_twice_the_noise_counts_at_two_standard_deviations)
{
    static const double cubic[] = {0, -7, 5, 7, 3, -3, -7, -5, 7, 0};
    survey.noise = 0.01;
    for (int i = 0; i < 4; i++) {
        double *volts = parabola(10, 4.3, 0.2, 0.004), size = 0.001 * i;
        for (size_t n = 0; n < 10; n++)
            volts[n] += size * cubic[n];
        double misfit = fmax(264 * size * size / 5 - 2e-4, 0);
        assert_close(passage(volts, 10, 5, 9).fixed, 2 * sqrt(misfit) * 5e4 + 9e4 / 200, 1);
    }
}

/* A line leaves 200 ps open, and a fit 50 ps for each point. */
Test(crossing, a_fit_is_taken_up_to_one_and_a_half_times_the_doubt_of_a_line)
{
    for (int fitted = 0; fitted < 2; fitted++) {
        survey.step = (fitted ? 410 : 390) * 2 / 1e5;
        assert_close(passage(parabola(11, 5.5, 0.1, 0), 11, 6, 9).fixed, fitted ? 910 : 590, 1);
    }
}

Test(crossing, one_side_of_the_window_is_at_most_four_times_the_other)
{
    survey.noise = 0.1;
    for (int early = 0; early < 2; early++) {
        size_t index = early ? 3 : 97;
        vk_passage found = passage(parabola(100, (double)index - 0.5, 0.1, 0), 100, index, 99);
        assert_close(found.fixed, (3 + 4 * (3 + 1) - 1) * 50, 1);
    }
}

Test(crossing, the_window_ends_at_a_gap_and_a_crossing_in_one_may_be_anywhere_in_it)
{
    survey.noise = 0.1;
    for (size_t gap = 45; gap <= 55; gap += 5) {
        double *volts = parabola(100, 49.3, 0.1, 0);
        for (size_t i = gap; i < 100; i++)
            times[i] += VK_NS(30);
        vk_passage found = passage(volts, 100, 50, 1);
        assert_close(found.fixed, gap == 50 ? 0.7 * 4e4 : 15 * 50, 1);
    }
}

Test(crossing, a_line_has_the_slower_slope_of_its_two_points_and_of_its_window)
{
    static const double cases[][6] = {{-2, -0.3, -0.1, 0.3, 0.9, 2},
                                      {-2, -1.2, -0.05, 0.05, 1.2, 2}};
    survey.noise = 0.01;
    begin(6, 0);
    assert_close(passage(cases[0], 6, 3, 0.5).ps_a_volt, 2.5e4, 1);
    assert_close(passage(cases[1], 6, 3, 0.5).noise, 0.035 * 1e5, 1);
    static const double shelves[] = {-0.6, -0.45, -0.4, 0.4, 0.45, 0.6};
    assert_close(passage(shelves, 6, 3, 0.5).ps_a_volt, 5e4 / 1.2, 1);
    survey.noise = survey.step = 1;
    assert_close(passage(shelves, 6, 3, 0.5).noise, 5e4, 1);
    assert_close(passage(shelves, 6, 3, 0.5).fixed, 5e3 + 0.5 * 5e4 / 1.2, 1);
}

Test(crossing, a_line_is_off_by_as_much_as_the_slope_changes_on_either_side)
{
    static const double cases[][3] = {/* the slopes before and after, the change */
                                      {1, 0.7, 0.3},
                                      {1.5, 0.8, 0.5},
                                      {0.9, 2, 1},
                                      {1, 0.35, 9},
                                      {9, 1, 9}};
    begin(4, 0);
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const double volts[] = {-0.4 - 0.5 * cases[i][0], -0.4, 0.1, 0.1 + 0.5 * cases[i][1]};
        assert_close(passage(volts, 4, 2, 0).fixed, 1e4 * fmin(0.02 + cases[i][2] * 0.16, 0.8), 1);
        assert_close(passage(volts, 3, 2, 0).fixed, 8e3, 1);
        assert_close(passage(volts + 1, 3, 1, 0).fixed, 8e3, 1);
    }
}
