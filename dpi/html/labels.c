/* The colours, headings and links that every section uses. */
#include "html/page.h"

#include <string.h>

const char *vk_html_tone(const char *level)
{
    static const char *const tones[][2] = {{"pass", "pass"},          {"warn", "warn"},
                                           {"undecided", "warn"},     {"waived", "info"},
                                           {"expected-fail", "info"}, {"not-measured", "none"}};
    for (size_t i = 0; i < VK_COUNT(tones); i++)
        if (strcmp(tones[i][0], level) == 0)
            return tones[i][1];
    return "fail";
}

const char *vk_html_check_tone(const json_t *check)
{
    return vk_doc_flag(check, "tight") ? "warn" : vk_html_tone(vk_doc_text(check, "status"));
}

void vk_html_vector_link(FILE *out, const char *name)
{
    fputs("<a href=\"./", out);
    for (const char *c = name; *c; c++) {
        bool plain = strchr("/._-0123456789", *c) || ((*c | 0x20) >= 'a' && (*c | 0x20) <= 'z');
        fprintf(out, plain ? "%c" : "%%%02X", (unsigned char)*c);
    }
    vk_markup(out, "/index.html\">%s</a>", name);
}

const char *vk_html_group(const json_t *check)
{
    return vk_doc_is(check, "group", "bus")     ? "Bus timing"
           : vk_doc_is(check, "group", "board") ? "Supply and levels"
                                                : "LCD drive";
}
