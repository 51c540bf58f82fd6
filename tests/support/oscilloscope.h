/* Traces as an oscilloscope would record them: RC curves, with noise and a converter's steps. */
#ifndef TESTS_SUPPORT_OSCILLOSCOPE_H
#define TESTS_SUPPORT_OSCILLOSCOPE_H

#include "support/traffic.h"

enum { SCOPE_CHANNELS = 4, SCOPE_MAX_SAMPLES = 200000 };

typedef struct {
    int channels;
    size_t count;
    double hz;
    double volts[SCOPE_CHANNELS][SCOPE_MAX_SAMPLES];
} recorded;

typedef struct {
    double hz, high, low;
    double rise_ns, fall_ns; /* time constants */
} rc_board;

/* There is one recording at a time. */
recorded *scope_begin(int channels, double hz, size_t count);
recorded *scope_record(const traffic *bus, rc_board board);

/* Seeded Gaussian noise of this RMS, and then steps of this size if it is not 0. */
recorded *scope_spoil(recorded *scope, double noise, double step);

/* Sets a channel over a stretch of time. */
void scope_force(recorded *scope, int channel, vk_time from, vk_time to, double volts);

/* Writes scratch(name) with a row such as "TIME,CH1,CH2" above the times and volts. */
const char *write_scope_csv(const recorded *scope, const char *name, const char *labels);

#endif
