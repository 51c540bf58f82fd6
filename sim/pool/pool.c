#include "pool/pool.h"

#include "base/process.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_OUTPUT = 16384, TICK_NS = 200000000, GRACE_TICKS = 300, GRACE_TICK_NS = 10000000 };
enum { SECONDS_TO_REPORT = 30 };

typedef struct {
    pid_t pid; /* 0 for a free slot */
    size_t index;
    int output, progress;
} slot;

typedef struct {
    const vk_pool *pool;
    slot *slots;
    const slot *starting;
    size_t slot_count, started, finished;
    sigset_t mask_before;
    bool shows_progress;
    time_t interrupted; /* or 0 */
} crew;

static volatile sig_atomic_t stopping;
static bool in_job;

bool vk_pool_in_job(void)
{
    return in_job;
}

bool vk_pool_stopping(void)
{
    return stopping;
}

static bool is_watched(void)
{
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

sigset_t vk_pool_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < VK_COUNT(numbers); i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&set, numbers[i]);
    }
    return set;
}

/* The job passes the signal on, since it may be that its parent was killed and cannot. */
static void on_stop(int number)
{
    if (!stopping) {
        stopping = 1;
        kill(0, number);
    }
}

static int do_job(void *context)
{
    const crew *self = context;
    const slot *own = self->starting;
    in_job = true;
    setpgid(0, 0);
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = on_stop}, NULL);
    signal(SIGXFSZ, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sigprocmask(SIG_SETMASK, &self->mask_before, NULL);
    int progress = fcntl(own->progress, F_DUPFD_CLOEXEC, 10);
    dup2(own->output, STDOUT_FILENO);
    dup2(own->output, STDERR_FILENO);
    dup2(progress, VK_PROGRESS_FD);
    vk_error error;
    if (self->pool->work(self->pool->context, own->index, &error))
        return VK_EXIT_PASS;
    fputs(error.text, stderr);
    return VK_EXIT_BAD_INPUT;
}

static void release(slot *own)
{
    close(own->output);
    close(own->progress);
    own->pid = 0;
}

static bool start(crew *self, slot *own, vk_error *error)
{
    own->index = self->started++;
    own->output = memfd_create("output", MFD_CLOEXEC);
    own->progress = memfd_create("progress", MFD_CLOEXEC);
    self->starting = own;
    own->pid = own->output < 0 || own->progress < 0 ? -1 : vk_process_fork(do_job, self);
    if (own->pid < 0) {
        vk_error_set(error, "cannot start a job: %s; try fewer with --jobs", strerror(errno));
        release(own);
        return false;
    }
    setpgid(own->pid, own->pid);
    return true;
}

static void read_start(int file, char *text, size_t size)
{
    ssize_t length = pread(file, text, size - 1, 0);
    text[length > 0 ? length : 0] = '\0';
}

/* Names the job that has run longest. */
static void show_progress(const crew *self)
{
    const slot *oldest = NULL;
    for (size_t i = 0; i < self->slot_count; i++)
        if (self->slots[i].pid && (!oldest || self->slots[i].index < oldest->index))
            oldest = &self->slots[i];
    if (!self->shows_progress || !oldest)
        return;
    char detail[96], line[256];
    read_start(oldest->progress, detail, sizeof detail);
    detail[strcspn(detail, "\n")] = '\0';
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    size_t width = window.ws_col > 1 ? window.ws_col : 80;
    const vk_pool *pool = self->pool;
    vk_print(line, width < sizeof line ? width : sizeof line, "[%zu/%zu] %s %s%s%s", self->finished,
             pool->count, pool->doing, pool->name(pool->context, oldest->index),
             *detail ? ": " : "", detail);
    vk_make_printable(line);
    fprintf(stderr, "%s\033[K\r", line);
}

static bool collect(crew *self, slot *own, vk_error *error)
{
    int status;
    if (!own->pid || waitpid(own->pid, &status, WNOHANG) != own->pid)
        return true;
    char output[MAX_OUTPUT];
    read_start(own->output, output, sizeof output);
    release(own);
    self->finished++;
    return self->pool->done(self->pool->context, own->index, status, output, error);
}

/* This process adopts what a job leaves behind, so a group is gone when none of it is a child. */
static bool group_is_gone(pid_t group)
{
    pid_t ended;
    do
        ended = waitpid(-group, NULL, WNOHANG);
    while (ended > 0);
    return ended < 0;
}

static void signal_all(const crew *self, int number)
{
    for (size_t i = 0; i < self->slot_count; i++)
        if (self->slots[i].pid)
            kill(-self->slots[i].pid, number);
}

static void stop_all(crew *self)
{
    signal_all(self, SIGTERM);
    int ticks = 0;
    for (slot *own = self->slots; own < self->slots + self->slot_count; own++) {
        if (!own->pid)
            continue;
        while (!group_is_gone(own->pid)) {
            if (ticks++ >= GRACE_TICKS)
                kill(-own->pid, SIGKILL);
            nanosleep(&(struct timespec){.tv_nsec = GRACE_TICK_NS}, NULL);
        }
        release(own);
    }
}

/* Returns 0, -1 after an error, or the signal that interrupted it. */
static int supervise(crew *self, const sigset_t *awaited, vk_error *error)
{
    for (;;) {
        for (slot *own = self->slots; own < self->slots + self->slot_count; own++) {
            if (!collect(self, own, error))
                return -1;
            if (!own->pid && !self->interrupted && self->started < self->pool->count &&
                !start(self, own, error))
                return -1;
        }
        if (self->finished == (self->interrupted ? self->started : self->pool->count))
            return 0;
        show_progress(self);
        int number = sigtimedwait(awaited, NULL, &(struct timespec){.tv_nsec = TICK_NS});
        if (self->interrupted && time(NULL) > self->interrupted + SECONDS_TO_REPORT)
            signal_all(self, SIGKILL);
        if (number <= 0 || number == SIGCHLD || self->interrupted)
            continue;
        if (!self->pool->interrupt)
            return number;
        *self->pool->interrupt = number;
        self->interrupted = time(NULL);
        signal_all(self, SIGTERM);
    }
}

bool vk_pool_run(const vk_pool *pool, vk_error *error)
{
    if (pool->count == 0)
        return true;
    crew self = {.pool = pool, .shows_progress = is_watched()};
    self.slot_count = (size_t)pool->jobs < pool->count ? (size_t)pool->jobs : pool->count;
    self.slots = calloc(self.slot_count, sizeof *self.slots);
    if (!self.slots)
        return vk_fail(error, "out of memory");
    sigset_t awaited = vk_pool_interrupts();
    sigaddset(&awaited, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &awaited, &self.mask_before);
    prctl(PR_SET_CHILD_SUBREAPER, 1);

    int outcome = supervise(&self, &awaited, error);
    stop_all(&self);
    if (self.shows_progress)
        fputs("\033[K", stderr);
    free(self.slots);
    if (outcome > 0) {
        vk_error_set(error, "interrupted, so there is no report on the run");
        fprintf(stderr, "vksim: %s\n", error->text);
        raise(outcome);
    }
    /* A second interrupt is not to cost the report. */
    if (!self.interrupted)
        sigprocmask(SIG_SETMASK, &self.mask_before, NULL);
    return outcome == 0;
}
