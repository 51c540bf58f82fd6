#include "config/panel_text.h"

#include "base/text.h"

#include <string.h>

/* A digit's segments: bit 0 is a, bit 6 is g. */
typedef unsigned pattern;
enum { STROKES = 0x7F, POINT = 0x80, COLON = 0x100 };

/* A pattern reads as its first row, and a character is spelt by its first row. */
static const struct {
    const char *character, *strokes;
} font[] = {
    {" ", ""},       {"0", "abcdef"}, {"1", "bc"},     {"2", "abdeg"}, {"3", "abcdg"},
    {"4", "bcfg"},   {"5", "acdfg"},  {"6", "acdefg"}, {"7", "abc"},   {"8", "abcdefg"},
    {"9", "abcdfg"}, {"7", "abcf"},   {"9", "abcfg"},  {"-", "g"},     {"_", "d"},
    {"=", "dg"},     {"°", "abfg"},   {"A", "abcefg"}, {"b", "cdefg"}, {"C", "adef"},
    {"c", "deg"},    {"d", "bcdeg"},  {"E", "adefg"},  {"F", "aefg"},  {"G", "acdef"},
    {"H", "bcefg"},  {"h", "cefg"},   {"I", "bc"},     {"I", "ef"},    {"i", "c"},
    {"J", "bcde"},   {"J", "bcd"},    {"L", "def"},    {"l", "ef"},    {"N", "abcef"},
    {"n", "ceg"},    {"O", "abcdef"}, {"o", "cdeg"},   {"P", "abefg"}, {"q", "abcfg"},
    {"r", "eg"},     {"S", "acdfg"},  {"t", "defg"},   {"U", "bcdef"}, {"u", "cde"},
    {"y", "bcdfg"},  {"Z", "abdeg"},  {"6", "cdefg"},  {"[", "adef"},  {"]", "abcd"},
};

static pattern strokes_of(size_t row)
{
    pattern strokes = 0;
    for (const char *stroke = font[row].strokes; *stroke; stroke++)
        strokes |= 1u << (*stroke - 'a');
    return strokes;
}

static pattern bit_of(const vk_shape *segment)
{
    if (!segment->name[1])
        return 1u << (segment->name[0] - 'a');
    return strcmp(segment->name, "dp") == 0 ? POINT : COLON;
}

/* The lit segments of a digit, or with `lit` NULL all that it has. */
static pattern digit_pattern(const vk_panel *panel, const vk_pixels *lit, int digit)
{
    pattern found = 0;
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->kind == VK_SHAPE_SEGMENT && shape->x == digit &&
            (!lit || vk_pixels_has(lit, shape->seg, shape->com)))
            found |= bit_of(shape);
    }
    return found;
}

void vk_panel_text(const vk_panel *panel, const vk_pixels *lit, char text[VK_PANEL_TEXT_MAX])
{
    text[0] = '\0';
    for (int digit = 0; digit < panel->digits; digit++) {
        pattern shown = digit_pattern(panel, lit, digit);
        size_t row = 0;
        while (row < VK_COUNT(font) && strokes_of(row) != (shown & STROKES))
            row++;
        vk_append(text, VK_PANEL_TEXT_MAX, "%s%s%s",
                  row < VK_COUNT(font) ? font[row].character : "?", shown & POINT ? "." : "",
                  shown & COLON ? ":" : "");
    }
}

/* What one digit is to show: a character of the font, and the marks after it. */
typedef struct {
    const char *character;
    pattern marks;
} cell;

typedef struct {
    int count;
    cell at[VK_PANEL_TEXT_MAX];
} cells;

/* The font's character at the start of `text`. A letter that the font has in one case only stands
 * for both. */
static const char *find_character(const char *text)
{
    for (size_t row = 0; row < VK_COUNT(font); row++)
        if (strncmp(text, font[row].character, strlen(font[row].character)) == 0)
            return font[row].character;
    for (size_t row = 0; row < VK_COUNT(font); row++)
        if (vk_same_word((const char[]){text[0], '\0'}, font[row].character))
            return font[row].character;
    return NULL;
}

static bool split_cells(const char *text, cells *list, vk_error *error)
{
    list->count = 0;
    for (const char *rest = text; *rest;) {
        pattern mark = *rest == '.' || *rest == ',' ? POINT : *rest == ':' ? COLON : 0;
        if (mark && list->count && !(list->at[list->count - 1].marks & mark)) {
            list->at[list->count - 1].marks |= mark;
            rest++;
            continue;
        }
        const char *character = find_character(mark ? " " : rest);
        if (!character) {
            int length = 1;
            while ((rest[length] & 0xC0) == 0x80)
                length++;
            return vk_fail(error, "seven segments cannot show the '%.*s' of \"%s\"", length, rest,
                           text);
        }
        if (list->count == VK_PANEL_TEXT_MAX)
            return vk_fail(error, "the text is over %d characters long", VK_PANEL_TEXT_MAX);
        list->at[list->count++] = (cell){character, mark};
        rest += strlen(character);
    }
    return true;
}

static bool is_blank(cell wanted)
{
    return wanted.character[0] == ' ' && !wanted.marks;
}

/* The first way of drawing the cell that is `segments` exactly, or else lies within them. */
static bool draw(cell wanted, pattern segments, bool exactly, pattern *drawn)
{
    for (size_t row = 0; row < VK_COUNT(font); row++) {
        *drawn = strokes_of(row) | wanted.marks;
        if (strcmp(font[row].character, wanted.character) == 0 &&
            (exactly ? *drawn == segments : !(*drawn & ~segments)))
            return true;
    }
    return false;
}

/* Whether the cells, from digit `left` on and with blanks all around, are what is lit; or, with
 * `lit` NULL, could be. Sets each digit's pattern. */
static bool fits(const vk_panel *panel, const vk_pixels *lit, const cells *list, int left,
                 pattern drawn[VK_PANEL_TEXT_MAX])
{
    for (int i = 0; i < list->count; i++)
        if ((left + i < 0 || left + i >= panel->digits) && !is_blank(list->at[i]))
            return false;
    for (int digit = 0; digit < panel->digits; digit++) {
        int i = digit - left;
        cell wanted = i >= 0 && i < list->count ? list->at[i] : (cell){" ", 0};
        if (!draw(wanted, digit_pattern(panel, lit, digit), lit != NULL, &drawn[digit]))
            return false;
    }
    return true;
}

/* Tries each place, beginning with the text set to the right. */
static bool place(const vk_panel *panel, const vk_pixels *lit, const cells *list,
                  pattern drawn[VK_PANEL_TEXT_MAX])
{
    int right = panel->digits - list->count;
    for (int left = right; left >= -list->count; left--)
        if (fits(panel, lit, list, left, drawn))
            return true;
    for (int left = right + 1; left <= panel->digits; left++)
        if (fits(panel, lit, list, left, drawn))
            return true;
    return false;
}

bool vk_panel_spell(const vk_panel *panel, const char *text, vk_pixels *lit, vk_error *error)
{
    cells list;
    pattern drawn[VK_PANEL_TEXT_MAX];
    if (!panel->digits)
        return vk_fail(error, "text needs a panel file with digits");
    if (!split_cells(text, &list, error))
        return false;
    if (!place(panel, NULL, &list, drawn))
        return list.count > panel->digits
                   ? vk_fail(error, "\"%s\" takes %d digits, but the panel has %d", text,
                             list.count, panel->digits)
                   : vk_fail(error, "the panel's digits lack a segment, point or colon of \"%s\"",
                             text);
    *lit = (vk_pixels){0};
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        if (shape->kind == VK_SHAPE_SEGMENT && (drawn[shape->x] & bit_of(shape)))
            lit->com[shape->seg] |= (uint16_t)(1u << shape->com);
    }
    return true;
}

bool vk_panel_shows(const vk_panel *panel, const vk_pixels *lit, const char *text)
{
    cells list;
    pattern drawn[VK_PANEL_TEXT_MAX];
    vk_error unused;
    return panel->digits && split_cells(text, &list, &unused) && place(panel, lit, &list, drawn);
}

void vk_panel_trimmed_text(const vk_panel *panel, const vk_pixels *lit,
                           char text[VK_PANEL_TEXT_MAX])
{
    char whole[VK_PANEL_TEXT_MAX];
    vk_panel_text(panel, lit, whole);
    vk_print(text, VK_PANEL_TEXT_MAX, "%s", vk_trim(whole, " "));
}
