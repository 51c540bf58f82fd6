#include "capture/volts/strays.h"

/* A converter's errors are rare, and come one or two in a row. */
enum { FEW_STRAYS = 8, POINTS_A_STRAY = 100000, MOST_STRAYS = 256, LONE_POINTS = 2 };
enum { FEWEST_FOR_STRAYS = 100 }; /* in less, so few points may be a level */

/* A stray point lies so far beyond the span of the others and of 0 V, which is more than a line
 * rings. Where they span too little to hold a high level, it lies further off than a supply. */
#define FAR_SPANS 0.5
#define LEAST_BULK_V 1.0
#define FAR_FROM_FLAT_V 6.0

/* The `few` + 1 points that lie furthest down and up, in that order, as distances from 0 V. */
static void find_ends(vk_track *track, size_t few, double ends[2][MOST_STRAYS + 1])
{
    for (size_t n = 0; n <= few; n++)
        ends[false][n] = ends[true][n] = -(double)INFINITY;
    for (uint64_t i = 0;
         (i = vk_track_leave(track, i, -ends[false][few], ends[true][few])) < track->count; i++) {
        for (int up = 0; up < 2; up++) {
            double *end = ends[up], out = up ? vk_track_volts(track, i) : -vk_track_volts(track, i);
            for (size_t n = few + 1; n-- > 0 && out > end[n]; end[n] = out)
                if (n < few)
                    end[n + 1] = end[n];
        }
    }
}

/* A lone one becomes like its neighbour. A surge may be a pulse, and is only cut back. */
vk_strays vk_take_strays(vk_track *track)
{
    vk_strays strays = {0};
    if (track->held || track->count < FEWEST_FOR_STRAYS)
        return strays;
    size_t few = (size_t)fmin(FEW_STRAYS + (double)track->count / POINTS_A_STRAY, MOST_STRAYS);
    double ends[2][MOST_STRAYS + 1], bounds[2] = {0};
    uint64_t marks = track->under_range + track->over_range;
    if (marks > 0 && marks <= few) { /* so that they read as infinite */
        track->min = -(track->max = INFINITY);
        vk_track_move(track, 0);
    }
    find_ends(track, few, ends);
    double bulk[2] = {fmax(ends[false][few], 0), fmax(ends[true][few], 0)},
           span = bulk[0] + bulk[1];
    double far = span < LEAST_BULK_V ? FAR_FROM_FLAT_V : FAR_SPANS * span;
    for (int up = 0; up < 2; up++)
        for (size_t n = few + 1; n-- > 0 && ends[up][n] <= bulk[up] + far;)
            bounds[up] = ends[up][n];
    double min = -bounds[false], max = bounds[true];
    bool any = min > (double)track->min || max < (double)track->max;
    for (uint64_t i = 0, end; any && (i = vk_track_leave(track, i, min, max)) < track->count;) {
        for (end = i + 1;
             end < track->count && vk_track_leave_by(track, end, end + 1, min, max) == end;)
            end++;
        bool lone = end - i <= LONE_POINTS;
        strays.surges |= !lone;
        for (; i < end; i++) {
            double volts = vk_track_volts(track, i);
            if (strays.count++ == 0 || fabs(volts) > fabs((double)strays.furthest.volts))
                strays.furthest = (vk_point){vk_track_time(track, i), (float)volts};
            volts = lone ? vk_track_volts(track, i ? i - 1 : end) : fmin(fmax(volts, min), max);
            vk_track_replace(track, i, (float)volts);
        }
    }
    if (marks <= few && !strays.surges)
        track->under_range = track->over_range = 0;
    track->min = (float)min;
    track->max = (float)max;
    return strays;
}
