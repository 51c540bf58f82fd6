/* As much of Criterion as the checkers' tests use, for mutation runs. Criterion takes longer to
 * start a test than most take to run, and every mutant would pay for that. */
#ifndef TESTS_MUTATE_CRITERION_H
#define TESTS_MUTATE_CRITERION_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct criterion_test {
    const char *category, *name;
    void (*run)(void);
    double timeout;
};

__attribute__((weak)) struct criterion_test *criterion_current_test;

void add_test(struct criterion_test *test);

#define Test(suite, title, ...)                                                                    \
    static void suite##_##title(void);                                                             \
    __attribute__((constructor)) static void add_##suite##_##title(void)                           \
    {                                                                                              \
        static struct criterion_test test = {#suite, #title, .run = suite##_##title, __VA_ARGS__}; \
        add_test(&test);                                                                           \
    }                                                                                              \
    static void suite##_##title(void)

#define cr_assert(holds, ...) ((holds) ? (void)0 : _Exit(1))
#define cr_assert_null(pointer, ...) cr_assert(!(pointer))
#define cr_assert_not_null(pointer, ...) cr_assert(pointer)
#define cr_assert_not(holds, ...) cr_assert(!(holds))
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b))
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b))
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b))
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b))
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp(a, b) == 0)
#define cr_skip_test(...) _Exit(0)

#endif
