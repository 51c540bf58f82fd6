#include "capture/formats/archive.h"

#include <stdlib.h>
#include <unistd.h>

static zip_t *open_archive(int fd, vk_error *error)
{
    int own = dup(fd), code = ZIP_ER_OPEN;
    zip_t *archive = own < 0 ? NULL : zip_fdopen(own, 0, &code);
    if (archive)
        return archive;
    if (own >= 0)
        close(own);
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    vk_error_set(error, "the zip archive is cut off or corrupt: %s",
                 code == ZIP_ER_NOZIP ? "its directory, at the end of the file, is missing"
                                      : zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return NULL;
}

bool vk_archive_open(vk_archive *archive, vk_reader *reader, int fd)
{
    *archive = (vk_archive){reader, open_archive(fd, reader->error),
                            malloc(VK_SR_MAX_METADATA + VK_ARCHIVE_STEP)};
    return archive->zip && (archive->buffer || vk_fail(reader->error, "out of memory"));
}

void vk_archive_close(vk_archive *archive)
{
    free(archive->buffer);
    if (archive->zip)
        zip_discard(archive->zip);
}

bool vk_archive_has(const vk_archive *archive, const char *name)
{
    return zip_name_locate(archive->zip, name, 0) >= 0;
}

bool vk_archive_refuse(const vk_archive *archive, const char *name, const char *cause)
{
    return vk_fail(archive->reader->error, "%s: the archive is corrupt: %s", name, cause);
}

bool vk_archive_read_small(vk_archive *archive, const char *name, size_t *size)
{
    vk_error *error = archive->reader->error;
    if (!vk_archive_has(archive, name))
        return vk_fail(error,
                       "this zip archive has no \"%s\", so it is not a sigrok session. From "
                       "Saleae Logic or a spreadsheet, export CSV",
                       name);
    zip_file_t *member = zip_fopen(archive->zip, name, 0);
    if (!member)
        return vk_archive_refuse(archive, name, zip_strerror(archive->zip));
    zip_int64_t got = 0;
    for (*size = 0; *size <= VK_SR_MAX_METADATA; *size += (size_t)got)
        if ((got = zip_fread(member, archive->buffer + *size, VK_ARCHIVE_STEP)) <= 0)
            break;
    bool ok = got >= 0 || vk_archive_refuse(archive, name, zip_file_strerror(member));
    zip_fclose(member);
    return ok &&
           (*size <= VK_SR_MAX_METADATA ||
            vk_fail(error, "%s: larger than the limit of %d bytes", name, VK_SR_MAX_METADATA));
}
