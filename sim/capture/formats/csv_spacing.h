/* Finds a sample rate from the spacing of a capture's times. */
#ifndef VK_CAPTURE_FORMATS_CSV_SPACING_H
#define VK_CAPTURE_FORMATS_CSV_SPACING_H

#include "base/units.h"

#include <stddef.h>

/* The lowest rate on whose samples all the rising `times` lie, given that they were rounded to
 * `resolution`. The true rate is that or a multiple, so the error is on the safe side. 0 when no
 * rate that an analyser could have fits. */
double vk_spacing_rate(const vk_time *times, size_t count, vk_time resolution);

#endif
