#include "chip/frame_commands.h"

void vk_switch_system(vk_chip *chip, vk_time now, unsigned code)
{
    chip->oscillator = code & 1;
    vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR);
}

void vk_switch_display(vk_chip *chip, vk_time now, unsigned code)
{
    bool set_up_unseen = chip->config->gapped || (vk_config_joined_late(chip->config) &&
                                                  !(chip->seen & VK_SEEN_OSCILLATOR));
    chip->display = code & 1;
    if (chip->display && !(chip->seen & VK_SEEN_MODE) && !set_up_unseen)
        vk_log_find(chip->log, now, VK_FOUND_BIAS_NOT_SET, VK_WARNING,
                    "LCD ON came before any BIAS command, and bias and duty are unspecified at "
                    "power-on (%s): send BIAS first. The model assumes 1/%d duty and 1/%d bias.",
                    vk_cite(chip, "§4"), chip->mode.duty, chip->mode.bias);
    vk_chip_apply(chip, now, VK_SEEN_DISPLAY);
}

/* 0010 abXc */
void vk_set_bias(vk_chip *chip, vk_time now, unsigned code)
{
    int ab = (int)(code >> 2 & 3);
    chip->mode.bias = 2 + (int)(code & 1);
    if (ab == 3)
        vk_log_find(chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
                    "BIAS command %02X has ab = 11, which is no number of COMs (%s). The model "
                    "keeps the duty that it had.",
                    code, vk_cite(chip, "§4"));
    else
        chip->mode.duty = 2 + ab;
    vk_decoded(chip->transcript, "BIAS 1/%d, %s COMS", chip->mode.bias,
               (const char *[]){"2", "3", "4", "undefined"}[ab]);
    vk_chip_apply(chip, now, VK_SEEN_MODE);
}

void vk_enter_test_mode(vk_chip *chip, vk_time now, unsigned code)
{
    vk_log_find(chip->log, now, VK_FOUND_TEST_MODE, VK_FAILURE,
                "Command %02X enters the maker's test mode (%s), in which the chip's behaviour is "
                "not specified. NORMAL is E3.",
                code, vk_cite(chip, "§4"));
}

static const char *name_lacking(vk_chip *chip, unsigned code)
{
    const char *name = vk_find_code(chip->commands->codes, code)->name;
    vk_decoded(chip->transcript, "%s (HT1621 only)", name);
    return name;
}

void vk_lack_command(vk_chip *chip, vk_time now, unsigned code)
{
    vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                "Command %02X is the HT1621's %s, which the %s lacks: it does nothing.", code,
                name_lacking(chip, code), chip->config->part->title);
}

void vk_lack_clock(vk_chip *chip, vk_time now, unsigned code)
{
    vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_WARNING,
                "Command %02X is the HT1621's %s, a clock for which the %s has no pins. The "
                "model ignores it, but a chip that obeys would stop its drive. Send 18, or "
                "nothing.",
                code, name_lacking(chip, code), chip->config->part->title);
}
