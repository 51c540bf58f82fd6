/* The growing list of steps, and their data. */
#include "base/array.h"
#include "vector/parser.h"

#include <string.h>

bool vk_add_step(vk_parser *parser, vk_step step)
{
    vk_vector *vector = parser->vector;
    if (!VK_MAKE_ROOM(vector->steps, parser->step_room, vector->step_count + 1, parser->error))
        return false;
    step.line = (uint32_t)parser->line;
    vector->steps[vector->step_count++] = step;
    parser->steps_played++;
    return true;
}

bool vk_add_data(vk_parser *parser, const void *data, size_t size)
{
    vk_vector *vector = parser->vector;
    if (vector->data_size + size > VK_MAX_VECTOR_DATA)
        return vk_fail(parser->error, "the vector holds over %d MB of data: use `repeat`",
                       VK_MAX_VECTOR_DATA >> 20);
    if (!VK_MAKE_ROOM(vector->data, parser->data_room, vector->data_size + size, parser->error))
        return false;
    memcpy(vector->data + vector->data_size, data, size);
    vk_step *step = &vector->steps[vector->step_count - 1];
    step->size += (uint32_t)size;
    vector->data_size += size;
    step->offset = (uint32_t)vector->data_size - step->size;
    return true;
}
