/* The lag of a line's volts behind its logic, on straight edges between 0 V and 3 V. The analyser
 * has a sample every 10 ns. Times are in ns. */
#include "capture/volts/lag.h"
#include "volts/drawn.h"

enum { VOLTS, LOGIC, OTHER_LOGIC, EDGES = 200 };

static vk_traces traces;
static double starts[EDGES], seen[EDGES]; /* of each edge; NAN where a trace lacks a pulse */
static double lengths[2] = {120, 120};    /* of a fall and a rise */
static int count;

/* No two pulses are alike. */
static void draw(int edges, double later)
{
    count = edges;
    for (int n = 0; n < count; n++) {
        starts[n] = (n ? starts[n - 1] : 2e5) + 1000 + 310 * (n * n * n % 11);
        seen[n] = starts[n] + later;
    }
}

static vk_trace trace_from(int channel, const double *times)
{
    vk_trace *trace = blank_trace(channel);
    double top = channel == VOLTS ? 3 : 1;
    add_point(trace, 0, 0);
    for (int n = 0; n < count; n++) {
        bool rising = n % 2 == 0;
        int points = channel == VOLTS ? (int)lengths[rising] / 10 : 1;
        for (int i = 0; i <= points && !isnan(times[n]); i++)
            add_point(trace, llround(1000 * (times[n] + 10 * i - (channel == VOLTS ? 0 : 5))),
                      top * (rising ? i : points - i) / points);
    }
    vk_track_seal(trace->track, 0, channel != VOLTS);
    trace->track->longest_period = VK_NEVER;
    trace->survey.high = top;
    trace->logic = channel != VOLTS;
    trace->line = channel == OTHER_LOGIC;
    return *trace;
}

static bool takes(void)
{
    traces = (vk_traces){.count = 2,
                         .list = {trace_from(VOLTS, starts), trace_from(OTHER_LOGIC, seen)},
                         .spare = trace_from(LOGIC, seen)};
    return vk_take_out_lag(&traces, &(vk_error){""});
}

static double lag(void)
{
    cr_assert(takes());
    return (double)traces.lag / 1000;
}

/* An edge is a fifth from its levels after 24 ns and 96 ns. An RC curve would have begun at 6 ns.
 */
Test(lag, there_is_none_if_the_analyser_switches_during_the_edge_to_half_a_sample)
{
    static const double cases[][2] = {{0, 51}, {2, 0}, {100, 0}, {102, -51}, {-700, 751}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        draw(20, cases[i][0]);
        assert_close(lag(), cases[i][1], 0.01);
    }
}

Test(lag, the_earlier_traces_are_moved_and_the_logic_gets_half_the_edge_as_doubt)
{
    for (int way = -1; way <= 1; way += 2) {
        draw(20, 51 - 500 * way);
        assert_close(lag(), 500 * way, 0.01);
        assert_close(vk_track_start(traces.list[0].track), way < 0 ? 5e5 : 0, 10);
        assert_close(vk_track_start(traces.list[1].track), way > 0 ? 5e5 : 0, 10);
        assert_close(traces.list[1].survey.rounding, 45e3, 10);
        cr_assert_eq(traces.list[0].survey.rounding, 0);
    }
}

Test(lag, the_rises_and_the_falls_each_narrow_it)
{
    for (int slow = 0; slow < 2; slow++) {
        lengths[slow] = 400; /* from 20 ns to 320 ns */
        lengths[!slow] = 120;
        draw(40, -500);
        assert_close(lag(), 500 + (20 + 96) / 2.0, 0.01);
        assert_close(traces.list[1].survey.rounding, 38e3, 10);
    }
}

Test(lag, a_few_edges_that_are_early_or_late_do_not_move_it)
{
    draw(40, -500);
    for (int n = 0; n < 8; n++) {
        seen[n] += 30;
        seen[n + 20] -= 30;
    }
    assert_close(lag(), 551, 0.01);
}

static void lack(double *times, int first, int end)
{
    for (int n = first; n < end; n++)
        times[n] = NAN;
}

Test(lag, either_trace_may_lack_under_16_edges_at_its_start)
{
    for (int i = 0; i < 4; i++) {
        draw(60, -500);
        for (int n = 0; n < count; n++) {
            starts[n] += 7 * n * n;
            seen[n] += 7 * n * n;
        }
        lack(i / 2 ? starts : seen, 0, i % 2 ? 14 : 16);
        cr_assert_eq(takes() && llabs(traces.lag - VK_NS(551)) < 10, i % 2, "%d", i);
    }
}

Test(lag, over_half_of_the_edges_of_one_trace_have_their_like_in_the_other)
{
    for (int half = 0; half < 2; half++) {
        draw(20, -500);
        for (int n = half ? 10 : 11; n < count; n++)
            seen[n] += 1e6 + 7919 * n * n;
        for (int n = half ? 10 : 11; n < count; n++)
            starts[n] += 1e8;
        cr_assert_eq(takes(), !half);
    }
    draw(40, -500);
    lack(seen, 6, 40);
    assert_close(lag(), 551, 0.01);
    draw(40, -500);
    lack(starts, 6, 40);
    assert_close(lag(), 551, 0.01);
}

/* The edge takes 90 ns, and the analyser's sample 10 ns. */
Test(lag, two_edges_are_alike_to_the_time_that_they_take)
{
    for (int i = 0; i < 4; i++) {
        bool alike = i % 2;
        draw(2, -500);
        seen[1] += (alike ? 99 : 102) * (i / 2 ? 1 : -1);
        cr_assert_eq(takes(), alike, "%d", i);
    }
}

Test(lag, a_clock_is_told_from_itself_a_period_later_by_one_odd_pulse)
{
    for (int lacking = 0; lacking < 14; lacking += 4) {
        draw(60, 0);
        for (int n = 0; n < count; n++) {
            starts[n] = 700 + 1000 * n + (n > 30 ? 2000 : 0);
            seen[n] = starts[n] - 1000 * lacking - 500;
        }
        lack(seen, 0, lacking);
        assert_close(lag(), 1000 * lacking + 551, 0.01);
    }
}
