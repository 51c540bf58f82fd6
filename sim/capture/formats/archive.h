/* The zip archives in which sigrok and DSView keep a session. */
#ifndef VK_CAPTURE_FORMATS_ARCHIVE_H
#define VK_CAPTURE_FORMATS_ARCHIVE_H

#include "capture/reading/reader.h"

#include <zip.h>

enum { VK_SR_MAX_METADATA = VK_CAPTURE_MAX_LINE, VK_SR_MAX_UNIT = 128 };
enum { VK_ARCHIVE_STEP = VK_SR_MAX_METADATA / 8, VK_MEMBER_NAME_MAX = 96 };

/* A sigrok session's "metadata", or DSView's "header": how the samples are stored. */
typedef struct {
    char capture_file[64]; /* "logic-1" */
    size_t unit;           /* bytes in a sample */
    double sample_hz;      /* or 0 */

    bool dsview;
    int64_t samples, blocks, mode;
} vk_sr_metadata;

typedef struct {
    vk_reader *reader;
    zip_t *zip;
    uint8_t *buffer; /* of VK_SR_MAX_METADATA + VK_ARCHIVE_STEP bytes */
} vk_archive;

/* Close even on failure. */
bool vk_archive_open(vk_archive *archive, vk_reader *reader, int fd);
void vk_archive_close(vk_archive *archive);

bool vk_archive_has(const vk_archive *archive, const char *name);

/* Says that a member is corrupt, and is false. */
bool vk_archive_refuse(const vk_archive *archive, const char *name, const char *cause);

/* Reads a small member whole into the buffer, so that its checksum is checked. */
bool vk_archive_read_small(vk_archive *archive, const char *name, size_t *size);

/* Adds the channels to `signals`. A logic one's source is its bit in a sample, and an analog one's
 * its number. Zero `metadata` first, but for `dsview`. */
bool vk_sr_metadata_parse(const void *bytes, size_t size, vk_sr_metadata *metadata,
                          vk_signals *signals, vk_error *error);

bool vk_read_sr(vk_archive *archive);
bool vk_read_dsl(vk_archive *archive);

#endif
