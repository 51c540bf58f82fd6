/* Holds what a master does on its own pins against the commands that it has taken.
 *
 * It does not listen to the chip, whose events come late, and show the vector's skews and glitches
 * and any fault of timing as well. Those are the model's to judge. */
#ifndef VK_BENCH_MONITOR_H
#define VK_BENCH_MONITOR_H

#include "bench/commands.h"

enum { VK_MISMATCH_MAX = 320 };

typedef struct {
    vk_commands_under_way *commands;
    bool i2c;

    vk_pins pins;
    bool open;            /* a transfer */
    bool lost;            /* it cannot tell which command is on the bus, and only counts clocks */
    bool may_clear;       /* from a reset or a stray command until the next START */
    bool after_stray;     /* until a byte has been right */
    unsigned bits, value; /* so far, of the byte or word */
    uint16_t sda_levels[2];
    vk_command *sampling;    /* in its ninth clock */
    vk_command *sampled;     /* when that is over, for the caller to take */
    const vk_step *starting; /* the line of a START on the bus, likewise */

    uint64_t falls; /* of SCL, or of /WR in a frame */
    vk_time moved_at, fell_at;
    vk_time shortest_low; /* of /WR: the part's limit, or the master's own if that is less */
    uint64_t words, long_frames, lengths[VK_MAX_WORD_BITS];

    char mismatch[VK_MISMATCH_MAX]; /* for the caller to take */
} vk_monitor;

/* The master's pins from `at` on. SCL was `held` low by another device up to then. */
void vk_monitor_edge(vk_monitor *monitor, vk_edge edge, bool held);

/* The same in a reset, when a chip on three wires must get no more bits. */
void vk_monitor_reset_edge(vk_monitor *monitor, vk_edge edge);

/* SCL and SDA as the master reads them at an edge of its clock. */
void vk_monitor_sample(vk_monitor *monitor, vk_pins seen);

/* The master has taken another command. */
void vk_monitor_catch_up(vk_monitor *monitor);

/* The bus is free, and no command is under way. */
void vk_monitor_begin_anew(vk_monitor *monitor);

/* Whether the chip is to answer in the clock that has begun. */
bool vk_monitor_is_chips_turn(const vk_monitor *monitor);

static inline bool vk_monitor_is_at_rest(const vk_monitor *monitor)
{
    return monitor->i2c ? !monitor->open && (monitor->pins & VK_SCL) && (monitor->pins & VK_SDA)
                        : monitor->pins & VK_CS_N;
}

/* "line 7 writes 7E" */
vk_label vk_say_command(const vk_command *command, bool i2c);

#endif
