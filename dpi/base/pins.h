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
    /* It counts as high, by its pull-up, until it has been high once. So a host with three wires
     * leaves this bit 0. */
    VK_RD_N = 8,

    VK_MAX_LINES = 4,
    VK_UNKNOWN_SHIFT = 4,

    /* On a part with /RD, a host that knows which way its DATA pin points adds one of these. With
     * neither, VK_DATA is the level of the wire, as the host and the chip make it together. */
    VK_HOST_DRIVES_DATA = 0x100,   /* VK_DATA is the host's own level */
    VK_HOST_RELEASES_DATA = 0x200, /* VK_DATA means nothing */
    /* In vk_answer's `seen`: the chip drives DATA, push-pull, to the level that VK_DATA has. */
    VK_CHIP_DRIVES_DATA = 0x400,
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
