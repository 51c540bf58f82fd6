#include "lcd/load_advice.h"

#include "base/text.h"

static bool has_slower_rate(const vk_part *part, int rate)
{
    for (size_t i = 0; i < part->rate_count && rate > 0; i++)
        if (part->rates[i].typical_hz < part->rates[rate - 1].typical_hz)
            return true;
    return false;
}

static const char *cause_of(vk_check_id id)
{
    switch (id) {
    case VK_LCD_ON_RMS:
        return "The load leaves lit segments faint, because the pins reach their levels late.";
    case VK_LCD_OFF_RMS:
        return "The load makes dark segments ghost, because the pins reach their levels late.";
    case VK_LCD_DC:
        return "The load leaves DC, because the outputs are weaker to one rail than to the other.";
    default:
        return "The outputs cannot charge this glass within a step.";
    }
}

/* Only the levels of a bare ladder settle sooner for it. */
static const char *voltage_remedy(const vk_config *config, vk_check_id id)
{
    bool adjusts = config->part->adjust, has_resistor = config->board.vlcd_ohms > 0;
    if (id == VK_LCD_OFF_RMS)
        return adjusts        ? "a higher adjustment step, "
               : has_resistor ? "a larger VLCD resistor, "
                              : "a lower drive voltage, ";
    if (id == VK_LCD_ON_RMS)
        return has_resistor ? "a smaller VLCD resistor, "
               : adjusts    ? "a lower adjustment step or a higher VLCD, "
                            : "a higher drive voltage, ";
    return has_resistor && config->part->strength->bare_ladder ? "a smaller VLCD resistor, " : "";
}

const char *vk_load_advice(vk_advice_texts kept, const vk_config *config, vk_check_id id, int rate)
{
    bool slower = has_slower_rate(config->part, rate) || config->board.oscin_hz > 0;
    bool long_tracks =
        id != VK_LCD_DC && vk_config_track_ohms(config) > vk_config_outputs(config)->com.sink / 4;
    char *text = kept[id - VK_LCD_LEVELS][slower];
    if (!*text)
        vk_print(text, sizeof kept[0][0],
                 "%s Try %s%s%sa part with stronger outputs, or a smaller glass.", cause_of(id),
                 slower ? "a lower frame rate, " : "", voltage_remedy(config, id),
                 long_tracks ? "tracks of less resistance, " : "");
    return text;
}
