/* Runs a SystemVerilog bench of this folder. */
#ifndef TESTS_RTL_SIMULATE_H
#define TESTS_RTL_SIMULATE_H

#include "model/model.h"
#include "support/support.h"

/* `arguments` are words for simulate.sh: the bench, its parameters and its settings. Returns what
 * it printed. A run that does not finish fails the test, with the command that repeats it. The
 * seed is 1, or $VK_SEED. */
const char *simulate(const char *arguments);

/* The line after the one that `text` is in. */
const char *next_line(const char *text);

vk_config config_for(const char *part);
vk_model *model_of(const vk_config *config);

#endif
