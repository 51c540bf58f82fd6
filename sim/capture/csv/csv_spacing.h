/* Finds a sample rate from the spacing of a capture's times. */
#ifndef VK_CAPTURE_CSV_CSV_SPACING_H
#define VK_CAPTURE_CSV_CSV_SPACING_H

#include "capture/reading/reader.h"

/* The lowest rate on whose samples all the rising `times` lie, given that they were rounded to
 * `resolution`. The true rate is that or a multiple, so the error is on the safe side. 0 when no
 * rate that an analyser could have fits. */
double vk_spacing_rate(const vk_time *times, size_t count, vk_time resolution);

/* Each sets the reader's rate from the first rising times of a CSV file. An analyser's rows are its
 * changes, and an oscilloscope's are all its samples. */
void vk_spacing_of_levels(vk_reader *reader, const vk_time *times, size_t count,
                          vk_time resolution);
bool vk_spacing_of_volts(vk_reader *reader, const vk_time *times, size_t count, bool unit_assumed);

#endif
