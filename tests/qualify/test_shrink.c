/* Shrinking, against made-up faults. */
#include "qualify/shrink.h"
#include "support/support.h"

#include <stdlib.h>

static bool has_all(void *parts, const char *text)
{
    for (const char *const *part = parts; *part; part++)
        if (!strstr(text, *part))
            return false;
    return true;
}

static const char *shrunk(const char *traffic, const char *const *parts)
{
    char *text = vk_shrink(text_of("part x\n\n%s\non\n", traffic), has_all, (void *)parts);
    const char *kept = text_of("%s", text);
    free(text);
    return kept;
}

Test(shrink, keeps_the_settings_the_tail_and_what_the_fault_needs)
{
    cr_assert_str_eq(
        shrunk("wait 1us\npace 0 3us 7us 0\nwrite 80 01 11 22 33 44\nread xx*3\nstall 0\n",
               (const char *[]){"7us", " 33", NULL}),
        "part x\n\npace 7us\nwrite 80 01 33\n\non\n");
}

Test(shrink, a_write_whose_bytes_do_not_matter_loses_them_all)
{
    cr_assert_str_eq(shrunk("wait 1us\nwrite refuse=1 80 01 11\n", (const char *[]){"write", NULL}),
                     "part x\n\nwrite\n\non\n");
}

Test(shrink, a_fault_in_the_tail_leaves_no_traffic)
{
    cr_assert_str_eq(shrunk("wait 1us\nwrite 00\n", (const char *[]){"\non\n", NULL}),
                     "part x\n\n\non\n");
}

static bool is_long(void *context, const char *text)
{
    const char *star = strchr(text, '*');
    ++*(int *)context;
    return star ? strtol(star + 1, NULL, 10) >= 200 : strlen(text) > 600;
}

Test(shrink, finds_a_length_in_few_tries)
{
    const char *line = "write 80 1F";
    int tries = 0;
    for (int i = 0; i < 300; i++)
        line = text_of("%s %02X", line, i % 251);
    char *text = vk_shrink(text_of("part x\n\n%s\n\non\n", line), is_long, &tries);
    cr_assert_str_eq(text, "part x\n\nwrite 80 1F 00*200\n\non\n");
    cr_assert_lt(tries, 50);
    free(text);
}
