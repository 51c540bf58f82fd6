/* SHA-256, by which inputs and built files are known. */
#ifndef VK_DIGEST_DIGEST_H
#define VK_DIGEST_DIGEST_H

#include <nettle/sha2.h>

typedef struct {
    char hex[65];
} vk_digest;

vk_digest vk_digest_of(const void *bytes, size_t size);

/* Of bytes that came in pieces. */
vk_digest vk_digest_end(struct sha256_ctx *state);

/* The digest of what `before` stands for, followed by `text`. */
vk_digest vk_digest_with(vk_digest before, const char *text);

/* The same for each of a NULL-ended list. */
vk_digest vk_digest_with_all(vk_digest before, const char *const *texts);

#endif
