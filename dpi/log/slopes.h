/* Edges that take time: where a rise or fall time runs, and the latest edges of a recorded trace,
 * which the checkers and the log find by their times. */
#ifndef VK_LOG_SLOPES_H
#define VK_LOG_SLOPES_H

#include "base/pins.h"
#include "parts/parts.h"

#include <math.h>

enum { VK_RECENT_SLOPES = 32 };

/* UM10204 §6.1: I2C's levels, and so its rise and fall times, end this far from either rail. */
#define VK_I2C_LEVEL_SHARE 0.3

/* The 3-wire parts' rise and fall times run between the usual 10 % and 90 %. */
#define VK_3WIRE_SLOPE_SHARE 0.1

static inline double vk_slope_share(vk_bus bus)
{
    return bus == VK_BUS_I2C ? VK_I2C_LEVEL_SHARE : VK_3WIRE_SLOPE_SHARE;
}

/* The time constants of an RC in such a time. */
static inline double vk_slope_constants(vk_bus bus)
{
    return log(1 / vk_slope_share(bus) - 1);
}

static inline vk_check_id vk_slope_check(vk_bus bus, bool rising)
{
    return (bus == VK_BUS_I2C ? VK_T_RISE_I2C : VK_T_RISE_3WIRE) + !rising;
}

static inline bool vk_is_slope(vk_check_id id)
{
    return id == VK_T_RISE_3WIRE || id == VK_T_FALL_3WIRE || id == VK_T_RISE_I2C ||
           id == VK_T_FALL_I2C;
}

/* A time, or a length of time, that is known to within `doubt` either way. */
typedef struct {
    vk_time time, doubt;
} vk_moment;

/* One edge: half way, leaving the old valid level, and arriving at the new one. */
typedef struct {
    vk_moment at, left, arrived;
    bool rising;
    vk_time from;     /* where its rise or fall time begins; VK_NEVER if it shows none */
    vk_moment length; /* that time */
    const char *line; /* "SDA" */
} vk_slope;

typedef struct {
    uint64_t count;
    vk_slope recent[VK_RECENT_SLOPES];
} vk_slopes;

static inline void vk_slopes_add(vk_slopes *slopes, const vk_slope *slope)
{
    slopes->recent[slopes->count++ % VK_RECENT_SLOPES] = *slope;
}

/* The nth latest, from 0; or NULL. */
static inline const vk_slope *vk_slopes_back(const vk_slopes *slopes, uint64_t nth)
{
    return nth < slopes->count && nth < VK_RECENT_SLOPES
               ? &slopes->recent[(slopes->count - 1 - nth) % VK_RECENT_SLOPES]
               : NULL;
}

/* The edge that was half way at this time, or NULL. */
static inline const vk_slope *vk_slopes_find(const vk_slopes *slopes, vk_time at, bool rising)
{
    const vk_slope *slope;
    for (uint64_t nth = 0; (slope = vk_slopes_back(slopes, nth)); nth++)
        if (slope->at.time == at && slope->rising == rising)
            break;
    return slope;
}

/* The doubt of one of an edge's times, or `usual` for any other time. */
static inline vk_time vk_slopes_doubt(const vk_slopes *slopes, vk_time time, vk_time usual)
{
    const vk_slope *slope;
    for (uint64_t nth = 0; (slope = vk_slopes_back(slopes, nth)); nth++) {
        if (slope->left.time == time)
            return slope->left.doubt;
        if (slope->arrived.time == time)
            return slope->arrived.doubt;
        if (slope->at.time == time)
            return slope->at.doubt;
    }
    return usual;
}

#endif
