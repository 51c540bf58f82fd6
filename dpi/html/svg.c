#include "html/svg.h"

#include "report/markup.h"

#include <math.h>
#include <string.h>

double vk_scale_x(const vk_scale *axis, double value)
{
    double part = axis->logarithmic
                      ? log(fmax(value, axis->low) / axis->low) / log(axis->high / axis->low)
                      : (value - axis->low) / (axis->high - axis->low);
    return axis->left + fmin(fmax(part, 0), 1) * (VK_PLOT_RIGHT - axis->left);
}

void vk_svg_label(FILE *out, const char *kind, double x, int y, const char *text)
{
    double half = 3.4 * (double)strlen(text);
    vk_markup(out, "<text class=\"mid %m\" x=\"%f\" y=\"%d\">%s</text>", kind,
              fmin(fmax(x, half), VK_PLOT_WIDTH - half), y, text);
}
