/* What is synthesized: the clock, the timing and the controller as parameters, and overrides. */
#include "bus/board.h"
#include "config/panel_figures.h"
#include "vector/parser.h"

#include <math.h>
#include <string.h>

enum {
    DEFAULT_CLOCK_HZ = 12000000,
    MIN_CLOCK_HZ = 1000,
    MIN_CONTROLLER_CLOCK_HZ = 100000,
    MAX_CLOCK_HZ = 1000000000,
    DEFAULT_DUTY = 4,
    DEFAULT_BIAS = 3,
};

typedef struct {
    const char *check;
    const char *parameter; /* NULL for the bus's rate, which sets the two after it */
    bool follows_low;      /* the master's default is a share of the low time */
} timing_row;

enum { RATE_ROW, LOW_ROW, HIGH_ROW };

static const timing_row i2c_timing[] = {
    {"f_SCL", NULL, false},
    {"t_LOW", "T_LOW_NS", false},
    {"t_HIGH", "T_HIGH_NS", false},
    {"t_HD_STA", "T_HD_STA_NS", false},
    {"t_SU_STA", "T_SU_STA_NS", false},
    {"t_SU_STO", "T_SU_STO_NS", false},
    {"t_BUF", "T_BUF_NS", false},
    {"t_SU_DAT", "T_SU_DAT_NS", true},
    {"t_HD_DAT", "T_HD_DAT_NS", true},
    {0},
};

static const timing_row wire_timing[] = {
    {"F_CLK", NULL, false},
    {"t_CLK_low", "T_CLK_LOW_NS", false},
    {"t_CLK_high", "T_CLK_HIGH_NS", false},
    {"t_su", "T_SU_NS", true},
    {"t_h", "T_H_NS", false},
    {"t_su1", "T_SU1_NS", false},
    {"t_h1", "T_H1_NS", false},
    {"t_CS", "T_CS_NS", false},
    {0},
};

static const timing_row *timing_rows(const vk_part *part)
{
    return part->bus == VK_BUS_I2C ? i2c_timing : wire_timing;
}

static int32_t parameter_or(const vk_design *design, const char *name, int32_t otherwise)
{
    for (size_t i = 0; i < design->count; i++)
        if (strcmp(design->parameters[i].name, name) == 0)
            return design->parameters[i].value;
    return otherwise;
}

static void set_parameter(vk_design *design, const char *name, int64_t value)
{
    size_t i = 0;
    while (i < design->count && strcmp(design->parameters[i].name, name) < 0)
        i++;
    vk_parameter *slot = &design->parameters[i];
    if (i == design->count || strcmp(slot->name, name) != 0)
        memmove(slot + 1, slot, (design->count++ - i) * sizeof *slot);
    *slot = (vk_parameter){.value = (int32_t)value};
    vk_print(slot->name, sizeof slot->name, "%s", name);
}

static bool read_hz(vk_parser *parser, const char *what, const char *text, double min, double max,
                    double *hz)
{
    if (!vk_parse_quantity(text, VK_UNIT_HZ, hz, parser->error))
        return false;
    return (*hz >= min && *hz <= max) ||
           vk_fail(parser->error, "%s is %s, but must be from %s to %s", what,
                   vk_show(*hz, VK_UNIT_HZ).text, vk_show(min, VK_UNIT_HZ).text,
                   vk_show(max, VK_UNIT_HZ).text);
}

static bool set_clock(vk_parser *parser, const char *text)
{
    double hz = 0;
    if (!read_hz(parser, "the clock", text, MIN_CLOCK_HZ, MAX_CLOCK_HZ, &hz))
        return false;
    parser->vector->clock_hz = (int32_t)lround(hz);
    return true;
}

bool vk_read_clock(vk_parser *parser)
{
    const char *text = vk_take_rest(parser, "12MHz");
    return text && vk_first_time(parser, "clock") && set_clock(parser, text);
}

static const timing_row *find_timing(const vk_part *part, const char *key, vk_error *error)
{
    const timing_row *rows = timing_rows(part);
    size_t count = part->bus == VK_BUS_I2C ? VK_COUNT(i2c_timing) : VK_COUNT(wire_timing);
    int index = vk_choose(key, &rows->check, count, sizeof *rows, "timing of the master", error);
    return index < 0 ? NULL : &rows[index];
}

static bool set_timing(vk_parser *parser, const char *key, const char *text)
{
    const timing_row *row = find_timing(parser->part, key, parser->error);
    if (!row || !vk_first_time(parser, row->check))
        return false;
    parser->timing_line = parser->line;
    parser->vector->sets_timing = true;
    if (!row->parameter)
        return read_hz(parser, row->check, text, 1, MAX_CLOCK_HZ / 2.0, &parser->bus_hz);
    vk_time time = 0;
    if (!vk_read_short_time(parser, row->check, text, &time))
        return false;
    set_parameter(&parser->vector->design, row->parameter, (time + VK_NS(1) - 1) / VK_NS(1));
    return true;
}

bool vk_read_timing(vk_parser *parser)
{
    const char *example = parser->part->bus == VK_BUS_I2C ? "t_LOW=1200ns" : "t_CLK_low=2us";
    return vk_take_pairs(parser, example, set_timing);
}

static bool read_whole_ms(vk_parser *parser, const char *what, const char *text, int64_t min,
                          int64_t *ms)
{
    vk_time time = 0;
    if (!vk_parse_time(text, &time, parser->error))
        return false;
    *ms = time / VK_MS(1);
    return (time % VK_MS(1) == 0 && *ms >= min && *ms <= 3600000) ||
           vk_fail(parser->error, "%s must be whole milliseconds, from %d ms to an hour", what,
                   (int)min);
}

static bool set_controller(vk_parser *parser, const char *key, const char *text)
{
    enum { DUTY, BIAS, VOLTAGE_STEP, POWER_ON, REFRESH };
    static const char *const keys[] = {"duty", "bias", "voltage_step", "power_on", "refresh"};
    static const char *const parameters[] = {"DUTY", "BIAS", "VOLTAGE_STEP", "POWER_ON_MS",
                                             "REFRESH_MS"};
    const vk_part *part = parser->part;
    int index = VK_CHOOSE(key, keys, "setting of the controller", parser->error);
    if (index < 0 || !vk_first_time(parser, keys[index]))
        return false;
    int64_t value = 0;
    bool ok;
    if (index == DUTY || index == BIAS) {
        int n = 0;
        ok = vk_parse_ratio(text, parser->part, index == DUTY ? part->duties : part->biases,
                            keys[index], &n, parser->error);
        value = n;
    } else if (index == VOLTAGE_STEP) {
        ok = part->adjust ? vk_parse_integer(text, 0, VK_ADJUST_STEPS - 1, &value, parser->error)
                          : vk_fail(parser->error, "the %s has no voltage adjustment", part->title);
    } else {
        ok = read_whole_ms(parser, keys[index], text, index == POWER_ON, &value);
    }
    if (ok)
        set_parameter(&parser->vector->design, parameters[index], value);
    return ok;
}

bool vk_read_controller(vk_parser *parser)
{
    vk_design *design = &parser->vector->design;
    if (!parser->part->has_controller)
        return vk_fail(parser->error,
                       "the controller drives only the vk1024b, vk1072d, vk2c24b and "
                       "vkl128: send the %s its commands through the master",
                       parser->part->title);
    design->host = VK_HOST_CONTROLLER;
    vk_print(design->part, sizeof design->part, "%s", parser->part->name);
    parser->controller_line = parser->line;
    return !vk_more(parser) || vk_take_pairs(parser, "refresh=50ms", set_controller);
}

int vk_controller_duty(const vk_parser *parser)
{
    int declared = parser->vector->config.panel.duty;
    return parameter_or(&parser->vector->design, "DUTY", declared ? declared : DEFAULT_DUTY);
}

/* The clock, the master's timing and the chip's settings. A timing runs round its limit. */
static size_t list_settings(const vk_config *config, vk_setting list[VK_MAX_KEYS])
{
    size_t count = 0;
    vk_error ignored;
    list[count++] = (vk_setting){"clock", .unit = VK_UNIT_HZ, .from = 1e6, .to = 200e6};
    for (const timing_row *row = timing_rows(config->part); row->check; row++) {
        vk_check_id id = (vk_check_id)vk_part_find_check(config->part, row->check, &ignored);
        vk_limit limit = vk_part_limit(config->part, id, config->vdd);
        double bound = isnan(limit.min) ? limit.max : limit.min;
        list[count++] = (vk_setting){row->check, .unit = vk_checks[id].unit, .from = bound / 2,
                                     .to = bound > 0 ? bound * 1.5 : 1200};
    }
    for (const vk_setting *row = vk_settings; row->key; row++)
        list[count++] = *row;
    return count;
}

bool vk_vector_figure(const vk_config *config, const char *key, vk_setting *figure, vk_error *error)
{
    vk_setting list[VK_MAX_KEYS] = {0};
    for (size_t i = list_settings(config, list); i-- > 0;)
        list[i].key = list[i].unit == VK_UNIT_NONE ? NULL : list[i].key;
    int index = VK_CHOOSE_BY(key, list, key, "figure", error);
    *figure = list[index < 0 ? 0 : index];
    return index >= 0;
}

static bool set_override(vk_parser *parser, const char *key, const char *value)
{
    vk_setting list[VK_MAX_KEYS] = {0};
    list_settings(&parser->vector->config, list);
    int index = VK_CHOOSE_BY(key, list, key, "setting", parser->error);
    if (index < 0)
        return false;
    if (list[index].set)
        return vk_config_set(&parser->vector->config, key, value, parser->error);
    return index == 0 ? set_clock(parser, value) : set_timing(parser, key, value);
}

bool vk_apply_override(vk_parser *parser, const char *override)
{
    vk_print(parser->value, sizeof parser->value, "%s", override);
    const char *value = vk_cut(parser->value, '=');
    bool set = value ? set_override(parser, parser->value, value)
                     : vk_fail(parser->error, "write NAME=VALUE, as in vdd=5V");
    return set || vk_fail_at(parser->error, override, 0);
}

/* Shares the period out as the masters' defaults do, or around the half that was given. */
static bool settle_rate(vk_parser *parser)
{
    const timing_row *rows = timing_rows(parser->part);
    vk_design *design = &parser->vector->design;
    int64_t period = (int64_t)ceil(1e9 / parser->bus_hz - 1e-6);
    int64_t low = parameter_or(design, rows[LOW_ROW].parameter, -1);
    int64_t high = parameter_or(design, rows[HIGH_ROW].parameter, -1);
    if (low >= 0 && high >= 0)
        return vk_fail(parser->error, "%s follows from %s and %s: give two of the three at most",
                       rows[RATE_ROW].check, rows[LOW_ROW].check, rows[HIGH_ROW].check);
    if (low >= period || high >= period)
        return vk_fail(parser->error, "%s fills the whole %s period of that %s",
                       rows[low >= period ? LOW_ROW : HIGH_ROW].check,
                       vk_show((double)period, VK_UNIT_NS).text, rows[RATE_ROW].check);
    if (high >= 0)
        low = period - high;
    else if (low < 0)
        low = parser->part->bus == VK_BUS_I2C ? period * 66 / 100 : period / 2;
    set_parameter(design, rows[LOW_ROW].parameter, low);
    set_parameter(design, rows[HIGH_ROW].parameter, period - low);
    return true;
}

/* The master counts t_BUF from letting go of SDA, which is high only 1.42 rise times later. */
static double wait_for_sda(const vk_config *config)
{
    double rise =
        vk_slope_constants(VK_BUS_I2C) * vk_board_rise_ohms(config) * config->board.farads * 1e9;
    return 1.43 * fmin(rise, vk_config_limit(config, VK_T_RISE_I2C).max);
}

/* The masters' defaults are made for the limits of these two parts at 3.3 V. Where a part needs
 * more, the master gets that and a quarter, or what the board's edges take. */
static void suit_part(vk_parser *parser)
{
    vk_error ignored;
    const vk_part *part = parser->part;
    const vk_part *usual = vk_part_find(part->bus == VK_BUS_I2C ? "vkl128" : "vk1024b", &ignored);
    vk_design *design = &parser->vector->design;
    for (const timing_row *row = timing_rows(part) + LOW_ROW; row->check; row++) {
        vk_check_id id = (vk_check_id)vk_part_find_check(part, row->check, &ignored);
        double least = vk_part_limit(part, id, parser->vector->config.vdd).min;
        if (!row->follows_low && least > vk_part_limit(usual, id, 3.3).min)
            set_parameter(
                design, row->parameter,
                parameter_or(
                    design, row->parameter,
                    (int32_t)lround(
                        least + fmax(least / 4,
                                     id == VK_T_BUF ? wait_for_sda(&parser->vector->config) : 0))));
    }
}

static bool settle_controller(vk_parser *parser)
{
    vk_vector *vector = parser->vector;
    int bias = vector->config.panel.bias ? vector->config.panel.bias : DEFAULT_BIAS;
    set_parameter(&vector->design, "DUTY", vk_controller_duty(parser));
    set_parameter(&vector->design, "BIAS", parameter_or(&vector->design, "BIAS", bias));
    return vector->clock_hz >= MIN_CONTROLLER_CLOCK_HZ ||
           vk_fail(parser->error, "the controller needs a clock of 100 kHz or more");
}

/* Far longer than one command takes a master, or a whole refresh the controller. */
static vk_time default_watchdog(const vk_vector *vector)
{
    const vk_design *design = &vector->design;
    vk_time bit = VK_US(10) + 10 * (VK_SECONDS(1) / vector->clock_hz);
    for (size_t i = 0; i < design->count; i++)
        if (strncmp(design->parameters[i].name, "T_", 2) == 0)
            bit += VK_NS(design->parameters[i].value);
    for (size_t i = 0; i < VK_MAX_LINES; i++)
        bit += vector->skew[i];
    return VK_MS(100) + VK_MS(parameter_or(design, "POWER_ON_MS", 0)) +
           bit * (design->host == VK_HOST_CONTROLLER ? 3000 : 40);
}

bool vk_settle(vk_parser *parser)
{
    vk_vector *vector = parser->vector;
    if (!vector->clock_hz)
        vector->clock_hz = DEFAULT_CLOCK_HZ;
    set_parameter(&vector->design, "CLK_HZ", vector->clock_hz);
    parser->line = parser->timing_line;
    if (parser->bus_hz > 0 && !settle_rate(parser))
        return false;
    suit_part(parser);
    parser->line = parser->controller_line;
    if (vector->design.host == VK_HOST_CONTROLLER && !settle_controller(parser))
        return false;
    if (!vector->watchdog)
        vector->watchdog = default_watchdog(vector);
    parser->line = 0;
    return vk_config_check(&vector->config, parser->error);
}
