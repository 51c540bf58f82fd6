/* What a vector does to the lines between the host's pins and the chip: skews and disturbances. */
#ifndef VK_BENCH_WIRES_H
#define VK_BENCH_WIRES_H

#include "base/pins.h"

#include <stddef.h>

enum { VK_WIRES_MAX_PENDING = 1 << 20 };

typedef struct {
    vk_time at;
    uint8_t line;
    int8_t turn; /* 1 begins a disturbance and -1 ends it; 0 for a skew's edge */
    bool hold;   /* the line is held low, and not inverted */
} vk_wire_event;

typedef struct {
    vk_time skew[VK_MAX_LINES];
    vk_pins skewed; /* the lines that have a skew */

    vk_pins host;    /* at the host's pins */
    vk_pins flipped; /* the level of a skewed line, and whether any other is inverted */
    vk_pins held;
    int holds[VK_MAX_LINES];

    vk_time next;           /* of the first pending event */
    vk_time host_arrives;   /* when the host's latest change reaches the chip */
    vk_time last_event;     /* the end of every skew and disturbance so far */
    int disturbances;       /* under way */
    vk_wire_event *pending; /* a heap */
    size_t count, room;
    bool overflowed;
} vk_wires;

void vk_wires_open(vk_wires *wires, const vk_time skew[VK_MAX_LINES]);

/* Lets everything happen that is due up to and including `until`. */
void vk_wires_advance(vk_wires *wires, vk_time until);

/* The host's pins from `now` on. Those at time 0 have always been so. */
void vk_wires_drive(vk_wires *wires, vk_time now, vk_pins host);

/* Inverts one line for a while, or holds it low. */
void vk_wires_disturb(vk_wires *wires, vk_pins line, vk_time from, vk_time width, bool hold);

#endif
