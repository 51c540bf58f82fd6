/* A vector's steps in progress: what to ask of the host next, and what to expect. */
#ifndef VK_BENCH_SCRIPT_H
#define VK_BENCH_SCRIPT_H

#include "bench/patterns.h"
#include "bench/scoreboard.h"
#include "bench/wires.h"
#include "model/model.h"

/* The responses so far to an I2C `write` or `read`. */
typedef struct {
    uint32_t transfer;
    vk_time began;
    bool refused;
    uint32_t refused_byte; /* 0 is the address */
    uint32_t wrong_count, wrong_byte;
    uint8_t wrong_value;
} vk_exchange;

/* A `reset` that has yet to come. */
typedef struct {
    const vk_step *step; /* or NULL */
    vk_reset asked;
    uint64_t falls; /* the monitor's count, at its bit */
    vk_time at;     /* VK_NEVER until then */
    bool awaited;   /* its transfer has been offered, and the script goes no further */
} vk_coming_reset;

typedef struct {
    const vk_vector *vector;
    const char *path;
    vk_model *model; /* to look at the glass, and to add findings */
    vk_wires wires;
    vk_scoreboard board;

    vk_time now;      /* not always on a clock edge */
    vk_time resume;   /* nothing is played before this */
    vk_time retry;    /* when it cannot go on: the time of its own that it waits for, or VK_NEVER */
    unsigned outputs; /* of the design, see ports.h */
    unsigned command; /* until the design has taken it, or 0 */
    unsigned junk;    /* on the command's inputs while there is none */
    vk_time taken_at; /* the last one */
    uint32_t unanswered;
    bool in_reset;
    bool switches; /* the chip must be called, with its supply as `powered`, before the script goes
                      on */
    bool done;

    size_t index;
    uint32_t phase;      /* within the step */
    uint32_t bits_given; /* of its frame */
    uint64_t played;
    size_t depth;
    struct {
        size_t first;
        int64_t left;
    } loops[VK_MAX_NESTING];

    vk_pattern pace, stall, words;
    const vk_step *stretch;
    bool follows_bus; /* one of those or a reset has been met, which wait for its edges */
    vk_delay pause;   /* before the next command, */
    bool pausing;     /* once it has begun */
    vk_coming_reset reset;
    uint64_t back_to_back, late_commands;

    bool unsent;    /* the host has taken something since it was last idle */
    bool bus_taken; /* within a transfer, when the master is never idle */
    bool clearing;  /* likewise after a `send` with no START, until a STOP */
    bool dropping;  /* the rest of a transfer that was reset */
    bool powered;
    vk_time awake_from; /* the end of the chip's power-on reset */
    uint32_t transfers;
    vk_time began; /* the last of them */
    vk_exchange exchange;
} vk_script;

void vk_script_open(vk_script *script, const vk_vector *vector, const char *path);

/* Plays a little at `now`. False if it must wait for the design's outputs to change, or for
 * `retry`. */
bool vk_script_play(vk_script *script);

/* The outputs hold the I2C master's response to this command. */
void vk_script_respond(vk_script *script, vk_command *command);

/* When the reset is to come, or VK_NEVER. */
vk_time vk_script_reset_time(vk_script *script);

/* It has come, and the commands under way are dropped. */
void vk_script_take_reset(vk_script *script);

#endif
