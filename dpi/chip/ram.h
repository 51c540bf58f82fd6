/* Display RAM: which pixel each bit is, and what is wrong with the data that the glass shows. */
#ifndef VK_CHIP_RAM_H
#define VK_CHIP_RAM_H

#include "lcd/drive.h"

enum { VK_RAM_NIBBLES = 256 };

typedef struct {
    vk_log *log;
    vk_scan *scan;                 /* its pixels follow RAM, at its duty */
    vk_pixels wired;               /* on the panel */
    uint8_t value[VK_RAM_NIBBLES]; /* bit 0 is the lowest COM */
    bool written[VK_RAM_NIBBLES];

    vk_time whole_frame_at; /* when the display will have shown one; or VK_NEVER */
    bool told_of_garbage;
    vk_time glimpse; /* of garbage, for less than a frame; or VK_NEVER */

    bool bits_arrived;           /* some set bit went to a pixel */
    vk_time bits_missed, no_pin; /* when one first went to none, and to no pin; or VK_NEVER */
} vk_ram;

void vk_ram_init(vk_ram *ram, vk_log *log, vk_scan *scan);

/* Its content at power-on. */
void vk_ram_power_up(vk_ram *ram);

/* Bring the drive up to `now` first, if this changes the nibble. */
void vk_ram_store(vk_ram *ram, vk_time now, unsigned nibble, unsigned value);

/* The scan's mode becomes `mode`. */
void vk_ram_show(vk_ram *ram, vk_time now, const vk_mode *mode);

void vk_ram_finish(vk_ram *ram, vk_time now);

#endif
