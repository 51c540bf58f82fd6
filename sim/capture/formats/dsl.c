/* A session of DSView: a zip archive of "header" and, for each probe, numbered blocks with a bit
 * for each sample. */
#include "capture/formats/archive.h"

#include <endian.h>
#include <string.h>

enum { STEP = VK_SR_MAX_METADATA / VK_MAX_TAPS, WORD_BITS = 64 };

typedef struct {
    vk_archive *archive;
    vk_reader *reader;
    uint64_t samples;
    char names[VK_MAX_TAPS][VK_MEMBER_NAME_MAX];
    zip_file_t *members[VK_MAX_TAPS];
} session;

static bool read_header(vk_archive *header)
{
    vk_reader *reader = header->reader;
    vk_print(reader->info->format, sizeof reader->info->format, "DSView session");
    if (!vk_archive_describe(header))
        return false;
    if (header->mode != 0)
        return vk_fail(reader->error,
                       "header: DSView saved this as an oscilloscope, not as a logic analyser: "
                       "export it as CSV");
    if (header->samples == 0 || header->blocks == 0)
        return vk_fail(reader->error, "header: no total %s",
                       header->samples ? "blocks" : "samples");
    if ((uint64_t)header->samples / 8 > VK_CAPTURE_MAX_UNPACKED)
        return vk_fail(reader->error, "the samples unpack to more than the limit of %d GiB",
                       VK_CAPTURE_MAX_UNPACKED_GIB);
    return true;
}

static uint64_t word_at(const session *s, size_t tap, size_t byte)
{
    uint64_t word;
    memcpy(&word, s->archive->buffer + tap * STEP + byte, sizeof word);
    return le64toh(word);
}

static bool take_word(session *s, size_t byte, uint64_t count)
{
    vk_reader *reader = s->reader;
    uint64_t changes = reader->request->no_skip ? UINT64_MAX : s->samples == 0;
    for (size_t tap = 0; tap < reader->taps.count; tap++)
        changes |= word_at(s, tap, byte) ^ (word_at(s, tap, byte) << 1 | (reader->high >> tap & 1));
    for (changes &= UINT64_MAX >> (WORD_BITS - count); changes; changes &= changes - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(changes);
        vk_time time;
        if (!vk_sample_to_time(s->samples + bit, reader->info->sample_hz, &time, reader->error) ||
            !vk_reader_advance(reader, time))
            return false;
        for (size_t tap = 0; tap < reader->taps.count; tap++)
            vk_reader_level(reader, tap, "01"[word_at(s, tap, byte) >> bit & 1]);
    }
    s->samples += count;
    return true;
}

/* The last block is padded. */
static bool take_bytes(session *s, size_t size)
{
    uint64_t total = (uint64_t)s->archive->samples;
    for (size_t byte = 0; byte < size && s->samples < total; byte += WORD_BITS / 8) {
        uint64_t count = size - byte < WORD_BITS / 8 ? 8 * (size - byte) : WORD_BITS;
        if (!take_word(s, byte, count < total - s->samples ? count : total - s->samples))
            return false;
    }
    const vk_capture_sink *sink = s->reader->sink;
    if (sink->progress)
        sink->progress(sink->context, s->samples, total);
    return true;
}

static bool read_members(session *s)
{
    for (int spare = 0; spare <= VK_MAX_TAPS;
         spare += s->samples == (uint64_t)s->archive->samples) {
        zip_int64_t size = 0;
        for (size_t tap = 0; tap < s->reader->taps.count; tap++) {
            zip_int64_t got = zip_fread(s->members[tap], s->archive->buffer + tap * STEP, STEP);
            if (got < 0 || (tap > 0 && got != size))
                return vk_archive_refuse(s->archive, s->names[tap],
                                         got < 0 ? zip_file_strerror(s->members[tap])
                                                 : "its size is not that of the other probes");
            size = got;
        }
        if (size == 0)
            return true;
        if (!take_bytes(s, (size_t)size))
            return false;
    }
    return vk_archive_refuse(s->archive, s->names[0], "it has more samples than the header says");
}

static bool read_block(session *s, int64_t block)
{
    const vk_taps *taps = &s->reader->taps;
    size_t open = 0;
    for (; open < taps->count; open++) {
        vk_print(s->names[open], sizeof s->names[open], "L-%d/%d", (int)taps->list[open].source,
                 (int)block);
        if (!(s->members[open] = zip_fopen(s->archive->zip, s->names[open], 0)))
            break;
    }
    bool ok = open == taps->count
                  ? read_members(s)
                  : vk_archive_refuse(s->archive, s->names[open], zip_strerror(s->archive->zip));
    while (open > 0)
        zip_fclose(s->members[--open]);
    return ok;
}

bool vk_read_dsl(vk_archive *archive)
{
    vk_reader *reader = archive->reader;
    session s = {.archive = archive, .reader = reader};
    if (!read_header(archive) || !vk_reader_match(reader) || !vk_reader_begin(reader, 0))
        return false;
    for (int64_t block = 0; block < archive->blocks && s.samples < (uint64_t)archive->samples;
         block++)
        if (!read_block(&s, block))
            return false;
    if (s.samples < (uint64_t)archive->samples)
        return vk_archive_refuse(archive, s.names[0], "it has fewer samples than the header says");
    vk_time end;
    return vk_sample_to_time(s.samples, reader->info->sample_hz, &end, reader->error) &&
           vk_reader_advance(reader, end) && vk_reader_end(reader);
}
