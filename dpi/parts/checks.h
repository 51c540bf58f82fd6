/* What can be checked: each check's name, unit and meaning, whatever the part. */
#ifndef VK_PARTS_CHECKS_H
#define VK_PARTS_CHECKS_H

#include "base/units.h"

/* In the order of a report. */
typedef enum {
    /* 3-wire */
    VK_F_CLK,
    VK_T_CLK_LOW,
    VK_T_CLK_HIGH,
    VK_T_CLK_MAX,
    VK_F_RD,
    VK_T_RD_LOW,
    VK_T_RD_HIGH,
    VK_T_SU,
    VK_T_H,
    VK_T_SU1,
    VK_T_H1,
    VK_T_CS,
    VK_T_RISE_3WIRE,
    VK_T_FALL_3WIRE,
    VK_T_POR_3WIRE,
    /* I2C */
    VK_F_SCL,
    VK_T_LOW,
    VK_T_HIGH,
    VK_T_HD_STA,
    VK_T_SU_STA,
    VK_T_SU_STO,
    VK_T_BUF,
    VK_T_SU_DAT,
    VK_T_HD_DAT,
    VK_T_AA,
    VK_T_SP,
    VK_T_RISE_I2C,
    VK_T_FALL_I2C,
    VK_T_POR,
    /* board */
    VK_T_OFF,
    VK_VDD,
    VK_V_IH,
    VK_V_IL,
    VK_I_OL,
    VK_C_B,
    /* glass */
    VK_LCD_LEVELS,
    VK_LCD_BIAS,
    VK_LCD_DUTY,
    VK_LCD_FRAME,
    VK_LCD_BLINK,
    VK_LCD_VOP,
    VK_LCD_ON_RMS,
    VK_LCD_OFF_RMS,
    VK_LCD_DC,
    VK_CHECK_COUNT
} vk_check_id;

typedef struct {
    const char *name;   /* "t_LOW". The two buses have their own t_r, t_f and t_POR */
    vk_unit unit;       /* VK_UNIT_NONE: the n of 1/n, which must equal its limit */
    const char *title;  /* "SCL low time" */
    const char *advice; /* a way out that holds for any violation */
    const char *needs;  /* what it takes to have samples, for a check that is not measured */
} vk_check_info;

extern const vk_check_info vk_checks[VK_CHECK_COUNT];

#endif
