#include "report/glass_json.h"

#include "config/panel_text.h"
#include "log/recording.h"

#include <math.h>

enum { VOLT_DECIMALS = 4, CURVE_DECIMALS = 3, COMS_DRAWN = 4 };

static json_t *volts(double value)
{
    return vk_doc_new_number(value, VOLT_DECIMALS);
}

static json_t *pairs_of(const vk_pixels *pixels)
{
    json_t *pairs = json_array();
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        for (int com = 0; com < VK_MAX_COM; com++)
            if (pixels->com[seg] >> com & 1)
                json_array_append_new(pairs, json_pack("[ii]", seg, com));
    return pairs;
}

static void add_text(json_t *out, const char *key, const vk_panel *panel, const vk_pixels *lit)
{
    char text[VK_PANEL_TEXT_MAX];
    if (!panel->digits)
        return;
    vk_panel_text(panel, lit, text);
    json_object_set_new(out, key, vk_doc_new_text(text));
}

bool vk_worst_pixel(const vk_result *result, bool lit, int *seg, int *com)
{
    const vk_display *display = &result->display;
    double worst = -(double)INFINITY;
    vk_pixels wired = vk_panel_wired(&result->config.panel);
    VK_EACH_SEG (s, display->segs) {
        unsigned of_kind = lit ? display->lit.com[s] : ~(unsigned)display->lit.com[s];
        for (int c = 0; c < display->duty; c++) {
            double badness = lit ? -display->rms[s][c] : display->rms[s][c];
            if (of_kind >> c & 1 && badness > worst + 1e-6 && vk_pixels_has(&wired, s, c)) {
                worst = badness;
                *seg = s;
                *com = c;
            }
        }
    }
    return isfinite(worst);
}

/* Of a COM pin, a SEG pin, or with both a pixel, whose voltage is COM less SEG. The other is -1. */
static json_t *values_of(const vk_lcd_step *steps, size_t count, int seg, int com, int decimals)
{
    json_t *values = json_array();
    for (const vk_lcd_step *step = steps; step < steps + count; step++) {
        double value = seg < 0   ? step->com[com]
                       : com < 0 ? step->seg[seg]
                                 : step->com[com] - step->seg[seg];
        json_array_append_new(values, vk_doc_new_number(value, decimals));
    }
    return values;
}

static json_t *times_of(const vk_lcd_step *steps, size_t count)
{
    json_t *times = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(times, vk_doc_new_time(steps[i].at));
    return times;
}

const vk_recording *vk_recorded_pins(const vk_result *result)
{
    const vk_recording *recording = result->recording;
    return recording && recording->count && recording->channels->line < 0 ? recording : NULL;
}

/* A probed pin goes by its channel. */
static void add_pin_name(const vk_result *result, int pin, char *name, size_t size)
{
    const vk_recording *recording = vk_recorded_pins(result);
    vk_append(name, size, "%s", *name ? ":" : "");
    for (size_t i = 0; recording && i < recording->count; i++)
        if (recording->channels[i].pin == pin)
            vk_append(name, size, "%.30s", recording->channels[i].title);
    if (!recording)
        vk_append(name, size, pin < VK_MAX_COM ? "COM%d" : "SEG%d",
                  pin < VK_MAX_COM ? pin : pin - VK_MAX_COM);
}

static json_t *trace_of(const vk_result *result, const char *kind, int seg, int com)
{
    const vk_display *display = &result->display;
    char name[64] = "";
    if (seg >= 0)
        add_pin_name(result, VK_MAX_COM + seg, name, sizeof name);
    if (com >= 0)
        add_pin_name(result, com, name, sizeof name);
    json_t *values = values_of(display->steps, display->step_count, seg, com, VOLT_DECIMALS);
    json_t *trace =
        json_pack("{so ss so}", "name", vk_doc_new_text(name), "kind", kind, "v", values);
    if (seg >= 0 && com >= 0)
        json_object_set_new(trace, "rms", volts(display->rms[seg][com]));
    if (result->curve_points)
        json_object_set_new(
            trace, "curve",
            values_of(result->curve, result->curve_points, seg, com, CURVE_DECIMALS));
    return trace;
}

/* The first COMs, and the pins and voltages of the two pixels with the least contrast. */
static json_t *drive_of(const vk_result *result)
{
    const vk_display *display = &result->display;
    int lit_seg = -1, lit_com = -1, dark_seg = -1, dark_com = -1;
    bool lit = vk_worst_pixel(result, true, &lit_seg, &lit_com);
    bool dark = vk_worst_pixel(result, false, &dark_seg, &dark_com);
    json_t *traces = json_array();
    for (int com = 0; com < display->duty; com++)
        if ((com < COMS_DRAWN || vk_recorded_pins(result) || com == lit_com || com == dark_com) &&
            !isnan(display->steps->com[com]))
            json_array_append_new(traces, trace_of(result, "com", -1, com));
    if (lit)
        json_array_append_new(traces, trace_of(result, "seg", lit_seg, -1));
    if (dark && dark_seg != lit_seg)
        json_array_append_new(traces, trace_of(result, "seg", dark_seg, -1));
    if (lit)
        json_array_append_new(traces, trace_of(result, "lit", lit_seg, lit_com));
    if (dark)
        json_array_append_new(traces, trace_of(result, "dark", dark_seg, dark_com));
    return json_pack("{so so so* so}", "period_ns", vk_doc_new_time(display->period), "t_ns",
                     times_of(display->steps, display->step_count), "curve_t_ns",
                     result->curve_points ? times_of(result->curve, result->curve_points) : NULL,
                     "traces", traces);
}

static void add_pixels(json_t *out, const vk_result *result)
{
    const vk_display *display = &result->display;
    vk_segs pins = vk_segs_count(display->segs) ? display->segs : result->config.segs;
    json_t *segs = json_array(), *rms = json_array();
    VK_EACH_SEG (seg, pins) {
        json_array_append_new(segs, json_integer(seg));
        json_t *column = json_array();
        for (int com = 0; com < display->duty; com++)
            json_array_append_new(column, volts(display->rms[seg][com]));
        json_array_append_new(rms, column);
    }
    json_object_set_new(out, "segs", segs);
    if (display->on)
        json_object_set(out, "rms", rms);
    json_decref(rms);
}

static void add_load(json_t *out, const vk_result *result)
{
    const vk_config *config = &result->config;
    double farads = vk_config_glass_farads(config);
    if (farads <= 0)
        return;
    json_object_set_new(out, "load",
                        json_pack("{so so ss so}", "pixel_pf", vk_doc_new_number(farads * 1e12, 3),
                                  "track_ohms", vk_doc_new_number(vk_config_track_ohms(config), 3),
                                  "drive", config->drive == VK_DRIVE_WEAK ? "weak" : "typical",
                                  "level_error", volts(result->display.level_error)));
}

static json_t *describe_display(const vk_result *result)
{
    const vk_display *display = &result->display;
    json_t *out =
        json_pack("{sb si si so so so so so sb so so so}", "on", display->on, "duty", display->duty,
                  "bias", display->bias, "vop", volts(display->vop), "frame_hz",
                  vk_doc_new_number(display->frame_hz, 3), "v_on_rms", volts(display->v_on_rms),
                  "v_off_rms", volts(display->v_off_rms), "lit", pairs_of(&display->lit), "frozen",
                  display->frozen, "v_low", volts(display->v_low), "blink_hz",
                  vk_doc_new_number(display->blink_hz, 3), "dc", volts(display->dc));
    add_text(out, "text", &result->config.panel, &display->lit);
    if (!display->on)
        json_object_set_new(out, "latent", pairs_of(&result->latent));
    add_load(out, result);
    add_pixels(out, result);
    if (display->on && display->step_count && display->period > 0)
        json_object_set_new(out, "drive", drive_of(result));
    return out;
}

static json_t *describe_film(const vk_result *result)
{
    json_t *pictures = json_array();
    for (size_t i = 0; i < result->film_count; i++) {
        const vk_picture *picture = &result->film[i];
        json_t *masks = json_array();
        int used = VK_MAX_SEG;
        while (used > 0 && !picture->lit.com[used - 1])
            used--;
        for (int seg = 0; seg < used; seg++)
            json_array_append_new(masks, json_integer(picture->lit.com[seg]));
        json_t *out = json_pack("{so sb si so}", "at_ns", vk_doc_new_time(picture->at), "on",
                                picture->on, "duty", picture->duty, "coms", masks);
        add_text(out, "text", &result->config.panel, &picture->lit);
        json_array_append_new(pictures, out);
    }
    return json_pack("{sI so}", "total", (json_int_t)result->film_total, "pictures", pictures);
}

static json_t *describe_panel(const vk_panel *panel)
{
    json_t *lists[] = {json_array(), json_array(), json_array()};
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        json_t *out = json_pack("[iiii]", shape->seg, shape->com, shape->x, shape->y);
        if (shape->kind != VK_SHAPE_DOT)
            json_array_append_new(out, vk_doc_new_text(shape->name));
        json_array_append_new(lists[shape->kind], out);
    }
    return json_pack("{so so so so so so}", "name", vk_doc_new_text(panel->name), "v_on",
                     panel->v_on > 0 ? volts(panel->v_on) : json_null(), "v_threshold",
                     panel->v_threshold > 0 ? volts(panel->v_threshold) : json_null(), "segments",
                     lists[VK_SHAPE_SEGMENT], "icons", lists[VK_SHAPE_ICON], "dots",
                     lists[VK_SHAPE_DOT]);
}

void vk_describe_glass(json_t *chip, const vk_result *result)
{
    const vk_panel *panel = &result->config.panel;
    json_object_set_new(chip, "display", describe_display(result));
    json_object_set_new(chip, "film", describe_film(result));
    if (panel->shape_count || panel->v_on > 0 || panel->v_threshold > 0)
        json_object_set_new(chip, "panel", describe_panel(panel));
}
