#include "capture/csv/csv_header.h"

#include "base/encoding.h"
#include "base/text.h"
#include "capture/csv/csv_label.h"
#include "capture/reading/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Mostly numbers: a column of remarks may have been added, and channels may be named 0, 1, 2. */
static bool is_data(const vk_row *row)
{
    size_t numbers = 0, words = 0;
    for (size_t i = 0; i < row->filled; i++) {
        vk_span cell = row->cells[i];
        if (vk_cell_is_value(cell)) {
            numbers++;
            continue;
        }
        vk_time_label label = vk_time_label_of(cell);
        if (i == 0 ? label.says_time || label.certain || vk_cell_is_error(cell) : label.certain)
            return false;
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

static vk_span line_at(const char *at)
{
    return (vk_span){at, strcspn(at, "\n")};
}

/* The names in sigrok's comment, or NULL for any other line. */
static const char *channels_in(const char *line)
{
    char text[256];
    vk_print(text, sizeof text, "%.*s", (int)line_at(line).size, line);
    const char *channels = strcasestr(text, "Channels (");
    const char *names = channels ? strstr(channels, "):") : NULL;
    return names ? line + (names + 2 - text) : NULL;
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

/* An oscilloscope's "Vertical Scale,2,2" and "x-axis,1,2" look like data with a remark, but rows of
 * volts follow them. */
static bool is_setting(const vk_row *row, const vk_lines *lines)
{
    if (row->cells[0].size == 0 || strchr("0123456789+-.", *row->cells[0].text))
        return false;
    const char *at = lines->at;
    for (int line = 0; line < VK_CSV_MAX_PREAMBLE && at < lines->end; line++) {
        vk_row later;
        double value;
        if (separator_of_data(at, &later) && vk_number_read(later.cells[0], &value))
            for (size_t i = 1; i < later.filled; i++)
                if (vk_number_read(later.cells[i], &value) && value != 0 && value != 1)
                    return true;
        at += line_at(at).size + 1;
    }
    return false;
}

static bool find_data(vk_csv_header *header, vk_reader *reader, vk_lines *lines)
{
    vk_row row;
    const char *channels = NULL;
    for (; lines->at < lines->end; lines->at += line_at(lines->at).size + 1) {
        if (lines->at[strspn(lines->at, ",;|\t\" \r")] == '\n')
            continue;
        header->separator = separator_of_data(lines->at, &row);
        if (header->separator && row.count > VK_CAPTURE_MAX_COLUMNS)
            return vk_fail(reader->error, "more columns than the limit of %d",
                           VK_CAPTURE_MAX_COLUMNS);
        header->columns = row.filled;
        if (header->separator && !is_setting(&row, lines) &&
            !(channels && repeats_channels(&row, channels)))
            return true;
        if (header->count == VK_CSV_MAX_PREAMBLE)
            break;
        header->lines[header->count++] = lines->at;
        channels = channels_in(lines->at) ? channels_in(lines->at) : channels;
    }
    reader->error_is_of_file = true;
    if (header->count == 0)
        return vk_fail(reader->error, "the file is empty but for blank lines");
    return vk_fail(
        reader->error,
        "this is not a VCD, FST, sigrok .sr or CSV capture: it has no $keyword, and no "
        "row of a time and levels or volts, such as 0.001,1,0. From Saleae Logic, export the raw "
        "data, with a column for each channel");
}

static bool decode(vk_csv_header *header, vk_reader *reader, const char *data)
{
    const char *start = header->count ? header->lines[0] : data;
    const char *encoding = vk_encoding_of(start, (size_t)(data - start));
    for (size_t i = 0; i < header->count; i++) {
        size_t size = line_at(header->lines[i]).size + 1;
        header->texts[i] = vk_to_utf8(encoding, header->lines[i], &size);
        if (!header->texts[i] || size == 0)
            return vk_fail(reader->error, "out of memory");
        header->texts[i][size - 1] = '\n';
        vk_reader_comment(reader, header->texts[i]);
    }
    return true;
}

/* A row of data that a spreadsheet has spoilt. */
static bool has_only_errors(const vk_row *row)
{
    size_t errors = 0;
    for (size_t i = 0; i < row->filled; i++) {
        if (vk_cell_is_error(row->cells[i]))
            errors++;
        else if (row->cells[i].size > 1 && !vk_cell_is_value(row->cells[i]))
            return false;
    }
    return errors > 0;
}

/* A second row of labels: "(ms),V,V", or Vivado's "Radix - UNSIGNED,HEX,HEX". */
static bool has_only_units(const vk_row *row, bool sigrok)
{
    const char *const *units =
        VK_LIST("", "-", "value", "bit", "bool", "level", "logic", "state", "digital", "hex",
                "binary", "octal", "ascii", "signed", "unsigned");
    for (size_t i = 1; i < row->filled; i++) {
        vk_span cell = row->cells[i];
        if (cell.size >= 2 && strchr("([", *cell.text))
            continue;
        bool unit = vk_span_is_any(cell, units) || vk_cell_is_volt_unit(cell) ||
                    vk_time_label_of(cell).scale == VK_SCALE_SECONDS;
        if (!unit || (sigrok && vk_span_is(cell, "logic")))
            return false;
    }
    return true;
}

static bool names_a_time(const vk_row *row)
{
    for (size_t i = 0; i < row->filled; i++)
        if (vk_time_label_of(row->cells[i]).certain)
            return true;
    return false;
}

/* From best to worst. */
typedef enum { INDEXED, NAMES_A_TIME, FULL, ONLY_UNITS, COMMENTED, FITS } label_fit;

static bool has_labels(vk_csv_header *header, const char *text, label_fit fit, bool sigrok)
{
    vk_row *row = &header->labels;
    if (fit == COMMENTED)
        text += vk_prefix_length(text, VK_LIST("#", "\"#\""));
    vk_csv_split(text, header->separator, row);
    if (fit == INDEXED)
        return header->indexed = row->filled > 3 &&
                                 vk_span_is(row->cells[row->filled - 2], "Start") &&
                                 vk_span_is(row->cells[row->filled - 1], "Increment");
    bool full = row->filled == header->columns;
    if (has_only_errors(row) || (fit < ONLY_UNITS && has_only_units(row, sigrok)))
        return false;
    if (fit == NAMES_A_TIME)
        return row->filled > 2 && names_a_time(row);
    return full && (fit != COMMENTED || names_a_time(row) ||
                    vk_time_label_of(row->cells[0]).scale != VK_SCALE_UNSAID);
}

static void find_labels(vk_csv_header *header, bool sigrok)
{
    for (int fit = 0; fit < FITS; fit++)
        for (header->label_line = header->count; header->label_line-- > 0;)
            if (has_labels(header, header->texts[header->label_line], (label_fit)fit, sigrok))
                return;
    header->label_line = header->count;
    header->labels.filled = 0;
}

/* A damaged first row must not pass for a title. */
static void find_damage(vk_csv_header *header, vk_lines *lines)
{
    bool labelled = header->label_line < header->count;
    for (size_t i = labelled ? header->label_line + 1 : 0; i < header->count; i++) {
        const char *text = header->texts[i];
        vk_row row;
        vk_csv_split(text, header->separator, &row);
        if ((labelled && isdigit((uint8_t)text[strspn(text, " \"+-")])) ||
            (row.filled == header->columns && has_only_errors(&row))) {
            lines->at = header->lines[i];
            return;
        }
    }
}

/* The line of the preamble that begins with this cell, or with NULL the first after the labels. */
static bool find_row(const vk_csv_header *header, const char *first, vk_row *row)
{
    for (size_t line = first ? 0 : header->label_line + 1; line < header->count; line++) {
        vk_csv_split(header->texts[line], header->separator, row);
        if (row->filled > 0 && (!first || vk_span_is(row->cells[0], first)))
            return true;
    }
    row->filled = 0;
    return false;
}

static bool read_increment(vk_csv_header *header, vk_reader *reader)
{
    vk_row row;
    size_t start = header->labels.filled -= 2;
    reader->error_is_of_file = !find_row(header, NULL, &row) ||
                               !vk_number_read(vk_cell_of(&row, start), &header->start) ||
                               !vk_number_read(vk_cell_of(&row, start + 1), &header->increment) ||
                               !(header->increment >= 1e-12 && header->increment <= 1);
    if (reader->error_is_of_file)
        return vk_fail(reader->error,
                       "under Start and Increment there must be two times in seconds, "
                       "the second from 1 ps to 1 s");
    reader->file_hz = round(1e3 / header->increment) / 1e3;
    return true;
}

static bool find_volts(vk_csv_header *header, vk_reader *reader, const vk_lines *lines)
{
    header->kinds = calloc(header->columns, sizeof *header->kinds);
    if (!header->kinds)
        return vk_fail(reader->error, "out of memory");
    vk_row units;
    if (!find_row(header, NULL, &units) || vk_cell_is_value(units.cells[0]))
        find_row(header, "Vertical Units", &units);
    for (size_t column = 0; column < header->columns; column++)
        vk_csv_column_label(&header->kinds[column], vk_cell_of(&header->labels, column),
                            vk_cell_of(&units, column));
    header->has_volts =
        vk_csv_columns_survey(header->kinds, header->columns, lines, header->separator);
    return true;
}

/* On a Tektronix, a channel also goes by the label that the user gave it. */
static bool add_channel(const vk_csv_header *header, vk_reader *reader, vk_span name, size_t column)
{
    vk_row labels;
    find_row(header, "Label", &labels);
    vk_span label = vk_cell_of(&labels, column);
    return vk_signals_add_volts(&reader->signals, name, column, reader->error) &&
           (label.size == 0 ||
            vk_signals_add_volts(&reader->signals, label, column, reader->error));
}

/* sigrok labels each column "logic" unless told otherwise, and has the names in a comment. Without
 * labels, its time column shows only as one column more than there are channels. */
static bool add_signals(vk_csv_header *header, vk_reader *reader, const char *channels)
{
    const vk_row *labels = &header->labels;
    vk_row names;
    split_channels(channels ? channels : "\n", &names);
    header->extra_column = channels && labels->filled == 0 && names.count + 1 == header->columns;
    size_t channel = 0;
    for (size_t column = header->extra_column; column < header->columns; column++) {
        vk_span name = column < labels->filled ? labels->cells[column] : (vk_span){"logic", 5};
        const vk_csv_column *kind = &header->kinds[column];
        bool volts = kind->kind == VK_COLUMN_VOLTS;
        if (volts)
            name = kind->name;
        else if (name.size == 0 || vk_time_label_of(name).certain ||
                 (header->has_volts && kind->kind == VK_COLUMN_OTHER))
            continue;
        vk_label numbered = vk_label_of(volts ? "CH%zu" : "D%zu", channel + volts);
        if (vk_span_is(name, "logic") || name.size == 0)
            name = channel < names.count ? names.cells[channel] : vk_span_of(numbered.text);
        channel++;
        if (volts ? !add_channel(header, reader, name, column)
                  : !vk_signals_add(&reader->signals, name, 1, column, reader->error))
            return false;
    }
    return true;
}

bool vk_csv_header_read(vk_csv_header *header, vk_reader *reader, vk_lines *lines)
{
    *header = (vk_csv_header){0};
    if (!find_data(header, reader, lines) || !decode(header, reader, lines->at))
        return false;
    const char *channels = NULL;
    for (size_t i = 0; i < header->count; i++)
        channels = channels_in(header->texts[i]) ? channels_in(header->texts[i]) : channels;
    find_labels(header, channels != NULL);
    find_damage(header, lines);
    if (header->indexed && !read_increment(header, reader))
        return false;
    size_t labels = header->labels.filled;
    if (labels > 0 && header->columns > labels && header->separator == ',')
        return vk_fail(reader->error,
                       "the row has %zu cells under %zu labels. With decimal commas, part the "
                       "cells by semicolons",
                       header->columns, labels);
    if (labels > 0)
        header->columns = labels;
    reader->analyser = true;
    return find_volts(header, reader, lines) && add_signals(header, reader, channels);
}

void vk_csv_header_free(vk_csv_header *header)
{
    for (size_t i = 0; i < header->count; i++)
        free(header->texts[i]);
    free(header->kinds);
}
