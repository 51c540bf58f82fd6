/* The steps that are read from probed pins: their figures, their rails, and when they rest. */
#include "capture/volts/step_reader.h"
#include "volts/drawn.h"

enum { SEG_PIN = VK_MAX_COM + 3, MOST_STEPS = 5000 };

static vk_config config;
static vk_step_reader reader;
static vk_probed_step step;

static void begin_reading(const recorded *scope, const char *part)
{
    config = chip(part);
    memset(&reader, 0, sizeof reader);
    reader.config = &config;
    reader.probes = (vk_probes){1, 2, {trace_of(scope, COM), trace_of(scope, SEG)}};
    reader.to = vk_track_end(drawn[COM].track);
    reader.pins[SEG] = SEG_PIN;
    vk_step_reader_begin(&reader);
}

/* Reads on to the step in which this time lies. */
static const vk_measured_step *read_to(double at)
{
    const vk_measured_step *measured;
    while ((measured = vk_step_reader_next(&reader, &step)) && step.to <= ms(at))
        continue;
    cr_assert(measured && step.levels.at <= ms(at), "nothing at %g ms", at);
    return measured;
}

/* A character for each 2 ms: the COM's level in tenths of 3.3 V, with X for ten. The SEG mirrors
 * it.
 */
static recorded *draw(const char *levels, size_t points)
{
    recorded *scope = scope_begin(2, 500.0 * (double)points, strlen(levels) * points);
    for (size_t i = 0; i < scope->count; i++) {
        char level = levels[i / points];
        scope->volts[COM][i] = 0.33 * (level == 'X' ? 10 : level - '0');
        scope->volts[SEG][i] = 3.3 - scope->volts[COM][i];
    }
    return scope;
}

static const char *repeated(const char *levels, int times)
{
    static char all[MOST_STEPS];
    size_t length = strlen(levels);
    for (size_t i = 0; i < length * (size_t)times; i++)
        all[i] = levels[i % length];
    all[length * (size_t)times] = 0;
    return text_of("%s", all);
}

#define SCAN "X0373737"

Test(step_reader, a_step_has_its_pins_levels_areas_and_squares_with_the_channels_errors_taken_out)
{
    recorded *scope = draw(repeated(SCAN, 12), 1000);
    for (size_t i = 0; i < scope->count; i++) {
        double hum = 0.05 * sin(2 * M_PI * 50 * (double)i / scope->hz);
        scope->volts[COM][i] += hum;
        scope->volts[SEG][i] = scope->volts[SEG][i] * 1.03 + 0.1 - 2 * hum;
    }
    begin_reading(scope, "vk1072d");
    reader.period = (vk_period){8, VK_MS(16)};
    reader.mismatches[SEG] = (vk_mismatch){0.03, .offset = 0.1};
    for (int n = 1; n < 95; n++) {
        read_to(2 * n + 1);
        double com = 0.33 * (n % 8 ? SCAN[n % 8] - '0' : 10), seg = 3.3 - com;
        double seconds = (double)(step.to - step.levels.at) * 1e-12, mean = seg + 0.1 / 1.03;
        assert_close(step.levels.at, 2e9 * n, 2e7);
        assert_close(step.levels.com[0], com, 0.002);
        assert_close(step.levels.pin[SEG_PIN], seg, 0.002);
        assert_close(step.curves.end.com[0], com, 0.002);
        assert_close(step.curves.end.pin[SEG_PIN], seg, 0.002);
        assert_close(step.curves.area.com[0] / seconds, com, 0.025);
        assert_close(step.curves.area.pin[SEG_PIN] / seconds, mean, 0.025);
        assert_close(sqrt(step.curves.square[0][3] / seconds), fabs(com - mean), 0.025);
        assert_close(step.com_doubt, 0.005, 0.001);
        assert_close(step.doubt, 0.01, 0.002);
        for (int other = 1; other < VK_MAX_COM; other++)
            cr_assert(isnan(step.levels.com[other]) && isnan(step.curves.end.com[other]));
        cr_assert(step.curves.coms == VK_MAX_COM && !step.rest && !step.is_static);
        cr_assert_eq(step.rail, n % 8 == 0 ? 1 : n % 8 == 1 ? -1 : 0);
    }
}

Test(step_reader, a_steps_doubt_is_that_of_its_worst_pin_with_its_channel)
{
    for (int worst = COM; worst <= SEG; worst++) {
        begin_reading(draw(repeated(SCAN, 4), 100), "vk1072d");
        drawn[COM].survey.noise = worst == COM ? 0.05 : 0.01;
        drawn[SEG].survey.noise = 0.02;
        reader.mismatches[SEG] = (vk_mismatch){.gain_doubt = 0.002, .doubt = 0.003};
        read_to(19);
        double of_com = 3.5 * drawn[COM].survey.noise / sqrt(60);
        assert_close(step.com_doubt, of_com, 2e-4);
        assert_close(step.doubt, worst == COM ? of_com : 0.07 / sqrt(60) + 0.003 + 0.0066, 2e-4);
    }
}

Test(step_reader, a_pin_that_still_moves_heads_for_one_level_and_ends_at_another)
{
    recorded *scope = draw(repeated("X0", 12), 1000);
    for (size_t i = 1; i < scope->count; i++)
        scope->volts[COM][i] += (scope->volts[COM][i - 1] - scope->volts[COM][i]) * exp(-1 / 300.0);
    begin_reading(scope, "vk1072d");
    const vk_settled *level = &read_to(21)->pins[COM].level;
    assert_close(step.levels.com[0], 3.3, step.com_doubt);
    assert_close(step.curves.end.com[0], 3.3 / (1 + exp(-1 / 0.3)), 0.01);
    cr_assert(step.com_doubt == level->driven_doubt && step.doubt == level->end_doubt);
}

Test(step_reader, a_step_shows_no_end_if_that_is_cut_off_or_if_it_has_under_eight_points)
{
    for (int enough = 0; enough < 2; enough++) {
        recorded *scope = draw(repeated(SCAN, 3), 100);
        scope->count -= 50;
        begin_reading(scope, "vk1072d");
        reader.from = VK_US(enough ? 1800 : 1860);
        vk_step_reader_begin(&reader);
        read_to(1.9);
        cr_assert_eq(step.levels.at, reader.from);
        cr_assert_eq(!isnan(step.curves.end.com[0]), enough);
        read_to(46.5);
        cr_assert(isnan(step.curves.end.pin[SEG_PIN]) && !vk_step_reader_next(&reader, &step));
    }
}

Test(step_reader, a_gap_of_up_to_a_32nd_of_the_shortest_step_is_bridged)
{
    for (size_t i = 0; i < 4; i++) {
        recorded *scope = draw(repeated(SCAN, 4), 200);
        for (size_t n = 0; n < 5 + i / 2; n++)
            scope->volts[i % 2][3301 + n] = NAN;
        begin_reading(scope, "vk1072d");
        for (int again = 0; again < 2; again++, vk_step_reader_begin(&reader)) {
            read_to(32.5);
            assert_close(step.to, i / 2 ? 33e9 : 34e9, i / 2 ? 0 : 2e7);
            vk_step_reader_next(&reader, &step);
            assert_close(step.levels.at, i / 2 ? 33.07e9 : 34e9, i / 2 ? 0 : 2e7);
            read_to(63);
        }
    }
}

/* The hum sets in at 600 ms. */
Test(step_reader, hum_is_fitted_to_about_150_ms_and_as_much_before)
{
    recorded *scope = draw(repeated(SCAN, 80), 50);
    for (size_t i = 15000; i < scope->count; i++)
        scope->volts[SEG][i] += 0.05 * cos(2 * M_PI * 60 * (double)i / scope->hz);
    begin_reading(scope, "vk1072d");
    for (int at = 1; at < 1270; at += 2) {
        read_to(at);
        size_t count = reader.count;
        double length = (double)(reader.steps[count - 1].span.to - reader.steps->span.from) / 1e9;
        if (at > 300 && at < 1100)
            assert_close(length, 300, 4);
        cr_assert(reader.ended || count - reader.next >= 16);
        if (at < 440 || at > 900) {
            assert_close(reader.hums[SEG].cos, at < 440 ? 0 : 0.05, 0.001);
            assert_close(reader.hums[SEG].doubt, at < 440 ? 0 : 0.005, 0.001);
        }
    }
}

Test(step_reader, more_steps_than_one_fit_takes_are_all_read_in_order)
{
    recorded *scope = draw(repeated(SCAN, 600), 16);
    scope->hz *= 20;
    begin_reading(scope, "vk2c24b");
    for (int n = 0; n < 4799; n++) {
        read_to(0.1 * n + 0.05);
        cr_assert_eq(step.rail, n % 8 == 0 ? 1 : n % 8 == 1 ? -1 : 0, "%d", n);
        cr_assert(n < 1024 || (reader.count - reader.next >= 32 || reader.ended));
    }
}

/* For each step: + or - on a rail, and else a dot; or s where that is static. */
static void assert_rails(const char *part, const char *levels, size_t first, const char *expected)
{
    begin_reading(draw(levels, 40), part);
    for (size_t n = 0; expected[n]; n++) {
        read_to(2 * (double)(first + n) + 1);
        char rail = (step.is_static ? "s.s" : "-.+")[step.rail + 1];
        cr_assert_eq(rail, expected[n], "%s: %c in step %zu", levels, rail, first + n);
    }
}

Test(step_rails, a_level_is_on_one_to_half_of_the_parts_finest_rung)
{

    for (int i = 0; i < 4; i++) {
        recorded *scope = draw(repeated(SCAN, 6), 40);
        double inside = 3.3 * (i % 2 ? 0.16 : 0.173);
        scope_force(scope, COM, VK_US(41990), VK_US(43990), i / 2 ? inside : 3.3 - inside);
        begin_reading(scope, "vk1072d");
        read_to(43);
        cr_assert_eq(step.rail, i % 2 * (i / 2 ? -1 : 1));
    }
}

Test(step_rails, three_steps_in_a_row_on_them_are_static_drive)
{
    assert_rails("vk1072d", repeated("X0", 20), 0, repeated("s", 39));
    assert_rails("vk1072d", text_of("%sX0X37" SCAN SCAN, SCAN SCAN), 14, "..s-s..+-");
}

Test(step_rails, a_new_vop_has_its_own_from_its_first_step_and_the_old_one_up_to_its_last)
{
    const char *big = repeated(SCAN, 4), *small = repeated("60242424", 4);
    assert_rails("vk1072d", text_of("%s%s", big, small), 24, "+-......+-......+-......");
    assert_rails("vk1072d", text_of("%s%s", small, big), 24, "+-......+-......+-......");
    small = repeated("X4686868", 4);
    assert_rails("vk1072d", text_of("%s%s", big, small), 24, "+-......+-");
    assert_rails("vk1072d", text_of("%s%s", small, big), 24, "+-......+-");
}

/* Step 50 is the highest around, but for one that is so many steps before or after it. */
Test(step_rails, they_are_those_of_16_steps_on_either_side_or_of_the_parts_longest_period)
{
    for (int i = 0; i < 8; i++) {
        int around = i / 4 ? 32 : 16, away = (around - i % 2) * (i / 2 % 2 ? 1 : -1);
        char levels[101];
        memcpy(levels, repeated("1474", 25), sizeof levels);
        levels[50 + away] = 'X';
        assert_rails(i / 4 ? "vk2c24b" : "vk1072d", levels, 50, i % 2 ? "." : "+");
    }
}

/* After two periods the COM stays at this level for so many steps, and the SEG so far above it. */
static recorded *stay(double volts, double above, int length)
{
    recorded *scope = draw(text_of(SCAN SCAN "%s37" SCAN SCAN, repeated("5", length)), 40);
    scope_force(scope, COM, VK_US(31990), VK_US(31990) + VK_MS(2) * length, volts);
    scope_force(scope, SEG, VK_US(31990), VK_US(31990) + VK_MS(2) * length, volts + above);
    return scope;
}

static bool rests(const recorded *scope, double offset, double at)
{
    begin_reading(scope, "vk1072d");
    reader.offset = offset;
    read_to(at);
    cr_assert(!step.rest || !step.rail);
    return step.rest;
}

Test(step_rest, the_pins_stay_within_200_mv_beside_the_offset_and_3_percent)
{
    for (int i = 0; i < 16; i++) {
        double volts = i / 2 % 2 ? 3.3 : 0, offset = i / 4 % 2 ? 0.05 : 0;
        double above = (0.2 + offset + 0.03 * volts + (i % 2 ? -0.003 : 0.003)) * (i / 8 ? 1 : -1);
        cr_assert_eq(rests(stay(volts, above, 3), offset, 35), i % 2, "%d", i);
    }
}

Test(step_rest, they_stay_for_more_than_a_step_and_within_a_tenth_of_a_rail)
{
    cr_assert(!rests(stay(3.3, 0, 1), 0, 33) && rests(stay(3.3, 0, 2), 0, 33));
    cr_assert(rests(stay(0.32, 0, 3), 0, 35) && !rests(stay(0.34, 0, 3), 0, 35));
    cr_assert(rests(stay(2.98, 0, 3), 0, 35) && !rests(stay(2.96, 0, 3), 0, 35));
}

Test(step_rest, a_step_is_flat_if_its_mean_is_within_100_mv_of_its_end)
{
    for (int i = 0; i < 4; i++) {
        recorded *scope = stay(i / 2 ? 3.3 : 0, 0, 3);
        double left = (i % 2 ? 0.085 : 0.115) * (i / 2 ? -1 : 1);
        for (size_t n = 0; n < 20; n++) /* a triangle, over half of the step */
            scope->volts[COM][640 + n] += 4 * left * (19.5 - (double)n) / 20;
        cr_assert_eq(rests(scope, 0, 33), i % 2, "%d", i);
    }
}

Test(step_rest, pins_that_never_leave_0_v_by_200_mv_rest_wherever_they_are)
{
    for (int near = 0; near < 2; near++) {
        recorded *scope = draw(repeated("0", 50), 40);
        double top = near ? 0.19 : 0.21;
        for (size_t i = 0; i < scope->count; i++)
            scope->volts[COM][i] = scope->volts[SEG][i] = top * fmin(0.4 + (double)i / 2000, 1);
        cr_assert_eq(rests(scope, 0, 1), near);
    }
}

Test(step_rest, a_stand_is_on_no_rail)
{
    cr_assert_not(rests(stay(3.3, -3.3, 20), 0, 40));
    cr_assert_eq(step.rail, 0);
    read_to(71);
    cr_assert_eq(step.rail, 1);
}
