/* What the entries of a document's "coverage" mean. */
#ifndef VK_REPORT_COVERAGE_H
#define VK_REPORT_COVERAGE_H

#include "report/document.h"

/* As a check's status: "pass" if it happened, or "waived". One that never happened is "undecided"
 * in `qualify`, and elsewhere "not-measured". */
const char *vk_situation_level(const json_t *document, const json_t *situation);
bool vk_situation_is_gap(const json_t *document, const json_t *situation);
long long vk_situations_at(const json_t *document, const char *level);

/* "exercised", "never exercised" or "left out". */
const char *vk_situation_status(const json_t *situation);
const char *vk_situation_title(const json_t *situation);

#endif
