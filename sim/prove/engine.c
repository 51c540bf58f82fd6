#include "prove/engine.h"

#include "base/file.h"
#include "base/process.h"
#include "base/text.h"
#include "prove/watch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LOG = 1 << 24, LOOK_NS = 20000000, LOG_SHOWN = 600 };

static const char *const commands[VK_ENGINE_COUNT] = {
    [VK_BY_BDDS] = "reach -F 100000000 -B 5000000",
    [VK_BY_PDR] = "pdr -F 0",
    [VK_BY_WHOLE_PDR] = "pdr -F 0",
};

/* Whether an interval ends with a score from the goal's floor to just under `below`. */
static vk_lit add_stopwatch(vk_aig *aig, const vk_harness *harness, const vk_goal *goal,
                            int32_t below)
{
    const vk_interval *interval = &harness->intervals[goal->rule->interval];
    uint32_t from = (uint32_t)goal->floor, to = below == VK_NO_SCORE ? 0 : (uint32_t)below;
    if (vk_goal_is_longest(goal)) {
        from = below == VK_NO_SCORE ? 0 : (uint32_t)(VK_LONGEST - below + 1);
        to = goal->floor ? (uint32_t)(VK_LONGEST - goal->floor + 1) : 0;
    }
    /* Lengths from `from`, and under `to` unless that is 0. */
    uint32_t top = to ? to : from;
    vk_word left =
        vk_aig_countdown(aig, top ? top - 1 : 0, interval->begins, vk_not(interval->pauses));
    vk_lit bad = goal->ends;
    if (to)
        bad = vk_and(aig, bad, vk_or(aig, interval->at_once, vk_at_least(aig, &left, 1)));
    if (from)
        bad =
            vk_and(aig, bad,
                   vk_not(vk_or(aig, interval->at_once, vk_at_least(aig, &left, top - from + 1))));
    return bad;
}

typedef struct {
    const vk_attempt *attempt;
    const char *script;
    pid_t parent;
} call;

/* -s keeps an abc.rc in the user's home out of it. */
static int become_abc(void *context)
{
    const call *self = context;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int log = getppid() != self->parent || chdir(self->attempt->folder) != 0
                  ? -1
                  : open(vk_path_of("%s.log", self->attempt->name).text,
                         O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0 &&
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0)
        vk_process_become(VK_LIST(VK_ABC, "-s", "-q", self->script));
    perror(VK_ABC);
    return 127;
}

static double seconds_used(pid_t running)
{
    struct timespec used = {0};
    clockid_t its;
    if (clock_getcpuclockid(running, &its) == 0)
        clock_gettime(its, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static long megabytes_used(pid_t running)
{
    char text[128] = "";
    FILE *file = fopen(vk_label_of("/proc/%ld/statm", (long)running).text, "re");
    if (!file)
        return 0;
    const char *resident = fgets(text, sizeof text, file) ? strchr(text, ' ') : NULL;
    fclose(file);
    return resident ? strtol(resident, NULL, 10) * sysconf(_SC_PAGESIZE) >> 20 : 0;
}

static bool is_wanted(const vk_attempt *attempt)
{
    return attempt->allowance.is_wanted(attempt->allowance.context);
}

/* Gives the wait status, or -1 if it had to be stopped. */
static bool run_abc(const vk_attempt *attempt, const char *script, int *status, vk_error *error)
{
    sigset_t child;
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child, NULL);
    pid_t abc = vk_process_fork(become_abc, &(call){attempt, script, getpid()});
    if (abc < 0)
        return vk_fail(error, "cannot start " VK_ABC ": %s", strerror(errno));
    while (waitpid(abc, status, WNOHANG) != abc) {
        if (!is_wanted(attempt) || seconds_used(abc) > attempt->allowance.seconds ||
            megabytes_used(abc) > VK_ENGINE_MEGABYTES) {
            kill(abc, SIGKILL);
            vk_process_wait(abc, status);
            *status = -1;
            break;
        }
        sigtimedwait(&child, NULL, &(struct timespec){.tv_nsec = LOOK_NS});
    }
    return true;
}

/* `print_status` ends the log. */
static bool read_status(const vk_attempt *attempt, int status, vk_engine_outcome *outcome,
                        vk_error *error)
{
    vk_content log;
    if (!vk_content_load(&log, attempt->folder, vk_path_of("%s.log", attempt->name).text, MAX_LOG,
                         error))
        return false;
    const char *found = strstr(log.bytes, "Status = ");
    long verdict = found ? strtol(found + strlen("Status = "), NULL, 10) : -1;
    *outcome = verdict == 1 ? VK_PROVED : verdict == 0 ? VK_REFUTED : VK_GAVE_UP;
    bool ok = status == 0 && found;
    if (!ok)
        vk_error_set(
            error, "the engine `%s` of " VK_ABC " %s, so there is no verdict. It said:\n%s",
            commands[attempt->engine],
            WIFSIGNALED(status) ? vk_label_of("crashed (%s)", strsignal(WTERMSIG(status))).text
                                : "gave no answer",
            vk_trim_end(log.bytes + (log.size > LOG_SHOWN ? log.size - LOG_SHOWN : 0), "\n"));
    free(log.bytes);
    return ok;
}

static bool ask(const vk_question *question, const vk_attempt *attempt, const vk_harness *harness,
                vk_engine_answer *answer, vk_error *error)
{
    vk_engine_outcome *outcome = &answer->outcome;
    const char *name = attempt->name;
    int status;
    *outcome = question->bad == VK_FALSE ? VK_PROVED : VK_GAVE_UP;
    if (*outcome == VK_PROVED)
        return true;
    vk_path script = vk_path_of("read_aiger %s.aig; dc2; %s; print_status; write_cex -a %s.run",
                                name, commands[attempt->engine], name);
    vk_path run = vk_path_of("%s/%s.run", attempt->folder, name);
    unlink(run.text);
    if (!vk_question_write(question, vk_path_of("%s/%s.aig", attempt->folder, name).text, error) ||
        !run_abc(attempt, script.text, &status, error))
        return false;
    return status == -1 || !is_wanted(attempt) ||
           (read_status(attempt, status, outcome, error) &&
            (*outcome != VK_REFUTED ||
             vk_question_read_run(question, harness, run.text, &answer->stimulus, error)));
}

typedef struct {
    const vk_goals *goals;
    const vk_goal *goal;
    const vk_attempt *attempt;
    vk_property property;
    vk_abstraction abstraction;
    bool *kept;
    bool again;
} inquiry;

/* A run of a design with flip-flops cut may be none of the real one. */
static bool ask_once(inquiry *self, vk_engine_answer *answer, vk_error *error)
{
    const vk_attempt *attempt = self->attempt;
    vk_question question = {0};
    int32_t score = 0;
    memset(self->kept, true, self->property.aig->count * sizeof *self->kept);
    bool ok = (attempt->engine == VK_BY_WHOLE_PDR ||
               vk_keep_enough(&self->property, &self->abstraction, &attempt->allowance, self->kept,
                              error)) &&
              vk_question_pose(&question, &self->property, self->kept, error) &&
              ask(&question, attempt, self->goals->harness, answer, error) &&
              (answer->outcome != VK_REFUTED ||
               vk_watch_given(self->goals, self->goal, answer->stimulus, &score, NULL, error));
    self->again = ok && score >= attempt->below;
    if (self->again) {
        free(answer->stimulus.bits);
        answer->stimulus.bits = NULL;
        answer->outcome = VK_GAVE_UP;
        vk_abstraction_refine(&self->abstraction);
    }
    ok = ok && (!self->again || !question.whole ||
                vk_fail(error, "the engine `%s` of " VK_ABC " gave a counterexample that is none",
                        commands[attempt->engine]));
    vk_question_free(&question);
    return ok;
}

bool vk_engine_run(const vk_goals *goals, const vk_goal *goal, const vk_attempt *attempt,
                   vk_engine_answer *answer, vk_error *error)
{
    const vk_harness *harness = goals->harness;
    vk_aig aig = vk_aig_copy(&harness->aig);
    vk_lit bad = add_stopwatch(&aig, harness, goal, attempt->below);
    inquiry self = {goals,
                    goal,
                    attempt,
                    {harness, &aig, bad, goal->ends, goal->stretched},
                    attempt->abstraction,
                    calloc(aig.count + 1, sizeof *self.kept),
                    .again = true};
    bool ok = (self.kept && !aig.full) || vk_fail(error, "out of memory");
    while (ok && self.again)
        ok = ask_once(&self, answer, error);
    answer->abstraction = self.abstraction;
    free(self.kept);
    vk_aig_free(&aig);
    return ok;
}
