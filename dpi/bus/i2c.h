/* A chip's I2C pins: its pull on SDA, its spike filter, and who listens behind that. */
#ifndef VK_BUS_I2C_H
#define VK_BUS_I2C_H

#include "bus/i2c_clocks.h"
#include "bus/i2c_view.h"

/* Falls of SCL are over 100 ns apart, and t_AA is at most 5 µs. */
enum { VK_MAX_ANSWERS = 64 };

/* An edge that the filter holds until it is too old to be the start of a spike. */
typedef struct {
    vk_time at; /* or VK_NEVER */
    bool own;
} vk_held_edge;

typedef struct {
    const vk_config *config;
    vk_log *log;
    const vk_bus_board *board;
    vk_chip *chip;
    vk_i2c_frame frame;
    vk_i2c_timing timing;
    vk_i2c_stuck stuck;
    vk_i2c_target target;
    vk_i2c_clocks clocks;

    bool primed;  /* both lines have had a level */
    bool excused; /* by the host's reset */
    vk_time now;  /* of the last event */
    vk_pins host; /* as last given */
    vk_pins wire; /* with the chip's pull, and the last level of a line that is unknown */
    vk_pins unknown;
    vk_pins shown; /* to the observer */
    vk_pins filtered;
    vk_time spike; /* the longest that is filtered */
    vk_held_edge held[2];
    unsigned blind_clocks; /* while SDA was unknown */

    /* The chip's pull on SDA toggles at each of these times. */
    bool pulling;
    vk_time toggles[VK_MAX_ANSWERS];
    unsigned first_toggle, toggle_count;
    vk_time answered_fall; /* the fall of SCL that the last toggle answers */
    vk_time pull_delay, release_delay;

    vk_i2c_view view;
} vk_i2c;

void vk_i2c_init(vk_i2c *port, const vk_bus_board *board, vk_chip *chip, vk_transcript *transcript);

/* Takes an event that is complete. */
void vk_i2c_take(vk_i2c *port, vk_edge event);

/* A shortcut for a capture: takes events for as long as the next one shows each to be no spike, and
 * says how many. `changes` counts those that are edges. Settle up to the first one's time before.
 */
size_t vk_i2c_replay(vk_i2c *port, const vk_edge *edges, size_t count, uint64_t *changes);

/* No event before `now` is still to come. */
void vk_i2c_settle(vk_i2c *port, vk_time now);

/* The answer to an event that may yet grow. Settle up to its time first. */
vk_answer vk_i2c_answer(vk_i2c *port, vk_edge event);

/* Every edge before this time has come through the filter. */
vk_time vk_i2c_decoded(const vk_i2c *port);

/* The chip's supply is about to change. */
void vk_i2c_power(vk_i2c *port, vk_time now);

/* The host's reset begins, or the host has let go of the lines after it. */
void vk_i2c_excuse(vk_i2c *port, vk_time now, bool on);

/* The recording has a gap. The next event is like the first of a capture. */
void vk_i2c_gap(vk_i2c *port, vk_time now);

void vk_i2c_finish(vk_i2c *port, vk_time now);

#endif
