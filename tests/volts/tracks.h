/* Tracks made by hand, and their surveys. */
#ifndef TESTS_VOLTS_TRACKS_H
#define TESTS_VOLTS_TRACKS_H

#include "capture/volts/survey.h"
#include "volts/bus_board.h"

enum { POINTS = 10000 };

static vk_track *track;
static vk_time times[SCOPE_MAX_SAMPLES];

/* A flat line, with a point every 10 ns. */
static inline double *begin(size_t count, double volts)
{
    recorded *scope = scope_begin(1, 100e6, count);
    for (size_t i = 0; i < count; i++) {
        scope->volts[0][i] = volts;
        times[i] = VK_NS(10) * (vk_time)i;
    }
    return scope->volts[0];
}

static inline double *square(double low, double high, size_t half_period)
{
    double *volts = begin(POINTS, low);
    for (size_t i = 0; i < POINTS; i++)
        volts[i] = i / half_period % 2 ? high : low;
    return volts;
}

static inline void spoil(double noise, double step)
{
    scope_spoil(scope_begin(1, 100e6, POINTS), noise, step);
}

static inline vk_survey survey_as(const double *volts, size_t count, bool held, bool of_bus)
{
    vk_track_close(track);
    cr_assert(track = vk_track_open(P_tmpdir, &(vk_error){""}));
    for (size_t i = 0; i < count; i++)
        vk_track_add(track, &(vk_point){times[i], (float)volts[i]}, 1);
    vk_track_seal(track, 0, held);
    return vk_survey_track(track, of_bus);
}

static inline vk_survey survey_of(const double *volts)
{
    return survey_as(volts, POINTS, false, true);
}

#endif
