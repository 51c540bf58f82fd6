/* Which column of a CSV file holds the time, and in what unit. */
#ifndef VK_CAPTURE_CSV_CSV_TIME_H
#define VK_CAPTURE_CSV_CSV_TIME_H

#include "capture/csv/csv_header.h"

typedef enum {
    VK_CSV_UNTIMED, /* each row is a sample */
    VK_CSV_SAMPLES, /* a column counts samples */
    VK_CSV_SECONDS, /* a column has times in 10^exponent s */
} vk_csv_timing;

typedef struct {
    vk_csv_timing timing;
    size_t column;
    int exponent;
    bool assumed;                   /* nothing names the unit, and seconds are usual */
    bool windowed;                  /* the count begins again in each of an ILA's windows */
    int64_t first, counts_a_sample; /* in a column that counts: the first is sample 0 */
} vk_csv_time;

/* After vk_reader_match, with `lines` at the first row. Looks at the rows of its window. */
bool vk_csv_time_find(vk_csv_time *time, const vk_csv_header *header, vk_reader *reader,
                      vk_lines *lines);

#endif
