#include "base/text.h"

#include "base/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
