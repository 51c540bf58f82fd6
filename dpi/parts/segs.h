/* A set of SEG pins. */
#ifndef VK_PARTS_SEGS_H
#define VK_PARTS_SEGS_H

#include "base/error.h"

#include <stdint.h>

enum { VK_MAX_SEG = 72 };

typedef struct {
    uint64_t word[2];
} vk_segs;

/* Runs its statement with `seg` as each pin of the set, upwards. */
#define VK_EACH_SEG(seg, set)                                                                      \
    for (int(seg) = vk_segs_next(set, 0); (seg) < VK_MAX_SEG; (seg) = vk_segs_next(set, (seg) + 1))

/* False for a number that no part has. */
static inline bool vk_segs_has(vk_segs set, int seg)
{
    return seg >= 0 && seg < VK_MAX_SEG && (set.word[seg / 64] >> seg % 64 & 1);
}

static inline void vk_segs_put(vk_segs *set, int seg, bool in)
{
    uint64_t bit = UINT64_C(1) << seg % 64;
    set->word[seg / 64] = in ? set->word[seg / 64] | bit : set->word[seg / 64] & ~bit;
}

/* The lowest pin from `seg` up, or VK_MAX_SEG. */
static inline int vk_segs_next(vk_segs set, int seg)
{
    for (unsigned at = (unsigned)seg; at < VK_MAX_SEG; at = (at | 63) + 1)
        if (set.word[at / 64] >> at % 64)
            return (int)at + __builtin_ctzll(set.word[at / 64] >> at % 64);
    return VK_MAX_SEG;
}

static inline int vk_segs_count(vk_segs set)
{
    return __builtin_popcountll(set.word[0]) + __builtin_popcountll(set.word[1]);
}

/* Reads "12" or, with the kind "SEG", "SEG12", and moves past it; -1 if it is neither. */
int vk_read_pin(const char **text, const char *kind);

/* Reads pins and runs of them, such as "0..5 13..24" or "SEG0-SEG5, 13". */
bool vk_segs_parse(const char *text, vk_segs *set, vk_error *error);

/* Writes "0-5, 13". */
void vk_segs_list(vk_segs set, char *text, size_t size);

#endif
