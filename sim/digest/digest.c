#include "digest/digest.h"

#include <nettle/base16.h>
#include <string.h>

vk_digest vk_digest_end(struct sha256_ctx *state)
{
    uint8_t sum[SHA256_DIGEST_SIZE];
    vk_digest digest = {0};
    sha256_digest(state, sizeof sum, sum);
    base16_encode_update(digest.hex, sizeof sum, sum);
    return digest;
}

vk_digest vk_digest_of(const void *bytes, size_t size)
{
    struct sha256_ctx state;
    sha256_init(&state);
    sha256_update(&state, size, bytes);
    return vk_digest_end(&state);
}

vk_digest vk_digest_with(vk_digest before, const char *text)
{
    struct sha256_ctx state;
    sha256_init(&state);
    sha256_update(&state, sizeof before.hex, (const uint8_t *)before.hex);
    sha256_update(&state, strlen(text), (const uint8_t *)text);
    return vk_digest_end(&state);
}

vk_digest vk_digest_with_all(vk_digest before, const char *const *texts)
{
    for (; *texts; texts++)
        before = vk_digest_with(before, *texts);
    return before;
}
