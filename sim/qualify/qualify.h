/* Plays random vectors through a master at every corner, and has one report written. */
#ifndef VK_QUALIFY_QUALIFY_H
#define VK_QUALIFY_QUALIFY_H

#include "qualify/recipe.h"
#include "suite/run.h"

enum { VK_MAX_CLOCKS = 64, VK_MAX_SUPPLIES = 16 };

typedef struct {
    vk_campaign campaign;
    size_t clock_count, vdd_count;
    int32_t
        clocks_hz[VK_MAX_CLOCKS]; /* the slowest first, whose failures are the quickest to shrink */
    double vdds[VK_MAX_SUPPLIES];
    int seed, seeds;
    size_t proof_count; /* of the clocks to prove at */
    int32_t proofs_hz[VK_MAX_CLOCKS];

    vk_recipe *recipes; /* set by vk_qualify_plan, for free() */
} vk_qualification;

/* Fills the run's empty plan, and checks it. */
bool vk_qualify_plan(vk_qualification *asked, vk_run *run, vk_error *error);

/* Between vk_run_begin and vk_run_finish. */
bool vk_qualify_play(vk_run *run, vk_error *error);

#endif
