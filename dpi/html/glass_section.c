/* The glass on the page: as it looks, pixel by pixel, over time, and its drive. */
#include "html/page.h"

#include <math.h>
#include <string.h>

enum {
    SHADES = 20,
    MARGIN = 12,
    DIGIT_WIDTH = 52,
    DIGIT_HEIGHT = 70,
    DOT = 12,
    ICON_HEIGHT = 22,
    ICON_LETTER = 11,
    ICON_ROW_WIDTH = 360,
    CELL = 17,
    GRID_LEFT = 58,
    GRID_TOP = 24,
    FILM_WIDTH = 170, /* or half the full size, if that is more */
};

/* How dark each pixel is, from 1 to SHADES. */
typedef struct {
    uint8_t shade[VK_MAX_SEG][VK_MAX_COM];
    vk_segs segs;
    int duty;
} picture;

/* With the panel's voltages, the scale jumps at both, so that any ghost or weak segment shows. */
static uint8_t shade_of(double rms, const json_t *chip)
{
    const json_t *panel = json_object_get(chip, "panel"),
                 *display = json_object_get(chip, "display");
    double on = vk_doc_number(panel, "v_on"), threshold = vk_doc_number(panel, "v_threshold");
    double darkness;
    if (on > threshold) {
        double part = (rms - threshold) / (on - threshold);
        darkness = part <= 0 ? 0 : part >= 1 ? 1 : 0.2 + 0.55 * part;
    } else {
        double full = vk_doc_number(display, "v_on_rms");
        darkness = full > 0 ? pow(fmin(rms / full, 1), 8) : 0;
    }
    return darkness > 0 ? (uint8_t)(1 + lround(darkness * (SHADES - 1))) : 1;
}

static picture picture_of(const vk_pixels *lit, vk_segs segs, long long duty)
{
    picture out = {.segs = segs, .duty = duty > 0 && duty <= VK_MAX_COM ? (int)duty : 4};
    for (int seg = 0; seg < VK_MAX_SEG; seg++) {
        if (lit->com[seg])
            vk_segs_put(&out.segs, seg, true);
        for (int com = 0; com < VK_MAX_COM; com++)
            out.shade[seg][com] = lit->com[seg] >> com & 1 ? SHADES : 1;
    }
    return out;
}

/* Of the display's list "lit" or "latent". Only a display that is on has RMS voltages. */
static picture final_picture(const json_t *chip, const char *list)
{
    const json_t *display = json_object_get(chip, "display");
    vk_pixels lit = vk_doc_pixels(json_object_get(display, list));
    picture out = picture_of(&lit, vk_doc_segs(display), vk_doc_count(display, "duty"));
    VK_EACH (column, display, "rms") {
        double seg = vk_doc_at(json_object_get(display, "segs"), column_index);
        for (size_t com = 0;
             seg >= 0 && seg < VK_MAX_SEG && com < json_array_size(column) && com < VK_MAX_COM;
             com++)
            out.shade[(int)seg][com] = shade_of(vk_doc_at(column, com), chip);
    }
    return out;
}

static void open_glass(FILE *out, int width, int height, bool small, const char *label)
{
    vk_markup(out,
              "<svg class=\"glass\" role=\"img\" aria-label=\"%m\" viewBox=\"0 0 %d %d\" "
              "width=\"%d\">",
              label, width, height,
              !small || width < FILM_WIDTH ? width
              : width / 2 > FILM_WIDTH     ? width / 2
                                           : FILM_WIDTH);
}

/* All pixels of one shade are one path, which keeps a film strip of a dot matrix small. */
static void start_path(FILE *out, bool *started, int shade)
{
    if (!*started)
        vk_markup(out, "<path opacity=\"%d%%\" d=\"", shade == 1 ? 6 : shade * 100 / SHADES);
    *started = true;
}

static void write_shape(FILE *out, const vk_shape *shape, int dots_top)
{
    static const char across[] = "l4-4h20l4 4-4 4h-20z", down[] = "l4 4v21l-4 4-4-4v-21z";
    static const struct {
        const char *name;
        int x, y;
        const char *path;
    } strokes[] = {{"a", 5, 4, across},
                   {"g", 5, 35, across},
                   {"d", 5, 66, across},
                   {"f", 4, 5, down},
                   {"b", 34, 5, down},
                   {"e", 4, 36, down},
                   {"c", 34, 36, down},
                   {"dp", 41, 63, "h7v7h-7z"},
                   {"colon", 42, 19, "h6v6h-6zm0 26h6v6h-6z"}};
    if (shape->kind == VK_SHAPE_DOT)
        fprintf(out, "M%d %dh11v11h-11z", MARGIN + shape->x * DOT, dots_top + shape->y * DOT);
    for (size_t i = 0; shape->kind == VK_SHAPE_SEGMENT && i < VK_COUNT(strokes); i++)
        if (strcmp(strokes[i].name, shape->name) == 0)
            fprintf(out, "M%d %d%s", MARGIN + shape->x * DIGIT_WIDTH + strokes[i].x,
                    MARGIN + strokes[i].y, strokes[i].path);
}

/* Lays the icons out in rows from `top`, and returns where they end. `out` may be NULL. */
static int write_icons(FILE *out, const vk_panel *panel, const picture *glass, int width, int top)
{
    int x = width;
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        int length = (int)strlen(shape->name) * ICON_LETTER + MARGIN;
        if (shape->kind != VK_SHAPE_ICON)
            continue;
        if (x + length > width) {
            x = MARGIN;
            top += ICON_HEIGHT;
        }
        int shade = glass->shade[shape->seg][shape->com];
        if (out)
            vk_markup(out, "<text class=\"icon\" x=\"%d\" y=\"%d\" opacity=\"%d%%\">%s</text>", x,
                      top - MARGIN, shade == 1 ? 10 : shade * 100 / SHADES, shape->name);
        x += length;
    }
    return top;
}

static void write_panel(FILE *out, const vk_panel *panel, const picture *glass, bool small)
{
    int dots_top = MARGIN + (panel->digits ? DIGIT_HEIGHT + MARGIN : 0);
    int icons_top = dots_top + (panel->rows ? panel->rows * DOT + MARGIN : 0);
    int width = panel->digits * DIGIT_WIDTH;
    width = panel->columns * DOT > width ? panel->columns * DOT : width;
    width = (width ? width : ICON_ROW_WIDTH) + 2 * MARGIN;
    open_glass(out, width, write_icons(NULL, panel, glass, width, icons_top), small, "The panel");
    for (int shade = 1; shade <= SHADES; shade++) {
        bool started = false;
        for (size_t i = 0; i < panel->shape_count; i++) {
            const vk_shape *shape = &panel->shapes[i];
            if (glass->shade[shape->seg][shape->com] != shade || shape->kind == VK_SHAPE_ICON)
                continue;
            start_path(out, &started, shade);
            write_shape(out, shape, dots_top);
        }
        fputs(started ? "\"/>" : "", out);
    }
    write_icons(out, panel, glass, width, icons_top);
    fputs("</svg>", out);
}

static void write_grid_labels(FILE *out, const picture *glass)
{
    fputs("<text x=\"8\" y=\"17\">SEG</text>", out);
    for (int com = 0; com < glass->duty; com++)
        vk_markup(out, "<text x=\"8\" y=\"%d\">COM%d</text>", GRID_TOP + com * CELL + 12, com);
    int column = 0;
    VK_EACH_SEG (seg, glass->segs)
        vk_markup(out, "<text class=\"mid\" style=\"font-size:10px\" x=\"%d\" y=\"17\">%d</text>",
                  GRID_LEFT + column++ * CELL + 7, seg);
}

/* A picture of the film strip, which is `small`, has no room for labels. */
static void write_grid(FILE *out, const picture *glass, bool small)
{
    int left = small ? MARGIN : GRID_LEFT, top = small ? MARGIN : GRID_TOP;
    open_glass(out, left + vk_segs_count(glass->segs) * CELL + MARGIN,
               top + glass->duty * CELL + MARGIN - 2, small, "The pixels by SEG and COM");
    if (!small)
        write_grid_labels(out, glass);
    for (int shade = 1; shade <= SHADES; shade++) {
        bool started = false;
        int x = left;
        VK_EACH_SEG (seg, glass->segs) {
            for (int com = 0; com < glass->duty; com++) {
                if (glass->shade[seg][com] != shade)
                    continue;
                start_path(out, &started, shade);
                fprintf(out, "M%d %dh15v15h-15z", x, top + com * CELL);
            }
            x += CELL;
        }
        fputs(started ? "\"/>" : "", out);
    }
    fputs("</svg>", out);
}

static void write_figure(FILE *out, const vk_panel *panel, const picture *glass, bool small)
{
    fputs("<figure>", out);
    if (panel->shape_count)
        write_panel(out, panel, glass, small);
    else
        write_grid(out, glass, small);
    fputs("<figcaption>", out);
}

static void write_shading_note(FILE *out, const json_t *chip)
{
    const json_t *panel = json_object_get(chip, "panel");
    double on = vk_doc_number(panel, "v_on"), threshold = vk_doc_number(panel, "v_threshold");
    if (on > threshold)
        vk_markup(out,
                  "Shaded by RMS voltage: clear up to %s, black from %s. Grey is a ghost or a weak "
                  "segment.",
                  vk_show(threshold, VK_UNIT_V).text, vk_show(on, VK_UNIT_V).text);
    else
        fputs(
            "Shaded by RMS voltage, relative to a lit pixel. Declare the panel's on and threshold "
            "voltages to see real ghosting.",
            out);
}

void vk_html_picture(FILE *out, const json_t *chip)
{
    const json_t *display = json_object_get(chip, "display");
    bool latent = vk_doc_size(display, "latent") > 0;
    if (!json_is_object(display))
        return;
    vk_markup(out, "<p>At the end the display is %s.%m</p>\n", vk_say_display(display).text,
              latent ? " <b>The glass is blank.</b> Switched on, it would show:" : "");
    if (!latent && !vk_doc_flag(display, "on"))
        return;
    vk_panel panel;
    vk_doc_panel(chip, &panel);
    picture glass = final_picture(chip, latent ? "latent" : "lit");
    write_figure(out, &panel, &glass, false);
    if (!latent && vk_doc_has(display, "text"))
        vk_markup(out, "It shows “%s”. ", vk_say_text(display).text);
    if (!latent)
        write_shading_note(out, chip);
    fputs("</figcaption></figure>\n", out);
}

static void write_film(FILE *out, const json_t *chip, const vk_panel *panel)
{
    const json_t *film = json_object_get(chip, "film");
    long long count = (long long)vk_doc_size(film, "pictures"), total = vk_doc_count(film, "total");
    if (count < 2)
        return;
    fputs("<h3>The glass over time</h3>\n", out);
    if (total > count)
        vk_markup(out, "<p class=\"dim\">The first %l of %l pictures, and the last.</p>\n",
                  count - 1, total);
    fputs("<div class=\"film\">", out);
    VK_EACH (frame, film, "pictures") {
        vk_pixels lit = {0};
        VK_EACH (mask, frame, "coms")
            if (mask_index < VK_MAX_SEG && vk_doc_flag(frame, "on"))
                lit.com[mask_index] = (uint16_t)json_integer_value(mask);
        const json_t *display = json_object_get(chip, "display");
        picture glass =
            picture_of(&lit, vk_doc_segs(display),
                       vk_doc_count(vk_doc_flag(frame, "on") ? frame : display, "duty"));
        write_figure(out, panel, &glass, true);
        vk_markup(out, "%s%m</figcaption></figure>\n",
                  vk_show_time(vk_doc_time(frame, "at_ns")).text,
                  vk_doc_flag(frame, "on") ? "" : ", off");
    }
    fputs("</div>\n", out);
}

void vk_html_glass(FILE *out, const json_t *chip, int index)
{
    const json_t *display = json_object_get(chip, "display");
    vk_panel panel;
    vk_doc_panel(chip, &panel);
    vk_markup(out, "<div id=\"glass%d\">", index);
    write_film(out, chip, &panel);
    if (panel.shape_count && vk_doc_flag(display, "on")) {
        picture glass = final_picture(chip, "lit");
        fputs("<h3>The pixels by pin</h3>\n<figure>", out);
        write_grid(out, &glass, false);
        fputs("</figure>\n", out);
    }
    if (vk_doc_has(display, "drive")) {
        fputs("<h3>Drive waveforms</h3>\n<figure>", out);
        vk_svg_drive(out, display);
        vk_markup(
            out,
            "<figcaption>One drive period, against the bias levels. A pixel sees its COM less its "
            "SEG; these are the weakest lit pixel and the strongest dark one.%s</figcaption>"
            "</figure>\n",
            vk_doc_has(display, "load") ? " The thin lines are the levels in the datasheet’s "
                                          "table, and the thick ones what the loaded glass gets."
                                        : "");
    }
    fputs("</div>\n", out);
}
