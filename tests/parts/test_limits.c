/* Each part's limits, typed from its documents: a run on the figure passes, and one just beyond it
 * does not. */
#include "support/model_host.h"

#include <stdlib.h>

/* In ns, Hz, V, mA and pF. `>` is a minimum and `<` a maximum. */
#define STANDARD                                                                                   \
    "f_SCL<100e3 t_LOW>4700 t_HIGH>4000 t_HD_STA>4000 t_SU_STA>4700 t_SU_STO>4000 t_BUF>4700 "     \
    "t_SU_DAT>250 t_HD_DAT>0 t_R<1000 t_F<300 "
#define FAST_BUT_HOLD                                                                              \
    "f_SCL<400e3 t_LOW>1300 t_HIGH>600 t_HD_STA>600 t_SU_STA>600 t_SU_STO>600 t_BUF>1300 "         \
    "t_SU_DAT>100 t_AA<900 t_SP>50 t_R<300 t_F<300 "
#define FAST FAST_BUT_HOLD "t_HD_DAT>0 "
#define CLOCK_3V "F_CLK<150e3 t_CLK_low>3340 t_CLK_high>3340 V_IH>2.4 V_IH<3 V_IL<0.6 lcd_vop<3 "
#define CLOCK_5V "F_CLK<300e3 t_CLK_low>1670 t_CLK_high>1670 V_IH>4 V_IH<5 V_IL<1 lcd_vop<5 "
#define READ_3V "F_RD<75e3 t_RD_low>6670 t_RD_high>6670 "
#define READ_5V "F_RD<150e3 t_RD_low>3340 t_RD_high>3340 "
#define HT1621                                                                                     \
    "t_su>120 t_h>120 t_su1>100 t_h1>100 t_CS>250 t_r<120 t_f<120 VDD>2.4 VDD<5.2 lcd_frame>10 "
#define HT1622                                                                                     \
    "t_CLK_max<125e3 t_su>60 t_h>500 t_su1>500 t_h1>700 t_CS>500 t_r<160 t_f<160 t_POR>1e6 "       \
    "t_OFF>20e6 VDD>2.7 VDD<5.2 lcd_frame>48 lcd_frame<80 "
#define HT16C "t_POR>1e6 VDD>2.4 VDD<5.5 C_b<400 lcd_frame>52 lcd_frame<124 "
#define HT16C_2V9 STANDARD HT16C "t_AA<3500 t_SP>100 V_IH>2.03 V_IH<2.9 V_IL<0.87 I_OL<3 "
#define HT16C_3V FAST HT16C "V_IH>2.1 V_IH<3 V_IL<0.9 I_OL<3 "
#define HT16C_5V FAST HT16C "V_IH>3.5 V_IH<5 V_IL<1.5 I_OL<6 "
#define OWN_VLCD "lcd_vop>2.4 lcd_vop<5.5 "
#define BU979X                                                                                     \
    "t_OFF>100e6 VDD>2.5 VDD<5.5 V_IH<5 V_IL<1.5 I_OL<3 C_b<400 lcd_frame>56 lcd_frame<104 "
#define ROHM FAST_BUT_HOLD BU979X "t_HD_DAT>100 t_POR>100e3 V_IH>3.5 "

static const struct {
    const char *parts, *vdd, *switch_on, *limits;
} rows[] = {
    {"ht1621", "3V", "01 29 03", CLOCK_3V READ_3V HT1621},
    {"ht1621", "5V", "01 29 03", CLOCK_5V READ_5V HT1621},
    {"vk1128c", "3V", "01 29 03", CLOCK_3V HT1621},
    {"vk1128c", "5V", "01 29 03", CLOCK_5V HT1621},
    {"ht1622", "3V", "01 03", CLOCK_3V READ_3V HT1622},
    {"ht1622", "5V", "01 03", CLOCK_5V READ_5V HT1622},
    {"ht16c24", "2.9V", "84 03", HT16C_2V9 OWN_VLCD "t_OFF>10e6"},
    {"ht16c24", "3V", "84 03", HT16C_3V OWN_VLCD "t_OFF>10e6"},
    {"ht16c24", "5V", "84 03", HT16C_5V OWN_VLCD "t_OFF>10e6"},
    {"ht16c23 vk2c23a", "2.9V", "84 03", HT16C_2V9 OWN_VLCD "t_OFF>20e6"},
    {"ht16c23 vk2c23a vk2c24a", "5V", "84 03", HT16C_5V OWN_VLCD "t_OFF>20e6"},
    {"ht16c21 vk2c21a", "2.9V", "84 03", HT16C_2V9 "t_OFF>20e6 lcd_vop<2.9"},
    {"ht16c21 vk2c21a", "5V", "84 03", HT16C_5V "t_OFF>20e6 lcd_vop<5"},
    {"ht16c22 vk2c22a vk2c22b", "2.9V", "8C", HT16C_2V9 "t_OFF>20e6 lcd_vop<2.9"},
    {"ht16c22 vk2c22a vk2c22b", "5V", "8C", HT16C_5V "t_OFF>20e6 lcd_vop<5"},
    {"bu9796", "5V", "C8", ROHM "lcd_vop>2.4"},
    {"bu9792", "5V", "C8", ROHM "lcd_vop>2.5"},
    {"vkl060 vkl144", "5V", "C8", FAST BU979X "t_POR>1e6 V_IH>4 lcd_vop>2.5"},
    {"pcf8576", "5V", "CC",
     STANDARD "t_AA<3450 t_SP>100 t_POR>1e6 VDD>2 VDD<9 V_IH>3.5 V_IH<5 V_IL<1.5 I_OL<3 C_b<400 "
              "lcd_frame>43.403 lcd_frame<100 lcd_vop>2 lcd_vop<9"},
    {"i2c-fast-plus", "5V", "00",
     "f_SCL<1e6 t_LOW>500 t_HIGH>260 t_HD_STA>260 t_SU_STA>260 t_SU_STO>260 t_BUF>500 t_SU_DAT>50 "
     "t_HD_DAT>0 t_AA<450 t_SP>50 t_R<120 t_F<120 V_IH>3.5 V_IL<1.5 I_OL<20 C_b<550"},
};

static void set_time(host *h, vk_check_id id, vk_time time)
{
    vk_time *const simple[VK_CHECK_COUNT] = {
        [VK_T_CLK_LOW] = &h->low,   [VK_T_CLK_HIGH] = &h->high,   [VK_T_CLK_MAX] = &h->high,
        [VK_T_RD_LOW] = &h->rd_low, [VK_T_RD_HIGH] = &h->rd_high, [VK_T_SU1] = &h->su1,
        [VK_T_H1] = &h->h1,         [VK_T_CS] = &h->cs,           [VK_T_LOW] = &h->low,
        [VK_T_HIGH] = &h->high,     [VK_T_HD_STA] = &h->hd_sta,   [VK_T_SU_STA] = &h->su_sta,
        [VK_T_SU_STO] = &h->su_sto, [VK_T_BUF] = &h->buf,         [VK_T_HD_DAT] = &h->hd_dat,
        [VK_T_AA] = &h->fake_aa,    [VK_T_H] = &h->high};
    if (simple[id])
        *simple[id] = time;
    if (id == VK_T_SU)
        h->data_delay = h->low - time;
    if (id == VK_T_SU_DAT)
        h->hd_dat = h->low - time;
    if (id == VK_F_CLK || id == VK_F_SCL)
        h->high = time - (h->low = time / 2);
    if (id == VK_F_RD)
        h->rd_high = time - (h->rd_low = time / 2);
    if (id == VK_T_AA)
        host_as_capture(h, 0);
    if (id == VK_T_POR || id == VK_T_POR_3WIRE)
        h->config.power_on = VK_MS(2) - time + (id == VK_T_POR ? 0 : h->cs);
}

/* docs/board.md has the formulas. */
static void set_board(host *h, vk_check_id id, double value)
{
    vk_board *board = &h->config.board;
    bool i2c = h->config.part->bus == VK_BUS_I2C;
    double driver = i2c ? 400.0 / 3 : 50, vdd = h->config.vdd, constants = log(i2c ? 7.0 / 3 : 9);
    bool rise = id == VK_T_RISE_I2C || id == VK_T_RISE_3WIRE;
    bool fall = id == VK_T_FALL_I2C || id == VK_T_FALL_3WIRE;
    if (rise || fall || id == VK_V_IL || id == VK_C_B)
        board->pullup_ohms = 1000;
    if (rise || fall)
        board->farads = value * 1e-9 / constants / (rise ? 1000 : 1000 * driver / (1000 + driver));
    if (id == VK_C_B)
        board->farads = value * 1e-12;
    if (id == VK_V_IL)
        board->series_ohms = 1000 * value / (vdd - value) - driver;
    if (id == VK_I_OL)
        board->pullup_ohms = (vdd - 0.4) / value * 1000;
    if (id == VK_V_IH)
        board->host_v = value;
    if (id == VK_VDD || (id == VK_LCD_VOP && h->config.part->vlcd_is_floor && value > vdd))
        h->config.vdd = value;
    else if (id == VK_LCD_VOP)
        board->vlcd_v = h->config.part->vlcd_is_floor ? vdd - value : value;
    if (id == VK_LCD_FRAME)
        h->config.oscillator_scale =
            value / h->config.part->rates->typical_hz * (h->config.part->rates_per_com ? 4 : 1);
}

static void play(host *h, const char *switch_on, vk_check_id id, vk_time time)
{
    host_wait(h, VK_MS(2));
    if (h->config.part->bus == VK_BUS_3WIRE) {
        wire3_commands(h, switch_on);
        wire3_frame(h, h->config.part->has_rd ? "110 000000 rrrr" : "101 000000 0101");
    } else {
        i2c_write(h, switch_on);
        i2c_write(h, "01"); /* its ACK is an edge */
        i2c_start(h);
        if (id == VK_T_SP) {
            host_wait(h, VK_US(1));
            host_pulse(h, VK_SCL, time + 1); /* the filter drops one of just that length */
        }
        i2c_byte(h, 0x10);
        i2c_start(h);
        i2c_byte(h, 0x10);
        i2c_stop(h);
    }
    host_wait(h, id >= VK_LCD_LEVELS ? VK_MS(300) : VK_US(10));
    if (id == VK_T_OFF) {
        host_power(h, false);
        host_wait(h, time);
        host_power(h, true);
    }
}

/* `beyond` is 0, or the direction in which the figure is broken. */
static vk_status status_at(const char *part, size_t row, const char *name, double value, int beyond)
{
    vk_error error;
    host *h = host_new(part);
    int id = vk_part_find_check(h->config.part, name, &error);
    cr_assert(id >= 0, "%s", error.text);
    host_set(h, "vdd", rows[row].vdd);
    h->fakes_ack = !vk_part_has_glass(h->config.part);
    vk_time time = vk_checks[id].unit == VK_UNIT_HZ ? (vk_time)ceil(1e12 / value) - beyond
                                                    : VK_NS(value) + beyond;
    set_time(h, (vk_check_id)id, time);
    set_board(h, (vk_check_id)id, value * (1 + beyond * 1e-4));
    play(h, rows[row].switch_on, (vk_check_id)id, time);
    return check_of(h, name)->status;
}

static int count_figures(const char *name, double vdd)
{
    int count = 0;
    for (vk_check_id id = 0; id < VK_LCD_DC; id++) {
        vk_limit limit = vk_part_limit(vk_part_find(name, &(vk_error){""}), id, vdd);
        count += id == VK_LCD_FRAME ? 0 : !isnan(limit.min) + !isnan(limit.max);
    }
    return count;
}

static void try_part(const char *part, size_t row)
{
    char name[16], sign;
    int length, figures = 0;
    char *end;
    for (const char *rest = rows[row].limits;
         sscanf(rest, " %15[^<>]%c%n", name, &sign, &length) == 2; rest = end) {
        double value = strtod(rest + length, &end);
        const char *what = text_of("%s at %s: %s %c %g", part, rows[row].vdd, name, sign, value);
        figures += strcmp(name, "lcd_frame") != 0;
        cr_expect(status_at(part, row, name, value, 0) == VK_PASS, "%s is not met", what);
        if (value > 0)
            cr_expect(status_at(part, row, name, value, sign == '<' ? 1 : -1) >= VK_WARN,
                      "%s is not held", what);
    }
    cr_expect_eq(count_figures(part, strtod(rows[row].vdd, NULL)), figures, "%s has more limits",
                 part);
}

Test(limits, each_passes_on_its_figure_and_not_just_beyond)
{
    for (size_t row = 0; row < VK_COUNT(rows); row++) {
        char part[16];
        int length;
        for (const char *rest = rows[row].parts; sscanf(rest, "%15s%n", part, &length) == 1;
             rest += length)
            try_part(part, row);
    }
}
