/* The PCF8576, and the I2C specification's own limits. */
#include "parts/tables.h"

const vk_limit_row vk_pcf8576_limits[] = {
    STANDARD_MODE("§11"),
    LIMIT(VK_T_AA, NONE, 3450, "§11", ASSUMED), /* UM10204's */
    LIMIT(VK_T_SP, 100, NONE, "§11"),
    LIMIT(VK_T_POR, 1e6, NONE, "§6.1"),
    LIMIT(VK_VDD, 2, 9, "§10"),
    LIMIT(VK_V_IH, 0.7, 1, "§10", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.3, "§10", OF_VDD),
    LIMIT(VK_I_OL, NONE, 3, "§10"),
    LIMIT(VK_C_B, NONE, 400, "§11"),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§6.3"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§11"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§6.16"),
    LIMIT(VK_LCD_VOP, 2, 9, "§10"),
    END,
};

/* §6.6 and §11: f_clk over 2880, and over 480 in the power-saving mode. */
const vk_rate vk_pcf8576_rates[] = {{125e3 / 2880, 200e3 / 2880, 288e3 / 2880},
                                    {21e3 / 480, 31e3 / 480, 48e3 / 480}};
const double vk_pcf8576_dividers[] = {2880, 480};
const double vk_pcf8576_blink_hz[] = {2, 1, 0.5}; /* §6.16, at 64 frames a second */

const vk_ram_map vk_pcf8576_ram[] = {{0, 0, .nibbles = 40}};

/* It has maxima only. */
const vk_strength vk_pcf8576_strength = {R_ON_ALWAYS(5e3, 7.5e3), .bare_ladder = false};

#define INPUT_LEVELS                                                                               \
    LIMIT(VK_V_IH, 0.7, NONE, "§6.1", OF_VDD), LIMIT(VK_V_IL, NONE, 0.3, "§6.1", OF_VDD)

const vk_limit_row vk_i2c_standard_limits[] = {
    STANDARD_MODE("§6.1"),
    LIMIT(VK_T_AA, NONE, 3450, "§6.1"),
    LIMIT(VK_T_SP, 50, NONE, "§6.1", ASSUMED), /* only Fast-mode inputs must have the filter */
    INPUT_LEVELS,
    LIMIT(VK_I_OL, NONE, 3, "§6.1"),
    LIMIT(VK_C_B, NONE, 400, "§6.1"),
    END,
};

const vk_limit_row vk_i2c_fast_limits[] = {
    FAST_MODE("§6.1"),
    INPUT_LEVELS,
    LIMIT(VK_I_OL, NONE, 3, "§6.1"),
    LIMIT(VK_C_B, NONE, 400, "§6.1"),
    END,
};

const vk_limit_row vk_i2c_fast_plus_limits[] = {
    LIMIT(VK_F_SCL, NONE, 1e6, "§6.1"),
    LIMIT(VK_T_LOW, 500, NONE, "§6.1"),
    LIMIT(VK_T_HIGH, 260, NONE, "§6.1"),
    LIMIT(VK_T_HD_STA, 260, NONE, "§6.1"),
    LIMIT(VK_T_SU_STA, 260, NONE, "§6.1"),
    LIMIT(VK_T_SU_STO, 260, NONE, "§6.1"),
    LIMIT(VK_T_BUF, 500, NONE, "§6.1"),
    LIMIT(VK_T_SU_DAT, 50, NONE, "§6.1"),
    LIMIT(VK_T_HD_DAT, 0, NONE, "§6.1"),
    LIMIT(VK_T_AA, NONE, 450, "§6.1"),
    LIMIT(VK_T_SP, 50, NONE, "§6.1"),
    LIMIT(VK_T_RISE_I2C, NONE, 120, "§6.1"),
    LIMIT(VK_T_FALL_I2C, NONE, 120, "§6.1"),
    INPUT_LEVELS,
    LIMIT(VK_I_OL, NONE, 20, "§6.1"),
    LIMIT(VK_C_B, NONE, 550, "§6.1"),
    END,
};
