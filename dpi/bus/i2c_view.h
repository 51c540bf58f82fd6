/* SCL and SDA as the host reads them, as late as the board's edges make them. */
#ifndef VK_BUS_I2C_VIEW_H
#define VK_BUS_I2C_VIEW_H

#include "bus/board.h"

typedef struct {
    struct {
        vk_rc_line line;
        vk_time arrives;
        bool seen;
    } of[2];
} vk_i2c_view;

/* The lines are pulled to these levels from `wire.at` on; or, if `settled`, have long had them. */
void vk_i2c_view_follow(vk_i2c_view *view, const vk_rc *rc, vk_edge wire, bool settled);

/* Brings `wake` forward to their next change. */
vk_pins vk_i2c_view_read(const vk_i2c_view *view, vk_time *wake);

#endif
