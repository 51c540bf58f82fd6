/* The two words that carry the design's ports between vk_bench.sv and the player. */
#ifndef VK_BENCH_PORTS_H
#define VK_BENCH_PORTS_H

/* From the design. */
enum {
    VK_OUT_LINES = 7, /* as vk_pins; 1 where an I2C line is released */
    VK_OUT_READY = 1 << 3,
    VK_OUT_IDLE = 1 << 4,
    VK_OUT_BYTE_SHIFT = 5, /* rsp_data_o, or the controller's error_o */
    VK_OUT_NACK = 1 << 13,
    VK_OUT_RESPONSE = 1 << 14,
};

/* To the design. */
enum {
    VK_IN_LINES = 3, /* SCL and SDA, as vk_pins */
    VK_IN_RESET = 1 << 2,
    VK_IN_VALID = 1 << 3,
    VK_IN_FLAG = 1 << 4,    /* cmd_nack_i, cmd_last_i or pixel_on_i */
    VK_IN_SELECT_SHIFT = 8, /* cmd_op_i, cmd_msb_i or pixel_com_i */
    VK_IN_DATA_SHIFT = 16,  /* cmd_data_i or pixel_seg_i */
};

/* vk_i2c_master's cmd_op_i. */
enum { VK_OP_START, VK_OP_STOP, VK_OP_WRITE, VK_OP_READ };

#endif
