/* The glass as text. */
#ifndef VK_REPORT_TEXT_PICTURE_H
#define VK_REPORT_TEXT_PICTURE_H

#include "config/panel.h"

/* Expected and actual side by side, on several lines, for the message of a mismatch: the panel's
 * digits or dots where it has them, else a SEG by COM grid. Cut to fit `size`. */
void vk_draw_mismatch(const vk_part *part, const vk_panel *panel, const vk_pixels *expected,
                      const vk_pixels *actual, char *text, size_t size);

/* The same for a text that the panel can spell, which is set to end where the actual one does. */
void vk_draw_wrong_text(const vk_part *part, const vk_panel *panel, const char *expected,
                        const vk_pixels *actual, char *text, size_t size);

/* One picture of the same kind; the grid has these SEG pins and `duty` COMs. */
void vk_draw_glass(const vk_panel *panel, vk_segs segs, int duty, const vk_pixels *lit, char *text,
                   size_t size);

/* The characters in UTF-8 text, which is its width in a terminal but for wide scripts. */
int vk_text_width(const char *text);

#endif
