/* Which columns of a CSV file hold volts, and in what unit. */
#ifndef VK_CAPTURE_CSV_CSV_VOLTS_H
#define VK_CAPTURE_CSV_CSV_VOLTS_H

#include "capture/csv/csv_row.h"

#include <math.h>

typedef enum {
    VK_COLUMN_LEVELS,
    VK_COLUMN_VOLTS,
    VK_COLUMN_OTHER, /* numbers that are neither, such as times */
} vk_column_kind;

typedef struct {
    vk_column_kind kind;
    vk_span name; /* its label, without a unit */
    vk_span unit; /* may be empty */
    double scale; /* to volts; 0 for another unit */
} vk_csv_column;

/* Sets a column's name and unit from its label, and from the cell in a row of units. */
void vk_csv_column_label(vk_csv_column *column, vk_span label, vk_span unit);

/* "V", "(mV)" and so on. */
bool vk_cell_is_volt_unit(vk_span cell);

/* Tells the columns' kinds from the rows of the window. True if any has volts. */
bool vk_csv_columns_survey(vk_csv_column *columns, size_t count, const vk_lines *lines,
                           char separator);

/* A number; or an infinite one for an instrument's mark of "out of range". */
bool vk_cell_read_volts(vk_span cell, double *value);

/* Instruments also mark "out of range" with a number such as 9.9E+37. */
static inline float vk_csv_volts(const vk_csv_column *column, double value)
{
    return fabs(value) < 1e30 ? (float)(value * column->scale) : value > 0 ? INFINITY : -INFINITY;
}

#endif
