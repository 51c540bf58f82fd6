#include "capture/reading/bytes.h"

#include "digest/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    CHUNK = VK_CAPTURE_MAX_LINE / 16 + VK_HEAD_BYTES,
    HASH_APART_FROM = 4 << 20,
    FST_WRAPPER = 254, /* this byte, two 64-bit lengths, and then the whole FST file as gzip */
    FST_WRAPPER_BYTES = 17,
};

struct vk_bytes {
    int fd;
    uint64_t size; /* of a regular file when it was opened, else 0 */
    uint64_t taken, unpacked;
    const vk_capture_sink *sink;
    FILE *spool;

    struct sha256_ctx hash;
    bool hashing_apart;
    pthread_t hasher;
    atomic_bool stop_hashing;
    uint64_t hashed;

    bool packed, between_members;
    z_stream zip;
    uint8_t zip_input[CHUNK];

    uint8_t head[VK_HEAD_BYTES];
    size_t head_size, head_given;
};

/* Hashing is as much work as parsing, so a large file gets a thread for it. */
static void *hash_apart(void *context)
{
    vk_bytes *bytes = context;
    uint8_t chunk[CHUNK];
    while (bytes->hashed < bytes->size && !bytes->stop_hashing) {
        uint64_t left = bytes->size - bytes->hashed;
        ssize_t got = pread(bytes->fd, chunk, left < CHUNK ? left : CHUNK, (off_t)bytes->hashed);
        if (got <= 0)
            break;
        sha256_update(&bytes->hash, (size_t)got, chunk);
        bytes->hashed += (uint64_t)got;
    }
    return NULL;
}

static bool read_stored(vk_bytes *bytes, uint8_t *buffer, size_t size, size_t *got, vk_error *error)
{
    /* A simulator may still be writing: what is judged must be what is hashed. */
    if (bytes->size && size > bytes->size - bytes->taken)
        size = bytes->size - bytes->taken;
    for (*got = 0; *got < size;) {
        ssize_t count = read(bytes->fd, buffer + *got, size - *got);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return vk_fail(error, "cannot read it: %s", strerror(errno));
        if (count > 0)
            *got += (size_t)count;
    }
    if (!bytes->hashing_apart)
        sha256_update(&bytes->hash, *got, buffer);
    bytes->taken += *got;
    if (bytes->sink->progress)
        bytes->sink->progress(bytes->sink->context, bytes->taken, bytes->size);
    return true;
}

static bool inflate_some(vk_bytes *bytes, vk_error *error)
{
    z_stream *zip = &bytes->zip;
    if (bytes->between_members && *zip->next_in == 0) { /* padding, which gzip allows too */
        zip->next_in++;
        zip->avail_in--;
        return true;
    }
    int status = inflate(zip, Z_NO_FLUSH);
    bytes->between_members = status == Z_STREAM_END;
    if (status == Z_STREAM_END)
        status = inflateReset(zip);
    if (status != Z_OK)
        return vk_fail(error, "the gzip data is corrupt before byte %llu: %s",
                       (unsigned long long)(bytes->taken - zip->avail_in),
                       zip->msg ? zip->msg : zError(status));
    return true;
}

static bool read_packed(vk_bytes *bytes, uint8_t *buffer, size_t size, size_t *got, vk_error *error)
{
    z_stream *zip = &bytes->zip;
    zip->next_out = buffer;
    zip->avail_out = (uInt)size;
    while (zip->avail_out > 0) {
        if (zip->avail_in == 0) {
            size_t count;
            if (!read_stored(bytes, bytes->zip_input, CHUNK, &count, error))
                return false;
            if (count == 0 && bytes->between_members)
                break;
            if (count == 0)
                return vk_fail(error, "the gzip data is cut off at byte %llu",
                               (unsigned long long)bytes->taken);
            zip->next_in = bytes->zip_input;
            zip->avail_in = (uInt)count;
        }
        if (!inflate_some(bytes, error))
            return false;
    }
    *got = size - zip->avail_out;
    bytes->unpacked += *got;
    if (bytes->unpacked > VK_CAPTURE_MAX_UNPACKED)
        return vk_fail(error, "it unpacks to more than the limit of %d GiB",
                       VK_CAPTURE_MAX_UNPACKED_GIB);
    return true;
}

static bool read_head(vk_bytes *bytes, vk_error *error)
{
    if (!read_stored(bytes, bytes->head, VK_HEAD_BYTES, &bytes->head_size, error))
        return false;
    size_t skip = bytes->head[0] == FST_WRAPPER ? FST_WRAPPER_BYTES : 0;
    if (memcmp(bytes->head + skip, "\x1f\x8b", 2) != 0)
        return true;
    if (inflateInit2(&bytes->zip, 16 + MAX_WBITS) != Z_OK)
        return vk_fail(error, "out of memory");
    bytes->packed = true;
    bytes->zip.next_in = memcpy(bytes->zip_input, bytes->head + skip, bytes->head_size - skip);
    bytes->zip.avail_in = (uInt)(bytes->head_size - skip);
    return read_packed(bytes, bytes->head, VK_HEAD_BYTES, &bytes->head_size, error);
}

static bool open_descriptor(vk_bytes *bytes, const char *path, vk_error *error)
{
    bytes->fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (bytes->fd < 0 || fstat(bytes->fd, &status) != 0)
        return vk_fail(error, "cannot open it: %s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return vk_fail(error, "this is a folder: name the capture in it");
    if (isatty(bytes->fd))
        return vk_fail(error, "this is a terminal: name a file, or pipe a capture in");
    if (S_ISREG(status.st_mode) && lseek(bytes->fd, 0, SEEK_CUR) == 0)
        bytes->size = (uint64_t)status.st_size;
    return true;
}

vk_bytes *vk_bytes_open(const char *path, const vk_capture_sink *sink, vk_error *error)
{
    vk_bytes *bytes = calloc(1, sizeof *bytes);
    if (!bytes)
        return vk_fail_null(error, "out of memory");
    bytes->sink = sink;
    sha256_init(&bytes->hash);
    if (open_descriptor(bytes, path, error)) {
        bytes->hashing_apart = bytes->size >= HASH_APART_FROM &&
                               pthread_create(&bytes->hasher, NULL, hash_apart, bytes) == 0;
        if (read_head(bytes, error))
            return bytes;
    }
    vk_bytes_close(bytes);
    return NULL;
}

void vk_bytes_close(vk_bytes *bytes)
{
    bytes->stop_hashing = true;
    if (bytes->hashing_apart)
        pthread_join(bytes->hasher, NULL);
    if (bytes->packed)
        inflateEnd(&bytes->zip);
    if (bytes->spool)
        fclose(bytes->spool);
    if (bytes->fd >= 0)
        close(bytes->fd);
    free(bytes);
}

const uint8_t *vk_bytes_head(const vk_bytes *bytes, size_t *size)
{
    *size = bytes->head_size;
    return bytes->head;
}

bool vk_bytes_read(vk_bytes *bytes, void *buffer, size_t size, size_t *got, vk_error *error)
{
    size_t held = bytes->head_size - bytes->head_given;
    if (held > size)
        held = size;
    memcpy(buffer, bytes->head + bytes->head_given, held);
    bytes->head_given += held;
    uint8_t *rest = (uint8_t *)buffer + held;
    if (!(bytes->packed ? read_packed : read_stored)(bytes, rest, size - held, got, error))
        return false;
    *got += held;
    return true;
}

/* Reads to the end, into the spool if there is one. */
static bool drain(vk_bytes *bytes, vk_error *error)
{
    uint8_t chunk[CHUNK];
    for (size_t got = CHUNK; got == CHUNK;) {
        if (!vk_bytes_read(bytes, chunk, CHUNK, &got, error))
            return false;
        if (bytes->spool && (fwrite(chunk, 1, got, bytes->spool) != got || fflush(bytes->spool)))
            return vk_fail(error, "cannot copy it to a temporary file: %s", strerror(errno));
    }
    return true;
}

/* Leaves no thread running, so that the caller may fork. */
static bool finish_hash(vk_bytes *bytes, vk_error *error)
{
    if (!bytes->hashing_apart)
        return true;
    pthread_join(bytes->hasher, NULL);
    bytes->hashing_apart = false;
    bytes->taken = bytes->size;
    return bytes->hashed == bytes->size || vk_fail(error, "it shrank while it was being read");
}

int vk_bytes_seekable(vk_bytes *bytes, vk_error *error)
{
    if (bytes->packed || !bytes->size) {
        bytes->spool = tmpfile();
        if (!bytes->spool) {
            vk_error_set(error, "cannot make a temporary file: %s", strerror(errno));
            return -1;
        }
    }
    if ((bytes->spool || !bytes->hashing_apart) && !drain(bytes, error))
        return -1;
    if (!finish_hash(bytes, error))
        return -1;
    return bytes->spool ? fileno(bytes->spool) : bytes->fd;
}

bool vk_bytes_sha256(vk_bytes *bytes, char text[VK_SHA256_TEXT], vk_error *error)
{
    if (!finish_hash(bytes, error))
        return false;
    vk_print(text, VK_SHA256_TEXT, "%s", vk_digest_end(&bytes->hash).hex);
    return true;
}
