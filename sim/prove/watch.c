#include "prove/watch.h"

#include "base/array.h"
#include "pool/pool.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A run goes on for this long, so that the model can tell a transfer from a glitch. */
#define TAIL VK_US(8)

enum { LANES = 64, STEPS_A_LOOK = 1024, MOST_MOMENTS = 1 << 21 };

typedef struct {
    int32_t score;
    int lane;
    size_t began, ended;
} sighting;

typedef struct {
    uint32_t began[LANES], paused[LANES];
    uint64_t pausing;
} stopwatch;

/* A step in which a line or the reset moved, in any lane. */
typedef struct {
    uint64_t lines[VK_MAX_LINES], resetting;
    size_t step;
} moment;

typedef struct {
    const vk_goals *goals;
    const vk_goal *only; /* or NULL */
    vk_stimulus_player player;
    moment *history;
    size_t moments, room;
    stopwatch watches[VK_INTERVALS];
    sighting best[VK_MAX_GOALS];
} watcher;

double vk_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The first violation will do, unless it is so short that the chip's filter may drop it. */
static bool is_better(const vk_goal *goal, int32_t score, int32_t than)
{
    if (than < goal->need)
        return than < goal->spike && score >= goal->spike && score < goal->need;
    return score >= goal->floor && score < than;
}

static void sight(watcher *self, size_t index)
{
    const vk_goal *goal = &self->goals->of[index];
    const vk_lanes *lanes = &self->player.lanes;
    const stopwatch *watch = &self->watches[goal->rule->interval];
    size_t now = self->player.step;
    uint64_t ended = vk_lanes_get(lanes, goal->ends);
    ended &= self->only ? goal == self->only : goal->stretched ? UINT64_MAX : VK_CALM_LANES;
    for (; ended; ended &= ended - 1) {
        int lane = __builtin_ctzll(ended);
        vk_lit at_once = self->goals->harness->intervals[goal->rule->interval].at_once;
        size_t until = watch->pausing >> lane & 1 ? watch->paused[lane] : now;
        int32_t length =
            vk_lanes_get(lanes, at_once) >> lane & 1 ? 0 : (int32_t)(until - watch->began[lane]);
        int32_t score = vk_goal_is_longest(goal) ? VK_LONGEST - length : length;
        if (is_better(goal, score, self->best[index].score))
            self->best[index] = (sighting){score, lane, watch->began[lane], now};
    }
}

static void note(uint32_t steps[LANES], uint64_t lanes, size_t now)
{
    for (; lanes; lanes &= lanes - 1)
        steps[__builtin_ctzll(lanes)] = (uint32_t)now;
}

static void time_step(watcher *self)
{
    const vk_lanes *lanes = &self->player.lanes;
    for (size_t i = 0; i < self->goals->count; i++)
        sight(self, i);
    for (size_t i = 0; i < VK_MONITOR_INTERVALS; i++) {
        const vk_interval *interval = &self->goals->harness->intervals[i];
        stopwatch *watch = &self->watches[i];
        uint64_t pausing = vk_lanes_get(lanes, interval->pauses);
        note(watch->began, vk_lanes_get(lanes, interval->begins), self->player.step);
        note(watch->paused, pausing & ~watch->pausing, self->player.step);
        watch->pausing = pausing;
    }
}

static size_t tail_steps(const vk_harness *harness)
{
    return (size_t)(TAIL / vk_step_time(harness, 1)) + 2;
}

static bool record(watcher *self, vk_error *error)
{
    const vk_harness *harness = self->goals->harness;
    const vk_lanes *lanes = &self->player.lanes;
    moment now = {.resetting = vk_lanes_get(lanes, harness->resetting), .step = self->player.step};
    for (int line = 0; line < VK_MAX_LINES; line++)
        now.lines[line] = vk_lanes_get(lanes, harness->lines[line]);
    if (self->moments > 0 &&
        memcmp(&now, &self->history[self->moments - 1], offsetof(moment, step)) == 0)
        return true;
    if (!VK_MAKE_ROOM(self->history, self->room, self->moments + 1, error))
        return false;
    self->history[self->moments++] = now;
    return true;
}

static bool play(watcher *self, vk_stimulus stimulus, vk_watch_span span, vk_error *error)
{
    const vk_harness *harness = self->goals->harness;
    vk_stimulus_player *player = &self->player;
    size_t steps = span.waiting, tail = tail_steps(harness);
    for (size_t i = 0; i < self->goals->count; i++)
        self->best[i] =
            (sighting){.score = self->only ? VK_NO_SCORE : self->goals->of[i].seen, .lane = -1};
    bool ok = vk_stimulus_begin(player, &harness->aig, harness->stretch, stimulus, error);
    for (; ok && player->step < steps + tail; vk_stimulus_next(player)) {
        if (span.sending && player->step < steps &&
            vk_lanes_get(&player->lanes, harness->intervals[VK_SENDS].ends)) {
            steps = player->step + span.sending;
            span.sending = 0;
        }
        if (!self->only && player->step < steps && player->step % STEPS_A_LOOK == 0 &&
            (vk_seconds() > span.deadline || vk_pool_stopping() || self->moments > MOST_MOMENTS))
            steps = player->step;
        if (player->step < steps)
            time_step(self);
        ok = record(self, error);
    }
    vk_stimulus_end(player);
    return ok;
}

/* Counts the changes of one lane, and gives them to the witness if there is one. */
static size_t take_changes(const watcher *self, int lane, size_t steps, vk_witness *witness)
{
    size_t count = 0;
    vk_pins before = ~0U;
    for (const moment *then = self->history;
         then < self->history + self->moments && then->step < steps; then++) {
        vk_pins pins = 0;
        for (int line = 0; line < VK_MAX_LINES; line++)
            pins |= (vk_pins)(then->lines[line] >> lane & 1) << line;
        if (pins == before || then->resetting >> lane & 1)
            continue;
        if (witness) {
            witness->changes[count].step = (uint32_t)then->step;
            witness->changes[count].pins = pins;
        }
        before = pins;
        count++;
    }
    return count;
}

static vk_witness *witness_of(const watcher *self, size_t index, vk_error *error)
{
    const vk_goal *goal = &self->goals->of[index];
    const vk_harness *harness = self->goals->harness;
    const sighting *best = &self->best[index];
    vk_stimulus stimulus = self->player.stimulus;
    size_t steps = best->ended + tail_steps(harness);
    size_t size = vk_stimulus_size(harness, stimulus.steps);
    size_t count = take_changes(self, best->lane, steps, NULL);
    vk_witness *witness = malloc(sizeof *witness + count * sizeof *witness->changes);
    uint8_t *bits = witness && stimulus.bits ? malloc(size) : NULL;
    if (!witness || (stimulus.bits && !bits)) {
        free(witness);
        return vk_fail_null(error, "out of memory");
    }
    stimulus.bits = bits ? memcpy(bits, stimulus.bits, size) : NULL;
    bool late = goal->stretched && goal->rule->from_rise;
    *witness = (vk_witness){
        1, stimulus, best->lane, goal->stretched, late ? best->began : SIZE_MAX, steps, count};
    take_changes(self, best->lane, steps, witness);
    return witness;
}

bool vk_watch_at_random(vk_goals *goals, vk_stimulus stimulus, vk_watch_span span, vk_error *error)
{
    watcher self = {.goals = goals};
    bool ok = play(&self, stimulus, span, error);
    for (size_t i = 0; ok && i < goals->count; i++) {
        if (self.best[i].lane < 0)
            continue;
        vk_witness *witness = witness_of(&self, i, error);
        ok =
            witness && vk_goals_witnessed(goals, &goals->of[i], self.best[i].score, witness, error);
    }
    free(self.history);
    return ok;
}

bool vk_watch_given(const vk_goals *goals, const vk_goal *goal, vk_stimulus stimulus,
                    int32_t *score, vk_witness **witness, vk_error *error)
{
    watcher self = {goals, .only = goal};
    size_t index = (size_t)(goal - goals->of);
    bool ok = play(&self, stimulus, (vk_watch_span){.waiting = stimulus.steps}, error);
    *score = self.best[index].score;
    if (ok && witness && *score != VK_NO_SCORE)
        ok = (*witness = witness_of(&self, index, error)) != NULL;
    free(self.history);
    return ok;
}
