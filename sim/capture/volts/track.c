#include "capture/volts/track.h"

#include "base/file.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* On disk each block has room for its volts and its times. Even times leave a hole. */
enum {
    VOLTS_BYTES = VK_BLOCK_POINTS * sizeof(float),
    BLOCK_BYTES = VOLTS_BYTES + VK_BLOCK_POINTS * sizeof(vk_time),
};

/* Instruments mark a point that is out of range with 9.9e37 or the like. */
#define MOST_VOLTS 1e6F

/* The period is told from so many intervals, and evenness from no fewer than the second figure. */
enum { INTERVALS_TRIED = 512, FEWEST_INTERVALS = 32 };

static int by_size(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

double vk_quantile(float *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, by_size);
    return (double)values[(size_t)(share * (double)(count - 1) + 0.5)];
}

vk_track *vk_track_open(const char *folder, vk_error *error)
{
    vk_track *track = calloc(1, sizeof *track);
    if (!track) {
        vk_error_set(error, "out of memory");
        return NULL;
    }
    track->min = track->least_change = INFINITY;
    track->max = -INFINITY;
    track->least_gap = VK_NEVER;
    track->current = track->cache;
    if ((track->spool = vk_spool_open(folder, error)))
        return track;
    free(track);
    return NULL;
}

void vk_track_close(vk_track *track)
{
    if (!track)
        return;
    fclose(track->spool);
    free(track->spans);
    free(track);
}

static double even_gap(const vk_block_span *span, size_t count)
{
    return count > 1 ? (double)(span->to - span->from) / (double)(count - 1) : 0;
}

static void write_all(vk_track *track, const void *data, size_t size, uint64_t place)
{
    ssize_t written = pwrite(fileno(track->spool), data, size, (off_t)place);
    if (written != (ssize_t)size && !track->failure)
        track->failure = written < 0 ? errno : ENOSPC;
}

static void include(vk_block_span *span, float volts)
{
    span->min = volts < span->min ? volts : span->min;
    span->max = volts > span->max ? volts : span->max;
}

static void store(vk_track *track)
{
    vk_block *block = track->cache;
    uint64_t number = block->first / VK_BLOCK_POINTS;
    if ((number & (number - 1)) == 0 && !track->failure) {
        vk_block_span *spans = realloc(track->spans, (2 * number + 1) * sizeof *spans);
        track->spans = spans ? spans : track->spans;
        track->failure = spans ? 0 : ENOMEM;
    }
    if (!track->failure) {
        vk_block_span span = {block->at[0], block->at[block->count - 1], INFINITY, -INFINITY, true};
        double gap = even_gap(&span, block->count);
        for (size_t i = 0; i < block->count; i++) {
            span.even &= fabs((double)(block->at[i] - span.from) - gap * (double)(int)i) < 1;
            include(&span, block->volts[i]);
        }
        span.even &= gap > 4 && gap < 1e12; /* where a double gives the times back to 1 ps */
        track->spans[number] = span;
        write_all(track, block->volts, block->count * sizeof(float), number * BLOCK_BYTES);
        if (!span.even)
            write_all(track, block->at, block->count * sizeof(vk_time),
                      number * BLOCK_BYTES + VOLTS_BYTES);
    }
    block->first += block->count;
    block->count = 0;
}

static void note_range(vk_track *track, float *volts)
{
    if (fabsf(*volts) > MOST_VOLTS)
        ++*(*volts > 0 ? &track->over_range : &track->under_range);
    if (fabsf(*volts) > MOST_VOLTS)
        *volts *= INFINITY;
    else if (*volts < track->min)
        track->min = *volts;
    if (*volts > track->max && *volts <= MOST_VOLTS)
        track->max = *volts;
}

void vk_track_add(vk_track *track, const vk_point *points, size_t count)
{
    vk_block *block = track->cache;
    for (size_t i = 0; i < count; i++) {
        vk_point point = points[i];
        if (isnan(point.volts))
            continue;
        if (point.volts < track->min || point.volts > track->max)
            note_range(track, &point.volts);
        if (track->count++ > 0) {
            vk_time gap = point.at - track->last.at;
            float change = fabsf(point.volts - track->last.volts);
            change = change > 0 ? change : INFINITY;
            track->least_change = change < track->least_change ? change : track->least_change;
            track->least_gap = gap < track->least_gap ? gap : track->least_gap;
            track->most_gap = gap > track->most_gap ? gap : track->most_gap;
        }
        track->last = point;
        block->at[block->count] = point.at;
        block->volts[block->count++] = point.volts;
        if (block->count == VK_BLOCK_POINTS)
            store(track);
    }
}

static void measure_period(vk_track *track)
{
    float tried[INTERVALS_TRIED];
    uint64_t stride = (track->count - 2) / INTERVALS_TRIED + 1;
    size_t count = (track->count - 1) / stride;
    for (size_t n = 0; n < count; n++) {
        uint64_t i = n * stride + n * n % stride; /* out of step with segments of one length */
        tried[n] = (float)(vk_track_time(track, i + 1) - vk_track_time(track, i));
    }
    double most = vk_quantile(tried, count, 1 - VK_ODD_SHARE);
    track->period = llround(vk_quantile(tried, count, 0.5));
    if (count >= FEWEST_INTERVALS &&
        most < VK_MOST_UNEVEN * vk_quantile(tried, count, VK_ODD_SHARE))
        track->longest_period = llround(fmin(VK_GAP_PERIODS * most, (double)VK_TIME_MAX));
}

void vk_track_seal(vk_track *track, vk_time offset, bool held)
{
    if (track->cache->count > 0)
        store(track);
    if (track->min > track->max)
        track->min = track->max = 0;
    track->offset = offset;
    track->held = held;
    track->longest_period = VK_NEVER;
    if (!held && track->count > 1 && !track->failure)
        measure_period(track);
}

void vk_track_move(vk_track *track, vk_time later)
{
    track->offset += later;
    for (vk_block *block = track->cache; block < track->cache + VK_CACHED_BLOCKS; block++)
        block->count = 0;
}

bool vk_track_is_sound(const vk_track *track, vk_error *error)
{
    return !track->failure ||
           vk_fail(error, "cannot keep the samples in a temporary file in the output folder: %s",
                   strerror(track->failure));
}

static void read_all(vk_track *track, void *data, size_t size, uint64_t place)
{
    if (pread(fileno(track->spool), data, size, (off_t)place) == (ssize_t)size)
        return;
    memset(data, 0, size);
    track->failure = EIO;
}

const vk_block *vk_track_load(vk_track *track, uint64_t index)
{
    for (const vk_block *kept = track->cache; kept < track->cache + VK_CACHED_BLOCKS; kept++)
        if (index - kept->first < kept->count)
            return track->current = kept;
    vk_block *block = &track->cache[track->oldest++ % VK_CACHED_BLOCKS];
    uint64_t number = index / VK_BLOCK_POINTS;
    const vk_block_span *span = &track->spans[number];
    block->first = number * VK_BLOCK_POINTS;
    size_t count = block->count = track->count - block->first < VK_BLOCK_POINTS
                                      ? track->count - block->first
                                      : VK_BLOCK_POINTS;
    read_all(track, block->volts, count * sizeof(float), number * BLOCK_BYTES);
    for (size_t i = 0; track->over_range + track->under_range > 0 && i < count; i++)
        block->volts[i] = fminf(fmaxf(block->volts[i], track->min), track->max);
    if (span->even) {
        double gap = even_gap(span, count);
        vk_time from = span->from + track->offset;
        if (gap == floor(gap)) /* as it mostly is; a loop of fixed length is the quickest */
            for (vk_time i = 0, whole = (vk_time)gap; i < VK_BLOCK_POINTS; i++)
                block->at[i] = from + whole * i;
        else
            for (int i = 0; i < (int)count; i++)
                block->at[i] = from + (vk_time)(gap * i + 0.5);
    } else {
        read_all(track, block->at, count * sizeof(vk_time), number * BLOCK_BYTES + VOLTS_BYTES);
        for (size_t i = 0; i < count; i++)
            block->at[i] += track->offset;
    }
    return track->current = block;
}

uint64_t vk_track_index(vk_track *track, vk_time at)
{
    const vk_block *block = track->current;
    if (block->count == 0 || at < block->at[0] || at >= block->at[block->count - 1]) {
        uint64_t low = 0, high = (track->count - 1) / VK_BLOCK_POINTS + 1;
        while (high - low > 1) {
            uint64_t middle = (low + high) / 2;
            *(track->spans[middle].from + track->offset <= at ? &low : &high) = middle;
        }
        block = vk_track_block(track, low * VK_BLOCK_POINTS);
    }
    size_t low = 0;
    for (size_t size = block->count; size > 1; size -= size / 2)
        low += block->at[low + size / 2] <= at ? size / 2 : 0;
    return block->first + low;
}

uint64_t vk_track_leave_by(vk_track *track, uint64_t index, uint64_t end, double low, double high)
{
    float least = (float)low, most = (float)high;
    while (index < end) {
        const vk_block_span *span = &track->spans[index / VK_BLOCK_POINTS];
        if (span->min >= least && span->max <= most && isfinite(span->max - span->min)) {
            index += VK_BLOCK_POINTS - index % VK_BLOCK_POINTS;
            continue;
        }
        const vk_block *block = vk_track_block(track, index);
        size_t count = end - block->first < block->count ? end - block->first : block->count;
        for (size_t i = index - block->first; i < count; i++)
            if (block->volts[i] < least || block->volts[i] > most)
                return block->first + i;
        index = block->first + count;
    }
    return end;
}

void vk_track_narrow(vk_track *track, vk_time bridged, uint64_t *gap, vk_gapless *stretch)
{
    vk_time longest = vk_later(bridged, track->longest_period);
    uint64_t first = vk_track_index(track, stretch->from);
    if (*gap <= first)
        *gap = track->most_gap > longest ? first + 1 : track->count;
    while (*gap < track->count &&
           vk_track_time(track, *gap) - vk_track_time(track, *gap - 1) <= longest)
        ++*gap;
    if (*gap < track->count && vk_track_time(track, *gap - 1) < stretch->to) {
        stretch->to = vk_track_time(track, *gap - 1);
        stretch->resumes = vk_track_time(track, *gap);
    }
}

void vk_track_replace(vk_track *track, uint64_t index, float volts)
{
    size_t i = index % VK_BLOCK_POINTS;
    track->cache[vk_track_block(track, index) - track->cache].volts[i] = volts;
    include(&track->spans[index / VK_BLOCK_POINTS], volts);
    write_all(track, &volts, sizeof volts,
              index / VK_BLOCK_POINTS * BLOCK_BYTES + i * sizeof volts);
}

/* The straight piece of a track that a time lies on. Before and after it, a track stays level. */
typedef struct {
    vk_track *track;
    uint64_t next;
    vk_time from, to;
    double volts, per_ps;
} piece;

static void move_to(piece *p, vk_time at)
{
    for (; p->to <= at; p->next++) {
        p->from = vk_track_time(p->track, p->next - 1);
        p->volts = vk_track_volts(p->track, p->next - 1);
        p->to = p->next < p->track->count ? vk_track_time(p->track, p->next) : VK_NEVER;
        p->per_ps =
            p->to == VK_NEVER || p->to == p->from
                ? 0
                : (vk_track_volts(p->track, p->next) - p->volts) / (double)(p->to - p->from);
    }
}

static piece piece_at(vk_track *track, vk_time at)
{
    piece p = {track, vk_track_index(track, at) + 1, .to = at};
    if (at < vk_track_start(track))
        return (piece){track, 1, at, vk_track_start(track), vk_track_volts(track, 0), 0};
    move_to(&p, at);
    return p;
}

static double volts_on(const piece *p, vk_time at)
{
    return p->volts + p->per_ps * (double)(at - p->from);
}

double vk_track_mean(vk_track *track, vk_time from, vk_time to)
{
    piece p = piece_at(track, from);
    if (to <= from)
        return volts_on(&p, from);
    double sum = 0;
    for (vk_time at = from, until; at < to; at = until) {
        move_to(&p, at);
        until = p.to < to ? p.to : to;
        sum += (volts_on(&p, at) + volts_on(&p, until)) * (double)(until - at);
    }
    return sum / 2 / (double)(to - from);
}

/* By the squares at the points: a line between them would round off each jump. */
double vk_track_mean_square(vk_track *a, vk_track *b, vk_time from, vk_time to)
{
    piece p = piece_at(a, from), q = piece_at(b, from);
    double sum = 0;
    for (vk_time at = from, until; at < to; at = until) {
        move_to(&p, at);
        move_to(&q, at);
        until = p.to < q.to ? p.to : q.to;
        until = until < to ? until : to;
        double before = volts_on(&p, at) - volts_on(&q, at);
        double after = volts_on(&p, until) - volts_on(&q, until);
        sum += (before * before + after * after) * (double)(until - at);
    }
    return to > from ? sum / 2 / (double)(to - from) : 0;
}
