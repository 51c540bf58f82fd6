#include "parts/segs.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

int vk_read_pin(const char **text, const char *kind)
{
    if (strncasecmp(*text, kind, strlen(kind)) == 0)
        *text += strlen(kind);
    size_t length = strspn(*text, "0123456789");
    int pin = length >= 1 && length <= 4 ? (int)strtol(*text, NULL, 10) : -1;
    *text += length;
    return pin;
}

static int read_seg(const char **text)
{
    *text += strspn(*text, " \t");
    int pin = vk_read_pin(text, "SEG");
    *text += strspn(*text, " \t");
    return pin;
}

bool vk_segs_parse(const char *text, vk_segs *set, vk_error *error)
{
    vk_segs found = {0};
    const char *rest = text;
    do {
        int first = read_seg(&rest);
        size_t mark = vk_prefix_length(rest, VK_LIST("...", "..", "…", "–", "~", "-"));
        rest += mark;
        int last = mark ? read_seg(&rest) : first;
        if (first < 0 || last < 0)
            return vk_fail(error, "\"%s\" is no list of SEG pins: write it like 0..5 13..24", text);
        if (last < first)
            return vk_fail(error, "the run %d..%d must begin at its lower end", first, last);
        if (last >= VK_MAX_SEG)
            return vk_fail(error, "no part has SEG%d", last);
        while (first <= last)
            vk_segs_put(&found, first++, true);
        rest += strspn(rest, ",; \t");
    } while (*rest);
    *set = found;
    return true;
}

void vk_segs_list(vk_segs set, char *text, size_t size)
{
    text[0] = '\0';
    VK_EACH_SEG (seg, set) {
        if (!vk_segs_has(set, seg - 1))
            vk_append(text, size, "%s%d", text[0] ? ", " : "", seg);
        else if (!vk_segs_has(set, seg + 1))
            vk_append(text, size, "-%d", seg);
    }
}
