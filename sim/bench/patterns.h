/* A vector's `pace`, `stall`, `stretch` and `words` in progress. */
#ifndef VK_BENCH_PATTERNS_H
#define VK_BENCH_PATTERNS_H

#include "bench/monitor.h"

/* A list that is taken in turn, round and round. */
typedef struct {
    const uint8_t *turns; /* vk_turn */
    uint64_t count, next; /* the pattern is off with none */
} vk_pattern;

/* That of a line, from its first turn. */
vk_pattern vk_pattern_of(const vk_vector *vector, const vk_step *step);

vk_turn vk_pattern_take(vk_pattern *pattern);

/* A turn of `pace` or `stall` that has begun. */
typedef struct {

    vk_turn turn;
    vk_time from;
    uint64_t ending; /* the commands' count of that name, as it began */
} vk_delay;

void vk_delay_begin(vk_delay *delay, vk_turn turn, vk_time from, const vk_monitor *monitor);

/* When it is over; or, while it waits for its bit, when to ask again at the latest. */
vk_time vk_delay_end(vk_delay *delay, vk_time now, const vk_monitor *monitor);

/* A device that holds SCL low. In its own clocks it has SDA ready only just before it lets go. */
typedef struct {
    const vk_vector *vector;
    const vk_step *step;
    vk_pattern pattern;
    vk_time lead; /* SDA's on SCL */
    uint64_t falls, count;
    vk_time length;
    vk_time scl_until, sda_from, sda_until; /* VK_NEVER while the master holds SCL itself */
} vk_stretcher;

void vk_stretcher_open(vk_stretcher *stretcher, const vk_vector *vector);

/* The lines that it holds low from `now` on, given the master's. Brings `due` forward to its next
 * move. */
vk_pins vk_stretcher_play(vk_stretcher *stretcher, const vk_monitor *monitor, vk_edge host,
                          vk_time *due);

static inline void vk_stretcher_let_go(vk_stretcher *stretcher)
{
    stretcher->scl_until = stretcher->sda_until = 0;
}

#endif
