#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
static size_t character_length(const char *text, size_t left)
{
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)text[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || length > left)
        return 0;
    unsigned code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < smallest[length] || code > 0x10FFFF || surrogate || (code | 1) == 0xFFFF ? 0
                                                                                           : length;
}

void vk_make_printable(char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        size_t length = character_length(text, left);
        unsigned c = (unsigned char)*text;
        bool control = (c < ' ' && c != '\t' && c != '\n') || c == 0x7F ||
                       (length == 2 && c == 0xC2 && (unsigned char)text[1] < 0xA0);
        if (length == 0 || control) {
            *text = '?';
            length = 1;
        }
        text += length;
        left -= length;
    }
}

static VK_PRINTF(4, 0) void print_at(char *buffer, size_t size, size_t used, const char *format,
                                     va_list arguments)
{
    int wanted = vsnprintf(buffer + used, size - used, format, arguments);
    if (wanted < 0 || (size_t)wanted < size - used || size < 2)
        return;
    size_t last = size - 2;
    while (last > used && ((unsigned char)buffer[last] & 0xC0) == 0x80)
        last--;
    if (last >= used && character_length(buffer + last, size - 1 - last) == 0)
        buffer[last] = '\0';
}

void vk_append(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_at(buffer, size, strlen(buffer), format, arguments);
    va_end(arguments);
}

void vk_print(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_at(buffer, size, 0, format, arguments);
    va_end(arguments);
}

static bool is_utf8(const char *text, size_t size)
{
    for (size_t at = 0, length; at < size; at += length) {
        length = character_length(text + at, size - at);
        if (length == 0)
            return false;
    }
    return true;
}

static const char *encoding_of(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    if (size >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
        return "UTF-16LE";
    if (size >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
        return "UTF-16BE";
    bool marked = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
    return marked || is_utf8(bytes, size) ? "UTF-8" : "WINDOWS-1252";
}

/* What does not convert becomes '?', which is harmless in a comment and an error anywhere else. */
static bool convert(vk_text *text, const char *bytes, size_t size, vk_error *error)
{
    const char *encoding = encoding_of(bytes, size);
    size_t unit = strstr(encoding, "-32") ? 4 : strstr(encoding, "-16") ? 2 : 1;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((long)converter == -1)
        return vk_fail(error, "this system cannot read %s; save the file as UTF-8", encoding);
    char *input;
    memcpy(&input, &bytes, sizeof input); /* iconv's prototype lacks the const */
    char *output = text->data;
    size_t room = 3 * size;
    while (size > 0 && iconv(converter, &input, &size, &output, &room) == (size_t)-1 && room > 0) {
        size_t skipped = size < unit ? size : unit;
        input += skipped;
        size -= skipped;
        *output++ = '?';
        room--;
    }
    iconv_close(converter);
    text->size = (size_t)(output - text->data);
    return true;
}

/* Ends every line with NUL, and drops byte-order marks (joined files have several) and DOS's ^Z. */
static bool split_lines(vk_text *text, long *line, vk_error *error)
{
    char *data = text->data;
    size_t kept = 0;
    size_t start = 0;
    *line = 1;
    data[text->size] = '\0';
    for (size_t at = 0; at < text->size; at++) {
        char c = data[at];
        if (c == '\0')
            return vk_fail(error, "this is not a text file: it holds a NUL byte");
        if (strncmp(data + at, "\xEF\xBB\xBF", 3) == 0) {
            at += 2;
        } else if (c == '\r' || c == '\n') {
            size_t returns = c == '\r' && data[at + 1] == '\r' ? 2 : 1;
            if (c == '\r' && data[at + returns] == '\n')
                at += returns;
            data[kept++] = '\0';
            start = kept;
            ++*line;
        } else if (c != '\x1A') {
            data[kept++] = c;
            if (kept - start > VK_TEXT_MAX_LINE)
                return vk_fail(error, "the line is over %d bytes long", VK_TEXT_MAX_LINE);
        }
    }
    data[kept] = '\0';
    text->size = kept;
    return true;
}

bool vk_text_decode(vk_text *text, const void *bytes, size_t size, const char *path,
                    vk_error *error)
{
    *text = (vk_text){0};
    if (size > VK_TEXT_MAX_BYTES)
        return vk_fail(error, "%s: the file is over the limit of %d MiB", path,
                       VK_TEXT_MAX_BYTES >> 20);
    text->data = malloc(3 * size + 1);
    if (!text->data)
        return vk_fail(error, "%s: out of memory", path);
    long line = 0;
    if (convert(text, bytes, size, error) && split_lines(text, &line, error))
        return true;
    vk_error_locate(error, path, line);
    vk_text_free(text);
    return false;
}

bool vk_text_load(vk_text *text, const char *path, vk_error *error)
{
    *text = (vk_text){0};
    FILE *file = fopen(path, "rbe");
    if (!file)
        return vk_fail(error, "%s: cannot read: %s", path, strerror(errno));
    char *bytes = malloc(VK_TEXT_MAX_BYTES + 1);
    size_t size = bytes ? fread(bytes, 1, VK_TEXT_MAX_BYTES + 1, file) : 0;
    bool loaded = bytes && !ferror(file)
                      ? vk_text_decode(text, bytes, size, path, error)
                      : vk_fail(error, "%s: cannot read: %s", path, strerror(errno));
    free(bytes);
    fclose(file);
    return loaded;
}

void vk_text_free(vk_text *text)
{
    free(text->data);
    *text = (vk_text){0};
}

char *vk_text_line(vk_text *text)
{
    if (text->next >= text->size)
        return NULL;
    char *line = text->data + text->next;
    text->next += strlen(line) + 1;
    text->line++;
    return line;
}
