/* Plays a plan's trials on their benches, and has the report on all of them written. */
#ifndef VK_SUITE_RUN_H
#define VK_SUITE_RUN_H

#include "build/design.h"
#include "suite/plan.h"
#include "suite/suite.h"

typedef struct {
    vk_plan plan;
    vk_suite suite; /* but for its entries, which come from the plan */
    int jobs;
    bool no_skip, stops_early; /* as in vk_order */
    const char *revision;      /* of the design, or NULL */

    /* With this, an interrupt of the trials ends them with their reports, and is kept here. It is
     * blocked from then on, for the caller to raise at the end. */
    bool reports_interrupt;
    int interrupt;

    vk_tools tools;
    vk_claim claim;

    /* From the first trial to vk_run_finish. */
    bool has_cache;
    vk_cache cache;
    vk_bench *benches;
    size_t bench_count, bench_room;
} vk_run;

/* Reads the user's design, whatever its ports, at this clock. Sets `plan.master` and
 * `suite.design`, and clears the output folder first, since that may take long. */
bool vk_run_read_master(vk_run *run, vk_master *master, int32_t clock_hz, vk_error *error);

/* After vk_plan_check: reads the user's master, and fits the plan to it. */
bool vk_run_use_master(vk_run *run, vk_master *master, vk_error *error);

/* Adds the design's flags that the run has to a command line, from --master to --revision. */
void vk_run_append_master(const vk_run *run, char *command, size_t size);

/* Locks the folder and removes an earlier run's results. Whether or not that succeeds, end with
 * vk_run_finish. */
bool vk_run_begin(vk_run *run, vk_error *error);

/* Builds what the shard's trials from `first` on need, and plays them. A trial that fails or
 * crashes is no error here. */
bool vk_run_trials(vk_run *run, size_t first, vk_error *error);

/* Plays another text as `path` on the bench of a trial that has been played, and leaves no files.
 * The report is for json_decref(), and NULL if the text is no vector or was not played to its end.
 */
bool vk_run_aside(vk_run *run, const vk_trial *like, const char *path, const char *text,
                  json_t **report, vk_error *error);

/* The report of a trial that has been played, for json_decref(). */
json_t *vk_run_report(const vk_run *run, size_t trial, vk_error *error);

/* Writes the report. A run that has not been `played` leaves none but the baseline. */
vk_exit vk_run_finish(vk_run *run, bool played, vk_error *error);

#endif
