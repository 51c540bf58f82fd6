/* The commands of the manual's pages do what their comments say. */
#include "proving.h"

#include <stdlib.h>
#include <unistd.h>

static void run_page(const char *page)
{
    static const char fence[] = "```sh\n";
    int blocks = 0;
    cr_assert_eq(symlink(project("docs"), scratch("docs")), 0);
    cr_assert_eq(symlink(project("rtl"), scratch("rtl")), 0);
    setenv("PATH", text_of("%s:%s", project("build"), getenv("PATH")), 1);
    for (const char *at = read_file(page); (at = strstr(at, fence));) {
        at += strlen(fence);
        const char *block = text_of("%.*s", (int)(strstr(at, "```") - at), at);
        const char *comment = strstr(block, "   # ");
        if (!comment)
            continue;
        outcome run = RUN_IN(scratch(""), "sh", "-ec", block);
        assert_status(run, 0);
        assert_contains(run.out, text_of("%.*s", (int)strcspn(comment + 5, "\n"), comment + 5));
        blocks++;
    }
    cr_assert_gt(blocks, 0);
}

Test(manual, the_i2c_monitor_works_in_a_formal_flow_and_a_plain_simulator)
{
    run_page("docs/rtl/vk_i2c_monitor.md");
}

Test(manual, so_does_the_three_wire_monitor)
{
    run_page("docs/rtl/vk_3wire_monitor.md");
}

Test(manual, a_wrapped_register_peripheral_is_proved)
{
    run_page("docs/prove.md");
}
