/* A chip's 3-wire pins: edges go to the timing checker, and latched bits to the chip. */
#ifndef VK_BUS_WIRE3_H
#define VK_BUS_WIRE3_H

#include "bus/wire3_output.h"
#include "bus/wire3_timing.h"

typedef struct {
    const vk_config *config;
    vk_log *log;
    const vk_bus_board *board;
    vk_chip *chip;
    vk_transcript *transcript;
    vk_wire3_timing timing;
    vk_wire3_output output;
    vk_time powered;     /* since when, or VK_NEVER if that is not known */
    vk_pins lines;       /* that the part has */
    vk_pins host, shown; /* the last event, and what the observer was told of it */
    bool rd_wired;       /* it has been high */
    bool primed;         /* /CS has had a level */
    vk_pins levels, unknown;
    bool selected, heard; /* in a /CS window; and the chip had power as it opened */
    bool ever_selected;
    bool excused;          /* by the host's reset */
    uint64_t bits;         /* in this window */
    uint64_t data_changes; /* likewise */
    uint64_t stray_clocks; /* while /CS was low from the start, or unknown */
} vk_wire3;

void vk_wire3_init(vk_wire3 *port, const vk_bus_board *board, vk_chip *chip,
                   vk_transcript *transcript);
void vk_wire3_event(vk_wire3 *port, vk_edge event);

/* The answer to an event that has yet to be taken, and may still change. */
vk_answer vk_wire3_answer(const vk_wire3 *port, vk_edge event);

void vk_wire3_power(vk_wire3 *port, vk_time now);

/* The host's reset begins, or the host has raised /CS after it. */
void vk_wire3_excuse(vk_wire3 *port, vk_time now, bool on);

/* The recording has a gap. The next event is like the first of a capture. */
void vk_wire3_gap(vk_wire3 *port, vk_time now);

void vk_wire3_finish(vk_wire3 *port, vk_time now);

#endif
