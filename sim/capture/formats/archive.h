/* The zip archives in which sigrok and DSView keep a session. */
#ifndef VK_CAPTURE_FORMATS_ARCHIVE_H
#define VK_CAPTURE_FORMATS_ARCHIVE_H

#include "capture/formats/sr_metadata.h"
#include "capture/reading/reader.h"

#include <zip.h>

enum { VK_ARCHIVE_STEP = VK_SR_MAX_METADATA / 8, VK_MEMBER_NAME_MAX = 96 };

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

bool vk_read_sr(vk_archive *archive);
bool vk_read_dsl(vk_archive *archive);

#endif
