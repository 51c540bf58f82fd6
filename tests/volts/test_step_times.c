/* When the steps of a drive begin, from one COM of a VK1072D at 3.3 V. Its shortest step is 2 ms,
 * and the least jump 4 % of Vop. Times are in ms. */
#include "capture/volts/step_times.h"
#include "volts/drawn.h"

#define LEAST_JUMP 0.132

static vk_span spans[5000];
static vk_step_times finder;

static size_t find_spans(const vk_trace *com)
{
    vk_config config = chip("vk1072d");
    vk_time reached = vk_track_start(com->track);
    size_t count = 0;
    vk_step_times_begin(&finder, com, &config, reached, vk_track_end(com->track));
    for (; vk_step_times_next(&finder, &spans[count]); reached = spans[count++].to)
        cr_assert(count + 1 < VK_COUNT(spans) && llabs(spans[count].from - reached) <= 1);
    assert_close(reached, (double)vk_track_end(com->track), 1);
    return count;
}

static recorded *level_line(double hz, double length)
{
    recorded *scope = scope_begin(1, hz, (size_t)lround(length * hz / 1e3) + 1);
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[0][i] = 1.5;
    return scope;
}

/* Adds a jump that settles with this time constant. */
static void jump(recorded *scope, double at, double volts, double tau)
{
    for (size_t i = 0; i < scope->count; i++) {
        double age = (double)i * 1e3 / scope->hz - at;
        scope->volts[0][i] += age < 0 ? 0 : tau > 0 ? volts * (1 - exp(-age / tau)) : volts;
    }
}

static void ramp(recorded *scope, double from, double to, double per_ms)
{
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[0][i] += per_ms * (fmin(fmax((double)i * 1e3 / scope->hz, from), to) - from);
}

/* Of the line's first four onsets, the number that lie between two times. */
static int onsets_in(const vk_trace *com, double from, double to)
{
    vk_config config = chip("vk1072d");
    int count = 0;
    vk_step_times_begin(&finder, com, &config, 0, vk_track_end(com->track));
    for (size_t i = VK_STAYS_AROUND + 1; i < VK_COUNT(finder.onsets); i++)
        count += finder.onsets[i] > ms(from) && finder.onsets[i] < ms(to) &&
                 finder.onsets[i] < finder.to;
    return count;
}

Test(step_onsets, the_shortest_step_is_that_of_the_parts_fastest_rate_and_highest_duty)
{
    cr_assert_eq(vk_shortest_step(chip("vk1072d").part), VK_MS(2));
    assert_close(vk_shortest_step(chip("vk2c24b").part), 1e12 / 248 / 32, 1);
}

Test(step_onsets, the_finest_bin_is_a_128th_of_that_or_a_sample)
{
    find_spans(trace_of(level_line(1e6, 1), 0));
    cr_assert_eq(finder.finest, VK_MS(2) / 128);
    find_spans(trace_of(level_line(50e3, 1), 0));
    cr_assert_eq(finder.finest, VK_US(20));
}

/* Six periods of 1/4 duty and 1/3 bias. The SEGs may give it a spike as each step begins. */
static void assert_scan(double hz, double step, double tau, double spike, double noise, double off)
{
    static const int rungs[] = {3, 0, 1, 2, 1, 2, 1, 2};
    recorded *scope = level_line(hz, 24.2 * step);
    for (int n = 0; n < 24; n++) {
        double volts = 1.1 * (rungs[(n + 1) % 8] - rungs[n % 8]), at = (n + 0.613) * step;
        jump(scope, at, volts, tau);
        jump(scope, at, copysign(1, volts) * spike, 0);
        jump(scope, at, -copysign(1, volts) * spike, 0.08);
    }
    vk_trace *com = trace_of(scope_spoil(scope, noise, 0), 0);
    com->survey.noise = noise;
    cr_assert_eq(find_spans(com), 25, "%g Hz, %g, %g, %g", hz, step, tau, spike);
    for (int n = 1; n < 25; n++) {
        cr_assert(fabs((double)spans[n].from / 1e9 - (n - 0.387) * step) <= off,
                  "%g Hz, %g, %g, %g: %g", hz, step, tau, spike,
                  (double)spans[n].from / 1e9 - (n - 0.387) * step);
        cr_assert(spans[n].kind == (n < 24 ? VK_SPAN_STEP : VK_SPAN_EARLY));
        cr_assert(!spans[n].still || tau > step / 3);
    }
}

Test(step_onsets, a_square_jump_is_placed_to_a_sample_or_the_finest_bin)
{
    for (int i = 0; i < 12; i++) {
        double hz = 10e3 * (1 + i * i / 4.0);
        assert_scan(hz, 2.003 + 0.61 * (i % 4), 0, 0, 0, 1.5 * fmax(1e3 / hz, 2.0 / 128));
    }
}

Test(step_onsets, an_rc_curve_is_placed_to_a_32nd_of_a_step)
{
    for (int i = 0; i < 24; i++) {
        double step = 2.003 + 1.01 * (i % 3);
        assert_scan(100e3, step, step * (0.02 + 0.02 * i), 0, i % 2 * 0.008, step / 32);
    }
}

Test(step_onsets, a_spike_either_way_begins_its_step_and_no_other)
{
    for (int i = 0; i < 12; i++)
        assert_scan(100e3, 2.003, 0.1 + 0.05 * i, i % 2 ? 0.7 : -0.7, 0, i % 2 ? 2.0 / 32 : 0.2);
}

/* A bin may hold all of a jump. If it holds a third, the next is only a third off the line. */
Test(step_onsets, a_jump_needs_4_percent_of_vop_beside_the_noise_of_two_bins)
{
    static const double shares[] = {0.98, 1.1, 3.1};
    for (size_t i = 0; i < 4 * VK_COUNT(shares); i++) {
        double noise = i % 2 ? 0.03 : 0, least = LEAST_JUMP + M_SQRT2 * 3.5 * noise;
        int count = 0;
        for (int phase = 0; phase < 20; phase++) {
            recorded *scope = level_line(100e3, 6);
            double at = 3.005 + 0.02 * phase;
            jump(scope, at, (i / 2 % 2 ? 1 : -1) * shares[i / 4] * least, 0);
            vk_trace *com = trace_of(scope, 0);
            com->survey = (vk_survey){.noise = noise, .alike = 1000};
            count += onsets_in(com, at - at / 32, at + at / 32);
        }
        cr_assert(i / 4 == 0   ? count == 0
                  : i / 4 == 1 ? count > 0
                               : count == 20,
                  "%zu: %d", i, count);
    }
}

Test(step_onsets, a_mean_of_many_points_has_less_noise)
{
    vk_trace *com = trace_of(level_line(100e3, 1), 0);
    com->survey.noise = 0.1;
    assert_close(vk_trace_noise(com, VK_US(250)), 0.07, 1e-9);
}

/* The line jumps at 1 ms. */
static recorded *after_a_jump(double hz, double length, int way)
{
    recorded *scope = level_line(hz, length);
    jump(scope, 0.999, way, 0);
    return scope;
}

/* Its bins are an eighth of the 4 ms, and a corner takes one 1/2 to 3/4 of the slope off the line.
 */
Test(step_onsets, a_slow_turn_is_one_if_it_bends_a_bin_of_an_eighth_of_the_stay)
{
    for (int i = 0; i < 40; i++) {
        bool steep = i % 2;
        double at = 5 + 0.013 * i;
        recorded *scope = after_a_jump(100e3, 9, 1);
        ramp(scope, at, 9, (steep ? 0.6 : 0.27) * (i / 2 % 2 ? 1 : -1));
        vk_trace *com = trace_of(scope, 0);
        cr_assert_eq(onsets_in(com, 2, 9), steep, "%d", i);
        cr_assert_eq(onsets_in(com, at - 0.07, at + 0.07), steep, "%d", i);
    }
}

Test(step_onsets, no_bin_is_longer_than_the_shortest_step)
{
    for (int steep = 0; steep < 2; steep++) {
        recorded *scope = level_line(10e3, 80);
        ramp(scope, 60, 80, steep ? 0.14 : 0.085);
        cr_assert_eq(onsets_in(trace_of(scope, 0), 59.7, 60.3), steep);
    }
}

Test(step_onsets, a_short_spike_is_one_if_it_lifts_a_bin_of_a_32nd_of_the_stay)
{
    for (int i = 0; i < 40; i++) {
        bool high = i % 2;
        double at = 4.905 + 0.01 * (i >> 1), volts = (high ? 0.6 : 0.24) * (i / 2 % 2 ? 1 : -1);
        recorded *scope = after_a_jump(100e3, 9, 1);
        jump(scope, at, volts, 0);
        jump(scope, at + 0.06, -volts, 0);
        cr_assert_eq(onsets_in(trace_of(scope, 0), at - 0.125, at + 0.125), high, "%d", i);
    }
}

Test(step_onsets, none_follows_another_within_a_quarter_of_the_shortest_step_or_four_samples)
{
    static const double cases[][3] = {/* Hz, after, whether it is one */
                                      {100e3, 0.45, 0},
                                      {100e3, 0.55, 1},
                                      {5e3, 0.6, 0},
                                      {5e3, 0.8, 1}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        recorded *scope = after_a_jump(cases[i][0], 4, 1);
        jump(scope, 0.999 + cases[i][1], -1, 0);
        cr_assert_eq(onsets_in(trace_of(scope, 0), 0, 4), 1 + (int)cases[i][2], "%zu", i);
    }
}

Test(step_onsets, one_is_seen_from_four_samples_after_the_start_to_the_last_few)
{
    static const double cases[][2] = {{0.05, 0}, {0.11, 1}, {3.95, 1}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        recorded *scope = level_line(50e3, 4);
        jump(scope, cases[i][0], 1, 0);
        cr_assert_eq(onsets_in(trace_of(scope, 0), cases[i][0] - 0.03, cases[i][0] + 0.03),
                     (int)cases[i][1], "%zu", i);
    }
}

/* In the later half of the stay so far, the pin has moved by 0.4 V. */
Test(step_onsets, a_jump_the_way_that_a_pin_is_going_is_one_if_it_goes_twice_as_far_as_of_late)
{
    static const double cases[][4] = {/* at once, slowly, and back again; whether it is one */
                                      {0.55, 0, 0, 0},   {0.95, 0, 0, 1},   {0.4, 0.15, 0, 0},
                                      {0.4, 0.55, 0, 1}, {3.3, 0, -3.3, 1}, {-0.3, 0, 0, 1}};
    for (size_t i = 0; i < 8 * VK_COUNT(cases); i++) {
        const double *c = cases[i / 8], at = 3 + 0.017 * (double)(i % 8);
        int way = i % 2 ? 1 : -1;
        recorded *scope = after_a_jump(100e3, 6, way);
        ramp(scope, 1, at, way * 0.8 / (at - 1));
        jump(scope, at, way * c[0], 0);
        ramp(scope, at, at + 0.8, way * c[1] / 0.8);
        jump(scope, at + 0.3, way * c[2], 0.1);
        cr_assert_eq(onsets_in(trace_of(scope, 0), at - 0.1, at + 0.1), (int)c[3], "%zu", i);
    }
}

Test(step_onsets, a_curve_that_is_drawn_as_a_stair_has_one)
{
    for (int way = -1; way <= 1; way += 2) {
        recorded *scope = after_a_jump(100e3, 6, way);
        for (int n = 1; n < 12; n++)
            jump(scope, 0.999 + 0.15 * n, way * 0.6 * exp(-0.2 * n), 0);
        cr_assert_eq(onsets_in(trace_of(scope, 0), 0, 6), 1);
    }
}

/* A simulator's track, which begins at 7 ms and stays at 1 V and 2 V in turn for these times. */
static size_t spans_of(const char *stays)
{
    vk_trace *com = blank_trace(0);
    double at = 7, volts = 1;
    for (char *end; *stays; stays = end, volts = 3 - volts) {
        add_point(com, ms(at) + 1, volts);
        add_point(com, ms(at += strtod(stays, &end)), volts);
    }
    vk_track_seal(com->track, 0, true);
    return find_spans(com);
}

/* Each span is a letter and its length: Step, Late, Early or sliCe; small if the pin is still. */
static void assert_spans(const char *stays, const char *expected)
{
    size_t count = spans_of(stays), n = 0;
    for (char *end; *expected; expected = end + (*end == ' '), n++) {
        cr_assert(n < count, "%s: only %zu", stays, count);
        char kind = (spans[n].still ? "slec" : "SLEC")[spans[n].kind];
        double length = (double)(spans[n].to - spans[n].from) / 1e9;
        cr_assert(kind == *expected && fabs(length - strtod(expected + 1, &end)) < 0.035,
                  "%s: span %zu is %c%g", stays, n, kind, length);
    }
    cr_assert_eq(n, count, "%s", stays);
}

Test(step_spans, a_stay_that_an_end_cuts_is_counted_from_its_other_end)
{
    assert_spans("1.3 2 2 2 2 0.7", "L1.3 S2 S2 S2 S2 E0.7");
    assert_spans("4.6 2 2 2 2 4.7", "l0.6 s2 s2 S2 S2 S2 S2 s2 s2 e0.7");
    assert_spans("1 2 3.3", "L1 S2 s2 e1.3");
}

Test(step_spans, one_that_lacks_under_a_tenth_there_is_a_whole_step)
{
    assert_spans("1.85 2 2 2 2 1.85", "S1.85 S2 S2 S2 S2 S1.85");
    assert_spans("1.75 2 2 2 2 1.75", "L1.75 S2 S2 S2 S2 E1.75");
}

static void assert_among_steps(const char *stay, const char *expected)
{
    assert_spans(text_of("1 2 2 2 2 2 2 2 2 %s 2 2 2 2 2 2 2 2 1", stay),
                 text_of("L1 S2 S2 S2 S2 S2 S2 S2 S2 %s S2 S2 S2 S2 S2 S2 S2 S2 E1", expected));
}

Test(step_spans, a_stay_is_divided_evenly_into_the_nearest_number_of_steps)
{
    assert_among_steps("2.9", "S2.9");
    assert_among_steps("3.1", "s1.55 s1.55");
    assert_among_steps("6.6", "s2.2 s2.2 s2.2");
}

Test(step_spans, one_that_is_a_quarter_short_is_cut_and_one_a_quarter_long_is_still)
{
    assert_among_steps("0.8", "E0.8");
    assert_among_steps("1.45", "E1.45");
    assert_among_steps("1.55", "S1.55");
    assert_spans("1 2 2 2 2.45", "L1 S2 S2 S2 S2 E0.45");
    assert_spans("1 2 2 2 2.55", "L1 S2 S2 S2 s2 e0.55");
}

Test(step_spans, one_of_over_a_period_is_cut_into_slices_of_up_to_25_ms_and_a_last_step)
{
    assert_among_steps("15.6", "s1.95 s1.95 s1.95 s1.95 s1.95 s1.95 s1.95 s1.95");
    assert_among_steps("16.4", "c14.4 l2");
    assert_among_steps("26", "c24 l2");
    assert_among_steps("28", "c13 c13 l2");
    assert_among_steps("62", "c20 c20 c20 l2");
    assert_spans("32 2 2 2 30", "c15 c15 l2 S2 S2 S2 c15 c15");
    assert_spans("30 3", "c15 c15 c3");
}

Test(step_spans, a_stay_of_days_has_4096_slices)
{
    cr_assert_eq(spans_of("2e8"), 4096);
}

Test(step_spans, a_step_is_the_mean_of_the_stays_that_are_under_one_and_a_half_of_the_shortest)
{
    spans_of("5 2 2.9 2 4 1");
    assert_close(spans[1].to - spans[1].from, 2.3e9, 2e7);
    spans_of("5 2 3.1 2.2 4 1");
    assert_close(spans[1].to - spans[1].from, 2.1e9, 2e7);
}

/* Of the stay that begins this long after the first. */
static long steps_in(const char *stays, double from, double length)
{
    size_t count = spans_of(stays), n = 0;
    while (n + 1 < count && spans[n].to < ms(7.1 + from))
        n++;
    return lround(length * 1e9 / (double)(spans[n].to - spans[n].from));
}

Test(step_spans, it_is_taken_from_four_stays_on_the_side_where_it_is_longer)
{
    cr_assert_eq(steps_in("1 2 2 1 2 4 2 2 2 2 1", 8, 4), 2);
    cr_assert_eq(steps_in("1 2 2 2 2 4 2 1 2 2 1", 9, 4), 2);
    cr_assert_eq(steps_in("1 2 4 4 4 4 4 4 4 2 1", 15, 4), 2);
    cr_assert_eq(steps_in("1 4 4 4 2 4 2 4 4 4 1", 15, 4), 2);
    cr_assert_eq(steps_in("1 2 4 4 4 4 4 2 2 2 2 1", 19, 4), 1);
    cr_assert_eq(steps_in("1 2 2 2 2 4 4 4 4 4 2 1", 9, 4), 1);
    cr_assert_eq(steps_in("1 4 4 4 4 2 4 4 4 4 1", 17, 2), 1);
}

Test(step_spans, a_side_needs_three_whole_stays_and_without_one_all_are_taken_together)
{
    cr_assert_eq(steps_in("1 4 4 4 2 2 2 2 1", 9, 4), 2);
    cr_assert_eq(steps_in("1 4 4 4 4 2 2 2 2 1", 13, 4), 1);
    cr_assert_eq(steps_in("1 2 2 2 2 4 4 4 1", 9, 4), 2);
    cr_assert_eq(steps_in("1 2 2 2 2 4 4 4 4 1", 9, 4), 1);
    cr_assert_eq(steps_in("1 2 4 4 4 4 1", 7, 4), 2);
    cr_assert_eq(steps_in("1 4 4 4 4 2 1", 9, 4), 2);
}
