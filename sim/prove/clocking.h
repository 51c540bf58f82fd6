/* Turns flip-flops with clocks and asynchronous resets into latches that all step together. A step
 * is one period of the clock, or half of one if the logic uses both edges. */
#ifndef VK_PROVE_CLOCKING_H
#define VK_PROVE_CLOCKING_H

#include "prove/logic.h"

typedef struct {
    const vk_logic *logic;
    vk_aig *aig;
    vk_lit *inputs; /* by the logic's node; they stand for a whole step */
    vk_lit *stored; /* by flip-flop */
    vk_lit *copies; /* by the logic's node */
    vk_lit clock;
    vk_lit unfed;  /* an awaited input that was read, or VK_NO_LIT */
    vk_lit looped; /* a flip-flop that resets itself, or VK_NO_LIT */
} vk_clocking;

/* Free it even after a failure. With `of_design`, a flip-flop with no initial value may start at
 * either level; otherwise at 0. */
bool vk_clocking_init(vk_clocking *clocking, const vk_logic *logic, vk_aig *aig, bool of_design,
                      vk_error *error);
void vk_clocking_free(vk_clocking *clocking);

/* An input of the logic is free unless it is fed. One that is awaited must not be read before. */
void vk_clocking_await(vk_clocking *clocking, vk_lit input);
void vk_clocking_feed(vk_clocking *clocking, vk_lit input, vk_lit value);

/* A signal of the logic, as it stands during a step. */
vk_lit vk_clocking_now(vk_clocking *clocking, vk_lit lit);

/* The same if that has been worked out, and else VK_NO_LIT. */
vk_lit vk_clocking_known(const vk_clocking *clocking, vk_lit lit);

/* Gives the latches their next values. */
bool vk_clocking_close(vk_clocking *clocking, vk_error *error);

#endif
