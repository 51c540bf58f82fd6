#include "prove/search.h"

#include "base/file.h"
#include "base/text.h"
#include "pool/pool.h"
#include "prove/engine.h"
#include "prove/watch.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

/* Each round has this many times the effort of the one before. The first has so many seconds for
 * each question to an engine, and simulates so many gates times steps. */
enum { GROWTH = 3, FIRST_GATE_STEPS = 100000000, GATES_OF_A_STEP = 1000 };
#define FIRST_SECONDS 1.5

/* Only simulation gets through a wait of many milliseconds, so later rounds wait longer. */
enum { WAITING_EFFORT = 20 };

/* After so many counterexamples for one goal, it is halving that finds the worst soonest. */
enum { REFUTED_BEFORE_HALVING = 3 };

/* The first question is whether the worst run that was seen is the worst there is, which settles
 * all. If that takes long, whether the limit holds may still be easy. */
typedef enum { AT_LIMIT, EXACTLY, AIMS } aim;

enum { MAX_JOBS = VK_MAX_GOALS * AIMS * VK_ENGINE_COUNT };

/* It picks its question and its engine as it starts, and there may be none left by then. */
typedef struct {
    size_t goal;
    aim aim;

    int32_t below; /* 0 until it has asked */
    vk_engine engine;
    vk_engine_answer answer; /* its bits are in a file */
} job;

/* The jobs see this change, and give up what another has settled. */
typedef struct {
    vk_goals goals;
    double deadline;
    job jobs[MAX_JOBS];
    int32_t asked[VK_INTERVALS][VK_IDEAL][2][AIMS][VK_ENGINE_COUNT]; /* in this round */
} shared;

typedef struct {
    const vk_search *search;
    shared *all;
    int round;
    double seconds;
    int standing[VK_ENGINE_COUNT]; /* answers, less the times that it gave up */
    int refuted[VK_MAX_GOALS];
    vk_abstraction abstractions[VK_INTERVALS];
    vk_label name;
} searcher;

/* A proof with stretching settles its twin without, if it is asked for as much as that needs. */
static int32_t with_twin(const vk_goals *goals, const vk_goal *goal, int32_t target)
{
    for (const vk_goal *twin = goal; twin < goals->of + goals->count; twin++) {
        int32_t wanted = vk_goal_target(goals, twin);
        if (twin->rule == goal->rule && twin->direction == goal->direction && !goal->floor &&
            wanted > target && wanted <= goal->seen)
            target = wanted;
    }
    return target;
}

/* Nothing can pass until the design has sent something, so that comes first. */
static int32_t question_of(const searcher *self, const job *own)
{
    const vk_goals *goals = &self->all->goals;
    const vk_goal *goal = &goals->of[own->goal];
    int32_t target = vk_goal_target(goals, goal);
    bool open = goal->bound < goal->need;
    if (!target || (own->goal > 0 && !goals->of[0].witness))
        return 0;
    target = with_twin(goals, goal, target);
    if (own->aim == AT_LIMIT)
        return self->round > 0 && open && goal->need < target ? goal->need : 0;
    if (self->refuted[own->goal] < REFUTED_BEFORE_HALVING || target == VK_NO_SCORE)
        return target;
    return open ? goal->need : target - (target - goal->bound) / 2;
}

static int32_t *asked_by(const searcher *self, const job *own)
{
    const vk_goal *goal = &self->all->goals.of[own->goal];
    return self->all->asked[goal->rule->interval][goal->direction][goal->stretched][own->aim];
}

/* What has served this design best, of the engines that have not had the question yet. */
static vk_engine engine_for(const searcher *self, const job *own, int32_t below)
{
    vk_engine best = VK_ENGINE_COUNT;
    for (vk_engine engine = 0; below && engine < VK_ENGINE_COUNT; engine++)
        if (asked_by(self, own)[engine] != below &&
            (best == VK_ENGINE_COUNT || self->standing[engine] > self->standing[best]))
            best = engine;
    return best;
}

typedef struct {
    const shared *all;
    const vk_goal *goal;
    int32_t below;
} interest;

static bool is_wanted(const void *context)
{
    const interest *self = context;
    return !vk_pool_stopping() && vk_seconds() < self->all->deadline &&
           vk_goal_target(&self->all->goals, self->goal) && self->goal->bound < self->below &&
           self->below <= self->goal->seen;
}

static vk_label file_of(size_t index)
{
    return vk_label_of("job%zu", index);
}

/* A goal's floor may rise meanwhile, and an answer for a lower one still holds. */
static bool work(void *context, size_t index, vk_error *error)
{
    const searcher *self = context;
    job *own = &self->all->jobs[index];
    const vk_goals goals = self->all->goals;
    const vk_goal *goal = &goals.of[own->goal];
    interest wanted = {self->all, &self->all->goals.of[own->goal], question_of(self, own)};
    own->engine = engine_for(self, own, wanted.below);
    if (own->engine == VK_ENGINE_COUNT || !is_wanted(&wanted))
        return true;
    own->below = asked_by(self, own)[own->engine] = wanted.below;
    dprintf(VK_PROGRESS_FD, "round %d, by %s\n", self->round + 1,
            own->engine == VK_BY_BDDS ? "BDDs" : "PDR");
    vk_label name = file_of(index);
    vk_attempt attempt = {own->engine,
                          own->below,
                          self->abstractions[goal->rule->interval],
                          {self->seconds, is_wanted, &wanted},
                          self->search->folder,
                          name.text};
    const vk_stimulus *run = &own->answer.stimulus;
    return vk_engine_run(&goals, goal, &attempt, &own->answer, error) &&
           (own->answer.outcome != VK_REFUTED ||
            vk_content_save(attempt.folder, name.text, run->bits,
                            vk_stimulus_size(goals.harness, run->steps), error));
}

static const char *name_of(void *context, size_t index)
{
    searcher *self = context;
    const vk_goal *goal = &self->all->goals.of[self->all->jobs[index].goal];
    vk_check_id id = goal->rule->check;
    self->name = vk_label_of("%s%s", id == VK_CHECK_COUNT ? "what it can send" : vk_checks[id].name,
                             goal->stretched ? " with stretching" : "");
    return self->name.text;
}

/* A run is more telling if it does not hang on how the flip-flops start. */
static bool take_run(searcher *self, size_t index, vk_error *error)
{
    vk_goals *goals = &self->all->goals;
    const job *own = &self->all->jobs[index];
    vk_goal *goal = &goals->of[own->goal];
    vk_stimulus run = {.steps = own->answer.stimulus.steps};
    vk_content bits;
    if (!vk_content_load(&bits, self->search->folder, file_of(index).text,
                         vk_stimulus_size(goals->harness, run.steps), error))
        return false;
    vk_witness *witness = NULL;
    int32_t score;
    run.bits = (uint8_t *)bits.bytes;
    bool ok = vk_watch_given(goals, goal, run, &score, NULL, error);
    run.any_start = score >= own->below;
    ok = ok && vk_watch_given(goals, goal, run, &score, &witness, error) &&
         (!witness || vk_goals_witnessed(goals, goal, score, witness, error));
    free(bits.bytes);
    self->refuted[own->goal]++;
    memset(asked_by(self, own), 0, VK_ENGINE_COUNT * sizeof(int32_t));
    return ok;
}

static void look_at_verdict(searcher *self)
{
    const vk_goals *goals = &self->all->goals;
    for (size_t i = 0; i < goals->count; i++)
        if (vk_goal_is_undecided(goals, &goals->of[i]))
            return;
    double until = vk_seconds() + self->search->sharpening_seconds;
    if (until < self->all->deadline)
        self->all->deadline = until;
}

static bool done(void *context, size_t index, int status, const char *output, vk_error *error)
{
    searcher *self = context;
    const job *own = &self->all->jobs[index];
    vk_goal *goal = &self->all->goals.of[own->goal];
    if (WIFSIGNALED(status))
        return vk_fail(error, "the proof of %s crashed (%s), so there is no verdict",
                       name_of(self, index), strsignal(WTERMSIG(status)));
    if (status != 0)
        return vk_fail(error, "%s: %s", name_of(self, index), output);
    if (!own->below)
        return true;
    vk_abstraction *known = &self->abstractions[goal->rule->interval],
                   learnt = own->answer.abstraction;
    if (learnt.reach != known->reach ? learnt.reach > known->reach
                                     : learnt.mistakes > known->mistakes)
        *known = learnt;
    int *standing = &self->standing[own->engine];
    if (own->answer.outcome != VK_GAVE_UP)
        *standing += *standing < 1;
    else if (is_wanted(&(interest){self->all, goal, own->below}))
        --*standing;
    if (own->answer.outcome == VK_PROVED)
        vk_goals_proved(&self->all->goals, goal, own->below);
    bool ok = own->answer.outcome != VK_REFUTED || take_run(self, index, error);
    look_at_verdict(self);
    return ok;
}

/* Each question gets one engine before any gets a second. Those with stretching come first. */
static size_t list_jobs(searcher *self)
{
    size_t count = 0;
    for (int turn = 0; turn < AIMS * VK_ENGINE_COUNT * 2; turn++) {
        for (size_t goal = 0; goal < self->all->goals.count; goal++) {
            job own = {goal, .aim = (aim)(turn / 2 % AIMS)};
            if (self->all->goals.of[goal].stretched != turn % 2 &&
                engine_for(self, &own, question_of(self, &own)) != VK_ENGINE_COUNT)
                self->all->jobs[count++] = own;
        }
    }
    return count;
}

static bool is_open(const searcher *self)
{
    const vk_goals *goals = &self->all->goals;
    for (size_t i = 0; i < goals->count; i++)
        if (vk_goal_target(goals, &goals->of[i]))
            return vk_seconds() < self->all->deadline && !vk_pool_stopping();
    return false;
}

static bool play_round(searcher *self, double effort, vk_error *error)
{
    vk_goals *goals = &self->all->goals;
    const vk_witness *sent = goals->of[0].witness;
    double steps =
        effort * FIRST_GATE_STEPS / (double)(goals->harness->aig.count + GATES_OF_A_STEP);
    double waiting = steps * (self->round ? WAITING_EFFORT : 2) + goals->harness->reset_steps +
                     (double)(sent ? sent->steps : 0);
    vk_watch_span span = {(size_t)fmin(waiting, VK_MAX_RUN_STEPS),
                          (size_t)fmin(steps, VK_MAX_RUN_STEPS), self->all->deadline};
    vk_stimulus random = {.any_start = self->round > 0, .seed = (uint64_t)self->round};
    if (!vk_watch_at_random(goals, random, span, error))
        return false;
    look_at_verdict(self);
    self->seconds = effort * FIRST_SECONDS;
    memset(self->all->asked, 0, sizeof self->all->asked);
    vk_pool pool = {"proving", .jobs = self->search->jobs, self, work, name_of,
                    done,      .interrupt = NULL};
    while (is_open(self) && (pool.count = list_jobs(self)) > 0)
        if (!vk_pool_run(&pool, error))
            return false;
    return true;
}

bool vk_search_run(const vk_search *search, vk_goals *goals, vk_error *error)
{
    searcher self = {search, .all = mmap(NULL, sizeof(shared), PROT_READ | PROT_WRITE,
                                         MAP_SHARED | MAP_ANONYMOUS, -1, 0)};
    if (self.all == MAP_FAILED)
        return vk_fail(error, "out of memory");
    self.all->goals = *goals;
    self.all->deadline = search->deadline;
    bool ok = true;
    double effort = 1;
    for (; ok && is_open(&self); self.round++) {
        ok = play_round(&self, effort, error);
        effort *= GROWTH;
    }
    *goals = self.all->goals;
    munmap(self.all, sizeof(shared));
    return ok && (!vk_pool_stopping() || vk_fail(error, "interrupted"));
}
