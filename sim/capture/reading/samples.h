/* Turns a logic analyser's raw samples into edges. */
#ifndef VK_CAPTURE_READING_SAMPLES_H
#define VK_CAPTURE_READING_SAMPLES_H

#include "capture/reading/reader.h"

/* Each tap's source is its bit in a sample of `unit` bytes, lowest byte first. `first` is the
 * number of the first of these samples; unless it is 0, the one before must lie before them. The
 * caller has seen that their times do not overflow. */
bool vk_samples_read(vk_reader *reader, const uint8_t *samples, size_t count, size_t unit,
                     uint64_t first);

#endif
