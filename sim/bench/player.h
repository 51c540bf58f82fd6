/* Plays a vector into a clocked design: when its clock rises, and what its inputs are. */
#ifndef VK_BENCH_PLAYER_H
#define VK_BENCH_PLAYER_H

#include "bench/script.h"
#include "session/coverage.h"

typedef struct {
    vk_script script;
    const vk_time *chip_wakes; /* when the chip next moves a line by itself */
    bool foreign, may_skip;
    bool stops_early; /* at the scoreboard's failure */

    /* A clock lasts period + period_rest / clock_hz picoseconds. */
    int64_t clock_hz, period, period_rest;
    vk_time next_edge;
    int64_t rest;         /* that next_edge was rounded down by, in the same fraction */
    int64_t edges;        /* so far */
    int64_t steady_since; /* the edge at which a port last changed */
    int64_t taken_at;     /* the edge that took the last command */
    int64_t reset_until;  /* the last edge that finds rst_i high */
    unsigned sampled;

    bool excused; /* the model has been told of a reset */

    uint64_t resets; /* within a transfer */
    vk_delay stall;  /* of the response that is there */

    vk_stretcher stretcher;

    vk_time due;   /* when the script or the wires next act */
    vk_time alarm; /* the call that was last asked for between two edges */

    vk_time delayed_from; /* the last call, if the vector itself has held things up since; or
                             VK_NEVER */
    vk_time waits_since;  /* for the watchdog; or VK_NEVER */
} vk_player;

/* The arguments must outlive the player. A `foreign` master is the user's. Set `chip_wakes` and the
 * script's model before the first call below. */
void vk_player_open(vk_player *player, const vk_vector *vector, const char *path, bool foreign);

/* The clock is about to rise, first at time 0, and finds these outputs. Returns the time to the
 * next rise. `attend` asks for vk_player_play after this one, even if no output changes. */
vk_time vk_player_edge(vk_player *player, unsigned outputs, bool *attend);

/* Gives the design's inputs from `now` on. Unless `alarm` is 0, call again after that time. */
unsigned vk_player_play(vk_player *player, vk_time now, unsigned outputs, vk_time *alarm);

/* Adds the situations that only the player knows of. */
void vk_player_cover(const vk_player *player, vk_coverage *coverage);

#endif
