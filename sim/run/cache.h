/* Built files, each in a folder named after all that went into it. An entry is whole or absent. */
#ifndef VK_RUN_CACHE_H
#define VK_RUN_CACHE_H

#include "base/file.h"
#include "run/content.h"

typedef struct {
    char name[48];       /* "design-0123456789abcdef01234567" */
    const char *product; /* the file in it that shows it to be whole */
} vk_cache_entry;

/* Builds the product in `folder`, which is empty and stands beside the other entries. */
typedef bool vk_cache_builder(const void *context, const char *folder, vk_error *error);

vk_cache_entry vk_cache_name(const char *kind, vk_digest digest, const char *product);

void vk_cache_path(const char *cache, const vk_cache_entry *entry, char path[VK_PATH_MAX]);

bool vk_cache_has(const char *cache, const vk_cache_entry *entry);

/* Builds the entry unless it is there. If another process is building it, waits for that. */
bool vk_cache_fill(const char *cache, const vk_cache_entry *entry, vk_cache_builder *build,
                   const void *context, vk_error *error);

/* Removes a folder that a builder made, and all in it. */
void vk_cache_remove(const char *folder);

#endif
