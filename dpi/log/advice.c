#include "log/advice.h"

#include "log/glitch.h"

#define GLITCH_ON(line)                                                                            \
    "This is a glitch on " line ", which no change of timing mends: drive the pin straight from "  \
    "a register, and look for ringing or crosstalk."

static bool violated(const vk_result *result, vk_check_id id)
{
    return result->checks[id].violations > 0;
}

static bool only_at_ends(const vk_result *result, vk_check_id id)
{
    return result->checks[id].at_ends == result->checks[id].violations;
}

static const char *advise_on_low(const vk_result *result)
{
    const vk_check *checks = result->checks, *low = &checks[VK_T_LOW];
    if (only_at_ends(result, VK_T_LOW))
        return low->place.spot == VK_AT_STOP
                   ? "Only the low time before a STOP is short: wait there as long as in a bit."
                   : "Only the low time before a repeated START is short: wait there as long as "
                     "in a bit.";
    if (low->violations * 9 < low->count)
        return "Most low times are long enough: lengthen those at the place that is named.";
    if (violated(result, VK_F_SCL))
        return "The clock is too fast as a whole: slow it down, and hold SCL low longer than high.";
    if (checks[VK_T_HIGH].margin >= -low->margin)
        return "The clock's rate is legal, and its high time has enough to spare: move some of "
               "that to the low time.";
    return low->advice;
}

static const char *advise_on_contrast(const vk_result *result, vk_check_id id)
{
    if (violated(result, VK_LCD_BIAS) || violated(result, VK_LCD_DUTY))
        return "Select the panel's duty and bias first: its voltages are given for those.";
    if (violated(result, VK_LCD_ON_RMS) && violated(result, VK_LCD_OFF_RMS) &&
        result->checks[id].advice == vk_checks[id].advice)
        return "Lit segments are faint and dark ones ghost, so no one drive voltage mends both: "
               "look at the bias, and at whether the glass suits this duty.";
    return result->checks[id].advice;
}

/* NULL unless the worst sample is a glitch's. */
static const char *advise_on_glitch(const vk_result *result, vk_check_id id)
{
    vk_glitch glitch = vk_glitch_at(result, id);
    if (!glitch.line)
        return NULL;
    if (result->config.part->bus != VK_BUS_I2C)
        return glitch.line == VK_WR_N   ? GLITCH_ON("/WR")
               : glitch.line == VK_DATA ? GLITCH_ON("DATA")
                                        : GLITCH_ON("/CS");
    if (glitch.line == VK_SDA)
        return GLITCH_ON("SDA");
    /* A runt with sound pulses on both sides may be one that belongs there, cut short. */
    if (glitch.high && !violated(result, VK_T_LOW))
        return "This runt pulse is a glitch on SCL, or what a stretched clock left of a high time: "
               "drive the pin straight from a register, and count from when the line is really "
               "high.";
    if (!glitch.high && !violated(result, VK_T_HIGH) && only_at_ends(result, VK_T_LOW))
        return NULL;
    return GLITCH_ON("SCL");
}

void vk_advise(vk_result *result)
{
    vk_check *checks = result->checks;
    if (violated(result, VK_T_LOW))
        checks[VK_T_LOW].advice = advise_on_low(result);
    if (violated(result, VK_F_SCL) && only_at_ends(result, VK_F_SCL))
        checks[VK_F_SCL].advice = "Only the clock before a STOP or a repeated START comes early: "
                                  "wait there as long as in a bit.";
    for (vk_check_id id = 0; id < VK_T_AA; id++) {
        bool too_short =
            violated(result, id) && (checks[id].limit.min > 0 || vk_checks[id].unit == VK_UNIT_HZ);
        const char *advice = too_short ? advise_on_glitch(result, id) : NULL;
        checks[id].advice = advice ? advice : checks[id].advice;
    }
    if (violated(result, VK_T_RISE_I2C) && result->pullup_min_ohms > result->pullup_max_ohms)
        checks[VK_T_RISE_I2C].advice = "No pull-up suits this bus: it needs less capacitance.";
    if (violated(result, VK_V_IH) && checks[VK_V_IH].worst > result->config.vdd)
        checks[VK_V_IH].advice = "The host drives the pins above the chip's supply: lower its "
                                 "level, or add a level shifter.";
    checks[VK_LCD_ON_RMS].advice = advise_on_contrast(result, VK_LCD_ON_RMS);
    checks[VK_LCD_OFF_RMS].advice = advise_on_contrast(result, VK_LCD_OFF_RMS);
}
