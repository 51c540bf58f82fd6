/* Checks that an FST file is whole, because fstapi reads a damaged one up to the damage and says
 * nothing. */
#ifndef VK_CAPTURE_FST_BLOCKS_H
#define VK_CAPTURE_FST_BLOCKS_H

#include "base/error.h"

bool vk_fst_blocks_check(int fd, vk_error *error);

#endif
