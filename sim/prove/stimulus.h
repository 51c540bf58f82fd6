/* The inputs of a run of the harness, at random or as an engine gave them; playing them; and what
 * the bus did in a run that shows something. */
#ifndef VK_PROVE_STIMULUS_H
#define VK_PROVE_STIMULUS_H

#include "model/model.h"
#include "prove/harness.h"
#include "prove/lanes.h"

enum { VK_MAX_RUN_STEPS = 1 << 26 };

/* In a run at random: the lanes in which no device stretches SCL, and those that `any_start` is
 * for. */
#define VK_CALM_LANES UINT64_C(0x5555555555555555)
#define VK_ANY_START_LANES UINT64_C(0xFFFF000000000000)

typedef struct {
    bool any_start; /* a flip-flop with no initial value may start at 1 */
    uint64_t seed;

    /* Or, a bit for each node of the harness: its first value if it is a latch. Then for each step,
     * a bit for each input. After the last step the inputs stay as they are. */
    uint8_t *bits;
    size_t steps;
} vk_stimulus;

typedef struct {
    uint32_t node;
    uint64_t rise[8], fall[8]; /* the lanes in which it may, by the rarity of the step */
} vk_player_input;

typedef struct {
    const vk_aig *aig;
    vk_lit stretch;
    vk_stimulus stimulus;
    vk_lanes lanes;
    size_t step;         /* that stands in the lanes */
    const vk_lit *upset; /* latches to turn over at random */
    size_t upset_count;
    uint64_t chance;
    vk_player_input *inputs;
    size_t input_count;
} vk_stimulus_player;

/* Puts step 0 into the lanes. The input `stretch`, if any, is 0 in the calm ones. Free it even
 * after a failure. */
bool vk_stimulus_begin(vk_stimulus_player *player, const vk_aig *aig, vk_lit stretch,
                       vk_stimulus stimulus, vk_error *error);
void vk_stimulus_next(vk_stimulus_player *player);
void vk_stimulus_end(vk_stimulus_player *player);

/* For `bits`. */
size_t vk_stimulus_size(const vk_harness *harness, size_t steps);

typedef struct {
    int holders;
    vk_stimulus stimulus; /* it owns the bits */
    int lane;
    bool stretched;
    size_t late_step; /* in which SCL rises as late as it can, or SIZE_MAX */
    size_t steps, change_count;
    struct {
        uint32_t step;
        vk_pins pins;
    } changes[]; /* the first has the levels as the reset ends */
} vk_witness;

/* Both take NULL. */
vk_witness *vk_witness_hold(vk_witness *witness);
void vk_witness_drop(vk_witness *witness);

/* Gives the model the bus from `start` on, as a new beginning, and returns when it ends. */
vk_time vk_witness_replay(const vk_witness *witness, const vk_harness *harness, vk_model *model,
                          vk_time start);

#endif
