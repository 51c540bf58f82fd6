/* The bytes of a file or of standard input: unpacked if they are gzipped, and hashed on the way. */
#ifndef VK_CAPTURE_READING_BYTES_H
#define VK_CAPTURE_READING_BYTES_H

#include "capture/reading/request.h"

enum { VK_HEAD_BYTES = 512 };

typedef struct vk_bytes vk_bytes;

/* Reports its progress to the sink. */
vk_bytes *vk_bytes_open(const char *path, const vk_capture_sink *sink, vk_error *error);
void vk_bytes_close(vk_bytes *bytes);

/* The first VK_HEAD_BYTES, or all of a shorter file. vk_bytes_read still gives them. */
const uint8_t *vk_bytes_head(const vk_bytes *bytes, size_t *size);

/* Gives less than `size` only at the end. */
bool vk_bytes_read(vk_bytes *bytes, void *buffer, size_t size, size_t *got, vk_error *error);

/* In place of reading: a descriptor that can seek, valid until vk_bytes_close; or -1. What comes
 * from a pipe or through gzip is first copied to a temporary file. */
int vk_bytes_seekable(vk_bytes *bytes, vk_error *error);

/* Of the file as it is stored. Call it last. */
bool vk_bytes_sha256(vk_bytes *bytes, char text[VK_SHA256_TEXT], vk_error *error);

#endif
