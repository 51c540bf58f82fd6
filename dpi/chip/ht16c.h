/* What the HT16C2x command sets share: RAM in bytes behind a pointer, and the voltage adjustment.
 */
#ifndef VK_CHIP_HT16C_H
#define VK_CHIP_HT16C_H

#include "chip/chip.h"

typedef enum {
    VK_IN_CODE,
    VK_IN_PARAMETER,
    VK_IN_DATA,
    VK_AFTER_COMMAND,
    VK_IGNORING
} vk_ht16c_phase;

/* The decoder of both. */
typedef struct {
    vk_ht16c_phase phase;
    unsigned code;
    uint64_t data_count;
    bool wrapped;  /* the pointer, in its last step */
    bool has_data; /* RAM has been used */
} vk_ht16c_decoder;

/* Commands. */
void vk_ht16c_set_pointer(vk_chip *chip, vk_time now, unsigned byte);
void vk_ht16c_set_adjustment(vk_chip *chip, vk_time now, unsigned byte);

/* A byte after the command. True for the first one that the chip has no use for. */
bool vk_ht16c_take_rest(vk_chip *chip, vk_time now, uint8_t byte);

/* Each is a member of vk_commands. */
void vk_ht16c_begin(vk_chip *chip);
void vk_ht16c_end(vk_chip *chip, vk_time now, bool whole);
vk_ram_byte vk_ht16c_read(const vk_chip *chip);
void vk_ht16c_advance(vk_chip *chip, vk_time now);

#define VK_HT16C                                                                                   \
    .decoder_size = sizeof(vk_ht16c_decoder), .begin = vk_ht16c_begin, .read = vk_ht16c_read,      \
    .read_done = vk_ht16c_advance,                                                                 \
    .settings = VK_SEEN_DISPLAY | VK_SEEN_MODE | VK_SEEN_RATE | VK_SEEN_BLINK | VK_SEEN_ADJUST

#endif
