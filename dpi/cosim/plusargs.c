#include "cosim/plusargs.h"

#include "base/command_line.h"
#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Cuts the argument at its '=', and lets `options` point into it. */
static bool read_plusarg(char *argument, vk_session_options *options, vk_error *error)
{
    enum { OUT, BASELINE, WAVES, STRICT };
    static const char *const names[] = {"+vksim_out", "+vksim_baseline", "+vksim_waves",
                                        "+vksim_strict"};
    char *value = vk_cut(argument, '=');
    int found = VK_CHOOSE(argument, names, "plusarg", error);
    if (found < 0)
        return false;
    if (found == OUT || found == BASELINE) {
        *(found == OUT ? &options->folder : &options->baseline) = value;
        return (value && value[0]) ||
               vk_fail(error, "%s needs a path: write %s=PATH", names[found], names[found]);
    }
    *(found == WAVES ? &options->waves : &options->strict) = !value || strcmp(value, "0") != 0;
    return !value || vk_is_any(value, VK_LIST("0", "1")) ||
           vk_fail(error, "%s takes no value, or 0 or 1", names[found]);
}

/* The arguments, each ended by a zero. $value$plusargs would abort in a harness that has not handed
 * them to Verilator, and could not tell of a misspelt one. */
static char *read_arguments(size_t *size, vk_error *error)
{
    char *arguments = NULL;
    FILE *from = fopen("/proc/self/cmdline", "r");
    FILE *to = from ? open_memstream(&arguments, size) : NULL;
    if (!to)
        vk_error_set(error, "cannot read the plusargs: /proc/self/cmdline: %s", strerror(errno));
    for (int byte; to && (byte = getc(from)) != EOF;)
        putc(byte, to);
    if (to)
        fclose(to);
    if (from)
        fclose(from);
    return arguments;
}

vk_session *vk_session_from_plusargs(const char *title, vk_error *error)
{
    char command[VK_PATH_MAX] = "";
    vk_session_options options = {.folder = "vksim-out", .title = title, .terminal = stdout};
    vk_error mistake = {""};
    size_t size = 0;
    char *arguments = read_arguments(&size, error);
    if (!arguments)
        return NULL;
    for (char *argument = arguments, *next; argument < arguments + size; argument = next) {
        next = argument + strlen(argument) + 1;
        bool ours = strncasecmp(argument, "+vksim", strlen("+vksim")) == 0;
        if (!ours || strcasestr(argument, "+vksim_strict") == argument)
            vk_append_argument(command, sizeof command, argument);
        vk_session_options changed = options;
        if (ours && read_plusarg(argument, &changed, error)) {
            options = changed;
        } else if (ours) {
            mistake = *error;
            /* Its value may be the file of a misspelt +vksim_baseline. */
            char *value = argument + strlen(argument) + 1;
            options.input = value < next ? value : options.input;
        }
    }
    /* Even after a mistake: opening removes the report of an earlier run. */
    vk_session *session = vk_session_open(&options, error);
    free(arguments);
    if (mistake.text[0]) {
        *error = mistake;
        vk_session_close(session);
        return NULL;
    }
    if (session)
        vk_session_describe(session, "command", command);
    return session;
}
