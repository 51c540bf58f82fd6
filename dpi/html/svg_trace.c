#include "html/svg_trace.h"

#include "report/markup.h"
#include "report/phrases.h"

#include <math.h>

enum { SWING = VK_TRACE_PITCH - 14 };

typedef struct {
    double low, high;
    int top;
} row;

static double y_of(const row *r, double volts)
{
    return r->top + SWING * (r->high - volts) / (r->high - r->low);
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

void vk_svg_trace(FILE *out, const json_t *channel, const vk_scale *axis, int top)
{
    row r = row_of(channel, top);
    vk_markup(out, "<text class=\"name\" x=\"0\" y=\"%d\">%s</text>", top + SWING / 2 + 4,
              vk_doc_text(channel, "name"));
    VK_EACH (volts, channel, "thresholds")
        write_level(out, axis, &r, json_number_value(volts));
    for (int end = 0; end < 2 && !vk_doc_has(channel, "thresholds"); end++)
        write_level(out, axis, &r, end ? r.high : r.low);
    write_curve(out, channel, axis, &r);
}
