/* Seeded chance that is the same on every machine: SplitMix64. C leaves the order of a call's
 * arguments open, so throw only once in a statement. */
#ifndef VK_QUALIFY_DICE_H
#define VK_QUALIFY_DICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} vk_dice;

static inline uint64_t vk_throw(vk_dice *dice)
{
    uint64_t z = dice->state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

static inline void vk_dice_mix(vk_dice *dice, uint64_t value)
{
    dice->state = vk_throw(dice) ^ value;
}

/* Both ends included. */
static inline int64_t vk_between(vk_dice *dice, int64_t least, int64_t most)
{
    uint64_t thrown = vk_throw(dice);
    return most > least ? least + (int64_t)(thrown % ((uint64_t)(most - least) + 1)) : least;
}

static inline bool vk_one_in(vk_dice *dice, int64_t count)
{
    return vk_between(dice, 1, count) == 1;
}

#endif
