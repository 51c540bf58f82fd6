/* Holds a master to its contract (docs/master.md): the bus against the commands, the responses
 * against the bus, idle_o against both, and all three against a reset. */
#ifndef VK_BENCH_SCOREBOARD_H
#define VK_BENCH_SCOREBOARD_H

#include "bench/monitor.h"

enum {
    VK_IDLE_LAG_EDGES = 4, /* after which a command has reached idle_o */
    VK_LET_GO_EDGES = 16,  /* after a reset: time for a synchroniser and the pads' registers */
};

typedef struct {
    vk_commands_under_way commands;
    vk_monitor monitor;

    bool blind; /* the design is no master */

    /* The caller's, to keep up to date. */
    bool in_reset;
    bool accepts;   /* rsp_ready_i */
    bool held;      /* SCL, by a stretch */
    bool disturbed; /* by the vector, and the master has not shown since that it is in step */
    bool skewed;

    vk_edge latest;   /* of the master's pins, which may yet change again at that time */
    bool was_held;    /* before that */
    unsigned outputs; /* at the last edge that it looked at */
    bool watchful;    /* it must look at the next, even if they are the same */
    bool letting_go;  /* from a reset until the lines are free */
    bool waited;      /* a response was there, and was not taken */
    uint32_t reset_line;
    int64_t edges_since_reset, woke_at;
    vk_time progress_at;
    uint64_t responses, stalls;

    /* For the caller to take. After a failure it has nothing more to say. */
    char message[VK_MISMATCH_MAX];
    bool failed;
} vk_scoreboard;

void vk_scoreboard_open(vk_scoreboard *board, const vk_vector *vector);

/* The master's pins from `now` on. */
void vk_scoreboard_pins(vk_scoreboard *board, vk_time now, vk_pins pins);

/* The clock is about to rise, for the `edge`th time. It `takes` the command that is on offer. */
void vk_scoreboard_clock(vk_scoreboard *board, vk_time now, int64_t edge, unsigned outputs,
                         bool takes);

/* The command that the next response is for, or NULL. */
vk_command *vk_scoreboard_awaited(vk_scoreboard *board);

/* A line of the vector resets the master. */
void vk_scoreboard_reset(vk_scoreboard *board, uint32_t line);

/* The master is idle, and the vector's disturbances are over. */
void vk_scoreboard_rest(vk_scoreboard *board);

/* The master has hung. */
void vk_scoreboard_give_up(vk_scoreboard *board);

#endif
