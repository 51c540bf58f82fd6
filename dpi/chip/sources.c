#include "chip/sources.h"

/* Below this, most datasheets do not give the bus's timing. */
#define LOWEST_TIMED_VDD 3.0

void vk_sources_start(const vk_config *config, vk_log *log, vk_time now)
{
    const vk_part *part = config->part;
    if (part->borrowed)
        vk_log_find(
            log, now, VK_FOUND_BORROWED, VK_NOTE, "%s of the %s's own datasheet was at hand. %s.",
            vk_part_has_datasheet(part) ? "Only part" : "Nothing", part->title, part->borrowed);
    if (config->vdd < LOWEST_TIMED_VDD && !part->timed_under_3v)
        vk_log_find(log, now, VK_FOUND_LOW_SUPPLY, VK_WARNING,
                    "The datasheet gives no bus timing under 3.0 V. At %s the chip may need more "
                    "time than the limits used here.",
                    vk_show(config->vdd, VK_UNIT_V).text);
}

static void note_3wire_column(const vk_config *config, vk_log *log)
{
    double vdd = config->vdd;
    bool typical = vk_config_limit(config, VK_T_SU).basis == VK_BASIS_TYPICAL;
    vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE, "%sAt %s %s %d V column is applied.",
                typical ? "The datasheet has only typical values for t_su, t_h, t_su1, t_h1, t_CS, "
                          "t_r and t_f: they are taken as limits. "
                        : "",
                vk_show(vdd, VK_UNIT_V).text, typical ? "its" : "the datasheet's",
                vdd < VK_SECOND_COLUMN_VDD ? 3 : 5);
}

static void note_sink_current(const vk_config *config, vk_log *log)
{
    const vk_part *part = config->part;
    double vdd = config->vdd;
    if (vk_config_limit(config, VK_I_OL).basis == VK_BASIS_ASSUMED)
        vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                    "The datasheet gives no sink current for SDA: the I2C specification's 3 mA is "
                    "assumed.");
    else if (vk_part_limit(part, VK_I_OL, 3).max != vk_part_limit(part, VK_I_OL, 5).max &&
             vdd != 3 && vdd != 5)
        vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                    "The datasheet gives SDA's sink current at 3 V and 5 V. At %s the former is "
                    "assumed up to 4.5 V, and the latter from there.",
                    vk_show(vdd, VK_UNIT_V).text);
}

void vk_sources_finish(const vk_config *config, vk_log *log)
{
    const vk_result *result = vk_log_result(log);
    const vk_part *part = config->part;
    if (part->bus == VK_BUS_3WIRE && result->transfers)
        note_3wire_column(config, log);
    if (result->checks[VK_I_OL].count)
        note_sink_current(config, log);
    if (part->v_ih_max_assumed && result->checks[VK_V_IH].worst > config->vdd)
        vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                    "Only V_IH's minimum is known for this part. Its maximum is assumed to be VDD: "
                    "waive V_IH if your datasheet allows more.");
}
