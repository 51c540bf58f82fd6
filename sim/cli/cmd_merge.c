/* vksim merge: joins the shards of a run. */
#include "cli/cli.h"

#include "suite/merge.h"

#include <stdlib.h>

/* `error` comes with the options' mistake, if they had one. */
static vk_exit merge(vk_suite into, const char *const *given, int argc, const char **argv,
                     vk_error *error)
{
    const char *const *shards = given ? given : (const char *const[]){NULL};
    if (!error->text[0] && (!given || !into.folder))
        vk_error_set(error, "merge needs %s: vksim merge DIR... --out DIR",
                     given ? "a folder for its report" : "the shards' folders");
    vk_exit status = VK_EXIT_BAD_INPUT;
    if (!error->text[0]) {
        status = vk_merge(&into, shards, error);
    } else if (into.folder) {
        const char **named = vk_cli_named_paths(argc, argv);
        into.keep = named;
        vk_merge_refused(&into, shards);
        free((void *)named);
    }
    return status == VK_EXIT_BAD_INPUT ? vk_cli_refuse(error) : status;
}

vk_exit vk_cmd_merge(int argc, const char **argv)
{
    char *out = NULL, *baseline = NULL;
    const struct poptOption options[] = {
        {"out", 0, POPT_ARG_STRING, &out, 0, "write the report into this folder", "DIR"},
        {"baseline", 0, POPT_ARG_STRING, &baseline, 0,
         "show the margins that shrank since this report.json", "FILE"},
        POPT_TABLEEND,
    };
    vk_exit status = VK_EXIT_PASS;
    vk_error error;
    poptContext context =
        vk_cli_read(argc, argv, options,
                    "DIR... --out DIR [OPTION...]\n"
                    "Joins the shards of `vksim run --shard K/N` into one report.\n",
                    &error);
    if (context) {
        vk_suite into = {.folder = out, .terminal = stdout, .baseline = baseline};
        status = merge(into, poptGetArgs(context), argc, argv, &error);
        poptFreeContext(context);
    }
    free(out);
    free(baseline);
    return status;
}
