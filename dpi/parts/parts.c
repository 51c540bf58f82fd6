#include "parts/parts.h"

#include "base/text.h"

#include <math.h>

struct vk_limit_row {
    vk_check_id id;
    double min, max;
    const char *section; /* of the part's datasheet; NULL ends a table */
    vk_basis basis;
    double from_vdd; /* replaces the row before it from this supply up */
    bool times_vdd;
};

#define NONE ((double)NAN)
#define LIMIT(check, low, high, ...)                                                               \
    {                                                                                              \
        .id = (check), .min = (low), .max = (high), .section = __VA_ARGS__                         \
    }
#define END                                                                                        \
    {                                                                                              \
        .section = NULL                                                                            \
    }
#define ONE_IN(n) (1U << (n))

#define AT_5V .from_vdd = VK_SECOND_COLUMN_VDD
#define TYPICAL .basis = VK_BASIS_TYPICAL
#define ASSUMED .basis = VK_BASIS_ASSUMED
#define PANEL .basis = VK_BASIS_PANEL

/* Times are in ns and currents in mA. */

/* VK1024B Rev.1.3 (English) and VK1072D Rev.1.3 have the same tables under the same numbers. */
static const vk_limit_row vk10_limits[] = {
    LIMIT(VK_F_CLK, NONE, 150e3, "§6.3"),
    LIMIT(VK_F_CLK, NONE, 300e3, "§6.3", AT_5V),
    LIMIT(VK_T_CLK_LOW, 3340, NONE, "§6.3"),
    LIMIT(VK_T_CLK_LOW, 1670, NONE, "§6.3", AT_5V),
    LIMIT(VK_T_CLK_HIGH, 3340, NONE, "§6.3"),
    LIMIT(VK_T_CLK_HIGH, 1670, NONE, "§6.3", AT_5V),
    LIMIT(VK_T_SU, 120, NONE, "§6.3", TYPICAL),
    LIMIT(VK_T_H, 120, NONE, "§6.3", TYPICAL),
    LIMIT(VK_T_SU1, 100, NONE, "§6.3", TYPICAL),
    LIMIT(VK_T_H1, 100, NONE, "§6.3", TYPICAL),
    LIMIT(VK_T_CS, 250, NONE, "§6.3", TYPICAL),
    LIMIT(VK_T_RISE_3WIRE, NONE, 120, "§6.3", TYPICAL),
    LIMIT(VK_T_FALL_3WIRE, NONE, 120, "§6.3", TYPICAL),
    LIMIT(VK_VDD, 2.4, 5.2, "§6.2"),
    LIMIT(VK_V_IH, 0.8, 1, "§6.2", .times_vdd = true),
    LIMIT(VK_V_IL, NONE, 0.2, "§6.2", .times_vdd = true),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§3.4"),
    /* §6.3 gives the oscillator no tolerance. This only tells a drive that scans from none. */
    LIMIT(VK_LCD_FRAME, 10, NONE, "§6.3", ASSUMED),
    LIMIT(VK_LCD_VOP, NONE, 1, "§Features", .times_vdd = true),
    END,
};

/* Both I2C datasheets print the same timing table, for 3.0 to 5.5 V. */
#define FAST_MODE(section)                                                                         \
    LIMIT(VK_F_SCL, NONE, 400e3, section), LIMIT(VK_T_LOW, 1300, NONE, section),                   \
        LIMIT(VK_T_HIGH, 600, NONE, section), LIMIT(VK_T_HD_STA, 600, NONE, section),              \
        LIMIT(VK_T_SU_STA, 600, NONE, section), LIMIT(VK_T_SU_STO, 600, NONE, section),            \
        LIMIT(VK_T_BUF, 1300, NONE, section), LIMIT(VK_T_SU_DAT, 100, NONE, section),              \
        LIMIT(VK_T_HD_DAT, 0, NONE, section), LIMIT(VK_T_AA, NONE, 900, section),                  \
        LIMIT(VK_T_SP, 50, NONE, section), LIMIT(VK_T_RISE_I2C, NONE, 300, section),               \
        LIMIT(VK_T_FALL_I2C, NONE, 300, section)

static const vk_limit_row vk2c24b_limits[] = {
    FAST_MODE("§13"),
    LIMIT(VK_T_POR, 1e6, NONE, "§7.5"),
    LIMIT(VK_T_OFF, 20e6, NONE, "§7.5"),
    LIMIT(VK_VDD, 2.4, 5.5, "§12.2"),
    LIMIT(VK_V_IH, 0.7, 1, "§12.2", .times_vdd = true),
    LIMIT(VK_V_IL, NONE, 0.3, "§12.2", .times_vdd = true),
    LIMIT(VK_I_OL, NONE, 3, "§12.2"),
    LIMIT(VK_I_OL, NONE, 6, "§12.2", AT_5V),
    LIMIT(VK_C_B, NONE, 400, "§8", ASSUMED), /* UM10204's, to which that section refers */
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§7.4"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§13"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§10.5", TYPICAL),
    LIMIT(VK_LCD_VOP, 2.4, 5.5, "§2"), /* of the VLCD pin, before the adjustment */
    END,
};

static const vk_limit_row vkl128_limits[] = {
    FAST_MODE("§10.3"),
    LIMIT(VK_T_POR, 1e6, NONE, "§7.5"), /* §8.1 asks for only 100 µs */
    LIMIT(VK_T_OFF, 100e6, NONE, "§7.5"),
    LIMIT(VK_VDD, 2.5, 5.5, "§10.2"),
    LIMIT(VK_V_IH, 0.8, 1, "§10.2", .times_vdd = true),
    LIMIT(VK_V_IL, NONE, 0.3, "§10.2", .times_vdd = true),
    LIMIT(VK_I_OL, NONE, 3, "§10.2", ASSUMED),
    LIMIT(VK_C_B, NONE, 400, "§7.7", ASSUMED), /* likewise */
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§7.4"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§10.3"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§7.14", TYPICAL),
    LIMIT(VK_LCD_VOP, 2.5, NONE, "§10.2"),
    END,
};

static const vk_limit_row panel_limits[] = {
    LIMIT(VK_LCD_BIAS, NONE, NONE, "the panel", PANEL),
    LIMIT(VK_LCD_DUTY, NONE, NONE, "the panel", PANEL),
    LIMIT(VK_LCD_ON_RMS, NONE, NONE, "the panel", PANEL),
    LIMIT(VK_LCD_OFF_RMS, NONE, NONE, "the panel", PANEL),
    LIMIT(VK_LCD_DC, NONE, 0.05, "a usual limit for LCD glass", ASSUMED),
    END,
};

static const vk_limit_row i2c_board_limits[] = {
    LIMIT(VK_V_IH, 0.7, NONE, "§6.1", .times_vdd = true),
    LIMIT(VK_V_IL, NONE, 0.3, "§6.1", .times_vdd = true),
    LIMIT(VK_I_OL, NONE, 3, "§6.1"),
    LIMIT(VK_C_B, NONE, 400, "§6.1"),
    END,
};

static const vk_limit_row i2c_fast_limits[] = {FAST_MODE("§6.1"), END};

static const vk_limit_row i2c_standard_limits[] = {
    LIMIT(VK_F_SCL, NONE, 100e3, "§6.1"),
    LIMIT(VK_T_LOW, 4700, NONE, "§6.1"),
    LIMIT(VK_T_HIGH, 4000, NONE, "§6.1"),
    LIMIT(VK_T_HD_STA, 4000, NONE, "§6.1"),
    LIMIT(VK_T_SU_STA, 4700, NONE, "§6.1"),
    LIMIT(VK_T_SU_STO, 4000, NONE, "§6.1"),
    LIMIT(VK_T_BUF, 4700, NONE, "§6.1"),
    LIMIT(VK_T_SU_DAT, 250, NONE, "§6.1"),
    LIMIT(VK_T_HD_DAT, 0, NONE, "§6.1"),
    LIMIT(VK_T_AA, NONE, 3450, "§6.1"),
    LIMIT(VK_T_SP, 50, NONE, "§6.1", ASSUMED), /* only Fast-mode inputs must have the filter */
    LIMIT(VK_T_RISE_I2C, NONE, 1000, "§6.1"),
    LIMIT(VK_T_FALL_I2C, NONE, 300, "§6.1"),
    END,
};

/* §6.3: f_LCD = 256 kHz / 1024, with no tolerance given. */
static const vk_rate vk10_rates[] = {{250, 250, 250}};

/* VK2C24B §13 and VKL128 §10.3, from -40 to +85 °C. */
static const vk_rate vk2c24b_rates[] = {{52, 80, 124}, {104, 160, 248}};
static const vk_rate vkl128_rates[] = {{56, 80, 104}, {49, 71, 93}, {44, 64, 84}, {37, 53, 69}};

/* §3.2, VK2C24B §7.2 and VKL128 §7.2. The VKL128 is assumed to wrap as the 36-SEG VKL144 does. */
static const vk_ram_map vk10_ram[] = {{0, 0, .nibbles = 64}};
static const vk_ram_map vk2c24b_ram[] = {
    {16, 12, .nibbles = 240}, {8, 4, .nibbles = 136}, {0, -3, .nibbles = 76}};
static const vk_ram_map vkl128_ram[] = {{0, 0, 36, .stored = 32}};

static const double bu9796_dividers[] = {512, 576, 648, 768};

static const double vk2c24b_blink_hz[] = {2, 1, 0.5}; /* §10.5 */
static const double vkl128_blink_hz[] = {0.5, 1, 2};  /* §7.14 */

/* VK2C24B §7.4, the columns for 1/2 to 1/5 bias. */
static const double vk2c24b_adjust[][VK_ADJUST_STEPS] = {
    {1.000, 0.918, 0.849, 0.789, 0.738, 0.692, 0.652, 0.616, //
     0.584, 0.556, 0.529, 0.506, 0.484, 0.464, 0.446, 0.429},
    {1.000, 0.944, 0.894, 0.849, 0.808, 0.771, 0.738, 0.707, //
     0.678, 0.652, 0.628, 0.605, 0.584, 0.565, 0.547, 0.529},
    {1.000, 0.957, 0.918, 0.882, 0.849, 0.818, 0.789, 0.763, //
     0.738, 0.714, 0.692, 0.672, 0.652, 0.634, 0.616, 0.600},
    {1.000, 0.966, 0.934, 0.904, 0.875, 0.849, 0.824, 0.801, //
     0.779, 0.758, 0.738, 0.719, 0.701, 0.684, 0.668, 0.652},
};

/* From the sink and source currents, in µA, at 0.3 V from the rail in the 3 V column and at 0.5 V
 * in the 5 V one. */
#define AT_0V3(sink, source)                                                                       \
    {                                                                                              \
        0.3e6 / (sink), 0.3e6 / (source)                                                           \
    }
#define AT_0V5(sink, source)                                                                       \
    {                                                                                              \
        0.5e6 / (sink), 0.5e6 / (source)                                                           \
    }
#define R_ON(ohms)                                                                                 \
    {                                                                                              \
        {ohms, ohms},                                                                              \
        {                                                                                          \
            ohms, ohms                                                                             \
        }                                                                                          \
    }

/* clang-format off */
static const vk_strength vk10_strength = {
    /* least: COM        SEG                  typical: COM       SEG */
    {{{AT_0V3( 80,  80), AT_0V3( 60, 40)}, {AT_0V3(150, 120), AT_0V3(120,  70)}},
     {{AT_0V5(150, 120), AT_0V5(120, 70)}, {AT_0V5(250, 200), AT_0V5(200, 100)}}},
    "§6.2", .bare_ladder = true};
static const vk_strength vk2c24b_strength = {
    {{{AT_0V3(250, 140), AT_0V3(250, 140)}, {AT_0V3(400, 230), AT_0V3(400, 230)}},
     {{AT_0V5(500, 300), AT_0V5(500, 300)}, {AT_0V5(800, 500), AT_0V5(800, 500)}}},
    .section = "§12.2"};
static const vk_strength vkl128_strength = {
    {{R_ON(3e3), R_ON(3e3)}, {R_ON(3e3), R_ON(3e3)}}, .section = "§10.2"};
/* clang-format on */

/* Each application circuit names the VLCD resistor that leaves 4.2 V of 5 V. */
#define LEAVES_4V2(ohms) ((ohms)*4.2 / (5 - 4.2))

#define VK10_FAMILY                                                                                \
    .bus = VK_BUS_3WIRE, .family = VK_FAMILY_VK10, .duties = ONE_IN(2) | ONE_IN(3) | ONE_IN(4),    \
    .biases = ONE_IN(2) | ONE_IN(3), .com_pins = 4, .rates = vk10_rates, .rate_count = 1,          \
    .rates_per_com = true, .ram = vk10_ram, .mode_unspecified = true,                              \
    .vlcd_ohms = LEAVES_4V2(15e3), .strength = &vk10_strength,                                     \
    .limits = {vk10_limits, panel_limits}

#define GENERIC_FAMILY                                                                             \
    .datasheet = "NXP UM10204", .bus = VK_BUS_I2C, .family = VK_FAMILY_GENERIC,                    \
    .address = VK_ANY_ADDRESS, .stretches = true, .input_beyond_v = 0.5,                           \
    .input_source = "NXP UM10204 §6.1"

const vk_part vk_parts[] = {
    {
        .name = "vk1024b",
        .title = "VK1024B",
        .summary = "3-wire, 6 SEG by 2 to 4 COM",
        .datasheet = "VK1024B Rev.1.3",
        .segs = "19..24",
        .input_beyond_v = 0.3,
        .input_source = "VK1024B Rev.1.3 §6.1",
        VK10_FAMILY,
    },
    {
        .name = "vk1072d",
        .title = "VK1072D",
        .summary = "3-wire, 18 SEG by 2 to 4 COM",
        .datasheet = "VK1072D Rev.1.3",
        .segs = "0..5 13..19 26..30",
        .input_beyond_v = 0.3,
        .input_source = "VK1072D Rev.1.3 §6.1",
        .assumed_segs = "14..29",
        .segs_note = "The datasheet's text gives only the ends of SEG13 to SEG30 and their "
                     "number, 12. The model has SEG13 to SEG19 and SEG26 to SEG30.",
        VK10_FAMILY,
    },
    {
        .name = "vk2c24b",
        .title = "VK2C24B",
        .summary = "I2C at 0x3D, 55 SEG by 4 COM, 51 by 8 or 43 by 16",
        .datasheet = "VK2C24B Rev.1.4",
        .bus = VK_BUS_I2C,
        .family = VK_FAMILY_VK2C,
        .address = 0x3D,
        .segs = "0..54",
        .input_beyond_v = 0.3,
        .input_source = "VK2C24B Rev.1.4 §12.1",
        .duties = ONE_IN(4) | ONE_IN(8) | ONE_IN(16),
        .biases = ONE_IN(2) | ONE_IN(3) | ONE_IN(4) | ONE_IN(5),
        .com_pins = 4,
        .ram = vk2c24b_ram,
        .rates = vk2c24b_rates,
        .rate_count = VK_COUNT(vk2c24b_rates),
        .blink_hz = vk2c24b_blink_hz,
        .vlcd_ohms = LEAVES_4V2(12e3),
        .adjust = vk2c24b_adjust,
        .adjust_rungs = 8.0 / 45,
        .strength = &vk2c24b_strength,
        .limits = {vk2c24b_limits, panel_limits},
    },
    {
        .name = "vkl128",
        .title = "VKL128",
        .summary = "I2C at 0x3E, 32 SEG by 4 COM",
        .datasheet = "VKL128 Rev.1.3",
        .bus = VK_BUS_I2C,
        .family = VK_FAMILY_VKL,
        .address = 0x3E,
        .segs = "0..31",
        .input_beyond_v = 0.3,
        .input_source = "VKL128 Rev.1.3 §10.1",
        .duties = ONE_IN(4),
        .biases = ONE_IN(2) | ONE_IN(3),
        .com_pins = 4,
        .ram = vkl128_ram,
        .rates = vkl128_rates,
        .rate_count = VK_COUNT(vkl128_rates),
        .blink_hz = vkl128_blink_hz,
        .oscin_dividers = bu9796_dividers,
        .starts_low = true,
        .flat_half_bias = true,
        .vlcd_ohms = LEAVES_4V2(300e3),
        .vlcd_is_floor = true,
        .strength = &vkl128_strength,
        .limits = {vkl128_limits, panel_limits},
    },
    {
        .name = "i2c-standard",
        .title = "I2C Standard-mode",
        .summary = "any I2C bus up to 100 kHz, for vksim check",
        .limits = {i2c_standard_limits, i2c_board_limits},
        GENERIC_FAMILY,
    },
    {
        .name = "i2c-fast",
        .title = "I2C Fast-mode",
        .summary = "any I2C bus up to 400 kHz, for vksim check",
        .limits = {i2c_fast_limits, i2c_board_limits},
        GENERIC_FAMILY,
    },
};

const size_t vk_part_count = VK_COUNT(vk_parts);

const vk_part *vk_part_find(const char *name, vk_error *error)
{
    int index = VK_CHOOSE_BY(name, vk_parts, name, "part", error);
    return index < 0 ? NULL : &vk_parts[index];
}

static double at_supply(const vk_limit_row *row, double value, double vdd)
{
    return row->times_vdd ? round(value * vdd * 1e6) / 1e6 : value;
}

vk_limit vk_part_limit(const vk_part *part, vk_check_id id, double vdd)
{
    vk_limit limit = {.min = NONE, .max = NONE};
    for (size_t table = 0; table < VK_COUNT(part->limits) && part->limits[table]; table++) {
        for (const vk_limit_row *row = part->limits[table]; row->section; row++) {
            if (row->id != id || vdd < row->from_vdd)
                continue;
            limit.applies = true;
            limit.min = at_supply(row, row->min, vdd);
            limit.max = at_supply(row, row->max, vdd);
            limit.basis = row->basis;
            if (part->limits[table] == panel_limits)
                vk_print(limit.source, sizeof limit.source, "%s", row->section);
            else
                vk_print(limit.source, sizeof limit.source, "%s %s", part->datasheet, row->section);
        }
    }
    return limit;
}

int vk_part_find_check(const vk_part *part, const char *name, vk_error *error)
{
    const char *names[VK_CHECK_COUNT];
    char what[64];
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++)
        names[id] = vk_part_limit(part, id, 0).applies ? vk_checks[id].name : NULL;
    vk_print(what, sizeof what, "%s check", part->title);
    return VK_CHOOSE(name, names, what, error);
}

vk_time vk_part_answer_time(const vk_part *part, double vdd)
{
    /* Holtek gives none for /RD. These are the TM1621's, from its AC table. */
    if (part->has_rd)
        return vdd < VK_SECOND_COLUMN_VDD ? VK_US(2) : VK_US(1);
    return part->bus == VK_BUS_I2C ? VK_NS(vk_part_limit(part, VK_T_AA, vdd).max) : 0;
}

vk_segs vk_part_segs(const vk_part *part)
{
    vk_segs segs = {0};
    if (part->segs)
        vk_segs_parse(part->segs, &segs, &(vk_error){""});
    return segs;
}

const vk_ram_map *vk_part_ram(const vk_part *part, int duty)
{
    const vk_ram_map *map = part->ram;
    while (map->duty && map->duty != duty)
        map++;
    return map;
}

int vk_part_max_duty(const vk_part *part)
{
    int duty = VK_MAX_COM;
    while (duty > 0 && !(part->duties & ONE_IN(duty)))
        duty--;
    return duty;
}

const char *vk_basis_name(vk_basis basis)
{
    static const char *const names[] = {"datasheet", "typical", "assumed", "panel"};
    return names[basis];
}
