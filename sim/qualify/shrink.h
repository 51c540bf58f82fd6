/* Cuts a failing vector down to a short one that fails in the same way. */
#ifndef VK_QUALIFY_SHRINK_H
#define VK_QUALIFY_SHRINK_H

#include <stdbool.h>

typedef bool vk_still_fails(void *context, const char *text);

/* `text` is laid out as vk_recipe_write does, and only its traffic is cut. The result is for
 * free(), and NULL without memory. */
char *vk_shrink(const char *text, vk_still_fails *fails, void *context);

#endif
