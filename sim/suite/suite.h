/* The report on many vectors, made from how each one ended and the report.json in its folder. */
#ifndef VK_SUITE_SUITE_H
#define VK_SUITE_SUITE_H

#include "session/claim.h"

typedef struct {
    const char *name;    /* its folder under the suite's: "vkl128/init", "vkl128/init.netlist" */
    const char *sha256;  /* of its input, so that shards of different runs do not merge */
    bool in_shard;       /* it was run here; the others are listed for `vksim merge` */
    const char *problem; /* why it has no report.json, or NULL */
    vk_exit status;      /* of the process that ran it */
    const json_t *notes; /* of a qualification; or NULL */
} vk_suite_entry;

typedef struct {
    const char *folder;
    FILE *terminal;
    const char *title;       /* the user's, or NULL */
    json_t *design;          /* vk_design_identity, or NULL */
    const char *command;     /* reproduces the whole run: without --shard, --jobs and --out */
    const char *baseline;    /* an earlier report.json, or NULL */
    const char *const *keep; /* NULL, or a NULL-ended list of what the run reads */
    bool strict;
    vk_writes writes;  /* into each vector's folder */
    int shard, shards; /* 1 of 1 for a whole run */
    vk_suite_entry *entries;
    size_t count;
    json_t *skipped; /* NULL, or the names and reasons of vectors that are no part of the run */
    json_t *qualify, *failures; /* NULL, or what was asked and found: see qualification.h */
} vk_suite;

/* Call before running anything: claims the folder and those of the vectors. Whether or not that
 * succeeds, end with vk_suite_finish or vk_suite_abandon. */
bool vk_suite_begin(const vk_suite *suite, vk_claim *claim, vk_error *error);

/* Prints the table, writes report.json, junit.xml, summary.md and index.html for the whole run,
 * and gives the exit code. With VK_EXIT_BAD_INPUT the error says what could not be written, or that
 * an entry had a problem. */
vk_exit vk_suite_finish(const vk_suite *suite, vk_claim *claim, vk_error *error);

/* Leaves no report in the folder, the vectors' included, but for the baseline. */
void vk_suite_abandon(const vk_suite *suite, vk_claim *claim);

/* A vector's own report, if it says what its process did: a file can be changed, an exit code
 * cannot. */
json_t *vk_suite_load_vector(const char *folder, const vk_suite_entry *entry, vk_error *why);

#endif
