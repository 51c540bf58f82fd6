#include "build/cache.h"

#include "base/text.h"
#include "base/units.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* In each entry: its name, and the size and checksum of each of its other files. */
#define SEAL "seal"

enum { DEFAULT_LIMIT_MB = 500, DIGITS = 24, SEAL_MAX = 4096 };

vk_cache_entry vk_cache_name(const char *kind, vk_digest digest, const char *product)
{
    vk_cache_entry entry = {.product = product};
    vk_print(entry.name, sizeof entry.name, "%s-%.*s", kind, DIGITS, digest.hex);
    return entry;
}

vk_path vk_cache_path(const char *cache, const vk_cache_entry *entry)
{
    return vk_path_of("%s/%s/%s", cache, entry->name, entry->product);
}

static int is_sealed(const struct dirent *file)
{
    return file->d_name[0] != '.' && strcmp(file->d_name, SEAL) != 0;
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* CRC-32, since this is against accidents, and the precompiled header is large. */
static void describe_file(const char *folder, const char *name, char seal[SEAL_MAX])
{
    struct stat about = {0};
    int file = open(vk_path_in(folder, name).text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    bool regular = file >= 0 && fstat(file, &about) == 0 && S_ISREG(about.st_mode);
    unsigned char block[1 << 16];
    unsigned long sum = 0;
    for (ssize_t size; regular && (size = read(file, block, sizeof block)) > 0;)
        sum = crc32(sum, block, (unsigned)size);
    if (file >= 0)
        close(file);
    vk_append(seal, SEAL_MAX, "%s %lld %08lx%s\n", name, (long long)about.st_size, sum,
              about.st_mode & S_IXUSR ? " runs" : "");
}

static void describe(const char *folder, const vk_cache_entry *entry, char seal[SEAL_MAX])
{
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_sealed, by_name);
    vk_print(seal, SEAL_MAX, "%s\n", entry->name);
    for (int i = 0; i < count; i++) {
        describe_file(folder, files[i]->d_name, seal);
        free(files[i]);
    }
    free((void *)files);
}

bool vk_cache_has(const char *cache, const vk_cache_entry *entry)
{
    vk_path folder = vk_path_in(cache, entry->name);
    char seal[SEAL_MAX];
    vk_content stored;
    vk_error ignored;
    if (!vk_content_load(&stored, folder.text, SEAL, SEAL_MAX, &ignored))
        return false;
    describe(folder.text, entry, seal);
    bool whole = stored.size == strlen(seal) && memcmp(stored.bytes, seal, stored.size) == 0;
    free(stored.bytes);
    return whole;
}

void vk_cache_touch(const char *cache, const vk_cache_entry *entry)
{
    utimensat(AT_FDCWD, vk_path_in(cache, entry->name).text, NULL, 0);
}

static int remove_one(const char *path, const struct stat *about, int kind, struct FTW *where)
{
    (void)about, (void)kind, (void)where;
    remove(path);
    return 0;
}

void vk_cache_remove(const char *folder)
{
    struct stat about;
    if (lstat(folder, &about) == 0 && S_ISDIR(about.st_mode))
        chmod(folder, about.st_mode | S_IRWXU);
    nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

/* After a crash the files may be short, but then they do not match their seal. */
static bool put_seal(const char *folder, const vk_cache_entry *entry, vk_error *error)
{
    char path[VK_PATH_MAX], seal[SEAL_MAX];
    if (!vk_path_join(path, folder, entry->product, error))
        return false;
    if (access(path, R_OK) != 0)
        return vk_fail(error, "%s: %s", path, strerror(errno));
    describe(folder, entry, seal);
    return vk_content_save(folder, SEAL, seal, strlen(seal), error);
}

static int open_lock(const char *path)
{
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0 && errno == EISDIR && rmdir(path) == 0)
        return open_lock(path);
    /* Another user's. */
    return lock < 0 && errno == EACCES && access(path, F_OK) == 0 ? open(path, O_RDONLY | O_CLOEXEC)
                                                                  : lock;
}

static bool build_and_rename(const char *cache, const vk_cache_entry *entry,
                             vk_cache_builder *build, const void *context, vk_error *error)
{
    char folder[VK_PATH_MAX], unfinished[VK_PATH_MAX];
    vk_print(folder, sizeof folder, "%s/%s", cache, entry->name);
    vk_print(unfinished, sizeof unfinished, "%s.unfinished", folder);
    vk_cache_remove(folder);
    vk_cache_remove(unfinished);
    bool ok =
        vk_make_folder(unfinished, error) && build(context, unfinished, error) &&
        put_seal(unfinished, entry, error) &&
        (rename(unfinished, folder) == 0 || vk_fail(error, "%s: %s", folder, strerror(errno)));
    if (!ok)
        vk_cache_remove(unfinished);
    return ok;
}

bool vk_cache_fill(const char *cache, const vk_cache_entry *entry, vk_cache_builder *build,
                   const void *context, vk_error *error)
{
    if (vk_cache_has(cache, entry))
        return true;
    char path[VK_PATH_MAX];
    vk_print(path, sizeof path, "%s/%s.lock", cache, entry->name);
    int lock = open_lock(path);
    bool ok = (lock >= 0 && flock(lock, LOCK_EX) == 0) ||
              vk_fail(error, "cannot lock %s: %s; VKSIM_CACHE names another cache folder", path,
                      strerror(errno));
    ok =
        ok && (vk_cache_has(cache, entry) || build_and_rename(cache, entry, build, context, error));
    /* Once the entry is there, no one who still waits on the old lock will build. */
    if (ok)
        unlink(path);
    if (lock >= 0)
        close(lock);
    return ok;
}

bool vk_cache_scratch(const char *cache, char folder[VK_PATH_MAX], vk_error *error)
{
    uint8_t noise[DIGITS] = {0};
    if (getentropy(noise, sizeof noise) != 0)
        return vk_fail(error, "cannot name a folder in %s: %s", cache, strerror(errno));
    vk_print(folder, VK_PATH_MAX, "%s/%s.unfinished", cache,
             vk_cache_name("design", vk_digest_of(noise, sizeof noise), "").name);
    return mkdir(folder, 0777) == 0 ||
           vk_fail(error, "cannot make %s: %s; VKSIM_CACHE names another cache folder", folder,
                   strerror(errno));
}

bool vk_cache_open(vk_cache *cache, vk_error *error)
{
    const char *limit = getenv("VKSIM_CACHE_MB");
    cache->limit_mb = DEFAULT_LIMIT_MB;
    if (limit && *limit && !vk_parse_integer(limit, 0, INT32_MAX, &cache->limit_mb, error))
        return vk_fail_at(error, "VKSIM_CACHE_MB", 0);
    char path[VK_PATH_MAX];
    if (!vk_make_folder(cache->folder, error) ||
        !vk_path_join(path, cache->folder, ".vksim-in-use", error))
        return false;
    /* A cache that is only for reading needs no lock. */
    cache->in_use = open_lock(path);
    if (cache->in_use >= 0)
        flock(cache->in_use, LOCK_SH);
    return true;
}

/* VKSIM_CACHE may name a folder with other things in it. */
static int is_ours(const struct dirent *file)
{
    size_t kind =
        vk_prefix_length(file->d_name, VK_LIST("runtime-", "header-", "design-", "bench-"));
    return kind && strspn(file->d_name + kind, "0123456789abcdef") == DIGITS &&
           vk_is_any(file->d_name + kind + DIGITS, VK_LIST("", ".lock", ".unfinished"));
}

typedef struct {
    const char *name;
    struct timespec used;
    int64_t bytes;
} weighed;

static weighed weigh(const char *cache, const char *name)
{
    vk_path path = vk_path_in(cache, name);
    struct stat about = {0};
    DIR *listing =
        lstat(path.text, &about) == 0 && S_ISDIR(about.st_mode) ? opendir(path.text) : NULL;
    weighed entry = {name, about.st_mtim, about.st_size};
    if (!listing)
        return entry;
    for (const struct dirent *file; (file = readdir(listing));)
        if (fstatat(dirfd(listing), file->d_name, &about, AT_SYMLINK_NOFOLLOW) == 0 &&
            S_ISREG(about.st_mode))
            entry.bytes += about.st_size;
    closedir(listing);
    return entry;
}

static int latest_first(const void *left, const void *right)
{
    struct timespec a = ((const weighed *)left)->used, b = ((const weighed *)right)->used;
    return a.tv_sec != b.tv_sec ? (a.tv_sec < b.tv_sec) - (a.tv_sec > b.tv_sec)
                                : (a.tv_nsec < b.tv_nsec) - (a.tv_nsec > b.tv_nsec);
}

/* No run is building, so locks and unfinished entries are those of one that was killed. */
static void prune(const vk_cache *cache)
{
    struct dirent **files = NULL;
    int count = scandir(cache->folder, &files, is_ours, NULL);
    weighed *entries = count > 0 ? calloc((size_t)count, sizeof *entries) : NULL;
    for (int i = 0; entries && i < count; i++)
        entries[i] = weigh(cache->folder, files[i]->d_name);
    if (entries)
        qsort(entries, (size_t)count, sizeof *entries, latest_first);
    int64_t room = cache->limit_mb * 1000000;
    for (int i = 0; entries && i < count; i++) {
        if (strchr(entries[i].name, '.') || entries[i].bytes > room)
            vk_cache_remove(vk_path_in(cache->folder, entries[i].name).text);
        else
            room -= entries[i].bytes;
    }
    for (int i = 0; i < count; i++)
        free(files[i]);
    free((void *)files);
    free(entries);
}

void vk_cache_close(vk_cache *cache)
{
    if (cache->in_use < 0)
        return;
    if (flock(cache->in_use, LOCK_EX | LOCK_NB) == 0)
        prune(cache);
    close(cache->in_use);
}
