/* docs/panels.md describes a panel file's statements. */
#include "config/panel.h"

#include "base/text.h"
#include "config/panel_figures.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_DIGITS = (VK_PANEL_TEXT_MAX - 1) / 3, /* each may bring a point and a colon */
    MAX_DOTS = 256,                           /* across or down */
    STROKES = 7,
};

#define SUFFIX ".panel"

/* A copy of panels/, since a library that is linked into a program cannot tell where that is. */
static const struct {
    const char *name;
    const unsigned char *bytes;
} built_in[] = {
#include "shipped_panels.inc"
};

static const char *const keywords[] = {"digit", "icon", "row", "matrix", "name", VK_PANEL_FIGURES};
enum { DIGIT, ICON, ROW, MATRIX, NAME };

static const char *const segments[] = {"a", "b", "c", "d", "e", "f", "g", "dp", "colon"};

typedef struct {
    vk_panel *panel;
    const vk_part *part;
    vk_segs pins;
    vk_error *error;
    long line;
    long given[VK_COUNT(keywords)];     /* the line of each statement that may stand once */
    long taken[VK_MAX_SEG][VK_MAX_COM]; /* the line that uses each pixel */
    vk_words words;
    size_t next; /* of the words */
} reader;

static char *next_word(reader *in)
{
    return in->next < in->words.count ? in->words.word[in->next++] : NULL;
}

static bool read_run(const char **text, const char *kind, vk_pin_run *pins)
{
    pins->first = vk_read_pin(text, kind);
    size_t mark = vk_prefix_length(*text, VK_LIST("..", "-"));
    *text += mark;
    pins->last = mark ? vk_read_pin(text, kind) : pins->first;
    return pins->first >= 0 && pins->last >= 0;
}

static int run_size(vk_pin_run pins)
{
    return abs(pins.last - pins.first) + 1;
}

static int run_pin(vk_pin_run pins, int index)
{
    return pins.first + (pins.last < pins.first ? -index : index);
}

bool vk_parse_pixels(const char *text, vk_pin_run *segs, vk_pin_run *coms)
{
    return read_run(&text, "SEG", segs) && *text++ == ':' && read_run(&text, "COM", coms) && !*text;
}

static bool read_block(reader *in, const char *word, vk_pin_run *segs, vk_pin_run *coms)
{
    return vk_parse_pixels(word, segs, coms) ||
           vk_fail(in->error, "\"%s\" is no pixel: write SEG:COM, such as 19:0", word);
}

static bool has_pixel(const reader *in, int seg, int com)
{
    const vk_part *part = in->part;
    int duty = in->panel->duty;
    vk_error *error = in->error;
    vk_segs segs = vk_segs_at_duty(in->pins, part, duty);
    if (!vk_segs_has(segs, seg)) {
        char list[256];
        vk_segs_list(segs, list, sizeof list);
        bool shared = vk_segs_count(segs) < vk_segs_count(in->pins);
        return vk_fail(error, "the %s has no SEG%d%s, only SEG %s", part->title, seg,
                       shared ? vk_label_of(" at 1/%d duty", duty).text : "", list);
    }
    if (com >= vk_part_max_duty(part))
        return vk_fail(error, "the %s has no COM%d, only COM 0-%d", part->title, com,
                       vk_part_max_duty(part) - 1);
    return !duty || com < duty ||
           vk_fail(error, "COM%d is not driven at 1/%d duty: COMs count from 0", com, duty);
}

static bool add_shape(reader *in, vk_shape shape, int seg, int com)
{
    if (!has_pixel(in, seg, com))
        return false;
    if (in->taken[seg][com])
        return vk_fail(in->error, "pixel %d:%d is already used on line %ld", seg, com,
                       in->taken[seg][com]);
    in->taken[seg][com] = in->line;
    shape.seg = (uint8_t)seg;
    shape.com = (uint8_t)com;
    in->panel->shapes[in->panel->shape_count++] = shape;
    return true;
}

static bool add_named(reader *in, vk_shape_kind kind, const char *name, const char *pixel)
{
    vk_shape shape = {.kind = kind, .x = kind == VK_SHAPE_SEGMENT ? (uint8_t)in->panel->digits : 0};
    if (strlen(name) >= sizeof shape.name)
        return vk_fail(in->error, "the name %s is over %zu bytes long", name,
                       sizeof shape.name - 1);
    vk_print(shape.name, sizeof shape.name, "%s", name);
    vk_pin_run segs, coms;
    if (!read_block(in, pixel, &segs, &coms))
        return false;
    if (run_size(segs) * run_size(coms) > 1)
        return vk_fail(in->error, "%s takes one pixel, but %s is several", name, pixel);
    return add_shape(in, shape, segs.first, coms.first);
}

static bool read_digit(reader *in)
{
    if (in->panel->digits == MAX_DIGITS)
        return vk_fail(in->error, "a panel has at most %d digits", MAX_DIGITS);
    unsigned seen = 0;
    for (char *word; (word = next_word(in));) {
        char *pixel = vk_cut(word, '=');
        if (!pixel)
            return vk_fail(in->error,
                           "\"%s\" is no segment: write NAME=SEG:COM, such as a=19:0 (digits have "
                           "no numbers: they stand in their order, from the left)",
                           word);
        int found = VK_CHOOSE(word, segments, "segment", in->error);
        if (found < 0)
            return false;
        if (seen >> found & 1)
            return vk_fail(in->error, "this digit has segment %s twice", segments[found]);
        seen |= 1u << found;
        if (!add_named(in, VK_SHAPE_SEGMENT, segments[found], pixel))
            return false;
    }
    in->panel->digits++;
    return (seen & ((1u << STROKES) - 1)) ||
           vk_fail(in->error, "a digit needs one or more of the segments a to g, such as a=19:0");
}

static bool read_icon(reader *in)
{
    char *name = next_word(in), *pixel = next_word(in);
    if (name && !pixel && (pixel = strrchr(name, '=')))
        *pixel++ = '\0';
    if (!name || !name[0] || !pixel || next_word(in))
        return vk_fail(in->error, "an icon takes a name and a pixel, such as: icon battery 19:3");
    char typed[256] = "";
    vk_append_typed(typed, sizeof typed, &in->words, name);
    return add_named(in, VK_SHAPE_ICON, typed, pixel);
}

static bool add_dot(reader *in, int column, int row, int seg, int com)
{
    vk_panel *panel = in->panel;
    if (column >= MAX_DOTS || row >= MAX_DOTS)
        return vk_fail(in->error, "a matrix has at most %d columns and rows", MAX_DOTS);
    panel->columns = column < panel->columns ? panel->columns : column + 1;
    panel->rows = row < panel->rows ? panel->rows : row + 1;
    vk_shape dot = {.kind = VK_SHAPE_DOT, .x = (uint8_t)column, .y = (uint8_t)row};
    return add_shape(in, dot, seg, com);
}

/* Blocks of dots side by side, below those so far. SEGs run across and COMs down, but a `row`
 * lays all of its pixels across. */
static bool read_dots(reader *in, bool one_row)
{
    int top = in->panel->rows, left = 0;
    for (const char *word; (word = next_word(in));) {
        if (strcmp(word, "-") == 0) {
            left++;
            continue;
        }
        vk_pin_run segs, coms;
        if (!read_block(in, word, &segs, &coms))
            return false;
        for (int s = 0; s < run_size(segs); s++, left += !one_row)
            for (int c = 0; c < run_size(coms); c++, left += one_row)
                if (!add_dot(in, left, one_row ? top : top + c, run_pin(segs, s), run_pin(coms, c)))
                    return false;
    }
    return in->panel->rows > top ||
           vk_fail(in->error, "%s needs pixels, such as %s", one_row ? "row" : "matrix",
                   one_row ? "12..19:0" : "12..19:0..3");
}

/* `first` and the line's remaining words, with a space between them. */
static bool read_name(reader *in, const char *first)
{
    char *name = in->panel->name;
    name[0] = '\0';
    for (const char *word = first; word; word = next_word(in)) {
        vk_append(name, sizeof in->panel->name, "%s", name[0] ? " " : "");
        vk_append_typed(name, sizeof in->panel->name, &in->words, word);
    }
    return name[0] || vk_fail(in->error, "name needs a value");
}

/* A figure's words run up to the next `key=`, so that `duty=4 bias=3` reads as in a vector. */
static bool read_figure(reader *in, const char *key, const char *first)
{
    char value[256];
    vk_print(value, sizeof value, "%s", first);
    while (in->next < in->words.count && !strchr(in->words.word[in->next], '=')) {
        const char *word = next_word(in);
        size_t length = strlen(value);
        if (length && strchr("0123456789", value[length - 1]) && strspn(word, "0123456789"))
            return vk_fail(in->error, "%s has two values, %s and %s; a range is written 3.0V..3.6V",
                           key, value, word);
        vk_append(value, sizeof value, "%s", word);
    }
    return vk_panel_set(in->panel, in->part, key, value, in->error);
}

static bool read_statement(reader *in)
{
    char *key = next_word(in), *value = key + strcspn(key, "=:");
    if (*value)
        *value++ = '\0';
    int found = VK_CHOOSE(key, keywords, "statement", in->error);
    if (found < 0)
        return false;
    if (found < NAME && *value)
        in->words.word[--in->next] = value;
    if (found >= NAME && in->given[found])
        return vk_fail(in->error, "%s is already given on line %ld", keywords[found],
                       in->given[found]);
    in->given[found] = in->line;
    if (found == DIGIT)
        return read_digit(in);
    if (found == ICON)
        return read_icon(in);
    if (found == ROW || found == MATRIX)
        return read_dots(in, found == ROW);
    return found == NAME ? read_name(in, value) : read_figure(in, keywords[found], value);
}

static bool read_line(reader *in, const char *line)
{
    if (!vk_words_split(&in->words, line, in->error))
        return false;
    /* Lists get commas between their items, and a spreadsheet adds empty cells. */
    size_t kept = 0;
    for (size_t i = 0; i < in->words.count; i++) {
        char *word = in->words.word[i];
        if (*vk_trim_end(word, in->words.quoted[i] ? "" : ",;"))
            in->words.word[kept++] = word;
    }
    in->words.count = kept;
    for (in->next = 0; in->next < kept;)
        if (!read_statement(in))
            return false;
    return true;
}

/* The duty may stand below the pixels that it rules out. */
static bool check_whole(reader *in)
{
    const vk_panel *panel = in->panel;
    for (size_t i = 0; i < panel->shape_count; i++) {
        const vk_shape *shape = &panel->shapes[i];
        in->line = in->taken[shape->seg][shape->com];
        if (!has_pixel(in, shape->seg, shape->com))
            return false;
    }
    in->line = 0;
    return (panel->duty && panel->bias) ||
           vk_fail(in->error, "a panel needs its %s",
                   panel->duty ? "bias: add a line such as \"bias 1/3\""
                               : "duty: add a line such as \"duty 1/4\"");
}

static bool read_lines(reader *in, vk_text *text)
{
    if (!vk_part_has_glass(in->part))
        return vk_fail(in->error, "%s has no display, so it takes no panel", in->part->name);
    for (const char *line; (line = vk_text_line(text));) {
        in->line = text->line;
        if (!read_line(in, line))
            return false;
    }
    return check_whole(in);
}

/* Frees the text. */
static bool read_panel(vk_panel *panel, vk_text *text, const char *path, const vk_part *part,
                       vk_error *error)
{
    vk_segs pins = panel->pins;
    memset(panel, 0, sizeof *panel);
    panel->pins = pins;
    const char *file = basename(path), *suffix = strrchr(file, '.');
    vk_print(panel->name, sizeof panel->name, "%.*s",
             (int)(suffix && suffix > file ? (size_t)(suffix - file) : strlen(file)), file);

    reader *in = calloc(1, sizeof *in);
    if (in) {
        in->panel = panel;
        in->part = part;
        in->pins = vk_segs_count(pins) ? pins : vk_part_segs(part);
        in->error = error;
    }
    bool read = (in ? read_lines(in, text) : vk_fail(error, "out of memory")) ||
                vk_fail_at(error, path, in ? in->line : 0);
    vk_make_printable(panel->name);
    free(in);
    vk_text_free(text);
    return read;
}

bool vk_panel_parse(vk_panel *panel, const void *bytes, size_t size, const char *path,
                    const vk_part *part, vk_error *error)
{
    vk_text text;
    return vk_text_decode(&text, bytes, size, path, error) &&
           read_panel(panel, &text, path, part, error);
}

bool vk_panel_load(vk_panel *panel, const char *path, const vk_part *part, vk_error *error)
{
    vk_text text;
    return vk_text_load(&text, path, error) && read_panel(panel, &text, path, part, error);
}

bool vk_panel_find(vk_panel *panel, const char *name, const char *folder, const vk_part *part,
                   vk_panel_source *source, vk_error *error)
{
    char *path = source->path, stem[VK_PATH_MAX];
    source->shipped = NULL;
    if (!vk_path_join(path, folder && name[0] != '/' ? folder : "", name, error))
        return false;
    /* A path names a file of the user's: a shipped panel must not stand in for a missing one. */
    if (strchr(name, '/') || access(path, F_OK) == 0)
        return vk_panel_load(panel, path, part, error);
    const char *suffix = strrchr(name, '.');
    vk_print(stem, sizeof stem, "%.*s",
             suffix && vk_same_word(suffix, SUFFIX) ? (int)(suffix - name) : VK_PATH_MAX, name);
    int found = VK_CHOOSE_BY(stem, built_in, name, "shipped panel", error);
    if (found < 0)
        return vk_fail(error, "there is no panel file %s, and %s", path, error->text);
    vk_print(path, VK_PATH_MAX, "%s" SUFFIX, built_in[found].name);
    source->shipped = (const char *)built_in[found].bytes;
    return vk_panel_parse(panel, source->shipped, strlen(source->shipped), path, part, error);
}

static bool set_figures(vk_panel *panel, vk_words *words, const vk_part *part, vk_error *error)
{
    bool named = words->count > 1 && !strchr(words->word[0], '=') && words->word[1][0] != '=';
    if (named && !vk_panel_find(panel, words->word[0], NULL, part, &(vk_panel_source){0}, error))
        return false;
    for (size_t i = named; i < words->count; i++) {
        char *value = vk_cut(words->word[i], '=');
        if (!value)
            return vk_fail(error, "\"%s\" is no panel figure: write them like duty=4 bias=3",
                           words->word[i]);
        if (!vk_panel_set(panel, part, words->word[i], value, error))
            return false;
    }
    return true;
}

bool vk_panel_choose(vk_panel *panel, const char *text, const vk_part *part, vk_error *error)
{
    if (!strchr(text, '=') || access(text, F_OK) == 0)
        return vk_panel_find(panel, text, NULL, part, &(vk_panel_source){0}, error);
    if (strlen(text) > VK_TEXT_MAX_LINE)
        return vk_fail(error, "the panel's figures are over %d bytes long", VK_TEXT_MAX_LINE);
    vk_words *words = malloc(sizeof *words);
    if (!words)
        return vk_fail(error, "out of memory");
    bool set = vk_words_split(words, text, error) && set_figures(panel, words, part, error);
    free(words);
    return set;
}

vk_pixels vk_panel_wired(const vk_panel *panel)
{
    vk_pixels wired;
    memset(&wired, panel->shape_count ? 0 : 0xFF, sizeof wired);
    for (size_t i = 0; i < panel->shape_count; i++)
        wired.com[panel->shapes[i].seg] |= (uint16_t)(1U << panel->shapes[i].com);
    return wired;
}
