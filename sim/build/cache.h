/* Built files, each in a folder named after all that went into it. An entry is whole, or counts
 * as absent. */
#ifndef VK_BUILD_CACHE_H
#define VK_BUILD_CACHE_H

#include "base/file.h"
#include "digest/digest.h"

#include <stdint.h>

typedef struct {
    char name[48];       /* "design-0123456789abcdef01234567" */
    const char *product; /* the file in it that it is for */
} vk_cache_entry;

typedef struct {
    char folder[VK_PATH_MAX];
    int in_use; /* the lock that all its runs share, or -1 */
    int64_t limit_mb;
} vk_cache;

/* Makes `cache->folder`. Nothing is pruned from it until this and every other run has closed it. */
bool vk_cache_open(vk_cache *cache, vk_error *error);

/* The last run to leave removes the entries that have lain unused for longest, down to the limit.
 */
void vk_cache_close(vk_cache *cache);

/* Builds the product in `folder`, which is empty and stands beside the other entries. */
typedef bool vk_cache_builder(const void *context, const char *folder, vk_error *error);

/* `kind` is "runtime", "header", "design" or "bench". */
vk_cache_entry vk_cache_name(const char *kind, vk_digest digest, const char *product);

/* Of its product. */
vk_path vk_cache_path(const char *cache, const vk_cache_entry *entry);

/* Whether it is there, and every file in it is as it was built. */
bool vk_cache_has(const char *cache, const vk_cache_entry *entry);

/* Notes that it is in use now. */
void vk_cache_touch(const char *cache, const vk_cache_entry *entry);

/* Builds the entry unless it is there. If another process is building it, waits for that. */
bool vk_cache_fill(const char *cache, const vk_cache_entry *entry, vk_cache_builder *build,
                   const void *context, vk_error *error);

/* An empty folder beside the entries, for vk_cache_remove. One that is left is pruned. */
bool vk_cache_scratch(const char *cache, char folder[VK_PATH_MAX], vk_error *error);

/* Removes a folder that a builder made, and all in it. */
void vk_cache_remove(const char *folder);

#endif
