/* Runs one vector over a range of one figure, and finds where each check begins to fail. */
#ifndef VK_SUITE_SWEEP_H
#define VK_SUITE_SWEEP_H

#include "suite/run.h"

enum { VK_SWEEP_MAX_STEPS = 200, VK_SWEEP_MAX_REFINE = 20 };

typedef struct {
    const char *path;
    const char *figure; /* as vk_vector_figure spells it */
    vk_unit unit;
    double from, to;
    int steps;  /* the points at first, both ends among them */
    int refine; /* how often each border between two of them is halved */
} vk_sweep;

/* Gives an empty plan the first point, so that a user's master can be fitted to it. */
bool vk_sweep_plan(const vk_sweep *sweep, vk_run *run, vk_error *error);

/* Adds the other points to the run's plan, plays them, and prints the table and the borders. */
bool vk_sweep_run(const vk_sweep *sweep, vk_run *run, FILE *terminal, vk_error *error);

#endif
