#include "bench/glue.h"

#include "bench/expectations.h"
#include "bench/order.h"
#include "bench/player.h"
#include "bench/ports.h"
#include "bench/printed.h"
#include "cosim/simulation.h"
#include "pool/pool.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

/* In processor time. Packing a block of the trace holds the clock up too. */
enum { TICKS_A_SECOND = 4, STALL_SECONDS = 3, TRACED_STALL_SECONDS = 60, MAX_PRINTED = 4096 };

static vk_order order;
static vk_vector vector;
static vk_director director;
static vk_player player;

/* Ticks since the clock last rose. */
static volatile sig_atomic_t ticks, stopped;

static void on_tick(int number)
{
    int most = TICKS_A_SECOND * (order.waves ? TRACED_STALL_SECONDS : STALL_SECONDS);
    (void)number;
    ticks = vk_ending_entered() ? 1 : ticks + 1;
    if (ticks > most && order.foreign && !player.script.done && !stopped)
        raise(SIGXCPU);
}

/* The bench ends by $finish, which leaves its trace whole. */
static void on_stop(int number)
{
    (void)number;
    stopped = ticks = 1;
}

static void catch_signals(void)
{
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = on_stop, .sa_flags = SA_RESTART}, NULL);
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = on_tick, .sa_flags = SA_RESTART}, NULL);
    struct timeval tick = {.tv_usec = 1000000 / TICKS_A_SECOND};
    setitimer(ITIMER_PROF, &(struct itimerval){tick, tick}, NULL);
}

/* Standard output is a file. Verilator's first message says why it gave up. */
static void append_verilators_error(vk_error *why)
{
    char printed[MAX_PRINTED + 1] = "";
    fflush(stdout);
    off_t size = lseek(STDOUT_FILENO, 0, SEEK_END);
    if (pread(STDOUT_FILENO, printed, MAX_PRINTED, size > MAX_PRINTED ? size - MAX_PRINTED : 0) < 0)
        return;
    const char *error = strstr(printed, "%Error: "), *fatal = strstr(printed, "%Fatal: ");
    const char *first = fatal && (!error || fatal < error) ? fatal : error;
    if (!first)
        return;
    first += strlen("%Error: ");
    vk_append(why->text, sizeof why->text, "\n%.*s", (int)strcspn(first, "\n"), first);
    vk_make_printable(why->text);
}

static bool conclude(vk_ending ending, vk_time *end, vk_error *why)
{
    vk_script *script = &player.script;
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    vk_player_cover(&player, vk_session_coverage(director.session));
    if (!vk_printed_save(order.folder, why))
        vk_simulation_refuse(NULL, "%s", why->text);
    if (script->wires.overflowed)
        vk_simulation_refuse(NULL, "more than %d skewed edges and disturbances are pending at once",
                             VK_WIRES_MAX_PENDING);
    if (script->done && ending.status == 0 && (!ending.signal || ending.signal == SIGTERM)) {
        *end = script->now;
        return true;
    }
    vk_time reached = player.may_skip ? script->now : player.next_edge - player.period;
    *end = reached > *end ? reached : *end;
    if (ending.signal == SIGXCPU && ticks > TICKS_A_SECOND && script->model) {
        vk_judge_endless_loop(script);
        return true;
    }
    if (ending.signal && ending.signal != SIGABRT)
        return vk_fail(why,
                       "The bench got a signal (%s), and the rest of the vector was not played.",
                       strsignal(ending.signal));
    vk_error_set(why,
                 "The master ended the simulation%s, and the rest of the vector was not played.",
                 ending.signal || ending.status ? " with an error" : " with $finish");
    append_verilators_error(why);
    return false;
}

/* A margin that follows from these is the vector's choice, and says nothing of the host. */
static void declare_corner(vk_session *session)
{
    bool timing = vector.sets_timing, t_aa = vector.config.t_aa_given;
    for (size_t line = 0; line < VK_MAX_LINES; line++)
        timing |= vector.skew[line] != 0;
    for (size_t i = 0; i < vector.step_count; i++)
        timing |= vector.steps[i].action == VK_DO_GLITCH;
    if (timing || t_aa)
        vk_session_describe(session, "vector_sets",
                            !timing ? "t_aa"
                            : t_aa  ? "timing, t_aa"
                                    : "timing");
}

static void declare(vk_session *session)
{
    for (void *at = json_object_iter(order.described); at;
         at = json_object_iter_next(order.described, at))
        if (json_is_object(json_object_iter_value(at)))
            vk_session_attach(session, json_object_iter_key(at), json_object_iter_value(at));
        else
            vk_session_describe(session, json_object_iter_key(at),
                                json_string_value(json_object_iter_value(at)));
    declare_corner(session);
    for (size_t i = 0; i < vector.failing.count; i++)
        vk_session_expect(session, "fail", vector.failing.id[i]);
    for (size_t i = 0; i < vector.warning.count; i++)
        vk_session_expect(session, "warn", vector.warning.id[i]);
}

/* Verilator's main would give no place for this before the chip's module is made. */
__attribute__((constructor)) static void open_bench(void)
{
    vk_error error;
    if (vk_order_read(&order, &vector, stdin, &error) && vk_printed_catch(&error)) {
        catch_signals();
        vk_session_options options = {
            .folder = order.folder,
            .title = order.title,
            .waves = order.waves,
            .traces_master = order.waves,
            .strict = order.strict,
        };
        director = (vk_director){vk_session_open(&options, &error), &vector.config, conclude};
    }
    if (!director.session) {
        fprintf(stderr, "%s\n", error.text);
        exit(VK_EXIT_BAD_INPUT);
    }
    declare(director.session);
    vk_simulation_direct(&director);
    vk_player_open(&player, &vector, order.source.path, order.foreign);
    player.stops_early = order.stops_early;
}

const char *vk_bench_dump_file(void)
{
    return vk_session_master_trace(director.session);
}

static __attribute__((cold, noinline)) void show_progress(void)
{
    const vk_script *script = &player.script;
    ticks = 0;
    lseek(VK_PROGRESS_FD, 0, SEEK_SET);
    dprintf(VK_PROGRESS_FD, "%.3f s simulated, %d %% of the steps\n",
            (double)player.next_edge / 1e12,
            (int)(100 * script->played / (script->vector->steps_played + 1)));
}

long long vk_bench_edge(int outputs)
{
    bool attend = false;
    if (ticks)
        show_progress();
    vk_time gap = vk_player_edge(&player, (unsigned)outputs, &attend);
    return gap << 1 | (attend || stopped);
}

int vk_bench_half_period(void)
{
    return (int)(player.period / 2);
}

long long vk_bench_play(long long now, int outputs)
{
    vk_instance *chip = vk_simulation_enter(0);
    vk_time alarm = 0;
    player.script.model = chip->model;
    player.chip_wakes = &chip->alarm;
    unsigned inputs = vk_player_play(&player, now, (unsigned)outputs, &alarm);
    vk_ending_leave();
    return alarm << 32 | inputs | (stopped ? VK_IN_DONE : 0);
}
