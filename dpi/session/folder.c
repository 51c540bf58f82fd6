#include "session/folder.h"

#include "base/text.h"
#include "html/page.h"
#include "session/own_files.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { FORMATS = VK_WRITES_REPORT };

static void (*const writers[FORMATS])(FILE *out, json_t *document) = {
    [VK_FILE_REPORT] = vk_doc_write,
    [VK_FILE_JUNIT] = vk_write_junit,
    [VK_FILE_SUMMARY] = vk_write_markdown,
    [VK_FILE_PAGE] = vk_write_html,
};

/* The folder was cleared when the run began, but the user may have put a file there since. */
bool vk_folder_commit(vk_file *file, const char *folder, vk_error *error)
{
    vk_result_file which = (vk_result_file)vk_rank_of(basename(file->path), vk_result_names);
    if (which < VK_FILE_COUNT && vk_owner_of(folder, which) == VK_FOREIGN)
        return vk_fail(error, VK_IN_THE_WAY, file->path, "vksim did not write this file");
    return vk_file_commit(file, error);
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
        ok = vk_file_create(&files[i], folder, vk_result_names[i], error);
        if (ok)
            writers[i](files[i].stream, document);
        ok = ok && flushed(&files[i], error);
    }
    size_t total = count + FORMATS;
    const char *named[VK_FILE_COUNT];
    size_t named_count = 0;
    for (size_t i = 0; i < total; i++) {
        vk_file *file = i < count ? &others[i] : &files[total - 1 - i];
        if (ok && file->stream && (ok = vk_folder_commit(file, folder, error)) &&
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
        return vk_fail(error, "%s: %s", path, strerror(errno));
    vk_file file = {0};
    bool ok = vk_file_create(&file, folder, name, error);
    char block[1 << 16];
    for (size_t size; ok && (size = fread(block, 1, sizeof block, in)) > 0;)
        fwrite(block, 1, size, file.stream);
    if (ok && ferror(in))
        ok = vk_fail(error, "%s: %s", path, strerror(errno));
    fclose(in);
    ok = ok && vk_folder_commit(&file, folder, error);
    vk_file_discard(&file);
    return ok;
}

bool vk_folder_copy(const char *from, const char *to, vk_error *error)
{
    char path[VK_PATH_MAX];
    bool ok = vk_make_folder(to, error), copied[VK_FILE_COUNT] = {0};
    for (size_t file = VK_FILE_COUNT; ok && file-- > 0;)
        if (file == VK_FILE_REPORT || vk_owner_of(from, (vk_result_file)file) == VK_OURS)
            ok = copied[file] = vk_path_join(path, from, vk_result_names[file], error) &&
                                copy_file(path, to, vk_result_names[file], error);
    for (size_t file = 0; !ok && file < VK_FILE_COUNT; file++)
        if (copied[file])
            unlink(vk_path_in(to, vk_result_names[file]).text);
    return ok;
}
