/* Arrays that grow. */
#ifndef VK_BASE_ARRAY_H
#define VK_BASE_ARRAY_H

#include "base/error.h"

#include <stdlib.h>

/* Whether there is room for `needed` items now. `room` counts those that `array` can hold, and both
 * start as 0. After a failure they are as they were. */
#define VK_MAKE_ROOM(array, room, needed, error)                                                   \
    ((array) = vk_with_room(array, &(room), needed, sizeof *(array)),                              \
     (room) >= (needed) || vk_fail(error, "out of memory"))

static inline void *vk_with_room(void *array, size_t *room, size_t needed, size_t item_size)
{
    size_t larger = needed + needed / 2 + 64;
    void *grown = needed > *room ? realloc(array, larger * item_size) : NULL;
    *room = grown ? larger : *room;
    return grown ? grown : array;
}

#endif
