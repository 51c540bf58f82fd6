/* The vksim command: finds the subcommand and hands over to it. */
#include "base/text.h"
#include "base/version.h"
#include "cli/cli.h"

#include <signal.h>
#include <string.h>

static const struct {
    const char *name;
    vk_exit (*run)(int argc, const char **argv, vk_error *error);
    const char *arguments, *summary;
} commands[] = {
    {"qualify", vk_cmd_qualify, "--part P",
     "sign your master off, with random and hostile traffic"},
    {"run", vk_cmd_run, "VECTOR...", "play vectors through a synthesizable master into a chip"},
    {"check", vk_cmd_check, "CAPTURE --part P",
     "judge a simulator's, an analyser's or a scope's waveform"},
    {"prove", vk_cmd_prove, "--part P", "prove a design's bus timing for every input"},
    {"flags", vk_cmd_flags, "", "print what a simulator needs for your own testbench"},
    {"sweep", vk_cmd_sweep, "VECTOR", "vary one figure and show where each check fails"},
    {"view", vk_cmd_view, "DIR", "open a result's waves in GTKWave"},
    {"merge", vk_cmd_merge, "DIR... --out DIR", "join the shards of a run into one report"},
    {"parts", vk_cmd_parts, "[PART]", "list the parts, or one part's limits"},
};

static void print_help(FILE *stream)
{
    fputs("vksim checks a host that drives a Vinka LCD driver against the chip's datasheet,\n"
          "and shows what the glass will display.\n\n"
          "Usage: vksim COMMAND [OPTION...]\n\n",
          stream);
    for (size_t i = 0; i < VK_COUNT(commands); i++)
        fprintf(stream, "  %-7s %-17s %s\n", commands[i].name, commands[i].arguments,
                commands[i].summary);
    fputs(
        "\n'vksim COMMAND --help' lists a command's options; 'vksim --version' the release.\n"
        "Exit code: 0 pass, 1 fail, 2 bad input or a missing tool, 3 no transfer reached a chip.\n",
        stream);
}

static vk_exit run_command(int argc, const char **argv, vk_error *error)
{
    int found = VK_CHOOSE_BY(argv[0], commands, name, "command", error);
    if (found < 0)
        return VK_EXIT_BAD_INPUT;
    argv[0] = commands[found].name;
    return commands[found].run(argc, argv, error);
}

static vk_exit run_option(const char *option, vk_error *error)
{
    enum { HELP, VERSION };
    static const char *const options[] = {[HELP] = "--help", [VERSION] = "--version"};
    int found = strcmp(option, "-h") == 0 ? HELP : VK_CHOOSE(option, options, "option", error);
    if (found < 0)
        return VK_EXIT_BAD_INPUT;
    if (found == HELP)
        print_help(stdout);
    else
        puts("vksim " VK_VERSION);
    return VK_EXIT_PASS;
}

static vk_exit dispatch(int argc, const char **argv, vk_error *error)
{
    if (argc < 2) {
        print_help(stderr);
        return VK_EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "help") == 0)
        return argc > 2 ? run_command(2, (const char *[]){argv[2], "--help", NULL}, error)
                        : run_option("--help", error);
    return argv[1][0] == '-' ? run_option(argv[1], error) : run_command(argc - 1, argv + 1, error);
}

int main(int argc, char **argv)
{
    /* A file over the size limit is then an error like a full disk, and leaves nothing behind. */
    signal(SIGXFSZ, SIG_IGN);
    vk_error error = {""};
    return vk_cli_conclude(dispatch(argc, (const char **)(void *)argv, &error), &error);
}
