/* What `vksim run` hands a bench on its standard input: one parsed vector, and how to report it. */
#ifndef VK_BENCH_ORDER_H
#define VK_BENCH_ORDER_H

#include "vector/vector.h"

typedef struct {
    char version[16];
    size_t own_size;
    size_t part_index;

    vk_vector vector;
    char path[VK_PATH_MAX];
    char title[VK_PATH_MAX];
    char folder[VK_PATH_MAX];
    bool waves, strict;
    bool foreign; /* the master is the user's */

    size_t described_size;
    char described[8 * VK_PATH_MAX]; /* keys and values in turn, each ended by NUL */
} vk_order;

/* Adds a line to the report's "what was run". */
void vk_order_describe(vk_order *order, const char *key, const char *value);

bool vk_order_write(vk_order *order, FILE *stream, vk_error *error);

/* vk_vector_free releases what this allocates. */
bool vk_order_read(vk_order *order, FILE *stream, vk_error *error);

#endif
