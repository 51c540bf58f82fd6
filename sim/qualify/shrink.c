/* Delta debugging: first on the lines, and then on the items of each. */
#include "qualify/shrink.h"

#include "base/text.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each try is a simulation. What is reached by then is short enough to read. */
enum { MOST_TRIES = 500, ROUNDS = 3, MANY = 8 };

/* A line is a row of words, of which the first is its keyword. NULL has been cut. */
typedef struct {
    const char **words;
    size_t count;
} line;

typedef struct {
    const char *head, *tail;
    size_t head_size;
    line *lines;
    size_t line_count;
    const char **keywords; /* of the lines, so that those are cut as words are */

    vk_still_fails *fails;
    void *context;
    int tries;
    bool changed;
} shrinker;

/* Equal items in a row are written as 00*16. */
static void write_items(FILE *out, const line *items)
{
    const char *run = NULL;
    size_t length = 0;
    for (size_t i = 0; i <= items->count; i++) {
        const char *word = i < items->count ? items->words[i] : "";
        if (!word)
            continue;
        if (run && strcmp(word, run) == 0 && !strchr(word, '*')) {
            length++;
            continue;
        }
        if (run)
            fprintf(out, length > 2 ? " %s*%zu" : " %s", run, length);
        if (run && length == 2)
            fprintf(out, " %s", run);
        run = word;
        length = 1;
    }
}

static char *spell(const shrinker *self)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    fwrite(self->head, 1, self->head_size, out);
    for (size_t i = 0; i < self->line_count; i++) {
        if (!self->keywords[i])
            continue;
        fputs(self->keywords[i], out);
        write_items(out, &self->lines[i]);
        fputc('\n', out);
    }
    fputs(self->tail, out);
    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}

/* Puts `by` in the place of the words from `first` up to `end` that are left, and keeps that if the
 * vector still fails. */
static bool try_change(shrinker *self, const char **first, const char **end, const char *by)
{
    size_t size = (size_t)(end - first) * sizeof *first;
    bool differs = false;
    const char **before = self->tries < MOST_TRIES && size ? (const char **)malloc(size) : NULL;
    if (!before)
        return false;
    memcpy((void *)before, (const void *)first, size);
    for (const char **word = first; word < end; word++) {
        differs |= *word && !(by && strcmp(*word, by) == 0);
        *word = *word ? by : NULL;
    }
    char *text = differs ? spell(self) : NULL;
    self->tries += differs;
    bool kept = text && self->fails(self->context, text);
    if (!kept)
        memcpy((void *)first, (const void *)before, size);
    self->changed |= kept;
    free(text);
    free((void *)before);
    return kept;
}

static bool are_alike(const char **first, const char **end)
{
    for (const char **word = first; word < end; word++)
        if (!*word || strcmp(*word, *first) != 0)
            return false;
    return true;
}

/* All of them, or else each half, the later one first: what follows a failure never matters. Of
 * many that are alike, only their number can. */
static void reduce(shrinker *self, const char **first, const char **end, const char *by)
{
    if (try_change(self, first, end, by) || end - first < 2)
        return;
    if (!by && end - first > MANY && are_alike(first, end)) {
        for (ptrdiff_t size = (end - first + 1) / 2; size > 0 && size <= end - first; size /= 2)
            end -= try_change(self, end - size, end, NULL) ? size : 0;
        return;
    }
    reduce(self, first + (end - first) / 2, end, by);
    reduce(self, first, first + (end - first) / 2, by);
}

/* A pattern of one turn does not depend on how many commands come before. */
static void try_single_turns(shrinker *self, const line *items)
{
    const char **words = items->words, **end = words + items->count;
    for (size_t i = 0; i < items->count; i++)
        if (words[i] && try_change(self, words, end, words[i]))
            return;
}

static void shrink_items(shrinker *self, const char *keyword, const line *items)
{
    enum { HEAD_ITEMS = 2 }; /* hold RAM's address, without which data would be commands */
    const char **first = items->words, **end = first + items->count;
    if (vk_is_any(keyword, VK_LIST("pace", "stall", "stretch", "words"))) {
        try_single_turns(self, items);
        reduce(self, first, end, NULL);
        if (strcmp(keyword, "words") != 0)
            reduce(self, first, end, "0");
    } else if (vk_is_any(keyword, VK_LIST("write", "command")) &&
               !try_change(self, first, end, NULL)) {
        while (first < end && *first && strchr(*first, '='))
            first++;
        if (end - first <= HEAD_ITEMS)
            return;
        first += HEAD_ITEMS;
        while (end > first && !end[-1])
            end--;
        if (first < end && *first)
            try_change(self, first, end, *first);
        reduce(self, first, end, NULL);
    }
}

static size_t count_of(const char *text, char mark)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == mark;
    return count;
}

/* `words` has room for all of them. */
static void split(shrinker *self, char *body, const char **words)
{
    for (char *row, *rows = NULL; (row = strtok_r(body, "\n", &rows)); body = NULL) {
        char *rest = NULL;
        line *items = &self->lines[self->line_count];
        self->keywords[self->line_count++] = strtok_r(row, " ", &rest);
        *items = (line){words, 0};
        for (const char *word; (word = strtok_r(NULL, " ", &rest)); items->count++)
            *words++ = word;
    }
}

static bool fails_now(const shrinker *self)
{
    char *text = spell(self);
    bool fails = text && self->fails(self->context, text);
    free(text);
    return fails;
}

/* The tail is left out if it can be, so that the failure stays in lines that can be cut. It comes
 * back because a master that has been mended should get no warning. */
static void shrink(shrinker *self)
{
    const char *tail = self->tail;
    self->tail = "";
    if (!fails_now(self))
        self->tail = tail;
    for (int round = 0; round < ROUNDS && self->changed; round++) {
        self->changed = false;
        reduce(self, self->keywords, self->keywords + self->line_count, NULL);
        for (size_t i = 0; i < self->line_count; i++)
            if (self->keywords[i])
                shrink_items(self, self->keywords[i], &self->lines[i]);
    }
    self->tail = tail;
    if (!fails_now(self))
        self->tail = "";
}

char *vk_shrink(const char *text, vk_still_fails *fails, void *context)
{
    const char *start = strstr(text, "\n\n") + 2, *end = strstr(start, "\n\n") + 1;
    shrinker self = {
        text, end, (size_t)(start - text), .fails = fails, .context = context, .changed = true};
    char *body = strndup(start, (size_t)(end - start)), *shrunk = NULL;
    const char **words = (const char **)calloc(count_of(start, ' ') + 1, sizeof *words);
    self.lines = calloc(count_of(start, '\n') + 1, sizeof *self.lines);
    self.keywords = (const char **)calloc(count_of(start, '\n') + 1, sizeof *self.keywords);
    if (body && words && self.lines && self.keywords) {
        split(&self, body, words);
        shrink(&self);
        shrunk = spell(&self);
    }
    free(body);
    free((void *)words);
    free(self.lines);
    free((void *)self.keywords);
    return shrunk;
}
