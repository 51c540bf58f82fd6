#include "sv/simulation.h"

#include "base/command_line.h"
#include "base/text.h"
#include "parts/findings.h"
#include "session/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* More calls than settling the first levels can take. */
enum { CALLS_AT_TIME_ZERO = 16 };

static struct {
    vk_session *session;
    vk_sv_chip *chips;
    pid_t process;
} simulation;

void vk_simulation_refuse(const vk_sv_chip *chip, const vk_error *error)
{
    vk_error shown = *error;
    if (chip)
        vk_error_locate(&shown, chip->config.name, 0);
    vk_make_printable(shown.text);
    fflush(stdout);
    fprintf(stderr, "vksim: %s\n", shown.text);
    if (simulation.session)
        vk_session_close(simulation.session);
    simulation.session = NULL;
    exit(VK_EXIT_BAD_INPUT);
}

static vk_exit write_report(int status)
{
    vk_time end = 0;
    for (vk_sv_chip *chip = simulation.chips; chip; chip = chip->next) {
        end = chip->now > end ? chip->now : end;
        if (chip->now == 0 && chip->calls > CALLS_AT_TIME_ZERO)
            vk_model_finding(chip->model, 0, vk_finding_names[VK_FOUND_TIME_STANDS_STILL],
                             VK_WARNING,
                             "The pins changed, but simulation time never moved. A C++ harness "
                             "must advance it between calls of eval(), with timeInc().");
        /* This reaches only a chip whose final block has not run. */
        if (status != 0)
            vk_model_finding(chip->model, chip->now, vk_finding_names[VK_FOUND_CUT_OFF], VK_FAILURE,
                             "The simulation ended with an error of its own, before its final "
                             "blocks: this is not the whole run.");
    }
    vk_error error;
    vk_exit verdict = vk_session_finish(simulation.session, end, &error);
    if (verdict == VK_EXIT_BAD_INPUT)
        vk_simulation_refuse(NULL, &error);
    vk_session_close(simulation.session);
    simulation.session = NULL;
    return verdict;
}

/* The report waits for the exit: by then Verilator has run every final block and closed its own
 * trace, and a harness that never calls final() gets a report too. glibc lets a handler call exit
 * again, and then runs the handlers that are left with the new status. */
static void at_exit(int status, void *unused)
{
    (void)unused;
    if (!simulation.session || getpid() != simulation.process)
        return;
    vk_exit verdict = write_report(status);
    if (status == 0 && verdict != VK_EXIT_PASS)
        exit((int)verdict);
}

/* Cuts the argument at its '=', and lets `options` point into it. */
static bool read_plusarg(char *argument, vk_session_options *options, vk_error *error)
{
    enum { OUT, BASELINE, WAVES, STRICT };
    static const char *const names[] = {"+vksim_out", "+vksim_baseline", "+vksim_waves",
                                        "+vksim_strict"};
    char *value = strchr(argument, '=');
    if (value)
        *value++ = '\0';
    int found = VK_CHOOSE(argument, names, "plusarg", error);
    if (found < 0)
        return false;
    if (found == OUT || found == BASELINE) {
        *(found == OUT ? &options->folder : &options->baseline) = value;
        return (value && value[0]) ||
               vk_fail(error, "%s needs a path: write %s=PATH", names[found], names[found]);
    }
    *(found == WAVES ? &options->waves : &options->strict) = !value || strcmp(value, "0") != 0;
    return !value || strcmp(value, "0") == 0 || strcmp(value, "1") == 0 ||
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

static void open_session(const char *first_chip)
{
    char title[VK_NAME_MAX], command[VK_PATH_MAX] = "";
    vk_print(title, sizeof title, "%.*s", (int)strcspn(first_chip, "."), first_chip);
    vk_session_options options = {.folder = "vksim-out", .title = title, .terminal = stdout};
    vk_error error, mistake = {""};
    size_t size = 0;
    char *arguments = read_arguments(&size, &error);
    if (!arguments)
        vk_simulation_refuse(NULL, &error);
    for (char *argument = arguments, *next; argument < arguments + size; argument = next) {
        next = argument + strlen(argument) + 1;
        bool ours = strncasecmp(argument, "+vksim", strlen("+vksim")) == 0;
        if (!ours || strcasestr(argument, "+vksim_strict") == argument)
            vk_append_argument(command, sizeof command, argument);
        vk_session_options changed = options;
        if (ours && read_plusarg(argument, &changed, &error)) {
            options = changed;
        } else if (ours) {
            mistake = error;
            /* Its value may be the file of a misspelt +vksim_baseline. */
            char *value = argument + strlen(argument) + 1;
            options.input = value < next ? value : options.input;
        }
    }
    /* Even after a mistake: opening removes the report of an earlier run. */
    simulation.session = vk_session_open(&options, &error);
    free(arguments);
    if (mistake.text[0] || !simulation.session)
        vk_simulation_refuse(NULL, mistake.text[0] ? &mistake : &error);
    vk_session_describe(simulation.session, "command", command);
    simulation.process = getpid();
    on_exit(at_exit, NULL);
}

static bool name_is_taken(const char *name)
{
    for (const vk_sv_chip *chip = simulation.chips; chip; chip = chip->next)
        if (strcmp(chip->config.name, name) == 0)
            return true;
    return false;
}

vk_sv_chip *vk_simulation_add(const char *part_name, const char *name)
{
    if (!simulation.session)
        open_session(name);
    vk_error error = {"out of memory"};
    const vk_part *part = vk_part_find(part_name, &error);
    vk_sv_chip *chip = part ? calloc(1, sizeof *chip) : NULL;
    if (!chip)
        vk_simulation_refuse(NULL, &error);

    /* A harness may make the same design several times. */
    char unique[VK_NAME_MAX];
    vk_print(unique, sizeof unique, "%s", name);
    for (int nth = 2; name_is_taken(unique); nth++)
        vk_print(unique, sizeof unique, "%.*s_%d", VK_NAME_MAX - 16, name, nth);
    vk_config_init(&chip->config, part, unique);
    chip->next = simulation.chips;
    simulation.chips = chip;
    return chip;
}

void vk_simulation_start(vk_sv_chip *chip)
{
    vk_error error;
    chip->model = vk_session_add_chip(simulation.session, &chip->config, &error);
    if (!chip->model)
        vk_simulation_refuse(chip, &error);
}
