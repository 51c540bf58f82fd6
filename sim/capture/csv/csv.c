/* The rows of a CSV file from a logic analyser or an oscilloscope. */
#include "capture/csv/csv_quick.h"
#include "capture/csv/csv_spacing.h"
#include "capture/csv/csv_stamp.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SPACING_ROWS = VK_CAPTURE_MAX_LINE / 32 };

/* Read as seconds, the milliseconds of a bus have few pulses shorter than this, and pass anything.
 */
#define SLOW_PULSE VK_US(100)

typedef struct {
    vk_reader *reader;
    vk_lines *lines;
    vk_csv_header header;
    vk_csv_time clock;
    vk_row row;
    vk_stamp origin; /* the file's time at our 0 */
    uint64_t rows;
    vk_time time;
    uint64_t toggled; /* the taps that have changed at this time */
    vk_time toggled_at[VK_MAX_LINES];
    uint64_t pulses, slow_pulses;
} csv;

static bool row_is_whole(const csv *c)
{
    if (c->row.count < c->header.columns)
        return vk_fail(c->reader->error, "the row has %zu of %zu cells: the file is %s",
                       c->row.count, c->header.columns,
                       c->lines->unended ? "cut off" : "cut off or corrupt");
    if (c->row.filled > c->header.columns || c->row.count > VK_CAPTURE_MAX_COLUMNS)
        return vk_fail(c->reader->error, "the row has more than the %zu cells of the first",
                       c->header.columns);
    return true;
}

static bool refuse_error_cell(const csv *c, vk_span cell)
{
    return vk_fail(c->reader->error,
                   "\"%s\" is a spreadsheet's error, where a value was lost: use the file as the "
                   "analyser exported it",
                   vk_span_show(cell).text);
}

static bool read_stamp(const csv *c, vk_stamp *stamp)
{
    vk_span cell = c->row.cells[c->clock.column];
    if (vk_cell_is_error(cell))
        return refuse_error_cell(c, cell);
    return vk_stamp_parse(cell, c->clock.exponent, stamp) ||
           vk_fail(c->reader->error,
                   "\"%s\" is not a time such as 0.0015 or 2024-03-01T12:00:00.0015",
                   vk_span_show(cell).text);
}

static bool time_of_row(const csv *c, vk_time *time)
{
    vk_error *error = c->reader->error;
    double sample_hz = c->reader->info->sample_hz;
    if (c->clock.timing == VK_CSV_UNTIMED)
        return vk_sample_to_time(c->rows, sample_hz, time, error);
    vk_stamp stamp;
    if (!read_stamp(c, &stamp))
        return false;
    if (c->clock.timing == VK_CSV_SECONDS)
        return vk_stamp_between(&c->origin, &stamp, time) || vk_time_overflows(error);
    int64_t counts = stamp.seconds - c->origin.seconds;
    if (stamp.fraction != 0 || counts % c->clock.counts_a_sample != 0)
        return vk_fail(error, "the time %s is not that of a sample",
                       vk_span_show(c->row.cells[c->clock.column]).text);
    *time = -1;
    if (counts >= 0 &&
        !vk_sample_to_time((uint64_t)(counts / c->clock.counts_a_sample), sample_hz, time, error))
        return false;
    *time += counts < 0 ? 0 : c->reader->start;
    return *time <= VK_TIME_MAX || vk_time_overflows(error);
}

/* Spreadsheets may turn 1 into 1.0 or TRUE, and an ILA's signed radix turns it into -1. */
static char level_of(const csv *c, vk_span cell)
{
    if (cell.size == 1 && *cell.text != '-')
        return *cell.text;
    vk_stamp number;
    if (vk_stamp_parse(cell, 0, &number) && number.fraction == 0 && (number.seconds | 1) == 1)
        return number.seconds ? '1' : '0';
    if (vk_span_is(cell, "true") || (c->clock.windowed && vk_span_is(cell, "-1")))
        return '1';
    return vk_span_is(cell, "false") ? '0' : '?';
}

static void time_pulses(csv *c, uint64_t toggled)
{
    for (size_t line = 0; line < c->reader->taps.line_count; line++) {
        if (!(toggled >> line & 1))
            continue;
        if (c->toggled_at[line] > 0) {
            c->pulses++;
            c->slow_pulses += c->time - c->toggled_at[line] >= SLOW_PULSE;
        }
        c->toggled_at[line] = c->time;
    }
}

static bool unit_is_credible(const csv *c)
{
    if (4 * c->slow_pulses <= 3 * c->pulses)
        return true;
    c->reader->error_is_of_file = true;
    return vk_fail(c->reader->error,
                   "the time column has no unit, and in seconds most pulses would be %s or longer: "
                   "label it as in Time [s] or Time [ms]",
                   vk_show_time(SLOW_PULSE).text);
}

static bool read_levels(csv *c)
{
    vk_reader *reader = c->reader;
    uint64_t before = reader->high;
    for (size_t tap = 0; tap < reader->taps.count; tap++) {
        vk_span cell = c->row.cells[reader->taps.list[tap].source];
        if (vk_reader_level(reader, tap, level_of(c, cell)))
            continue;
        if (vk_cell_is_error(cell))
            return refuse_error_cell(c, cell);
        return vk_fail(reader->error, "%s is \"%s\", not 0 or 1: %s",
                       reader->taps.list[tap].name.text, vk_span_show(cell).text,
                       cell.size ? "export a column for each channel, and label volts as in CH1 (V)"
                                 : "the row is cut off or corrupt");
    }
    uint64_t toggled = c->rows > 0 ? before ^ reader->high : 0;
    if (toggled & c->toggled)
        return vk_fail(reader->error, "a line changes twice at one time, so the times have lost "
                                      "digits: use the file as the analyser exported it");
    c->toggled |= toggled;
    if (c->clock.assumed)
        time_pulses(c, toggled);
    return true;
}

/* An instrument may leave a channel's first and last cells empty. */
static bool read_volts(const csv *c)
{
    vk_reader *reader = c->reader;
    for (size_t i = 0; i < reader->info->channel_count; i++) {
        const vk_channel *channel = &reader->info->channels[i];
        vk_span cell = c->row.cells[channel->source];
        double value;
        if (vk_cell_read_volts(cell, &value))
            vk_reader_volts(reader, i, c->time,
                            vk_csv_volts(&c->header.kinds[channel->source], value));
        else if (vk_cell_is_error(cell))
            return refuse_error_cell(c, cell);
        else if (cell.size > 0)
            return vk_fail(reader->error, "%s is \"%s\", not a number of volts", channel->name,
                           vk_span_show(cell).text);
    }
    return true;
}

static bool read_row(csv *c)
{
    vk_time time;
    if (!row_is_whole(c) || !time_of_row(c, &time))
        return false;
    if (c->clock.windowed && c->rows > 0 && time <= c->time)
        return vk_fail(c->reader->error, "a second window begins, an unknown time after the "
                                         "first: capture with one window");
    if (time < c->time)
        return vk_fail(c->reader->error, "time runs backwards, to %s",
                       vk_span_show(c->row.cells[c->clock.column]).text);
    if (time == c->time && c->rows > 0 && c->reader->info->channel_count > 0)
        return vk_fail(c->reader->error,
                       "two samples have the time %s, so the times have lost digits: use the file "
                       "as the oscilloscope saved it, or save a shorter record",
                       vk_span_show(c->row.cells[c->clock.column]).text);
    if (time > c->time)
        c->toggled = 0;
    c->time = time;
    if (!vk_reader_advance(c->reader, time) || !read_levels(c) || !read_volts(c))
        return false;
    c->rows++;
    return true;
}

/* Counts the rows that repeat the one from `line` to `next`, and returns the first that does not.
 */
static const char *skip_repeats(csv *c, const char *line, const char *next)
{
    size_t size = (size_t)(next - line);
    for (; (size_t)(c->lines->end - next) >= size && memcmp(line, next, size) == 0; next += size)
        c->rows++;
    return next;
}

static void read_quickly(csv *c)
{
    vk_csv_quick quick = {&c->header, &c->clock, c->origin.seconds, c->time, c->rows};
    if (c->clock.timing == VK_CSV_SECONDS &&
        !vk_stamp_between(&(vk_stamp){0}, &c->origin, &quick.origin))
        return;
    c->lines->at = vk_csv_quick_rows(&quick, c->reader, c->lines->at, c->lines->end);
    c->time = quick.time;
    c->rows = quick.rows;
}

static bool read_rows(csv *c)
{
    bool shortcuts = !c->reader->request->no_skip, logic = c->reader->info->channel_count == 0;
    bool quick =
        shortcuts && c->reader->taps.count == 0 && c->header.columns <= VK_CSV_QUICK_COLUMNS;
    vk_lines *lines = c->lines;
    bool untimed = c->clock.timing == VK_CSV_UNTIMED;
    for (;;) {
        while (lines->at < lines->end) {
            const char *next = vk_csv_split(lines->at, c->header.separator, &c->row);
            if (c->row.filled > 0 && !read_row(c))
                return false;
            if (c->row.filled > 0 && untimed && shortcuts && logic)
                next = skip_repeats(c, lines->at, next);
            lines->at = next;
            if (quick && c->rows > 0)
                read_quickly(c);
        }
        if (lines->last)
            break;
        if (!vk_lines_next(lines, c->reader->error))
            return false;
    }
    return (!untimed || time_of_row(c, &c->time)) && vk_reader_advance(c->reader, c->time) &&
           unit_is_credible(c) && vk_reader_end(c->reader);
}

/* The file's own times are kept, unless they begin below 0 or are dates. */
static bool settle_origin(csv *c)
{
    vk_capture_info *info = c->reader->info;
    c->origin.seconds = c->clock.first;
    if (c->clock.timing == VK_CSV_UNTIMED)
        return true;
    vk_csv_split(c->lines->at, c->header.separator, &c->row);
    vk_stamp first;
    if (!row_is_whole(c) || !read_stamp(c, &first))
        return false;
    if (c->header.indexed) {
        c->origin = first;
        return vk_reader_first_time(c->reader,
                                    c->header.start + (double)first.seconds * c->header.increment);
    }
    vk_span cell = c->row.cells[c->clock.column];
    vk_time start = 0;
    bool counts = c->clock.timing != VK_CSV_SECONDS;
    bool near = counts || vk_stamp_between(&c->origin, &first, &start);
    if (near && first.seconds >= 0 && first.fraction >= 0)
        return true;
    if (counts && info->sample_hz > 0 &&
        !vk_sample_to_time((uint64_t)-first.seconds, info->sample_hz, &info->shift,
                           c->reader->error))
        return false;
    if (near && !counts)
        info->shift = -start;
    c->origin = first;
    vk_print(info->origin, sizeof info->origin, "%s", vk_span_show(cell).text);
    return true;
}

/* The times in the first window, and how finely they are written. */
static bool gather_times(csv *c, vk_time *times, size_t *count, vk_time *resolution)
{
    vk_lines *lines = c->lines;
    bool padded = false;
    *resolution = VK_SECONDS(1);
    while (lines->at < lines->end && *count < MAX_SPACING_ROWS) {
        const char *next = vk_csv_split(lines->at, c->header.separator, &c->row);
        vk_stamp stamp;
        if (c->row.filled > 0) {
            if (!row_is_whole(c) || !read_stamp(c, &stamp) || !time_of_row(c, &times[*count]))
                return false;
            padded |= stamp.padded;
            *resolution = stamp.resolution < *resolution ? stamp.resolution : *resolution;
            *count += *count == 0 || times[*count] > times[*count - 1];
        }
        lines->at = next;
    }
    if (!padded && *resolution > VK_NS(1)) /* few decimals, because zeros were dropped */
        *resolution = VK_NS(1);
    return true;
}

static bool settle_rate(csv *c, vk_time *resolution)
{
    vk_time *times = malloc(MAX_SPACING_ROWS * sizeof *times);
    if (!times)
        return vk_fail(c->reader->error, "out of memory");
    const char *first_row = c->lines->at;
    size_t count = 0;
    bool ok = gather_times(c, times, &count, resolution);
    if (ok && c->reader->info->channel_count > 0) {
        ok = vk_spacing_of_volts(c->reader, times, count, c->clock.assumed);
        *resolution = 0;
    } else if (ok && c->reader->info->rate_from != VK_RATE_FILE) {
        vk_spacing_of_levels(c->reader, times, count, *resolution);
    }
    if (ok)
        c->lines->at = first_row;
    free(times);
    return ok;
}

static bool units_are_volts(const csv *c)
{
    const vk_capture_info *info = c->reader->info;
    for (size_t i = 0; i < info->channel_count; i++) {
        const vk_csv_column *column = &c->header.kinds[info->channels[i].source];
        c->reader->error_is_of_file = column->scale == 0;
        if (column->scale == 0)
            return vk_fail(c->reader->error, "the unit of %s is \"%s\", and not V or mV",
                           info->channels[i].name, vk_span_show(column->unit).text);
    }
    return true;
}

bool vk_read_csv(vk_reader *reader, vk_lines *lines)
{
    csv c = {.reader = reader, .lines = lines};
    vk_print(reader->info->format, sizeof reader->info->format, "CSV");
    vk_time resolution = 0;
    bool ok = vk_csv_header_read(&c.header, reader, lines) && vk_reader_match(reader) &&
              units_are_volts(&c) && vk_csv_time_find(&c.clock, &c.header, reader, lines) &&
              settle_origin(&c) &&
              (c.clock.timing != VK_CSV_SECONDS || settle_rate(&c, &resolution)) &&
              vk_reader_begin(reader, resolution) && read_rows(&c);
    vk_csv_header_free(&c.header);
    return ok;
}
