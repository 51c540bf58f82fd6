/* The datasheets' tables, a file for each family, and the shorthand that they are written in. */
#ifndef VK_PARTS_TABLES_H
#define VK_PARTS_TABLES_H

#include "parts/parts.h"

#include <math.h>

/* Times are in ns and currents in mA. */
struct vk_limit_row {
    vk_check_id id;
    double min, max;
    const char *section; /* of the table's document; NULL ends a table */
    vk_basis basis;
    double from_vdd; /* replaces the row before it from this supply up */
    bool times_vdd;
};

/* clang-format off */
#define NONE ((double)NAN)
#define LIMIT(check, low, high, ...) {.id = (check), .min = (low), .max = (high), .section = __VA_ARGS__}
#define END {.section = NULL}

#define AT_5V .from_vdd = VK_SECOND_COLUMN_VDD
#define OF_VDD .times_vdd = true
#define TYPICAL .basis = VK_BASIS_TYPICAL
#define ASSUMED .basis = VK_BASIS_ASSUMED

/* The figures that the I2C specification and most datasheets share. Each argument list is a
 * section, and what else goes with it. */
#define STANDARD_MODE(...) \
    LIMIT(VK_F_SCL,      NONE, 100e3, __VA_ARGS__), \
    LIMIT(VK_T_LOW,      4700, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_HIGH,     4000, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_HD_STA,   4000, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_SU_STA,   4700, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_SU_STO,   4000, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_BUF,      4700, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_SU_DAT,    250, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_HD_DAT,      0, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_RISE_I2C, NONE, 1000,  __VA_ARGS__), \
    LIMIT(VK_T_FALL_I2C, NONE, 300,   __VA_ARGS__)
#define FAST_MODE(...) \
    LIMIT(VK_F_SCL,      NONE, 400e3, __VA_ARGS__), \
    LIMIT(VK_T_LOW,      1300, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_HIGH,      600, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_HD_STA,    600, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_SU_STA,    600, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_SU_STO,    600, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_BUF,      1300, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_SU_DAT,    100, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_HD_DAT,      0, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_AA,       NONE, 900,   __VA_ARGS__), \
    LIMIT(VK_T_SP,         50, NONE,  __VA_ARGS__), \
    LIMIT(VK_T_RISE_I2C, NONE, 300,   __VA_ARGS__), \
    LIMIT(VK_T_FALL_I2C, NONE, 300,   __VA_ARGS__)

/* From the sink and source currents, in µA, at 0.3 V from the rail in the 3 V column and at 0.5 V
 * in the 5 V one; or from the resistances of COM and SEG. */
#define AT_0V3(sink, source) {0.3e6 / (sink), 0.3e6 / (source)}
#define AT_0V5(sink, source) {0.5e6 / (sink), 0.5e6 / (source)}
#define R_ON(com, seg) {{com, com}, {seg, seg}}
#define R_ON_ALWAYS(com, seg) {{R_ON(com, seg), R_ON(com, seg)}, {R_ON(com, seg), R_ON(com, seg)}}
/* clang-format on */

/* tables_3wire.c */
extern const vk_limit_row vk_vk10_limits[], vk_ht1621_limits[], vk_ht1622_limits[];
extern const vk_rate vk_ht1621_rates[2], vk_ht1622_rates[1];
extern const double vk_ht1621_dividers[], vk_ht1622_dividers[];
extern const vk_ram_map vk_ht1621_ram[], vk_ht1622_ram[];
extern const vk_strength vk_ht1621_strength, vk_ht1622_strength;

/* tables_ht16c.c */
extern const vk_limit_row vk_vk2c24_limits[], vk_ht16c24_limits[], vk_ht16c21_limits[],
    vk_ht16c23_limits[], vk_ht16c22_limits[];
extern const vk_rate vk_ht16c_rates[2];
extern const double vk_ht16c_blink_hz[];
extern const vk_ram_map vk_vk2c24_ram[], vk_ht16c24_ram[], vk_ht16c23_ram[], vk_ht16c21_ram[],
    vk_ht16c22_ram[];
extern const vk_mode_codes vk_vk2c24_modes, vk_ht16c24_modes, vk_ht16c21_modes;
extern const double vk_ht16c_adjust[][VK_ADJUST_STEPS], vk_ht16c22_adjust[][VK_ADJUST_STEPS];
extern const vk_strength vk_ht16c_strength;

/* tables_bu979x.c */
extern const vk_limit_row vk_vkl_limits[], vk_bu9796_limits[], vk_bu9792_limits[];
extern const vk_rate vk_bu979x_rates[4];
extern const double vk_bu979x_dividers[], vk_bu979x_blink_hz[];
extern const vk_ram_map vk_vkl128_ram[], vk_bu9792_ram[], vk_bu9796_ram[];
extern const vk_strength vk_bu979x_strength;

/* tables_nxp.c */
extern const vk_limit_row vk_pcf8576_limits[], vk_i2c_standard_limits[], vk_i2c_fast_limits[],
    vk_i2c_fast_plus_limits[];
extern const vk_rate vk_pcf8576_rates[2];
extern const double vk_pcf8576_dividers[], vk_pcf8576_blink_hz[];
extern const vk_ram_map vk_pcf8576_ram[];
extern const vk_strength vk_pcf8576_strength;

#endif
