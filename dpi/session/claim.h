/* A run's hold on its output folder: the lock, clearing out earlier results, and the baseline. */
#ifndef VK_SESSION_CLAIM_H
#define VK_SESSION_CLAIM_H

#include "base/file.h"
#include "report/document.h"
#include "session/own_files.h"

/* Zeroed, it holds nothing. */
typedef struct {
    bool held;
    int lock;
    char folder[VK_PATH_MAX];
    json_t *baseline; /* or NULL */

    /* A baseline among the earlier results waits under a hidden name while the run lasts. So a run
     * that is killed leaves no report, and the next one still finds its baseline. */
    char baseline_place[VK_PATH_MAX], baseline_aside[VK_PATH_MAX];
} vk_claim;

/* Below, `keep` is NULL or a NULL-ended list of files and folders that the run reads: they stay. */

/* Makes and locks the folder (NULL: none), loads the baseline (NULL: none), and removes what
 * earlier runs wrote there and in their vectors' folders. Fails if another run holds the folder, or
 * a file that stays is in the way of what this one `writes`. Release the claim even then. */
bool vk_claim_take(vk_claim *claim, const char *folder, const char *baseline, vk_writes writes,
                   const char *const *keep, vk_error *error);

/* Clears the folder of one of this run's vectors likewise. */
bool vk_claim_vector(vk_claim *claim, const char *name, vk_writes writes, vk_error *error);

/* Removes what a run that will have no report has written so far. */
void vk_claim_withdraw(vk_claim *claim, const char *const *keep);

/* Puts the baseline back, unless a new report has taken its place, and unlocks the folder. */
void vk_claim_release(vk_claim *claim);

/* For a run that is refused before it began, so that no earlier report passes for its own. */
void vk_claim_refused(const char *folder, const char *baseline, const char *const *keep);

/* Whether a name leads to a folder under the run's: it has no empty, "." or ".." part. */
bool vk_vector_name_is_safe(const char *name);

#endif
