#include "cosim/simulation.h"

#include "cosim/plusargs.h"
#include "parts/findings.h"

#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* More calls than settling the first levels can take. */
enum { CALLS_AT_TIME_ZERO = 16 };

static struct {
    vk_session *session;
    const vk_director *director;
    vk_steps (*now)(void);
    bool stopped;
    vk_steps stopped_at;
    int count;
    vk_instance *chips[VK_MAX_CHIPS];
} simulation;

static void give_up(vk_error *error)
{
    vk_make_printable(error->text);
    fflush(stdout);
    fprintf(stderr, "%s%s\n", simulation.director ? "" : "vksim: ", error->text);
    vk_session_close(simulation.session);
    simulation.session = NULL;
}

void vk_simulation_refuse(const vk_instance *chip, const char *format, ...)
{
    vk_error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.text, sizeof error.text, format, arguments);
    va_end(arguments);
    if (chip)
        vk_error_locate(&error, chip->config.name, 0);
    vk_ending_enter();
    give_up(&error);
    exit(VK_EXIT_BAD_INPUT);
}

static bool ended_properly(const vk_instance *chip, vk_ending ending, vk_error *why)
{
    if (ending.signal == SIGABRT)
        return vk_fail(why, "The simulation aborted, as on $error, $fatal, $stop or a failed "
                            "assertion: this is not the whole run.");
    if (ending.signal)
        return vk_fail(why, "The simulation got a signal (%s): this is not the whole run.",
                       strsignal(ending.signal));
    if (simulation.stopped && simulation.now && simulation.stopped_at == simulation.now())
        return vk_fail(why, "The simulation ended at $stop: this is not the whole run.");
    return ending.status == 0 || chip->ended ||
           vk_fail(why,
                   "The simulation ended with an error of its own: this is not the whole run.");
}

static void finish_chip(vk_instance *chip, vk_time end, vk_ending ending)
{
    vk_error why;
    if (chip->ended)
        end = chip->now;
    bool whole = simulation.director ? simulation.director->conclude(ending, &end, &why)
                                     : ended_properly(chip, ending, &why);
    if (end == 0 && chip->calls > CALLS_AT_TIME_ZERO)
        vk_model_finding(chip->model, 0, vk_finding_names[VK_FOUND_TIME_STANDS_STILL], VK_WARNING,
                         "The pins changed, but simulation time never moved. A C++ harness "
                         "must advance it between calls of eval(), with timeInc().");
    vk_contention_note(&chip->contention, chip->model, end, false);
    if (!whole)
        vk_model_finding(chip->model, end, vk_finding_names[VK_FOUND_CUT_OFF], VK_FAILURE,
                         why.text);
    vk_model_finish(chip->model, end);
}

static vk_exit write_report(vk_ending ending)
{
    if (!simulation.session)
        return VK_EXIT_BAD_INPUT;
    vk_time end = 0;
    for (int i = 0; i < simulation.count; i++) {
        const vk_instance *chip = simulation.chips[i];
        vk_time now = simulation.now && chip->model ? vk_time_of_steps(chip, simulation.now()) : 0;
        end = now > end && now <= VK_TIME_MAX ? now : end;
        end = chip->now > end ? chip->now : end;
    }
    for (int i = 0; i < simulation.count; i++)
        if (simulation.chips[i]->model)
            finish_chip(simulation.chips[i], end, ending);
    vk_error error;
    vk_exit verdict = vk_session_finish(simulation.session, end, &error);
    if (verdict == VK_EXIT_BAD_INPUT && vk_ending_signal() != SIGPIPE)
        give_up(&error);
    return verdict;
}

void vk_simulation_direct(const vk_director *director)
{
    simulation.director = director;
    simulation.session = director->session;
    vk_ending_watch(write_report, true);
}

bool vk_simulation_is_directed(void)
{
    return simulation.director != NULL;
}

void vk_simulation_ask_time(vk_steps (*now)(void))
{
    simulation.now = now;
}

void vk_simulation_note_stop(void)
{
    simulation.stopped = true;
    simulation.stopped_at = simulation.now ? simulation.now() : 0;
}

static void open_session(const char *first_chip)
{
    char title[VK_NAME_MAX];
    vk_error error;
    vk_print(title, sizeof title, "%.*s", (int)strcspn(first_chip, "."), first_chip);
    simulation.session = vk_session_from_plusargs(title, &error);
    if (!simulation.session)
        vk_simulation_refuse(NULL, "%s", error.text);
    vk_ending_watch(write_report, false);
}

static bool name_is_taken(const char *name)
{
    for (int i = 0; i < simulation.count; i++)
        if (strcmp(simulation.chips[i]->config.name, name) == 0)
            return true;
    return false;
}

int vk_simulation_add(const char *name)
{
    vk_ending_enter();
    if (!simulation.session)
        open_session(name);
    vk_instance *chip = simulation.count < VK_MAX_CHIPS ? calloc(1, sizeof *chip) : NULL;
    if (!chip)
        vk_simulation_refuse(NULL, VK_NO_ROOM_FOR_CHIP, VK_MAX_CHIPS);

    /* A harness may make the same design several times. */
    char *unique = chip->config.name;
    vk_print(unique, VK_NAME_MAX, "%s", name);
    for (int nth = 2; name_is_taken(unique); nth++)
        vk_print(unique, VK_NAME_MAX, "%.*s_%d", VK_NAME_MAX - 16, name, nth);
    if (simulation.director)
        chip->config = *simulation.director->config;
    int handle = simulation.count++;
    simulation.chips[handle] = chip;
    vk_ending_leave();
    return handle;
}

vk_instance *vk_simulation_chip(int handle)
{
    return handle >= 0 && handle < simulation.count ? simulation.chips[handle] : NULL;
}

vk_instance *vk_simulation_enter(int handle)
{
    vk_ending_enter();
    return simulation.chips[handle];
}

void vk_simulation_start(vk_instance *chip)
{
    vk_error error;
    chip->model = vk_session_add_chip(simulation.session, &chip->config, &error);
    if (!chip->model)
        vk_simulation_refuse(chip, "%s", error.text);
}
