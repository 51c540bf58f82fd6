/* A sigrok session: a zip archive of "version", "metadata" and the samples, which version 1 keeps
 * in one member and version 2 in numbered chunks. */
#include "base/text.h"
#include "capture/formats/sr_metadata.h"
#include "capture/reading/samples.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum { STEP = VK_SR_MAX_METADATA / 8, MEMBER_NAME_MAX = 96 };

typedef struct {
    vk_reader *reader;
    zip_t *archive;
    vk_sr_metadata metadata;
    uint64_t chunks; /* 0: one member without a number */
    uint64_t total_bytes, samples;
    uint8_t *buffer; /* the previous sample, then `held` bytes of the next ones */
    size_t held;
} session;

static bool refuse_member(const session *s, const char *name, const char *cause)
{
    return vk_fail(s->reader->error, "%s: the archive is corrupt: %s", name, cause);
}

/* Reads a small member whole, so that its checksum is checked. */
static bool read_small(session *s, const char *name, size_t *size)
{
    zip_file_t *member = zip_fopen(s->archive, name, 0);
    if (!member && zip_name_locate(s->archive, name, 0) < 0)
        return vk_fail(s->reader->error,
                       "this zip archive has no \"%s\", so it is not a sigrok session. From "
                       "Saleae Logic or a spreadsheet, export CSV",
                       name);
    if (!member)
        return refuse_member(s, name, zip_strerror(s->archive));
    zip_int64_t got = 0;
    for (*size = 0; *size <= VK_SR_MAX_METADATA; *size += (size_t)got)
        if ((got = zip_fread(member, s->buffer + *size, STEP)) <= 0)
            break;
    bool ok = got >= 0 || refuse_member(s, name, zip_file_strerror(member));
    zip_fclose(member);
    return ok && (*size <= VK_SR_MAX_METADATA ||
                  vk_fail(s->reader->error, "%s: larger than the limit of %d bytes", name,
                          VK_SR_MAX_METADATA));
}

static bool read_description(session *s)
{
    vk_reader *reader = s->reader;
    size_t size;
    if (!read_small(s, "version", &size))
        return false;
    while (size > 0 && s->buffer[size - 1] <= ' ')
        size--;
    vk_span version = {(const char *)s->buffer, size};
    if (!vk_span_is(version, "1") && !vk_span_is(version, "2"))
        return vk_fail(reader->error, "version: \"%s\" is not a sigrok session of version 1 or 2",
                       vk_span_show(version).text);
    vk_print(reader->info->format, sizeof reader->info->format, "sigrok session v%c",
             *version.text);
    if (!read_small(s, "metadata", &size) ||
        !vk_sr_metadata_parse(s->buffer, size, &s->metadata, &reader->signals, reader->error))
        return false;
    reader->analyser = true;
    reader->file_hz = s->metadata.sample_hz;
    return true;
}

/* Counts the chunks, so that a missing one is noticed, and refuses too much before unpacking it. */
static bool survey(session *s)
{
    const char *stem = s->metadata.capture_file;
    size_t stem_size = strlen(stem);
    bool plain = false;
    zip_int64_t count = zip_get_num_entries(s->archive, 0);
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t member;
        if (zip_stat_index(s->archive, (zip_uint64_t)i, 0, &member) != 0 ||
            strncmp(member.name, stem, stem_size) != 0)
            continue;
        char after = member.name[stem_size];
        if (after != '\0' && after != '-')
            continue;
        plain |= after == '\0';
        s->chunks += after == '-';
        if (member.size > VK_CAPTURE_MAX_UNPACKED - s->total_bytes)
            return vk_fail(s->reader->error, "the samples unpack to more than the limit of %d GiB",
                           VK_CAPTURE_MAX_UNPACKED_GIB);
        s->total_bytes += member.size;
    }
    if (plain && s->chunks > 0)
        return refuse_member(s, stem, "it is there both whole and in chunks");
    if (s->total_bytes == 0)
        return vk_fail(s->reader->error, "%s: the session has no samples", stem);
    if (s->total_bytes % s->metadata.unit != 0)
        return vk_fail(s->reader->error, "%s: the samples are cut off in the middle of one", stem);
    return true;
}

static bool taps_fit(const session *s)
{
    const vk_taps *taps = &s->reader->taps;
    for (size_t tap = 0; tap < taps->count; tap++)
        if (taps->list[tap].source >= 8 * s->metadata.unit)
            return vk_fail(s->reader->error, "metadata: %s is probe %d, but unitsize=%zu holds %zu",
                           taps->list[tap].name.text, (int)taps->list[tap].source + 1,
                           s->metadata.unit, 8 * s->metadata.unit);
    return true;
}

static bool take_samples(session *s)
{
    size_t unit = s->metadata.unit, count = s->held / unit;
    if (!vk_samples_read(s->reader, s->buffer + unit, count, unit, s->samples))
        return false;
    s->samples += count;
    s->held -= count * unit;
    memmove(s->buffer, s->buffer + count * unit, unit + s->held);
    const vk_capture_sink *sink = s->reader->sink;
    if (sink->progress)
        sink->progress(sink->context, s->samples * unit, s->total_bytes);
    return true;
}

static bool read_chunk(session *s, const char *name)
{
    zip_file_t *member = zip_fopen(s->archive, name, 0);
    if (!member)
        return refuse_member(s, name, zip_strerror(s->archive));
    size_t unit = s->metadata.unit;
    bool ok = true;
    for (zip_int64_t got; ok && (got = zip_fread(member, s->buffer + unit + s->held, STEP)) != 0;) {
        if (got < 0)
            ok = refuse_member(s, name, zip_file_strerror(member));
        else if (s->samples * unit + (s->held += (size_t)got) > s->total_bytes)
            ok = refuse_member(s, name, "it is larger than it says");
        else
            ok = take_samples(s);
    }
    zip_fclose(member);
    return ok;
}

static bool read_samples(session *s)
{
    vk_reader *reader = s->reader;
    const char *stem = s->metadata.capture_file;
    vk_time end;
    if (!vk_sample_to_time(s->total_bytes / s->metadata.unit, reader->info->sample_hz, &end,
                           reader->error))
        return false;
    if (s->chunks == 0 && !read_chunk(s, stem))
        return false;
    for (uint64_t chunk = 1; chunk <= s->chunks; chunk++) {
        char name[MEMBER_NAME_MAX];
        vk_print(name, sizeof name, "%s-%llu", stem, (unsigned long long)chunk);
        if (!read_chunk(s, name))
            return false;
    }
    if (s->samples * s->metadata.unit != s->total_bytes)
        return refuse_member(s, stem, "it is smaller than it says");
    return vk_reader_advance(reader, end) && vk_reader_end(reader);
}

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

bool vk_read_sr(vk_reader *reader, int fd)
{
    session s = {.reader = reader, .archive = open_archive(fd, reader->error)};
    if (!s.archive)
        return false;
    s.buffer = malloc(VK_SR_MAX_METADATA + STEP);
    bool ok = (s.buffer || vk_fail(reader->error, "out of memory")) && read_description(&s) &&
              survey(&s) && vk_reader_match(reader) && taps_fit(&s) && vk_reader_begin(reader, 0) &&
              read_samples(&s);
    free(s.buffer);
    zip_discard(s.archive);
    return ok;
}
