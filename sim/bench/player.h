/* Plays a vector into a clocked design: counts its clocks, and gives each one its exact time. */
#ifndef VK_BENCH_PLAYER_H
#define VK_BENCH_PLAYER_H

#include "bench/script.h"

typedef struct {
    vk_script script;
    vk_model *model;
    vk_pins lines; /* those of the part's bus */
    bool may_skip;

    /* A clock lasts period + period_rest / clock_hz picoseconds. */
    int64_t clock_hz, period, period_rest;
    double clocks_per_ps;
    vk_time second;       /* the start of the present one */
    int64_t clock;        /* within that second */
    int64_t age;          /* clocks since time 0 */
    int64_t steady_since; /* the age at which a port last changed */
    unsigned outputs, inputs;
    vk_time deadline; /* the watchdog's, or VK_NEVER */
} vk_player;

/* The arguments must outlive the player. */
void vk_player_open(vk_player *player, const vk_vector *vector, const char *path, vk_model *model);

/* The design has had `clocks` rising edges since the last call (0 at first, for the edge at time
 * 0), and has these outputs. Sets its inputs for the edges to come. Returns after how many of them
 * to call again if no output changes before, or 0 at the vector's end, at script.now. */
int vk_player_clock(vk_player *player, int clocks, unsigned outputs, unsigned *inputs);

#endif
