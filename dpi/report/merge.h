/* Joining the shards of a run into the report that one run would give. */
#ifndef VK_REPORT_MERGE_H
#define VK_REPORT_MERGE_H

#include "report/suite.h"

/* Of `into`, only the folder, the terminal and the baseline count: the shards say the rest. Refuses
 * a shard that is missing, repeated, unfinished or of another run. */
vk_exit vk_merge(const vk_suite *into, const char *const *folders, size_t count, vk_error *error);

#endif
