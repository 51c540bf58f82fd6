/* What the vksim command's subcommands share. */
#ifndef VK_CLI_CLI_H
#define VK_CLI_CLI_H

#include "base/file.h"
#include "config/panel.h"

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

/* Adds one argument to a command line that a user can paste into a shell. */
void vk_cli_quote(char *command, size_t size, const char *argument);

/* Where vksim's own files are, found from the running command, in a checkout or an install. */
typedef enum {
    VK_HOME_DATA,    /* holds rtl/, dpi/sv/, sim/bench/, vectors/ and panels/ */
    VK_HOME_LIB,     /* holds libvksim.a, and libvksim-bench.a */
    VK_HOME_INCLUDE, /* holds vksim.h */
    VK_HOME_CACHE,   /* build/cache in a checkout, else under XDG_CACHE_HOME; VKSIM_CACHE wins */
} vk_home;

bool vk_cli_home(vk_home which, char path[VK_PATH_MAX], vk_error *error);

/* Verilator's make and an unquoted $(vksim flags) cannot take a path with a space or the like. */
bool vk_cli_is_plain(const char *path);

/* Makes a folder of this name whose path is plain: in the cache, or else in /tmp/vksim-<uid>. */
bool vk_cli_plain_folder(const char *name, char path[VK_PATH_MAX], vk_error *error);

/* A plain folder that belongs to `owner`, a path, and to no other. */
bool vk_cli_plain_folder_for(const char *owner, char path[VK_PATH_MAX], vk_error *error);

/* vk_cli_home by a plain path, which leads through a symbolic link if it must. */
bool vk_cli_plain_home(vk_home which, char path[VK_PATH_MAX], vk_error *error);

/* Loads a panel file, looked for from `folder` (NULL: the current one), or else a shipped panel of
 * that name. Sets `path` to the file that it read. */
bool vk_cli_load_panel(vk_panel *panel, const char *name, const char *folder, const vk_part *part,
                       char path[VK_PATH_MAX], vk_error *error);

#endif
