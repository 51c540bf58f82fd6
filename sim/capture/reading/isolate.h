/* Runs a reader in a process of its own, for a library that exits, crashes or spins on bad input.
 */
#ifndef VK_CAPTURE_READING_ISOLATE_H
#define VK_CAPTURE_READING_ISOLATE_H

#include "capture/reading/reader.h"

/* As `read(reader, fd)`. A reader that dies, or that computes for `stall_seconds` without
 * reporting progress, fails with the message `crashed`. */
bool vk_isolate(bool (*read)(vk_reader *reader, int fd), vk_reader *reader, int fd,
                long stall_seconds, const char *crashed);

#endif
