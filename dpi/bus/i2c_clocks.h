/* A shortcut through the data bytes of a capture. Its clocks have only a few shapes, so a clock
 * that changes no check's worst is just counted, and each shape is logged once. */
#ifndef VK_BUS_I2C_CLOCKS_H
#define VK_BUS_I2C_CLOCKS_H

#include "bus/i2c_stuck.h"
#include "bus/i2c_target.h"
#include "bus/i2c_timing.h"

enum { VK_CLOCK_SHAPE_BITS = 8, VK_CLOCK_SHAPES = 1 << VK_CLOCK_SHAPE_BITS };

typedef struct {
    vk_time high, low;
    vk_time hold; /* or -1 where SDA stays */
    bool answer;  /* that is the chip's t_AA too */
    uint64_t count;
} vk_clock_shape;

typedef struct {
    vk_i2c_frame *frame;
    vk_i2c_timing *timing;
    vk_i2c_stuck *stuck;
    vk_i2c_target *target;
    vk_time spike; /* the longest that is filtered */
    vk_clock_shape shapes[VK_CLOCK_SHAPES];
} vk_i2c_clocks;

/* Takes whole clocks, from a fall of SCL to its rise, for as long as they are ordinary. Leaves the
 * four listeners as the edges would one by one, and says how many it took. */
size_t vk_i2c_clocks_take(vk_i2c_clocks *clocks, const vk_edge *edges, size_t count);

/* Logs the clocks that were counted. */
void vk_i2c_clocks_flush(vk_i2c_clocks *clocks);

#endif
