/* Plays a stimulus, times the intervals in it, and keeps the worst run for each goal. */
#ifndef VK_PROVE_WATCH_H
#define VK_PROVE_WATCH_H

#include "prove/goals.h"

typedef struct {
    size_t waiting, sending; /* the most steps until the design first sends, and the steps after */
    double deadline;         /* as vk_seconds() counts */
} vk_watch_span;

/* 64 runs at random. */
bool vk_watch_at_random(vk_goals *goals, vk_stimulus stimulus, vk_watch_span span, vk_error *error);

/* One given run, for one goal. `score` is VK_NO_SCORE if it has no such interval. Unless `witness`
 * is NULL, that then has the run, with its own copy of the bits. */
bool vk_watch_given(const vk_goals *goals, const vk_goal *goal, vk_stimulus stimulus,
                    int32_t *score, vk_witness **witness, vk_error *error);

/* Of a clock that only goes forward. */
double vk_seconds(void);

#endif
