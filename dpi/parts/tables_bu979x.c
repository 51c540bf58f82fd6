/* ROHM's BU9796 and BU9792, and Vinka's VKL128. */
#include "parts/tables.h"

const vk_limit_row vk_vkl_limits[] = {
    FAST_MODE("§10.3"),
    LIMIT(VK_T_POR, 1e6, NONE, "§7.5"), /* §8.1 asks for only 100 µs */
    LIMIT(VK_T_OFF, 100e6, NONE, "§7.5"),
    LIMIT(VK_VDD, 2.5, 5.5, "§10.2"),
    LIMIT(VK_V_IH, 0.8, 1, "§10.2", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.3, "§10.2", OF_VDD),
    LIMIT(VK_I_OL, NONE, 3, "§10.2", ASSUMED),
    LIMIT(VK_C_B, NONE, 400, "§7.7", ASSUMED), /* UM10204's */
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§7.4"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§10.3"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§7.14", TYPICAL),
    LIMIT(VK_LCD_VOP, 2.5, NONE, "§10.2"),
    END,
};

/* The datasheet has headings, and no section numbers. What is assumed is UM10204's. */
const vk_limit_row vk_bu9796_limits[] = {
    FAST_MODE("§MPU interface"),
    LIMIT(VK_T_HD_DAT, 100, NONE, "§MPU interface"), /* printed as µs, which cannot be */
    LIMIT(VK_T_AA, NONE, 900, "§MPU interface", ASSUMED),
    LIMIT(VK_T_SP, 50, NONE, "§MPU interface", ASSUMED),
    LIMIT(VK_T_POR, 100e3, NONE, "§Initialize sequence"),
    LIMIT(VK_T_OFF, 100e6, NONE, "§Power ON/OFF"),
    LIMIT(VK_VDD, 2.5, 5.5, "§Operating Ratings"),
    LIMIT(VK_V_IH, 0.7, 1, "§DC", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.3, "§DC", OF_VDD),
    LIMIT(VK_I_OL, NONE, 3, "§DC", ASSUMED),
    LIMIT(VK_C_B, NONE, 400, "§MPU interface", ASSUMED),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "Figs. 16–19"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§Oscillation"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§BLKCTL", TYPICAL),
    LIMIT(VK_LCD_VOP, 2.4, NONE, "§Operating Ratings"),
    END,
};

/* Where its clone, the GNV1792S, differs from the BU9796. */
const vk_limit_row vk_bu9792_limits[] = {LIMIT(VK_LCD_VOP, 2.5, NONE, "§3.2"), END};

/* VKL128 §10.3, from -40 to +85 °C. The BU9796 has the same rates, and the first's window. */
const vk_rate vk_bu979x_rates[] = {{56, 80, 104}, {49, 71, 93}, {44, 64, 84}, {37, 53, 69}};
const double vk_bu979x_dividers[] = {512, 576, 648, 768}; /* BU9796, Oscillator */
const double vk_bu979x_blink_hz[] = {0.5, 1, 2};          /* VKL128 §7.14 */

/* VKL128 §7.2, which is assumed to wrap as the 36-SEG VKL144 does; GNV1792S §5.1.3. */
const vk_ram_map vk_vkl128_ram[] = {{0, 0, 36, .stored = 32}};
const vk_ram_map vk_bu9792_ram[] = {
    {0, 0, 36,
     .wrap_note = "The address is assumed to wrap from 0x23 to 0, as the BU9796's does at the end "
                  "of its RAM."}};
const vk_ram_map vk_bu9796_ram[] = {{0, 0, .nibbles = 20}};

const vk_strength vk_bu979x_strength = {R_ON_ALWAYS(3e3, 3e3), .bare_ladder = false};
