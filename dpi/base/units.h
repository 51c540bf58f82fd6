/* Time, and quantities as people type and read them. Nothing here depends on the locale. */
#ifndef VK_BASE_UNITS_H
#define VK_BASE_UNITS_H

#include "base/print.h"

#include <stdint.h>

typedef int64_t vk_time; /* picoseconds */

#define VK_NS(n) ((vk_time)(n)*1000)
#define VK_US(n) (VK_NS(n) * 1000)
#define VK_MS(n) (VK_US(n) * 1000)
#define VK_SECONDS(n) (VK_MS(n) * 1000)
#define VK_TIME_MAX VK_SECONDS(40 * 24 * 3600) /* 40 days: two such times still add up safely */
#define VK_NEVER INT64_MAX

typedef enum {
    VK_UNIT_NONE,
    VK_UNIT_NS,
    VK_UNIT_HZ,
    VK_UNIT_V,
    VK_UNIT_MA,
    VK_UNIT_PF, /* of a check; a setting is in farads */
    VK_UNIT_OHM,
    VK_UNIT_FARAD,
} vk_unit;

/* "ns", "Hz", "V", "mA"; "" for VK_UNIT_NONE. */
const char *vk_unit_name(vk_unit unit);

/* Reads "3.3V", "3,3 v", "3V3", "12MHz", "4.7k", "4k7", "10 kΩ", "200pF", "1.5 µs". A bare number
 * is in the unit's base, but a time or a capacitance other than 0 must have its unit. */
bool vk_parse_quantity(const char *text, vk_unit unit, double *value, vk_error *error);

/* Reads "50ms" exactly, from 0 to VK_TIME_MAX. */
bool vk_parse_time(const char *text, vk_time *time, vk_error *error);

/* Reads a decimal whole number from min to max. */
bool vk_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, vk_error *error);

/* Up to `decimals` places, without trailing zeros. */
vk_label vk_show_number(double value, int decimals);

/* "1250 ns", "1.5 ms", "384.615 kHz", "1.905 V", "4.7 kΩ"; "-" for NAN. */
vk_label vk_show(double value, vk_unit unit);

/* A moment in a run: "1.002583 ms". */
vk_label vk_show_time(vk_time time);

static inline vk_time vk_earlier(vk_time a, vk_time b)
{
    return a < b ? a : b;
}

static inline vk_time vk_later(vk_time a, vk_time b)
{
    return a > b ? a : b;
}

#endif
