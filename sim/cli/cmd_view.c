/* vksim view: opens a result's waves in GTKWave. */
#include "cli/cli.h"

#include "base/process.h"
#include "base/text.h"
#include "build/cache.h"
#include "build/tools.h"
#include "capture/formats/fst_blocks.h"
#include "report/document.h"
#include "waves/join.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NAMED_VECTORS = 10, HEAD_BYTES = 512, FST_PLAIN = 0, FST_PACKED = 254 };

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

/* Gives the design's dump as FST: itself, or what vcd2fst makes of it in the folder. */
static bool dump_as_fst(const char *dump, const char *folder, char fst[VK_PATH_MAX],
                        vk_error *error)
{
    char head[HEAD_BYTES + 1] = "", vcd[VK_PATH_MAX];
    uint64_t work;
    int file = open(dump, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    ssize_t size = file >= 0 && realpath(dump, fst) ? pread(file, head, HEAD_BYTES, 0) : -1;
    bool is_fst = size > 0 && (head[0] == FST_PLAIN || (uint8_t)head[0] == FST_PACKED);
    bool ok = size < 0  ? vk_fail(error, "%s", strerror(errno))
              : !is_fst ? strchr(head, '$') || vk_fail(error, "this is neither VCD nor FST")
              : head[0] == FST_PLAIN ? vk_fst_blocks_check(file, &work, error)
                                     : true;
    if (file >= 0)
        close(file);
    if (ok && !is_fst) {
        memcpy(vcd, fst, sizeof vcd);
        ok = vk_path_join(fst, folder, "design.fst", error) &&
             vk_tool_run(folder, (const char *const[]){"vcd2fst", "-v", vcd, "-f", fst, NULL},
                         error);
        file = ok ? open(fst, O_RDONLY | O_CLOEXEC) : -1;
        if (ok && (file < 0 || !vk_fst_blocks_check(file, &work, error)))
            ok = vk_fail(error, "vcd2fst finds no signals in it");
        if (file >= 0)
            close(file);
    }
    if (!ok)
        vk_error_locate(error, dump, 0);
    return ok;
}

static bool join(const char *folder, const char *dump, const char *into, vk_error *error)
{
    char fst[VK_PATH_MAX], gtkw[VK_PATH_MAX], design[VK_PATH_MAX];
    char to_fst[VK_PATH_MAX], to_gtkw[VK_PATH_MAX];
    return vk_path_join(fst, folder, "waves.fst", error) &&
           vk_path_join(gtkw, folder, "waves.gtkw", error) &&
           vk_path_join(to_fst, into, "waves.fst", error) &&
           vk_path_join(to_gtkw, into, "waves.gtkw", error) &&
           dump_as_fst(dump, into, design, error) &&
           vk_waves_join(&(vk_join){fst, gtkw, design, NULL, into, to_fst, to_gtkw}, error);
}

static void announce(const char *folder)
{
    char shown[VK_PATH_MAX];
    vk_print(shown, sizeof shown, "%s", folder);
    vk_make_printable(shown);
    printf("Opening the waves in %s\n", shown);
    fflush(stdout);
}

/* Returns only when GTKWave could not be started. */
static vk_exit become_gtkwave(const char *folder)
{
    vk_error error;
    if (chdir(folder) != 0) {
        vk_error_set(&error, "%s: %s", folder, strerror(errno));
        return vk_cli_refuse(&error);
    }
    vk_process_become(VK_LIST("gtkwave", "waves.fst", "waves.gtkw"));
    vk_error_set(&error, "cannot start gtkwave (%s): install the package gtkwave", strerror(errno));
    return vk_cli_refuse(&error);
}

typedef struct {
    const char *folder, *dump, *into;
} joining;

static int join_and_show(void *context)
{
    const joining *self = context;
    vk_error error;
    return (int)(join(self->folder, self->dump, self->into, &error) ? become_gtkwave(self->into)
                                                                    : vk_cli_refuse(&error));
}

static volatile sig_atomic_t viewer;

static void pass_on(int number)
{
    if (viewer > 0)
        kill(viewer, number);
}

/* The joined waves last as long as the window. A child makes them too, since fstapi may crash on a
 * damaged file. */
static vk_exit view_with(const char *folder, const char *dump)
{
    static const int requests[] = {SIGINT, SIGTERM, SIGHUP};
    const char *base = getenv("TMPDIR");
    char joined[VK_PATH_MAX];
    vk_error error;
    vk_print(joined, sizeof joined, "%s/vksim-view-XXXXXX", base && base[0] == '/' ? base : "/tmp");
    if (!mkdtemp(joined)) {
        vk_error_set(&error, "cannot make %s: %s", joined, strerror(errno));
        return vk_cli_refuse(&error);
    }
    announce(folder);
    viewer = vk_process_fork(join_and_show, &(joining){folder, dump, joined});
    for (size_t i = 0; i < VK_COUNT(requests); i++)
        sigaction(requests[i], &(struct sigaction){.sa_handler = pass_on, .sa_flags = SA_RESTART},
                  NULL);
    int status = 0;
    bool ran = viewer > 0 && vk_process_wait(viewer, &status);
    vk_error_set(&error, "cannot show %s: %s", dump,
                 ran ? strsignal(WTERMSIG(status)) : strerror(errno));
    vk_cache_remove(joined);
    if (!ran || WIFSIGNALED(status))
        return vk_cli_refuse(&error);
    return WEXITSTATUS(status) == 0 ? VK_EXIT_PASS : VK_EXIT_BAD_INPUT;
}

static vk_exit view(const char *name, const char *dump)
{
    char folder[VK_PATH_MAX];
    vk_error error;
    if (!find_waves(name, folder, &error))
        return vk_cli_refuse(&error);
    if (!getenv("DISPLAY") && !getenv("WAYLAND_DISPLAY")) {
        vk_error_set(&error,
                     "GTKWave needs a screen, and DISPLAY is not set. Copy %s to a machine with "
                     "one, and there run: %s",
                     folder, dump ? "vksim view" : "gtkwave waves.gtkw");
        return vk_cli_refuse(&error);
    }
    if (dump)
        return view_with(folder, dump);
    announce(folder);
    return become_gtkwave(folder);
}

vk_exit vk_cmd_view(int argc, const char **argv)
{
    char *dump = NULL;
    const struct poptOption options[] = {
        {"with", 0, POPT_ARG_STRING, (void *)&dump, 0,
         "show your own testbench's dump (FST or VCD) in the same window", "FILE"},
        POPT_TABLEEND,
    };
    vk_exit status;
    poptContext context = vk_cli_parse(argc, argv, options,
                                       "DIR [OPTION...]\nOpens the waves in an output folder in "
                                       "GTKWave, at the first violation.\n",
                                       &status);
    if (context) {
        const char *name = poptGetArg(context);
        status =
            name && !poptPeekArg(context)
                ? view(name, dump)
                : vk_cli_refuse(&(vk_error){
                      "view takes one folder, which a run with --waves wrote: vksim view DIR"});
        poptFreeContext(context);
    }
    free(dump);
    return status;
}
