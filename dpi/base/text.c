#include "base/text.h"

#include "base/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 48 };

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
    vk_text_free(text);
    return vk_fail_at(error, path, line);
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

size_t vk_prefix_length(const char *text, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (*text == **prefixes && strncmp(text, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

size_t vk_rank_of(const char *word, const char *const *list)
{
    size_t rank = 0;
    while (list[rank] && strcmp(list[rank], word) != 0)
        rank++;
    return rank;
}

bool vk_is_any(const char *word, const char *const *list)
{
    return list[vk_rank_of(word, list)] != NULL;
}

static size_t blank_length(const char *text)
{
    static const char *const blanks[] = {" ",      "\t",     "\f",     "\v",     "\u00a0",
                                         "\u2009", "\u200b", "\u202f", "\u3000", NULL};
    return vk_prefix_length(text, blanks);
}

size_t vk_quote_length(const char *text)
{
    static const char *const quotes[] = {"\"", "\u201c", "\u201d", "\u201e", "\uff02", NULL};
    return vk_prefix_length(text, quotes);
}

static const char *skip_blanks(const char *text)
{
    for (size_t length; (length = blank_length(text)) > 0;)
        text += length;
    return text;
}

static bool begins_with(const char *text, char c)
{
    return *text == c || vk_ascii_twin(text) == c;
}

/* Returns the bytes that it took. */
static size_t keep(vk_words *words, size_t at, const char *text)
{
    char twin = vk_ascii_twin(text);
    words->store[at] = (char)(twin ? twin : *text);
    memcpy(words->typed[at], twin ? text : "\0\0", sizeof words->typed[at]);
    return twin ? sizeof words->typed[at] : 1;
}

bool vk_words_split(vk_words *words, const char *line, vk_error *error)
{
    size_t used = 0;
    words->count = 0;
    if (strlen(line) > VK_TEXT_MAX_LINE)
        return vk_fail(error, "the line is over %d bytes long", VK_TEXT_MAX_LINE);
    for (line = skip_blanks(line); *line && !begins_with(line, '#'); line = skip_blanks(line)) {
        bool in_quotes = false, after_equals = false;
        words->quoted[words->count] = false;
        words->word[words->count] = words->store + used;
        while (*line && (in_quotes || !begins_with(line, '#'))) {
            if (vk_quote_length(line)) {
                line += vk_quote_length(line);
                in_quotes = !in_quotes;
                after_equals = false;
                words->quoted[words->count] = true;
            } else if (in_quotes || !blank_length(line)) {
                after_equals = begins_with(line, '=');
                line += keep(words, used++, line);
            } else if (after_equals || begins_with(skip_blanks(line), '=')) {
                line = skip_blanks(line);
            } else {
                break;
            }
        }
        words->store[used++] = '\0';
        if (strstr(words->word[words->count++], VK_UNREADABLE))
            return vk_fail(error, "a character cannot be read, because the file's encoding is "
                                  "damaged or cannot be told for certain: save as UTF-8");
        if (in_quotes)
            return vk_fail(error, "a quotation mark is not closed");
    }
    return true;
}

void vk_append_typed(char *buffer, size_t size, const vk_words *words, const char *word)
{
    char text[VK_TEXT_MAX_LINE + 1], *out = text;
    for (; *word; word++) {
        const char *typed = words->typed[word - words->store];
        size_t length = *typed ? sizeof words->typed[0] : 1;
        memcpy(out, *typed ? typed : word, length);
        out += length;
    }
    vk_append(buffer, size, "%.*s", (int)(out - text), text);
}

char *vk_trim_end(char *text, const char *blanks)
{
    for (size_t length = strlen(text); length > 0 && strchr(blanks, text[length - 1]);)
        text[--length] = '\0';
    return text;
}

char *vk_trim(char *text, const char *blanks)
{
    return vk_trim_end(text + strspn(text, blanks), blanks);
}

char *vk_cut(char *text, char mark)
{
    strsep(&text, (const char[]){mark, '\0'});
    return text;
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool vk_same_word(const char *a, const char *b)
{
    for (; *a && lower(*a) == lower(*b); a++)
        b++;
    return *a == *b;
}

static bool alike(char a, char b)
{
    return lower(a) == lower(b) || ((a == '-' || a == '_') && (b == '-' || b == '_'));
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits from one word to the other, a swap of neighbours being one. */
static size_t distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_NAME);
    size_t columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

static bool same_name(const char *a, const char *b)
{
    for (; *a && alike(*a, *b); a++)
        b++;
    return *a == *b;
}

static const char *name_at(const char *const *names, size_t index, size_t stride)
{
    return *(const char *const *)(const void *)((const char *)names + index * stride);
}

int vk_choose(const char *word, const char *const *names, size_t count, size_t stride,
              const char *what, vk_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (name_at(names, i, stride) && same_name(word, name_at(names, i, stride)))
            return (int)i;

    const char *nearest = NULL;
    size_t least = smaller(strlen(word) / 3 + 2, 4);
    char list[1024] = "";
    for (size_t i = 0; i < count; i++) {
        const char *name = name_at(names, i, stride);
        if (!name)
            continue;
        vk_append(list, sizeof list, "%s%s", *list ? ", " : "", name);
        size_t edits = distance(word, name);
        if (edits < least && edits < strlen(name)) {
            least = edits;
            nearest = name;
        }
    }
    if (nearest)
        vk_error_set(error, "unknown %s %.80s: did you mean %s?", what, word, nearest);
    else
        vk_error_set(error, "unknown %s %.80s: expected one of %s", what, word, list);
    return -1;
}
