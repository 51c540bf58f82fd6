/* An and-inverter graph: logic as AND gates over inputs and latches, which all step together. */
#ifndef VK_PROVE_AIG_H
#define VK_PROVE_AIG_H

#include "base/error.h"

#include <stdint.h>

/* Twice a node's number, plus 1 if it is inverted. A gate's inputs come before it. */
typedef uint32_t vk_lit;

enum { VK_FALSE, VK_TRUE, VK_AIG_MAX_NODES = 4000000 };

#define VK_NO_LIT UINT32_MAX

typedef enum { VK_NODE_FALSE, VK_NODE_INPUT, VK_NODE_LATCH, VK_NODE_AND } vk_node_kind;

typedef struct {
    vk_node_kind kind;
    vk_lit a, b;    /* a gate's inputs; `a` is a latch's next value */
    bool unknown;   /* a latch that may start at 1 as well as at 0 */
    uint32_t word;  /* latches of one register have the same; 0 for one that every proof needs */
    bool of_design; /* a latch that is no part of the harness */
} vk_node;

/* Starts zeroed. Once it is `full`, nothing that was built since means anything. */
typedef struct {
    vk_node *nodes;
    size_t count, room;
    uint32_t *table; /* finds a gate by its inputs */
    size_t table_size;
    bool full;
} vk_aig;

/* A whole number, lowest bit first. */
typedef struct {
    int width;
    vk_lit bits[32];
} vk_word;

void vk_aig_free(vk_aig *aig);

vk_aig vk_aig_copy(const vk_aig *aig);

vk_lit vk_aig_input(vk_aig *aig);

/* It keeps its first value until vk_aig_drive says otherwise. */
vk_lit vk_aig_latch(vk_aig *aig, bool unknown, bool of_design);

/* `latch` may be inverted, which makes one that starts at 1. */
void vk_aig_drive(vk_aig *aig, vk_lit latch, vk_lit next);

vk_lit vk_and(vk_aig *aig, vk_lit a, vk_lit b);
vk_lit vk_or(vk_aig *aig, vk_lit a, vk_lit b);
vk_lit vk_xor(vk_aig *aig, vk_lit a, vk_lit b);
vk_lit vk_mux(vk_aig *aig, vk_lit select, vk_lit if_true, vk_lit if_false);

/* Starts at 0, takes `top` after a step with `load`, and else counts down to 0 while it `runs`. */
vk_word vk_aig_countdown(vk_aig *aig, uint32_t top, vk_lit load, vk_lit runs);

vk_lit vk_at_least(vk_aig *aig, const vk_word *word, uint32_t least);

/* For free(): for each node, whether the roots read it: within a step, or through the latches that
 * are `followed`, which may be NULL. */
bool *vk_aig_cone(const vk_aig *aig, const vk_lit *roots, size_t count, const bool *followed);

static inline vk_lit vk_not(vk_lit lit)
{
    return lit ^ 1;
}

static inline size_t vk_node_of(vk_lit lit)
{
    return lit >> 1;
}

static inline vk_lit vk_lit_of(size_t node)
{
    return (vk_lit)node << 1;
}

#endif
