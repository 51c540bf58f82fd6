/* The report on many vectors, made from the report.json in each one's folder. */
#ifndef VK_REPORT_SUITE_H
#define VK_REPORT_SUITE_H

#include "base/error.h"

#include <stdio.h>

typedef struct {
    const char *name;    /* its folder under the suite's: "vkl128/init", "vkl128/init.netlist" */
    const char *sha256;  /* of its input, so that shards of different runs do not merge */
    bool in_shard;       /* it was run here; the others are listed for `vksim merge` */
    const char *problem; /* why it has no report.json, or NULL */
} vk_suite_entry;

typedef struct {
    const char *folder;
    FILE *terminal;
    const char *command;  /* reproduces the whole run: without --shard, --jobs and --out */
    const char *baseline; /* an earlier report.json, or NULL */
    bool strict;
    int shard, shards; /* 1 of 1 for a whole run */
    const vk_suite_entry *entries;
    size_t count;
} vk_suite;

/* Call before running anything: removes what an earlier run wrote into the folder, its vectors'
 * folders included, and nothing else. A baseline inside the folder is kept for vk_suite_finish. */
bool vk_suite_begin(const vk_suite *suite, vk_error *error);

/* Prints the table, writes report.json, junit.xml, summary.md and index.html for the whole run,
 * and gives the exit code. With VK_EXIT_BAD_INPUT the error says what could not be written, or that
 * an entry had a problem. */
vk_exit vk_suite_finish(const vk_suite *suite, vk_error *error);

/* Whether a name leads to a folder under the suite's: it has no empty, "." or ".." part. */
bool vk_suite_name_is_safe(const char *name);

#endif
