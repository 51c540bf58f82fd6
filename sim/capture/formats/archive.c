#include "capture/formats/archive.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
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
                            .buffer = malloc(VK_SR_MAX_METADATA + VK_ARCHIVE_STEP)};
    archive->dsview = archive->zip && vk_archive_has(archive, "header");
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

static bool set(vk_archive *archive, const char *key, const char *value, vk_error *error)
{
    vk_signals *signals = &archive->reader->signals;
    int64_t number, first = !archive->dsview;
    if (strcmp(key, "capturefile") == 0) {
        if (*archive->capture_file)
            return vk_fail(error, "the session holds several devices: save one by itself");
        vk_print(archive->capture_file, sizeof archive->capture_file, "%s", value);
    }
    if (strcmp(key, "unitsize") == 0)
        return vk_parse_integer(value, 1, VK_SR_MAX_UNIT, &archive->unit, error);
    if (strcmp(key, "samplerate") == 0) {
        bool unknown = vk_is_any(value, VK_LIST("0", "0 Hz")); /* as sigrok says it */
        return unknown || vk_parse_sample_rate(value, &archive->reader->file_hz, error);
    }
    if (strncmp(key, "probe", 5) == 0)
        return vk_parse_integer(key + 5, first, 8 * (int64_t)VK_SR_MAX_UNIT, &number, error) &&
               vk_signals_add(signals, vk_span_of(value), 1, (uint64_t)(number - first), error);
    if (!archive->dsview)
        return strncmp(key, "analog", 6) != 0 ||
               (vk_parse_integer(key + 6, 1, 16 * (int64_t)VK_SR_MAX_UNIT, &number, error) &&
                vk_signals_add_volts(signals, vk_span_of(value), (uint64_t)number, error));
    if (strcmp(key, "total samples") == 0)
        return vk_parse_integer(value, 1, INT64_MAX, &archive->samples, error);
    if (strcmp(key, "total blocks") == 0)
        return vk_parse_integer(value, 1, INT32_MAX, &archive->blocks, error);
    return strcmp(key, "device mode") != 0 ||
           vk_parse_integer(value, 0, INT32_MAX, &archive->mode, error);
}

static bool read_line(vk_archive *archive, char *line, vk_error *error)
{
    line = vk_trim(line, " \t");
    if (!*line || strchr("#;[", *line))
        return true;
    char *value = vk_cut(line, '=');
    if (!value)
        return vk_fail(error, "expected key=value, not \"%.40s\"", line);
    const char *key = vk_trim(line, " \t");
    return set(archive, key, vk_trim(value, " \t"), error) ||
           vk_fail(error, "%.40s: %.1000s", key, error->text);
}

bool vk_archive_describe(vk_archive *archive)
{
    const char *title = archive->dsview ? "header" : "metadata";
    vk_error *error = archive->reader->error;
    vk_text text;
    size_t size;
    if (!vk_archive_read_small(archive, title, &size) ||
        !vk_text_decode(&text, archive->buffer, size, title, error))
        return false;
    archive->reader->analyser = true;
    bool ok = true;
    for (char *line; ok && (line = vk_text_line(&text));)
        ok = read_line(archive, line, error) || vk_fail_at(error, title, text.line);
    vk_text_free(&text);
    return ok;
}
