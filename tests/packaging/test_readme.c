/* A newcomer's first minutes: the README's own commands, in their order, in a tree never built. */
#include "support/testbenches.h"

#include <stdlib.h>
#include <sys/stat.h>

/* The text between `before`, looked for from `text` on, and the next `after`. */
static const char *between(const char *text, const char *before, const char *after)
{
    const char *start = strstr(text, before);
    cr_assert_not_null(start, "the README has no %s", before);
    start += strlen(before);
    const char *end = strstr(start, after);
    cr_assert_not_null(end);
    return text_of("%.*s", (int)(end - start), start);
}

/* What a clone would hold, but with the edits that are not committed yet. */
static const char *copy_the_sources(void)
{
    static const char copy[] = "mkdir \"$1\"\n"
                               "tar -c --exclude=./build --exclude=./.git --exclude=obj_dir "
                               "--exclude=vksim-out . | tar -x -C \"$1\"";
    assert_status(SHELL_IN(NULL, copy, scratch("vksim")), 0);
    return scratch("vksim");
}

/* One vector, one part, unoptimised code and the benches that are built already. And `make setup`
 * must leave the system alone. */
static void keep_it_short(void)
{
    cr_assert_eq(chmod(write_scratch("bin/apt-get", "#!/bin/sh\n"), 0755), 0);
    cr_assert_eq(chmod(write_scratch("bin/sudo", "#!/bin/sh\n"), 0755), 0);
    setenv("PATH", text_of("%s:%s", scratch("bin"), getenv("PATH")), 1);
    setenv("VECTORS", "vectors/vkl128/init.vec", 1);
    setenv("QUALIFIED", "vk1024b", 1);

    setenv("CFLAGS", "-O0", 1);
    setenv("VKSIM_CACHE", project("build/cache"), 1);
}

Test(readme, its_commands_lead_from_a_clean_tree_to_a_users_testbench)
{
    const char *readme = read_file("README.md"), *tree = copy_the_sources();
    keep_it_short();
    const char *lines = between(readme, "```sh\n", "```");
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1) {
        const char *line = text_of("%.*s", (int)strcspn(lines, "#\n"), lines);
        /* The tests would run this one again, so make only says what it would do for them. */
        setenv("MAKEFLAGS", strstr(line, " test") ? "n" : "", 1);
        assert_status(SHELL_IN(tree, line), 0);
    }
    assert_contains(read_file(text_of("%s/%s", tree, between(readme, "The reports are\n`", "`"))),
                    "PASS");
    assert_contains(read_file(text_of("%s/build/qualify/vk1024b/index.html", tree)),
                    "checks proved");

    build_quickly();
    const char *command = text_of("%s/%s", tree, between(readme, "The command is `", "vksim`"));
    setenv("PATH", text_of("%s:%s", command, getenv("PATH")), 1);
    assert_status(RUN_IN(tree, "cp", "-r", "docs/examples/testbench", scratch("mine")), 0);
    assert_status(SHELL_IN(scratch("mine"), between(readme, "and build with `", "`")), 0);
    outcome run = RUN_IN(scratch("mine"), "obj_dir/Vmy_tb");
    assert_status(run, 0);
    assert_contains(run.out, "\nPASS: ");
    assert_status(SHELL_IN(scratch("mine"), "obj_dir/Vmy_tb >/dev/full"), 2);
}

Test(readme, the_proofs_name_a_missing_solver)
{
    static const char line[] = "for tool in bash mkdir yosys yosys-smtbmc; do\n"
                               "  ln -s \"$(command -v $tool)\" \"$1\"; done\n"
                               "PATH=$1 bash tests/formal/prove.sh \"$1\" i2c-cover-1000000";
    outcome result = SHELL_IN(NULL, line, scratch(""));
    assert_status(result, 2);
    assert_contains(result.err, "need z3 (Debian package z3)");
}
