/* The rows of a CSV file from Saleae Logic or sigrok. */
#include "base/text.h"
#include "capture/csv_header.h"
#include "capture/spacing.h"
#include "capture/stamp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SPACING_ROWS = VK_CAPTURE_MAX_LINE / 32, TELLING_ROWS = 30 };

typedef struct {
    vk_reader *reader;
    vk_lines *lines;
    vk_csv_layout layout;
    vk_row row;
    vk_stamp origin;         /* the file's time at our 0 */
    int64_t counts_a_sample; /* in a column that counts */
    uint64_t rows;
    vk_time time;
    uint64_t toggled; /* the taps that have changed at this time */
} csv;

static bool row_is_whole(const csv *c)
{
    if (c->row.count < c->layout.columns)
        return vk_fail(c->reader->error, "the row has %zu of %zu cells: the file is %s",
                       c->row.count, c->layout.columns,
                       c->lines->unended ? "cut off" : "cut off or corrupt");
    if (c->row.filled > c->layout.columns || c->row.count > VK_CAPTURE_MAX_COLUMNS)
        return vk_fail(c->reader->error, "the row has more than the %zu cells of the first",
                       c->layout.columns);
    return true;
}

static bool read_stamp(const csv *c, vk_stamp *stamp)
{
    vk_span cell = c->row.cells[c->layout.time_column];
    return vk_stamp_parse(cell, c->layout.exponent, stamp) ||
           vk_fail(c->reader->error,
                   "\"%s\" is not a time such as 0.0015 or 2024-03-01T12:00:00.0015",
                   vk_span_show(cell).text);
}

static bool time_of_row(const csv *c, vk_time *time)
{
    vk_error *error = c->reader->error;
    double sample_hz = c->reader->info->sample_hz;
    if (c->layout.timing == VK_CSV_UNTIMED)
        return vk_sample_to_time(c->rows, sample_hz, time, error);
    vk_stamp stamp;
    if (!read_stamp(c, &stamp))
        return false;
    if (c->layout.timing == VK_CSV_SECONDS)
        return vk_stamp_between(&c->origin, &stamp, time) || vk_time_overflows(error);
    int64_t counts = stamp.seconds - c->origin.seconds;
    if (stamp.fraction != 0 || counts % c->counts_a_sample != 0)
        return vk_fail(error, "the time %s is not that of a sample",
                       vk_span_show(c->row.cells[c->layout.time_column]).text);
    *time = -1;
    return counts < 0 ||
           vk_sample_to_time((uint64_t)(counts / c->counts_a_sample), sample_hz, time, error);
}

/* Spreadsheets may turn 1 into 1.0 or TRUE. */
static char level_of(vk_span cell)
{
    if (cell.size == 1 && *cell.text != '-')
        return *cell.text;
    vk_stamp number;
    if (vk_stamp_parse(cell, 0, &number) && number.fraction == 0 && (number.seconds | 1) == 1)
        return number.seconds ? '1' : '0';
    if (vk_span_is(cell, "true"))
        return '1';
    return vk_span_is(cell, "false") ? '0' : '?';
}

static bool read_levels(csv *c)
{
    vk_reader *reader = c->reader;
    uint64_t before = reader->high;
    for (size_t tap = 0; tap < reader->taps.count; tap++) {
        vk_span cell = c->row.cells[reader->taps.list[tap].source];
        if (!vk_reader_level(reader, tap, level_of(cell)))
            return vk_fail(reader->error, "%s is \"%s\", not 0 or 1: %s",
                           reader->taps.list[tap].name.text, vk_span_show(cell).text,
                           cell.size ? "export digital channels, a column for each"
                                     : "the row is cut off or corrupt");
    }
    uint64_t toggled = c->rows > 0 ? before ^ reader->high : 0;
    if (toggled & c->toggled)
        return vk_fail(reader->error, "a line changes twice at one time, so the times have lost "
                                      "digits: use the file as the analyser exported it");
    c->toggled |= toggled;
    return true;
}

static bool read_row(csv *c)
{
    vk_time time;
    if (!row_is_whole(c) || !time_of_row(c, &time))
        return false;
    if (time < c->time)
        return vk_fail(c->reader->error, "time runs backwards, to %s",
                       vk_span_show(c->row.cells[c->layout.time_column]).text);
    if (time > c->time)
        c->toggled = 0;
    c->time = time;
    if (!vk_reader_advance(c->reader, time) || !read_levels(c))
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

static bool read_rows(csv *c)
{
    vk_lines *lines = c->lines;
    bool untimed = c->layout.timing == VK_CSV_UNTIMED;
    for (;;) {
        while (lines->at < lines->end) {
            const char *next = vk_csv_split(lines->at, c->layout.separator, &c->row);
            if (c->row.filled > 0 && !read_row(c))
                return false;
            if (c->row.filled > 0 && untimed && !c->reader->request->no_skip)
                next = skip_repeats(c, lines->at, next);
            lines->at = next;
        }
        if (lines->last)
            break;
        if (!vk_lines_next(lines, c->reader->error))
            return false;
    }
    return (!untimed || (time_of_row(c, &c->time) && vk_reader_advance(c->reader, c->time))) &&
           vk_reader_end(c->reader);
}

/* sigrok picks the unit in which a period is at least 1. Version 0.5 drops that period's fraction
 * and adds it up from the first row on, so that 12 MHz comes out as 83, 166, 249 ns. */
static bool settle_sigrok_times(csv *c, const vk_stamp *first)
{
    vk_csv_layout *layout = &c->layout;
    double sample_hz = c->reader->file_hz > 0 ? c->reader->file_hz : c->reader->info->sample_hz;
    vk_span cell = c->row.cells[layout->time_column];
    if (layout->exponent == 0 && c->reader->file_hz <= 0 &&
        (memchr(cell.text, '.', cell.size) || memchr(cell.text, ',', cell.size))) {
        layout->timing = VK_CSV_SECONDS; /* sigrok writes no decimals */
        return true;
    }
    if (sample_hz <= 0)
        return true; /* vk_reader_begin asks for it */
    if (layout->exponent == 0 && c->reader->file_hz <= 0 && first->seconds == 0)
        return vk_fail(c->reader->error, "the time column has no unit: label it as in Time [ns]");
    if (layout->exponent == 0)
        while (pow(10, -layout->exponent) < sample_hz)
            layout->exponent -= 3;
    int64_t period = (int64_t)(pow(10, -layout->exponent) / sample_hz);
    layout->timing = period > 0 && first->seconds == period ? VK_CSV_SAMPLES : VK_CSV_SECONDS;
    if (layout->timing == VK_CSV_SAMPLES) {
        layout->exponent = 0;
        c->counts_a_sample = period;
        c->origin = *first;
    }
    return true;
}

/* The file's own times are kept, unless they begin below 0 or are dates. */
static bool settle_origin(csv *c)
{
    vk_capture_info *info = c->reader->info;
    c->counts_a_sample = 1;
    if (c->layout.timing == VK_CSV_UNTIMED)
        return true;
    vk_csv_split(c->lines->at, c->layout.separator, &c->row);
    vk_stamp first;
    if (!row_is_whole(c) || !read_stamp(c, &first))
        return false;
    vk_span cell = c->row.cells[c->layout.time_column];
    if (c->layout.timing == VK_CSV_SIGROK &&
        !(vk_stamp_parse(cell, 0, &first) && settle_sigrok_times(c, &first) &&
          read_stamp(c, &first)))
        return false;
    vk_time start = 0;
    bool counts = c->layout.timing != VK_CSV_SECONDS;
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
        const char *next = vk_csv_split(lines->at, c->layout.separator, &c->row);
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

static void take_spacing(vk_reader *reader, const vk_time *times, size_t count, vk_time resolution)
{
    vk_capture_info *info = reader->info;
    /* The first and last rows mark the exported range, which need not end on a sample. */
    size_t trim = count >= 4;
    double spacing_hz = vk_spacing_rate(times + trim, count - 2 * trim, resolution);
    if (info->sample_hz <= 0) {
        info->sample_hz = spacing_hz;
        info->rate_from = VK_RATE_SPACING;
    } else if (count >= TELLING_ROWS && spacing_hz > 0 && 1.5 * spacing_hz < info->sample_hz) {
        vk_reader_remark(reader, VK_REMARK_SAMPLE_RATE, 0,
                         "The times lie on the samples of %s, but are judged at the %s of "
                         "--samplerate. If that is too high, so is the confidence of every pass.",
                         vk_show(spacing_hz, VK_UNIT_HZ).text,
                         vk_show(info->sample_hz, VK_UNIT_HZ).text);
    }
}

static bool settle_rate(csv *c, vk_time *resolution)
{
    vk_time *times = malloc(MAX_SPACING_ROWS * sizeof *times);
    if (!times)
        return vk_fail(c->reader->error, "out of memory");
    const char *first_row = c->lines->at;
    size_t count = 0;
    bool ok = gather_times(c, times, &count, resolution);
    if (ok && c->reader->info->rate_from != VK_RATE_FILE)
        take_spacing(c->reader, times, count, *resolution);
    if (ok)
        c->lines->at = first_row;
    free(times);
    return ok;
}

bool vk_read_csv(vk_reader *reader, vk_lines *lines)
{
    csv c = {.reader = reader, .lines = lines};
    vk_print(reader->info->format, sizeof reader->info->format, "CSV");
    vk_time resolution = 0;
    return vk_csv_header(reader, lines, &c.layout) && vk_reader_match(reader) &&
           settle_origin(&c) &&
           (c.layout.timing != VK_CSV_SECONDS || settle_rate(&c, &resolution)) &&
           vk_reader_begin(reader, resolution) && read_rows(&c);
}
