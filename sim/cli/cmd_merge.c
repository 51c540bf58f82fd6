/* vksim merge: joins the shards of a run. */
#include "cli/cli.h"

#include "report/merge.h"

#include <stdlib.h>

static vk_exit merge(const char *const *shards, const char *out, const char *baseline)
{
    vk_error error;
    size_t count = 0;
    while (shards && shards[count])
        count++;
    if (!count || !out) {
        vk_error_set(&error, "merge needs %s: vksim merge DIR... --out DIR",
                     count ? "a folder for its report" : "the shards' folders");
        return vk_cli_refuse(&error);
    }
    vk_suite into = {.folder = out, .terminal = stdout, .baseline = baseline};
    vk_exit status = vk_merge(&into, shards, count, &error);
    return status == VK_EXIT_BAD_INPUT ? vk_cli_refuse(&error) : status;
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
    vk_exit status;
    poptContext context =
        vk_cli_parse(argc, argv, options,
                     "DIR... --out DIR [OPTION...]\n"
                     "Joins the shards of `vksim run --shard K/N` into one report.\n",
                     &status);
    if (context) {
        status = merge(poptGetArgs(context), out, baseline);
        poptFreeContext(context);
    }
    free(out);
    free(baseline);
    return status;
}
