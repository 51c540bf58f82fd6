/* A check's samples against its limits. */
#include "html/page.h"
#include "html/svg.h"

#include <math.h>
#include <string.h>

enum { BIN_LEFT = 46, BIN_TOP = 20, BIN_BOTTOM = 84 };

/* Wide enough for the limits and every sample; logarithmic when they span more than a decade. */
static vk_scale range_of(const json_t *check)
{
    static const char *const keys[] = {"min", "max", "worst"};
    double low = (double)INFINITY, high = -(double)INFINITY;
    for (size_t i = 0; i < VK_COUNT(keys); i++) {
        low = fmin(low, vk_doc_number(check, keys[i]));
        high = fmax(high, vk_doc_number(check, keys[i]));
    }
    VK_EACH (bin, check, "histogram") {
        low = fmin(low, fmin(vk_doc_at(bin, 0), vk_doc_at(bin, 1)));
        high = fmax(high, fmax(vk_doc_at(bin, 0), vk_doc_at(bin, 1)));
    }
    if (low > 0 && high > 12 * low)
        return (vk_scale){low / 1.5, high * 1.5, BIN_LEFT, true};
    /* A bin is up to 6 % of its value wide, and must not look like a spread. */
    double pad = fmax(fmax(0.15 * (high - low), 0.4 * fabs(high) - (high - low) / 2), 1e-3);
    bool stops_at_zero = low >= 0 && low < pad && vk_doc_number(check, "min") != 0;
    return (vk_scale){stops_at_zero ? 0 : low - pad, high + pad, BIN_LEFT, false};
}

static void write_tick(FILE *out, const json_t *check, const vk_scale *axis, double value)
{
    vk_markup(out, "<path class=\"axis\" d=\"M%f %dv4\"/>", vk_scale_x(axis, value), BIN_BOTTOM);
    vk_svg_label(out, "", vk_scale_x(axis, value), BIN_BOTTOM + 18,
                 vk_say_value(check, value).text);
}

static void write_ticks(FILE *out, const json_t *check, const vk_scale *axis)
{
    if (axis->logarithmic) {
        int first = (int)ceil(log10(axis->low)), last = (int)floor(log10(axis->high));
        for (int power = first; power <= last; power += (last - first) / 5 + 1)
            write_tick(out, check, axis, pow(10, power));
        for (int power = first - 1; last - first < 2 && power <= last; power++)
            if (3 * pow(10, power) > axis->low && 3 * pow(10, power) < axis->high)
                write_tick(out, check, axis, 3 * pow(10, power));
        return;
    }
    double rough = (axis->high - axis->low) / 6, step = pow(10, floor(log10(rough)));
    step *= rough > 5 * step ? 10 : rough > 2 * step ? 5 : 2;
    for (int i = 0; i < 7; i++) {
        double value = (ceil(axis->low / step) + i) * step;
        if (value <= axis->high)
            write_tick(out, check, axis, value == 0 ? 0 : value);
    }
}

static void write_bound(FILE *out, const json_t *check, const vk_scale *axis, const char *key)
{
    double value = vk_doc_number(check, key), x = vk_scale_x(axis, value);
    bool is_min = strcmp(key, "min") == 0;
    if (isnan(value))
        return;
    vk_markup(out,
              "<rect class=\"out\" x=\"%f\" y=\"%d\" width=\"%f\" height=\"%d\"/>"
              "<path class=\"limit\" d=\"M%f %dV%d\"/>",
              is_min ? BIN_LEFT : x, BIN_TOP, is_min ? x - BIN_LEFT : VK_PLOT_RIGHT - x,
              BIN_BOTTOM - BIN_TOP, x, BIN_TOP - 4, BIN_BOTTOM);
    double other = vk_scale_x(axis, vk_doc_number(check, is_min ? "max" : "min"));
    if (vk_doc_has(check, is_min ? "max" : "min") && fabs(x - other) < 110)
        x = (x + other) / 2 + (is_min ? -55 : 55);
    vk_svg_label(out, "limit", x, 12, vk_say("%s %s", key, vk_say_value(check, value).text).text);
}

/* No sample lies beyond the worst, so the bin that holds it ends there. */
static void write_bin(FILE *out, const json_t *check, const vk_scale *axis, const json_t *bin,
                      double most)
{
    double min = vk_doc_number(check, "min"), max = vk_doc_number(check, "max");
    double worst = vk_doc_number(check, "worst"), count = vk_doc_at(bin, 2);
    double low = fmax(vk_doc_at(bin, 0), -(double)INFINITY),
           high = fmin(vk_doc_at(bin, 1), (double)INFINITY);
    bool near_max = isnan(min) || fabs(max - worst) < fabs(min - worst);
    if (worst >= low && worst <= high) {
        low = near_max && count > 1 ? low : worst;
        high = near_max || count == 1 ? worst : high;
    }
    double middle = low / 2 + high / 2, left = vk_scale_x(axis, low),
           right = vk_scale_x(axis, high);
    double height = (BIN_BOTTOM - BIN_TOP) * (0.3 + log10(count)) / (0.3 + log10(most));
    double width = fmax(right - left - 0.5, 3);
    bool bad = (middle < min || middle > max) && vk_doc_count(check, "violations");
    /* A thin bar grows away from the limit, so as not to cross it. */
    bool grows_left = near_max ? middle <= max && left > BIN_LEFT + width : middle < min;
    vk_markup(out,
              "<rect class=\"%m\" x=\"%f\" y=\"%f\" width=\"%f\" height=\"%f\"><title>%s from "
              "%s to %s</title></rect>",
              bad ? "bad" : "bin", grows_left ? right - width : left, BIN_BOTTOM - height, width,
              height, vk_show_number(count, 0).text, vk_say_value(check, low).text,
              vk_say_value(check, high).text);
}

static void write_bins(FILE *out, const json_t *check, const vk_scale *axis)
{
    double most = 1;
    VK_EACH (bin, check, "histogram")
        most = fmax(most, vk_doc_at(bin, 2));
    VK_EACH (bin, check, "histogram")
        write_bin(out, check, axis, bin, most);
    vk_markup(out,
              "<path class=\"worst\" d=\"M%f %dl4 6h-8z\"/><text class=\"end\" x=\"%d\" "
              "y=\"%d\">%s</text>",
              vk_scale_x(axis, vk_doc_number(check, "worst")), BIN_BOTTOM, BIN_LEFT - 4,
              BIN_TOP + 8,
              most < 1e5 ? vk_show_number(most, 0).text
                         : vk_say("%sM", vk_show_number(most / 1e6, 1).text).text);
}

void vk_svg_histogram(FILE *out, const json_t *check)
{
    vk_scale axis = range_of(check);
    if (!vk_doc_size(check, "histogram") || !*vk_doc_text(check, "unit") ||
        !isfinite(axis.high - axis.low))
        return;
    vk_markup(out, "<svg role=\"img\" aria-label=\"Histogram of %s\" viewBox=\"0 0 %d %d\">",
              vk_doc_text(check, "id"), VK_PLOT_WIDTH, BIN_BOTTOM + 22);
    write_bound(out, check, &axis, "min");
    write_bound(out, check, &axis, "max");
    write_bins(out, check, &axis);
    vk_markup(out, "<path class=\"axis\" d=\"M%d %dV%dH%d\"/>", BIN_LEFT, BIN_TOP, BIN_BOTTOM,
              VK_PLOT_RIGHT);
    write_ticks(out, check, &axis);
    fputs("</svg>\n", out);
}
