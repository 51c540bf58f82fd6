/* The list of what a run plays: each vector, on RTL or netlist, with its folder in the report. */
#ifndef VK_SUITE_PLAN_H
#define VK_SUITE_PLAN_H

#include "build/master.h"

#include <jansson.h>

enum { VK_MAX_TRIALS = 100000 };

typedef struct {
    char *path;
    char *name;     /* its folder: "vkl128/init.netlist" */
    char *override; /* its own, after the plan's; or NULL */
    bool netlist;

    /* With these, the path only names a vector that is written when it is needed, for free(). */
    char *(*write)(const void *recipe);
    const void *recipe;
    json_t *notes; /* for its entry in the suite; or NULL */
    bool proof;    /* its vector has only settings, which are those of a proof */

    /* Set by vk_plan_check. */
    vk_design design;
    int32_t clock_hz;
    bool sets_timing;
    vk_digest digest; /* of the vector, its panel file and the overrides */
    vk_digest input;  /* of those and the user's master */

    /* Set by vk_run_trials. */
    size_t bench;
    bool played;
    vk_exit status;
    char *problem; /* why it has no report, or NULL */
} vk_trial;

typedef struct {
    const char *const *overrides; /* NULL, or a NULL-ended list for every trial */
    bool rtl, netlist;
    vk_trial *trials;
    size_t count, room;

    /* Set by vk_plan_for_master. */
    const vk_master *master;
    json_t *skipped; /* [{"name", "reason"}], or NULL */
} vk_plan;

/* Adds a vector file, or each .vec file in and under a folder. */
bool vk_plan_add(vk_plan *plan, const char *path, vk_error *error);

/* Adds one vector under a name of the caller's, with one more override. */
bool vk_plan_add_variant(vk_plan *plan, const char *path, const char *name, const char *override,
                         vk_error *error);

/* Adds a proof, which is of the RTL whatever the plan plays. */
bool vk_plan_add_proof(vk_plan *plan, const char *name, vk_error *error);

/* Sorts the trials by name, and refuses two that would share a folder. */
bool vk_plan_sort(vk_plan *plan, vk_error *error);

/* Parses the trials from `first` on. The error lists the mistakes of all of them. */
bool vk_plan_check(vk_plan *plan, size_t first, vk_error *error);

/* After vk_plan_check: keeps the trials that a user's master can play. Fails if there are none. */
bool vk_plan_for_master(vk_plan *plan, const vk_master *master, vk_error *error);

/* The clock of the first trial that a user's master may be able to play. */
int32_t vk_plan_first_clock(const vk_plan *plan);

/* One trial's vector, with the bytes that it is made from and their checksums. */
typedef struct {
    vk_vector_source source;
    vk_vector vector;
    vk_digest text, panel, all; /* `panel` is empty without a panel file */
} vk_trial_input;

/* Free it even after a failure. */
bool vk_trial_load(const vk_plan *plan, const vk_trial *trial, vk_trial_input *input,
                   vk_error *error);
void vk_trial_input_free(vk_trial_input *input);

void vk_plan_free(vk_plan *plan);

#endif
