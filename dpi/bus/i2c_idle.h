/* Makes sense of clocks outside any transfer: noise, a bus clear, a transfer that lacks its START,
 * or one that was under way as the capture began. */
#ifndef VK_BUS_I2C_IDLE_H
#define VK_BUS_I2C_IDLE_H

#include "log/log.h"

/* No clock of a working bus pauses for this long. */
#define VK_I2C_LONG_PAUSE VK_MS(1)

typedef struct {
    vk_log *log;
    vk_time sample_ps;
    bool known;    /* that the bus is idle: only a capture can begin in a transfer */
    vk_time began; /* the input */
    struct {
        uint64_t clocks, glitches;
        uint64_t turns;      /* of the bits that whole clocks latched */
        bool level, latched; /* the last of those bits, and that of the clock in progress */
        bool moved, held;    /* SCL has; and SDA was low before it */
        bool fell_together;  /* SDA and SCL, as they began */
        bool missed;         /* a START, and that has been reported */
        vk_time at, fell;    /* SCL's first edge, and its last fall */
        vk_time quiet;       /* how long both lines were high before */
    } run;
} vk_i2c_idle;

void vk_i2c_idle_init(vk_i2c_idle *idle, const vk_config *config, vk_log *log, vk_time now);

/* An edge of SCL. The lines had been as `before` since its time. */
void vk_i2c_idle_clock(vk_i2c_idle *idle, vk_edge before, vk_edge edge);

/* A START, a STOP or the input's end. True if the clocks before it were the end of a transfer. */
bool vk_i2c_idle_end(vk_i2c_idle *idle);

/* Whether a pulse this short is no attempt at a START or a clock. */
static inline bool vk_i2c_is_glitch(const vk_log *log, vk_time length)
{
    return length < vk_log_limit(log, VK_T_HD_STA);
}

#endif
