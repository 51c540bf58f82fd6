/* The COM, SEG and pixel voltages of one drive period, against the bias levels. */
#include "html/page.h"

#include <math.h>

enum { WIDTH = 1060, LEFT = 120, RIGHT = WIDTH - 64, LEVEL_PITCH = 14, GAP = 22, MOST_BIAS = 8 };

static bool is_pixel(const json_t *trace)
{
    return vk_doc_has(trace, "rms");
}

static void write_levels(FILE *out, int top, int steps, double low, double high)
{
    for (int level = 0; level <= steps; level++) {
        int y = top + level * LEVEL_PITCH;
        vk_markup(out, "<path class=\"level\" d=\"M%d %dH%d\"/><text x=\"%d\" y=\"%d\">%s V</text>",
                  LEFT, y, RIGHT, RIGHT + 6, y + 4,
                  vk_show_number(high - (high - low) * level / steps, 2).text);
    }
}

/* Each point is a mean up to the next, and stands in the middle of that time. */
static void write_curve(FILE *out, const json_t *drive, const json_t *trace, double zero_y,
                        double per_volt)
{
    const json_t *times = json_object_get(drive, "curve_t_ns");
    double period = vk_doc_number(drive, "period_ns"), last_x = -1, last_y = 0;
    vk_markup(out, "<path class=\"wave %s\" d=\"", vk_doc_text(trace, "kind"));
    VK_EACH (volts, trace, "curve") {
        double from = vk_doc_at(times, volts_index),
               to = fmin(vk_doc_at(times, volts_index + 1), period);
        double y = zero_y - per_volt * json_number_value(volts);
        double x = LEFT + (RIGHT - LEFT) * (from + to) / 2 / period;
        if (x - last_x < 1 && fabs(y - last_y) < 1)
            continue;
        vk_markup(out, volts_index ? "L%f %f" : "M%f %f", x, y);
        last_x = x;
        last_y = y;
    }
    vk_markup(out, "H%d\"/>", RIGHT);
}

/* Returns the trace's height. */
static int write_trace(FILE *out, const json_t *display, const json_t *trace, int top, int bias)
{
    const json_t *drive = json_object_get(display, "drive"),
                 *times = json_object_get(drive, "t_ns");
    double vop = vk_doc_number(display, "vop"), period = vk_doc_number(drive, "period_ns");
    double low = is_pixel(trace) ? -vop : vk_doc_number(display, "v_low");
    double high = is_pixel(trace) ? vop : low + vop;
    int steps = is_pixel(trace) ? 2 * bias : bias, height = steps * LEVEL_PITCH;
    write_levels(out, top, steps, low, high);
    vk_markup(out, "<text class=\"name\" x=\"0\" y=\"%d\">%s</text>", top + height / 2 + 4,
              vk_doc_text(trace, "name"));
    if (is_pixel(trace))
        vk_markup(out, "<text x=\"0\" y=\"%d\">%s, %s RMS</text>", top + height / 2 + 19,
                  vk_doc_text(trace, "kind"), vk_show(vk_doc_number(trace, "rms"), VK_UNIT_V).text);
    bool loaded = vk_doc_has(trace, "curve");
    vk_markup(out, "<path class=\"wave %s\" d=\"", loaded ? "table" : vk_doc_text(trace, "kind"));
    VK_EACH (volts, trace, "v") {
        double y = top + height * (high - json_number_value(volts)) / (high - low);
        double x = LEFT + (RIGHT - LEFT) * vk_doc_at(times, volts_index) / period;
        vk_markup(out, volts_index ? "H%fV%f" : "M%f %f", x, y);
    }
    vk_markup(out, "H%d\"/>", RIGHT);
    if (loaded)
        write_curve(out, drive, trace, top + height * high / (high - low), height / (high - low));
    return height;
}

void vk_svg_drive(FILE *out, const json_t *display)
{
    const json_t *drive = json_object_get(display, "drive");
    long long measured = vk_doc_count(display, "bias");
    int bias = measured > 0 && measured <= MOST_BIAS ? (int)measured : 1, height = 8, top = 8;
    VK_EACH (trace, drive, "traces")
        height += (is_pixel(trace) ? 2 : 1) * bias * LEVEL_PITCH + GAP;
    vk_markup(out, "<svg role=\"img\" aria-label=\"Drive waveforms\" viewBox=\"0 0 %d %d\">", WIDTH,
              height + 14);
    VK_EACH (trace, drive, "traces")
        top += write_trace(out, display, trace, top, bias) + GAP;
    vk_markup(out, "<path class=\"axis\" d=\"M%d %dH%d\"/>", LEFT, top - 10, RIGHT);
    for (int tick = 0; tick <= 4; tick++) {
        int x = LEFT + (RIGHT - LEFT) * tick / 4;
        vk_markup(out,
                  "<path class=\"axis\" d=\"M%d %dv4\"/><text class=\"mid\" x=\"%d\" y=\"%d\">%s ms"
                  "</text>",
                  x, top - 10, x, top + 8,
                  vk_show_number(vk_doc_number(drive, "period_ns") * tick / 4e6, 3).text);
    }
    fputs("</svg>", out);
}
