#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool vk_path_join(char path[VK_PATH_MAX], const char *folder, const char *name, vk_error *error)
{
    size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    char joined[VK_PATH_MAX];
    int size = snprintf(joined, sizeof joined, "%s%s%s", folder, slash, name);
    if (size < 0 || size >= VK_PATH_MAX)
        return vk_fail(error, "%.200s...: the path is over %d bytes long", folder, VK_PATH_MAX - 1);
    memcpy(path, joined, (size_t)size + 1);
    return true;
}

vk_path vk_path_in(const char *folder, const char *name)
{
    vk_path path;
    vk_error ignored;
    return vk_path_join(path.text, folder, name, &ignored) ? path : (vk_path){""};
}

vk_path vk_path_of(const char *format, ...)
{
    vk_path path;
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return size >= 0 && size < VK_PATH_MAX ? path : (vk_path){""};
}

bool vk_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool make_one_folder(const char *path, vk_error *error)
{
    if (mkdir(path, 0777) == 0)
        return true;
    int cause = errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    return vk_fail(error, "%s: cannot make this folder: %s", path,
                   cause == EEXIST ? "a file has its name" : strerror(cause));
}

bool vk_make_folder(const char *path, vk_error *error)
{
    char part[VK_PATH_MAX];
    if (!*path)
        return vk_fail(error, "a folder's name cannot be empty");
    if (!vk_path_join(part, "", path, error))
        return false;
    for (char *slash = strchr(part + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!make_one_folder(part, error))
            return false;
        *slash = '/';
    }
    return make_one_folder(part, error);
}

bool vk_file_create(vk_file *file, const char *folder, const char *name, vk_error *error)
{
    char temporary[VK_PATH_MAX];
    file->stream = NULL;
    snprintf(temporary, sizeof temporary, "%s.%ld.vksim-tmp", name, (long)getpid());
    if (!vk_path_join(file->path, folder, name, error) ||
        !vk_path_join(file->temporary, folder, temporary, error))
        return false;
    file->stream = fopen(file->temporary, "we");
    if (!file->stream)
        return vk_fail(error, "%s: cannot write: %s", file->path, strerror(errno));
    return true;
}

bool vk_file_commit(vk_file *file, vk_error *error)
{
    errno = 0;
    bool written = fflush(file->stream) == 0 && !ferror(file->stream);
    written = fclose(file->stream) == 0 && written;
    file->stream = NULL;
    if (written && rename(file->temporary, file->path) == 0)
        return true;
    vk_error_set(error, "%s: cannot write: %s", file->path,
                 errno ? strerror(errno) : "a write failed; is the disk full?");
    unlink(file->temporary);
    return false;
}

void vk_file_discard(vk_file *file)
{
    if (!file->stream)
        return;
    fclose(file->stream);
    file->stream = NULL;
    unlink(file->temporary);
}

bool vk_content_load(vk_content *content, const char *folder, const char *name, size_t max_size,
                     vk_error *error)
{
    *content = (vk_content){0};
    char joined[VK_PATH_MAX];
    if (folder && !vk_path_join(joined, folder, name, error))
        return false;
    const char *path = folder ? joined : name;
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
    bytes[size] = '\0';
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

FILE *vk_content_open(vk_content *content)
{
    *content = (vk_content){0};
    return open_memstream(&content->bytes, &content->size);
}

bool vk_content_close(vk_content *content, FILE *stream, bool written, vk_error *error)
{
    bool whole = stream && !ferror(stream);
    whole = stream && fclose(stream) == 0 && whole;
    if (whole && written)
        return true;
    free(content->bytes);
    *content = (vk_content){0};
    return !whole && vk_fail(error, "out of memory");
}

bool vk_output_flush(FILE *stream, vk_error *error)
{
    if (fflush(stream) != 0)
        return vk_fail(error, "cannot write the output: %s", strerror(errno));
    return !ferror(stream) || vk_fail(error, "cannot write the output: is its disk full?");
}

FILE *vk_spool_open(const char *folder, vk_error *error)
{
    char path[VK_PATH_MAX];
    if (!vk_path_join(path, folder, VK_SPOOL_PREFIX "XXXXXX", error))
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
