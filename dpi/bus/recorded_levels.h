/* Judges the voltages that a recorded line comes to, against the inputs' limits. */
#ifndef VK_BUS_RECORDED_LEVELS_H
#define VK_BUS_RECORDED_LEVELS_H

#include "bus/board.h"

/* No datasheet here has a legal pulse shorter than this, so a longer one was meant. */
#define VK_SHORTEST_PULSE VK_NS(250)

/* Where a line stood for a while. */
typedef struct {
    const char *line; /* "SDA" */
    bool high;        /* it was meant to be */
    bool clipped;     /* it lies further out, by who knows how much */
    vk_time from, to;
    double volts, doubt;
} vk_level;

/* A runt, which passes one threshold and goes back; or an overshoot. */
typedef struct {
    const char *line;
    bool runt;
    bool high; /* the line's level around it */
    vk_time from, to;
    double peak;   /* NAN for a runt that gets no further than noise might */
    vk_level rest; /* of a runt with several points; else its `line` is NULL */
} vk_upset;

void vk_judge_level(const vk_bus_board *board, const vk_level *level);
void vk_judge_upset(const vk_bus_board *board, const vk_upset *upset);

#endif
