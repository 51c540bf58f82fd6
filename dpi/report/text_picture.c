#include "report/text_picture.h"

#include "config/panel_text.h"

#include <string.h>

enum {
    ROWS = 40,
    COLUMNS = 92,
    DIGIT_WIDTH = 4,
    SIDE_BY_SIDE_WIDTH = 44,
    GRID_LEFT = 6,
    NAMED_PIXELS = 8,
};

/* What lies beyond it is cut off. */
typedef struct {
    int width, height;
    char cell[ROWS][COLUMNS + 1];
} canvas;

int vk_text_width(const char *text)
{
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xC0) != 0x80;
    return width;
}

static void put(canvas *picture, int x, int y, char c)
{
    if (x >= COLUMNS || y >= ROWS)
        return;
    for (int length = (int)strlen(picture->cell[y]); length < x; length++)
        picture->cell[y][length] = ' ';
    picture->cell[y][x] = c;
    picture->width = x >= picture->width ? x + 1 : picture->width;
    picture->height = y >= picture->height ? y + 1 : picture->height;
}

static void put_text(canvas *picture, int x, int y, const char *text)
{
    for (; *text; text++)
        put(picture, x++, y, *text);
}

static void draw_digits(canvas *picture, const vk_panel *panel, const vk_pixels *lit)
{
    static const struct {
        const char *name;
        int x, y;
        char mark;
    } strokes[] = {{"a", 1, 0, '_'}, {"b", 2, 1, '|'},  {"c", 2, 2, '|'},
                   {"d", 1, 2, '_'}, {"e", 0, 2, '|'},  {"f", 0, 1, '|'},
                   {"g", 1, 1, '_'}, {"dp", 3, 2, '.'}, {"colon", 3, 1, ':'}};
    for (int y = 0; y < 3; y++) {
        put(picture, 0, y, '[');
        put(picture, panel->digits * DIGIT_WIDTH + 2, y, ']');
    }
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->kind != VK_SHAPE_SEGMENT || !vk_pixels_has(lit, shape->seg, shape->com))
            continue;
        for (size_t s = 0; s < VK_COUNT(strokes); s++)
            if (strcmp(strokes[s].name, shape->name) == 0)
                put(picture, 2 + shape->x * DIGIT_WIDTH + strokes[s].x, strokes[s].y,
                    strokes[s].mark);
    }
}

static void draw_dots(canvas *picture, const vk_panel *panel, const vk_pixels *lit)
{
    int top = picture->height;
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->kind == VK_SHAPE_DOT)
            put(picture, shape->x, top + shape->y,
                vk_pixels_has(lit, shape->seg, shape->com) ? '#' : '.');
    }
}

/* A SEG's number is read downwards, tens above ones. */
static void draw_grid(canvas *picture, vk_segs segs, int duty, const vk_pixels *lit)
{
    int x = GRID_LEFT, tens = 0, top = vk_segs_next(segs, 10) < VK_MAX_SEG;
    put_text(picture, 0, top, "SEG");
    VK_EACH_SEG (seg, segs) {
        if (seg / 10 != tens)
            put(picture, x, 0, (char)('0' + seg / 10));
        tens = seg / 10;
        put(picture, x, top, (char)('0' + seg % 10));
        for (int com = 0; com < duty && com < VK_MAX_COM; com++)
            put(picture, x, top + 1 + com, vk_pixels_has(lit, seg, com) ? '#' : '.');
        x++;
    }
    for (int com = 0; com < duty && com < VK_MAX_COM; com++)
        put_text(picture, 0, top + 1 + com, vk_label_of("COM%d", com).text);
}

static void draw(canvas *picture, const vk_panel *panel, vk_segs segs, int duty,
                 const vk_pixels *lit)
{
    if (panel->digits)
        draw_digits(picture, panel, lit);
    if (panel->columns)
        draw_dots(picture, panel, lit);
    if (!picture->height)
        draw_grid(picture, segs, duty, lit);
}

static void add_rows(const canvas *picture, char *text, size_t size)
{
    for (int y = 0; y < picture->height; y++)
        vk_append(text, size, "%s%s", *text ? "\n" : "", picture->cell[y]);
}

void vk_draw_glass(const vk_panel *panel, vk_segs segs, int duty, const vk_pixels *lit, char *text,
                   size_t size)
{
    canvas picture = {0};
    const char *separator = "\nicons: ";
    draw(&picture, panel, segs, duty, lit);
    *text = '\0';
    add_rows(&picture, text, size);
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->kind == VK_SHAPE_ICON && vk_pixels_has(lit, shape->seg, shape->com)) {
            vk_append(text, size, "%s%s", separator, shape->name);
            separator = ", ";
        }
    }
}

static void name_shape(const vk_panel *panel, int seg, int com, char *text, size_t size)
{
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->seg == seg && shape->com == com && shape->kind == VK_SHAPE_ICON)
            vk_append(text, size, " (%s)", shape->name);
    }
}

/* Names the pixels of `some` that `others` lacks. */
static void name_pixels(const char *what, const vk_panel *panel, const vk_pixels *some,
                        const vk_pixels *others, char *text, size_t size)
{
    int count = 0;
    for (int seg = 0; seg < VK_MAX_SEG; seg++) {
        for (int com = 0; com < VK_MAX_COM; com++) {
            if (!vk_pixels_has(some, seg, com) || vk_pixels_has(others, seg, com) ||
                ++count > NAMED_PIXELS)
                continue;
            if (count == 1)
                vk_append(text, size, "\n%s (SEG:COM):", what);
            vk_append(text, size, " %d:%d", seg, com);
            name_shape(panel, seg, com, text, size);
        }
    }
    if (count > NAMED_PIXELS)
        vk_append(text, size, " and %d more", count - NAMED_PIXELS);
}

/* As few SEG pins as fit side by side, from just before the first that differs. */
static vk_segs window_on(vk_segs segs, const vk_pixels *expected, const vk_pixels *actual)
{
    int first = 0;
    while (first < VK_MAX_SEG - 1 && expected->com[first] == actual->com[first])
        first++;
    for (int high = VK_MAX_SEG - 1; vk_segs_count(segs) > SIDE_BY_SIDE_WIDTH - GRID_LEFT;) {
        int low = vk_segs_next(segs, 0);
        vk_segs_put(&segs, low < first - 2 ? low : high--, false);
    }
    return segs;
}

/* A panel too wide to stand beside itself loses the digits at its ends that are blank in both. */
static void crop_digits(vk_panel *panel, const vk_pixels *expected, const vk_pixels *actual,
                        char *note, size_t size)
{
    int first = panel->digits, last = -1;
    size_t kept = 0;
    if (panel->digits * DIGIT_WIDTH + 3 <= SIDE_BY_SIDE_WIDTH)
        return;
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->kind == VK_SHAPE_SEGMENT && (vk_pixels_has(expected, shape->seg, shape->com) ||
                                                vk_pixels_has(actual, shape->seg, shape->com))) {
            first = shape->x < first ? shape->x : first;
            last = shape->x > last ? shape->x : last;
        }
    }
    if (last < first || last - first + 1 == panel->digits)
        return;
    for (size_t i = 0; i < panel->shape_count; i++) {
        vk_shape shape = panel->shapes[i];
        bool segment = shape.kind == VK_SHAPE_SEGMENT;
        if (segment && (shape.x < first || shape.x > last))
            continue;
        shape.x = (uint8_t)(shape.x - (segment ? first : 0));
        panel->shapes[kept++] = shape;
    }
    vk_print(note, size, " (digits %d to %d of %d)", first + 1, last + 1, panel->digits);
    panel->shape_count = kept;
    panel->digits = last - first + 1;
}

void vk_draw_mismatch(const vk_part *part, const vk_panel *panel, const vk_pixels *expected,
                      const vk_pixels *actual, char *text, size_t size)
{
    canvas left = {0}, right = {0};
    int duty = panel->duty ? panel->duty : part->com_pins;
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        while ((expected->com[seg] | actual->com[seg]) >> duty)
            duty++;
    vk_segs segs = vk_segs_count(panel->pins) ? panel->pins : vk_part_segs(part);
    segs = vk_segs_at_duty(segs, part, duty);
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        if (expected->com[seg] | actual->com[seg])
            vk_segs_put(&segs, seg, true);
    segs = window_on(segs, expected, actual);
    vk_panel shown = *panel;
    char note[64] = "";
    crop_digits(&shown, expected, actual, note, sizeof note);
    draw(&left, &shown, segs, duty, expected);
    draw(&right, &shown, segs, duty, actual);

    int width = left.width < 8 ? 8 : left.width;
    if (width <= SIDE_BY_SIDE_WIDTH) {
        vk_print(text, size, "%-*s   actual%s", width, "expected", note);
        for (int y = 0; y < left.height; y++)
            vk_append(text, size, "\n%-*s   %s", width, left.cell[y], right.cell[y]);
    } else {
        vk_print(text, size, "expected%s", note);
        add_rows(&left, text, size);
        vk_append(text, size, "\nactual");
        add_rows(&right, text, size);
    }
    name_pixels("should be lit", panel, expected, actual, text, size);
    name_pixels("should be dark", panel, actual, expected, text, size);
}

void vk_draw_wrong_text(const vk_part *part, const vk_panel *panel, const char *expected,
                        const vk_pixels *actual, char *text, size_t size)
{
    char shown[VK_PANEL_TEXT_MAX], padded[2 * VK_PANEL_TEXT_MAX];
    vk_pixels wanted = {0};
    vk_error ignored;
    vk_panel_text(panel, actual, shown);
    int length = (int)strlen(expected), blanks = 0;
    while (length > 0 && expected[length - 1] == ' ')
        length--;
    for (size_t end = strlen(shown); end > 0 && shown[end - 1] == ' '; end--)
        blanks++;
    do {
        vk_print(padded, sizeof padded, "%.*s%*s", length, expected, blanks, "");
    } while (!vk_panel_spell(panel, padded, &wanted, &ignored) && blanks-- > 0);
    vk_draw_mismatch(part, panel, &wanted, actual, text, size);
}
