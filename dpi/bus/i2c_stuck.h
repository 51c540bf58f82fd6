/* Finds an I2C line that stays low for too long. It only listens. */
#ifndef VK_BUS_I2C_STUCK_H
#define VK_BUS_I2C_STUCK_H

#include "bus/i2c_frame.h"

typedef struct {
    const vk_config *config;
    vk_log *log;
    const vk_i2c_frame *frame;
    vk_time moved, scl_fell, sda_fell; /* either line's last edge, and each one's last fall */
    vk_time low;                       /* SCL's last low time */
    vk_time hung;     /* how long SDA has been low under a resting SCL, since it fell */
    bool both_low;    /* for long, since SCL fell */
    bool just_let_go; /* SCL, after a long time in a transfer: the next edge tells what it was */
} vk_i2c_stuck;

void vk_i2c_stuck_init(vk_i2c_stuck *watch, const vk_config *config, vk_log *log,
                       const vk_i2c_frame *frame, vk_time now);

/* Before the frame takes the edge. */
void vk_i2c_stuck_edge(vk_i2c_stuck *watch, vk_edge edge);

void vk_i2c_stuck_finish(vk_i2c_stuck *watch, vk_time now);

#endif
