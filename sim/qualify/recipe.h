/* All that one random vector is made from, and its text. */
#ifndef VK_QUALIFY_RECIPE_H
#define VK_QUALIFY_RECIPE_H

#include "config/config.h"
#include "parts/situations.h"

/* What all vectors of a qualification share. */
typedef struct {
    const vk_part *part;
    const char *const *settings; /* NULL-ended: "pullup=4.7k", each valid and given once */
    size_t waiver_count;
    vk_waiver waivers[VK_MAX_WAIVERS];
    const char *left_out[VK_SITUATION_COUNT]; /* the reason, or NULL */
} vk_campaign;

/* Each seed gives one vector of each. All have random traffic, at every pace. */
typedef enum {
    VK_WITH_VALUES,  /* every value, long pauses, and no reset to hide a counter's overflow */
    VK_WITH_RESETS,  /* and a long transfer */
    VK_WITH_STRETCH, /* these two may ask more than a master needs to do */
    VK_WITH_SLOW_EDGES,
    VK_THEME_COUNT,
    VK_FOR_A_PROOF /* only the settings */

} vk_theme;

typedef struct {
    const vk_campaign *campaign;
    int32_t clock_hz;
    double vdd;
    int64_t seed;
    vk_theme theme;

    /* Neither changes the rest of the vector. */
    bool stretches;
    int rise_ns; /* of a board of its own, or 0 */
} vk_recipe;

/* The chip and the user's board. */
void vk_recipe_config(const vk_recipe *recipe, vk_config *config);

/* The vector, for free(); or NULL without memory. Blank lines part its settings, its traffic, and
 * the lines that switch the display on. */
char *vk_recipe_write(const vk_recipe *recipe);

#endif
