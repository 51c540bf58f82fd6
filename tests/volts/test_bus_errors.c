/* What an oscilloscope's gain and offset do to a line's thresholds and levels, and how those are
 * judged. VDD is 3.3 V. */
#include "capture/volts/bus_levels.h"
#include "volts/drawn.h"

#define EXACT 1e-6

/* Its points are 10 ns apart, and rise by 1 mV each from 2 V. The survey says otherwise. */
static vk_trace *resting_at(double low, double high)
{
    recorded *scope = scope_begin(1, 100e6, 2000);
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[0][i] = 2 + 0.001 * (double)i;
    vk_trace *trace = trace_of(scope, 0);
    trace->survey = (vk_survey){STEP, .alike = 1, .low = low, .high = high, .settled = {low, high}};
    return trace;
}

static vk_thresholds thresholds(const vk_trace *trace, const char *part)
{
    vk_config config = chip(part);
    return vk_levels_thresholds(trace, &config);
}

/* Half a step is 10 mV, and 3 % of VDD are 99 mV. */
Test(bus_errors, half_of_a_small_one_is_taken_out_and_a_large_one_hides_the_oscilloscopes)
{
    static const double cases[][6] = {
        /* how far the two levels are off; their shifts; their doubts */
        {0.009, -0.009, 0, 0, 0, 0},
        {0.012, -0.012, 0.006, -0.006, 0.006, 0.006},
        {-0.068, 0.168, -0.034, 0.084, 0.034, 0.084},
        {0.072, -0.1, 0, -0.05, 0.06, 0.05},
        {-0.04, -0.17, -0.02, -0.02, 0.02, 0.119},
        {-0.072, 0.17, 0, 0, 0.06, 0.159}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const double *c = cases[i];
        vk_trace *trace = resting_at(0.2, 3);
        trace->survey.settled[false] = c[0];
        trace->survey.settled[true] = 3.3 + c[1];
        vk_scope_error error = thresholds(trace, "i2c-fast").error;
        for (int high = 0; high < 2; high++) {
            assert_close(error.shift[high], c[2 + high], EXACT);
            assert_close(error.doubt[high], c[4 + high], EXACT);
        }
        trace->track->held = true;
        error = thresholds(trace, "i2c-fast").error;
        cr_assert(error.shift[0] == 0 && error.doubt[0] == 0 && error.doubt[1] == 0);
    }
}

Test(bus_errors, a_line_should_rest_at_the_hosts_supply)
{
    vk_config config = chip("i2c-fast");
    config.board.host_v = 0.9;
    assert_close(vk_levels_thresholds(resting_at(0, 3), &config).error.top, 0.9, EXACT);
    config.board.host_v = 3;
    cr_assert_eq(vk_levels_thresholds(resting_at(0, 3), &config).error.doubt[1], 0);
}

/* The trace is taken to read 20 mV high at 0 V and 50 mV low at VDD, with as much doubt. */
static double as_read(double share)
{
    return 3.3 * share + 0.02 - 0.07 * share;
}

Test(bus_errors, the_thresholds_and_ratings_are_where_the_oscilloscope_would_read_them)
{
    vk_thresholds limits = thresholds(resting_at(0.04, 3.2), "vkl128");
    assert_close(limits.v_il, as_read(0.3), EXACT);
    assert_close(limits.v_ih, as_read(0.8), EXACT);
    assert_close(limits.slope_low, as_read(0.3), EXACT);
    assert_close(limits.slope_high, as_read(0.7), EXACT);
    assert_close(limits.slope_error.doubt[1], 0.05, EXACT);
    assert_close(limits.least, as_read(-0.3 / 3.3) - 0.02 - STEP, EXACT);
    assert_close(limits.most, as_read(3.6 / 3.3) + 0.05 + STEP, EXACT);
}

Test(bus_errors, three_wires_rise_between_shares_of_their_own_swing_which_have_none)
{
    vk_thresholds limits = thresholds(resting_at(0.04, 3.2), "vk1072d");
    assert_close(limits.slope_low, 0.04 + 0.316, EXACT);
    assert_close(limits.slope_high, 3.2 - 0.316, EXACT);
    cr_assert(limits.slope_error.top == 0 && limits.error.top == 3.3);
}

Test(bus_errors, noise_is_no_overshoot_and_nor_is_a_level_that_is_beyond_the_rating)
{
    vk_trace *trace = resting_at(-0.29, 3.59);
    trace->survey.noise = 0.1;
    assert_close(thresholds(trace, "vkl128").least, -0.29 - 0.56, EXACT);
    assert_close(thresholds(trace, "vkl128").most, 3.59 + 0.56, EXACT);
    vk_thresholds limits = thresholds(resting_at(-0.31, 3.61), "vkl128");
    cr_assert(isinf(limits.least) && limits.least < 0 && isinf(limits.most) && limits.most > 0);
}

Test(bus_errors, a_line_that_is_not_a_step_clear_of_a_threshold_is_timed_by_its_own_swing)
{
    static const double cases[][3] = {
        {0.965, 3.3, 1}, {0.975, 3.3, 0}, {0, 2.665, 1}, {0.1, 2.655, 0}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        double low = cases[i][0], swing = cases[i][1] - low;
        bool clear = cases[i][2] > 0;
        vk_thresholds limits = thresholds(resting_at(low, low + swing), "vkl128");
        assert_close(limits.v_il, clear ? 0.99 : low + 0.3 * swing, EXACT);
        assert_close(limits.v_ih, clear ? 2.64 : low + 0.8 * swing, EXACT);
        assert_close(limits.slope_high, clear ? 2.31 : low + 0.7 * swing, EXACT);
        cr_assert_eq(limits.error.top > 0, clear);
    }
    vk_trace *flat = resting_at(3.3, 3.3);
    flat->survey.flat = true;
    assert_close(thresholds(flat, "vkl128").v_il, 0.99, EXACT);
}

static vk_level level_of(const vk_trace *trace, bool high, int from_ns, int to_ns)
{
    vk_config config = chip("i2c-fast");
    return vk_levels_measure(trace, &config, high, VK_NS(from_ns), VK_NS(to_ns));
}

Test(bus_errors, a_level_is_the_mean_of_its_points_with_their_noise_and_the_oscilloscopes_error)
{
    vk_trace *trace = resting_at(0.04, 3.2);
    trace->survey.noise = 0.03;
    for (int from = 991; from <= 1000; from += 9) {
        vk_level level = level_of(trace, true, from, 1089);
        assert_close(level.volts, 2.104 - (0.02 - 0.07 * 2.104 / 3.3), EXACT);
        assert_close(level.doubt, 0.035 + 0.02 + 0.03 * 2.104 / 3.3, EXACT);
        cr_assert(level.high && !level.clipped && level.from == VK_US(1) &&
                  level.to == VK_NS(1089));
        cr_assert_str_eq(level.line, "SCL");
    }
}

Test(bus_errors, of_over_32_points_every_so_many_are_taken)
{
    static const double cases[][3] = {/* the last point, the mean of those taken, their number */
                                      {0, 0, 1},    {31, 15.5, 32},    {32, 16, 17},
                                      {63, 31, 32}, {1024, 511.5, 32}, {1500, 987.5, 32}};
    vk_trace *trace = resting_at(0, 3.3);
    trace->survey.noise = 0.1;
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        vk_level level = level_of(trace, false, 0, 10 * (int)cases[i][0]);
        assert_close(level.volts, 2 + 0.001 * cases[i][1], EXACT);
        assert_close(level.doubt, 0.35 / sqrt(cases[i][2]), EXACT);
    }
}

Test(bus_errors, between_two_points_only_a_simulators_track_has_a_level)
{
    vk_trace *trace = resting_at(0, 3.3);
    cr_assert(!level_of(trace, true, 1001, 1009).line);
    trace->track->held = true;
    vk_level level = level_of(trace, true, 1001, 1009);
    cr_assert(level.line && level.from == VK_NS(1001) && fabs(level.volts - 2.1) < EXACT);
    cr_assert(!level_of(trace, true, 1009, 1001).line);
}

Test(bus_errors, a_level_within_its_doubt_of_a_clipped_one_is_clipped)
{
    for (int i = 0; i < 8; i++) {
        bool high = i / 4, clipped = i / 2 % 2, near = i % 2;
        double off = near ? 0.019 : 0.021;
        vk_trace *trace = resting_at(high ? 0 : 2.1 - off, high ? 2.1 + off : 3.3);
        trace->survey.clipped_high = high == clipped;
        trace->survey.clipped_low = high != clipped;
        cr_assert_eq(level_of(trace, high, 1000, 1000).clipped, clipped && near);
    }
}

static vk_traces traces;

static void two_lines(double scl, double sda)
{
    const vk_trace *trace = resting_at(0, scl);
    traces = (vk_traces){.count = 2, .list = {*trace, *trace}};
    traces.list[SDA].line = SDA;
    traces.list[SDA].survey.high = traces.list[SDA].survey.settled[true] = sda;
    traces.list[SDA].survey.flat = sda == 0;
}

Test(bus_errors, the_supply_is_the_highest_level_that_can_be_one_to_10_mv)
{
    static const double cases[][3] = {
        {3.004, 2.5, 3}, {2.5, 3.006, 3.01}, {2.5, 0, 2.5}, {12.5, 4, 4}, {4, 12.5, 4}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        vk_config config = chip("i2c-fast");
        two_lines(cases[i][0], cases[i][1]);
        cr_assert(vk_levels_admit(&traces, &config, true, &(vk_error){""}));
        assert_close(config.vdd, cases[i][2], EXACT);
    }
}

Test(bus_errors, a_sixth_of_the_band_is_the_most_noise_and_an_ac_coupled_swing_is_the_scale)
{
    vk_config config = chip("i2c-fast");
    for (int over = 0; over < 2; over++) {
        two_lines(3.3, 3.3);
        traces.list[SDA].survey.noise = over ? 0.222 : 0.218;
        cr_assert_eq(vk_levels_admit(&traces, &config, false, &(vk_error){""}), !over);
        two_lines(3.3, 0.3);
        traces.list[SDA].survey.low = over ? -0.37 : -0.35;
        cr_assert_eq(vk_levels_admit(&traces, &config, false, &(vk_error){""}), over);
    }
}

static vk_model *model;

static vk_model *new_model(const char *part)
{
    static const vk_recording recording;
    vk_config config = chip(part);
    config.capture = true;
    vk_model_destroy(model);
    cr_assert(model = vk_model_create(&config, NULL, &(vk_error){""}));
    vk_model_record(model, &recording);
    vk_model_replay(model, &(vk_edge){0, VK_SCL | VK_SDA}, 1);
    return model;
}

Test(bus_errors, a_high_level_speaks_against_the_supply_from_5_percent_and_a_step_on)
{
    for (int i = 0; i < 16; i++) {
        bool against = i % 2, clipped = i / 8;
        double odd = 3.3 + (against ? 0.187 : 0.183) * (i / 2 % 2 ? 1 : -1);
        two_lines(i / 4 % 2 ? odd : 3.4, i / 4 % 2 ? 3.2 : odd);
        traces.list[SCL].survey.clipped_high = traces.list[SDA].survey.clipped_high = clipped;
        vk_levels_review(&traces, new_model("i2c-fast"), false);
        cr_assert_eq(!!found(vk_model_finish(model, 0), "trace", "speaks against"),
                     against && !clipped);
    }
}

static const vk_result *judge_level(bool high, bool clipped, double volts)
{
    vk_model_level(new_model("vkl128"), &(vk_level){"SDA", high, clipped, 10, 20, volts, 0.02});
    return vk_model_finish(model, 30);
}

/* V_IL is up to 0.99 V, and V_IH from 2.64 V to VDD. The absolute maximum is 0.3 V more. */
Test(recorded_levels, a_high_one_is_vdd_up_to_5_percent_over_and_undecided_up_to_the_rating)
{
    static const struct {
        double volts;
        vk_status status;
    } cases[] = {{2.61, VK_FAIL}, {2.63, VK_UNDECIDED}, {2.65, VK_UNDECIDED}, {2.67, VK_PASS},
                 {3.46, VK_PASS}, {3.47, VK_UNDECIDED}, {3.61, VK_UNDECIDED}, {3.63, VK_FAIL}};
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_check(judge_level(true, false, cases[i].volts), VK_V_IH, cases[i].status);
}

Test(recorded_levels, a_clipped_one_is_undecided_if_it_may_lie_beyond_a_limit)
{
    assert_check(judge_level(true, true, 2), VK_V_IH, VK_UNDECIDED);
    assert_check(judge_level(true, true, 3), VK_V_IH, VK_UNDECIDED);
    assert_check(judge_level(true, true, 3.7), VK_V_IH, VK_FAIL);
    assert_check(judge_level(false, true, 0.5), VK_V_IL, VK_PASS);
    assert_check(judge_level(false, true, 1.2), VK_V_IL, VK_UNDECIDED);
    assert_check(judge_level(false, false, 1.2), VK_V_IL, VK_FAIL);
    assert_check(judge_level(false, false, 3.5), VK_V_IL, VK_FAIL);
    assert_close(judge_level(false, false, 3.5)->checks[VK_V_IL].doubt, 0.02, EXACT);
}

Test(recorded_levels, a_runt_of_250_ns_is_a_pulse_once_it_has_certainly_left_its_level)
{
    for (int i = 0; i < 8; i++) {
        bool high = i / 4, lasts = i / 2 % 2, left = i % 2;
        double by = left ? 0.021 : 0.019, volts = high ? 2.64 - by : 0.99 + by;
        vk_time to = VK_NS(350) - !lasts;
        vk_model_upset(new_model("vkl128"),
                       &(vk_upset){"SCL", true, high, VK_NS(100), to, (double)NAN,
                                   .rest = {"SCL", high, .volts = volts, .doubt = 0.02}});
        const vk_result *result = vk_model_finish(model, to);
        assert_check(result, high ? VK_V_IH : VK_V_IL,
                     lasts && !left ? VK_UNDECIDED : VK_NOT_MEASURED);
        assert_check(result, high ? VK_V_IL : VK_V_IH, lasts && left ? VK_FAIL : VK_NOT_MEASURED);
        cr_assert_null(found(result, "runt", ""));
    }
}
