/* Running `vksim prove` in a test's scratch folder. Its report is that of a vector named "v". */
#ifndef TESTS_PROVE_PROVING_H
#define TESTS_PROVE_PROVING_H

#include "support/runs.h"

#include <math.h>

#define PROVE(...) HERE("prove", "--out", "vksim-out/v", __VA_ARGS__)

/* A module of designs.sv, at a microsecond a clock. */
#define DESIGN(...)                                                                                \
    PROVE("--part", "vkl128", "--clock", "1MHz", "--master", project("tests/prove/designs.sv"),    \
          "--top", __VA_ARGS__)

/* Of a check, or the severity of a finding; "" if the report has neither. */
static inline const char *status_of(const char *id)
{
    const json_t *item = item_in("v", id);
    return text_in(item, json_object_get(item, "status") ? "status" : "severity");
}

static inline const char *message_of(const char *id)
{
    return text_in(item_in("v", id), "message");
}

#define assert_is(id, status)                                                                      \
    cr_assert_str_eq(status_of(id), status, "%s is \"%s\"", id, status_of(id))

#define assert_proved(id, worst)                                                                   \
    do {                                                                                           \
        assert_is(id, "pass");                                                                     \
        cr_assert(json_is_true(json_object_get(item_in("v", id), "proved")));                      \
        assert_near_at(worst_of(id), worst, 0.002 + 1e-6 * fabs((double)(worst)), __FILE__,        \
                       __LINE__);                                                                  \
    } while (0)

#define assert_broken(id, worst)                                                                   \
    do {                                                                                           \
        assert_is(id, "fail");                                                                     \
        cr_assert_null(json_object_get(item_in("v", id), "proved"));                               \
        assert_near_at(worst_of(id), worst, 0.002 + 1e-6 * fabs((double)(worst)), __FILE__,        \
                       __LINE__);                                                                  \
    } while (0)

#endif
