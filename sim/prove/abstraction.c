#include "prove/abstraction.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A trial lasts for some bit times of the slowest bus. */
#define TRIAL_TIME VK_US(100)
enum {
    LEAST_TRIAL_STEPS = 1500,
    MOST_TRIAL_STEPS = 20000,
    STEPS_A_LOOK = 256,
    MOST_WAITS = 30,
    MOST_REGISTERS = 200,
    MOST_BITS = 64
};

/* After a first mistake the trials are this much longer. After a second, all within reach is kept.
 */
enum { WIDE_BITS = 4, LONGER_TRIALS = 3, MISTAKES_TO_KEEP_ALL = 2 };

static bool keep_ring(const vk_aig *aig, const bool *read, bool of_design, bool *kept)
{
    bool grew = false;
    for (size_t i = 0; i < aig->count; i++) {
        const vk_node *node = &aig->nodes[i];
        if (read[i] && !kept[i] && node->kind == VK_NODE_LATCH && node->of_design == of_design)
            kept[i] = grew = true;
    }
    return grew;
}

static bool keep_near(const vk_property *property, int reach, bool *kept, vk_error *error)
{
    const vk_aig *aig = property->aig;
    memset(kept, 0, aig->count * sizeof *kept);
    for (bool grew = true; grew;) {
        bool *read = vk_aig_cone(aig, &property->bad, 1, kept);
        if (!read)
            return vk_fail(error, "out of memory");
        grew =
            keep_ring(aig, read, false, kept) || (reach-- > 0 && keep_ring(aig, read, true, kept));
        free(read);
    }
    return true;
}

typedef struct {
    const vk_property *property;
    bool *kept;
    vk_question question;
    size_t steps;
    vk_error *error;
    const vk_allowance *allowance;
    clock_t began;
    bool ok, spent;
} trial;

typedef enum { NOTHING, HOLDS, BREAKS } sight; /* the first: the interval never came about */

typedef struct {
    size_t count, nodes[MOST_BITS];
    vk_lit latches[MOST_BITS]; /* in the question */
} word;

static bool may_go_on(trial *self, size_t step)
{
    const vk_allowance *allowance = self->allowance;
    if (step % STEPS_A_LOOK == 0)
        self->spent |= (double)(clock() - self->began) / CLOCKS_PER_SEC > allowance->seconds ||
                       !allowance->is_wanted(allowance->context);
    return self->ok && !self->spent && step < self->steps;
}

/* A register that was simply random would often bring the design to a halt, and so seem not to
 * matter. So one that is `upset` runs on, and its bits are turned over now and then. */
static sight play(trial *self, const word *upset)
{
    vk_stimulus_player player;
    sight seen = NOTHING;
    self->ok &= vk_stimulus_begin(
        &player, &self->question.aig, VK_FALSE,
        (vk_stimulus){.any_start = true, .seed = self->steps + upset->nodes[0]}, self->error);
    player.upset = upset->latches;
    player.upset_count = upset->count;
    for (; seen != BREAKS && may_go_on(self, player.step); vk_stimulus_next(&player))
        if (vk_lanes_get(&player.lanes, self->question.ends))
            seen = vk_lanes_get(&player.lanes, self->question.bad) ? BREAKS : HOLDS;
    vk_stimulus_end(&player);
    return seen;
}

static sight pose_and_play(trial *self)
{
    vk_question_free(&self->question);
    self->ok =
        self->ok && vk_question_pose(&self->question, self->property, self->kept, self->error);
    return self->ok ? play(self, &(word){0}) : NOTHING;
}

/* The question's next register of at least so many bits, from node `*from` on. None comes twice. */
static bool next_register(trial *self, size_t *from, size_t least_bits, word *found)
{
    const vk_aig *aig = self->property->aig;
    vk_lit *latches = self->question.latches;
    for (; self->ok && !self->spent && *from < aig->count; ++*from) {
        uint32_t wanted = latches[*from] ? aig->nodes[*from].word : 0;
        found->count = 0;
        for (size_t i = *from; wanted && i < aig->count && found->count < MOST_BITS; i++) {
            if (latches[i] && aig->nodes[i].word == wanted) {
                found->latches[found->count] = latches[i];
                found->nodes[found->count++] = i;
                latches[i] = VK_FALSE;
            }
        }
        if (found->count >= least_bits)
            return true;
    }
    return false;
}

static void keep(trial *self, const word *bits, bool kept)
{
    for (size_t i = 0; i < bits->count; i++)
        self->kept[bits->nodes[i]] = kept;
}

/* A long wait, as for the chip's power-on reset, keeps a trial from seeing anything. */
static sight cut_a_wait(trial *self)
{
    word bits;
    size_t from = 0;
    for (int tries = 0; tries < MOST_WAITS && next_register(self, &from, 2, &bits); tries++) {
        if (play(self, &bits) == HOLDS) {
            keep(self, &bits, false);
            return pose_and_play(self);
        }
    }
    return NOTHING;
}

/* A register stays or goes as a whole, since its bits often matter only together. */
static void cut_registers(trial *self, size_t least_bits)
{
    word bits;
    size_t from = 0;
    for (int tries = 0; tries < MOST_REGISTERS && next_register(self, &from, least_bits, &bits);
         tries++)
        keep(self, &bits, play(self, &bits) == BREAKS || self->spent);
}

bool vk_keep_enough(const vk_property *property, vk_abstraction *abstraction,
                    const vk_allowance *allowance, bool *kept, vk_error *error)
{
    const vk_harness *harness = property->harness;
    int mistakes = abstraction->mistakes;
    int64_t steps = vk_earlier(vk_later(TRIAL_TIME / vk_step_time(harness, 1), LEAST_TRIAL_STEPS),
                               MOST_TRIAL_STEPS);
    trial self = {property,
                  kept,
                  .steps = (size_t)steps * (mistakes ? LONGER_TRIALS : 1) + harness->reset_steps,
                  error,
                  allowance,
                  clock(),
                  .ok = true};
    sight seen;
    for (;; abstraction->reach++) {
        self.ok = keep_near(property, abstraction->reach, kept, error);
        seen = pose_and_play(&self);
        if (seen != BREAKS || self.question.whole)
            break;
    }
    bool sparing = mistakes < MISTAKES_TO_KEEP_ALL;
    if (sparing && seen == NOTHING)
        seen = cut_a_wait(&self);
    if (sparing && seen == HOLDS)
        cut_registers(&self, mistakes ? WIDE_BITS : 1);
    vk_question_free(&self.question);
    return self.ok;
}

void vk_abstraction_refine(vk_abstraction *abstraction)
{
    if (abstraction->mistakes++ == MISTAKES_TO_KEEP_ALL)
        *abstraction = (vk_abstraction){abstraction->reach + 1, 1};
}
