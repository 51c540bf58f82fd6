#include "prove/aig.h"

#include "base/array.h"

#include <string.h>

void vk_aig_free(vk_aig *aig)
{
    free(aig->nodes);
    free(aig->table);
    *aig = (vk_aig){0};
}

vk_aig vk_aig_copy(const vk_aig *aig)
{
    vk_node *nodes = malloc(aig->room * sizeof *nodes);
    if (!nodes)
        return (vk_aig){.full = true};
    return (vk_aig){memcpy(nodes, aig->nodes, aig->count * sizeof *nodes), aig->count,
                    .room = aig->room};
}

static vk_lit add(vk_aig *aig, vk_node node)
{
    vk_error ignored;
    aig->full |= aig->count >= VK_AIG_MAX_NODES ||
                 !VK_MAKE_ROOM(aig->nodes, aig->room, aig->count + 2, &ignored);
    if (aig->full)
        return VK_FALSE;
    if (aig->count == 0)
        aig->nodes[aig->count++] = (vk_node){.kind = VK_NODE_FALSE};
    aig->nodes[aig->count] = node;
    return vk_lit_of(aig->count++);
}

vk_lit vk_aig_input(vk_aig *aig)
{
    return add(aig, (vk_node){.kind = VK_NODE_INPUT});
}

vk_lit vk_aig_latch(vk_aig *aig, bool unknown, bool of_design)
{
    vk_lit latch = add(aig, (vk_node){VK_NODE_LATCH, .unknown = unknown, .of_design = of_design});
    vk_aig_drive(aig, latch, latch);
    return latch;
}

void vk_aig_drive(vk_aig *aig, vk_lit latch, vk_lit next)
{
    if (!aig->full)
        aig->nodes[vk_node_of(latch)].a = next ^ (latch & 1);
}

static uint32_t *slot_of(const vk_aig *aig, vk_lit a, vk_lit b)
{
    size_t at = (a * UINT64_C(0x9E3779B97F4A7C15) + b * UINT64_C(0xC2B2AE3D27D4EB4F)) >> 32;
    for (;; at++) {
        uint32_t *slot = &aig->table[at & (aig->table_size - 1)];
        if (!*slot || (aig->nodes[*slot].a == a && aig->nodes[*slot].b == b))
            return slot;
    }
}

static bool grow_table(vk_aig *aig)
{
    size_t size = 1024;
    while (size < 4 * aig->count)
        size *= 2;
    uint32_t *table = calloc(size, sizeof *table);
    if (!table)
        return false;
    free(aig->table);
    aig->table = table;
    aig->table_size = size;
    for (uint32_t i = 0; i < aig->count; i++)
        if (aig->nodes[i].kind == VK_NODE_AND)
            *slot_of(aig, aig->nodes[i].a, aig->nodes[i].b) = i;
    return true;
}

vk_lit vk_and(vk_aig *aig, vk_lit a, vk_lit b)
{
    vk_lit low = a < b ? a : b, high = a < b ? b : a;
    if (low == VK_FALSE || low == vk_not(high))
        return VK_FALSE;
    if (low == VK_TRUE || low == high)
        return high;
    aig->full |= 2 * aig->count >= aig->table_size && !grow_table(aig);
    if (aig->full)
        return VK_FALSE;
    uint32_t *slot = slot_of(aig, low, high);
    if (!*slot)
        *slot = add(aig, (vk_node){VK_NODE_AND, .a = low, .b = high}) >> 1;
    return vk_lit_of(*slot);
}

vk_lit vk_or(vk_aig *aig, vk_lit a, vk_lit b)
{
    return vk_not(vk_and(aig, vk_not(a), vk_not(b)));
}

vk_lit vk_xor(vk_aig *aig, vk_lit a, vk_lit b)
{
    return vk_mux(aig, a, vk_not(b), b);
}

vk_lit vk_mux(vk_aig *aig, vk_lit select, vk_lit if_true, vk_lit if_false)
{
    if (if_true == if_false)
        return if_true;
    if (if_true == VK_TRUE)
        return vk_or(aig, select, if_false);
    if (if_false == VK_TRUE)
        return vk_or(aig, vk_not(select), if_true);
    vk_lit taken = vk_and(aig, select, if_true);
    return vk_or(aig, taken, vk_and(aig, vk_not(select), if_false));
}

vk_word vk_aig_countdown(vk_aig *aig, uint32_t top, vk_lit load, vk_lit runs)
{
    vk_word word = {0};
    while (word.width < 32 && top >> word.width)
        word.bits[word.width++] = vk_aig_latch(aig, false, false);
    vk_lit borrow = vk_and(aig, runs, vk_at_least(aig, &word, 1));
    for (int i = 0; i < word.width; i++) {
        vk_aig_drive(aig, word.bits[i],
                     vk_mux(aig, load, top >> i & 1, vk_xor(aig, word.bits[i], borrow)));
        borrow = vk_and(aig, borrow, vk_not(word.bits[i]));
    }
    return word;
}

vk_lit vk_at_least(vk_aig *aig, const vk_word *word, uint32_t least)
{
    vk_lit holds = VK_TRUE;
    for (int i = 0; i < 32; i++) {
        vk_lit bit = i < word->width ? word->bits[i] : VK_FALSE;
        holds = least >> i & 1 ? vk_and(aig, bit, holds) : vk_or(aig, bit, holds);
    }
    return holds;
}

bool *vk_aig_cone(const vk_aig *aig, const vk_lit *roots, size_t count, const bool *followed)
{
    bool *read = calloc(aig->count + 1, sizeof *read);
    vk_lit *stack = malloc((2 * aig->count + count + 1) * sizeof *stack);
    size_t depth = 0;
    while (stack && depth < count) {
        stack[depth] = roots[depth];
        depth++;
    }
    while (read && depth > 0) {
        size_t at = vk_node_of(stack[--depth]);
        if (at == 0 || read[at])
            continue;
        const vk_node *node = &aig->nodes[at];
        read[at] = true;
        if (node->kind == VK_NODE_AND)
            stack[depth++] = node->b;
        if (node->kind == VK_NODE_AND || (node->kind == VK_NODE_LATCH && followed && followed[at]))
            stack[depth++] = node->a;
    }
    if (!stack) {
        free(read);
        return NULL;
    }
    free(stack);
    return read;
}
