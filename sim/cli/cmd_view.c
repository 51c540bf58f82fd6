/* vksim view: opens a result's waves in GTKWave. */
#include "cli/cli.h"

#include "base/process.h"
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
    return access(vk_path_in(folder, "waves.fst").text, R_OK) == 0 &&
           access(vk_path_in(folder, "waves.gtkw").text, R_OK) == 0;
}

/* Of a run's vectors: the first that went wrong, or the only one. */
static bool choose_vector(const json_t *suite, char folder[VK_PATH_MAX], vk_error *error)
{
    char path[VK_PATH_MAX], only[VK_PATH_MAX], names[2048] = "";
    int count = 0;
    VK_EACH (vector, suite, "vectors") {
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
             vk_tool_run(folder, VK_LIST("vcd2fst", "-v", vcd, "-f", fst), error);
        file = ok ? open(fst, O_RDONLY | O_CLOEXEC) : -1;
        if (ok && (file < 0 || !vk_fst_blocks_check(file, &work, error)))
            ok = vk_fail(error, "vcd2fst finds no signals in it");
        if (file >= 0)
            close(file);
    }
    return ok || vk_fail_at(error, dump, 0);
}

static void announce(const char *folder)
{
    vk_path shown = vk_path_of("%s", folder);
    vk_make_printable(shown.text);
    printf("Opening the waves in %s\n", shown.text);
    fflush(stdout);
}

/* Returns only when GTKWave could not be started. */
static bool become_gtkwave(const char *folder, vk_error *error)
{
    if (chdir(folder) != 0)
        return vk_fail(error, "%s: %s", folder, strerror(errno));
    vk_process_become(VK_LIST("gtkwave", "waves.fst", "waves.gtkw"));
    return vk_fail(error, "cannot start gtkwave (%s): install the package gtkwave",
                   strerror(errno));
}

typedef struct {
    const char *folder, *dump, *into;
} joining;

static int join_and_show(void *context)
{
    const joining *self = context;
    char design[VK_PATH_MAX];
    vk_error error;
    vk_path fst = vk_path_in(self->folder, "waves.fst"),
            to_fst = vk_path_in(self->into, "waves.fst");
    vk_path gtkw = vk_path_in(self->folder, "waves.gtkw"),
            to_gtkw = vk_path_in(self->into, "waves.gtkw");
    vk_join join = {fst.text, gtkw.text, design, NULL, self->into, to_fst.text, to_gtkw.text};
    if (dump_as_fst(self->dump, self->into, design, &error) && vk_waves_join(&join, &error))
        become_gtkwave(self->into, &error);
    return vk_cli_conclude(VK_EXIT_BAD_INPUT, &error);
}

static volatile sig_atomic_t viewer;

static void pass_on(int number)
{
    if (viewer > 0)
        kill(viewer, number);
}

/* The joined waves last as long as the window. A child makes them too, since fstapi may crash on a
 * damaged file. */
static bool view_with(const char *folder, const char *dump, vk_error *error)
{
    static const int requests[] = {SIGINT, SIGTERM, SIGHUP};
    const char *base = getenv("TMPDIR");
    char joined[VK_PATH_MAX];
    vk_print(joined, sizeof joined, "%s/vksim-view-XXXXXX", base && base[0] == '/' ? base : "/tmp");
    if (!mkdtemp(joined))
        return vk_fail(error, "cannot make %s: %s", joined, strerror(errno));
    announce(folder);
    viewer = vk_process_fork(join_and_show, &(joining){folder, dump, joined});
    for (size_t i = 0; i < VK_COUNT(requests); i++)
        sigaction(requests[i], &(struct sigaction){.sa_handler = pass_on, .sa_flags = SA_RESTART},
                  NULL);
    int status = 0;
    bool ran = viewer > 0 && vk_process_wait(viewer, &status);
    vk_error_set(error, "cannot show %s: %s", dump,
                 ran ? strsignal(WTERMSIG(status)) : strerror(errno));
    if (ran && WIFEXITED(status))
        error->text[0] = '\0'; /* the child has spoken for itself */
    vk_cache_remove(joined);
    return ran && status == 0;
}

static bool view(const char *const *names, const char *dump, vk_error *error)
{
    char folder[VK_PATH_MAX];
    if (!names[0] || names[1])
        return vk_fail(error,
                       "view takes one folder, which a run with --waves wrote: vksim view DIR");
    if (!find_waves(names[0], folder, error))
        return false;
    if (!getenv("DISPLAY") && !getenv("WAYLAND_DISPLAY"))
        return vk_fail(error,
                       "GTKWave needs a screen, and DISPLAY is not set. Copy %s to a machine with "
                       "one, and there run: %s",
                       folder, dump ? "vksim view" : "gtkwave waves.gtkw");
    if (dump)
        return view_with(folder, dump, error);
    announce(folder);
    return become_gtkwave(folder, error);
}

vk_exit vk_cmd_view(int argc, const char **argv, vk_error *error)
{
    char *dump = NULL;
    const struct poptOption options[] = {
        {"with", 0, POPT_ARG_STRING, (void *)&dump, 0,
         "show your own testbench's dump (FST or VCD) in the same window", "FILE"},
        POPT_TABLEEND,
    };
    const char *usage = "DIR [OPTION...]\nOpens the waves in an output folder in "
                        "GTKWave, at the first violation.\n";
    const char **names;
    return vk_cli_read(argc, argv, options, usage, &names, error) && view(names, dump, error)
               ? VK_EXIT_PASS
               : VK_EXIT_BAD_INPUT;
}
