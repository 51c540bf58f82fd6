/* One channel's volts, kept on disk so that they can be gone through more than once. */
#ifndef VK_CAPTURE_VOLTS_TRACK_H
#define VK_CAPTURE_VOLTS_TRACK_H

#include "log/recording.h"

#include <stdio.h>

#ifndef VK_BLOCK_POINTS /* the fuzzers shrink it */
#define VK_BLOCK_POINTS 4096
#endif

enum { VK_CACHED_BLOCKS = 4 };

/* Times that were rounded, even twice, lie at most so many times as far apart as at the least. A
 * simulator's steps vary by more. */
#define VK_MOST_UNEVEN 3.01

typedef struct {
    uint64_t first; /* the index of its first point */
    size_t count;
    vk_time at[VK_BLOCK_POINTS];
    float volts[VK_BLOCK_POINTS];
} vk_block;

typedef struct {
    vk_time from, to;
    float min, max;
    bool even; /* its times need not be stored */
} vk_block_span;

typedef struct {
    FILE *spool;
    int failure; /* the first errno */
    uint64_t count;
    vk_time offset;
    bool held; /* it has points only where it changes */

    float min, max; /* a point out of range reads as one of these */
    uint64_t under_range, over_range;
    float least_change;          /* from a point to the next */
    vk_time least_gap, most_gap; /* between them */
    vk_point last;

    /* From one point to the next: the median, or 0 if it is held. */
    vk_time period;
    vk_time longest_period; /* more than this is a gap; VK_NEVER if its times are not even */

    vk_block_span *spans;
    const vk_block *current;
    unsigned oldest;
    vk_block cache[VK_CACHED_BLOCKS];
} vk_track;

/* Its file is in `folder`, and has no name. */
vk_track *vk_track_open(const char *folder, vk_error *error);
void vk_track_close(vk_track *track);

void vk_track_add(vk_track *track, const vk_point *points, size_t count);

/* Ends the adding, and moves all times by `offset`. What follows needs a point or more. */
void vk_track_seal(vk_track *track, vk_time offset, bool held);

void vk_track_move(vk_track *track, vk_time later);

/* Fails if any of it could not be written or read back. */
bool vk_track_is_sound(const vk_track *track, vk_error *error);

const vk_block *vk_track_load(vk_track *track, uint64_t index);

/* The block with this point, valid until the next call on the track. */
static inline const vk_block *vk_track_block(vk_track *track, uint64_t index)
{
    const vk_block *block = track->current;
    return index - block->first < block->count ? block : vk_track_load(track, index);
}

static inline double vk_track_volts(vk_track *track, uint64_t index)
{
    return (double)vk_track_block(track, index)->volts[index % VK_BLOCK_POINTS];
}

static inline vk_time vk_track_time(vk_track *track, uint64_t index)
{
    return vk_track_block(track, index)->at[index % VK_BLOCK_POINTS];
}

static inline vk_time vk_track_start(const vk_track *track)
{
    return track->spans[0].from + track->offset;
}

static inline vk_time vk_track_end(const vk_track *track)
{
    return track->last.at + track->offset;
}

/* The last point up to this time, or else 0. */
uint64_t vk_track_index(vk_track *track, vk_time at);

/* The first point from `index` on that is not from `low` to `high`; or else `end`. */
uint64_t vk_track_leave_by(vk_track *track, uint64_t index, uint64_t end, double low, double high);

#define vk_track_leave(track, index, ...)                                                          \
    vk_track_leave_by(track, index, (track)->count, __VA_ARGS__)

/* A stretch of time in which several tracks have no gap. It is empty if it ends before it begins.
 */
typedef struct {
    vk_time from, to;
    vk_time resumes; /* after the gap that ends it; or VK_NEVER */
} vk_gapless;

/* Ends the stretch at the track's next gap, if that comes sooner. One of up to `bridged` is passed
 * over. `gap` starts as 0, and keeps the point that follows it. */
void vk_track_narrow(vk_track *track, vk_time bridged, uint64_t *gap, vk_gapless *stretch);

void vk_track_replace(vk_track *track, uint64_t index, float volts);

/* Over a stretch of time, with straight lines between the points. */
double vk_track_mean(vk_track *track, vk_time from, vk_time to);

/* The same of the square of a - b. */
double vk_track_mean_square(vk_track *a, vk_track *b, vk_time from, vk_time to);

/* Reorders the values, of which there must be one or more. */
double vk_quantile(float *values, size_t count, double share);

#endif
