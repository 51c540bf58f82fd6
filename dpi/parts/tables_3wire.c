/* The 3-wire parts: Vinka's VK1024B and VK1072D, and Holtek's HT1621 and HT1622. */
#include "parts/tables.h"

/* The rows that several of the datasheets share. */
/* clang-format off */
#define WRITE_CLOCK(section) \
    LIMIT(VK_F_CLK, NONE, 150e3, section), \
    LIMIT(VK_F_CLK, NONE, 300e3, section, AT_5V), \
    LIMIT(VK_T_CLK_LOW, 3340, NONE, section), \
    LIMIT(VK_T_CLK_LOW, 1670, NONE, section, AT_5V), \
    LIMIT(VK_T_CLK_HIGH, 3340, NONE, section), \
    LIMIT(VK_T_CLK_HIGH, 1670, NONE, section, AT_5V)
#define READ_CLOCK(section) \
    LIMIT(VK_F_RD, NONE, 75e3, section), \
    LIMIT(VK_F_RD, NONE, 150e3, section, AT_5V), \
    LIMIT(VK_T_RD_LOW, 6670, NONE, section), \
    LIMIT(VK_T_RD_LOW, 3340, NONE, section, AT_5V), \
    LIMIT(VK_T_RD_HIGH, 6670, NONE, section), \
    LIMIT(VK_T_RD_HIGH, 3340, NONE, section, AT_5V)
#define TYPICAL_TIMES(section) \
    LIMIT(VK_T_SU, 120, NONE, section, TYPICAL), \
    LIMIT(VK_T_H, 120, NONE, section, TYPICAL), \
    LIMIT(VK_T_SU1, 100, NONE, section, TYPICAL), \
    LIMIT(VK_T_H1, 100, NONE, section, TYPICAL), \
    LIMIT(VK_T_CS, 250, NONE, section, TYPICAL), \
    LIMIT(VK_T_RISE_3WIRE, NONE, 120, section, TYPICAL), \
    LIMIT(VK_T_FALL_3WIRE, NONE, 120, section, TYPICAL)
/* clang-format on */

/* VK1024B Rev.1.3 (English) and VK1072D Rev.1.3 have the same tables under the same numbers. */
const vk_limit_row vk_vk10_limits[] = {
    WRITE_CLOCK("§6.3"),
    TYPICAL_TIMES("§6.3"),
    LIMIT(VK_VDD, 2.4, 5.2, "§6.2"),
    LIMIT(VK_V_IH, 0.8, 1, "§6.2", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.2, "§6.2", OF_VDD),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "§3.4"),
    /* §6.3 gives the oscillator no tolerance. This only tells a drive that scans from none. */
    LIMIT(VK_LCD_FRAME, 10, NONE, "§6.3", ASSUMED),
    LIMIT(VK_LCD_VOP, NONE, 1, "§Features", OF_VDD),
    END,
};

const vk_limit_row vk_ht1621_limits[] = {
    WRITE_CLOCK("p. 6"),
    READ_CLOCK("p. 6"),
    TYPICAL_TIMES("p. 6"),
    LIMIT(VK_VDD, 2.4, 5.2, "p. 5"),
    LIMIT(VK_V_IH, 0.8, 1, "p. 5", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.2, "p. 5", OF_VDD),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "p. 12"),
    LIMIT(VK_LCD_FRAME, 10, NONE, "p. 6", ASSUMED), /* as above */
    LIMIT(VK_LCD_VOP, NONE, 1, "p. 12", OF_VDD),
    END,
};

const vk_limit_row vk_ht1622_limits[] = {
    WRITE_CLOCK("pp. 6–7"),
    LIMIT(VK_T_CLK_MAX, NONE, 125e3, "pp. 6–7"), /* two of them are its least rate, 4 kHz */
    READ_CLOCK("pp. 6–7"),
    LIMIT(VK_T_SU, 60, NONE, "pp. 6–7"),
    LIMIT(VK_T_H, 500, NONE, "pp. 6–7"),
    LIMIT(VK_T_SU1, 500, NONE, "pp. 6–7"),
    LIMIT(VK_T_H1, 700, NONE, "pp. 6–7"),
    LIMIT(VK_T_CS, 500, NONE, "pp. 6–7"),
    LIMIT(VK_T_RISE_3WIRE, NONE, 160, "pp. 6–7"),
    LIMIT(VK_T_FALL_3WIRE, NONE, 160, "pp. 6–7"),
    LIMIT(VK_T_POR_3WIRE, 1e6, NONE, "pp. 6–7"),
    LIMIT(VK_T_OFF, 20e6, NONE, "pp. 6–7"),
    LIMIT(VK_VDD, 2.7, 5.2, "p. 5"),
    LIMIT(VK_V_IH, 0.8, 1, "p. 5", OF_VDD),
    LIMIT(VK_V_IL, NONE, 0.2, "p. 5", OF_VDD),
    LIMIT(VK_LCD_LEVELS, NONE, NONE, "p. 1"),
    LIMIT(VK_LCD_FRAME, NONE, NONE, "pp. 6–7"),
    LIMIT(VK_LCD_VOP, NONE, 1, "p. 5", OF_VDD),
    END,
};

/* A COM's slot: f_SYS / 1024, or the HT1621's crystal / 128, with no tolerance given. VK1024B §6.3
 * has the first. The HT1622's is a frame rate, and 64 Hz from an external 32768 Hz. */
const vk_rate vk_ht1621_rates[] = {{250, 250, 250}, {256, 256, 256}};
const double vk_ht1621_dividers[] = {1024, 128};
const vk_rate vk_ht1622_rates[] = {{48, 64, 80}};
const double vk_ht1622_dividers[] = {512};

/* VK1024B §3.2, HT1621 p. 7 and HT1622 p. 8. */
const vk_ram_map vk_ht1621_ram[] = {{0, 0, 64, .stored = 32}};
const vk_ram_map vk_ht1622_ram[] = {{0, 0, .nibbles = 64}};

/* clang-format off */
const vk_strength vk_ht1621_strength = { /* and the VK1024B's and VK1072D's */
    /* least: COM        SEG                  typical: COM       SEG */
    {{{AT_0V3( 80,  80), AT_0V3( 60, 40)}, {AT_0V3(150, 120), AT_0V3(120,  70)}},
     {{AT_0V5(150, 120), AT_0V5(120, 70)}, {AT_0V5(250, 200), AT_0V5(200, 100)}}},
    .bare_ladder = true};
const vk_strength vk_ht1622_strength = {
    {{{AT_0V3( 15,  15), AT_0V3( 15,  6)}, {AT_0V3( 40,  30), AT_0V3( 30,  13)}},
     {{AT_0V5(100,  45), AT_0V5( 70, 20)}, {AT_0V5(200,  90), AT_0V5(150,  40)}}},
    .bare_ladder = true};
/* clang-format on */
