/* What a check's two plots share: their width and their horizontal axis. */
#ifndef VK_HTML_SVG_H
#define VK_HTML_SVG_H

#include <stdbool.h>
#include <stdio.h>

enum { VK_PLOT_WIDTH = 500, VK_PLOT_RIGHT = VK_PLOT_WIDTH - 8 };

/* The values from `low` to `high` lie from x = `left` to VK_PLOT_RIGHT. */
typedef struct {
    double low, high, left;
    bool logarithmic;
} vk_scale;

/* A value's x, held within the plot. */
double vk_scale_x(const vk_scale *axis, double value);

/* Text of the class `kind`, centred on x but never beyond the sides. */
void vk_svg_label(FILE *out, const char *kind, double x, int y, const char *text);

#endif
