/* The lines of a CSV file before its data, and what they say of its columns. */
#ifndef VK_CAPTURE_CSV_CSV_HEADER_H
#define VK_CAPTURE_CSV_CSV_HEADER_H

#include "capture/csv/csv_volts.h"
#include "capture/reading/reader.h"

enum { VK_CSV_MAX_PREAMBLE = 200 };

typedef struct {
    char separator;
    size_t columns;

    size_t count;
    const char *lines[VK_CSV_MAX_PREAMBLE]; /* in the file */
    char *texts[VK_CSV_MAX_PREAMBLE];       /* the same as UTF-8 */
    size_t label_line;                      /* `count` if there is none */
    vk_row labels;
    bool extra_column; /* one more than the channels of sigrok's comment, and no labels */

    vk_csv_column *kinds; /* of each column */
    bool has_volts;
    bool indexed;            /* Rigol's: column 0 counts samples, */
    double start, increment; /* whose times these give, in seconds */
} vk_csv_header;

/* Leaves `lines` at the first row of data. A signal's source is its column. Free even on failure.
 */
bool vk_csv_header_read(vk_csv_header *header, vk_reader *reader, vk_lines *lines);
void vk_csv_header_free(vk_csv_header *header);

#endif
