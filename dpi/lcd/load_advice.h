/* What would help a chip that is too weak for its glass. */
#ifndef VK_LCD_LOAD_ADVICE_H
#define VK_LCD_LOAD_ADVICE_H

#include "config/config.h"

typedef char vk_advice_texts[VK_CHECK_COUNT - VK_LCD_LEVELS][2][256];

/* For lcd_levels, lcd_on_rms, lcd_off_rms or lcd_dc. `rate` is 1 + an index into the part's, or 0.
 * The text lives in `kept`, which starts zeroed. */
const char *vk_load_advice(vk_advice_texts kept, const vk_config *config, vk_check_id id, int rate);

#endif
