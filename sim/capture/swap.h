/* Tells when a capture makes no sense as its lines are assigned, but would with them swapped. */
#ifndef VK_CAPTURE_SWAP_H
#define VK_CAPTURE_SWAP_H

#include "capture/reading/request.h"
#include "model/model.h"

enum { VK_SWAP_EDGES = 1 << 14 };

/* The capture's beginning, kept because a pipe cannot be read twice. Starts with count 0. */
typedef struct {
    size_t count;
    vk_edge edges[VK_SWAP_EDGES];
} vk_swap;

void vk_swap_keep(vk_swap *swap, const vk_edge *edges, size_t count);

/* How many transfers make sense as the lines are, less those that are broken; 0 if most do not. */
uint64_t vk_swap_sense(const vk_swap *swap, const vk_config *config);

/* The line whose signal each line should be read from; false if the present ones do as well.
 * `misleads`: as it is, some of the nonsense still reached the chip. */
bool vk_swap_find(const vk_swap *swap, const vk_config *config, size_t from[VK_MAX_LINES],
                  bool *misleads);

#endif
