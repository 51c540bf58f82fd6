/* The situations that a host should have been in before it is shipped, by name. */
#ifndef VK_PARTS_SITUATIONS_H
#define VK_PARTS_SITUATIONS_H

#include "parts/parts.h"

typedef enum {
    VK_BACK_TO_BACK,
    VK_LATE_COMMAND,
    VK_LONG_TRANSFER,
    VK_EVERY_VALUE,
    VK_RESET,
    VK_SLOW_EDGES,
    /* I2C */
    VK_READ,
    VK_REPEATED_START,
    VK_ADDRESS_NACK,
    VK_DATA_NACK,
    VK_BACK_PRESSURE,
    VK_EARLY_ANSWER,
    VK_LATE_ANSWER,
    VK_STRETCH,
    VK_SITUATION_COUNT
} vk_situation;

/* A long transfer has more bytes or words than this, and so overruns a counter of eight bits. */
enum { VK_LONG_TRANSFER_SIZE = 256 };

typedef struct {
    const char *id, *title;
} vk_situation_info;

extern const vk_situation_info vk_situations[VK_SITUATION_COUNT];

static inline bool vk_part_has_situation(const vk_part *part, vk_situation situation)
{
    return situation < VK_READ ||
           (part->bus == VK_BUS_I2C && !(situation == VK_READ && part->write_only));
}

#endif
