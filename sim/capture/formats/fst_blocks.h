/* Checks that an FST file is whole, because fstapi reads a damaged one up to the damage and says
 * nothing. */
#ifndef VK_CAPTURE_FORMATS_FST_BLOCKS_H
#define VK_CAPTURE_FORMATS_FST_BLOCKS_H

#include "base/error.h"

#include <stdint.h>

/* `work` is the file's bytes and timestamps together: a measure of how long reading may take. */
bool vk_fst_blocks_check(int fd, uint64_t *work, vk_error *error);

#endif
