/* A panel's electrical figures, from text. */
#ifndef VK_CONFIG_PANEL_FIGURES_H
#define VK_CONFIG_PANEL_FIGURES_H

#include "config/panel.h"

/* The n of "n" or "1/n", where bit n of `offered` is set. `what` is "duty" or "bias". */
bool vk_parse_ratio(const char *text, const vk_part *part, unsigned offered, const char *what,
                    int *n, vk_error *error);

#define VK_PANEL_FIGURES                                                                           \
    "duty", "bias", "vop", "on", "threshold", "dc", "frame", "blink", "capacitance", "track",      \
        "levels"

/* Sets one of VK_PANEL_FIGURES, as a vector's `panel duty=4 bias=3` does. vop, frame and blink take
 * a range, "3.0V..3.6V", or one figure, which stands for ±10 %. */
bool vk_panel_set(vk_panel *panel, const vk_part *part, const char *key, const char *value,
                  vk_error *error);

/* The figures `capacitance` and `track`. */
bool vk_parse_pixel_farads(const char *value, double *farads, vk_error *error);
bool vk_parse_track_ohms(const char *value, double *ohms, vk_error *error);

/* Writes "1/2, 1/4" for bits 2 and 4. */
void vk_list_ratios(unsigned offered, char *text, size_t size);

#endif
