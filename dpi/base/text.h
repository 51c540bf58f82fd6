/* Text that users type or save: encodings, lines, words and near misses. */
#ifndef VK_BASE_TEXT_H
#define VK_BASE_TEXT_H

#include "base/print.h"

enum {
    VK_TEXT_MAX_BYTES = 16 << 20,
    VK_TEXT_MAX_LINE = 16384,
};

/* A small file of lines, held as UTF-8. It may come with a byte-order mark, as UTF-16 or UTF-32, in
 * a code page that encoding.h knows, and with any kind of line end. */
typedef struct {
    char *data;
    size_t size, next;
    long line; /* of the line last read, from 1 */
} vk_text;

/* The words of one line. Blanks of any kind part them, "..." (or curly quotes) makes one word, and
 * # starts a comment. `a = b` is joined into `a=b`. Full-width characters become ASCII. */
typedef struct {
    size_t count;
    char *word[VK_TEXT_MAX_LINE / 2 + 1];
    bool quoted[VK_TEXT_MAX_LINE / 2 + 1];
    char store[VK_TEXT_MAX_LINE * 2];
    char typed[VK_TEXT_MAX_LINE * 2][3]; /* the full-width character behind a byte of the store */
} vk_words;

/* The error names the file, and the line where there is one. */
bool vk_text_load(vk_text *text, const char *path, vk_error *error);
bool vk_text_decode(vk_text *text, const void *bytes, size_t size, const char *path,
                    vk_error *error);
void vk_text_free(vk_text *text);

/* The next line without its end, or NULL. No line is longer than VK_TEXT_MAX_LINE. */
char *vk_text_line(vk_text *text);

/* Fails on a quote that is not closed, and on a character that could not be decoded. */
bool vk_words_split(vk_words *words, const char *line, vk_error *error);

/* Of the quotation mark, of any kind, that the text begins with; or 0. */
size_t vk_quote_length(const char *text);

/* For names: adds a word, or a piece of one, to the string in `buffer` as it was typed. */
void vk_append_typed(char *buffer, size_t size, const vk_words *words, const char *word);

/* Cuts these characters off the end of the text, or off both ends, and gives what is left. */
char *vk_trim_end(char *text, const char *blanks);
char *vk_trim(char *text, const char *blanks);

/* Ends the text at its first `mark`, and gives what follows; NULL if it has none. */
char *vk_cut(char *text, char mark);

static inline bool vk_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The length of the first of a NULL-ended list that the text begins with, or 0. */
size_t vk_prefix_length(const char *text, const char *const *prefixes);

/* Whether a NULL-ended list has the word. */
bool vk_is_any(const char *word, const char *const *list);

/* Its place there. One that is not in the list comes after the last. */
size_t vk_rank_of(const char *word, const char *const *list);

/* Equal but for ASCII letter case. */
bool vk_same_word(const char *a, const char *b);

/* The index of `word` among `count` names that lie `stride` bytes apart, in any letter case and
 * with '-' for '_'; NULL names are passed over. Otherwise -1, and the error says
 * "unknown <what> vkl12: did you mean vkl128?" or lists the names. */
int vk_choose(const char *word, const char *const *names, size_t count, size_t stride,
              const char *what, vk_error *error);

/* vk_choose over an array of strings, or over one member of an array of structs. */
#define VK_CHOOSE(word, array, what, error)                                                        \
    vk_choose(word, array, VK_COUNT(array), sizeof((array)[0]), what, error)
#define VK_CHOOSE_BY(word, array, member, what, error)                                             \
    vk_choose(word, &(array)[0].member, VK_COUNT(array), sizeof((array)[0]), what, error)

#endif
