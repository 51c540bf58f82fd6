/* The frames of the 3-wire parts, which all their command sets share. */
#ifndef VK_CHIP_FRAMES_H
#define VK_CHIP_FRAMES_H

#include "chip/chip.h"

enum { VK_FRAME_KEPT = 256 };

/* A set's decoder begins with this. */
typedef struct {
    int phase;
    unsigned code; /* the bits so far of the field that is due */
    uint64_t bit_count, data_count;
    char bits[VK_FRAME_KEPT];
    unsigned read_bits; /* since the address last moved */
    uint64_t read_count;
} vk_frames;

/* Each is a member of vk_commands. */
void vk_frames_begin(vk_chip *chip);
void vk_frames_end(vk_chip *chip, vk_time now, bool whole);
void vk_frames_bit(vk_chip *chip, vk_time now, bool bit);
bool vk_frames_has_bit(const vk_chip *chip);
vk_ram_byte vk_frames_read(const vk_chip *chip);
void vk_frames_read_done(vk_chip *chip, vk_time now);
bool vk_frames_means_on(const uint8_t *data, size_t size);
const char *vk_frames_why_dark(const vk_chip *chip);

#define VK_FRAMES                                                                                  \
    .begin = vk_frames_begin, .end = vk_frames_end, .bit = vk_frames_bit,                          \
    .has_bit = vk_frames_has_bit, .read = vk_frames_read, .read_done = vk_frames_read_done,        \
    .means_on = vk_frames_means_on, .why_dark = vk_frames_why_dark

#endif
