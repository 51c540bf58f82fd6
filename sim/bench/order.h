/* What `vksim run` hands a bench on its standard input, as JSON: the very bytes of a vector and its
 * panel that it has checksummed, and how to report the run. */
#ifndef VK_BENCH_ORDER_H
#define VK_BENCH_ORDER_H

#include "vector/vector.h"

#include <jansson.h>

typedef struct {
    vk_vector_source source;
    const char *title, *folder;
    bool waves, strict, no_skip;
    bool foreign;      /* the master is the user's */
    bool stops_early;  /* once the scoreboard has failed */
    json_t *described; /* the report's "what was run": a text for each key; and its "design" */
} vk_order;

bool vk_order_write(const vk_order *order, FILE *stream, vk_error *error);

/* Parses the vector too. Both last as long as the bench. */
bool vk_order_read(vk_order *order, vk_vector *vector, FILE *stream, vk_error *error);

#endif
