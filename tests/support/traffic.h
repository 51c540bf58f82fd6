/* Bus traffic made by hand, and written as a simulator or an analyser would. */
#ifndef TESTS_SUPPORT_TRAFFIC_H
#define TESTS_SUPPORT_TRAFFIC_H

#include "base/pins.h"

#include <stddef.h>

enum { TRAFFIC_MAX_EDGES = 1 << 15 };

/* The host waits `step` between changes: a clock is low for two steps and high for two. */
typedef struct {
    int lines;
    vk_time step, now;
    vk_pins pins;
    size_t count;
    vk_edge edges[TRAFFIC_MAX_EDGES];
} traffic;

/* An idle bus of 2 or 3 lines. There is one at a time. */
traffic *traffic_begin(int lines, vk_time step);

void traffic_set(traffic *bus, vk_pins line, bool high);

/* "S" is a START or a repeated one, "P" a STOP, "7C" a byte with its ACK and "7Cn" one without. */
void traffic_i2c(traffic *bus, const char *script);

/* One /CS window of '0' and '1'; blanks are passed over. */
void traffic_3wire(traffic *bus, const char *bits);

/* Each writes scratch(name) and returns that path. `names` are those of the lines, in order. */
const char *write_vcd(const traffic *bus, const char *name, const char *const *names);
const char *write_csv(const traffic *bus, const char *name, double sample_hz); /* as Logic 2 */
const char *write_sr(const traffic *bus, const char *name, double sample_hz);

#define NAMES(...) ((const char *const[]){__VA_ARGS__})

typedef struct {
    const char *name;
    const void *bytes;
    size_t size; /* 0: the bytes are a string */
} member;

/* The list ends with a member that has no name. */
const char *write_zip(const char *name, const member *members);

#endif
