#include "capture/csv_header.h"

#include "base/text.h"
#include "capture/stamp.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_LINES_BEFORE_DATA = 200, LABEL_MAX = 48 };

/* The lines before the data. */
typedef struct {
    const char *lines[MAX_LINES_BEFORE_DATA];
    size_t count;
    const char *channels; /* the names in sigrok's comment, or NULL */
} preamble;

/* The bytes of a blank or a no-break space at `at`, or 0. */
static size_t blank_size(const char *at, char separator)
{
    if (*at == ' ' || *at == '\r' || *at == '\xa0' || *at == '\x1a' || *at == '\t')
        return *at != separator;
    return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static const char *split_cell(const char *at, char separator, vk_span *cell)
{
    for (size_t size; (size = blank_size(at, separator)) > 0;)
        at += size;
    bool quoted = *at == '"';
    at += quoted;
    const char *start = at, *end = at;
    while (*at != '\n' && (quoted || *at != separator)) {
        size_t blank = blank_size(at, separator);
        if (*at == '"') {
            quoted = !quoted;
            at++;
        } else if (blank > 0) {
            start += start == at ? blank : 0;
            at += blank;
        } else {
            end = ++at;
        }
    }
    *cell = (vk_span){start, end > start ? (size_t)(end - start) : 0};
    return at;
}

/* sigrok's comments begin with ';', which may also be the separator before an empty cell. */
static bool is_comment(const char *at)
{
    at += *at == '"';
    return *at == '#' || (at[0] == ';' && at[1] == ' ' && isalpha((uint8_t)at[2]));
}

const char *vk_csv_split(const char *at, char separator, vk_row *row)
{
    row->count = row->filled = 0;
    for (bool more = !is_comment(at); more && row->count <= VK_CAPTURE_MAX_COLUMNS; at += more) {
        vk_span cell;
        at = split_cell(at, separator, &cell);
        more = *at == separator;
        if (row->count++ == VK_CAPTURE_MAX_COLUMNS)
            break;
        row->cells[row->count - 1] = cell;
        if (cell.size > 0)
            row->filled = row->count;
    }
    return (const char *)rawmemchr(at, '\n') + 1;
}

/* "Time [µs]" becomes "timeus". */
static void letters_of(vk_span label, char letters[LABEL_MAX])
{
    size_t size = 0;
    for (size_t i = 0; i < label.size && size < LABEL_MAX - 1; i++) {
        uint8_t c = (uint8_t)label.text[i];
        if (c == 0xb5 || c == 0xbc) /* the last byte of a micro sign or a mu */
            c = 'u';
        if (isalnum(c))
            letters[size++] = (char)tolower(c);
    }
    letters[size] = '\0';
}

static vk_csv_timing timing_of(vk_span label, int *exponent)
{
    static const char *const stems[] = {"timestamp", "time", "t"};
    static const char *const units[] = {"s", "ms", "us", "ns", "ps"};
    static const char *const sigrok_units[] = {"seconds", "milliseconds", "microseconds",
                                               "nanoseconds", "picoseconds"};
    static const char *const counts[] = {"sample", "samples", "samplenumber"};
    char letters[LABEL_MAX];
    letters_of(label, letters);
    for (size_t unit = 0; unit < VK_COUNT(units); unit++) {
        *exponent = -3 * (int)unit;
        if (strcmp(letters, sigrok_units[unit]) == 0)
            return unit == 0 ? VK_CSV_SECONDS : VK_CSV_SIGROK;
        for (size_t i = 0; i < VK_COUNT(stems); i++) {
            const char *rest = letters + strlen(stems[i]);
            if (strncmp(letters, stems[i], strlen(stems[i])) == 0 &&
                (strcmp(rest, units[unit]) == 0 || strcmp(rest, sigrok_units[unit]) == 0))
                return VK_CSV_SECONDS;
        }
    }
    *exponent = 0;
    for (size_t i = 0; i < VK_COUNT(counts); i++)
        if (strcmp(letters, counts[i]) == 0)
            return VK_CSV_SAMPLES;
    bool no_unit = strcmp(letters, "time") == 0 || strcmp(letters, "timestamp") == 0;
    return no_unit ? VK_CSV_SIGROK : VK_CSV_UNTIMED;
}

/* Mostly numbers: a column of remarks may have been added, and channels may be named 0, 1, 2. */
static bool is_data(const vk_row *row)
{
    size_t numbers = 0, words = 0;
    for (size_t i = 0; i < row->filled; i++) {
        vk_span cell = row->cells[i];
        vk_stamp ignored;
        int exponent;
        if (vk_stamp_parse(cell, 0, &ignored) || vk_span_is(cell, "x") ||
            vk_span_is(cell, "true") || vk_span_is(cell, "false"))
            numbers++;
        else if (timing_of(cell, &exponent) != VK_CSV_UNTIMED)
            return false;
        else
            words += cell.size > 0;
    }
    return numbers >= 2 && words < numbers;
}

/* A comma comes last, because beside the others it is a decimal comma. */
static char separator_of_data(const char *line, vk_row *row)
{
    for (const char *separator = "\t;|,"; *separator; separator++) {
        vk_csv_split(line, *separator, row);
        if (is_data(row))
            return *separator;
    }
    return '\0';
}

static void read_comment(vk_reader *reader, const char *line, preamble *before)
{
    char text[256];
    vk_print(text, sizeof text, "%.*s", (int)strcspn(line, "\n"), line);
    vk_reader_comment(reader, text);
    const char *channels = strcasestr(text, "Channels ("), *names;
    if (channels && (names = strstr(channels, "):")))
        before->channels = line + (names + 2 - text);
}

/* Spreadsheets put their own separator, and perhaps quotes, between the names. */
static void split_channels(const char *at, vk_row *row)
{
    row->count = 0;
    while (*(at += strspn(at, ",;|\t\" \r")) != '\n' && row->count < VK_CAPTURE_MAX_COLUMNS) {
        size_t size = strcspn(at, ",;|\t\"\r\n");
        row->cells[row->count++] = (vk_span){at, size};
        at += size;
    }
    row->filled = row->count;
}

/* Channels named 0, 1, 2 make labels that look like data. Levels go no higher than 1. */
static bool repeats_channels(const vk_row *row, const char *channels)
{
    vk_row names;
    split_channels(channels, &names);
    for (size_t i = 0; i < row->filled && names.filled == row->filled; i++)
        if (!vk_span_is(row->cells[i], vk_span_show(names.cells[i]).text))
            return false;
    return names.filled == row->filled && row->filled > 2;
}

static bool find_data(vk_reader *reader, vk_lines *lines, preamble *before, vk_csv_layout *layout)
{
    vk_row row;
    for (; lines->at < lines->end; lines->at = (const char *)rawmemchr(lines->at, '\n') + 1) {
        if (lines->at[strspn(lines->at, ",;|\t\" \r")] == '\n')
            continue;
        layout->separator = separator_of_data(lines->at, &row);
        if (layout->separator && row.count > VK_CAPTURE_MAX_COLUMNS)
            return vk_fail(reader->error, "more columns than the limit of %d",
                           VK_CAPTURE_MAX_COLUMNS);
        layout->columns = row.filled;
        if (layout->separator && !(before->channels && repeats_channels(&row, before->channels)))
            return true;
        if (before->count == MAX_LINES_BEFORE_DATA)
            break;
        before->lines[before->count++] = lines->at;
        read_comment(reader, lines->at, before);
    }
    reader->error_is_of_file = true;
    if (before->count == 0)
        return vk_fail(reader->error, "the file is empty but for blank lines");
    return vk_fail(reader->error,
                   "this is not a VCD, FST, sigrok .sr or CSV capture: it has no $keyword, and no "
                   "row of a time and levels, such as 0.001,1,0. From Saleae Logic, export the raw "
                   "digital data, with a column for each channel");
}

static size_t count_time_columns(const vk_row *labels, vk_csv_layout *layout)
{
    size_t count = 0;
    layout->timing = VK_CSV_UNTIMED;
    for (size_t i = 0; i < labels->filled; i++) {
        int exponent;
        vk_csv_timing timing = timing_of(labels->cells[i], &exponent);
        if (timing > layout->timing) {
            layout->timing = timing;
            layout->time_column = i;
            layout->exponent = exponent;
            count = 0;
        }
        count += timing != VK_CSV_UNTIMED && timing == layout->timing;
    }
    return count;
}

/* The last line that names a time column, or else the last with a cell for each column. */
static const char *find_labels(const preamble *before, vk_csv_layout *layout, vk_row *labels)
{
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = before->count; i-- > 0;) {
            vk_csv_split(before->lines[i], layout->separator, labels);
            bool timed = count_time_columns(labels, layout) > 0;
            if (pass == 0 ? timed && labels->filled > 2 : labels->filled == layout->columns)
                return before->lines[i];
        }
    }
    labels->filled = 0;
    layout->timing = VK_CSV_UNTIMED;
    return NULL;
}

/* sigrok labels each column "logic" unless told otherwise, and has the names in a comment. */
static bool add_signals(vk_reader *reader, const vk_csv_layout *layout, const vk_row *labels,
                        const char *channels)
{
    vk_row names;
    split_channels(channels ? channels : "\n", &names);
    size_t channel = 0;
    for (size_t column = 0; column < layout->columns; column++) {
        if (layout->timing != VK_CSV_UNTIMED && column == layout->time_column)
            continue;
        vk_span name = column < labels->filled ? labels->cells[column] : (vk_span){"logic", 5};
        if (name.size == 0)
            continue;
        char numbered[LABEL_MAX];
        vk_print(numbered, sizeof numbered, "D%zu", channel);
        if (vk_span_is(name, "logic"))
            name = channel < names.count ? names.cells[channel]
                                         : (vk_span){numbered, strlen(numbered)};
        channel++;
        if (!vk_signals_add(&reader->signals, name, 1, column, reader->error))
            return false;
    }
    return true;
}

/* Without labels, sigrok's time column shows only as one column more than there are channels. */
static void find_unlabelled_time(const preamble *before, vk_csv_layout *layout)
{
    vk_row names;
    split_channels(before->channels ? before->channels : "\n", &names);
    if (names.count + 1 == layout->columns && before->channels) {
        layout->timing = VK_CSV_SIGROK;
        layout->time_column = 0;
        layout->exponent = 0;
    }
}

bool vk_csv_header(vk_reader *reader, vk_lines *lines, vk_csv_layout *layout)
{
    preamble before = {0};
    if (!find_data(reader, lines, &before, layout))
        return false;
    vk_row labels;
    const char *label_line = find_labels(&before, layout, &labels);
    if (!label_line)
        find_unlabelled_time(&before, layout);
    if (label_line && count_time_columns(&labels, layout) > 1) {
        lines->at = label_line;
        return vk_fail(reader->error, "there are several time columns: export only the digital "
                                      "channels, with one time for each row");
    }

    /* A damaged first row must not pass for a title. */
    for (size_t i = 0; label_line && i < before.count; i++) {
        const char *line = before.lines[i];
        if (line > label_line && isdigit((uint8_t)line[strspn(line, " \"+-")])) {
            lines->at = line;
            break;
        }
    }
    if (label_line && layout->columns != labels.filled) {
        if (layout->columns > labels.filled && layout->separator == ',')
            return vk_fail(reader->error,
                           "the row has %zu cells under %zu labels. With decimal commas, part the "
                           "cells by semicolons",
                           layout->columns, labels.filled);
        layout->columns = labels.filled;
    }
    reader->analyser = true;
    return add_signals(reader, layout, &labels, before.channels);
}
