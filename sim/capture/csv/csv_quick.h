/* A shortcut through an oscilloscope's rows, which are plain numbers and come in millions. */
#ifndef VK_CAPTURE_CSV_CSV_QUICK_H
#define VK_CAPTURE_CSV_CSV_QUICK_H

#include "capture/csv/csv_time.h"

enum { VK_CSV_QUICK_COLUMNS = 32 };

typedef struct {
    const vk_csv_header *header;
    const vk_csv_time *clock;
    vk_time origin; /* the file's time at our 0, or the sample number there */
    vk_time time;   /* of the last row */
    uint64_t rows;
} vk_csv_quick;

/* Gives the channels the volts of the rows from `at` on, and returns the first row that is in any
 * way unusual. */
const char *vk_csv_quick_rows(vk_csv_quick *state, vk_reader *reader, const char *at,
                              const char *end);

#endif
