/* The timing diagram of a check's worst sample. */
#include "base/pins.h"
#include "html/page.h"
#include "html/svg.h"

#include <math.h>
#include <string.h>

enum { LINE_LEFT = 46, LINE_TOP = 26, LINE_PITCH = 34, SWING = 22, CURVE_STEPS = 32 };
enum { TRACE_PITCH = 76, TRACE_LEFT = 84, TRACE_SWING = TRACE_PITCH - 14 };

static const char *const names[][VK_MAX_LINES] = {{"SCL", "SDA"}, {"/CS", "/WR", "DATA", "/RD"}};

static double length_of(const json_t *check)
{
    return vk_doc_number(check, "at_ns") - vk_doc_number(check, "from_ns");
}

static size_t lines_of(const json_t *check)
{
    size_t count = json_string_length(json_array_get(vk_doc_item(check, "edges", 0), 1));
    return count < VK_MAX_LINES ? count : VK_MAX_LINES;
}

static double edge_time(const json_t *edges, size_t index)
{
    return vk_doc_at(json_array_get(edges, index), 0);
}

static double edge_level(const json_t *edges, size_t index, size_t line)
{
    const char *levels = json_string_value(json_array_get(json_array_get(edges, index), 1));
    if (!levels || strlen(levels) <= line || levels[line] == 'x')
        return 0.5;
    return levels[line] == '1';
}

/* The interval and its limit, with two edges on either side if that leaves it wide enough. */
static vk_scale window_of(const json_t *edges, double length, double limit)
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
    vk_scale axis = {.low = fmax(low - pad, fmin(edge_time(edges, 0), low - 0.1 * size)),
                     .high =
                         fmin(high + pad, fmax(edge_time(edges, count - 1), high) + 0.12 * size),
                     .left = LINE_LEFT};
    if (limit < 10 * (axis.high - axis.low))
        axis.high = fmax(axis.high, 1.1 * limit);
    return axis;
}

/* From `level` at one edge towards `goal` until the next, as far as that lies in the plot. */
static void write_stretch(FILE *out, const vk_scale *axis, int top, const double span[2],
                          double level, double goal, double tau)
{
    double from = fmax(span[0], axis->low), to = fmin(span[1], axis->high);
    int steps = tau > 0 ? CURVE_STEPS / 3 : 0;
    for (int step = 0; step <= steps + 1; step++) {
        double at = step > steps ? to
                    : step       ? fmin(from + 5 * tau * step * step / (steps * steps), to)
                                 : from;
        double now = tau > 0 ? goal + (level - goal) * exp((span[0] - at) / tau) : goal;
        vk_markup(out, " %f %f", vk_scale_x(axis, at), top + SWING * (1 - now));
    }
}

/* An unknown level is drawn half way up. A board's capacitance bends the edges. */
static void write_line(FILE *out, const json_t *check, const vk_scale *axis, size_t line, int top)
{
    const json_t *edges = json_object_get(check, "edges"), *taus = json_object_get(check, "tau_ns");
    vk_markup(out, "<text class=\"name\" x=\"0\" y=\"%d\">%m</text>", top + 15,
              names[lines_of(check) > 2][line]);
    double level = 0, tail = 0.04 * (axis->high - axis->low);
    fputs("<path class=\"wave\" d=\"M", out);
    for (size_t i = 0; i < json_array_size(edges); i++) {
        double goal = edge_level(edges, i, line),
               span[2] = {edge_time(edges, i), edge_time(edges, i + 1)};
        level = i ? level : goal;
        double tau = goal == level ? 0 : vk_doc_at(taus, goal > level ? 0 : 1);
        span[0] = i ? span[0] : fmin(span[0], axis->low);
        span[1] = isnan(span[1]) ? fmax(span[0], length_of(check)) + tail : span[1];
        if (span[1] > axis->low && span[0] < axis->high)
            write_stretch(out, axis, top, span, level, goal, tau);
        level = tau > 0 ? goal + (level - goal) * exp((span[0] - span[1]) / tau) : goal;
    }
    fputs("\"/>", out);
}

/* A recorded channel's place in the diagram, and its range in volts. */
typedef struct {
    double low, high;
    int top;
} row;

static double y_of(const row *r, double volts)
{
    return r->top + TRACE_SWING * (r->high - volts) / (r->high - r->low);
}

static row row_of(const json_t *channel, int top)
{
    row r = {0, 0.1, top};
    for (int pass = 0; pass < 2; pass++) {
        VK_EACH (volts, channel, pass ? "v" : "thresholds") {
            r.low = fmin(r.low, json_number_value(volts));
            r.high = fmax(r.high, json_number_value(volts));
        }
    }
    return r;
}

/* A point outside the plot gives way to where the line from it comes in. */
static void write_curve(FILE *out, const json_t *channel, const vk_scale *axis, const row *r)
{
    const json_t *times = json_object_get(channel, "t_ns"), *values = json_object_get(channel, "v");
    fputs("<path class=\"wave\" style=\"stroke-width:1\" d=\"M", out);
    for (size_t i = 0; i < json_array_size(values); i++) {
        double at = vk_doc_at(times, i), volts = vk_doc_at(values, i);
        double inside = fmin(fmax(at, axis->low), axis->high);
        size_t other = at < inside ? i + 1 : i - 1;
        double share = (inside - at) / (vk_doc_at(times, other) - at);
        if (at != inside && share > 0 && share <= 1)
            volts += share * (vk_doc_at(values, other) - volts);
        vk_markup(out, " %f %f", vk_scale_x(axis, at), y_of(r, volts));
    }
    fputs("\"/>", out);
}

static void write_level(FILE *out, const vk_scale *axis, const row *r, double volts)
{
    vk_markup(out,
              "<path class=\"axis\" stroke-dasharray=\"1 3\" d=\"M%f %fH%d\"/>"
              "<text class=\"end\" x=\"%f\" y=\"%f\">%s V</text>",
              axis->left, y_of(r, volts), VK_PLOT_RIGHT, axis->left - 3, y_of(r, volts) + 4,
              vk_show_number(volts, 2).text);
}

static void write_channel(FILE *out, const json_t *channel, const vk_scale *axis, int top)
{
    row r = row_of(channel, top);
    vk_markup(out, "<text class=\"name\" x=\"0\" y=\"%d\">%s</text>", top + TRACE_SWING / 2 + 4,
              vk_doc_text(channel, "name"));
    VK_EACH (volts, channel, "thresholds")
        write_level(out, axis, &r, json_number_value(volts));
    for (int end = 0; end < 2 && !vk_doc_has(channel, "thresholds"); end++)
        write_level(out, axis, &r, end ? r.high : r.low);
    write_curve(out, channel, axis, &r);
}

static void write_interval(FILE *out, const json_t *check, double from, double to, int bottom)
{
    double length = length_of(check);
    vk_markup(out, "<path class=\"mark\" d=\"M%f 16V%dM%f 16V%dM%f 20H%f\"/>", from, bottom, to,
              bottom, from, to);
    vk_phrase label = vk_say("%s = %s", vk_doc_text(check, "id"), vk_say_worst(check).text);
    if (vk_doc_is(check, "unit", "Hz"))
        label = vk_say("%s, so %s", vk_show(length, VK_UNIT_NS).text, vk_say_worst(check).text);
    vk_svg_label(out, "mark", (from + to) / 2, 12, label.text);
}

static void open_diagram(FILE *out, const json_t *check, double from, double to, int bottom)
{
    vk_markup(out,
              "<svg class=\"%m\" role=\"img\" aria-label=\"Timing diagram of the worst %s\" "
              "viewBox=\"0 0 %d %d\"><rect class=\"span\" x=\"%f\" y=\"20\" width=\"%f\" "
              "height=\"%d\"/>",
              vk_html_check_tone(check), vk_doc_text(check, "id"), VK_PLOT_WIDTH, bottom + 20, from,
              to - from, bottom - 20);
}

static void close_diagram(FILE *out, const vk_scale *axis, double limit, int bottom)
{
    if (limit >= axis->low && limit <= axis->high) {
        vk_markup(out, "<path class=\"limit\" d=\"M%f 20V%d\"/>", vk_scale_x(axis, limit),
                  bottom + 4);
        vk_svg_label(out, "limit", vk_scale_x(axis, limit), bottom + 16,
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
    vk_scale axis = {.low = start - 0.12 * (end - start), .high = end, .left = LINE_LEFT};
    open_diagram(out, check, vk_scale_x(&axis, 0), vk_scale_x(&axis, length), bottom);
    for (int level = percent; level < 100 - percent + 1; level += 100 - 2 * percent) {
        double y = top + swing * (100 - level) / 100.0;
        vk_markup(out, "<path class=\"level\" d=\"M%d %fH%d\"/><text x=\"0\" y=\"%f\">%d %%</text>",
                  LINE_LEFT, y, VK_PLOT_RIGHT, y + 4, level);
    }
    vk_markup(out, "<path class=\"wave\" d=\"M%d %d", LINE_LEFT, rising ? top + swing : top);
    for (int step = 0; step <= CURVE_STEPS; step++) {
        double taus = 6.0 * step * step / (CURVE_STEPS * CURVE_STEPS), left = exp(-taus);
        if (start + taus * tau <= end)
            vk_markup(out, "L%f %f", vk_scale_x(&axis, start + taus * tau),
                      top + swing * (rising ? left : 1 - left));
    }
    vk_markup(out, "H%d\"/>", VK_PLOT_RIGHT);
    write_interval(out, check, vk_scale_x(&axis, 0), vk_scale_x(&axis, length), bottom);
    close_diagram(out, &axis, limit, bottom);
}

/* As a length of time; NAN for a check that is none. */
static double limit_of(const json_t *check)
{
    double min = vk_doc_number(check, "min"), max = vk_doc_number(check, "max");
    if (!vk_doc_is(check, "group", "bus") && !vk_doc_is(check, "unit", "ns"))
        return (double)NAN;
    return vk_doc_is(check, "unit", "Hz") ? 1e9 / max : isnan(min) ? max : min;
}

/* The recorded channels, and below them those of the first `lines` that are known only as edges. */
static void write_traces(FILE *out, const json_t *check, vk_scale axis, size_t lines)
{
    const json_t *trace = json_object_get(check, "trace");
    size_t logic[VK_MAX_LINES], logic_count = 0;
    for (size_t line = 0; line < lines; line++)
        if (!vk_doc_find(trace, "channels", "name", names[lines > 2][line]))
            logic[logic_count++] = line;
    int top = LINE_TOP + (int)vk_doc_size(trace, "channels") * TRACE_PITCH;
    int bottom = top + (int)logic_count * LINE_PITCH - 6;
    double length = length_of(check);
    double from = vk_scale_x(&axis, fmin(0, length)), to = vk_scale_x(&axis, fmax(0, length));
    open_diagram(out, check, from, to, bottom);
    VK_EACH (channel, trace, "channels")
        write_channel(out, channel, &axis, LINE_TOP + (int)channel_index * TRACE_PITCH);
    for (size_t i = 0; i < logic_count; i++)
        write_line(out, check, &axis, logic[i], top + (int)i * LINE_PITCH);
    write_interval(out, check, from, to, bottom);
    close_diagram(out, &axis, limit_of(check), bottom);
}

void vk_svg_diagram(FILE *out, const json_t *check)
{
    const json_t *trace = json_object_get(check, "trace"), *edges = json_object_get(check, "edges");
    vk_scale recorded = {vk_doc_number(trace, "from_ns"), vk_doc_number(trace, "to_ns"), TRACE_LEFT,
                         false};
    size_t lines = lines_of(check);
    bool i2c = lines <= 2;
    bool rise = vk_doc_is(check, "id", vk_checks[i2c ? VK_T_RISE_I2C : VK_T_RISE_3WIRE].name);
    bool fall = vk_doc_is(check, "id", vk_checks[i2c ? VK_T_FALL_I2C : VK_T_FALL_3WIRE].name);
    if (vk_doc_has(check, "trace"))
        write_traces(out, check, recorded, lines < 3 ? lines : 3);
    else if (lines > 0 && (rise || fall))
        write_slope(out, check, rise, i2c ? 30 : 10);
    else if (lines > 0)
        write_traces(out, check, window_of(edges, length_of(check), limit_of(check)),
                     i2c ? 2 : lines);
}
