/* The chip's drive of DATA in a read through /RD, and what the wire then carries. */
#ifndef VK_BUS_WIRE3_OUTPUT_H
#define VK_BUS_WIRE3_OUTPUT_H

#include "chip/chip.h"

/* Plain data, so that an event can be tried out on a copy. */
typedef struct {
    bool sending; /* from a fall of /RD, until /WR falls or /CS rises */
    vk_ram_byte bit;
    vk_time due;       /* when that is valid; VK_NEVER once it is */
    bool drives, high; /* the pin itself */
    bool between;      /* /RD has risen on a nibble's last bit */
    vk_severity told;  /* of a fight in this read; VK_NOTE for none */
} vk_wire3_output;

#define VK_OUTPUT_OFF ((vk_wire3_output){.due = VK_NEVER})

/* Lets time pass up to an edge, and follows its `changed` lines. `chip` is NULL unless it is
 * selected and listens. True if a fall of /RD has shifted a bit out. */
bool vk_wire3_output_edge(vk_wire3_output *output, const vk_chip *chip, vk_edge edge,
                          vk_pins changed);

/* `pins` with DATA as the wire has it. */
vk_pins vk_wire3_output_wire(const vk_wire3_output *output, vk_pins pins);

/* Judges what the host and the wire do to DATA meanwhile. */
void vk_wire3_output_judge(vk_wire3_output *output, const vk_chip *chip, vk_edge event,
                           bool rd_rose);

#endif
