/* The means of a probed pin in one step, the level that they give, and its channel's errors. */
#include "capture/volts/mismatch.h"
#include "capture/volts/step_levels.h"
#include "volts/drawn.h"

#define EXACT 1e-6

/* Two COMs at 1 V and 3 V, and a SEG that rises by 1 V a ms. */
static vk_measured_step measured(double hz, double from, double to)
{
    recorded *scope = scope_begin(3, hz, (size_t)(hz / 200));
    for (size_t i = 0; i < scope->count; i++) {
        scope->volts[0][i] = 1;
        scope->volts[1][i] = 3;
        scope->volts[2][i] = (double)i * 1e3 / hz;
    }
    vk_probes probes = {2, 3, {trace_of(scope, 0), trace_of(scope, 1), trace_of(scope, 2)}};
    drawn[0].survey.noise = 0.1;
    drawn[1].survey.noise = 0.2;
    drawn[2].survey.noise = 0.3;
    vk_measured_step step = {0};
    vk_step_measure(&step, &probes, (vk_span){ms(from), ms(to), VK_SPAN_LATE, true});
    return step;
}

Test(step_parts, they_are_fifths_that_end_a_twentieth_or_1_6_points_before_the_step)
{
    for (int coarse = 0; coarse < 2; coarse++) {
        vk_measured_step step = measured(coarse ? 5e3 : 50e3, 2, 4);
        double first = 4 - (coarse ? 0.32 : 0.1) - 1.2;
        for (int n = 0; n <= VK_STEP_PARTS; n++)
            assert_close(step.part_ends[n], first * 1e9 + n * 0.4e9, 1);
        for (int n = 0; n < VK_STEP_PARTS; n++) {
            assert_close(step.pins[1].parts[n], 3, EXACT);
            assert_close(step.pins[2].parts[n], first + 0.2 + 0.4 * n, EXACT);
        }
        assert_close(step.pins[0].mean, 1, EXACT);
        assert_close(step.pins[2].mean, 3, EXACT);
        cr_assert(step.span.from == ms(2) && step.span.to == ms(4) && step.span.still);
    }
}

Test(step_parts, none_begins_before_its_step)
{
    vk_measured_step step = measured(5e3, 2, 2.5);
    cr_assert(step.part_ends[0] == ms(2) && step.part_ends[1] == ms(2));
    assert_close(step.part_ends[2], 2.08e9, 1);
    assert_close(step.pins[2].parts[0], 2, EXACT);
}

Test(step_parts, a_pixels_mean_square_is_less_the_noise_of_both_its_pins)
{
    vk_measured_step step = measured(500e3, 2, 4);
    assert_close(step.pins[2].squares[0], 13.0 / 3 - 0.01 - 0.09, 1e-5);
    assert_close(step.pins[2].squares[1], 1.0 / 3 - 0.04 - 0.09, 1e-5);
    cr_assert(step.pins[1].squares[0] == 0 && step.pins[2].squares[2] == 0);
}

enum { STEPS = 40, PROBE = 1 };

static vk_measured_step steps[STEPS];
static vk_track sampled = {.period = VK_US(25)};
static vk_trace pin = {&sampled, .survey = {.alike = 1, .dithered = true}};

/* Steps of 2 ms, whose parts have 16 points and end half a part before them. */
static void put(size_t index, double first, double second, double third)
{
    vk_time from = VK_MS(2) * (vk_time)index;
    steps[index] = (vk_measured_step){.span = {from, .to = from + VK_MS(2)},
                                      .pins[PROBE].clean = {first, second, third}};
    for (int n = 0; n <= VK_STEP_PARTS; n++)
        steps[index].part_ends[n] = from + VK_US(600) + n * VK_US(400);
}

/* `noise` is the doubt of one part. That of all three is 1 / √3 of it. */
static vk_settled level_of(double first, double second, double third, double noise, double hum)
{
    put(1, first, second, third);
    pin.survey.noise = noise * 4 / 3.5;
    return vk_step_level(steps, 2, 1, PROBE, 0, &pin, hum);
}

static void assert_level(vk_settled level, vk_settled expected)
{
    assert_close(level.end, expected.end, EXACT);
    assert_close(level.driven, expected.driven, EXACT);
    assert_close(level.end_doubt, expected.end_doubt, EXACT);
    assert_close(level.driven_doubt, expected.driven_doubt, EXACT);
}

static vk_settled standing(double volts, double doubt)
{
    return (vk_settled){volts, volts, doubt, doubt};
}

Test(step_level, a_settled_pin_is_at_its_mean_give_or_take_the_noise_the_drift_and_the_hum)
{
    assert_level(level_of(2, 2, 2, 0.03, 0), standing(2, 0.03 / sqrt(3)));
    assert_level(level_of(2.01, 1.99, 1.97, 0.03, 0.005),
                 standing(1.99, hypot(0.03 / sqrt(3), 0.04) + 0.005));
}

Test(step_level, a_pin_moves_if_its_last_part_is_twice_the_noise_and_hum_from_either_other)
{
    for (int i = 0; i < 8; i++) {
        bool moves = i % 2;
        double by = (moves ? 0.081 : 0.079) * (i / 2 % 2 ? 1 : -1);
        double first = i / 4 ? 1 + by : 1, second = i / 4 ? 1 : 1 + by;
        assert_close(level_of(first, second, 1 + by, 0.03, 0.01).end,
                     moves ? 1 + by : 1 + by * 2 / 3, EXACT);
    }
}

Test(step_level, without_dither_a_step_of_the_converter_is_no_move)
{
    pin.survey.step = 0.02;
    assert_close(level_of(1, 1.039, 1.039, 0.01, 0).end, 1.039, EXACT);
    pin.survey.dithered = false;
    assert_close(level_of(1, 1.039, 1.039, 0.01, 0).end, 1.026, EXACT);
    assert_close(level_of(1, 1.041, 1.041, 0.01, 0).end, 1.041, EXACT);
}

/* The mean of exp(-t / tau) over a part that begins at `from`, in ms. */
static double left_in_part(double from, double tau)
{
    return tau * (exp(-from / tau) - exp(-(from + 0.4) / tau)) / 0.4;
}

Test(step_level, an_rc_curve_gives_the_level_that_drives_it_and_its_end_within_the_doubt)
{
    for (int i = 0; i < 12; i++) {
        double tau = 0.25 + 0.125 * i, jump = i % 2 ? 2 : -3;
        vk_settled level =
            level_of(1 - jump * left_in_part(0.6, tau), 1 - jump * left_in_part(1, tau),
                     1 - jump * left_in_part(1.4, tau), 0, 0);
        assert_close(level.driven, 1, EXACT);
        assert_close(level.end, 1 - jump * exp(-2 / tau), level.end_doubt / 3);
        assert_close(level.driven_doubt, fabs(jump) * left_in_part(1.4, tau) / 8, EXACT);
    }
}

/* Noise and hum are 50 mV, so 30 mV of the last move is let pass. That leaves 0.1 V after 0.4 V: a
 * decay of 1/4, with 1/30 V still to come, and 3/4 of that in the time of one part. */
Test(step_level, a_curve_magnifies_the_noise_and_an_eighth_of_what_it_adds_is_in_doubt)
{
    double own = 0.04 / sqrt(3);
    for (int way = -1; way <= 1; way += 2)
        assert_level(level_of(2, 2 + way * 0.4, 2 + way * 0.53, 0.04, 0.01),
                     (vk_settled){2 + way * (0.53 + 0.025), 2 + way * (0.53 + 1.0 / 30),
                                  hypot(own, 0.05 * 1.25) + 0.025 / 8,
                                  hypot(own, 0.05 * 1.25 / 0.75) + 1.0 / 30 / 8});
}

Test(step_level, no_curve_is_taken_to_decay_more_slowly_than_to_four_fifths_in_a_part)
{
    assert_close(level_of(0, 1, 1.75, 0, 0).driven, 1.75 + 3 * 0.75, EXACT);
    assert_close(level_of(0, 1, 1.95, 0, 0).driven, 1.95 + 4 * 0.95, EXACT);
}

Test(step_level, a_pin_that_turns_back_or_speeds_up_is_at_its_last_part_give_or_take_its_move)
{
    double noise = hypot(0.04 / sqrt(3), 0.05);
    assert_level(level_of(1, 1.5, 1.3, 0.04, 0.01), standing(1.3, noise + 0.17));
    assert_level(level_of(1, 1.2, 1.5, 0.04, 0.01), standing(1.5, noise + 0.27));
    assert_level(level_of(1, 1.5, 1.52, 0.04, 0.01), standing(1.52, noise));
    assert_level(level_of(1, 1.5, 2, 0, 0), standing(2, 0.5));
}

/* Each step jumps by 1 V after its first part. So the doubt is its own noise, and that of a part in
 * the mean of all that share its curve. */
static long sharing(size_t count, size_t index, size_t period)
{
    pin.survey.noise = 0.03 * 4 / 3.5;
    double doubt = vk_step_level(steps, count, index, PROBE, period, &pin, 0).end_doubt;
    return lround(0.03 * 0.03 / (doubt * doubt - 0.03 * 0.03 / 3));
}

static void put_jumps(void)
{
    for (size_t i = 0; i < STEPS; i++)
        put(i, (double)(i % 3), (double)(i % 3) + 1, (double)(i % 3) + 1);
}

Test(step_level, a_curve_is_the_mean_of_nine_periods_around_it)
{
    put_jumps();
    cr_assert_eq(sharing(STEPS, 19, 0), 1);
    cr_assert_eq(sharing(STEPS, 19, 3), 9);
    cr_assert_eq(sharing(STEPS, 4, 3), 9);
    cr_assert_eq(sharing(22, 19, 3), 5);
    cr_assert_eq(sharing(23, 19, 3), 6);
    cr_assert_eq(sharing(12, 7, 3), 4);
}

Test(step_level, only_whole_steps_within_twice_the_noise_and_hum_share_a_curve)
{
    for (int n = 0; n < VK_STEP_PARTS; n++) {
        put_jumps();
        steps[7].pins[PROBE].clean[n] += 0.061;
        steps[31].pins[PROBE].clean[n] -= 0.061;
        steps[16].pins[PROBE].clean[n] += 0.059;
        steps[22].pins[PROBE].clean[n] -= 0.059;
        cr_assert_eq(sharing(STEPS, 19, 3), 7);
    }
    put_jumps();
    steps[13].span.kind = VK_SPAN_EARLY;
    cr_assert(sharing(STEPS, 19, 3) == 8 && sharing(STEPS, 13, 3) == 1);
    for (int alike = 0; alike < 2; alike++) {
        double more = alike ? 0.079 : 0.081;
        put(0, 1 + more, 2, 2);
        put(1, 1, 2, 2);
        assert_close(vk_step_level(steps, 2, 1, PROBE, 1, &pin, 0.01).end, alike ? 2 - more / 6 : 2,
                     EXACT);
    }
}

Test(step_level, a_step_keeps_its_own_level_where_it_shares_a_curve)
{
    put(0, 1.02, 1.02, 1.02);
    put(1, 1, 1, 1);
    pin.survey.noise = 0.03 * 4 / 3.5;
    assert_level(vk_step_level(steps, 2, 1, PROBE, 1, &pin, 0), standing(1, 0.03 / sqrt(3)));
}

static vk_mismatch_seen seen;

/* On a ladder of four rungs of 0.8 V from 0.5 V up. `bend` is on the levels between its ends. */
static void see(int lowest, int highest, double gain, double offset, double bend)
{
    static vk_display period = {.bias = 4, .vop = 3.2, .v_low = 0.5};
    period.step_count = 0;
    for (int rung = lowest; rung <= highest; rung++)
        for (int again = 0; again < 2 + rung % 2; again++)
            period.steps[period.step_count++].pin[5] =
                (0.5 + 0.8 * rung) * (1 + gain) + offset + (rung > lowest && rung < highest) * bend;
    vk_mismatch_add(&seen, &period, 5);
}

static vk_mismatch mismatch_of(int lowest, int highest, double gain, double offset, double bend)
{
    seen = (vk_mismatch_seen){0};
    see(lowest, highest, gain, offset, bend);
    return vk_mismatch_of(&seen, 0.02, 0.008);
}

Test(mismatch, a_pins_highest_and_lowest_levels_give_its_gain_and_offset)
{
    static const int rungs[][2] = {{0, 4}, {1, 3}, {2, 3}, {2, 4}};
    for (size_t i = 0; i < 2 * VK_COUNT(rungs); i++) {
        int low = rungs[i / 2][0], high = rungs[i / 2][1];
        double gain = i % 2 ? 0.02 : -0.01, offset = i % 2 ? -0.015 : 0.01;
        vk_mismatch found = mismatch_of(low, high, gain, offset, 0);
        assert_close(found.gain, gain, EXACT);
        assert_close(found.offset, offset, EXACT);
        assert_close(found.gain_doubt, 0.008 / (0.8 * (high - low)), EXACT);
        assert_close(found.middle, 0.5 + 0.4 * (low + high), EXACT);
        assert_close(found.reach, 0.4 * (high - low), EXACT);
        assert_close(found.doubt, 0, EXACT);
        assert_close(vk_mismatch_level(&found, 5 * (1 + gain) + offset), 5, EXACT);
    }
}

Test(mismatch, a_gain_beyond_3_percent_and_its_doubt_is_left_in)
{
    for (int way = -1; way <= 1; way += 2) {
        assert_close(mismatch_of(1, 3, way * 0.034, 0, 0).gain, way * 0.034, EXACT);
        vk_mismatch found = mismatch_of(1, 3, way * 0.036, 0.01, 0);
        cr_assert(found.gain == 0 && found.offset == 0);
        assert_close(vk_mismatch_doubt(&found, 2), 0.02 + 0.03 * 2, EXACT);
    }
    vk_mismatch unseen = vk_mismatch_of(&(vk_mismatch_seen){0}, 0.05, 0.008);
    assert_close(vk_mismatch_doubt(&unseen, 2), 0.05 + 0.03 * 2, EXACT);
}

Test(mismatch, an_offset_is_taken_out_up_to_the_declared_one_and_what_the_gain_leaves_open)
{
    for (int way = -1; way <= 1; way += 2)
        assert_close(mismatch_of(1, 3, 0.01, way * 0.1, 0).offset, way * (0.02 + 0.005 * 2.1),
                     EXACT);
}

Test(mismatch, a_pin_at_one_level_shows_no_gain)
{
    vk_mismatch found = mismatch_of(2, 2, 0.01, 0.01, 0);
    cr_assert(found.gain == 0 && found.reach == 0 && found.doubt == 0);
    assert_close(found.gain_doubt, 0.03, EXACT);
    assert_close(found.offset, 0.031, EXACT);
}

Test(mismatch, levels_between_that_do_not_follow_leave_as_much_of_the_gain_in_doubt)
{
    assert_close(mismatch_of(0, 4, 0.01, 0.01, -0.02).doubt, 0.02, EXACT);
    assert_close(mismatch_of(1, 3, -0.01, 0.01, 0.012).doubt, 0.012, EXACT);
    assert_close(mismatch_of(1, 3, -0.01, 0.01, 0.05).doubt, 0.016, EXACT);
}

Test(mismatch, the_gains_doubt_counts_only_beyond_the_levels_that_showed_it)
{
    vk_mismatch mismatch = {.gain_doubt = 0.01, .middle = 2, .reach = 0.5, .doubt = 0.003};
    assert_close(vk_mismatch_doubt(&mismatch, 1.6), 0.003, EXACT);
    assert_close(vk_mismatch_doubt(&mismatch, 0.5), 0.013, EXACT);
    assert_close(vk_mismatch_doubt(&mismatch, 4.5), 0.023, EXACT);
}

Test(mismatch, a_fault_in_a_few_periods_moves_nothing)
{
    see(0, 4, 0.025, 0.05, 0.05);
    for (int i = 0; i < 3; i++)
        see(1, 3, 0.01, 0.005, 0.002);
    see(1, 2, -0.02, -0.05, 0);
    see(2, 4, 0.015, 0.05, 0.05);
    vk_mismatch found = vk_mismatch_of(&seen, 0.02, 0.008);
    assert_close(found.gain, 0.01, EXACT);
    assert_close(found.offset, 0.005, EXACT);
    assert_close(found.middle, 2.1, EXACT);
    assert_close(found.reach, 0.8, EXACT);
    assert_close(found.doubt, 0.002, EXACT);
}
