/* The vectors that `vksim qualify` leaves in its output folder. Each begins with its own checksum,
 * so one that a user has edited is no longer vksim's to remove. */
#ifndef VK_SUITE_OWN_VECTORS_H
#define VK_SUITE_OWN_VECTORS_H

#include "base/file.h"

#define VK_GENERATED "generated"
#define VK_FAILURES "failures"

/* The text under that first line, for free(); NULL if `text` is, or without memory. */
char *vk_own_vector(const char *text);

/* `path` is under `folder`. Fails if a file of the user's is in the way. */
bool vk_own_vector_save(const char *folder, const char *path, const char *own, vk_error *error);

/* Removes those of an earlier run. */
void vk_own_vectors_clear(const char *folder);

/* Copies a shard's generated ones. */
bool vk_own_vectors_copy(const char *from, const char *to, vk_error *error);

#endif
