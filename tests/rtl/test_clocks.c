/* The masters at their default times, from 1 to 200 MHz, before the chip models. */
#include "rtl/simulate.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_CLOCKS = 300, MAX_CHANGES = 64 };

typedef struct {
    long hz;
    size_t count;
    vk_edge edges[MAX_CHANGES];
} trace;

typedef struct {
    vk_check_id first_check, last_check;
    vk_pins clock_line;
    size_t steady_periods; /* the clock periods at the trace's start that follow without a gap */
    double rate_hz;
} bus;

/* VKL128 §10.3; VK1024B §6.3 */
static const bus i2c = {VK_F_SCL, VK_T_HD_DAT, VK_SCL, 9, 400e3};
static const bus wire3 = {VK_F_CLK, VK_T_CS, VK_WR_N, 1, 150e3};

static trace traces[MAX_CLOCKS];

static size_t record(const char *arguments)
{
    size_t count = 0;
    for (const char *line = simulate(arguments); *line != 'f'; line = next_line(line)) {
        char *end = NULL;
        long hz = strtol(line, &end, 10);
        long cycle = strtol(end, &end, 10);
        vk_pins pins = (vk_pins)strtol(end, &end, 10);
        size_t index = 0;
        while (index < count && traces[index].hz != hz)
            index++;
        count += index == count;
        trace *t = &traces[index];
        cr_assert(*end == '\n' && count < MAX_CLOCKS && t->count < MAX_CHANGES, "%.40s", line);
        t->hz = hz;
        t->edges[t->count++] = (vk_edge){VK_MS(2) + cycle * VK_SECONDS(1) / hz, pins};
    }
    return count;
}

static void assert_legal(const trace *t, const bus *on, const vk_config *config)
{
    vk_model *model = model_of(config);
    for (size_t i = 0; i < t->count; i++)
        vk_model_pins(model, t->edges[i].at, t->edges[i].pins);
    const vk_result *result = vk_model_finish(model, VK_MS(3));
    for (vk_check_id id = on->first_check; id <= on->last_check; id++)
        cr_assert(!result->checks[id].limit.applies || result->checks[id].status == VK_PASS,
                  "%s at %ld Hz is %s: %s", vk_checks[id].name, t->hz,
                  vk_status_name(result->checks[id].status), result->checks[id].message);
    vk_model_destroy(model);
}

static double slowest_rate_hz(const trace *t, const bus *on)
{
    vk_time rose = 0;
    vk_time longest = 0;
    size_t rises = 0;
    for (size_t i = 1; i < t->count && rises <= on->steady_periods; i++) {
        if (!(t->edges[i].pins & ~t->edges[i - 1].pins & on->clock_line))
            continue;
        if (rises++ && t->edges[i].at - rose > longest)
            longest = t->edges[i].at - rose;
        rose = t->edges[i].at;
    }
    cr_assert_gt(rises, on->steady_periods);
    return 1e12 / (double)longest;
}

static void assert_legal_and_fast(size_t count, const bus *on, const char *part)
{
    vk_config config = config_for(part);
    for (const trace *t = traces; t < traces + count; t++) {
        assert_legal(t, on, &config);
        double share = slowest_rate_hz(t, on) / on->rate_hz;
        cr_assert(t->hz < 25000000 || share >= 0.95, "%.1f %% at %ld Hz", 100 * share, t->hz);
    }
}

Test(clocks, i2c_is_legal_from_1_mhz_and_at_95_percent_of_the_rate_from_25)
{
    cr_assert_eq(record("clocks_tb I2C=1"), 260);
    assert_legal_and_fast(260, &i2c, "vkl128");
}

Test(clocks, three_wire_is_legal_from_1_mhz_and_at_95_percent_of_the_rate_from_25)
{
    cr_assert_eq(record("clocks_tb I2C=0"), 230);
    assert_legal_and_fast(230, &wire3, "vk1024b");
}

Test(clocks, i2c_is_legal_with_the_slowest_rise_allowed)
{
    /* t_R = 0.8473 RC = 300 ns, and the line reaches 0.7 VDD after 1.204 RC = 426 ns. */
    vk_config config = config_for("vkl128");
    config.board.pullup_ohms = 3540;
    config.board.farads = 100e-12;
    cr_assert_eq(record("clocks_tb I2C=1 STRIDE=7 RISE_NS=426"), 38);
    for (size_t i = 0; i < 38; i++)
        assert_legal(&traces[i], &i2c, &config);
}
