/* One chip in a simulation, and its time. */
#ifndef VK_COSIM_INSTANCE_H
#define VK_COSIM_INSTANCE_H

#include "cosim/chip.h"
#include "session/contention.h"

typedef enum {
    VK_PORTS_I2C,
    VK_PORTS_SPLIT,
    VK_PORTS_CLOCKED,
    VK_PORTS_3WIRE,
    VK_PORTS_4WIRE
} vk_ports;

typedef struct {
    vk_model *model;
    vk_ports ports;
    uint64_t ps_per_step, steps_per_ps; /* one of them is 1 */
    vk_time now;
    vk_time told_at; /* when `pins` gave `answer` */
    vk_pins pins;
    vk_answer answer;
    vk_time alarm; /* the wake-up that was last asked for */
    vk_contention contention;
    uint64_t calls;
    bool timed, ended;

    struct {
        double hz;
        uint64_t whole_hz, period, period_rest; /* a clock lasts period + period_rest / hz ps */
        vk_time first;                          /* the first rising edge */
        vk_steps released;                      /* the edge at which sda_o last rose, */
        vk_time released_at;                    /* and when the chip let go before that */
        bool hears_itself;                      /* sda_i may include sda_o */
    } clock;

    vk_config config;
    char text[VK_PANEL_MAX_SHAPES * sizeof "63:15"];
} vk_instance;

/* Over VK_TIME_MAX if the simulation's time is. */
static inline vk_time vk_time_of_steps(const vk_instance *chip, vk_steps steps)
{
    uint64_t ps;
    if (chip->steps_per_ps > 1)
        steps = (steps + chip->steps_per_ps / 2) / chip->steps_per_ps;
    return __builtin_mul_overflow(steps, chip->ps_per_step, &ps) || ps > VK_TIME_MAX ? VK_NEVER
                                                                                     : (vk_time)ps;
}

/* The first edge is number 1. */
static inline vk_time vk_time_of_edge(const vk_instance *chip, vk_steps edge)
{
    if (edge == 0)
        return 0;
    uint64_t hz = chip->clock.whole_hz, seconds = (edge - 1) / hz, rest = (edge - 1) % hz;
    return chip->clock.first + VK_SECONDS(seconds) +
           (vk_time)(rest * chip->clock.period + rest * chip->clock.period_rest / hz);
}

#endif
