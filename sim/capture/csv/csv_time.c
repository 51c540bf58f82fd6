#include "capture/csv/csv_time.h"

#include "base/encoding.h"
#include "capture/csv/csv_label.h"
#include "capture/csv/csv_stamp.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How the cells of a column go from row to row. */
typedef struct {
    size_t steps, rises, by_one, falls;
    size_t strange; /* cells such as 00:01.5 or 15us that differ from the one above */
    bool numbers, fractions, dates, beyond_levels;
    vk_stamp first, last;
    vk_span above;
} course;

typedef struct {
    const vk_csv_header *header;
    vk_reader *reader;
    vk_lines *lines;
    course *courses; /* of each column */
} finder;

/* From no claim to be the time to the best. */
typedef enum { NO_CLAIM, ROW_NUMBERS, BY_LABEL, WHOLE_NUMBERS, FRACTIONS } claim;

static void follow(course *c, vk_span cell)
{
    vk_stamp now;
    c->steps += c->above.text != NULL;
    bool same = c->above.text && cell.size == c->above.size &&
                memcmp(cell.text, c->above.text, cell.size) == 0;
    c->above = cell;
    if (same || cell.size == 0)
        return;
    if (!vk_stamp_parse(cell, 0, &now)) {
        c->strange += isdigit((uint8_t)*cell.text) != 0;
        return;
    }
    if (c->numbers) {
        int64_t seconds = now.seconds - c->last.seconds;
        vk_time step = seconds ? seconds : now.fraction - c->last.fraction;
        c->rises += step > 0;
        c->falls += step < 0;
        c->by_one += seconds == 1;
    } else {
        c->first = now;
    }
    c->numbers = true;
    c->last = now;
    c->dates |= memchr(cell.text, ':', cell.size) != NULL;
    c->fractions |= now.fraction != 0 || c->dates;
    c->beyond_levels |= c->fractions || (now.seconds | 1) != 1;
}

static void survey(const finder *f, size_t from, size_t to)
{
    vk_row row;
    for (const char *at = f->lines->at; at < f->lines->end;) {
        at = vk_csv_split(at, f->header->separator, &row);
        for (size_t column = from; column < to && column < row.filled; column++)
            follow(&f->courses[column], row.cells[column]);
    }
}

static vk_span label_of(const finder *f, size_t column)
{
    return vk_cell_of(&f->header->labels, column);
}

static bool at_line(const finder *f, size_t line)
{
    if (line < f->header->count)
        f->lines->at = f->header->lines[line];
    return false;
}

/* A first column that mostly rises is the time, so that a fault in it is refused, and does not turn
 * the rows into samples. Any other might be a probe on a counter, and must rise in every row. */
static claim claim_of(const finder *f, size_t column)
{
    const course *c = &f->courses[column];
    for (size_t tap = 0; tap < f->reader->taps.count; tap++)
        if (f->reader->taps.list[tap].source == column)
            return NO_CLAIM;
    for (size_t i = 0; i < f->reader->info->channel_count; i++)
        if (f->reader->info->channels[i].source == column)
            return NO_CLAIM;
    vk_time_label label = vk_time_label_of(label_of(f, column));
    bool probe = column > 0 && !label.bracketed && !c->fractions && c->falls > 0; /* "ns" */
    bool labelled = !probe && (label.says_time || label.scale == VK_SCALE_SECONDS);
    if (2 * c->strange > c->steps && (column == 0 || labelled))
        return BY_LABEL;
    if (!c->beyond_levels)
        return NO_CLAIM;
    bool mostly = 2 * c->rises >= c->steps && c->rises >= 2 * c->falls;
    bool leading = column == 0 || labelled || label.scale == VK_SCALE_SAMPLES;
    if (c->rises == 0 || !(leading ? mostly : c->rises == c->steps))
        return labelled ? BY_LABEL : NO_CLAIM;
    if (c->fractions)
        return FRACTIONS;
    if (c->by_one < c->rises || labelled)
        return WHOLE_NUMBERS;
    return column == 0 && c->falls == 0 ? ROW_NUMBERS : NO_CLAIM;
}

/* A unit is better than none, and either is better than a count. */
static int rank_of(vk_span label)
{
    static const int ranks[] = {[VK_SCALE_SAMPLES] = 1,
                                [VK_SCALE_UNREADABLE] = 2,
                                [VK_SCALE_UNSAID] = 3,
                                [VK_SCALE_SECONDS] = 4};
    vk_time_label found = vk_time_label_of(label);
    if (vk_span_is(label, "Sample in Window"))
        return (int)VK_COUNT(ranks) + 1;
    return found.certain ? ranks[found.scale] : 0;
}

/* By the labels, or else by the cells. `columns` if there is none. */
static bool choose_column(const finder *f, size_t *chosen, bool *named)
{
    size_t columns = f->header->columns, rivals = 0;
    int best = 0;
    *chosen = columns;
    for (int pass = 0; pass < 2 && best == 0; pass++) {
        *named = pass == 0;
        if (!*named)
            survey(f, 0, columns);
        for (size_t column = 0; column < columns; column++) {
            int rank = !*named                   ? (int)claim_of(f, column)
                       : f->header->extra_column ? column == 0
                                                 : rank_of(label_of(f, column));
            rivals = rank > best ? 0 : rivals + (rank == best && best > 0);
            *chosen = rank > best ? column : *chosen;
            best = rank > best ? rank : best;
        }
    }
    return rivals == 0 || at_line(f, f->header->label_line) ||
           vk_fail(f->reader->error,
                   "there are several time columns: export only the digital "
                   "channels or only the analog ones, with one time for each row");
}

static bool refuse_unit(const finder *f, size_t line, vk_span cell)
{
    bool undecoded = memmem(cell.text, cell.size, VK_UNREADABLE, strlen(VK_UNREADABLE)) != NULL;
    return at_line(f, line) ||
           vk_fail(f->reader->error,
                   "the time's unit in \"%s\" cannot be read: %swrite s, ms, us, ns or ps, as in "
                   "Time [us]",
                   vk_span_show(cell).text, undecoded ? "save as UTF-8, or " : "");
}

/* What a line beside the labels may say of the column's unit; `sure` if it can mean nothing else.
 */
static vk_span unit_in_line(const finder *f, size_t line, size_t column, bool *sure)
{
    const vk_csv_header *header = f->header;
    const char *text = header->texts[line], *word = strcasestr(text, "unit");
    vk_row row;
    vk_csv_split(text, header->separator, &row);
    *sure = false;
    if (word && (word == text || strcasestr(text, "time") || strcasestr(text, "horizontal"))) {
        word += strlen("unit");
        word += (*word | 0x20) == 's';
        word += strspn(word, ":=,;\t\" ");
        return (vk_span){word, strcspn(word, ",;\t\"\r\n")};
    }
    if (column >= row.filled || row.cells[column].size == 0 || line + 1 < header->label_line)
        return (vk_span){"", 0};
    vk_span cell = row.cells[column];
    *sure = strchr("([", *cell.text) || (line > header->label_line && row.count > 1);
    bool title = line < header->label_line && cell.size > strlen("usec");
    return *sure || !title ? cell : (vk_span){"", 0};
}

static bool read_unit(const finder *f, size_t column, vk_time_label *label)
{
    const vk_csv_header *header = f->header;
    if (label->scale == VK_SCALE_UNREADABLE)
        return refuse_unit(f, header->label_line, label_of(f, column));
    /* A Siglent's "Horizontal Units" are those of its screen. */
    size_t first = vk_span_is(label_of(f, column), "Source") ? header->label_line : 0;
    for (size_t line = first; line < header->count && header->lines[line] < f->lines->at; line++) {
        if (line == header->label_line)
            continue;
        bool sure;
        vk_span cell = unit_in_line(f, line, column, &sure);
        vk_time_label unit = vk_time_label_of(cell);
        bool said = unit.scale == VK_SCALE_SECONDS || unit.scale == VK_SCALE_SAMPLES;
        if (label->scale == VK_SCALE_UNSAID && said) {
            label->scale = unit.scale;
            label->exponent = unit.exponent;
        } else if (label->scale == VK_SCALE_UNSAID && sure) {
            return refuse_unit(f, line, cell);
        } else if (said && (unit.scale != label->scale || unit.exponent != label->exponent)) {
            return at_line(f, line) ||
                   vk_fail(f->reader->error, "the unit \"%s\" contradicts the label \"%s\"",
                           vk_span_show(cell).text, vk_span_show(label_of(f, column)).text);
        }
    }
    return true;
}

/* sigrok picks the unit in which a period is at least 1. Version 0.5 drops that period's fraction
 * and adds it up from the first row on, so that 12 MHz comes out as 83, 166, 249 ns. */
static bool settle_whole_times(const finder *f, vk_csv_time *time, bool has_unit)
{
    const vk_reader *reader = f->reader;
    double sample_hz = reader->file_hz > 0 ? reader->file_hz : reader->info->sample_hz;
    if (sample_hz <= 0) {
        time->timing = VK_CSV_SAMPLES; /* so vk_reader_begin asks for the rate */
        return true;
    }
    while (!has_unit && pow(10, -time->exponent) < sample_hz)
        time->exponent -= 3;
    int64_t period = (int64_t)(pow(10, -time->exponent) / sample_hz);
    if (period > 0 && f->courses[time->column].first.seconds == period) {
        *time =
            (vk_csv_time){VK_CSV_SAMPLES, time->column, .first = period, .counts_a_sample = period};
        return true;
    }
    return has_unit || reader->file_hz > 0 || at_line(f, f->header->label_line) ||
           vk_fail(reader->error,
                   "the time column has no unit: label it as in Time [ns] or Time [samples]");
}

static bool find(const finder *f, vk_csv_time *time)
{
    bool named;
    if (!choose_column(f, &time->column, &named))
        return false;
    if (time->column == f->header->columns)
        return true;
    vk_span text = label_of(f, time->column);
    vk_time_label label = vk_time_label_of(text);
    time->windowed = vk_span_is(text, "Sample in Window");
    if (!read_unit(f, time->column, &label))
        return false;
    time->timing = label.scale == VK_SCALE_SAMPLES ? VK_CSV_SAMPLES : VK_CSV_SECONDS;
    time->exponent = label.exponent;
    bool sigrok = named && !label.says_time && label.exponent < 0; /* "microseconds" */
    if (named && label.scale != VK_SCALE_UNSAID && !sigrok)
        return true;

    const course *c = &f->courses[time->column];
    if (named)
        survey(f, time->column, time->column + 1);
    if (label.scale == VK_SCALE_SECONDS)
        return !sigrok || c->fractions || settle_whole_times(f, time, true);
    if (label.scale == VK_SCALE_UNSAID && (c->fractions || !c->numbers)) {
        time->assumed = c->fractions && !c->dates;
        return true;
    }
    if (label.scale == VK_SCALE_UNSAID && (named || label.says_time))
        return named ? settle_whole_times(f, time, false)
                     : refuse_unit(f, f->header->label_line, text);
    time->timing = VK_CSV_SAMPLES;
    time->first = c->by_one == c->steps && c->first.seconds > 0 ? c->first.seconds : 0;
    return true;
}

bool vk_csv_time_find(vk_csv_time *time, const vk_csv_header *header, vk_reader *reader,
                      vk_lines *lines)
{
    *time = (vk_csv_time){.timing = VK_CSV_UNTIMED, .counts_a_sample = 1};
    if (header->indexed) {
        time->timing = VK_CSV_SAMPLES;
        return true;
    }
    finder f = {header, reader, lines, calloc(header->columns, sizeof(course))};
    bool ok = f.courses ? find(&f, time) : vk_fail(reader->error, "out of memory");
    free(f.courses);
    return ok;
}
