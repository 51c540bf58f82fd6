#include "model/remarks.h"

void vk_remark_on_silence(vk_log *log, vk_time now)
{
    const vk_result *result = vk_log_result(log);
    if (result->transfers_reached || result->config.proof)
        return;
    const char *cause = result->transfers ? "it ignored each of those that were sent"
                        : !result->edges  ? "the bus never moved. Is the host out of reset, and "
                                            "wired to these pins?"
                        : result->config.part->bus == VK_BUS_I2C
                            ? "the lines moved, but no START was followed by an "
                              "address. Are SCL and SDA swapped, or not pulled up?"
                            : "the lines moved, but /WR never rose after a fall of "
                              "/CS. Are they swapped?";
    vk_log_find(log, now, VK_FOUND_NO_TRAFFIC, VK_WARNING, "No transfer reached the chip: %s%s",
                cause, result->transfers ? "." : "");
}

void vk_remark_on_load(vk_log *log)
{
    const vk_config *config = &vk_log_result(log)->config;
    const vk_part *part = config->part;
    if (!vk_log_result(log)->checks[VK_LCD_LEVELS].count)
        return;
    if (vk_config_glass_farads(config) <= 0) {
        vk_log_assume(log, 0,
                      "The LCD's levels are those of an unloaded chip. Give the panel a "
                      "capacitance to have them judged on the glass.");
        return;
    }
    vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                "The glass loads the chip with %s a pixel, through %s a lead. Its outputs are the "
                "%s ones of %s; to a level between the rails they are assumed to be as weak as "
                "to either rail%s.",
                vk_show(vk_config_glass_farads(config), VK_UNIT_FARAD).text,
                vk_show(vk_config_track_ohms(config), VK_UNIT_OHM).text,
                config->drive == VK_DRIVE_WEAK ? "weakest" : "typical", part->strength_source,
                part->strength->bare_ladder ? ", and the ladder to have no buffer" : "");
}
