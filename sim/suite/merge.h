/* Joining the shards of a run into the report that one run would give. */
#ifndef VK_SUITE_MERGE_H
#define VK_SUITE_MERGE_H

#include "suite/suite.h"

/* Of `into`, only the folder, the terminal and the baseline count: the shards say the rest. Refuses
 * a shard that is missing, repeated, unfinished or of another run. `folders` ends with NULL. */
vk_exit vk_merge(const vk_suite *into, const char *const *folders, vk_error *error);

/* For a merge that is refused: an earlier one must not pass for it, but no shard is touched. */
void vk_merge_refused(const vk_suite *into, const char *const *folders);

#endif
