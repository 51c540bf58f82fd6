#include "lcd/supply.h"

vk_rails vk_supply_rails(const vk_config *config)
{
    const vk_part *part = config->part;
    const vk_board *board = &config->board;
    double vop = config->vdd;
    if (board->vlcd_ohms > 0)
        vop *= part->vlcd_ohms / (part->vlcd_ohms + board->vlcd_ohms);
    if (part->vlcd_is_floor)
        return (vk_rails){board->vlcd_v > 0 ? board->vlcd_v : config->vdd - vop, config->vdd};
    return (vk_rails){0, board->vlcd_v > 0 ? board->vlcd_v : vop};
}

double vk_oscillator_hz(const vk_config *config, const vk_rate *rate)
{
    double hz = config->corner == VK_CORNER_SLOW   ? rate->min_hz
                : config->corner == VK_CORNER_FAST ? rate->max_hz
                                                   : rate->typical_hz;
    return hz * config->oscillator_scale;
}
