/* The I2C timing checker. It only listens. */
#ifndef VK_BUS_I2C_TIMING_H
#define VK_BUS_I2C_TIMING_H

#include "bus/i2c_frame.h"

/* Each time is an edge's arrival, or VK_NEVER where there is none to measure from. */
typedef struct {
    const vk_config *config;
    vk_log *log;
    const vk_bus_board *board;
    const vk_i2c_frame *frame;
    vk_time sample_ps;
    bool sees_spikes; /* the samples are close enough for that */
    bool begun;       /* by the first START */
    vk_time powered, started, stopped;
    vk_time scl_rose, scl_fell, sda_changed;
    bool after_start;    /* SCL has been high since one */
    vk_time rise_driven; /* with no START since; before the board's delay, */
    vk_time scl_driven;  /* as is SCL's last edge */
    bool answers;        /* the chip that is addressed is one whose t_AA we measure, */
    vk_time answered;    /* and it did so in this low time */
    vk_time usual_low;   /* the shortest in this transfer's address */

    /* Until the edges are known to be a transfer's, the shortest of each interval waits here. */
    bool holding;
    uint64_t held_checks;
    struct {
        vk_time from, to, doubt;
        vk_place place;
    } held[VK_T_POR + 1];
    vk_slope held_slopes[2]; /* of a recording: the slowest fall and rise that are too slow */
} vk_i2c_timing;

/* `powered` is when the supply came up, or VK_NEVER if that is not known. */
void vk_i2c_timing_init(vk_i2c_timing *bus, const vk_bus_board *board, const vk_i2c_frame *frame,
                        vk_time powered);
void vk_i2c_timing_event(vk_i2c_timing *bus, const vk_i2c_event *event);

/* No interval runs on but t_BUF, from this time. */
void vk_i2c_timing_free(vk_i2c_timing *bus, vk_time since);

/* The input ends, or the supply goes. */
void vk_i2c_timing_finish(vk_i2c_timing *bus, vk_time now);

/* Whether only the chip can have moved SDA to this level, after so many bits of a byte. Where the
 * turn passes from one to the other, a rise may be the host letting go, and after a read the host
 * may pull SDA for its STOP. Such an edge is still held to t_SU_DAT, which is all that the receiver
 * needs.
 */
static inline bool vk_i2c_is_answer(bool reading, int bits, bool sda)
{
    return reading ? bits > 0 && bits < 8 : bits == 8 && !sda;
}

/* In a low time that a device has stretched, its answer only has to meet t_SU_DAT (UM10204, the
 * notes to its timing table). Jitter and sampling alone make no stretch. */
static inline bool vk_i2c_is_stretched(const vk_i2c_timing *bus, vk_time low)
{
    vk_time longer = low - bus->usual_low;
    return bus->config->part->stretches && longer > bus->usual_low / 16 &&
           longer > bus->sample_ps * 3 / 2;
}

#endif
