/* A result's findings: in order of time, with repeats counted and not kept. */
#ifndef VK_LOG_FINDING_LIST_H
#define VK_LOG_FINDING_LIST_H

#include "log/result.h"

/* False if it was only counted. `before` is the number of its id and severity so far. */
bool vk_finding_list_add(vk_result *result, const vk_finding *finding, uint64_t *before);

#endif
