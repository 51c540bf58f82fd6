/* vksim merge: joins the shards of a run. */
#include "cli/cli.h"

#include "suite/merge.h"

#include <stdlib.h>

vk_exit vk_cmd_merge(int argc, const char **argv, vk_error *error)
{
    char *out = NULL, *baseline = NULL;
    const struct poptOption options[] = {
        {"out", 0, POPT_ARG_STRING, &out, 0, "write the report into this folder", "DIR"},
        {"baseline", 0, POPT_ARG_STRING, &baseline, 0,
         "show the margins that shrank since this report.json", "FILE"},
        POPT_TABLEEND,
    };
    const char *usage = "DIR... --out DIR [OPTION...]\n"
                        "Joins the shards of `vksim run --shard K/N` into one report.\n";
    const char **shards;
    bool ok =
        vk_cli_read(argc, argv, options, usage, &shards, error) &&
        ((*shards && out) || vk_fail(error, "merge needs %s: vksim merge DIR... --out DIR",
                                     *shards ? "a folder for its report" : "the shards' folders"));
    vk_suite into = {.folder = out, .terminal = stdout, .baseline = baseline};
    if (ok)
        return vk_merge(&into, shards, error);
    const char **named = vk_cli_named_paths(argc, argv);
    into.keep = named;
    if (out)
        vk_merge_refused(&into, shards);
    free((void *)named);
    return VK_EXIT_BAD_INPUT;
}
