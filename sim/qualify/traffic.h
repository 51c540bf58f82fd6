/* Random transfers that are legal for a part. The glass stays dark until the last lines. */
#ifndef VK_QUALIFY_TRAFFIC_H
#define VK_QUALIFY_TRAFFIC_H

#include "qualify/recipe.h"

#include <stdio.h>

void vk_write_traffic(FILE *out, const vk_recipe *recipe, const vk_config *config);

#endif
