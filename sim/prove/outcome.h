/* Says what the goals have come to: each check's status, the findings, and the runs to show. */
#ifndef VK_PROVE_OUTCOME_H
#define VK_PROVE_OUTCOME_H

#include "prove/goals.h"

/* Starts zeroed. */
typedef struct {
    vk_proof proof;

    /* For the waves, one after the other: each failure; else each warning; else a transfer. */
    size_t run_count;
    vk_witness *runs[VK_T_OFF + 1];
} vk_outcome;

/* Gives `model` the findings. The runs belong to the goals. */
bool vk_outcome_of(vk_outcome *outcome, vk_goals *goals, vk_model *model, vk_error *error);

#endif
