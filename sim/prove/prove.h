/* Proves one design's bus timing for one part, clock and supply, and writes the usual report. */
#ifndef VK_PROVE_PROVE_H
#define VK_PROVE_PROVE_H

#include "build/master.h"

#include <jansson.h>

#define VK_PROVE_DEFAULT_TIME VK_SECONDS(600)

/* What is 0 or NULL has its default, or is left out. */
typedef struct {
    const vk_master *master; /* that has been read; NULL for vksim's own, */
    const vk_design *own;    /* with its parameters as in a vector */
    const vk_config *config; /* the part, its supply and board, and the waivers */
    int32_t clock_hz;
    const char *const *ports, *const *ties; /* NULL-ended: ROLE=NAME, and NAME=VALUE */
    vk_time time;                           /* allowed */
    int jobs;
    bool strict;

    const char *folder, *title;
    const char *command; /* that reproduces it */
    json_t *design;      /* the report's member of that name */
    const char *baseline;
    FILE *terminal;
} vk_prove_request;

/* Gives the report's exit code. With VK_EXIT_BAD_INPUT the error says why, and the folder has no
 * report. It may be called in a job of a pool; an interrupt ends all that it has started. */
vk_exit vk_prove(const vk_prove_request *request, vk_error *error);

#endif
