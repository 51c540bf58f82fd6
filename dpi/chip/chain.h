/* Transfers in which bit 7 of a command says whether another command follows, or data. */
#ifndef VK_CHIP_CHAIN_H
#define VK_CHIP_CHAIN_H

#include "chip/chip.h"

/* A set's decoder begins with this. */
typedef struct {
    bool in_data;
    uint64_t data_count;
} vk_chain;

/* A command's byte. `known` is its row, or NULL if it is none of those in `section`. */
void vk_chain_command(vk_chip *chip, vk_time now, unsigned byte, const vk_code *known,
                      const char *section);

/* Each is a member of vk_commands. */
void vk_chain_begin(vk_chip *chip);
void vk_chain_end(vk_chip *chip, vk_time now, bool whole);
const char *vk_chain_why_dark(const vk_chip *chip);

#define VK_CHAIN .begin = vk_chain_begin, .end = vk_chain_end, .why_dark = vk_chain_why_dark

#endif
