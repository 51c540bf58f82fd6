/* vksim view: opens a result's waves in GTKWave. */
#include "cli/cli.h"

#include "base/text.h"
#include "report/document.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAMED_VECTORS = 10 };

static bool has_waves(const char *folder)
{
    char fst[VK_PATH_MAX], gtkw[VK_PATH_MAX];
    vk_error ignored;
    return vk_path_join(fst, folder, "waves.fst", &ignored) && access(fst, R_OK) == 0 &&
           vk_path_join(gtkw, folder, "waves.gtkw", &ignored) && access(gtkw, R_OK) == 0;
}

/* Of a run's vectors: the first that went wrong, or the only one. */
static bool choose_vector(const json_t *suite, char folder[VK_PATH_MAX], vk_error *error)
{
    char path[VK_PATH_MAX], only[VK_PATH_MAX], names[2048] = "";
    int count = 0;
    for (size_t i = 0; i < vk_doc_size(suite, "vectors"); i++) {
        const json_t *vector = json_array_get(json_object_get(suite, "vectors"), i);
        if (!vk_path_join(path, folder, vk_doc_text(vector, "name"), error) || !has_waves(path))
            continue;
        if (vk_doc_count(vector, "exit_code"))
            return vk_path_join(folder, "", path, error);
        if (++count <= NAMED_VECTORS)
            vk_append(names, sizeof names, "\n  %s", path);
        memcpy(only, path, sizeof only);
    }
    if (count == 1)
        return vk_path_join(folder, "", only, error);
    if (count)
        return vk_fail(error, "%s: %d vectors have waves, and none failed. Name one:%s%s", folder,
                       count, names, count > NAMED_VECTORS ? "\n  ..." : "");
    return vk_fail(
        error, "%s: it has no waves: run again with --waves (+vksim_waves in a testbench)", folder);
}

static bool find_waves(const char *name, char folder[VK_PATH_MAX], vk_error *error)
{
    char path[VK_PATH_MAX];
    struct stat status;
    if (stat(name, &status) != 0)
        return vk_fail(error, "%s: %s", name, strerror(errno));
    if (!vk_path_join(path, "", name, error) ||
        !vk_path_join(folder, "", S_ISDIR(status.st_mode) ? path : dirname(path), error))
        return false;
    if (has_waves(folder))
        return true;
    if (!vk_path_join(path, folder, "report.json", error))
        return false;
    json_t *report = vk_doc_load(path, error);
    bool found = choose_vector(report, folder, error);
    json_decref(report);
    return found;
}

/* Returns only when GTKWave could not be started. */
static void view(const char *name, vk_error *error)
{
    char folder[VK_PATH_MAX];
    if (!find_waves(name, folder, error))
        return;
    if (!getenv("DISPLAY") && !getenv("WAYLAND_DISPLAY")) {
        vk_error_set(error,
                     "GTKWave needs a screen, and DISPLAY is not set. Copy %s to a machine "
                     "with one, and there run: gtkwave waves.gtkw",
                     folder);
        return;
    }
    if (chdir(folder) != 0) {
        vk_error_set(error, "%s: %s", folder, strerror(errno));
        return;
    }
    vk_make_printable(folder);
    printf("Opening the waves in %s\n", folder);
    fflush(stdout);
    execlp("gtkwave", "gtkwave", "waves.fst", "waves.gtkw", (char *)NULL);
    vk_error_set(error, "cannot start gtkwave (%s): install the package gtkwave", strerror(errno));
}

vk_exit vk_cmd_view(int argc, const char **argv)
{
    const struct poptOption options[] = {POPT_TABLEEND};
    vk_exit status;
    poptContext context = vk_cli_parse(
        argc, argv, options,
        "DIR\nOpens the waves in an output folder in GTKWave, at the first violation.\n", &status);
    if (!context)
        return status;
    vk_error error;
    const char *name = poptGetArg(context);
    if (!name || poptPeekArg(context))
        vk_error_set(&error,
                     "view takes one folder, which a run with --waves wrote: vksim view DIR");
    else
        view(name, &error);
    poptFreeContext(context);
    return vk_cli_refuse(&error);
}
