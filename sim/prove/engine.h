/* Has one of ABC's engines look for a score under a target, in a process that is held to its time
 * and memory from outside. */
#ifndef VK_PROVE_ENGINE_H
#define VK_PROVE_ENGINE_H

#include "prove/abstraction.h"
#include "prove/goals.h"

#define VK_ABC "yosys-abc"

enum { VK_ENGINE_MEGABYTES = 700 };

typedef enum {
    VK_BY_BDDS,      /* visits all states: depth is no matter to it, but width is */
    VK_BY_PDR,       /* the other way round */
    VK_BY_WHOLE_PDR, /* with no flip-flop cut */
    VK_ENGINE_COUNT
} vk_engine;

typedef struct {
    vk_engine engine;
    int32_t below;
    vk_abstraction abstraction; /* to begin with */
    vk_allowance allowance;
    const char *folder, *name; /* for its files */
} vk_attempt;

typedef enum { VK_GAVE_UP, VK_PROVED, VK_REFUTED } vk_engine_outcome;

typedef struct {
    vk_engine_outcome outcome;
    vk_abstraction abstraction; /* that it came to */
    vk_stimulus stimulus;       /* that refutes it, with bits for free() */
} vk_engine_answer;

/* For a job of a pool. An engine that crashes is an error. */
bool vk_engine_run(const vk_goals *goals, const vk_goal *goal, const vk_attempt *attempt,
                   vk_engine_answer *answer, vk_error *error);

#endif
