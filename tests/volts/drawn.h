/* Traces that are drawn by hand, and whose surveys are given and not found. */
#ifndef TESTS_VOLTS_DRAWN_H
#define TESTS_VOLTS_DRAWN_H

#include "capture/volts/traces.h"
#include "volts/probe_board.h"

static vk_trace drawn[SCOPE_CHANNELS];

static inline vk_time ms(double count)
{
    return llround(count * 1e9);
}

/* It has no points yet, and no noise. */
static inline vk_trace *blank_trace(int channel)
{
    vk_trace *trace = &drawn[channel];
    vk_track_close(trace->track);
    *trace = (vk_trace){vk_track_open(P_tmpdir, &(vk_error){""}), .survey.alike = 1, .name = "CH"};
    cr_assert(trace->track);
    return trace;
}

static inline void add_point(vk_trace *trace, vk_time at, double volts)
{
    vk_track_add(trace->track, &(vk_point){at, (float)volts}, 1);
}

/* A point that is NAN is missing. */
static inline vk_trace *trace_of(const recorded *scope, int channel)
{
    vk_trace *trace = blank_trace(channel);
    for (size_t i = 0; i < scope->count; i++)
        add_point(trace, llround((double)i * 1e12 / scope->hz), scope->volts[channel][i]);
    vk_track_seal(trace->track, 0, false);
    return trace;
}

#endif
