/* What the vksim command's subcommands share. */
#ifndef VK_CLI_CLI_H
#define VK_CLI_CLI_H

#include "base/command_line.h"
#include "config/config.h"
#include "home/home.h"

#include <popt.h>

/* Each is in cmd_<name>.c, gets its own name as argv[0], and returns the exit code. With
 * VK_EXIT_BAD_INPUT the error says why, or is "" if that has been said. */
vk_exit vk_cmd_run(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_qualify(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_sweep(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_prove(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_check(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_merge(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_view(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_flags(int argc, const char **argv, vk_error *error);
vk_exit vk_cmd_parts(int argc, const char **argv, vk_error *error);

#define VK_DEFAULT_OUT "vksim-out"

/* As the `val` of an option with a text: the option and its text are added to the NULL-ended list
 * at `arg`, which several options may share. */
enum { VK_CLI_IN_ORDER = 2 };

/* Reads the options of a table whose entries all store through their `arg` or include another
 * table, and the NULL-ended operands. They last as long as the process, which --help ends. The
 * error is the first mistake, with a near miss. The options after it are read too, since a refused
 * run must know its folder. */
bool vk_cli_read(int argc, const char **argv, const struct poptOption *options, const char *usage,
                 const char ***operands, vk_error *error);

/* A flag's whole number. Without a text, `count` stays as it is. */
bool vk_cli_count(const char *flag, const char *text, int min, int max, int *count,
                  vk_error *error);

/* --jobs; without a text, all the cores that this process may use. */
bool vk_cli_jobs(const char *text, int *jobs, vk_error *error);

/* --waive ID=REASON: NULL, or a NULL-ended list. */
bool vk_cli_waive(vk_config *config, const char *const *waivers, vk_error *error);

/* The part or generic bus of --part, which must be given. */
const vk_part *vk_cli_part(const char *name, vk_error *error);

/* Each argument that may be a path, for free(). A refused run removes none of them, so that a
 * misspelt --baseline does not cost its file. */
const char **vk_cli_named_paths(int argc, const char **argv);

/* Clears the folder (NULL: the default) of a run that has not begun, and is VK_EXIT_BAD_INPUT. */
vk_exit vk_cli_refuse_run(const char *folder, const char *baseline, int argc, const char **argv);

/* A command's last words. Output that could not be written changes the exit code that this gives.
 */
int vk_cli_conclude(vk_exit status, vk_error *error);

#endif
