/* Plays a plan's trials on their benches, and has the report on all of them written. */
#ifndef VK_RUN_RUN_H
#define VK_RUN_RUN_H

#include "run/plan.h"
#include "run/tools.h"

enum { VK_MAX_JOBS = 256 };

#define VK_DEFAULT_OUT "vksim-out"

typedef struct {
    vk_plan plan;
    const char *folder;
    const char *command;  /* that reproduces the whole run */
    const char *baseline; /* or NULL */
    int jobs;
    int shard, shards;
    bool waves, strict, no_skip;
    bool quiet; /* prints nothing but progress */

    vk_tools tools;
} vk_run;

/* Reads --jobs; NULL is all the cores that this process may use. */
bool vk_run_set_jobs(vk_run *run, const char *text, vk_error *error);

/* Removes an earlier run's report from the folder. */
bool vk_run_begin(const vk_run *run, vk_error *error);

/* In place of vk_run_begin after bad input, so that an earlier report cannot pass for this run's.
 */
void vk_run_abandon(vk_run *run);

/* Builds what the shard's trials from `first` on need, and plays them. A trial that fails or
 * crashes is no error here. */
bool vk_run_trials(vk_run *run, size_t first, vk_error *error);

vk_exit vk_run_finish(const vk_run *run, vk_error *error);

#endif
