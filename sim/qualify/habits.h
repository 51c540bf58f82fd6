/* Random `pace`, `stall`, `stretch`, `words` and `reset` lines, and what they cost in time. */
#ifndef VK_QUALIFY_HABITS_H
#define VK_QUALIFY_HABITS_H

#include "qualify/dice.h"
#include "qualify/recipe.h"

#include <stdio.h>

/* Times are in ns. */
typedef struct {
    FILE *out;
    const vk_recipe *recipe;
    vk_dice dice;
    bool i2c;
    int64_t clock, bit;                  /* a bit as the fastest master would send it, about */
    int64_t longest_pause;               /* within a transfer */
    int64_t spent, per_command, per_bit; /* about; the last two by the patterns */
} vk_writer;

void vk_writer_open(vk_writer *writer, FILE *out, const vk_recipe *recipe, const vk_config *config);

static inline bool vk_may_try(const vk_writer *writer, vk_situation situation)
{
    const vk_campaign *campaign = writer->recipe->campaign;
    return vk_part_has_situation(campaign->part, situation) && !campaign->left_out[situation];
}

/* New patterns, for the next few transfers. */
void vk_write_habits(vk_writer *writer);

/* Patterns under which so many commands fill every queue, that of the responses too. With 0, no
 * response waits. */
void vk_write_flood(vk_writer *writer, int64_t commands);

/* Patterns under which one of the next few commands comes after any time-out has run out. */
void vk_write_long_pause(vk_writer *writer);

void vk_write_reset(vk_writer *writer);

/* A `wait`, for a few clocks or bits; or `at_length`. */
void vk_write_rest(vk_writer *writer, bool at_length);

#endif
