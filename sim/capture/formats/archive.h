/* The zip archives in which sigrok and DSView keep a session, and what describes it. */
#ifndef VK_CAPTURE_FORMATS_ARCHIVE_H
#define VK_CAPTURE_FORMATS_ARCHIVE_H

#include "capture/reading/reader.h"

#include <zip.h>

enum { VK_SR_MAX_METADATA = VK_CAPTURE_MAX_LINE, VK_SR_MAX_UNIT = 128 };
enum { VK_ARCHIVE_STEP = VK_SR_MAX_METADATA / 8, VK_MEMBER_NAME_MAX = 96 };

typedef struct {
    vk_reader *reader;
    zip_t *zip;
    uint8_t *buffer; /* of VK_SR_MAX_METADATA + VK_ARCHIVE_STEP bytes */
    bool dsview;

    /* From sigrok's "metadata", */
    char capture_file[64];         /* "logic-1" */
    int64_t unit;                  /* bytes in a sample */
    int64_t samples, blocks, mode; /* or from DSView's "header" */
} vk_archive;

/* Close even on failure. */
bool vk_archive_open(vk_archive *archive, vk_reader *reader, int fd);
void vk_archive_close(vk_archive *archive);

bool vk_archive_has(const vk_archive *archive, const char *name);

/* Says that a member is corrupt, and is false. */
bool vk_archive_refuse(const vk_archive *archive, const char *name, const char *cause);

/* Reads a small member whole into the buffer, so that its checksum is checked. */
bool vk_archive_read_small(vk_archive *archive, const char *name, size_t *size);

/* Reads the description, and gives the reader its rate and its channels. A logic one's source is
 * its bit in a sample, and an analog one's its number. */
bool vk_archive_describe(vk_archive *archive);

bool vk_read_sr(vk_archive *archive);
bool vk_read_dsl(vk_archive *archive);

#endif
