#include "report/folder.h"

#include "report/formats.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file is vksim's own if its first bytes hold the mark. report.json says that a run is complete,
 * so it is the first to go and the last to come. */
static const struct {
    const char *name, *mark;
    vk_writes group;
    void (*write)(FILE *out, json_t *document);
} results[] = {
    {"report.json", "\"verdict\"", VK_WRITES_REPORT, vk_doc_write},
    {"junit.xml", "name=\"vksim\"", VK_WRITES_REPORT, vk_write_junit},
    {"summary.md", "<!-- vksim", VK_WRITES_REPORT, vk_write_markdown},
    {"index.html", "content=\"vksim", VK_WRITES_REPORT, vk_write_html},
    {"transfers.jsonl", "{\"t_ns\":", VK_WRITES_TRANSFERS, NULL},
    {"waves.gtkw", "waves.fst\"", VK_WRITES_WAVES, NULL},
    {"waves.fst", "vksim", VK_WRITES_WAVES, NULL},
};

enum { FORMATS = 4, HEAD_BYTES = 512 };

bool vk_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool is_ours(const char *path, const char *mark)
{
    char head[HEAD_BYTES];
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t size = read(file, head, sizeof head);
    close(file);
    return size == 0 || (size > 0 && memmem(head, (size_t)size, mark, strlen(mark)));
}

static void remove_temporaries(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strstr(entry->d_name, ".vksim-tmp"))
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

bool vk_folder_clear(const char *folder, unsigned writes, const char *keep, vk_error *error)
{
    bool ok = true;
    for (size_t i = 0; i < VK_COUNT(results); i++) {
        char path[VK_PATH_MAX];
        if (!vk_path_join(path, folder, results[i].name, error))
            return false;
        if (access(path, F_OK) != 0)
            continue;
        bool input = keep && vk_same_file(path, keep);
        if (!input && is_ours(path, results[i].mark)) {
            if (unlink(path) != 0 && errno != ENOENT)
                ok = vk_fail(error, "%s: cannot remove it: %s", path, strerror(errno));
        } else if (writes & results[i].group) {
            ok = vk_fail(error, "%s: %s, and would be overwritten: choose another output folder",
                         path, input ? "this is the input" : "vksim did not write this file");
        }
    }
    remove_temporaries(folder);
    return ok;
}

static bool flushed(const vk_file *file, vk_error *error)
{
    if (!file->stream || (fflush(file->stream) == 0 && !ferror(file->stream)))
        return true;
    return vk_fail(error, "%s: cannot write it: %s", file->path, strerror(errno ? errno : EIO));
}

bool vk_folder_publish(const char *folder, json_t *document, vk_file *others, size_t count,
                       vk_error *error)
{
    vk_file files[FORMATS] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = flushed(&others[i], error);
    for (size_t i = 0; ok && i < FORMATS; i++) {
        ok = vk_file_create(&files[i], folder, results[i].name, error);
        if (ok)
            results[i].write(files[i].stream, document);
        ok = ok && flushed(&files[i], error);
    }
    size_t total = count + FORMATS;
    const char *named[VK_COUNT(results)];
    size_t named_count = 0;
    for (size_t i = 0; i < total; i++) {
        vk_file *file = i < count ? &others[i] : &files[total - 1 - i];
        if (ok && file->stream && (ok = vk_file_commit(file, error)) &&
            named_count < VK_COUNT(named))
            named[named_count++] = file->path;
        vk_file_discard(file);
    }
    while (!ok && named_count)
        unlink(named[--named_count]);
    return ok;
}

static bool copy_file(const char *path, const char *folder, const char *name, vk_error *error)
{
    FILE *in = fopen(path, "rbe");
    if (!in)
        return errno == ENOENT || vk_fail(error, "%s: %s", path, strerror(errno));
    vk_file file = {0};
    bool ok = vk_file_create(&file, folder, name, error);
    char block[1 << 16];
    for (size_t size; ok && (size = fread(block, 1, sizeof block, in)) > 0;)
        fwrite(block, 1, size, file.stream);
    if (ok && ferror(in))
        ok = vk_fail(error, "%s: %s", path, strerror(errno));
    fclose(in);
    ok = ok && vk_file_commit(&file, error);
    vk_file_discard(&file);
    return ok;
}

bool vk_folder_copy(const char *from, const char *to, vk_error *error)
{
    unsigned writes = VK_WRITES_REPORT | VK_WRITES_TRANSFERS | VK_WRITES_WAVES;
    if (!vk_make_folder(to, error) || !vk_folder_clear(to, writes, NULL, error))
        return false;
    for (size_t i = VK_COUNT(results); i-- > 0;) {
        char path[VK_PATH_MAX];
        if (!vk_path_join(path, from, results[i].name, error) ||
            !copy_file(path, to, results[i].name, error))
            return false;
    }
    return true;
}

FILE *vk_folder_spool(const char *folder, vk_error *error)
{
    char path[VK_PATH_MAX];
    if (!vk_path_join(path, folder, "spool.vksim-tmp.XXXXXX", error))
        return NULL;
    int file = mkostemp(path, O_CLOEXEC);
    FILE *spool = file < 0 ? NULL : fdopen(file, "w+b");
    if (!spool)
        vk_error_set(error, "%s: cannot write in this folder: %s", folder, strerror(errno));
    if (file >= 0)
        unlink(path);
    if (file >= 0 && !spool)
        close(file);
    return spool;
}

bool vk_spool_rewind(FILE *spool, const char *folder, vk_error *error)
{
    errno = 0;
    if (fflush(spool) == 0 && !ferror(spool) && fseek(spool, 0, SEEK_SET) == 0)
        return true;
    return vk_fail(error, "%s: cannot write in this folder: %s", folder,
                   strerror(errno ? errno : ENOSPC));
}
