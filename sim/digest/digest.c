#include "digest/digest.h"

#include "base/file.h"

#include <errno.h>
#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool vk_content_load(vk_content *content, const char *path, size_t max_size, vk_error *error)
{
    *content = (vk_content){0};
    struct stat about;
    if (stat(path, &about) != 0)
        return vk_fail(error, "%s: %s", path, strerror(errno));
    if (!S_ISREG(about.st_mode))
        return vk_fail(error, "%s: this is not a regular file", path);
    if ((size_t)about.st_size > max_size)
        return vk_fail(error, "%s: the file is larger than the limit of %zu MB", path,
                       max_size >> 20);
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return vk_fail(error, "%s: %s", path, strerror(errno));
    size_t size = (size_t)about.st_size;
    char *bytes = malloc(size + 1);
    bool whole = bytes && fread(bytes, 1, size, stream) == size;
    fclose(stream);
    if (!whole) {
        free(bytes);
        return vk_fail(error, "%s: cannot read the whole file", path);
    }
    *content = (vk_content){bytes, size};
    return true;
}

bool vk_content_save(const char *folder, const char *name, const void *bytes, size_t size,
                     vk_error *error)
{
    vk_file file;
    if (!vk_file_create(&file, folder, name, error))
        return false;
    fwrite(bytes, 1, size, file.stream);
    return vk_file_commit(&file, error);
}

static vk_digest conclude(struct sha256_ctx *state)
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
    return conclude(&state);
}

vk_digest vk_digest_with(vk_digest before, const char *text)
{
    struct sha256_ctx state;
    sha256_init(&state);
    sha256_update(&state, sizeof before.hex, (const uint8_t *)before.hex);
    sha256_update(&state, strlen(text), (const uint8_t *)text);
    return conclude(&state);
}

vk_digest vk_digest_with_all(vk_digest before, const char *const *texts)
{
    for (; *texts; texts++)
        before = vk_digest_with(before, *texts);
    return before;
}
