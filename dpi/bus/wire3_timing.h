/* The 3-wire timing checker. It only listens. */
#ifndef VK_BUS_WIRE3_TIMING_H
#define VK_BUS_WIRE3_TIMING_H

#include "bus/board.h"

typedef struct {
    vk_time moved; /* in this window */
    vk_time fell;
    vk_time driven; /* the last rise, before the board's delay */
} vk_wire3_clock;

/* Each time is an edge's arrival, or VK_NEVER where there is none to measure from. */
typedef struct {
    vk_log *log;
    const vk_bus_board *board;
    vk_rc_line lines[VK_MAX_LINES];
    bool selected;
    vk_time powered; /* until the first frame */
    vk_time cs_fell, cs_rose;
    vk_wire3_clock wr, rd;
    vk_time clocked; /* the last edge of either, in this window */
    vk_time data_changed;
    vk_time latched; /* the rise that DATA has held since */
} vk_wire3_timing;

void vk_wire3_timing_init(vk_wire3_timing *bus, const vk_bus_board *board, vk_edge levels,
                          vk_time powered);
void vk_wire3_timing_edge(vk_wire3_timing *bus, vk_edge edge, vk_pins changed);

/* An edge that ends no interval, and only begins those of the next frame. */
void vk_wire3_timing_follow(vk_wire3_timing *bus, vk_edge edge, vk_pins changed);

#endif
