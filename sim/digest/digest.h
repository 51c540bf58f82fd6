/* Whole files in memory, and the checksums by which they are known. */
#ifndef VK_DIGEST_DIGEST_H
#define VK_DIGEST_DIGEST_H

#include "base/error.h"

typedef struct {
    char *bytes; /* for free() */
    size_t size;
} vk_content;

typedef struct {
    char hex[65];
} vk_digest;

/* Reads a regular file of at most `max_size` bytes. */
bool vk_content_load(vk_content *content, const char *path, size_t max_size, vk_error *error);

bool vk_content_save(const char *folder, const char *name, const void *bytes, size_t size,
                     vk_error *error);

/* SHA-256. */
vk_digest vk_digest_of(const void *bytes, size_t size);

/* The digest of what `before` stands for, followed by `text`. */
vk_digest vk_digest_with(vk_digest before, const char *text);

/* The same for each of a NULL-ended list. */
vk_digest vk_digest_with_all(vk_digest before, const char *const *texts);

#endif
