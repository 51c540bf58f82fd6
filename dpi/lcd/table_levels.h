/* Holds the pins against the levels in the datasheet's tables. */
#ifndef VK_LCD_TABLE_LEVELS_H
#define VK_LCD_TABLE_LEVELS_H

#include "lcd/glass_measure.h"

/* The pin that is farthest, as a step of `piece` ends, from the level that the table gives it.
 * `whole` is the regular period whose scan those steps follow, from `phase` on; it may be `piece`
 * itself. The doubts of probed levels gain `rail_doubt`. */
vk_level_error vk_table_level_error(const vk_display *whole, const vk_display *piece, vk_time phase,
                                    const vk_real_steps *real, double rail_doubt,
                                    const vk_recording *probes, const vk_config *config);

#endif
