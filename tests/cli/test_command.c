/* The vksim command's frame, `parts` and `flags`. */
#include "cli/cli.h"
#include "support/testbenches.h"

static const char *const commands[] = {"run", "check", "flags", "sweep", "view", "merge", "parts"};

Test(command, help_names_each_command_and_the_man_page_each_option)
{
    outcome help = VKSIM("--help");
    assert_status(help, 0);
    const char *manual = SHELL_IN(NULL, "sed 's/\\\\-/-/g' docs/vksim.1").out;
    for (size_t i = 0; i < VK_COUNT(commands); i++) {
        assert_contains(help.out, text_of("\n  %s ", commands[i]));
        outcome own = VKSIM("help", commands[i]);
        assert_status(own, 0);
        assert_contains(own.out, text_of("Usage: vksim %s", commands[i]));
        assert_contains(manual, text_of("vksim %s", commands[i]));
        for (const char *option = own.out; (option = strstr(option, "   --")); option += 5)
            assert_contains(manual, text_of("%.*s", (int)strcspn(option + 3, "= \n"), option + 3));
    }
    assert_contains(VKSIM("--version").out, "vksim 1.");
}

static void assert_refused(outcome run, const char *says)
{
    assert_status(run, 2);
    assert_contains(run.err, says);
    cr_assert_str_empty(run.out);
}

Test(command, mistakes_exit_2_with_a_near_miss)
{
    assert_refused(RUN(project("build/vksim")), "Usage: vksim COMMAND");
    assert_refused(VKSIM("chekc"), "did you mean check?");
    assert_refused(VKSIM("--verison"), "did you mean --version?");
    assert_refused(VKSIM("parts", "vkl12"), "did you mean vkl128?");
    assert_refused(VKSIM("parts", "vkl128", "--vd=5"), "did you mean --vdd?");
    assert_refused(VKSIM("parts", "vkl128", "--VDD=5"), "did you mean --vdd?");
    assert_refused(VKSIM("parts", "vkl128", "--vdd"), "--vdd needs a value");
    assert_refused(VKSIM("parts", "vkl128", "vk1024b"), "takes one part");
    assert_refused(VKSIM("flags", "my_tb.sv"), "takes no argument");
    assert_refused(SHELL_IN(NULL, "build/vksim parts >/dev/full"), "cannot write");
}

static const char *line_of(const char *text, const char *start)
{
    const char *line = strstr(text, text_of("\n%s ", start));
    cr_assert_not_null(line, "no line %s in %s", start, text);
    return text_of("%.*s", (int)strcspn(line + 1, "\n"), line + 1);
}

Test(command, parts_gives_limits_with_their_sources_at_the_chosen_supply)
{
    assert_contains(line_of(VKSIM("parts").out, "vkl128"), "I2C");
    const char *low = line_of(VKSIM("parts", "VKL128").out, "t_LOW");
    assert_contains(low, "1300 ns");
    assert_contains(low, "§10.3");
    assert_contains(line_of(VKSIM("parts", "vk1024b").out, "F_CLK"), "150 kHz");
    assert_contains(line_of(VKSIM("parts", "vk1024b", "--vdd", "5").out, "F_CLK"), "300 kHz");
    assert_contains(line_of(VKSIM("parts", "vk1024b").out, "t_su"), "typical only");
}

Test(command, flags_is_one_line_and_follows_a_link_to_the_command)
{
    outcome run =
        SHELL_IN(scratch("."), "ln -s \"$1\" linked; ./linked flags", project("build/vksim"));
    assert_status(run, 0);
    cr_assert_eq(strchr(run.out, '\n'), run.out + strlen(run.out) - 1);
    assert_contains(run.out, "/libvksim.a");
    cr_assert_null(strstr(run.out, "/rtl "), "it would hide a user's own copy of a master");
}

Test(command, flags_leaves_an_existing_obj_dir_alone)
{
    const char *kept = write_scratch("a b/obj_dir/kept", "mine");
    outcome run = RUN_IN(scratch("a b"), project("build/vksim"), "flags");
    assert_status(run, 0);
    assert_contains(run.err, "add --Mdir /");
    cr_assert_str_eq(read_file(kept), "mine");
}

Test(command, a_quoted_argument_survives_the_shell)
{
    char command[128] = "";
    static const char *const words[] = {"printf", "[%s]", "a-b", "it's $x", "", "*"};
    for (size_t i = 0; i < VK_COUNT(words); i++)
        vk_append_argument(command, sizeof command, words[i]);
    assert_contains(command, " a-b ");
    cr_assert_str_eq(RUN("sh", "-c", command).out, "[a-b][it's $x][][*]");
}
