#include "base/text.h"

#include "base/encoding.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void vk_make_printable(char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        size_t length = vk_character_length(text, left);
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
    if (last >= used && vk_character_length(buffer + last, size - 1 - last) == 0)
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
    text->size = size;
    text->data = vk_to_utf8(vk_encoding_of_file(bytes, size), bytes, &text->size);
    if (!text->data)
        return vk_fail(error, "%s: out of memory", path);
    long line = 0;
    if (split_lines(text, &line, error))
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
