/* The cells of one line of a CSV file. */
#ifndef VK_CAPTURE_CSV_CSV_ROW_H
#define VK_CAPTURE_CSV_CSV_ROW_H

#include "capture/reading/lines.h"
#include "capture/reading/request.h"

typedef struct {
    size_t count;  /* more than VK_CAPTURE_MAX_COLUMNS when there are too many */
    size_t filled; /* up to the last cell that is not empty; 0 for a blank row or a comment */
    vk_span cells[VK_CAPTURE_MAX_COLUMNS];
} vk_row;

/* Splits the line at `at`, without the quotes and blanks around a cell. Returns the next line. */
const char *vk_csv_split(const char *at, char separator, vk_row *row);

/* Empty beyond the last that is filled. */
static inline vk_span vk_cell_of(const vk_row *row, size_t column)
{
    return column < row->filled ? row->cells[column] : (vk_span){"", 0};
}

/* A number, a date, X, TRUE or FALSE. */
bool vk_cell_is_value(vk_span cell);

/* What a spreadsheet writes where it has no value, in any language: #N/A, #WERT!, Err:502, ###. */
bool vk_cell_is_error(vk_span cell);

#endif
