/* Says why a chip's display cannot have worked, from what the host did with it. */
#ifndef VK_CHIP_DIAGNOSE_H
#define VK_CHIP_DIAGNOSE_H

#include "chip/chip.h"

/* The mode is about to become chip->mode. */
void vk_diagnose_mode(vk_chip *chip, vk_time now);

/* The registers are about to be lost, to a soft reset or with the supply. */
void vk_diagnose_loss(vk_chip *chip, vk_time now, bool deliberate);

void vk_diagnose_end(vk_chip *chip, vk_time now);

#endif
