/* A vector's steps in progress: what to ask of the host next, and what to expect. */
#ifndef VK_BENCH_SCRIPT_H
#define VK_BENCH_SCRIPT_H

#include "bench/wires.h"
#include "model/model.h"
#include "vector/vector.h"

/* The I2C transfer that is on the bus. */
typedef struct {
    vk_time began;
    bool refused;
    uint32_t refused_byte; /* 0 is the address */
    uint32_t wrong_count, wrong_byte;
    uint8_t wrong_value;
} vk_exchange;

typedef struct {
    const vk_vector *vector;
    const char *path;
    vk_model *model; /* to look at the glass, and to add findings */
    vk_wires wires;

    vk_time now;      /* not always on a clock edge */
    vk_time resume;   /* nothing is played before this */
    unsigned outputs; /* of the design, see ports.h */
    unsigned command; /* until the design has taken it, or 0 */
    bool awaits_response;
    bool switches; /* the supply must be made as `powered` before the script goes on */
    bool done;

    size_t index;
    uint32_t phase; /* within the step */
    uint64_t played;
    size_t depth;
    struct {
        size_t first;
        int64_t left;
    } loops[VK_MAX_NESTING];

    bool unsent;    /* the host has taken something since it was last idle */
    bool bus_taken; /* between START and STOP, when the I2C master is never idle */
    bool powered;
    vk_time awake_from; /* the end of the chip's power-on reset */
    vk_exchange exchange;
} vk_script;

void vk_script_open(vk_script *script, const vk_vector *vector, const char *path);

/* Plays a little at `now`. False if it must wait for the design's outputs to change. */
bool vk_script_play(vk_script *script);

/* The I2C master has answered the last WRITE or READ. */
void vk_script_respond(vk_script *script);

#endif
