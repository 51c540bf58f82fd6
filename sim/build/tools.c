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

enum { MAX_OUTPUT = 3072, FOLDER_FD = 9 /* of VK_TOOL_FOLDER */ };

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
    bool stays; /* in the current folder */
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
        (!self->file ||
         dup2(open(self->file, O_WRONLY | O_CREAT | O_CLOEXEC, 0666), STDOUT_FILENO) >= 0))
        vk_process_become(self->argv);
    perror(self->argv[0]);
    return 127;
}

/* Warnings may fill more than there is room for, so a failure is shown from its first error on. */
static void read_output(int output, bool failed, char text[MAX_OUTPUT])
{
    off_t size = lseek(output, 0, SEEK_END), from = 0;
    char *all = failed && size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, output, 0)
                                   : MAP_FAILED;
    if (all != MAP_FAILED) {
        const char *first = memmem(all, (size_t)size, "%Error", strlen("%Error"));
        first = first ? first : memmem(all, (size_t)size, "ERROR:", strlen("ERROR:"));
        const char *line_end = first ? memrchr(all, '\n', (size_t)(first - all)) : NULL;
        from = line_end ? line_end + 1 - all : 0;
        munmap(all, (size_t)size);
    }
    ssize_t length = pread(output, text, MAX_OUTPUT - 1, from);
    text[length > 0 ? length : 0] = '\0';
    vk_trim_end(text, "\n");
}

static bool capture(call tool, char text[MAX_OUTPUT], vk_error *error)
{
    if (vk_pool_stopping())
        return vk_fail(error, "interrupted");
    int output = memfd_create("output", MFD_CLOEXEC), status = -1;
    tool.output = output;
    pid_t child = output < 0 ? -1 : vk_process_fork(become_tool, &tool);
    if (child < 0) {
        vk_print(text, MAX_OUTPUT, "%s", strerror(errno));
    } else {
        vk_process_wait(child, &status);
        read_output(output, status != 0, text);
    }
    close(output);
    return status == 0 || vk_fail(error, "%s failed:\n%s", tool.argv[0], text);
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

bool vk_tool_version(const char *name, const char *package, char version[128], vk_error *error)
{
    char path[VK_PATH_MAX], text[MAX_OUTPUT];
    if (!find_program(name, path))
        return vk_fail(error, "%s (Debian package %s) is not on PATH", name, package);
    return ask_version(name, "--version", "", version, text, error);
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
static bool find_cells(vk_tools *tools, vk_error *error)
{
    char folder[VK_PATH_MAX] = "/";
    find_program("yosys", folder);
    *strrchr(folder, '/') = '\0';
    const char *const places[][2] = {
        {folder, "share"}, {folder, "../share/yosys"}, {"/usr", "share/yosys"}};
    for (size_t i = 0; i < VK_COUNT(places); i++) {
        vk_print(tools->ice40_cells, VK_PATH_MAX, "%s/%s/ice40/cells_sim.v", places[i][0],
                 places[i][1]);
        if (access(tools->ice40_cells, R_OK) == 0)
            return true;
    }
    return vk_fail(error, "cannot find Yosys's ice40/cells_sim.v (Debian package yosys)");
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
