/* Runs `vksim check` and looks into what it wrote. */
#ifndef TESTS_SUPPORT_CHECKED_H
#define TESTS_SUPPORT_CHECKED_H

#include "support/support.h"

/* The results go to scratch("out"). */
#define CHECK(...) VKSIM("check", "--out", scratch("out"), __VA_ARGS__)

/* The first chip in the report.json of a folder; NULL is scratch("out"). */
json_t *chip_in(const char *folder);

/* The member of a chip's "checks" or "findings" with this id, or NULL. */
json_t *entry_of(const json_t *chip, const char *list, const char *id);

/* "" when there is no such string. */
const char *text_at(const json_t *object, const char *key);
double number_at(const json_t *object, const char *key);

/* The lines of scratch("out/transfers.jsonl"), as an array. */
json_t *transfers(void);

#define status_of(id) text_at(entry_of(chip_in(NULL), "checks", id), "status")
#define finding(id) entry_of(chip_in(NULL), "findings", id)

#endif
