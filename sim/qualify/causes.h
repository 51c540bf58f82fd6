/* From the vectors in which something went wrong to a few causes, each with a short vector. */
#ifndef VK_QUALIFY_CAUSES_H
#define VK_QUALIFY_CAUSES_H

#include "suite/run.h"

/* For trials that have been played, and whose `recipe` is a vk_recipe. Gives each its notes, and
 * the suite its failures (suite/qualification.h). */
bool vk_find_causes(vk_run *run, vk_error *error);

#endif
