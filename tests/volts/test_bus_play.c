/* Where on a recorded bus its levels are taken, and what is found out about it as a whole. */
#include "volts/bus_board.h"

/* Each edge lies between two points, 5 ns before a multiple of its step. */
static recorded *square_i2c(void)
{
    traffic *bus = i2c(VK_NS(800));
    for (size_t i = 1; i < bus->count; i++)
        bus->edges[i].at -= VK_NS(5);
    return scope_record(bus, (rc_board){100e6, 3.3, 0, 0.01, 0.01});
}

static const vk_result *exactly(const recorded *scope, const char *part)
{
    return judged_as(scope, chip(part), (bus_file){0});
}

static void force(recorded *scope, int line, int from_ns, int to_ns, double volts)
{
    scope_force(scope, line, VK_NS(from_ns - 5), VK_NS(to_ns - 5), volts);
}

static void assert_taken(const vk_check *check, double volts, int from_ns, int to_ns)
{
    assert_close(check->worst, volts, 1e-5);
    assert_close(check->from, 1000.0 * from_ns, 10000);
    assert_close(check->at, 1000.0 * to_ns, 10000);
}

/* SCL is low from 16 µs to 17.6 µs and then high until 19.2 µs, with SDA high. */
Test(bus_play, a_clocks_level_is_its_later_half_and_datas_the_last_three_quarters_of_the_clock)
{
    recorded *scope = square_i2c();
    force(scope, SCL, 16000, 17600, 0.5);
    force(scope, SCL, 17600, 19200, 2.9);
    assert_taken(&exactly(scope, "i2c-fast")->checks[VK_V_IL], 0.5, 16795, 17590);
    assert_taken(&exactly(scope, "i2c-fast")->checks[VK_V_IH], 2.9, 18395, 19190);
    force(scope, SDA, 16400, 19600, 2.6);
    assert_taken(&exactly(scope, "i2c-fast")->checks[VK_V_IH], 2.6, 17995, 19190);
}

/* Each transfer has 37 clocks, and the lines are high before and after it. */
Test(bus_play, each_level_of_a_clock_counts_and_data_once_a_clock_and_where_it_is_left)
{
    const vk_result *result = exactly(square_i2c(), "i2c-fast");
    cr_assert_eq(result->checks[VK_V_IL].count + result->checks[VK_V_IH].count, 3 * 74 + 2);
    cr_assert_eq(result->checks[VK_T_RISE_I2C].count, result->checks[VK_T_FALL_I2C].count);
}

/* The first STOP's clock rises at 126.4 µs, and SDA at 128 µs. */
Test(bus_play, datas_level_ends_where_it_starts_on_an_edge_or_a_runt)
{
    recorded *scope = square_i2c();
    force(scope, SDA, 126000, 128000, 0.5);
    assert_taken(&exactly(scope, "i2c-fast")->checks[VK_V_IL], 0.5, 126795, 127990);
    scope = square_i2c();
    force(scope, SDA, 16400, 19600, 2.6);
    force(scope, SDA, 18800, 18840, 2);
    const vk_check *level = &exactly(scope, "i2c-fast")->checks[VK_V_IH];
    assert_close(level->from, 17895e3, 10000);
    cr_assert_eq(level->at, VK_NS(18800));
}

Test(bus_play, data_that_is_on_its_way_for_all_of_a_clock_is_read_where_it_is)
{
    for (int past_middle = 0; past_middle < 2; past_middle++) {
        recorded *scope = square_i2c();
        force(scope, SDA, 13600, 16800, 0);
        force(scope, SDA, 16800, 19600, past_middle ? 2 : 1.3);
        const vk_result *result = exactly(scope, "i2c-fast");
        assert_taken(&result->checks[past_middle ? VK_V_IH : VK_V_IL], past_middle ? 2 : 1.3, 17995,
                     19190);
    }
}

Test(bus_play, data_that_arrives_during_a_clock_is_read_from_then_on)
{
    recorded *scope = square_i2c();
    force(scope, SDA, 13600, 16800, 0);
    force(scope, SDA, 16800, 18400, 2);
    force(scope, SDA, 18400, 19600, 2.6);
    assert_taken(&exactly(scope, "i2c-fast")->checks[VK_V_IH], 2.6, 18595, 19190);
}

Test(bus_play, a_long_runts_level_is_its_middle_half)
{
    recorded *scope = square_i2c();
    force(scope, SCL, 16400, 17200, 1.3);
    assert_taken(&exactly(scope, "i2c-fast")->checks[VK_V_IH], 1.3, 16600, 17000);
}

Test(bus_play, a_runt_on_data_counts_if_a_point_of_it_lies_after_the_clock_has_left_its_level)
{
    for (int heard = 0; heard < 2; heard++) {
        recorded *scope = square_i2c();
        force(scope, SDA, 17500, heard ? 17610 : 17600, 1.9);
        cr_assert_eq(!!found(exactly(scope, "i2c-fast"), "runt", ""), heard);
        cr_assert(!heard || found(exactly(scope, "i2c-fast"), "runt", "")->count == 1);
    }
}

/* The fourth bit of the address is a 1, between two others. */
Test(bus_play, data_that_moves_within_the_doubt_of_a_clocks_edge_is_no_start_or_stop)
{
    static const struct {
        int from, to;
        bool starts, stops;
    } cases[] = {{17600, 20000, false, false},
                 {17610, 20000, true, false},
                 {16800, 19200, false, false},
                 {16800, 18400, false, true},
                 {19200, 20000, false, false}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        recorded *scope = square_i2c();
        force(scope, SDA, cases[i].from, cases[i].to, 0);
        const vk_result *result = exactly(scope, "i2c-fast");
        cr_assert_eq(result->checks[VK_T_HD_STA].count, 2U + cases[i].starts, "%zu", i);
        assert_worst(result, VK_T_SU_STO, cases[i].stops ? 800 : 1600, 1);
    }
}

Test(bus_play, the_recording_has_the_slowest_lines_time_constant_and_each_ones_thresholds)
{
    static double slow[SCOPE_MAX_SAMPLES];
    for (int line = SCL; line <= SDA; line++) {
        rc_board board = {100e6, 3, 0, 250, 30};
        memcpy(slow, scope_record(i2c(VK_NS(1503)), board)->volts[line], sizeof slow);
        recorded *scope = scope_record(i2c(VK_NS(1503)), i2c_board);
        memcpy(scope->volts[line], slow, sizeof slow);
        const vk_result *result = exactly(scope, "vkl128");
        const vk_recording *recording = result->recording;
        assert_close(recording->rise_constant.time, 250e3, 1e3);
        assert_close(recording->rise_to, 3, 0.005);
        assert_close((double)recording->rise_constant.doubt * log(2.01 / 0.69),
                     1000 * result->checks[VK_T_RISE_I2C].doubt, 1000);
        const vk_recorded *shown = &recording->channels[line];
        cr_assert(recording->count == 2 && shown->line == line && shown->count == scope->count);
        cr_assert(fabs(shown->v_il - 0.99) + fabs(shown->v_ih - 2.64) < 1e-6);
        cr_assert(fabs(shown->slope_low - 0.99) + fabs(shown->slope_high - 2.31) < 1e-6);
        cr_assert_str_eq(shown->name, line == SCL ? "scl_volts" : "sda_volts");
        cr_assert_eq(recording->index_at(shown->samples, VK_NS(1005)), 100);
        cr_assert(recording->point(shown->samples, 100).at == VK_US(1));
    }
}
