#include "capture/several.h"

#include "base/text.h"
#include "capture/reading/match.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const vk_capture_sink *sink;
    vk_capture_info file; /* the one being read */
    size_t count;
    vk_channel channels[VK_MAX_CHANNELS];
    const char *paths[VK_MAX_CHANNELS];
    vk_time end; /* in the files' own time */
    vk_taps taps;
} gathering;

static bool begin(void *context, const vk_capture_info *info, vk_error *error)
{
    const gathering *all = context;
    if (all->count + info->channel_count > VK_MAX_CHANNELS)
        return vk_fail(error, "the files have more channels than the limit of %d", VK_MAX_CHANNELS);
    return all->count > 0 || all->sink->begin(all->sink->context, info, error);
}

static void drop_edges(void *context, const vk_edge *edges, size_t count)
{
    (void)context, (void)edges, (void)count;
}

static void pass_progress(void *context, uint64_t done, uint64_t total)
{
    const vk_capture_sink *sink = ((gathering *)context)->sink;
    if (sink->progress)
        sink->progress(sink->context, done, total);
}

static void pass_volts(void *context, size_t number, const vk_point *points, size_t count)
{
    const gathering *all = context;
    all->sink->volts(all->sink->context, all->count + number, points, count);
}

/* Channels of one acquisition end together. Two acquisitions with the same settings cannot be told
 * from one. */
static bool add_file(gathering *all, const char *path, vk_capture_info *info, vk_error *error)
{
    const vk_capture_info *file = &all->file;
    vk_time end = file->end - file->shift;
    if (all->count == 0) {
        *info = *file;
        all->end = end;
    }
    double slack_ps = info->sample_hz > 0 ? 2e12 / info->sample_hz : 0;
    if (fabs(file->sample_hz - info->sample_hz) > info->sample_hz / 1000 ||
        fabs((double)(end - all->end)) > slack_ps ||
        fabs((double)(file->shift - info->shift)) > slack_ps)
        return vk_fail(error,
                       "%s is not of the same capture as %s: their times or sample rates differ",
                       vk_capture_title(path), vk_capture_title(all->paths[0]));
    if (file->shift > info->shift) {
        info->shift = file->shift;
        memcpy(info->origin, file->origin, sizeof info->origin);
    }
    all->end = end > all->end ? end : all->end;
    for (size_t i = 0; i < file->channel_count; i++) {
        all->paths[all->count] = path;
        all->channels[all->count] = file->channels[i];
        all->channels[all->count++].offset = -file->shift;
    }
    return true;
}

/* Channels that have one name go by their files'. */
static const char *name_of(const gathering *all, size_t channel)
{
    for (size_t other = 0; other < all->count; other++)
        if (other != channel &&
            vk_same_word(all->channels[other].name, all->channels[channel].name))
            return basename(all->paths[channel]);
    return all->channels[channel].name;
}

static bool match(gathering *all, const vk_capture_request *request, vk_capture_info *info,
                  vk_error *error)
{
    vk_signals signals = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < all->count; i++)
        ok = vk_signals_add_volts(&signals, vk_span_of(name_of(all, i)), i, error);
    info->channel_count = 0;
    ok = ok && vk_signals_decode(&signals, error) &&
         vk_match(&signals, request, true, &all->taps, info, error);
    vk_signals_free(&signals);
    for (size_t i = 0; ok && i < info->channel_count; i++) {
        vk_channel *channel = &info->channels[i];
        channel->number = channel->source;
        channel->offset = all->channels[channel->number].offset + info->shift;
        channel->held = all->channels[channel->number].held;
    }
    info->end = all->end + info->shift;
    return ok;
}

bool vk_read_several(vk_file_reader *read, const vk_capture_request *request,
                     const vk_capture_sink *sink, vk_capture_info *info, vk_error *error)
{
    gathering *all = calloc(1, sizeof *all);
    if (!all)
        return vk_fail(error, "out of memory");
    all->sink = sink;
    vk_capture_sink own = {all, begin, drop_edges, pass_progress, pass_volts};
    vk_capture_request one = *request;
    bool ok = true;
    for (size_t file = 0; ok && one.path; one.path = request->further[file++]) {
        ok = file < VK_CAPTURE_MAX_FILES
                 ? read(&one, &own, &all->file, error) && add_file(all, one.path, info, error)
                 : vk_fail(error, "more files than the limit of %d", VK_CAPTURE_MAX_FILES);
        if (ok && file > 0)
            memcpy(info->further_sha256[file - 1], all->file.sha256, VK_SHA256_TEXT);
    }
    ok = ok && match(all, request, info, error);
    free(all);
    return ok;
}
