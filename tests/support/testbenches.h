/* Builds testbenches as a user does, and reads their reports. */
#ifndef TESTS_SUPPORT_TESTBENCHES_H
#define TESTS_SUPPORT_TESTBENCHES_H

#include "support/support.h"

/* Has Verilator's make compile without optimising, and its runtime only once for all tests. */
void build_quickly(void);

/* Runs a line of a manual in `folder`. $1 and on are the arguments. */
#define SHELL_IN(folder, line, ...) RUN_IN(folder, "sh", "-ec", line, "sh", ##__VA_ARGS__)

/* The program that `verilator -Wall $(vksim flags --rtl) ARGUMENTS` makes, which must give no
 * warning. Tests that ask for one name share one build. Files are looked for in
 * tests/sv/testbenches. */
const char *bench(const char *name, const char *arguments);

/* Runs a program in this test's scratch folder, so that its report goes to vksim-out there. */
#define SIMULATE(...) RUN_IN(scratch("."), "timeout", "60", __VA_ARGS__)

/* A chip of the report in scratch(folder). */
json_t *chip_in(const char *folder, size_t index);
json_t *chip_named(const char *folder, const char *name);

/* By id. A check must be there; a finding is NULL when it is not. */
json_t *check_of(json_t *chip, const char *id);
json_t *finding_of(json_t *chip, const char *id);

const char *string_at(json_t *object, const char *key);
double number_at(json_t *object, const char *key);

#define assert_check(chip, id, status)                                                             \
    cr_assert_str_eq(string_at(check_of(chip, id), "status"), status, "%s is %s", id,              \
                     string_at(check_of(chip, id), "status"))

#endif
