/* Settles the goals: runs at random, and the engines side by side, in rounds that grow longer. */
#ifndef VK_PROVE_SEARCH_H
#define VK_PROVE_SEARCH_H

#include "prove/goals.h"

typedef struct {
    const char *folder; /* for the engines' files */
    int jobs;
    double deadline; /* as vk_seconds() counts */

    /* Once the verdict stands, only so long is spent on finding the very shortest intervals. */
    double sharpening_seconds;
} vk_search;

/* Running out of time is no error: the goals say how far it came. */
bool vk_search_run(const vk_search *search, vk_goals *goals, vk_error *error);

#endif
