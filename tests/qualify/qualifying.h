/* Qualifying in a test's scratch folder, into vksim-out. */
#ifndef TESTS_QUALIFY_QUALIFYING_H
#define TESTS_QUALIFY_QUALIFYING_H

#include "support/runs.h"

#define TICKING project("tests/qualify/masters/ticking_i2c.sv")
#define MODE0 project("tests/qualify/masters/mode0_wires.sv")

/* The number of a bug in those masters' lists; 0 for none. */
static inline void plant(int bug)
{
    write_scratch("bug.hex", text_of("%x\n", bug));
}

static inline json_t *report(void)
{
    return read_json(scratch("vksim-out/report.json"));
}

static inline json_t *failures(void)
{
    return json_object_get(report(), "failures");
}

static inline json_t *situation(const char *id)
{
    json_t *list = json_object_get(report(), "coverage");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(text_in(json_array_get(list, i), "id"), id) == 0)
            return json_array_get(list, i);
    return NULL;
}

static inline json_int_t count_of(const char *id)
{
    cr_assert_not_null(situation(id), "%s is not listed", id);
    return json_integer_value(json_object_get(situation(id), "count"));
}

#endif
