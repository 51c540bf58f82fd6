/* The commands that the 3-wire sets share: VK1024B and VK1072D Rev.1.3 §4, HT1621 pp. 12-13. */
#ifndef VK_CHIP_FRAME_COMMANDS_H
#define VK_CHIP_FRAME_COMMANDS_H

#include "chip/chip.h"

/* For a set's table. The frame's text gets a command's name before it is taken. */
void vk_switch_system(vk_chip *chip, vk_time now, unsigned code);
void vk_switch_display(vk_chip *chip, vk_time now, unsigned code);
void vk_set_bias(vk_chip *chip, vk_time now, unsigned code); /* which names itself */
void vk_enter_test_mode(vk_chip *chip, vk_time now, unsigned code);

/* These name themselves too: one of the HT1621's that the part lacks, and one for a clock. */
void vk_lack_command(vk_chip *chip, vk_time now, unsigned code);
void vk_lack_clock(vk_chip *chip, vk_time now, unsigned code);

#endif
