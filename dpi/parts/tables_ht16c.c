/* Holtek's HT16C21 to HT16C24, and Vinka's VK2C24B. */
#include "parts/tables.h"

const vk_limit_row vk_vk2c24_limits[] = {
    FAST_MODE("§13"),
    LIMIT(VK_T_POR, 1e6, NONE, "§7.5"),
    LIMIT(VK_T_OFF, 20e6, NONE, "§7.5"),
    LIMIT(VK_VDD, 2.4, 5.5, "§12.2"),
    LIMIT(VK_V_IH, 0.7, 1, "§12.2", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.3, "§12.2", OF_VDD),
    LIMIT(VK_I_OL, NONE, 3, "§12.2"),
    LIMIT(VK_I_OL, NONE, 6, "§12.2", AT_5V),
    LIMIT(VK_C_B, NONE, 400, "§8", ASSUMED), /* UM10204's, to which that section refers */
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§7.4"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§13"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§10.5", TYPICAL),
    LIMIT(VK_LCD_VOP, 2.4, 5.5, "§2"), /* of the VLCD pin, before the adjustment */
    END,
};

/* One column for any supply, and a faster one from 3.0 V. */
#define TWO_COLUMNS(section)                                                                       \
    STANDARD_MODE(section), LIMIT(VK_T_AA, NONE, 3500, section),                                   \
        LIMIT(VK_T_SP, 100, NONE, section), FAST_MODE(section, .from_vdd = 3)

const vk_limit_row vk_ht16c24_limits[] = {
    TWO_COLUMNS("p. 9"),
    LIMIT(VK_T_POR, 1e6, NONE, "p. 10"),
    LIMIT(VK_T_OFF, 10e6, NONE, "p. 8"),
    LIMIT(VK_VDD, 2.4, 5.5, "p. 8"),
    LIMIT(VK_V_IH, 0.7, 1, "p. 8", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.3, "p. 8", OF_VDD),
    LIMIT(VK_I_OL, NONE, 3, "p. 8"),
    LIMIT(VK_I_OL, NONE, 6, "p. 8", AT_5V),
    LIMIT(VK_C_B, NONE, 400, "p. 9", ASSUMED), /* UM10204's */
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "p. 16"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "p. 8"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "p. 15", TYPICAL),
    LIMIT(VK_LCD_VOP, 2.4, 5.5, "p. 8"), /* of the VLCD pin, before the adjustment */
    END,
};

/* What was read of the HT16C21's own datasheet. The rest is the HT16C24A's. */
const vk_limit_row vk_ht16c21_limits[] = {
    TWO_COLUMNS("p. 7"),
    LIMIT(VK_T_OFF, 20e6, NONE, "p. 7"),
    LIMIT(VK_VDD, 2.4, 5.5, "p. 1"),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "p. 14"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "p. 7"),
    LIMIT(VK_LCD_VOP, NONE, 1, "p. 14", OF_VDD, ASSUMED), /* as on the HT16C22 */
    END,
};

/* The longer of its siblings' times. */
const vk_limit_row vk_ht16c23_limits[] = {LIMIT(VK_T_OFF, 20e6, NONE, "p. 7", ASSUMED), END};

/* From I-CORE's clone, the AiP16C22. */
const vk_limit_row vk_ht16c22_limits[] = {
    TWO_COLUMNS("§3.2.3"),
    LIMIT(VK_T_POR, 1e6, NONE, "§5.1"),
    LIMIT(VK_T_OFF, 20e6, NONE, "§3.2"),
    LIMIT(VK_VDD, 2.4, 5.5, "§3.2.1"),
    LIMIT(VK_V_IH, 0.7, 1, "§3.2", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.3, "§3.2", OF_VDD),
    LIMIT(VK_I_OL, NONE, 3, "§3.2"),
    LIMIT(VK_I_OL, NONE, 6, "§3.2", AT_5V),
    LIMIT(VK_C_B, NONE, 400, "§3.2.3", ASSUMED), /* UM10204's */
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§5.11"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "§3.2"),
    LIMIT(VK_LCD_BLINK, NONE, NONE, "§5.20", TYPICAL),
    LIMIT(VK_LCD_VOP, NONE, 1, "§3.2.1", OF_VDD),
    END,
};

/* VK2C24B §13 and §10.5; HT16C24A pp. 8 and 15. From -40 to +85 °C. */
const vk_rate vk_ht16c_rates[] = {{52, 80, 124}, {104, 160, 248}};
const double vk_ht16c_blink_hz[] = {2, 1, 0.5};

/* VK2C24B §7.2, HT16C24A pp. 10–11 and 19, HT16C21 p. 19, AiP16C22 §5.2. */
const vk_ram_map vk_vk2c24_ram[] = {
    {16, 12, .nibbles = 240},
    {8, 4, .nibbles = 136},
    {0, -3, 76,
     .wrap_note = "At 1/4 duty the pointer is assumed to wrap after 0x25, where the table in §7.2 "
                  "ends. On the HT16C24 it wraps after 0x23.",
     .note = "At 1/4 duty the model follows §7.2, where SEG0 is the high half of RAM byte 1. One "
             "of the vendor's samples starts at byte 0."},
};
const vk_ram_map vk_ht16c24_ram[] = {
    {16, 12, .nibbles = 240}, {8, 4, .nibbles = 136}, {0, 0, .nibbles = 72}};
static const char ht16c23_wrap[] =
    "The pointer is assumed to wrap to 0 after RAM's last byte, as on the HT16C21 and HT16C24.";
const vk_ram_map vk_ht16c23_ram[] = {{8, 4, 104, .wrap_note = ht16c23_wrap},
                                     {0, 0, 56, .wrap_note = ht16c23_wrap}};
const vk_ram_map vk_ht16c21_ram[] = {{8, 4, .nibbles = 32}, {0, 0, .nibbles = 20}};
const vk_ram_map vk_ht16c22_ram[] = {{0, 0, .nibbles = 44}};

/* VK2C24B §10.2, HT16C24A p. 20 and HT16C21 p. 19. A bit that does not matter repeats the row. */
const vk_mode_codes vk_vk2c24_modes = {{4, 8, 16}, {3, 4, 5, 2}};
const vk_mode_codes vk_ht16c24_modes = {{4, 8, 16, 16, 4, 8, 16, 16}, {3, 4, 5, 5}};
const vk_mode_codes vk_ht16c21_modes = {{4, 8, 4, 8, 4, 8, 4, 8}, {3, 4, 3, 4}};

/* VK2C24B §7.4, the columns for 1/2 to 1/5 bias. HT16C24A p. 16 and HT16C21 p. 14 agree. */
const double vk_ht16c_adjust[][VK_ADJUST_STEPS] = {
    {1.000, 0.918, 0.849, 0.789, 0.738, 0.692, 0.652, 0.616, //
     0.584, 0.556, 0.529, 0.506, 0.484, 0.464, 0.446, 0.429},
    {1.000, 0.944, 0.894, 0.849, 0.808, 0.771, 0.738, 0.707, //
     0.678, 0.652, 0.628, 0.605, 0.584, 0.565, 0.547, 0.529},
    {1.000, 0.957, 0.918, 0.882, 0.849, 0.818, 0.789, 0.763, //
     0.738, 0.714, 0.692, 0.672, 0.652, 0.634, 0.616, 0.600},
    {1.000, 0.966, 0.934, 0.904, 0.875, 0.849, 0.824, 0.801, //
     0.779, 0.758, 0.738, 0.719, 0.701, 0.684, 0.668, 0.652},
};

/* 1 / (1 + step * 2/15 / bias), which is within 0.0005 of the table in AiP16C22 §5.11. */
const double vk_ht16c22_adjust[][VK_ADJUST_STEPS] = {
    {1.000, 0.938, 0.882, 0.833, 0.789, 0.750, 0.714, 0.682, //
     0.652, 0.625, 0.600, 0.577, 0.556, 0.536, 0.517, 0.500},
    {1.000, 0.957, 0.918, 0.882, 0.849, 0.818, 0.789, 0.763, //
     0.738, 0.714, 0.692, 0.672, 0.652, 0.634, 0.616, 0.600},
};

/* clang-format off */
const vk_strength vk_ht16c_strength = {
    /* least: COM        SEG                   typical: COM       SEG */
    {{{AT_0V3(250, 140), AT_0V3(250, 140)}, {AT_0V3(400, 230), AT_0V3(400, 230)}},
     {{AT_0V5(500, 300), AT_0V5(500, 300)}, {AT_0V5(800, 500), AT_0V5(800, 500)}}},
    .bare_ladder = false};
/* clang-format on */
