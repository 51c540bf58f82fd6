/* What the vksim command's subcommands share. */
#ifndef VK_CLI_CLI_H
#define VK_CLI_CLI_H

#include "base/command_line.h"
#include "home/home.h"

#include <popt.h>

/* Each is in cmd_<name>.c, gets its own name as argv[0], and returns the exit code. */
vk_exit vk_cmd_run(int argc, const char **argv);
vk_exit vk_cmd_sweep(int argc, const char **argv);
vk_exit vk_cmd_check(int argc, const char **argv);
vk_exit vk_cmd_merge(int argc, const char **argv);
vk_exit vk_cmd_view(int argc, const char **argv);
vk_exit vk_cmd_flags(int argc, const char **argv);
vk_exit vk_cmd_parts(int argc, const char **argv);

#define VK_DEFAULT_OUT "vksim-out"

/* Reads the options of a table whose entries all store through their `arg`, and adds --help.
 * Returns the context, for poptGetArgs and then poptFreeContext, or NULL once it has printed the
 * help. `mistake` is the first, with a near miss, or "". The options after it are read too, since
 * a refused run must know its folder. */
poptContext vk_cli_read(int argc, const char **argv, const struct poptOption *options,
                        const char *usage, vk_error *mistake);

/* The same for a command that has no folder. It prints the mistake, and then returns NULL too. */
poptContext vk_cli_parse(int argc, const char **argv, const struct poptOption *options,
                         const char *usage, vk_exit *status);

/* Each argument that may be a path, for free(). A refused run removes none of them, so that a
 * misspelt --baseline does not cost its file. */
const char **vk_cli_named_paths(int argc, const char **argv);

/* Refuses a run that has not begun, and clears its folder (NULL: the default) of earlier results.
 */
vk_exit vk_cli_refuse_run(const char *folder, const char *baseline, int argc, const char **argv,
                          const vk_error *error);

/* Prints "vksim: <message>" on standard error, and returns VK_EXIT_BAD_INPUT. */
vk_exit vk_cli_refuse(const vk_error *error);

#endif
