/* The two words that carry the design's ports between vk_player.sv and player.c. */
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
    VK_OUT_SEEN_SHIFT = 15, /* SCL and SDA as the design reads them */
};

/* To the design, its lines and the chip's supply. */
enum {
    VK_IN_RUNS = 1 << 0, /* the reset is over */
    VK_IN_VALID = 1 << 1,
    VK_IN_FLAG = 1 << 2, /* cmd_nack_i, cmd_last_i or pixel_on_i */
    VK_IN_SUPPLY = 1 << 3,
    VK_IN_SWITCHES = 1 << 4, /* switch the supply, and call again */
    VK_IN_DONE = 1 << 5,
    VK_IN_FLIP_SHIFT = 6,    /* the lines to invert, */
    VK_IN_CUT_SHIFT = 9,     /* after these have been made low */
    VK_IN_SELECT_SHIFT = 12, /* cmd_op_i, cmd_msb_i or pixel_com_i */
    VK_IN_DATA_SHIFT = 16,   /* cmd_data_i or pixel_seg_i */
    VK_IN_STALLS = 1 << 24,  /* on I2C, where that has eight bits: rsp_ready_i is low */
};

/* vk_i2c_master's cmd_op_i. */
enum { VK_OP_START, VK_OP_STOP, VK_OP_WRITE, VK_OP_READ };

#endif
