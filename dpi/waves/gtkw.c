/* waves.gtkw: GTKWave's save file, with the traces, the markers and the view. */
#include "waves/traces.h"

#include "log/recording.h"
#include "parts/findings.h"

#include <math.h>
#include <string.h>

enum {
    MARKERS = 26,
    COMS_SHOWN = 4,
    BITS_SHOWN = 45,   /* with more, a command's name does not fit its byte */
    WAVE_PIXELS = 780, /* of the window's 1400 */
    PIXELS_PER_FRAME = 200,
    LETTER_PIXELS = 6, /* of a marker's name, which is centred on it */
};

typedef struct {
    const vk_waves *chip;
    const vk_mark *mark;
} marker;

/* Markers that are too near each other to be read apart stand as one, at the first. */
typedef struct {
    size_t first, count;
    char name[128];
} marker_group;

typedef struct {
    size_t count;
    marker at[MARKERS];
} marker_list;

static void add_marker(marker_list *list, const vk_waves *chip, const vk_mark *mark)
{
    if (list->count == MARKERS)
        return;
    size_t place = list->count++;
    for (; place > 0 && list->at[place - 1].mark->at > mark->at; place--)
        list->at[place] = list->at[place - 1];
    list->at[place] = (marker){chip, mark};
}

/* There are only 26, so each id's first comes before any id's worst, second or third. */
static void choose_markers(marker_list *list, vk_waves *const *chips, size_t count)
{
    static const int rounds[] = {1, 0, 2, 3};
    for (size_t round = 0; round < VK_COUNT(rounds); round++) {
        for (size_t i = 0; i < count; i++) {
            for (size_t s = VK_STREAM_VIOLATIONS; s < chips[i]->stream_count; s++) {
                const vk_stream *stream = &chips[i]->streams[s];
                for (size_t m = 0; m < stream->mark_count; m++)
                    if (stream->marks[m].nth == rounds[round])
                        add_marker(list, chips[i], &stream->marks[m]);
            }
        }
    }
}

typedef struct {
    vk_time start, width, cursor;
} view;

/* Left of the middle, so that it is still in view on a small screen. */
static view view_around(vk_time from, vk_time to, vk_time width)
{
    vk_time start = from - (width - (to - from)) / 3;
    return (view){start > 0 ? start : 0, width, from};
}

static vk_time bit_of(const vk_waves *chip)
{
    return chip->bit > 0 ? chip->bit : 3 * vk_shortest_violation(chip->part->bus);
}

/* A fault of the glass needs a few frames, one of the bus a few bits, and a finding a few bytes. */
static view view_of_mark(const vk_waves *chip, const vk_mark *mark)
{
    vk_time bit = 3 * vk_shortest_violation(chip->part->bus), length = mark->at - mark->from;
    vk_time period = chip->result->display.period, bytes = BITS_SHOWN * bit_of(chip);
    bool timing = false;
    for (vk_check_id id = 0; id < VK_T_POR; id++)
        timing |= strcmp(vk_checks[id].name, mark->id) == 0;
    if (strncmp(mark->id, "lcd_", 4) == 0 ||
        strcmp(mark->id, vk_finding_names[VK_FOUND_EXPECTATION]) == 0)
        return view_around(mark->from, mark->at, length + (period > 0 ? 2 * period : VK_MS(30)));
    if (timing)
        return view_around(mark->from, mark->at, 4 * (length > bit ? length : bit));
    return view_around(mark->from, mark->at, length * 3 / 2 + bytes);
}

/* The first failure; else the first other violation; else the first transfer; else everything. */
static view choose_view(const marker_list *list, vk_waves *const *chips, size_t count)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->at[i].mark->status == VK_FAIL)
            return view_of_mark(list->at[i].chip, list->at[i].mark);
    if (list->count)
        return view_of_mark(list->at[0].chip, list->at[0].mark);
    const vk_waves *first = chips[0];
    for (size_t i = 1; i < count; i++)
        if (chips[i]->result->first_transfer < first->result->first_transfer)
            first = chips[i];
    vk_time from = first->result->first_transfer;
    if (from == VK_NEVER)
        return (view){0, first->result->end + VK_US(1), -1};
    vk_time length = BITS_SHOWN * bit_of(first);
    if (first->first_length > 0 && first->first_length < length)
        length = first->first_length;
    return view_around(from, from + length, length * 5 / 4);
}

static void name_group(marker_group *group, const marker_list *list, bool many_chips)
{
    const marker *first = &list->at[group->first];
    group->name[0] = '\0';
    for (const marker *each = first; each < first + group->count; each++) {
        const marker *same = first;
        while (same->chip != each->chip || strcmp(same->mark->id, each->mark->id) != 0)
            same++;
        if (same == each)
            vk_append(group->name, sizeof group->name, "%s%s%s%s%s", each == first ? "" : ", ",
                      many_chips ? each->chip->scope : "", many_chips ? " " : "", each->mark->id,
                      each->mark->nth ? "" : " (worst)");
    }
}

static bool overprint(const marker_list *list, const marker_group *left, view shown)
{
    const marker_group *right = left + 1;
    vk_time apart = list->at[right->first].mark->at - list->at[left->first].mark->at;
    double letters = (double)(strlen(left->name) + strlen(right->name)) / 2 + 1;
    return (double)apart / (double)shown.width * WAVE_PIXELS < letters * LETTER_PIXELS;
}

static size_t group_markers(marker_group *groups, const marker_list *list, view shown,
                            bool many_chips)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        groups[count] = (marker_group){.first = i, .count = 1};
        name_group(&groups[count++], list, many_chips);
        /* A name that has grown may reach the one before it. */
        for (; count > 1 && overprint(list, &groups[count - 2], shown); count--) {
            groups[count - 2].count += groups[count - 1].count;
            name_group(&groups[count - 2], list, many_chips);
        }
    }
    return count;
}

static void write_view(FILE *out, const marker_list *list, view shown, bool many_chips)
{
    marker_group groups[MARKERS];
    size_t count = group_markers(groups, list, shown, many_chips);
    double zoom = -log2((double)shown.width * PIXELS_PER_FRAME / WAVE_PIXELS);
    fprintf(out, "[timestart] %lld\n[size] 1400 860\n[pos] -1 -1\n*%s %lld", (long long)shown.start,
            vk_show_number(zoom, 3).text, (long long)shown.cursor);
    for (size_t i = 0; i < MARKERS; i++)
        fprintf(out, " %lld", i < count ? (long long)list->at[groups[i].first].mark->at : -1LL);
    fputc('\n', out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "[markername] %c%s\n", (char)('A' + i), groups[i].name);
    fputs("[treeopen] " VK_TOP_SCOPE
          ".\n[sst_width] 200\n[signals_width] 320\n[sst_expanded] 1\n[sst_vpaned_height] 160\n",
          out);
}

/* Where one chip's traces go. */
typedef struct {
    FILE *out;
    const vk_waves *chip;
    bool first, many_chips;
} pane;

/* OF_STATE has a name that most designs have too. */
typedef enum { OF_BUS, OF_CHIP, OF_STATE, OF_TABLE } trace_kind;

/* GTKWave shows a name only from its last dot on, so traces that would share one get an alias. */
static void write_trace(const pane *to, const char *flags, int colour, trace_kind kind,
                        const char *name)
{
    const char *scope = to->chip->scope, *table = kind == OF_TABLE ? VK_TABLE_SCOPE "." : "";
    bool at_top = kind == OF_BUS && to->first, scoped = to->many_chips || kind == OF_STATE;
    fprintf(to->out, "%s\n[color] %d\n", flags, colour);
    if (scoped || *table)
        fprintf(to->out, "+{%s%s%s%s} ", scoped ? scope : "", scoped ? "/" : "",
                *table ? VK_TABLE_SCOPE "/" : "", name);
    fprintf(to->out, VK_TOP_SCOPE ".%s%s%s%s\n", at_top ? "" : scope, at_top ? "" : ".", table,
            name);
}

static void write_analog(const pane *to, trace_kind kind, int colour, const char *name, int rows)
{
    write_trace(to, VK_AS_STEPS, colour, kind, name);
    while (--rows > 0)
        fputs("@20000\n-\n", to->out); /* one row taller */
}

/* Under a loaded pin's curve, the levels of the datasheet's table. */
static void write_twin(const pane *to, const char *name)
{
    if (to->chip->loaded)
        write_analog(to, OF_TABLE, VK_BLUE, name, 2);
}

static void write_group(const pane *to, const char *flags, const char *what)
{
    char name[VK_NAME_MAX + 32];
    const char *chip_name = to->many_chips ? to->chip->result->config.name : "";
    vk_print(name, sizeof name, "%s%s%s", chip_name, *chip_name ? ": " : "", what);
    vk_make_printable(name);
    for (char *c = name; (c = strpbrk(c, "\n\t"));)
        *c = ' ';
    fprintf(to->out, "%s\n-%s\n", flags, name);
}

static void write_lcd(const pane *to)
{
    const vk_waves *chip = to->chip;
    const vk_display *display = &chip->result->display;
    for (int com = 0; com < vk_part_max_duty(chip->part); com++) {
        bool of_pixel = com == chip->pixels[0].com || com == chip->pixels[1].com;
        if (of_pixel || (com < COMS_SHOWN && (com < display->duty || !display->on)))
            write_analog(to, OF_CHIP, VK_GREEN, vk_label_of("COM%d", com).text, 2);
        if (com == 0)
            write_twin(to, "COM0");
    }
    for (int i = 0; i < chip->pixel_count; i++) {
        vk_label name = vk_label_of("SEG%d", chip->pixels[i].seg);
        if (i > 0 && chip->pixels[i].seg == chip->pixels[0].seg)
            continue;
        write_analog(to, OF_CHIP, VK_YELLOW, name.text, 2);
        write_twin(to, name.text);
    }
    for (int i = 0; i < chip->pixel_count; i++) {
        write_analog(to, OF_CHIP, VK_ORANGE, chip->pixels[i].name.text, 3);
        write_twin(to, chip->pixels[i].name.text);
    }
}

static void write_chip(const pane *to)
{
    const vk_waves *chip = to->chip;
    write_group(to, VK_GROUP_BEGIN, "Bus");
    for (int line = 0; vk_part_line_name(chip->part, line); line++)
        write_trace(to, VK_AS_BIT, VK_GREEN, OF_BUS, vk_part_line_name(chip->part, line));
    const vk_recording *recording = chip->result->recording;
    for (size_t i = 0; recording && i < recording->count; i++)
        write_analog(to, OF_CHIP, VK_GREEN, recording->channels[i].name, 3);
    write_trace(to, VK_AS_TEXT, VK_YELLOW, OF_CHIP, "command");
    write_trace(to, VK_AS_TEXT, VK_RED, OF_CHIP, "violation");
    write_group(to, VK_GROUP_END, "Bus");
    if (!chip->pixel_count)
        return;
    write_group(to, VK_GROUP_BEGIN, chip->part->title);
    write_trace(to, VK_AS_TEXT, VK_YELLOW, OF_STATE, "state");
    write_group(to, VK_GROUP_END, chip->part->title);
    write_group(to, VK_GROUP_BEGIN, "Glass, in volts");
    write_lcd(to);
    write_group(to, VK_GROUP_END, "Glass, in volts");
}

void vk_write_gtkw(FILE *out, vk_waves *const *chips, size_t count)
{
    marker_list list = {0};
    choose_markers(&list, chips, count);
    /* GTKWave looks for the dump where it lay relative to the save file, so any one folder will do
     * for both, and the real one can move. */
    fputs("[*] vksim\n[dumpfile] \"/vksim/waves.fst\"\n[savefile] \"/vksim/waves.gtkw\"\n", out);
    write_view(out, &list, choose_view(&list, chips, count), count > 1);
    for (size_t i = 0; i < count; i++)
        write_chip(&(pane){out, chips[i], i == 0, count > 1});
}
