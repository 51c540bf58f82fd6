/* A question for ABC as an AIGER file, and its counterexample as a stimulus. */
#ifndef VK_PROVE_AIGER_H
#define VK_PROVE_AIGER_H

#include "prove/stimulus.h"

typedef struct {
    const vk_harness *harness;
    const vk_aig *aig; /* the harness's, with more added */
    vk_lit bad, ends;  /* the interval ends too soon; it ends at all */
    bool stretched;
} vk_property;

typedef struct {
    vk_aig aig; /* the question's own */
    vk_lit bad, ends;
    size_t *origin; /* for each of its inputs: the property's node */
    size_t input_count;
    vk_lit *latches; /* by the property's node, for those that are kept */
    bool whole;      /* no latch was cut */
} vk_question;

/* Can `bad` ever be true, if each latch that is not `kept` is an input? Free it even after a
 * failure. */
bool vk_question_pose(vk_question *question, const vk_property *property, const bool *kept,
                      vk_error *error);
void vk_question_free(vk_question *question);

bool vk_question_write(const vk_question *question, const char *path, vk_error *error);

/* Reads what ABC's `write_cex -a` wrote, as inputs and first values for the whole harness. The bits
 * are for free(). */
bool vk_question_read_run(const vk_question *question, const vk_harness *harness, const char *path,
                          vk_stimulus *stimulus, vk_error *error);

#endif
