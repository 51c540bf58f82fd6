#include "run/cache.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

vk_cache_entry vk_cache_name(const char *kind, vk_digest digest, const char *product)
{
    vk_cache_entry entry = {.product = product};
    vk_print(entry.name, sizeof entry.name, "%s-%.24s", kind, digest.hex);
    return entry;
}

void vk_cache_path(const char *cache, const vk_cache_entry *entry, char path[VK_PATH_MAX])
{
    vk_print(path, VK_PATH_MAX, "%s/%s/%s", cache, entry->name, entry->product);
}

bool vk_cache_has(const char *cache, const vk_cache_entry *entry)
{
    char path[VK_PATH_MAX];
    vk_cache_path(cache, entry, path);
    return access(path, F_OK) == 0;
}

static int remove_one(const char *path, const struct stat *about, int kind, struct FTW *where)
{
    (void)about, (void)kind, (void)where;
    remove(path);
    return 0;
}

void vk_cache_remove(const char *folder)
{
    nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

/* A full disk or a crash must not leave a short file under a finished entry's name. */
static bool reaches_disk(const char *folder, const char *name, vk_error *error)
{
    char path[VK_PATH_MAX];
    if (!vk_path_join(path, folder, name, error))
        return false;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool ok = (file >= 0 && fsync(file) == 0) || vk_fail(error, "%s: %s", path, strerror(errno));
    if (file >= 0)
        close(file);
    return ok;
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
        reaches_disk(unfinished, entry->product, error) &&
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
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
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
