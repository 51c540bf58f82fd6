/* The half of text.h that deals in words. */
#include "base/text.h"

#include "base/encoding.h"

#include <string.h>

enum { LONGEST_NAME = 48 };

static size_t starts_with_any(const char *text, const char *const *marks, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (*text == marks[i][0] && strncmp(text, marks[i], strlen(marks[i])) == 0)
            return strlen(marks[i]);
    return 0;
}

static size_t blank_length(const char *text)
{
    static const char *const blanks[] = {" ",      "\t",     "\f",     "\v",    "\u00a0",
                                         "\u2009", "\u200b", "\u202f", "\u3000"};
    return starts_with_any(text, blanks, VK_COUNT(blanks));
}

static size_t quote_length(const char *text)
{
    static const char *const quotes[] = {"\"", "\u201c", "\u201d", "\u201e", "\uff02"};
    return starts_with_any(text, quotes, VK_COUNT(quotes));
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
            if (quote_length(line)) {
                line += quote_length(line);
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
