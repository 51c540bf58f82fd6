/* From checks, findings and expectations to a verdict and an exit code. */
#ifndef VK_REPORT_VERDICT_H
#define VK_REPORT_VERDICT_H

#include "report/document.h"

/* A document with its first members in order, and no verdict yet. */
json_t *vk_new_document(const char *title, bool strict);

/* Fill in "verdict", "outcome", "exit_code" and "totals": of a run from its "chips" and "expect",
 * and of a suite from its "vectors", and from what its totals already count as undecided. */
void vk_judge_run(json_t *run);
void vk_judge_suite(json_t *suite);

/* A check's status; for a finding "fail", "warn", "note" or "waived". */
const char *vk_level_of(const json_t *item);

#endif
