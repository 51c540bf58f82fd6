/* What would help a chip that is too weak for its glass. */
#ifndef VK_LCD_LOAD_ADVICE_H
#define VK_LCD_LOAD_ADVICE_H

#include "log/log.h"

/* For lcd_levels, lcd_on_rms, lcd_off_rms or lcd_dc. `rate` is 1 + an index into the part's, or 0.
 * The text lives in the log. */
const char *vk_load_advice(vk_log *log, vk_check_id id, int rate);

#endif
