/* Plays a vector into a clocked design: when its clock rises, and what its inputs are. */
#ifndef VK_BENCH_PLAYER_H
#define VK_BENCH_PLAYER_H

#include "bench/script.h"

typedef struct {
    vk_script script;
    const vk_time *chip_wakes; /* when the chip next moves a line by itself */
    bool foreign, may_skip;

    /* A clock lasts period + period_rest / clock_hz picoseconds. */
    int64_t clock_hz, period, period_rest;
    vk_time next_edge;
    int64_t rest;         /* that next_edge was rounded down by, in the same fraction */
    int64_t edges;        /* so far */
    int64_t steady_since; /* the edge at which a port last changed */
    int64_t taken_at;     /* the edge that took the last command */
    unsigned sampled;

    vk_time due;      /* when the script or the wires next act */
    vk_time alarm;    /* the call that was last asked for between two edges */
    vk_time deadline; /* the watchdog's, or VK_NEVER */
} vk_player;

/* The arguments must outlive the player. A `foreign` master is the user's. Set `chip_wakes` and the
 * script's model before the first call below. */
void vk_player_open(vk_player *player, const vk_vector *vector, const char *path, bool foreign);

/* The clock is about to rise, first at time 0, and finds these outputs. Returns the time to the
 * next rise. `attend` asks for vk_player_play after this one, even if no output changes. */
vk_time vk_player_edge(vk_player *player, unsigned outputs, bool *attend);

/* Gives the design's inputs from `now` on. Unless `alarm` is 0, call again after that time. */
unsigned vk_player_play(vk_player *player, vk_time now, unsigned outputs, vk_time *alarm);

#endif
