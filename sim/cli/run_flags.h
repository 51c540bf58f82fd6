/* The flags that the verbs which build benches share: the user's design, and how a suite is run. */
#ifndef VK_CLI_RUN_FLAGS_H
#define VK_CLI_RUN_FLAGS_H

#include "cli/cli.h"
#include "suite/run.h"

enum { VK_MAX_COMMAND = 1 << 16 };

/* Starts zeroed. */
typedef struct {
    const char **design; /* --master, -f, -F, -G, -D and -I, each before its value, as they came */
    char *top, *title, *revision;

    char *out, *jobs, *shard, *baseline;
    const char **overrides;
    int netlist, rtl, strict;
} vk_run_flags;

/* An entry for the table of vk_cli_read, which stands for --master --top -G -D -I -f -F --title and
 * --revision. */
struct poptOption vk_design_options(vk_run_flags *given);

/* The same for --netlist --rtl --out --set --strict --baseline --jobs and --shard; or only for
 * those of a NULL-ended list, such as VK_LIST("out", "jobs"). */
struct poptOption vk_suite_options(vk_run_flags *given, const char *const *only);

/* Of "key=value" or "key", in any letter case and with '-' for '_'. */
bool vk_flags_same_key(const char *a, const char *b);

/* The last --set with the key of the one at this place of their list, if that is another; or NULL.
 */
const char *vk_flags_later_setting(const char *const *place);

/* Sets all of `run` but its trials, its master and `suite.command`. It prints on standard output,
 * writes transfers, and reports an interrupt. */
bool vk_flags_make_run(const vk_run_flags *given, vk_run *run, vk_error *error);

/* The master that the flags name, or NULL if they name none; it lasts as long as the process. No
 * tool has read it yet: give it to vk_run_use_master or vk_run_read_master. */
bool vk_flags_name_master(const vk_run_flags *given, vk_master **master, vk_error *error);

/* After vk_plan_check: vk_flags_name_master, and vk_run_use_master if there is one. Without
 * one, --revision has the report describe vksim's own. */
bool vk_flags_use_master(const vk_run_flags *given, vk_run *run, vk_error *error);

/* Adds what reproduces the whole run to a command of VK_MAX_COMMAND bytes: the design's flags, and
 * the suite's without --out, --jobs, --shard and --baseline. The run must have its master. */
void vk_flags_append(const vk_run_flags *given, const vk_run *run, char *command);

/* A verb's last step: frees the run, and gives `status`. After an interrupt it ends the process. */
vk_exit vk_flags_end_run(vk_run *run, vk_exit status, vk_error *error);

#endif
