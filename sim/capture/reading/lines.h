/* A text file of any size as a moving window of whole lines, in UTF-8 and ended by '\n'. */
#ifndef VK_CAPTURE_READING_LINES_H
#define VK_CAPTURE_READING_LINES_H

#include "capture/reading/bytes.h"

#include <iconv.h>
#include <string.h>

/* So many bytes can be read past a window's end, for loads of a whole register. */
enum { VK_LINES_SLACK = 64 };

typedef struct {
    const char *start, *end;
    const char *at; /* the parser's place, which an error names */
    bool last;      /* no window follows */
    bool unended;   /* the file's last line had no line end, and was given one */

    vk_bytes *bytes;
    char *buffer;
    size_t size;
    long lines_before, lines_inside;
    bool started, carriage_returns;
    iconv_t decoder;
    char *coded; /* input for the decoder, or NULL without one */
    size_t coded_size;
} vk_lines;

/* Whether a file that begins like this is text in some encoding. */
bool vk_lines_is_text(const uint8_t *head, size_t size);

/* Loads the first window, which holds about VK_CAPTURE_MAX_LINE bytes. Close even on failure. */
bool vk_lines_open(vk_lines *lines, vk_bytes *bytes, vk_error *error);
void vk_lines_close(vk_lines *lines);

/* Moves on from a window that is not the last. The new one may be empty. */
bool vk_lines_next(vk_lines *lines, vk_error *error);

/* The number of the line that holds `at`, from 1. */
long vk_lines_number(const vk_lines *lines);

/* A piece of a window. */
typedef struct {
    const char *text;
    size_t size;
} vk_span;

static inline vk_span vk_span_of(const char *text)
{
    return (vk_span){text, strlen(text)};
}

/* Equal but for ASCII letter case: to the word, or to one of a NULL-ended list. */
bool vk_span_is(vk_span span, const char *word);
bool vk_span_is_any(vk_span span, const char *const *words);

/* The span's beginning, fit for a message. */
vk_label vk_span_show(vk_span span);

#endif
