/* `vksim parts`. */
#include "support/support.h"

static const char *line_of(const char *text, const char *start)
{
    const char *line = strstr(text, text_of("\n%s ", start));
    cr_assert(line, "no line for %s", start);
    return text_of("%.*s", (int)strcspn(line + 1, "\n"), line + 1);
}

Test(parts, the_list_says_how_well_each_is_known_and_where_a_sibling_starts_from)
{
    outcome result = VKSIM("parts");
    assert_status(result, 0);
    assert_contains(line_of(result.out, "ht1621"), "own; recorded");
    assert_contains(line_of(result.out, "vk2c22b"), "borrowed: AiP16C22");
    assert_contains(line_of(result.out, "ht16c21"), "own, and HT16C24A");
    assert_contains(line_of(result.out, "vk1056b"), "start from vk1128c");
    assert_contains(VKSIM("parts", "vkl144").out,
                    "Borrowed: Its limits and commands are those of the VKL128");
    assert_contains(line_of(VKSIM("parts", "ht16c24", "--vdd", "2.5V").out, "t_LOW"), "4700 ns");
}
