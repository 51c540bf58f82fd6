/* A row for each part. What parts on one die share is a macro, whose figures are in tables_*.c. */
#include "parts/tables.h"

/* clang-format off */
#define ONE_IN(n) (1U << (n))
#define RATES(table) .rates = (table), .rate_count = VK_COUNT(table)

/* Vinka's application circuits name the VLCD resistor that leaves 4.2 V of 5 V. */
#define LEAVES_4V2(ohms) ((ohms) * 4.2 / (5 - 4.2))

#define PART(id, heading, size, pins) \
    .name = (id), .title = (heading), .summary = (size), .segs = (pins)

/* Its own datasheet; or a relative's, and the words for what is taken from that. */
#define OWN(document) .datasheet = (document)
#define BORROWS(document, what) \
    .datasheet = document ", borrowed", .lender = (document), .borrowed = (what)

#define OUTPUTS(table, source) .strength = &(table), .strength_source = (source)
#define INPUTS(source) .input_beyond_v = 0.3, .input_source = (source)
#define USUAL_INPUTS INPUTS("a usual rating, assumed"), .v_ih_max_assumed = true

#define VK1024B  "VK1024B Rev.1.3"
#define VK1072D  "VK1072D Rev.1.3"
#define VK2C24B  "VK2C24B Rev.1.4"
#define VKL128   "VKL128 Rev.1.3"
#define HT1621   "HT1621 Rev.1.30"
#define HT1622   "HT1622 Rev.2.70"
#define HT16C21  "HT16C21 Rev.1.00"
#define HT16C24A "HT16C24A Rev.1.00"
#define AIP16C22 "AiP16C22 2021-04-A1"
#define BU9796A  "BU9796A Rev.004"
#define GNV1792S "GNV1792S"
#define PCF8576  "PCF8576 2001-10-02"
#define UM10204  "NXP UM10204"

/* Three wires */

#define FOUR_COM_3WIRE \
    .bus = VK_BUS_3WIRE, .duties = ONE_IN(2) | ONE_IN(3) | ONE_IN(4), \
    .biases = ONE_IN(2) | ONE_IN(3), .com_pins = 4, .ram = vk_ht1621_ram, \
    .mode_unspecified = true, .rates_per_com = true

#define VK10_DIE(document) \
    FOUR_COM_3WIRE, .family = VK_FAMILY_VK10, .rates = vk_ht1621_rates, .rate_count = 1, \
    .vlcd_ohms = LEAVES_4V2(15e3), OUTPUTS(vk_ht1621_strength, document " §6.2"), \
    INPUTS(document " §6.1"), \
    .limits = {{document, vk_vk10_limits}}

#define HT1621_LADDER 60e3 /* p. 12: 15 kΩ leaves 4 V of 5 V */

/* HT16C2x */

#define HT16C \
    .bus = VK_BUS_I2C, .com_pins = 4, RATES(vk_ht16c_rates), .blink_hz = vk_ht16c_blink_hz, \
    .vlcd_ohms = LEAVES_4V2(12e3)

#define TWO_BYTE_COMMANDS \
    HT16C, .family = VK_FAMILY_VK2C, .adjust = vk_ht16c_adjust, .adjust_rungs = 8.0 / 45

#define VK2C24_DIE \
    TWO_BYTE_COMMANDS, .address = 0x3D, .duties = ONE_IN(4) | ONE_IN(8) | ONE_IN(16), \
    .biases = ONE_IN(2) | ONE_IN(3) | ONE_IN(4) | ONE_IN(5), .modes = &vk_vk2c24_modes, \
    .ram = vk_vk2c24_ram, .pointer_bits = 7, \
    OUTPUTS(vk_ht16c_strength, VK2C24B " §12.2"), INPUTS(VK2C24B " §12.1"), \
    .limits = {{VK2C24B, vk_vk2c24_limits}}

#define HOLTEK \
    .timed_under_3v = true, .steps_on_ack = true, USUAL_INPUTS, \
    .ladder_note = "No datasheet gives the resistance behind the VLCD pin: the VK2C24B's 63 kΩ " \
                   "is assumed."

#define EIGHT_COM_HT16C \
    TWO_BYTE_COMMANDS, HOLTEK, .duties = ONE_IN(4) | ONE_IN(8), .biases = ONE_IN(3) | ONE_IN(4), \
    .modes = &vk_ht16c21_modes, OUTPUTS(vk_ht16c_strength, HT16C24A " p. 8")

#define HT16C21_DIE \
    EIGHT_COM_HT16C, .address = 0x38, .ram = vk_ht16c21_ram, .pointer_bits = 4, .vlcd_seg = 19, \
    .adjusts_vdd = true, .commands_at = HT16C21 " pp. 14–19", \
    .limits = {{HT16C24A, vk_ht16c24_limits}, {HT16C21, vk_ht16c21_limits}}

#define HT16C23_DIE \
    EIGHT_COM_HT16C, .address = 0x3E, .ram = vk_ht16c23_ram, .pointer_bits = 6, .vlcd_seg = 55, \
    .commands_at = HT16C24A " pp. 18–22", \
    .limits = {{HT16C24A, vk_ht16c24_limits}, {HT16C21, vk_ht16c23_limits}}, \
    BORROWS(HT16C24A, "Its limits and commands are those of Holtek's HT16C24A (Rev.1.00), with the " \
                      "HT16C21's modes. Its address and RAM's size are from Vinka's sample code")

#define HT16C22_DIE \
    HT16C, HOLTEK, .family = VK_FAMILY_HT16C22, .address = 0x3F, .duties = ONE_IN(4), \
    .biases = ONE_IN(2) | ONE_IN(3), .ram = vk_ht16c22_ram, .pointer_bits = 5, \
    .adjust = vk_ht16c22_adjust, .adjust_rungs = 2.0 / 15, .adjusts_vdd = true, \
    OUTPUTS(vk_ht16c_strength, AIP16C22 " §3.2"), .commands_at = "AiP16C22 §5.20", \
    .limits = {{AIP16C22, vk_ht16c22_limits}}, \
    BORROWS(AIP16C22, "Its limits and commands are those of I-CORE's AiP16C22 (2021-04-A1), a " \
                      "clone of the HT16C22")

/* BU979x */

#define BU979X \
    .bus = VK_BUS_I2C, .family = VK_FAMILY_VKL, .address = 0x3E, .duties = ONE_IN(4), \
    .biases = ONE_IN(2) | ONE_IN(3), .com_pins = 4, RATES(vk_bu979x_rates), \
    .blink_hz = vk_bu979x_blink_hz, .oscin_dividers = vk_bu979x_dividers, .grounds_oscin = true, \
    .starts_low = true, .flat_half_bias = true, .vlcd_is_floor = true

#define VKL \
    BU979X, .vlcd_ohms = LEAVES_4V2(300e3), OUTPUTS(vk_bu979x_strength, VKL128 " §10.2"), \
    INPUTS(VKL128 " §10.1"), .limits = {{VKL128, vk_vkl_limits}}, \
    .oscin_note = "OSCIN is assumed to be divided as in ROHM's BU9796, and a blink to keep its " \
                  "nominal rate on it."

#define VKL_SIBLING(rest) \
    VKL, .commands_at = VKL128 " §7.9 to §7.15", \
    BORROWS(VKL128, "Its limits and commands are those of the VKL128 (Rev.1.3). " rest)

#define ROHM \
    BU979X, .write_only = true, .as_rohm = true, .timed_under_3v = true, USUAL_INPUTS, \
    OUTPUTS(vk_bu979x_strength, BU9796A " §DC"), .commands_at = BU9796A, \
    .oscin_note = "A blink is assumed to keep its nominal rate on the external clock: the " \
                  "datasheet gives no ratio."

#define GENERIC(id, heading, size, table) \
    PART(id, heading, size, NULL), OWN(UM10204), .bus = VK_BUS_I2C, .family = VK_FAMILY_GENERIC, \
    .address = VK_ANY_ADDRESS, .stretches = true, .input_beyond_v = 0.5, \
    .input_source = UM10204 " §6.1", .limits = {{UM10204, table}}

/* In the order of a report. Those with no display come last. */
const vk_part vk_parts[] = {
    {PART("vk1024b", "VK1024B", "3-wire, 6 SEG by 2 to 4 COM", "19..24"),
     OWN(VK1024B), VK10_DIE(VK1024B), .has_controller = true},

    {PART("vk1072d", "VK1072D", "3-wire, 18 SEG by 2 to 4 COM", "0..5 13..19 26..30"),
     OWN(VK1072D), VK10_DIE(VK1072D), .has_controller = true, .assumed_segs = "14..29",
     .segs_note = "The datasheet's text gives only the ends of SEG13 to SEG30 and their number, "
                  "12. The model has SEG13 to SEG19 and SEG26 to SEG30."},

    {PART("vk2c24b", "VK2C24B", "I2C at 0x3D, 55 SEG by 4 COM, 51 by 8 or 43 by 16", "0..54"),
     OWN(VK2C24B), VK2C24_DIE, .has_controller = true},

    {PART("vkl128", "VKL128", "I2C at 0x3E, 32 SEG by 4 COM", "0..31"),
     OWN(VKL128), VKL, .ram = vk_vkl128_ram, .has_controller = true},

    {PART("ht1621", "HT1621", "3-wire and /RD, 32 SEG by 2 to 4 COM", "0..31"),
     OWN(HT1621), FOUR_COM_3WIRE, .family = VK_FAMILY_HT1621, .has_rd = true,
     RATES(vk_ht1621_rates), .oscin_dividers = vk_ht1621_dividers, .vlcd_ohms = HT1621_LADDER,
     OUTPUTS(vk_ht1621_strength, HT1621 " p. 5"), USUAL_INPUTS, .commands_at = "pp. 9–13",
     .limits = {{HT1621, vk_ht1621_limits}}, .compared = "commands and RAM writes, in one recording"},

    {PART("ht1622", "HT1622", "3-wire and /RD, 32 SEG by 8 COM", "0..31"),
     OWN(HT1622), .bus = VK_BUS_3WIRE, .family = VK_FAMILY_HT1622, .has_rd = true,
     .duties = ONE_IN(8), .biases = ONE_IN(4), .com_pins = 8, .ram = vk_ht1622_ram,
     RATES(vk_ht1622_rates), .oscin_dividers = vk_ht1622_dividers, .vlcd_ohms = HT1621_LADDER,
     .ladder_note = "The datasheet gives no resistance behind the VLCD pin: the HT1621's 60 kΩ is "
                    "assumed.",
     OUTPUTS(vk_ht1622_strength, HT1622 " p. 5"), USUAL_INPUTS, .commands_at = "pp. 12–13",
     .limits = {{HT1622, vk_ht1622_limits}}},

    {PART("vk1128c", "VK1128C", "3-wire, 32 SEG by 2 to 4 COM", "0..31"),
     BORROWS(VK1024B, "Its limits and commands are those of the VK1024B (Rev.1.3). Its 32 pins "
                      "are taken for SEG0 to SEG31"),
     VK10_DIE(VK1024B), .commands_at = VK1024B " §3.4 and §4"},

    {PART("ht16c21", "HT16C21", "I2C at 0x38, 20 SEG by 4 COM or 16 by 8", "0..19"),
     OWN(HT16C21), HT16C21_DIE, .lender = HT16C24A,
     .borrowed = "Its input levels, output currents, power-on time, RAM's order and blinking are "
                 "those of the HT16C24A (Rev.1.00)"},

    {PART("ht16c23", "HT16C23", "I2C at 0x3E, 56 SEG by 4 COM or 52 by 8", "0..55"), HT16C23_DIE},

    {PART("ht16c24", "HT16C24", "I2C at 0x3D, 72 SEG by 4 COM, 68 by 8 or 60 by 16", "0..71"),
     OWN(HT16C24A), TWO_BYTE_COMMANDS, HOLTEK, .address = 0x3D,
     .duties = ONE_IN(4) | ONE_IN(8) | ONE_IN(16), .biases = ONE_IN(3) | ONE_IN(4) | ONE_IN(5),
     .modes = &vk_ht16c24_modes, .ram = vk_ht16c24_ram, .pointer_bits = 7, .vlcd_seg = 71,
     OUTPUTS(vk_ht16c_strength, HT16C24A " p. 8"), .commands_at = "pp. 18–22",
     .limits = {{HT16C24A, vk_ht16c24_limits}}, .assumed_segs = "71",
     .segs_note = "SEG71 is a pad of the bare die. The LQFP packages end at SEG70, and the 64-pin "
                  "one omits others too: state yours with segs."},

    {PART("vk2c21a", "VK2C21A", "I2C at 0x38, 20 SEG by 4 COM or 16 by 8", "0..19"),
     BORROWS(HT16C21, "Its limits and commands are those of Holtek's HT16C21 (Rev.1.00) and "
                      "HT16C24A (Rev.1.00)"),
     HT16C21_DIE},

    {PART("vk2c23a", "VK2C23A", "I2C at 0x3E, 55 SEG by 4 COM or 51 by 8", "0..54"), HT16C23_DIE},

    {PART("vk2c24a", "VK2C24A", "I2C at 0x3D, 71 SEG by 4 COM, 67 by 8 or 59 by 16", "0..70"),
     BORROWS(VK2C24B, "Its limits, commands and RAM are those of the VK2C24B (Rev.1.4), which "
                      "has the same die"),
     VK2C24_DIE, .commands_at = VK2C24B " §7.2 and §10"},

    {PART("ht16c22", "HT16C22", "I2C at 0x3F, 44 SEG by 4 COM", "0..43"),
     HT16C22_DIE, .vlcd_seg = 43,
     .compared = "commands, RAM writes and ACKs, in one recording of that clone"},
    {PART("vk2c22a", "VK2C22A", "I2C at 0x3F, 44 SEG by 4 COM", "0..43"),
     HT16C22_DIE, .vlcd_seg = 43},
    {PART("vk2c22b", "VK2C22B", "I2C at 0x3F, 40 SEG by 4 COM", "0..39"),
     HT16C22_DIE, .vlcd_seg = 39},

    {PART("bu9792", "BU9792", "I2C at 0x3E, 36 SEG by 4 COM", "0..35"),
     BORROWS(GNV1792S, "Its RAM and drive voltage are those of GN Semiconductor's GNV1792S, a "
                       "clone, and the rest is that of ROHM's BU9796A (Rev.004)"),
     ROHM, .ram = vk_bu9792_ram, .high_power_min_vop = 3, .vlcd_ohms = 3e6,
     .ladder_note = "Behind the VLCD resistor the ladder is taken for 3 MΩ, which GNV1792S §5.6 "
                    "gives as a guide only.",
     .limits = {{BU9796A, vk_bu9796_limits}, {GNV1792S, vk_bu9792_limits}}},

    {PART("bu9796", "BU9796", "I2C at 0x3E, 20 SEG by 4 COM", "0..19"),
     OWN(BU9796A), ROHM, .ram = vk_bu9796_ram, .limits = {{BU9796A, vk_bu9796_limits}}},

    {PART("vkl060", "VKL060", "I2C at 0x3E, 15 SEG by 4 COM", "11..25"),
     VKL_SIBLING("Its pins, SEG11 to SEG25, are from Vinka's sample code"), .ram = vk_vkl128_ram},

    {PART("vkl144", "VKL144", "I2C at 0x3E, 36 SEG by 4 COM", "0..35"),
     VKL_SIBLING("The sixth bit of its address is from Vinka's sample code"), .ram = vk_bu9792_ram},

    {PART("pcf8576", "PCF8576", "I2C at 0x38 or 0x39, 40 SEG by 1 to 4 COM", "0..39"),
     OWN(PCF8576), .bus = VK_BUS_I2C, .family = VK_FAMILY_PCF8576, .address = 0x38,
     .has_sa0 = true, .subaddresses = 8, .write_only = true, .stretches = true,
     .duties = ONE_IN(1) | ONE_IN(2) | ONE_IN(3) | ONE_IN(4),
     .biases = ONE_IN(1) | ONE_IN(2) | ONE_IN(3), .com_pins = 4, .repeats_coms = true,
     .ram = vk_pcf8576_ram, RATES(vk_pcf8576_rates), .blink_hz = vk_pcf8576_blink_hz,
     .blink_frame_hz = 64, .oscin_dividers = vk_pcf8576_dividers, .starts_low = true,
     .vlcd_is_floor = true, .third_bias_min_vop = 3, OUTPUTS(vk_pcf8576_strength, PCF8576 " §10"),
     .timed_under_3v = true, USUAL_INPUTS, .limits = {{PCF8576, vk_pcf8576_limits}}},

    {GENERIC("i2c-standard", "I2C Standard-mode", "any I2C bus up to 100 kHz, for vksim check",
             vk_i2c_standard_limits)},
    {GENERIC("i2c-fast", "I2C Fast-mode", "any I2C bus up to 400 kHz, for vksim check",
             vk_i2c_fast_limits)},
    {GENERIC("i2c-fast-plus", "I2C Fast-mode Plus", "any I2C bus up to 1 MHz, for vksim check",
             vk_i2c_fast_plus_limits)},
};

/* From the selection tables of Vinka's datasheets. */
const vk_sibling vk_siblings[] = {
    {"vk1056b", "14 SEG by 4 COM",         "vk1128c"},
    {"vk1056c", "14 SEG by 4 COM",         "vk1128c"},
    {"vk1056q", "14 SEG by 4 COM",         "vk1128c"},
    {"vk1072b", "18 SEG by 4 COM",         "vk1128c"},
    {"vk1072c", "18 SEG by 4 COM",         "vk1128c"},
    {"vk1088b", "22 SEG by 4 COM",         "vk1128c"},
    {"vk2c21b", "16 SEG by 4 COM or 12 by 8", "vk2c21a"},
    {"vk2c21c", "12 SEG by 4 COM or 8 by 8",  "vk2c21a"},
    {"vk2c21d", "8 SEG by 4 COM or 4 by 8",   "vk2c21a"},
    {"vk2c23b", "35 SEG by 8 COM",         "vk2c23a"},
    {"vkl076",  "19 SEG by 4 COM",         "vkl128"},
    {"vkl092q", "23 SEG by 4 COM",         "vkl128"},
};
/* clang-format on */

const size_t vk_part_count = VK_COUNT(vk_parts), vk_sibling_count = VK_COUNT(vk_siblings);
