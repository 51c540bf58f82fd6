/* Each family's command set. */
#ifndef VK_CHIP_FAMILIES_H
#define VK_CHIP_FAMILIES_H

#include "chip/chip.h"

extern const vk_commands vk_vk10_commands, vk_ht1621_commands, vk_ht1622_commands, vk_vk2c_commands,
    vk_ht16c22_commands, vk_vkl_commands, vk_pcf8576_commands;

/* NULL for a bus with no display. */
static inline const vk_commands *vk_commands_of(const vk_part *part)
{
    static const vk_commands *const sets[] = {
        [VK_FAMILY_VK10] = &vk_vk10_commands,       [VK_FAMILY_HT1621] = &vk_ht1621_commands,
        [VK_FAMILY_HT1622] = &vk_ht1622_commands,   [VK_FAMILY_VK2C] = &vk_vk2c_commands,
        [VK_FAMILY_HT16C22] = &vk_ht16c22_commands, [VK_FAMILY_VKL] = &vk_vkl_commands,
        [VK_FAMILY_PCF8576] = &vk_pcf8576_commands, [VK_FAMILY_GENERIC] = NULL,
    };
    return sets[part->family];
}

#endif
