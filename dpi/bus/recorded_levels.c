#include "bus/recorded_levels.h"

/* A host on the chip's own supply is the usual case, and that supply is not known exactly. */
void vk_judge_level(const vk_bus_board *board, const vk_level *level)
{
    const vk_config *config = board->config;
    vk_sample sample = {level->high ? VK_V_IH : VK_V_IL,
                        level->from,
                        level->to,
                        level->volts,
                        board->levels[level->high],
                        .seg = -1,
                        .doubt = level->doubt,
                        .pin = level->line};
    bool may_be_over = level->high && !isnan(sample.limit.max);
    if (may_be_over && level->volts > config->vdd * (1 + VK_SUPPLY_TOLERANCE))
        sample.doubt += config->part->input_beyond_v;
    else if (level->clipped && (may_be_over || vk_margin(level->volts, &sample.limit) < 0))
        sample.doubt = config->vdd;
    else if (level->high)
        sample.limit.max = (double)NAN;
    vk_log_sample(board->log, &sample);
}

void vk_judge_upset(const vk_bus_board *board, const vk_upset *upset)
{
    const vk_part *part = board->config->part;
    double rating = upset->high ? board->config->vdd + part->input_beyond_v : -part->input_beyond_v;
    if (upset->rest.line && upset->to - upset->from >= VK_SHORTEST_PULSE) {
        /* It is a pulse that fell short, once it is certain to have left the level around it. */
        vk_level level = upset->rest;
        level.high ^= vk_margin(level.volts, &board->levels[level.high]) < -level.doubt;
        vk_judge_level(board, &level);
    }
    if (isnan(upset->peak))
        return;
    if (upset->runt)
        vk_log_find(
            board->log, upset->from, VK_FOUND_RUNT, VK_WARNING,
            "%s has a runt pulse of %s: it %s to %s, between V_IL at %s and V_IH at %s, and "
            "goes back. A chip may take that for an edge: look for crosstalk, ringing or "
            "two drivers.",
            upset->line, vk_show((double)(upset->to - upset->from) / 1000, VK_UNIT_NS).text,
            upset->high ? "falls" : "rises", vk_show(upset->peak, VK_UNIT_V).text,
            vk_show(board->levels[false].max, VK_UNIT_V).text,
            vk_show(board->levels[true].min, VK_UNIT_V).text);
    else
        vk_log_find(board->log, upset->from, VK_FOUND_OVERSHOOT, VK_WARNING,
                    "%s overshoots to as %s as %s, beyond the absolute maximum of %s (%s). Add a "
                    "series resistor; but a probe's long ground lead rings too.",
                    upset->line, upset->high ? "much" : "low", vk_show(upset->peak, VK_UNIT_V).text,
                    vk_show(rating, VK_UNIT_V).text, part->input_source);
}
