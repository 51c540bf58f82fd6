/* What a netlist shows and no simulation can: pins that may glitch, and inputs with no
 * synchroniser. */
#ifndef VK_PROVE_STRUCTURE_H
#define VK_PROVE_STRUCTURE_H

#include "model/model.h"
#include "prove/harness.h"

/* Gives the model its findings. */
bool vk_judge_structure(const vk_harness *harness, vk_model *model, vk_error *error);

#endif
