#include "capture/reading/isolate.h"

#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

typedef enum { BEGIN, EDGES, VOLTS, PROGRESS, DONE, FAILED } message_kind;

typedef struct {
    uint64_t kind, size, channel;
} message_head;

typedef union {
    vk_capture_info info;
    vk_edge edges[VK_EDGE_BATCH];
    vk_point points[VK_POINT_BATCH];
    uint64_t progress[2];
    vk_error error;
} message_body;

typedef struct {
    bool (*read)(vk_reader *reader, int fd);
    vk_reader *reader;
    int fd, ends[2];
    FILE *pipe;
    struct itimerval stall;
    size_t channel; /* of the next message */
} child;

/* Each message winds the watchdog up again. It counts processor time, so a busy machine or a slow
 * parent cannot set it off. A child whose parent has gone ends here. */
static void send(child *self, message_kind kind, const void *body, size_t size)
{
    message_head head = {kind, size, self->channel};
    if (fwrite(&head, sizeof head, 1, self->pipe) != 1 || fwrite(body, size, 1, self->pipe) != 1 ||
        fflush(self->pipe) != 0)
        _exit(EXIT_FAILURE);
    setitimer(ITIMER_PROF, &self->stall, NULL);
}

static bool send_begin(void *context, const vk_capture_info *info, vk_error *error)
{
    (void)error;
    send(context, BEGIN, info, sizeof *info);
    return true;
}

static void send_edges(void *context, const vk_edge *edges, size_t count)
{
    send(context, EDGES, edges, count * sizeof *edges);
}

static void send_volts(void *context, size_t channel, const vk_point *points, size_t count)
{
    ((child *)context)->channel = channel;
    send(context, VOLTS, points, count * sizeof *points);
}

static void send_progress(void *context, uint64_t done, uint64_t total)
{
    send(context, PROGRESS, (uint64_t[]){done, total}, 2 * sizeof(uint64_t));
}

/* A call of exit() must not flush the parent's files a second time. */
static void leave_at_once(void)
{
    _exit(EXIT_FAILURE);
}

static int run_child(void *context)
{
    child *self = context;
    vk_reader *reader = self->reader;
    close(self->ends[0]);
    self->pipe = fdopen(self->ends[1], "w");
    int quiet = open("/dev/null", O_WRONLY);
    if (!self->pipe || atexit(leave_at_once) != 0 || quiet < 0 || dup2(quiet, STDERR_FILENO) < 0)
        return EXIT_FAILURE;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGPROF, SIG_DFL);
    setitimer(ITIMER_PROF, &self->stall, NULL);

    vk_capture_sink sink = {self, send_begin, send_edges, send_progress, send_volts};
    reader->sink = &sink;
    if (self->read(reader, self->fd))
        send(self, DONE, reader->info, sizeof *reader->info);
    else
        send(self, FAILED, reader->error, sizeof *reader->error);
    return EXIT_SUCCESS;
}

/* The child's memory may be damaged, so the model's preconditions are checked again here. */
static bool edges_are_sound(vk_reader *reader, const vk_edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (edges[i].at < reader->now || edges[i].at > VK_TIME_MAX)
            return false;
        reader->now = edges[i].at;
    }
    return true;
}

static bool points_are_sound(vk_reader *reader, size_t channel, const vk_point *points,
                             size_t count)
{
    if (channel >= reader->info->channel_count || channel >= VK_MAX_CHANNELS)
        return false;
    vk_time *last = &reader->outflows[channel].given.at;
    for (size_t i = 0; i < count; *last = points[i++].at)
        if (points[i].at < *last || points[i].at > VK_TIME_MAX)
            return false;
    return true;
}

static bool receive(vk_reader *reader, FILE *pipe, const char *crashed)
{
    const vk_capture_sink *sink = reader->sink;
    message_head head;
    message_body body;
    bool begun = false;
    while (fread(&head, sizeof head, 1, pipe) == 1 && head.size <= sizeof body &&
           fread(&body, head.size, 1, pipe) == 1) {
        size_t count = head.size / sizeof(vk_edge), points = head.size / sizeof(vk_point);
        if (head.kind == BEGIN && !begun) {
            begun = true;
            *reader->info = body.info;
            if (!sink->begin(sink->context, reader->info, reader->error))
                return false;
        } else if (head.kind == EDGES && begun && edges_are_sound(reader, body.edges, count)) {
            sink->edges(sink->context, body.edges, count);
        } else if (head.kind == VOLTS &&
                   points_are_sound(reader, head.channel, body.points, points)) {
            sink->volts(sink->context, head.channel, body.points, points);
        } else if (head.kind == PROGRESS) {
            if (sink->progress)
                sink->progress(sink->context, body.progress[0], body.progress[1]);
        } else if (head.kind == DONE && begun) {
            *reader->info = body.info;
            return true;
        } else if (head.kind == FAILED) {
            return vk_fail(reader->error, "%.*s", (int)sizeof body.error.text - 1, body.error.text);
        } else {
            break;
        }
    }
    return vk_fail(reader->error, "%s", crashed);
}

bool vk_isolate(bool (*read)(vk_reader *reader, int fd), vk_reader *reader, int fd,
                long stall_seconds, const char *crashed)
{
    child self = {read, reader, fd, .stall.it_value.tv_sec = stall_seconds};
    int *ends = self.ends;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return vk_fail(reader->error, "cannot make a pipe: %s", strerror(errno));
    pid_t process = vk_process_fork(run_child, &self);
    FILE *pipe = process > 0 ? fdopen(ends[0], "r") : NULL;
    bool ok = pipe || vk_fail(reader->error, "cannot start a process: %s", strerror(errno));
    close(ends[1]);
    ok = ok && receive(reader, pipe, crashed);
    if (pipe)
        fclose(pipe);
    else
        close(ends[0]);
    if (process > 0) {
        kill(process, SIGKILL);
        vk_process_wait(process, NULL);
    }
    return ok;
}
