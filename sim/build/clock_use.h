/* Whether a design could tell a clock of no width, which is quicker to simulate, from a real one.
 */
#ifndef VK_BUILD_CLOCK_USE_H
#define VK_BUILD_CLOCK_USE_H

#include <stdbool.h>

/* True only if the preprocessed Verilog does nothing with clk_i but to declare it, wait for its
 * rise, and pass it by name to its own modules, which do likewise. Any doubt gives false. */
bool vk_takes_only_rises(const char *text);

#endif
