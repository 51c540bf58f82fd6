#include "report/columns.h"

#include "base/print.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool has_colour(FILE *out)
{
    const char *off = getenv("NO_COLOR"), *term = getenv("TERM");
    return fileno(out) >= 0 && isatty(fileno(out)) && !(off && *off) &&
           !(term && strcmp(term, "dumb") == 0);
}

void vk_paint(FILE *out, const char *tone, const char *text)
{
    static const char *const codes[][2] = {
        {"pass", "32"},    {"expected-fail", "32"}, {"fail", "1;31"}, {"error", "1;31"},
        {"empty", "1;31"}, {"warn", "33"},          {"tight", "33"},  {"undecided", "33"},
        {"waived", "36"},  {"not-measured", "2"},   {"title", "1"}};
    for (size_t i = 0; i < VK_COUNT(codes); i++) {
        if (strcmp(codes[i][0], tone) == 0 && has_colour(out)) {
            fprintf(out, "\033[%sm%s\033[0m", codes[i][1], text);
            return;
        }
    }
    fputs(text, out);
}

void vk_wrap(FILE *out, int column, int indent, const char *text)
{
    while (*text) {
        size_t length = 0, last_blank = 0;
        int width = column;
        for (; text[length] && text[length] != '\n'; length++) {
            if (text[length] == ' ')
                last_blank = length;
            width += (text[length] & 0xC0) != 0x80;
            if (width > VK_COLUMNS && last_blank) {
                length = last_blank;
                break;
            }
        }
        fwrite(text, 1, length, out);
        text += length + (text[length] != '\0');
        if (*text)
            fprintf(out, "\n%*s", indent, "");
        column = indent;
    }
    fputc('\n', out);
}

void vk_wrap_indented(FILE *out, int indent, const char *text)
{
    if (!*text)
        return;
    fprintf(out, "%*s", indent, "");
    vk_wrap(out, indent, indent, text);
}
