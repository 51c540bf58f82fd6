/* Display RAM: which pixel each bit is, and what is wrong with the data that the glass shows. */
#ifndef VK_CHIP_RAM_H
#define VK_CHIP_RAM_H

#include "lcd/drive.h"

enum { VK_RAM_NIBBLES = 256 };

/* What commands do to the way from RAM to the pins, beside the duty. All ints, for memcmp. */
typedef struct {
    int first_bit;  /* of a nibble, that COM0 shows: 2 for a second bank */
    int alternates; /* a blink shows the other bank, not darkness */
    int lost_seg;   /* whose pin is in other use; 0 for none */
} vk_view;

typedef struct {
    const vk_config *config;
    vk_log *log;
    vk_scan *scan; /* its pixels follow RAM, at its duty */
    vk_view view;
    vk_pixels wired;                 /* on the panel */
    uint8_t value[VK_RAM_NIBBLES];   /* bit 0 is the lowest COM */
    uint8_t written[VK_RAM_NIBBLES]; /* the bits that were */

    vk_time whole_frame_at; /* when the display will have shown one; or VK_NEVER */
    bool told_of_garbage;
    vk_time glimpse; /* of garbage, for less than a frame; or VK_NEVER */

    bool bits_arrived;           /* some set bit went to a pixel */
    vk_time bits_missed, no_pin; /* when one first went to none, and to no pin; or VK_NEVER */
} vk_ram;

void vk_ram_init(vk_ram *ram, const vk_config *config, vk_log *log, vk_scan *scan);

/* The SEG that a nibble is for at the present duty, whether or not the package has it. */
int vk_ram_seg(const vk_ram *ram, unsigned nibble);

/* Its content at power-on. */
void vk_ram_power_up(vk_ram *ram);

/* Writes the nibble's `bits`. Bring the drive up to `now` first, if this changes them. */
void vk_ram_store(vk_ram *ram, vk_time now, unsigned nibble, unsigned value, unsigned bits);

/* The scan's mode becomes `mode`. */
void vk_ram_show(vk_ram *ram, vk_time now, const vk_mode *mode, vk_view view);

void vk_ram_finish(vk_ram *ram, vk_time now);

#endif
