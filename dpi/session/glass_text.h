/* What a testbench or a driver's test asks about the digits on the glass. */
#ifndef VK_SESSION_GLASS_TEXT_H
#define VK_SESSION_GLASS_TEXT_H

#include "model/model.h"

/* What the digits spell, without blank ones at either end. Fails without a panel that has digits.
 */
bool vk_glass_text(vk_model *model, vk_time now, char text[VK_PANEL_TEXT_MAX], vk_error *error);

/* Adds a failing finding unless the digits show `expected`. Fails if they never could. */
bool vk_glass_expect_text(vk_model *model, vk_time now, const char *expected, vk_error *error);

#endif
