/* A signal may arrive in the middle of malloc, so its handler only wakes a thread, which writes the
 * report and then lets the signal take its course. */
#include "cosim/ending.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* After a crash the thread may wait for ever, on a lock that the crashed one holds. */
enum { SECONDS_AFTER_CRASH = 60, HANDLER_STACK = 1 << 16 };

static const int requests[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE,
                               SIGALRM, SIGXCPU, SIGXFSZ, SIGUSR1, SIGUSR2};
static const int crashes[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};

static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static volatile sig_atomic_t depth;

static struct {
    vk_exit (*conclude)(vk_ending ending);
    bool always_verdict;
    pid_t process;
    sem_t wake;
    atomic_int caught, fatal;
    void (*theirs[NSIG])(int number);
} watch;

void vk_ending_enter(void)
{
    pthread_mutex_lock(&lock);
    depth = depth + 1;
}

void vk_ending_leave(void)
{
    depth = depth - 1;
    pthread_mutex_unlock(&lock);
}

bool vk_ending_entered(void)
{
    return depth > 0;
}

int vk_ending_signal(void)
{
    return watch.caught;
}

static void die_of(int number)
{
    signal(number, SIG_DFL);
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
    raise(number);
}

static vk_exit conclude_once(int status)
{
    vk_exit (*conclude)(vk_ending) = watch.conclude;
    watch.conclude = NULL;
    return conclude ? conclude((vk_ending){status, watch.caught}) : VK_EXIT_BAD_INPUT;
}

static void *await_signal(void *unused)
{
    while (sem_wait(&watch.wake) != 0)
        continue;
    vk_ending_enter();
    vk_exit verdict = conclude_once(0);
    if (watch.always_verdict)
        _exit((int)verdict);
    die_of(watch.fatal);
    return unused;
}

static void on_request(int number)
{
    if (getpid() != watch.process) {
        die_of(number);
        return;
    }
    int saved = errno;
    watch.caught = number;
    if (watch.theirs[number]) {
        watch.theirs[number](number);
    } else if (!watch.fatal) {
        watch.fatal = number;
        sem_post(&watch.wake);
    }
    errno = saved;
}

/* Models that were at work in the crash cannot be trusted. */
static void on_crash(int number)
{
    if (!vk_ending_entered()) {
        on_request(number);
        for (unsigned left = SECONDS_AFTER_CRASH; left > 0;)
            left = sleep(left);
    }
    die_of(number);
}

/* A program that handles a request to stop ends in its own way, and the report notes the signal.
 * Any other signal that it handles or ignores is its own affair. */
static void catch_signal(int number, void (*handler)(int))
{
    struct sigaction before, ours = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_ONSTACK};
    bool stops = number == SIGINT || number == SIGTERM || number == SIGHUP;
    if (sigaction(number, NULL, &before) != 0 || before.sa_handler == SIG_IGN ||
        before.sa_handler == handler || before.sa_flags & SA_SIGINFO ||
        (before.sa_handler != SIG_DFL && !stops))
        return;
    watch.theirs[number] = before.sa_handler == SIG_DFL ? NULL : before.sa_handler;
    if (watch.theirs[number])
        ours.sa_flags = before.sa_flags;
    sigaction(number, &ours, NULL);
}

void vk_ending_catch_signals(void)
{
    for (size_t i = 0; watch.process && i < VK_COUNT(requests); i++)
        catch_signal(requests[i], on_request);
    for (size_t i = 0; watch.process && i < VK_COUNT(crashes); i++)
        catch_signal(crashes[i], on_crash);
}

/* The report waits for the exit: by then the simulator has run every final block and closed its own
 * trace, and a harness that never calls final() gets a report too. glibc lets a handler call exit
 * again, and then runs the handlers that are left with the new status. */
static void at_exit(int status, void *unused)
{
    (void)unused;
    if (getpid() != watch.process)
        return;
    vk_ending_enter();
    vk_exit verdict = conclude_once(status);
    if (watch.fatal && !watch.always_verdict)
        die_of(watch.fatal);
    if (watch.always_verdict || (status == 0 && verdict != VK_EXIT_PASS))
        exit((int)verdict);
}

static bool start_thread(void)
{
    pthread_t thread;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started =
        sem_init(&watch.wake, 0, 0) == 0 && pthread_create(&thread, NULL, await_signal, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started && pthread_detach(thread) == 0;
}

void vk_ending_watch(vk_exit (*conclude)(vk_ending ending), bool always_verdict)
{
    static char stack[HANDLER_STACK]; /* for a crash that is the stack's overflow */
    stack_t present;
    watch.conclude = conclude;
    watch.always_verdict = always_verdict;
    watch.process = getpid();
    on_exit(at_exit, NULL);
    if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    if (start_thread())
        vk_ending_catch_signals();
}
