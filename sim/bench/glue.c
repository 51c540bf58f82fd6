#include "bench/glue.h"

#include "bench/order.h"
#include "bench/player.h"
#include "session/session.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

typedef struct {
    vk_order order;
    vk_session *session;
    vk_player player;
} bench;

static volatile sig_atomic_t signalled, stopped;

static void on_signal(int number)
{
    signalled = 1;
    if (number != SIGALRM)
        stopped = 1;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGALRM, &action, NULL);
    struct timeval tick = {.tv_usec = 250000};
    setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
}

_Noreturn static void leave(bench *self, vk_exit status, const vk_error *error)
{
    if (status == VK_EXIT_BAD_INPUT)
        fprintf(stderr, "%s\n", error->text);
    if (self->session)
        vk_session_close(self->session);
    exit((int)status);
}

static void declare(const vk_order *order, vk_session *session)
{
    const char *end = order->described + order->described_size;
    for (const char *key = order->described; key < end;) {
        const char *value = key + strlen(key) + 1;
        vk_session_describe(session, key, value);
        key = value + strlen(value) + 1;
    }
    for (size_t i = 0; i < order->vector.failing.count; i++)
        vk_session_expect_fail(session, order->vector.failing.id[i]);
    for (size_t i = 0; i < order->vector.warning.count; i++)
        vk_session_expect_warn(session, order->vector.warning.id[i]);
}

void *vk_bench_open(void)
{
    static bench self;
    const vk_order *order = &self.order;
    vk_error error;
    if (!vk_order_read(&self.order, stdin, &error))
        leave(&self, VK_EXIT_BAD_INPUT, &error);
    catch_signals();
    vk_session_options options = {
        .folder = order->folder,
        .title = order->title,

        .waves = order->waves,
        .strict = order->strict,

    };
    self.session = vk_session_open(&options, &error);
    vk_model *model =
        self.session ? vk_session_add_chip(self.session, &order->vector.config, &error) : NULL;
    if (!model)
        leave(&self, VK_EXIT_BAD_INPUT, &error);
    declare(order, self.session);
    vk_player_open(&self.player, &order->vector, order->path, model);
    return &self;
}

static void attend_to_signal(bench *self)
{
    const vk_script *script = &self->player.script;
    signalled = 0;
    if (stopped) {
        vk_session_close(self->session);
        signal(SIGTERM, SIG_DFL);
        raise(SIGTERM);
    }
    lseek(VK_PROGRESS_FD, 0, SEEK_SET);
    dprintf(VK_PROGRESS_FD, "%.3f s simulated, %d %% of the steps\n", (double)script->now / 1e12,
            (int)(100 * script->played / (script->vector->steps_played + 1)));
}

_Noreturn static void finish(bench *self)
{
    vk_error error;

    if (self->player.script.wires.overflowed) {
        vk_error_set(&error, "more than %d skewed edges and disturbances are pending at once",
                     VK_WIRES_MAX_PENDING);
        leave(self, VK_EXIT_BAD_INPUT, &error);
    }
    leave(self, vk_session_finish(self->session, self->player.script.now, &error), &error);
}

int vk_bench_clock(void *handle, int clocks, unsigned outputs, unsigned *inputs)
{
    bench *self = handle;
    if (signalled)
        attend_to_signal(self);
    int due = vk_player_clock(&self->player, clocks, outputs, inputs);
    if (due == 0)
        finish(self);
    return due;
}
