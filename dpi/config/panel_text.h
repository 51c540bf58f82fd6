/* Seven-segment digits as text, and text as segments. */
#ifndef VK_CONFIG_PANEL_TEXT_H
#define VK_CONFIG_PANEL_TEXT_H

#include "config/panel.h"

/* What the digits spell, such as " 12.5": a blank digit is a space, an unknown pattern '?'. */
void vk_panel_text(const vk_panel *panel, const vk_pixels *lit, char text[VK_PANEL_TEXT_MAX]);

/* The same without the blank digits at either end. */
void vk_panel_trimmed_text(const vk_panel *panel, const vk_pixels *lit,
                           char text[VK_PANEL_TEXT_MAX]);

/* The pixels that would spell `text`, set to the right. Fails when the panel cannot show it. */
bool vk_panel_spell(const vk_panel *panel, const char *text, vk_pixels *lit, vk_error *error);

/* Whether the digits show `text`. Blank digits at either end do not count, and characters that
 * look alike (5 and S) are the same. */
bool vk_panel_shows(const vk_panel *panel, const vk_pixels *lit, const char *text);

#endif
