/* The cells of a CSV file, and what its columns hold. */
#ifndef VK_CAPTURE_CSV_HEADER_H
#define VK_CAPTURE_CSV_HEADER_H

#include "capture/reader.h"

typedef struct {
    size_t count;  /* more than VK_CAPTURE_MAX_COLUMNS when there are too many */
    size_t filled; /* up to the last cell that is not empty; 0 for a blank row or a comment */
    vk_span cells[VK_CAPTURE_MAX_COLUMNS];
} vk_row;

typedef enum {
    VK_CSV_UNTIMED, /* each row is a sample */
    VK_CSV_SAMPLES, /* a column counts samples */
    VK_CSV_SECONDS, /* a column has times in 10^exponent s */
    VK_CSV_SIGROK,  /* as that, but perhaps summed up from a truncated period */
} vk_csv_timing;

typedef struct {
    char separator;
    size_t columns;
    vk_csv_timing timing;
    size_t time_column;
    int exponent;
} vk_csv_layout;

/* Leaves `lines` at the first row of data. A signal's source is its column. */
bool vk_csv_header(vk_reader *reader, vk_lines *lines, vk_csv_layout *layout);

/* Splits the line at `at`, without the quotes and blanks around each cell. Returns the next line.
 */
const char *vk_csv_split(const char *at, char separator, vk_row *row);

#endif
