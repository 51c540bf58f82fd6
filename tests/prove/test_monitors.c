/* The monitors and the C checkers were written apart. Here both get the same random traces. */
#include "model/model.h"
#include "parts/findings.h"
#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_CHECKS = 12, MAX_EDGES = 64, ANCHORS = 5, END_CLOCKS = 12 };

typedef struct {
    vk_check_id id;
    int clocks; /* the limit, from the datasheet: the fewest that pass, or under a maximum the most
                 */
} limit;

typedef struct {
    const char *part, *parameters;
    int64_t hz;
    int traces;
    limit limits[MAX_CHECKS]; /* by the monitor's bit; 0 clocks can never fail by their count */
} setup;

typedef struct {
    int count;
    int64_t at[MAX_EDGES + 1];
    vk_pins pins[MAX_EDGES];
} trace;

static bool is_i2c(const setup *with)
{
    return with->limits[0].id == VK_F_SCL;
}

static int check_count(const setup *with)
{
    return is_i2c(with) ? 10 : 12;
}

static vk_pins next_change(const setup *with, const trace *made, int lines)
{
    vk_pins last = made->pins[made->count - 1], change = 1U << below(lines);
    if (is_i2c(with) && made->count == 1 && below(8))
        return VK_SDA;
    if (is_i2c(with) && last & VK_SCL && below(3) == 0)
        return VK_SCL;
    if (!is_i2c(with) && change == VK_CS_N && !(last & VK_CS_N) && below(2))
        return VK_WR_N;
    return below(10) ? change : change | 1U << below(lines);
}

/* Any line may move at any time. That is a limit after one of the last few edges, or a clock off.
 */
static trace make_trace(const setup *with, int lines)
{
    trace made = {1, .pins = {below(4) ? (1U << lines) - 1 : (vk_pins)below(1 << lines)}};
    for (int64_t edges = 3 + below(below(4) ? 12 : MAX_EDGES - 4); made.count <= edges;) {
        const limit *aim = &with->limits[below(check_count(with))];
        int back = below(2) ? 0 : (int)below(made.count < ANCHORS ? made.count : ANCHORS);
        int64_t at = made.at[made.count - 1 - back] + aim->clocks -
                     below(2) * (aim->id == VK_T_CLK_MAX ? -1 : 1);
        if (at <= made.at[made.count - 1] || (aim->id == VK_T_CLK_MAX && below(3)))
            continue;
        made.pins[made.count] = made.pins[made.count - 1] ^ next_change(with, &made, lines);
        made.at[made.count++] = at;
    }
    made.at[made.count] = made.at[made.count - 1] + END_CLOCKS;
    return made;
}

static const char *run_monitor(const setup *with, const trace *traces)
{
    FILE *out = fopen(scratch("trace"), "we");
    for (const trace *each = traces; each < traces + with->traces; each++) {
        for (int i = 0; i < each->count; i++)
            fprintf(out, "%lld %u\n", (long long)(each->at[i + 1] - each->at[i]), each->pins[i]);
        fputs("0 0\n", out);
    }
    fclose(out);
    assert_status(RUN("iverilog", "-g2012", is_i2c(with) ? "-DI2C" : "-DWIRES",
                      text_of("-DLIMITS=.CLK_HZ(%lld)%s", (long long)with->hz, with->parameters),
                      "-s", "monitor_tb", "-o", scratch("bench"), "tests/prove/monitor_tb.sv",
                      "rtl/vk_i2c_monitor.sv", "rtl/vk_3wire_monitor.sv"),
                  0);
    outcome played = RUN("vvp", "-n", scratch("bench"), text_of("+trace=%s", scratch("trace")));
    assert_status(played, 0);
    return played.out;
}

static const vk_result *run_model(vk_model *model, const setup *with, const trace *made)
{
    for (int i = 0; i < made->count; i++)
        vk_model_pins(model, made->at[i] * VK_SECONDS(1) / with->hz, made->pins[i]);
    return vk_model_finish(model, made->at[made->count] * VK_SECONDS(1) / with->hz);
}

static bool has_noise(const vk_result *result)
{
    for (size_t i = 0; i < result->finding_count; i++)
        if (result->findings[i].id == vk_finding_names[VK_FOUND_NOISE])
            return true;
    return false;
}

/* The chip drops a spike, and a START that is over at once. The monitor times them like the rest.
 */
static bool has_spike(const setup *with, const trace *made, vk_pins line)
{
    int64_t moved = -1;
    for (int i = 1; is_i2c(with) && i < made->count; i++) {
        if (!((made->pins[i] ^ made->pins[i - 1]) & line))
            continue;
        if (moved >= 0 && made->at[i] - moved < with->limits[9].clocks)
            return true;
        moved = made->at[i];
    }
    return false;
}

static void compare(const setup *with)
{
    vk_error error;
    vk_config config;
    vk_config_init(&config, vk_part_find(with->part, &error), "chip");
    config.power_on_known = false;
    config.address = VK_ANY_ADDRESS;
    seed_chance(getenv("VK_SEED") ? strtoull(getenv("VK_SEED"), NULL, 10) : 1);
    trace *traces = calloc((size_t)with->traces, sizeof *traces);
    for (int i = 0; i < with->traces; i++)
        traces[i] = make_trace(with, vk_part_lines(config.part));
    char *printed = strdup(run_monitor(with, traces)), *next = printed;
    int on_limit[MAX_CHECKS] = {0}, beyond[MAX_CHECKS] = {0};
    for (int i = 0; i < with->traces; i++) {
        vk_model *model = vk_model_create(&config, NULL, &error);
        const vk_result *result = run_model(model, with, &traces[i]);
        bool filtered = has_noise(result) || has_spike(with, &traces[i], VK_SCL) ||
                        has_spike(with, &traces[i], VK_SDA);
        for (int bit = 0; bit < check_count(with); bit++) {
            const limit *own = &with->limits[bit];
            const vk_check *check = &result->checks[own->id];
            long counted = strtol(next, &next, 10);
            bool agree = own->id == VK_T_SP ? counted || !check->violations
                                            : (counted > 0) == (check->violations > 0);
            if (filtered && own->id != VK_T_SP)
                continue;
            cr_assert(agree && (filtered || own->id != VK_T_SP || !counted),
                      "trace %d, %s: the monitor has %ld violations, and the model %llu", i,
                      vk_checks[own->id].name, counted, (unsigned long long)check->violations);
            long clocks = lround((double)(check->at - check->from) * (double)with->hz / 1e12);
            on_limit[bit] += check->count && !counted && clocks == own->clocks;
            beyond[bit] += check->count && counted && labs(clocks - own->clocks) == 1;
        }
        vk_model_destroy(model);
    }
    for (int bit = 0; bit < check_count(with); bit++)
        cr_expect(with->limits[bit].clocks < 1 + (with->limits[bit].id == VK_T_SP) ||
                      (on_limit[bit] && beyond[bit]),
                  "%s was on its limit in %d traces, and a clock beyond it in %d",
                  vk_checks[with->limits[bit].id].name, on_limit[bit], beyond[bit]);
    free(printed);
    free(traces);
}

/* VKL128 §10.3. At 10 MHz each limit is a whole number of clocks. */
Test(monitors, agree_on_i2c)
{
    compare(&(setup){"vkl128",
                     "",
                     10000000,
                     1000,
                     {{VK_F_SCL, 25},
                      {VK_T_LOW, 13},
                      {VK_T_HIGH, 6},
                      {VK_T_HD_STA, 6},
                      {VK_T_SU_STA, 6},
                      {VK_T_SU_STO, 6},
                      {VK_T_BUF, 13},
                      {VK_T_SU_DAT, 1},
                      {VK_T_HD_DAT, 0},
                      {VK_T_SP, 1}}});
}

/* The BU9796 has a hold time of 100 ns. At 27 MHz no limit is whole, and one clock is a spike. */
Test(monitors, agree_on_i2c_with_a_hold_time_and_spikes)
{
    compare(&(setup){"bu9796",
                     ",.T_HD_DAT_NS(100)",
                     27000000,
                     1000,
                     {{VK_F_SCL, 68},
                      {VK_T_LOW, 36},
                      {VK_T_HIGH, 17},
                      {VK_T_HD_STA, 17},
                      {VK_T_SU_STA, 17},
                      {VK_T_SU_STO, 17},
                      {VK_T_BUF, 36},
                      {VK_T_SU_DAT, 3},
                      {VK_T_HD_DAT, 3},
                      {VK_T_SP, 2}}});
}

/* VK1024B §6.3. */
Test(monitors, agree_on_three_wires)
{
    compare(&(setup){"vk1024b",
                     "",
                     10000000,
                     500,
                     {{VK_F_CLK, 67},
                      {VK_T_CLK_LOW, 34},
                      {VK_T_CLK_HIGH, 34},
                      {VK_T_SU, 2},
                      {VK_T_H, 2},
                      {VK_T_SU1, 1},
                      {VK_T_H1, 1},
                      {VK_T_CS, 3},
                      {VK_F_RD, 0},
                      {VK_T_RD_LOW, 0},
                      {VK_T_RD_HIGH, 0},
                      {VK_T_CLK_MAX, 0}}});
}

/* HT1622, pages 6 and 7. */
Test(monitors, agree_on_four_wires_with_a_longest_time)
{
    compare(&(setup){"ht1622",
                     ",.T_SU_NS(60),.T_H_NS(500),.T_SU1_NS(500),.T_H1_NS(700),.T_CS_NS(500),"
                     ".T_CLK_MAX_NS(125000)",
                     3200000,
                     700,
                     {{VK_F_CLK, 22},
                      {VK_T_CLK_LOW, 11},
                      {VK_T_CLK_HIGH, 11},
                      {VK_T_SU, 1},
                      {VK_T_H, 2},
                      {VK_T_SU1, 2},
                      {VK_T_H1, 3},
                      {VK_T_CS, 2},
                      {VK_F_RD, 43},
                      {VK_T_RD_LOW, 22},
                      {VK_T_RD_HIGH, 22},
                      {VK_T_CLK_MAX, 400}}});
}
