/* The "metadata" member of a sigrok session: its channels, and how their samples are stored. */
#ifndef VK_CAPTURE_FORMATS_SR_METADATA_H
#define VK_CAPTURE_FORMATS_SR_METADATA_H

#include "capture/reading/signals.h"

enum { VK_SR_MAX_METADATA = VK_CAPTURE_MAX_LINE, VK_SR_MAX_UNIT = 128 };

typedef struct {
    char capture_file[64]; /* "logic-1" */
    size_t unit;           /* bytes in a sample */
    double sample_hz;      /* or 0 */
} vk_sr_metadata;

/* Adds the logic channels to `signals`, each with its bit in a sample as its source. */
bool vk_sr_metadata_parse(const void *bytes, size_t size, vk_sr_metadata *metadata,
                          vk_signals *signals, vk_error *error);

#endif
