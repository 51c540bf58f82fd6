/* The growing list of steps, and their data. */
#include "vector/parser.h"

#include <stdlib.h>
#include <string.h>

static void *with_room(void *array, size_t *room, size_t needed, size_t item_size)
{
    if (array && needed <= *room)
        return array;
    *room = needed * 2 + 64;
    return realloc(array, *room * item_size);
}

vk_step *vk_add_step(vk_parser *parser, vk_action action)
{
    vk_vector *vector = parser->vector;
    vk_step *steps =
        with_room(vector->steps, &parser->step_room, vector->step_count + 1, sizeof *steps);
    if (!steps) {
        vk_error_set(parser->error, "out of memory");
        return NULL;
    }
    vector->steps = steps;
    parser->steps_played++;
    vk_step *step = &steps[vector->step_count++];
    *step = (vk_step){.action = (uint8_t)action, .line = (uint32_t)parser->line};
    step->offset = (uint32_t)vector->data_size;
    return step;
}

bool vk_add_data(vk_parser *parser, const void *data, size_t size)
{
    vk_vector *vector = parser->vector;
    if (vector->data_size + size > VK_MAX_VECTOR_DATA)
        return vk_fail(parser->error, "the vector holds over %d MB of data: use `repeat`",
                       VK_MAX_VECTOR_DATA >> 20);
    uint8_t *store = with_room(vector->data, &parser->data_room, vector->data_size + size, 1);
    if (!store)
        return vk_fail(parser->error, "out of memory");
    vector->data = store;
    memcpy(store + vector->data_size, data, size);
    vector->data_size += size;
    vector->steps[vector->step_count - 1].size += (uint32_t)size;
    return true;
}
