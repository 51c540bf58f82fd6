#include "capture/reading/lines.h"

#include "base/encoding.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

enum {
    STEP = VK_CAPTURE_MAX_LINE / 4, /* stays in the cache between reading and parsing */
    CODED_BYTES = VK_CAPTURE_MAX_LINE / 32,
    CAPACITY = VK_CAPTURE_MAX_LINE + STEP + 2 * CODED_BYTES + 1 + VK_LINES_SLACK,
};

bool vk_lines_is_text(const uint8_t *head, size_t size)
{
    return vk_wide_encoding(head, size) || !memchr(head, 0, size);
}

static bool read_coded(vk_lines *lines, vk_error *error)
{
    size_t got, wanted = CODED_BYTES - lines->coded_size;
    if (!vk_bytes_read(lines->bytes, lines->coded + lines->coded_size, wanted, &got, error))
        return false;
    lines->last = got < wanted;
    char *in = lines->coded, *out = lines->buffer + lines->size;
    size_t in_left = lines->coded_size + got, out_left = 2 * (size_t)CODED_BYTES;
    bool whole = iconv(lines->decoder, &in, &in_left, &out, &out_left) != (size_t)-1;
    lines->size = (size_t)(out - lines->buffer);
    if (!whole && (errno != EINVAL || lines->last)) {
        lines->at = out;
        return vk_fail(error, "the UTF-16 or UTF-32 text is corrupt or cut off");
    }
    memmove(lines->coded, in, in_left);
    lines->coded_size = in_left;
    return true;
}

static bool read_up_to(vk_lines *lines, size_t size, vk_error *error)
{
    while (lines->coded && lines->size < size && !lines->last)
        if (!read_coded(lines, error))
            return false;
    if (lines->coded)
        return true;
    size_t got, wanted = size - lines->size;
    if (!vk_bytes_read(lines->bytes, lines->buffer + lines->size, wanted, &got, error))
        return false;
    lines->size += got;
    lines->last = got < wanted;
    return true;
}

/* In blocks of a fixed size, which the compiler turns into vector instructions. */
static long count_line_ends(const char *from, const char *to)
{
    enum { BLOCK = 128 };
    long count = 0;
    for (; to - from >= BLOCK; from += BLOCK) {
        uint8_t in_block = 0;
        for (int i = 0; i < BLOCK; i++)
            in_block = (uint8_t)(in_block + (from[i] == '\n'));
        count += in_block;
    }
    for (; from < to; from++)
        count += *from == '\n';
    return count;
}

/* Old Macintosh programs end a line with CR alone. */
static void replace_carriage_returns(vk_lines *lines)
{
    char *text = lines->buffer;
    if (!lines->started)
        lines->carriage_returns =
            !memchr(text, '\n', lines->size) && memchr(text, '\r', lines->size);
    lines->started = true;
    for (size_t i = 0; lines->carriage_returns && i < lines->size; i++)
        if (text[i] == '\r')
            text[i] = '\n';
}

static bool fill(vk_lines *lines, size_t size, vk_error *error)
{
    char *text = lines->buffer;
    lines->start = lines->end = lines->at = text;
    if (!read_up_to(lines, size, error))
        return false;
    replace_carriage_returns(lines);
    if (lines->last && lines->size > 0 && text[lines->size - 1] != '\n') {
        text[lines->size++] = '\n';
        lines->unended = true;
    }
    memset(text + lines->size, '\n', VK_LINES_SLACK);

    /* Only the first line can be longer than what was just read. */
    if ((const char *)rawmemchr(text, '\n') - text > VK_CAPTURE_MAX_LINE)
        return vk_fail(error, "the line is longer than the limit of %d bytes", VK_CAPTURE_MAX_LINE);
    const char *last_end = memrchr(text, '\n', lines->size);
    lines->end = last_end ? last_end + 1 : text;
    lines->lines_inside = count_line_ends(text, lines->end);
    const char *zero = memchr(text, 0, (size_t)(lines->end - text));
    if (zero) {
        lines->at = zero;
        return vk_fail(error, "a zero byte in the text: the file is corrupt");
    }
    return true;
}

bool vk_lines_open(vk_lines *lines, vk_bytes *bytes, vk_error *error)
{
    *lines = (vk_lines){.bytes = bytes, .buffer = malloc(CAPACITY + CODED_BYTES)};
    if (!lines->buffer)
        return vk_fail(error, "out of memory");
    size_t size;
    const uint8_t *head = vk_bytes_head(bytes, &size);
    const char *encoding = vk_wide_encoding(head, size);
    if (encoding) {
        lines->decoder = iconv_open("UTF-8", encoding);
        if ((intptr_t)lines->decoder == -1)
            return vk_fail(error, "this system cannot read %s: save it as UTF-8", encoding);
        lines->coded = lines->buffer + CAPACITY;
    }
    if (!fill(lines, VK_CAPTURE_MAX_LINE + 1, error))
        return false;
    while (lines->end - lines->at >= 3 && memcmp(lines->at, "\xef\xbb\xbf", 3) == 0)
        lines->start = lines->at += 3;
    return true;
}

void vk_lines_close(vk_lines *lines)
{
    if (lines->coded)
        iconv_close(lines->decoder);
    free(lines->buffer);
}

bool vk_lines_next(vk_lines *lines, vk_error *error)
{
    lines->lines_before += lines->lines_inside;
    lines->size -= (size_t)(lines->end - lines->buffer);
    memmove(lines->buffer, lines->end, lines->size);
    return fill(lines, lines->size + STEP, error);
}

long vk_lines_number(const vk_lines *lines)
{
    bool past_the_end = lines->last && lines->at == lines->end && lines->end > lines->start;
    return lines->lines_before + count_line_ends(lines->start, lines->at) + !past_the_end;
}

bool vk_span_is(vk_span span, const char *word)
{
    return strlen(word) == span.size && strncasecmp(span.text, word, span.size) == 0;
}

bool vk_span_is_any(vk_span span, const char *const *words)
{
    while (*words && !vk_span_is(span, *words))
        words++;
    return *words != NULL;
}

vk_label vk_span_show(vk_span span)
{
    enum { SHOWN = 40 };
    vk_label label = vk_label_of("%.*s%s", span.size > SHOWN ? SHOWN : (int)span.size, span.text,
                                 span.size > SHOWN ? "..." : "");
    vk_make_printable(label.text);
    return label;
}
