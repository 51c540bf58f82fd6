/* The "metadata" of a sigrok session, or DSView's "header": its channels, and how their samples are
 * stored. */
#ifndef VK_CAPTURE_FORMATS_SR_METADATA_H
#define VK_CAPTURE_FORMATS_SR_METADATA_H

#include "capture/reading/signals.h"

enum { VK_SR_MAX_METADATA = VK_CAPTURE_MAX_LINE, VK_SR_MAX_UNIT = 128 };

typedef struct {
    char capture_file[64]; /* "logic-1" */
    size_t unit;           /* bytes in a sample */
    double sample_hz;      /* or 0 */

    bool dsview;
    int64_t samples, blocks, mode;
} vk_sr_metadata;

/* Adds the channels to `signals`. A logic one's source is its bit in a sample, and an analog one's
 * its number. Zero `metadata` first, but for `dsview`. */
bool vk_sr_metadata_parse(const void *bytes, size_t size, vk_sr_metadata *metadata,
                          vk_signals *signals, vk_error *error);

#endif
