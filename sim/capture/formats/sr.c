/* A sigrok session: a zip archive of "version", "metadata" and the samples, which version 1 keeps
 * in one member and version 2 in numbered chunks. Each analog channel has chunks of its own. */
#include "capture/formats/archive.h"
#include "capture/reading/samples.h"

#include <endian.h>
#include <string.h>

/* The logic samples, or those of one analog channel. */
typedef struct {
    char stem[VK_MEMBER_NAME_MAX - 24];
    size_t unit;
    int channel;     /* or -1 */
    uint64_t chunks; /* 0: one member without a number */
    uint64_t bytes, samples;
} stream;

typedef struct {
    vk_archive *archive;
    vk_reader *reader;
    size_t stream_count;
    stream streams[1 + VK_MAX_CHANNELS];
    uint64_t total_bytes, done_bytes;
    size_t held; /* bytes in the buffer, after the previous sample */
} session;

static bool read_description(session *s)
{
    vk_reader *reader = s->reader;
    const uint8_t *text = s->archive->buffer;
    size_t size;
    if (!vk_archive_read_small(s->archive, "version", &size))
        return false;
    while (size > 0 && text[size - 1] <= ' ')
        size--;
    vk_span version = {(const char *)text, size};
    if (!vk_span_is(version, "1") && !vk_span_is(version, "2"))
        return vk_fail(reader->error, "version: \"%s\" is not a sigrok session of version 1 or 2",
                       vk_span_show(version).text);
    vk_print(reader->info->format, sizeof reader->info->format, "sigrok session v%c",
             *version.text);
    return vk_archive_describe(s->archive);
}

/* Counts the chunks, so that a missing one is noticed, and refuses too much before unpacking it. */
static bool survey(session *s, stream *t)
{
    size_t stem_size = strlen(t->stem);
    bool plain = false;
    zip_int64_t count = zip_get_num_entries(s->archive->zip, 0);
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t member;
        if (zip_stat_index(s->archive->zip, (zip_uint64_t)i, 0, &member) != 0 ||
            strncmp(member.name, t->stem, stem_size) != 0)
            continue;
        char after = member.name[stem_size];
        if (after != '\0' && after != '-')
            continue;
        plain |= after == '\0';
        t->chunks += after == '-';
        if (member.size > VK_CAPTURE_MAX_UNPACKED - s->total_bytes)
            return vk_fail(s->reader->error, "the samples unpack to more than the limit of %d GiB",
                           VK_CAPTURE_MAX_UNPACKED_GIB);
        s->total_bytes += member.size;
        t->bytes += member.size;
    }
    if (plain && t->chunks > 0)
        return vk_archive_refuse(s->archive, t->stem, "it is there both whole and in chunks");
    if (t->bytes == 0)
        return vk_fail(s->reader->error, "%s: the session has no samples", t->stem);
    if (t->bytes % t->unit != 0)
        return vk_fail(s->reader->error, "%s: the samples are cut off in the middle of one",
                       t->stem);
    return true;
}

static bool taps_fit(const session *s, const stream *logic)
{
    const vk_taps *taps = &s->reader->taps;
    if (!*logic->stem || logic->unit == 0)
        return vk_fail(s->reader->error, "metadata: no %s",
                       *logic->stem ? "unitsize" : "capturefile");
    for (size_t tap = 0; tap < taps->count; tap++)
        if (taps->list[tap].source >= 8 * logic->unit)
            return vk_fail(s->reader->error, "metadata: %s is probe %d, but unitsize=%zu holds %zu",
                           taps->list[tap].name.text, (int)taps->list[tap].source + 1, logic->unit,
                           8 * logic->unit);
    return true;
}

static bool find_streams(session *s)
{
    const vk_capture_info *info = s->reader->info;
    if (s->reader->taps.count > 0) {
        stream *logic = &s->streams[s->stream_count++];
        *logic = (stream){.unit = (size_t)s->archive->unit, .channel = -1};
        vk_print(logic->stem, sizeof logic->stem, "%s", s->archive->capture_file);
        if (!taps_fit(s, logic) || !survey(s, logic))
            return false;
    }
    for (size_t i = 0; i < info->channel_count; i++) {
        stream *analog = &s->streams[s->stream_count++];
        *analog = (stream){.unit = sizeof(float), .channel = (int)i};
        vk_print(analog->stem, sizeof analog->stem, "analog-1-%d", (int)info->channels[i].source);
        if (!survey(s, analog))
            return false;
    }
    return true;
}

static void take_volts(const session *s, const stream *t, const uint8_t *samples, size_t count)
{
    vk_period period = vk_period_of(s->reader->info->sample_hz);
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        float volts;
        memcpy(&bits, samples + i * sizeof bits, sizeof bits);
        bits = le32toh(bits);
        memcpy(&volts, &bits, sizeof volts);
        vk_reader_volts(s->reader, (size_t)t->channel,
                        vk_period_times(period, (int64_t)(t->samples + i)), volts);
    }
}

static bool take_samples(session *s, stream *t)
{
    uint8_t *buffer = s->archive->buffer;
    size_t count = s->held / t->unit;
    if (t->channel >= 0)
        take_volts(s, t, buffer + t->unit, count);
    else if (!vk_samples_read(s->reader, buffer + t->unit, count, t->unit, t->samples))
        return false;
    t->samples += count;
    s->held -= count * t->unit;
    s->done_bytes += count * t->unit;
    memmove(buffer, buffer + count * t->unit, t->unit + s->held);
    const vk_capture_sink *sink = s->reader->sink;
    if (sink->progress)
        sink->progress(sink->context, s->done_bytes, s->total_bytes);
    return true;
}

static bool read_chunk(session *s, stream *t, const char *name)
{
    vk_archive *archive = s->archive;
    zip_file_t *member = zip_fopen(archive->zip, name, 0);
    if (!member)
        return vk_archive_refuse(archive, name, zip_strerror(archive->zip));
    bool ok = true;
    for (zip_int64_t got; ok && (got = zip_fread(member, archive->buffer + t->unit + s->held,
                                                 VK_ARCHIVE_STEP)) != 0;) {
        if (got < 0)
            ok = vk_archive_refuse(archive, name, zip_file_strerror(member));
        else if (t->samples * t->unit + (s->held += (size_t)got) > t->bytes)
            ok = vk_archive_refuse(archive, name, "it is larger than it says");
        else
            ok = take_samples(s, t);
    }
    zip_fclose(member);
    return ok;
}

static bool read_stream(session *s, stream *t)
{
    if (t->chunks == 0 && !read_chunk(s, t, t->stem))
        return false;
    for (uint64_t chunk = 1; chunk <= t->chunks; chunk++) {
        char name[VK_MEMBER_NAME_MAX];
        vk_print(name, sizeof name, "%s-%llu", t->stem, (unsigned long long)chunk);
        if (!read_chunk(s, t, name))
            return false;
    }
    return t->samples * t->unit == t->bytes ||
           vk_archive_refuse(s->archive, t->stem, "it is smaller than it says");
}

static bool read_samples(session *s)
{
    vk_reader *reader = s->reader;
    vk_time end = 0, own;
    for (stream *t = s->streams; t < s->streams + s->stream_count; t++) {
        if (!vk_sample_to_time(t->bytes / t->unit, reader->info->sample_hz, &own, reader->error) ||
            !read_stream(s, t))
            return false;
        end = own > end ? own : end;
    }
    return vk_reader_advance(reader, end) && vk_reader_end(reader);
}

bool vk_read_sr(vk_archive *archive)
{
    session s = {.archive = archive, .reader = archive->reader};
    return read_description(&s) && vk_reader_match(s.reader) && find_streams(&s) &&
           vk_reader_begin(s.reader, 0) && read_samples(&s);
}
