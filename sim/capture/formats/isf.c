/* Tektronix's ISF: one channel as the instrument answers WFMPRE? and CURVE?. That is `KEY value;`
 * pairs, whose keys may be cut to their capitals, and then a block of integers. */
#include "capture/reading/number.h"
#include "capture/reading/reader.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_HEADER = 4096, STEP = 4096 };

typedef struct {
    vk_reader *reader;
    vk_bytes *bytes;
    size_t size;
    char header[MAX_HEADER + 1];

    double x_increment, x_zero, y_multiplier, y_offset, y_zero;
    size_t width; /* of a sample, in bytes */
    bool is_signed, big_endian;
    uint64_t samples;
} isf;

static bool read_exactly(isf *f, void *buffer, size_t size, const char *what)
{
    size_t got;
    return vk_bytes_read(f->bytes, buffer, size, &got, f->reader->error) &&
           (got == size || vk_fail(f->reader->error, "the ISF file is cut off in its %s", what));
}

/* Up to the # that opens the curve. */
static bool read_header(isf *f)
{
    for (bool quoted = false; f->size < MAX_HEADER;) {
        char *next = f->header + f->size++;
        if (!read_exactly(f, next, 1, "header, or has its curve as text: save it as binary"))
            return false;
        quoted ^= *next == '"';
        if (*next == '#' && !quoted)
            return true;
    }
    return vk_fail(f->reader->error,
                   "the ISF file has no binary CURVE in its first %d bytes: save it as binary",
                   MAX_HEADER);
}

/* The value of the last key that begins so; its text is NULL if there is none. */
static vk_span value_of(const isf *f, const char *key)
{
    vk_span value = {NULL, 0};
    for (const char *at = f->header; *at; at += strcspn(at, ":;"), at += *at != '\0') {
        at += strspn(at, " \r\n");
        if (strncasecmp(at, key, strlen(key)) != 0)
            continue;
        value.text = at + strcspn(at, " ;");
        value.text += strspn(value.text, " \"");
        value.size = strcspn(value.text, "\";,");
    }
    return value;
}

static bool begins(vk_span value, const char *word)
{
    return value.size >= strlen(word) && strncasecmp(value.text, word, strlen(word)) == 0;
}

static bool read_number(const isf *f, const char *key, int short_size, double *number)
{
    vk_span value = value_of(f, vk_label_of("%.*s", short_size, key).text);
    if (!value.text)
        return vk_fail(f->reader->error, "the ISF header has no %s", key);
    return (vk_number_read(value, number) && fabs(*number) < 1e30) ||
           vk_fail(f->reader->error, "the ISF header's %s is \"%s\", not a number", key,
                   vk_span_show(value).text);
}

static bool refuse_value(const isf *f, const char *key, vk_span value, const char *advice)
{
    return vk_fail(f->reader->error, "the ISF header's %s is \"%s\": %s", key,
                   value.text ? vk_span_show(value).text : "", advice);
}

static bool read_kind(isf *f)
{
    vk_span format = value_of(f, "BN_F"), order = value_of(f, "BYT_O"),
            width = value_of(f, "BYT_N");
    vk_span points = value_of(f, "PT_F"), x_unit = value_of(f, "XUN"), y_unit = value_of(f, "YUN");
    f->is_signed = begins(format, "RI");
    f->big_endian = begins(order, "MSB");
    f->width = width.size == 1 ? (size_t)(*width.text - '0') : 0;
    if (f->width != 1 && f->width != 2)
        return refuse_value(f, "BYT_NR", width, "a sample must have 1 or 2 bytes");
    if (!f->is_signed && !begins(format, "RP"))
        return refuse_value(f, "BN_FMT", format, "only RI and RP, which are integers, are read");
    if (f->width > 1 && !f->big_endian && !begins(order, "LSB"))
        return refuse_value(f, "BYT_OR", order, "it must be MSB or LSB");
    if (points.text && !begins(points, "Y"))
        return refuse_value(f, "PT_FMT", points,
                            "capture in Sample or Hi Res mode, not Peak Detect or Envelope");
    if (x_unit.text && !vk_span_is(x_unit, "s"))
        return refuse_value(f, "XUNIT", x_unit, "save a channel against time");
    if (y_unit.text && !begins(y_unit, "V"))
        return refuse_value(f, "YUNIT", y_unit, "save a channel in volts");
    return true;
}

static bool read_length(isf *f)
{
    char digits[10] = "";
    int64_t bytes;
    double points;
    vk_error ignored;
    if (!read_exactly(f, digits, 1, "curve"))
        return false;
    size_t count = isdigit((uint8_t)*digits) ? (size_t)(*digits - '0') : 0;
    *digits = '\0';
    if (!read_exactly(f, digits, count, "curve") || !read_number(f, "NR_PT", 4, &points))
        return false;
    if (!vk_parse_integer(digits, 1, INT64_MAX, &bytes, &ignored) ||
        points * (double)f->width != (double)bytes || (uint64_t)bytes % f->width != 0)
        return vk_fail(f->reader->error,
                       "the ISF file is corrupt: its curve's length is not that of NR_PT's %.0f "
                       "samples",
                       points);
    f->samples = (uint64_t)bytes / f->width;
    return true;
}

static bool read_scales(isf *f)
{
    vk_reader *reader = f->reader;
    double trigger = 0;
    if (!read_number(f, "XINCR", 3, &f->x_increment) || !read_number(f, "XZERO", 3, &f->x_zero) ||
        !read_number(f, "YMULT", 3, &f->y_multiplier) || !read_number(f, "YOFF", 3, &f->y_offset) ||
        !read_number(f, "YZERO", 3, &f->y_zero) ||
        (value_of(f, "PT_O").text && !read_number(f, "PT_OFF", 4, &trigger)))
        return false;
    if (!(f->x_increment >= 1e-12 && f->x_increment <= 1))
        return refuse_value(f, "XINCR", value_of(f, "XIN"), "it must be from 1 ps to 1 s");
    reader->analyser = true;
    reader->file_hz = round(1e3 / f->x_increment) / 1e3;
    vk_span name = value_of(f, "WFI");
    return vk_reader_first_time(reader, f->x_zero - trigger * f->x_increment) &&
           vk_signals_add_volts(&reader->signals, name.size ? name : (vk_span){"CH", 2}, 0,
                                reader->error);
}

/* The converter has 8 bits, and its two outermost codes on either side are beyond its range. */
static float volts_of(const isf *f, const uint8_t *sample)
{
    unsigned top = sample[f->big_endian ? 0 : f->width - 1];
    unsigned code = f->width == 1 ? top : top << 8 | sample[f->big_endian];
    int half = f->width == 1 ? 0x80 : 0x8000;
    int raw = f->is_signed ? (int)(code ^ (unsigned)half) - half : (int)code;
    unsigned height = f->is_signed ? top ^ 0x80 : top;
    if (height <= 1 || height == 0xff)
        return (height > 1) == (f->y_multiplier > 0) ? INFINITY : -INFINITY;
    return (float)fmax(fmin((raw - f->y_offset) * f->y_multiplier + f->y_zero, 1e30), -1e30);
}

static bool read_curve(isf *f)
{
    vk_reader *reader = f->reader;
    vk_period period = vk_period_of(reader->info->sample_hz);
    uint8_t block[STEP];
    vk_time length;
    if (!vk_sample_to_time(f->samples, reader->info->sample_hz, &length, reader->error))
        return false;
    if (length > VK_TIME_MAX - reader->start)
        return vk_time_overflows(reader->error);
    for (uint64_t done = 0; done < f->samples;) {
        size_t count = f->samples - done < STEP / f->width ? f->samples - done : STEP / f->width;
        if (!read_exactly(f, block, count * f->width, "curve"))
            return false;
        for (size_t i = 0; i < count; i++, done++)
            vk_reader_volts(reader, 0, reader->start + vk_period_times(period, (int64_t)done),
                            volts_of(f, block + i * f->width));
    }
    size_t rest;
    if (!vk_bytes_read(f->bytes, block, STEP, &rest, reader->error))
        return false;
    if (rest > strlen(";\r\n"))
        return vk_fail(reader->error, "more follows the ISF file's curve: save a file for each "
                                      "channel, and name them all");
    return vk_reader_advance(reader, reader->start + length) && vk_reader_end(reader);
}

bool vk_read_isf(vk_reader *reader, vk_bytes *bytes)
{
    isf f = {.reader = reader, .bytes = bytes};
    vk_print(reader->info->format, sizeof reader->info->format, "Tektronix ISF");
    if (!read_header(&f) || !read_kind(&f) || !read_length(&f) || !read_scales(&f))
        return false;
    if (!vk_reader_match(reader)) {
        vk_append(reader->error->text, sizeof reader->error->text,
                  "\nAn ISF file holds one channel: name the others' files too.");
        return false;
    }
    return vk_reader_begin(reader, 0) && read_curve(&f);
}
