/* What makes a suite's report that of `vksim qualify`. It needs only what a shard's report holds,
 * so a merge gives the same as one run.
 *
 * A vector's notes are "corner", and if something is wrong with it "cause" and perhaps
 * "only_under". A failure has one of those two as its "cause", and the "vector" that it was shrunk
 * from. */
#ifndef VK_SUITE_QUALIFICATION_H
#define VK_SUITE_QUALIFICATION_H

#include "report/document.h"

#define VK_NOTE_KEYS VK_LIST("corner", "proof", "cause", "only_under")

/* Adds the notes to a vector's summary, and leaves only its problems there. What goes wrong only
 * under a condition that the master need not meet becomes a warning. */
void vk_qualify_summary(json_t *summary, const json_t *notes);

/* In place of vk_judge_suite. It also tells each of the `failures` once, and counts a situation
 * that never came about as undecided. */
void vk_conclude_qualification(json_t *document, json_t *failures);

#endif
