#include "bench/patterns.h"

#include "bus/i2c_frame.h"

#include <string.h>

/* A bus that has not moved for so long is waiting for the vector: a bit at 100 kHz takes a third of
 * it. */
#define STILL VK_US(30)

vk_pattern vk_pattern_of(const vk_vector *vector, const vk_step *step)
{
    return step && step->size
               ? (vk_pattern){vector->data + step->offset, step->size / sizeof(vk_turn), 0}
               : (vk_pattern){0};
}

vk_turn vk_pattern_take(vk_pattern *pattern)
{
    vk_turn turn = {0};
    if (pattern->count > 0)
        memcpy(&turn, pattern->turns + pattern->next++ % pattern->count * sizeof turn, sizeof turn);
    return turn;
}

void vk_delay_begin(vk_delay *delay, vk_turn turn, vk_time from, const vk_monitor *monitor)
{
    *delay = (vk_delay){turn, from, monitor->commands->ending};
}

vk_time vk_delay_end(vk_delay *delay, vk_time now, const vk_monitor *monitor)
{
    const vk_commands_under_way *commands = monitor->commands;
    if (delay->turn.from_last_bit) {
        vk_time still = vk_later(delay->from, monitor->moved_at) + STILL;
        if (commands->ending == delay->ending && commands->ending < commands->taken && now < still)
            return still;
        delay->turn.from_last_bit = false;
        delay->from = now;
    }
    return delay->from + delay->turn.value;
}

/* Twice what the slowest board needs, so that the tightest t_SU_DAT in a report is not this one. */
void vk_stretcher_open(vk_stretcher *stretcher, const vk_vector *vector)
{
    const vk_config *config = &vector->config;
    *stretcher = (vk_stretcher){.vector = vector};
    if (config->part->bus == VK_BUS_I2C)
        stretcher->lead = 2 * VK_NS(vk_config_limit(config, VK_T_SU_DAT).min +
                                    vk_config_limit(config, VK_T_RISE_I2C).max);
}

/* Between two commands, the line of the one before holds. */
static void on_fall(vk_stretcher *stretcher, const vk_monitor *monitor)
{
    vk_commands_under_way *commands = monitor->commands;
    const vk_step *step =
        vk_command_at(commands, commands->sent - !vk_command_due(commands))->stretch;
    if (step != stretcher->step)
        stretcher->pattern = vk_pattern_of(stretcher->vector, stretcher->step = step);
    vk_time length = vk_pattern_take(&stretcher->pattern).value;
    if (length == 0)
        return;
    stretcher->length = length;
    stretcher->scl_until = VK_NEVER;
    stretcher->sda_from = monitor->fell_at + VK_I2C_BRIDGED_HOLD;
    stretcher->sda_until =
        length >= stretcher->lead && vk_monitor_is_chips_turn(monitor) ? VK_NEVER : 0;
}

vk_pins vk_stretcher_play(vk_stretcher *stretcher, const vk_monitor *monitor, vk_edge host,
                          vk_time *due)
{
    vk_time now = host.at;
    if (stretcher->falls != monitor->falls && monitor->open)
        on_fall(stretcher, monitor);
    stretcher->falls = monitor->falls;
    if (stretcher->scl_until == VK_NEVER && host.pins & VK_SCL) {
        stretcher->count++;
        stretcher->scl_until = now + stretcher->length;
        stretcher->sda_until =
            vk_earlier(stretcher->sda_until, stretcher->scl_until - stretcher->lead);
    }
    if (now >= stretcher->scl_until)
        return 0;
    bool early = now < stretcher->sda_from, over = now >= stretcher->sda_until;
    *due = vk_earlier(*due, over    ? stretcher->scl_until
                            : early ? stretcher->sda_from
                                    : stretcher->sda_until);
    return VK_SCL | (early || over ? 0 : VK_SDA);
}
