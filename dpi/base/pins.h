/* The levels of a bus's lines at one moment. */
#ifndef VK_BASE_PINS_H
#define VK_BASE_PINS_H

#include "base/units.h"

/* Line n's level is bit n. Bit n + 4 says that it is unknown (x), and then bit n means nothing. */
typedef unsigned vk_pins;

enum {
    VK_SCL = 1,
    VK_SDA = 2,

    VK_CS_N = 1,
    VK_WR_N = 2,
    VK_DATA = 4,

    VK_MAX_LINES = 3,
    VK_UNKNOWN_SHIFT = 4,
};

#define VK_UNKNOWN(lines) ((vk_pins)(lines) << VK_UNKNOWN_SHIFT)

/* The lines as they are from `at` on. */
typedef struct {
    vk_time at;
    vk_pins pins;
} vk_edge;

/* What the chip and the board do to the bus. */
typedef struct {
    vk_time wake; /* call again at this time, even with no change; or VK_NEVER */
    bool sda_low; /* the chip pulls SDA down */
    vk_pins seen; /* the lines as the host reads them: with the chip's pull, and the RC delay */
} vk_answer;

#endif
