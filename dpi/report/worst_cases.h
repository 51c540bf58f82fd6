/* What a suite makes of its vectors' documents. */
#ifndef VK_REPORT_WORST_CASES_H
#define VK_REPORT_WORST_CASES_H

#include "report/document.h"

/* Adds a vector to the suite's "chips", which hold each check's worst case for each part and supply
 * column, and the host's "tightest" margin. What the vector was meant to break is left out. */
void vk_headline_add(json_t *suite, const char *vector, const json_t *run);

/* What a suite keeps of a vector's document: enough for its formats and for a later --baseline. */
json_t *vk_summary_of(const json_t *run);

#endif
