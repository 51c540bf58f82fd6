#include "chip/chain.h"

void vk_chain_begin(vk_chip *chip)
{
    *(vk_chain *)chip->decoder = (vk_chain){0};
}

void vk_chain_command(vk_chip *chip, vk_time now, unsigned byte, const vk_code *known,
                      const char *section)
{
    if (known) {
        known->take(chip, now, byte & 0x7F);
    } else {
        vk_decoded(chip->transcript, "unknown command %02X", byte);
        vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
                    "%02X is none of the commands in %s. If it was meant as data, clear bit 7 of "
                    "the command before it.",
                    byte, vk_cite(chip, section));
    }
    ((vk_chain *)chip->decoder)->in_data = !(byte & 0x80);
}

void vk_chain_end(vk_chip *chip, vk_time now, bool whole)
{
    (void)now, (void)whole;
    vk_sum_up_count(chip->transcript, ((vk_chain *)chip->decoder)->data_count, "byte", " of data");
}

const char *vk_chain_why_dark(const vk_chip *chip)
{
    (void)chip;
    return "the mode command needs E set (C8), and bit 7 set in the command before it";
}
