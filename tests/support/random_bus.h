/* Random traffic on either bus, as an 8-bit oscilloscope with all its usual errors records it. */
#ifndef TESTS_SUPPORT_RANDOM_BUS_H
#define TESTS_SUPPORT_RANDOM_BUS_H

#include "config/config.h"
#include "support/oscilloscope.h"

typedef struct {
    vk_config config;
    recorded *scope;
    vk_check_id fault; /* the limit that it is 20 % beyond, once; VK_CHECK_COUNT if it is sound */
    size_t transfers;
    char story[256]; /* for a test's message */
} random_bus;

/* The same for the same seed. An even seed gives a sound bus, 2 % or more within each limit. The
 * sample rate is the one that docs/oscilloscope.md advises for one of the limits: the broken one.
 */
random_bus random_bus_trace(uint64_t seed);

#endif
