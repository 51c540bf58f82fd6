/* Running vectors in a test's scratch folder, and reading what they leave there. */
#ifndef TESTS_SUPPORT_RUNS_H
#define TESTS_SUPPORT_RUNS_H

#include "support/support.h"

/* A VKL128 with its RAM cleared and its display on: five lines. */
#define VKL128_ON "part vkl128\npanel vkl128-7seg\nwait 2ms\nwrite 00 00*16\nwrite C8\n"

/* vksim in the scratch folder. */
#define HERE(...) RUN_IN(scratch(""), project("build/vksim"), __VA_ARGS__)

/* Runs `text` as v.vec, into vksim-out/v. */
outcome play(const char *text);

/* From the report in vksim-out/<name>; NULL if it has no check or finding with this id. */
json_t *item_in(const char *name, const char *id);
double worst_of(const char *id);
const char *text_in(const json_t *object, const char *key);

/* The paths under a folder that match a pattern, a line each. */
const char *found_in(const char *folder, const char *pattern);
size_t lines_in(const char *text);

/* Makes VKSIM_CACHE a cache of this test's own, which has only what all benches share. */
const char *use_own_cache(void);

#endif
