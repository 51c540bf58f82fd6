/* The time in a CSV cell, read without losing a digit. */
#ifndef VK_CAPTURE_CSV_CSV_STAMP_H
#define VK_CAPTURE_CSV_CSV_STAMP_H

#include "capture/reading/lines.h"

typedef struct {
    int64_t seconds;
    vk_time fraction;   /* with the sign of the seconds */
    vk_time resolution; /* of the last digit, from 1 ps to 1 s */
    bool padded;        /* that digit is a decimal and 0, so the writer keeps a fixed number */
} vk_stamp;

/* Reads "0.0015", "-1,5E-3" or "12", in units of 10^exponent s, or an ISO 8601 time such as
 * "2024-03-01T12:00:00.0015+01:00". */
bool vk_stamp_parse(vk_span text, int exponent, vk_stamp *stamp);

/* `to` - `from`; false when that is further from 0 than VK_TIME_MAX. */
bool vk_stamp_between(const vk_stamp *from, const vk_stamp *to, vk_time *time);

#endif
