/* Chooses the latches that a question keeps. One that is cut may have any value in any step, which
 * keeps every real run and adds some. So a bad choice costs time, and never gives a wrong answer.
 */
#ifndef VK_PROVE_ABSTRACTION_H
#define VK_PROVE_ABSTRACTION_H

#include "prove/aiger.h"

/* How much a search may take. */
typedef struct {
    double seconds; /* of processor time, for each of its steps */

    /* Asked now and then. */
    bool (*is_wanted)(const void *context);
    const void *context;
} vk_allowance;

typedef struct {
    int reach;    /* no flip-flop is kept that lies more than so many others from the property */
    int mistakes; /* counterexamples at that reach that were no runs of the design */
} vk_abstraction;

/* Sets `kept`, by node, to as few as will do so that runs at random do not break the property. */
bool vk_keep_enough(const vk_property *property, vk_abstraction *abstraction,
                    const vk_allowance *allowance, bool *kept, vk_error *error);

/* After a mistake: the next choice is more careful. */
void vk_abstraction_refine(vk_abstraction *abstraction);

#endif
