#include "build/tools.h"

#include "base/array.h"
#include "base/process.h"
#include "base/text.h"
#include "pool/pool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define ICE40_CELLS "ice40/cells_sim.v"

enum { MAX_OUTPUT = 3072, MAX_PRINTED = 256 << 20, FOLDER_FD = 9 /* of VK_TOOL_FOLDER */ };

static bool find_program(const char *name, char path[VK_PATH_MAX])
{
    const char *list = getenv("PATH");
    for (list = list ? list : "/usr/bin:/bin"; *list; list += *list == ':') {
        int length = (int)strcspn(list, ":");
        vk_path place = vk_path_of("%.*s/%s", length, list, name);
        struct stat about;
        if (access(place.text, X_OK) == 0 && stat(place.text, &about) == 0 &&
            S_ISREG(about.st_mode))
            return realpath(place.text, path);
        list += length;
    }
    return false;
}

typedef struct {
    const char *folder, *const *argv, *file;
    bool stays;          /* in the current folder */
    vk_content *printed; /* or NULL */
    int output;
} call;

static bool enter(const call *self)
{
    int folder = open(self->folder, O_PATH | O_DIRECTORY);
    return folder >= 0 && dup2(folder, FOLDER_FD) >= 0 && (self->stays || fchdir(folder) == 0) &&
           setenv("TMPDIR", VK_TOOL_FOLDER, 1) == 0;
}

static int become_tool(void *context)
{
    const call *self = context;
    dup2(self->output, STDOUT_FILENO);
    dup2(self->output, STDERR_FILENO);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    if ((!self->folder || enter(self)) &&
        (!self->file || dup2(open(self->file, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666),
                             STDOUT_FILENO) >= 0))
        vk_process_become(self->argv);
    perror(self->argv[0]);
    return 127;
}

/* Warnings may fill more than there is room for, so a failure is shown from its first error on.
 * GHDL marks only what is no error. */
static const char *first_error(const char *all, size_t size)
{
    static const char *const marks[] = {"%Error", "ERROR:", "GHDL Bug"};
    for (size_t i = 0; i < VK_COUNT(marks); i++) {
        const char *first = memmem(all, size, marks[i], strlen(marks[i]));
        const char *line_end = first ? memrchr(all, '\n', (size_t)(first - all)) : NULL;
        if (first)
            return line_end ? line_end + 1 : all;
    }
    const char *line = all;
    for (const char *end; (end = memchr(line, '\n', size - (size_t)(line - all))); line = end + 1) {
        vk_path text = vk_path_of("%.*s", (int)(end - line), line);
        if (!strstr(text.text, ":warning:") && !strstr(text.text, ":note:") &&
            !strstr(text.text, " warning):") && !strstr(text.text, " note):"))
            break;
    }
    return line;
}

static void read_output(int output, bool failed, char text[MAX_OUTPUT])
{
    off_t size = lseek(output, 0, SEEK_END), from = 0;
    char *all = failed && size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, output, 0)
                                   : MAP_FAILED;
    if (all != MAP_FAILED) {
        from = first_error(all, (size_t)size) - all;
        munmap(all, (size_t)size);
    }
    ssize_t length = pread(output, text, MAX_OUTPUT - 1, from);
    text[length > 0 ? length : 0] = '\0';
    vk_trim_end(text, "\n");
}

static bool run_and_wait(void *context, size_t index, vk_error *error)
{
    (void)index;
    int status = -1;
    pid_t child = vk_process_fork(become_tool, context);
    if (child < 0)
        dprintf(((const call *)context)->output, "%s", strerror(errno));
    else
        vk_process_wait(child, &status);
    return status == 0 || vk_fail(error, "it failed");
}

static const char *tool_name(void *context, size_t index)
{
    (void)index;
    return ((const call *)context)->argv[0];
}

static bool tool_done(void *context, size_t index, int status, const char *output, vk_error *error)
{
    (void)context, (void)index, (void)output, (void)error;
    return status == 0;
}

/* Only a job has a process group, by which an interrupt reaches the tool's own children. A tool
 * that has no folder is asked for its version, which takes no time. */
static bool capture(call tool, char text[MAX_OUTPUT], vk_error *error)
{
    if (vk_pool_stopping())
        return vk_fail(error, "interrupted");
    /* Above the numbers that a job and a tool give to other files. */
    int file = memfd_create("output", MFD_CLOEXEC);
    tool.output = file < 0 ? -1 : fcntl(file, F_DUPFD_CLOEXEC, FOLDER_FD + 1);
    close(file);
    if (tool.output < 0)
        return vk_fail(error, "cannot start %s: %s", tool.argv[0], strerror(errno));
    vk_pool alone = {"running", 1, 1, &tool, run_and_wait, tool_name, tool_done, NULL};
    vk_error ignored;
    bool ok = tool.folder && !vk_pool_in_job() ? vk_pool_run(&alone, &ignored)
                                               : run_and_wait(&tool, 0, &ignored);
    read_output(tool.output, !ok, text);
    ok = ok ? !tool.printed || vk_content_load(tool.printed, NULL,
                                               vk_label_of("/proc/self/fd/%d", tool.output).text,
                                               MAX_PRINTED, error)
            : vk_fail(error, "%s failed:\n%s", tool.argv[0], text);
    close(tool.output);
    return ok;
}

bool vk_tool_run(const char *folder, const char *const *argv, vk_error *error)
{
    char text[MAX_OUTPUT];
    return capture((call){.folder = folder, .argv = argv}, text, error);
}

void vk_arguments_add(vk_arguments *arguments, const char *format, ...)
{
    vk_error ignored;
    va_list values;
    va_start(values, format);
    if (VK_MAKE_ROOM(arguments->words, arguments->room, arguments->count + 2, &ignored) &&
        vasprintf(&arguments->words[arguments->count], format, values) >= 0)
        arguments->words[++arguments->count] = NULL;
    else
        arguments->failed = true;
    va_end(values);
}

void vk_arguments_add_all(vk_arguments *arguments, const char *const *words)
{
    for (; *words; words++)
        vk_arguments_add(arguments, "%s", *words);
}

void vk_arguments_free(vk_arguments *arguments)
{
    while (arguments->count > 0)
        free(arguments->words[--arguments->count]);
    free((void *)arguments->words);
}

static bool run_and_free(vk_arguments *arguments, call tool, vk_error *error)
{
    char text[MAX_OUTPUT];
    tool.argv = (const char *const *)arguments->words;
    bool ok = arguments->failed ? vk_fail(error, "out of memory") : capture(tool, text, error);
    vk_arguments_free(arguments);
    return ok;
}

bool vk_arguments_run(vk_arguments *arguments, const char *folder, const char *output,
                      vk_error *error)
{
    return run_and_free(arguments, (call){.folder = folder, .file = output}, error);
}

bool vk_arguments_ask(vk_arguments *arguments, const char *folder, vk_content *printed,
                      vk_error *error)
{
    return run_and_free(arguments, (call){.folder = folder, .printed = printed}, error);
}

bool vk_arguments_run_here(vk_arguments *arguments, const char *folder, vk_error *error)
{
    return run_and_free(arguments, (call){.folder = folder, .stays = true}, error);
}

/* The line that begins with `start`, since Perl may grumble about the locale before it. */
static bool ask_version(const char *name, const char *flag, const char *start, char version[128],
                        char text[MAX_OUTPUT], vk_error *error)
{
    if (!capture((call){.argv = VK_LIST(name, flag)}, text, error))
        return false;
    const char *line = strstr(text, start);
    line = line ? line : text;
    vk_print(version, 128, "%.*s", (int)strcspn(line, "\n"), line);
    return true;
}

bool vk_tool_is_there(const char *name, const char *package, vk_error *error)
{
    char path[VK_PATH_MAX];
    return find_program(name, path) ||
           vk_fail(error, "%s (Debian package %s) is not on PATH", name, package);
}

bool vk_tool_version(const char *name, const char *package, char version[128], vk_error *error)
{
    char text[MAX_OUTPUT];
    return vk_tool_is_there(name, package, error) &&
           ask_version(name, "--version", "", version, text, error);
}

/* `verilator -V` gives the built-in root and then the environment's, which wins if it is set. */
static bool ask_verilator(vk_tools *tools, vk_error *error)
{
    static const char key[] = "VERILATOR_ROOT ";
    char text[MAX_OUTPUT];
    if (!ask_version("verilator", "-V", "Verilator ", tools->verilator, text, error))
        return false;
    if (strtol(tools->verilator + strcspn(tools->verilator, "0123456789"), NULL, 10) < 5)
        return vk_fail(error, "a bench needs Verilator 5 or later, but this is %s",
                       tools->verilator);
    for (const char *at = text; (at = strstr(at, key));) {
        at += strlen(key);
        at += strspn(at, " =");
        int length = (int)strcspn(at, "\n");
        if (length > 0)
            vk_print(tools->verilator_root, VK_PATH_MAX, "%.*s", length, at);
    }
    return tools->verilator_root[0] || vk_fail(error, "`verilator -V` names no VERILATOR_ROOT");
}

/* Where Yosys itself looks, and then Debian's place, for a `yosys` that is a wrapper. */
vk_path vk_yosys_share(void)
{
    char folder[VK_PATH_MAX] = "/";
    find_program("yosys", folder);
    *strrchr(folder, '/') = '\0';
    const char *const places[][2] = {
        {folder, "share"}, {folder, "../share/yosys"}, {"/usr", "share/yosys"}};
    for (size_t i = 0; i < VK_COUNT(places); i++) {
        vk_path share = vk_path_of("%s/%s", places[i][0], places[i][1]);
        if (access(vk_path_in(share.text, ICE40_CELLS).text, R_OK) == 0)
            return share;
    }
    return (vk_path){""};
}

static bool find_cells(vk_tools *tools, vk_error *error)
{
    vk_path share = vk_yosys_share();
    return *share.text
               ? vk_path_join(tools->ice40_cells, share.text, ICE40_CELLS, error)
               : vk_fail(error, "cannot find Yosys's " ICE40_CELLS " (Debian package yosys)");
}

bool vk_tools_find(vk_tools *tools, bool with_yosys, vk_error *error)
{
    static const char *const needed[] = {"verilator", "g++", "yosys"}; /* each its own package */
    char missing[256] = "", text[MAX_OUTPUT], path[VK_PATH_MAX];
    memset(tools, 0, sizeof *tools);
    for (size_t i = 0; i < VK_COUNT(needed) - !with_yosys; i++)
        if (!find_program(needed[i], path))
            vk_append(missing, sizeof missing, "%s%s (Debian package %s)", *missing ? " and " : "",
                      needed[i], needed[i]);
    if (*missing)
        return vk_fail(error, "cannot build a bench without %s: not found on PATH", missing);
    return ask_verilator(tools, error) &&
           ask_version("g++", "--version", "g++", tools->compiler, text, error) &&
           (!with_yosys || (ask_version("yosys", "-V", "Yosys ", tools->yosys, text, error) &&
                            find_cells(tools, error)));
}
