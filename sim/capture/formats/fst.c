/* An FST file, through GTKWave's fstapi. */
#include "capture/formats/fst_blocks.h"
#include "capture/reading/isolate.h"
#include "capture/reading/number.h"

#include <fstapi.h>
#include <string.h>

enum { CHANGES_PER_PROGRESS = 1 << 18, FEMTO = -15, LARGEST_TICK = 2 };

/* A corrupt file can make fstapi spin, but a long idle bus keeps it silent too. */
enum { STALL_SECONDS = 5, SLOWEST_WORK_A_SECOND = 2000000 };

typedef struct {
    vk_reader *reader;
    uint64_t tick_fs, ticks, end_ticks, changes;
    bool failed;
} fst;

static bool holds_levels(unsigned char type)
{
    return type != FST_VT_VCD_REAL && type != FST_VT_VCD_REAL_PARAMETER &&
           type != FST_VT_VCD_REALTIME && type != FST_VT_SV_SHORTREAL &&
           type != FST_VT_GEN_STRING && type != FST_VT_VCD_EVENT && type != FST_VT_VCD_PORT;
}

static bool declare(vk_reader *reader, const struct fstHier *item)
{
    vk_signals *signals = &reader->signals;
    if (item->htyp == FST_HT_SCOPE)
        return vk_signals_enter(signals, (vk_span){item->u.scope.name, item->u.scope.name_length},
                                reader->error);
    if (item->htyp == FST_HT_VAR) {
        vk_span name = {item->u.var.name, item->u.var.name_length};
        if (item->u.var.typ == FST_VT_VCD_REAL || item->u.var.typ == FST_VT_SV_SHORTREAL)
            return vk_signals_add_volts(signals, name, item->u.var.handle, reader->error);
        return vk_signals_add(signals, name, holds_levels(item->u.var.typ) ? item->u.var.length : 0,
                              item->u.var.handle, reader->error);
    }
    if (item->htyp == FST_HT_UPSCOPE)
        vk_signals_leave(signals);
    if (item->htyp == FST_HT_ATTRBEGIN && item->u.attr.typ == FST_AT_MISC &&
        item->u.attr.subtype == FST_MT_COMMENT)
        vk_reader_comment(reader, item->u.attr.name);
    return true;
}

static bool read_header(fst *f, void *file)
{
    vk_reader *reader = f->reader;
    int exponent = (int)fstReaderGetTimescale(file);
    if (exponent < FEMTO || exponent > LARGEST_TICK)
        return vk_fail(reader->error, "its timescale of 1e%d s is not from 1 fs to 100 s",
                       exponent);
    for (f->tick_fs = 1; exponent > FEMTO; exponent--)
        f->tick_fs *= 10;
    f->end_ticks = fstReaderGetEndTime(file);
    vk_reader_time_zero(reader, fstReaderGetTimezero(file), f->tick_fs);
    vk_reader_comment(reader, fstReaderGetVersionString(file));
    for (const struct fstHier *item; (item = fstReaderIterateHier(file));)
        if (!declare(reader, item))
            return false;
    if (reader->signals.count != fstReaderGetVarCount(file))
        return vk_fail(reader->error, "the FST file is corrupt in its list of signals");
    return true;
}

static bool advance(fst *f, uint64_t ticks)
{
    vk_time time;
    if (ticks < f->ticks || ticks > f->end_ticks)
        return vk_fail(f->reader->error,
                       "time runs backwards or past the file's end after #%llu: it is corrupt",
                       (unsigned long long)f->ticks);
    f->ticks = ticks;
    return vk_ticks_to_time(f->reader, ticks, f->tick_fs, &time) &&
           vk_reader_advance(f->reader, time);
}

static bool change(fst *f, fstHandle handle, const char *value)
{
    vk_reader *reader = f->reader;
    for (size_t channel = 0; channel < reader->info->channel_count; channel++) {
        if (reader->info->channels[channel].source == handle) {
            double volts;
            if (vk_number_read(vk_span_of(value), &volts)) /* and not "nan" */
                vk_reader_real(reader, channel, volts);
            return true;
        }
    }
    size_t size = strlen(value);
    for (size_t index = 0; index < reader->taps.count; index++) {
        const vk_tap *tap = &reader->taps.list[index];
        if (tap->source == handle &&
            (tap->bit >= size || !vk_reader_level(reader, index, value[size - 1 - tap->bit])))
            return vk_fail(reader->error, "%s has a value that is not a level at #%llu",
                           tap->name.text, (unsigned long long)f->ticks);
    }
    return true;
}

static void on_change(void *context, uint64_t ticks, fstHandle handle, const unsigned char *value)
{
    fst *f = context;
    if (f->failed)
        return;
    f->failed = !advance(f, ticks) || !change(f, handle, (const char *)value);
    if (++f->changes % CHANGES_PER_PROGRESS == 0)
        f->reader->sink->progress(f->reader->sink->context, ticks, f->end_ticks);
}

static bool read_changes(fst *f, void *file)
{
    vk_reader *reader = f->reader;
    for (uint32_t i = 0; i < fstReaderGetNumberDumpActivityChanges(file); i++) {
        vk_time at;
        if (!vk_ticks_to_time(reader, fstReaderGetDumpActivityChangeTime(file, i), f->tick_fs, &at))
            return false;
        if (!fstReaderGetDumpActivityChangeValue(file, i))
            vk_reader_gap(reader, at);
    }
    fstReaderClrFacProcessMaskAll(file);
    for (size_t tap = 0; tap < reader->taps.count; tap++)
        fstReaderSetFacProcessMask(file, (fstHandle)reader->taps.list[tap].source);
    for (size_t channel = 0; channel < reader->info->channel_count; channel++)
        fstReaderSetFacProcessMask(file, (fstHandle)reader->info->channels[channel].source);
    fstReaderIterBlocks2(file, on_change, NULL, f, NULL);
    if (f->failed)
        return false;
    if (f->changes == 0 || fstReaderGetFseekFailed(file))
        return vk_fail(reader->error, "the FST file is corrupt: the bus's values cannot be read");
    return advance(f, f->end_ticks) && vk_reader_end(reader);
}

static bool read_file(vk_reader *reader, int fd)
{
    /* By its descriptor, so that fstapi neither reads nor writes files beside the user's. */
    void *file = fstReaderOpen(vk_label_of("/dev/fd/%d", fd).text);
    if (!file)
        return vk_fail(reader->error, "the FST file is corrupt in its header, or has no values");
    fst f = {.reader = reader};
    bool ok = read_header(&f, file) && vk_reader_match(reader) &&
              vk_reader_begin(reader, (vk_time)((f.tick_fs + 999) / 1000)) &&
              read_changes(&f, file);
    fstReaderClose(file);
    return ok;
}

bool vk_read_fst(vk_reader *reader, int fd)
{
#ifdef VK_FST_CONVERTERS
    if (!vk_fst_find_converters(reader->error))
        return false;
#endif
    vk_print(reader->info->format, sizeof reader->info->format, "FST");
    uint64_t work;
    return vk_fst_blocks_check(fd, &work, reader->error) &&
           vk_isolate(read_file, reader, fd, STALL_SECONDS + (long)(work / SLOWEST_WORK_A_SECOND),
                      "the FST file is corrupt: its data cannot be unpacked");
}
