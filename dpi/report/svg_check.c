/* A check's two plots: the timing diagram of its worst case, and its histogram. */
#include "report/html.h"

#include <math.h>
#include <string.h>

enum { WIDTH = 500, RIGHT = WIDTH - 8, LINE_LEFT = 46, LINE_TOP = 26, LINE_PITCH = 34, SWING = 22 };
enum { CURVE_STEPS = 32 };
enum { BIN_LEFT = 46, BIN_TOP = 20, BIN_BOTTOM = 84 };

/* From a value to an x, held within the plot. */
typedef struct {
    double low, high, left;
    bool logarithmic;
} scale;

static double x_of(const scale *axis, double value)
{
    double part = axis->logarithmic
                      ? log(fmax(value, axis->low) / axis->low) / log(axis->high / axis->low)
                      : (value - axis->low) / (axis->high - axis->low);
    return axis->left + fmin(fmax(part, 0), 1) * (RIGHT - axis->left);
}

/* Centred on x, but never beyond the sides. */
static void write_label(FILE *out, const char *kind, double x, int y, const char *text)
{
    double half = 3.4 * (double)strlen(text);
    vk_markup(out, "<text class=\"mid %m\" x=\"%f\" y=\"%d\">%s</text>", kind,
              fmin(fmax(x, half), WIDTH - half), y, text);
}

static double edge_time(const json_t *edges, size_t index)
{
    return vk_doc_at(json_array_get(edges, index), 0);
}

/* The interval and its limit, with two edges on either side if that leaves it wide enough. */
static scale window_of(const json_t *edges, double length, double limit)
{
    size_t count = json_array_size(edges), first = 0, last = count - 1;
    double low = fmin(0, length), high = fmax(0, length);
    while (first + 2 < count && edge_time(edges, first + 2) < low)
        first++;
    while (last >= 2 && edge_time(edges, last - 2) > high)
        last--;
    double before = low - edge_time(edges, first), after = edge_time(edges, last) - high;
    double size = high > low ? high - low : fmax(fmin(before, after), 1);
    double pad =
        fmin(fmax(1.15 * fmax(before, after), 0.4 * size), 1.5 * size + fmin(2000, 8 * size));
    /* What came before the first edge and after the last is not known. */
    scale axis = {.low = fmax(low - pad, fmin(edge_time(edges, 0), low - 0.1 * size)),
                  .high = fmin(high + pad, fmax(edge_time(edges, count - 1), high) + 0.12 * size),
                  .left = LINE_LEFT};
    if (limit < 10 * (axis.high - axis.low))
        axis.high = fmax(axis.high, 1.1 * limit);
    return axis;
}

static void write_line(FILE *out, const json_t *edges, const scale *axis, size_t line)
{
    int top = LINE_TOP + (int)line * LINE_PITCH;
    size_t count = json_array_size(edges);
    for (int unknown = 0; unknown < 2; unknown++) {
        fputs(unknown ? "\"/>" : "<path class=\"wave\" d=\"", out);
        for (size_t i = 0, drawn = 0; i < count; i++) {
            const char *levels = json_string_value(json_array_get(json_array_get(edges, i), 1));
            double from = i ? x_of(axis, edge_time(edges, i)) : LINE_LEFT;
            double to =
                i + 1 < count ? x_of(axis, edge_time(edges, i + 1)) : fmin(from + 16, RIGHT);
            if (!levels || strlen(levels) <= line || to <= LINE_LEFT || from >= RIGHT)
                continue;
            int y = top + (levels[line] == '1' ? 0 : levels[line] == '0' ? SWING : SWING / 2);
            if (!unknown)
                vk_markup(out, "%m%f %dH%f", drawn++ ? "L" : "M", from, y, to);
            else if (levels[line] == 'x')
                vk_markup(out, "<rect class=\"x\" x=\"%f\" y=\"%d\" width=\"%f\" height=\"%d\"/>",
                          from, top, to - from, SWING);
        }
    }
}

static void write_interval(FILE *out, const json_t *check, double from, double to, int bottom)
{
    double length = vk_doc_number(check, "at_ns") - vk_doc_number(check, "from_ns");
    vk_markup(out, "<path class=\"mark\" d=\"M%f 16V%dM%f 16V%dM%f 20H%f\"/>", from, bottom, to,
              bottom, from, to);
    vk_phrase label = vk_say("%s = %s", vk_doc_text(check, "id"), vk_say_worst(check).text);
    if (vk_doc_is(check, "unit", "Hz"))
        label = vk_say("%s, so %s", vk_show(length, VK_UNIT_NS).text, vk_say_worst(check).text);
    write_label(out, "mark", (from + to) / 2, 12, label.text);
}

static void open_diagram(FILE *out, const json_t *check, double from, double to, int bottom)
{
    vk_markup(out,
              "<svg class=\"%m\" role=\"img\" aria-label=\"Timing diagram of the worst %s\" "
              "viewBox=\"0 0 %d %d\"><rect class=\"span\" x=\"%f\" y=\"20\" width=\"%f\" "
              "height=\"%d\"/>",
              vk_html_check_tone(check), vk_doc_text(check, "id"), WIDTH, bottom + 20, from,
              to - from, bottom - 20);
}

static void close_diagram(FILE *out, const scale *axis, double limit, int bottom)
{
    if (limit >= axis->low && limit <= axis->high) {
        vk_markup(out, "<path class=\"limit\" d=\"M%f 20V%d\"/>", x_of(axis, limit), bottom + 4);
        write_label(out, "limit", x_of(axis, limit), bottom + 16,
                    vk_say("limit %s", vk_show(limit, VK_UNIT_NS).text).text);
    }
    fputs("</svg>\n", out);
}

/* A rise or fall time is worked out from the board's RC, so its picture is that curve. Time 0 is
 * where the edge has gone `percent` of its way. */
static void write_slope(FILE *out, const json_t *check, bool rising, int percent)
{
    const int top = LINE_TOP, bottom = LINE_TOP + 2 * LINE_PITCH - 6, swing = bottom - top - 4;
    double length = vk_doc_number(check, "worst"), limit = vk_doc_number(check, "max");
    double tau = length / log((100.0 - percent) / percent), start = tau * log(1 - percent / 100.0);
    double end = fmax(start + 4 * tau, 1.15 * limit);
    scale axis = {.low = start - 0.12 * (end - start), .high = end, .left = LINE_LEFT};
    open_diagram(out, check, x_of(&axis, 0), x_of(&axis, length), bottom);
    for (int level = percent; level < 100 - percent + 1; level += 100 - 2 * percent) {
        double y = top + swing * (100 - level) / 100.0;
        vk_markup(out, "<path class=\"level\" d=\"M%d %fH%d\"/><text x=\"0\" y=\"%f\">%d %%</text>",
                  LINE_LEFT, y, RIGHT, y + 4, level);
    }
    vk_markup(out, "<path class=\"wave\" d=\"M%d %d", LINE_LEFT, rising ? top + swing : top);
    for (int step = 0; step <= CURVE_STEPS; step++) {
        double taus = 6.0 * step * step / (CURVE_STEPS * CURVE_STEPS), left = exp(-taus);
        if (start + taus * tau <= end)
            vk_markup(out, "L%f %f", x_of(&axis, start + taus * tau),
                      top + swing * (rising ? left : 1 - left));
    }
    vk_markup(out, "H%d\"/>", RIGHT);
    write_interval(out, check, x_of(&axis, 0), x_of(&axis, length), bottom);
    close_diagram(out, &axis, limit, bottom);
}

static void write_edges(FILE *out, const json_t *check, size_t lines)
{
    static const char *const names[][3] = {{"SCL", "SDA"}, {"/CS", "/WR", "DATA"}};
    const json_t *edges = json_object_get(check, "edges");
    int bottom = LINE_TOP + (int)lines * LINE_PITCH - 6;
    double length = vk_doc_number(check, "at_ns") - vk_doc_number(check, "from_ns");
    double min = vk_doc_number(check, "min"), max = vk_doc_number(check, "max");
    double limit = vk_doc_is(check, "unit", "Hz") ? 1e9 / max : isnan(min) ? max : min;
    scale axis = window_of(edges, length, limit);
    double from = x_of(&axis, fmin(0, length)), to = x_of(&axis, fmax(0, length));
    open_diagram(out, check, from, to, bottom);
    for (size_t line = 0; line < lines; line++) {
        vk_markup(out, "<text class=\"name\" x=\"0\" y=\"%d\">%m</text>",
                  LINE_TOP + (int)line * LINE_PITCH + 15, names[lines - 2][line]);
        write_line(out, edges, &axis, line);
    }
    write_interval(out, check, from, to, bottom);
    close_diagram(out, &axis, limit, bottom);
}

void vk_svg_diagram(FILE *out, const json_t *check)
{
    const json_t *first = json_array_get(json_object_get(check, "edges"), 0);
    const char *levels = json_string_value(json_array_get(first, 1));
    if (!levels)
        return;
    bool i2c = strlen(levels) <= 2;
    bool rise = vk_doc_is(check, "id", vk_checks[i2c ? VK_T_RISE_I2C : VK_T_RISE_3WIRE].name);
    bool fall = vk_doc_is(check, "id", vk_checks[i2c ? VK_T_FALL_I2C : VK_T_FALL_3WIRE].name);
    if (rise || fall)
        write_slope(out, check, rise, i2c ? 30 : 10);
    else
        write_edges(out, check, i2c ? 2 : 3);
}

/* Wide enough for the limits and every sample; logarithmic when they span more than a decade. */
static scale range_of(const json_t *check)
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
        return (scale){low / 1.5, high * 1.5, BIN_LEFT, true};
    /* A bin is up to 6 % of its value wide, and must not look like a spread. */
    double pad = fmax(fmax(0.15 * (high - low), 0.4 * fabs(high) - (high - low) / 2), 1e-3);
    bool stops_at_zero = low >= 0 && low < pad && vk_doc_number(check, "min") != 0;
    return (scale){stops_at_zero ? 0 : low - pad, high + pad, BIN_LEFT, false};
}

static void write_tick(FILE *out, const json_t *check, const scale *axis, double value)
{
    vk_markup(out, "<path class=\"axis\" d=\"M%f %dv4\"/>", x_of(axis, value), BIN_BOTTOM);
    write_label(out, "", x_of(axis, value), BIN_BOTTOM + 18, vk_say_value(check, value).text);
}

static void write_ticks(FILE *out, const json_t *check, const scale *axis)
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

static void write_bound(FILE *out, const json_t *check, const scale *axis, const char *key)
{
    double value = vk_doc_number(check, key), x = x_of(axis, value);
    bool is_min = strcmp(key, "min") == 0;
    if (isnan(value))
        return;
    vk_markup(out,
              "<rect class=\"out\" x=\"%f\" y=\"%d\" width=\"%f\" height=\"%d\"/>"
              "<path class=\"limit\" d=\"M%f %dV%d\"/>",
              is_min ? BIN_LEFT : x, BIN_TOP, is_min ? x - BIN_LEFT : RIGHT - x,
              BIN_BOTTOM - BIN_TOP, x, BIN_TOP - 4, BIN_BOTTOM);
    double other = x_of(axis, vk_doc_number(check, is_min ? "max" : "min"));
    if (vk_doc_has(check, is_min ? "max" : "min") && fabs(x - other) < 110)
        x = (x + other) / 2 + (is_min ? -55 : 55);
    write_label(out, "limit", x, 12, vk_say("%s %s", key, vk_say_value(check, value).text).text);
}

/* No sample lies beyond the worst, so the bin that holds it ends there. */
static void write_bin(FILE *out, const json_t *check, const scale *axis, const json_t *bin,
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
    double middle = low / 2 + high / 2, left = x_of(axis, low), right = x_of(axis, high);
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

static void write_bins(FILE *out, const json_t *check, const scale *axis)
{
    double most = 1;
    VK_EACH (bin, check, "histogram")
        most = fmax(most, vk_doc_at(bin, 2));
    VK_EACH (bin, check, "histogram")
        write_bin(out, check, axis, bin, most);
    vk_markup(out,
              "<path class=\"worst\" d=\"M%f %dl4 6h-8z\"/><text class=\"end\" x=\"%d\" "
              "y=\"%d\">%s</text>",
              x_of(axis, vk_doc_number(check, "worst")), BIN_BOTTOM, BIN_LEFT - 4, BIN_TOP + 8,
              most < 1e5 ? vk_show_number(most, 0).text
                         : vk_say("%sM", vk_show_number(most / 1e6, 1).text).text);
}

void vk_svg_histogram(FILE *out, const json_t *check)
{
    scale axis = range_of(check);
    if (!vk_doc_size(check, "histogram") || !*vk_doc_text(check, "unit") ||
        !isfinite(axis.high - axis.low))
        return;
    vk_markup(out, "<svg role=\"img\" aria-label=\"Histogram of %s\" viewBox=\"0 0 %d %d\">",
              vk_doc_text(check, "id"), WIDTH, BIN_BOTTOM + 22);
    write_bound(out, check, &axis, "min");
    write_bound(out, check, &axis, "max");
    write_bins(out, check, &axis);
    vk_markup(out, "<path class=\"axis\" d=\"M%d %dV%dH%d\"/>", BIN_LEFT, BIN_TOP, BIN_BOTTOM,
              RIGHT);
    write_ticks(out, check, &axis);
    fputs("</svg>\n", out);
}
