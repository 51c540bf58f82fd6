/* The tutorial's commands, in one shell, must print what it shows. */
#include "support/testbenches.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_SHOWN = 100 };

/* As much of a checkout as the tutorial uses, and a GTKWave that only says what it was given. */
static void make_checkout(void)
{
    cr_assert_eq(chmod(write_scratch("build/gtkwave", "#!/bin/sh\necho \"gtkwave $*\"\n"), 0755),
                 0);
    cr_assert_eq(symlink(project("build/vksim"), scratch("build/vksim")), 0);
    cr_assert_eq(symlink(project("docs"), scratch("docs")), 0);
    cr_assert_eq(symlink(project("vectors"), scratch("vectors")), 0);
    setenv("DISPLAY", ":0", 1);
    setenv("GITHUB_SHA", "4f2a", 1);
}

Test(tutorial, its_commands_print_what_it_shows)
{
    const char *script = "set +e\n", *shown[MAX_SHOWN];
    char *rest = (char *)read_file("docs/tutorial.md");
    size_t count = 0;
    bool in_console = false;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        const char *job = strstr(line, "- run: vksim ");
        if (strncmp(line, "```", 3) == 0)
            in_console = strcmp(line, "```console") == 0;
        else if (job || (in_console && *line == '$'))
            script = text_of("%s%s\n", script, job ? job + strlen("- run: ") : line + 2);
        else if (in_console && *line && strcmp(line, "...") != 0)
            shown[count++] = text_of("\n%s\n", line);
        cr_assert_lt(count, MAX_SHOWN);
    }
    make_checkout();
    outcome session = SHELL_IN(scratch(""), script);
    assert_status(session, 0);
    assert_contains(session.out, "waves.gtkw");
    assert_contains(read_file(scratch("build/tutorial/vksim-out/summary.md")), "4f2a");
    cr_assert_gt(count, 20);
    const char *printed = text_of("\n%s", session.out);
    for (size_t i = 0; i < count; i++) {
        assert_contains(printed, shown[i]);
        printed = strstr(printed, shown[i]) + 1;
    }
}
