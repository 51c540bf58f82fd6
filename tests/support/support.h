/* Scratch files and child processes for tests. Anything that goes wrong fails the test, and
 * returned strings live until the test's process ends. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <criterion/criterion.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    int status; /* the exit code, or 128 + the signal */
    const char *out, *err;
} outcome;

const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* An absolute path in this test's own folder under build/scratch, which starts empty. */
const char *scratch(const char *name);

/* An absolute path in the project, such as project("build/vksim"). */
const char *project(const char *name);

/* Writes scratch(name), making its folders, and returns that path. */
const char *write_scratch(const char *name, const char *text);
const char *write_scratch_bytes(const char *name, const void *bytes, size_t size);

const char *read_file(const char *path);
json_t *read_json(const char *path);
bool exists(const char *path);

/* Runs a NULL-ended argument list in `folder` (NULL: the project's root). */
outcome run_in(const char *folder, const char *const *argv);

#define RUN(...) run_in(NULL, (const char *const[]){__VA_ARGS__, NULL})
#define RUN_IN(folder, ...) run_in(folder, (const char *const[]){__VA_ARGS__, NULL})
#define VKSIM(...) RUN(project("build/vksim"), __VA_ARGS__)

/* Seeded, and the same on every machine. */
void seed_chance(uint64_t seed);
int64_t below(int64_t limit);

void assert_contains_at(const char *text, const char *part, const char *file, int line);
void assert_status_at(outcome result, int status, const char *file, int line);
void assert_text_at(const char *actual, const char *expected, const char *file, int line);
void assert_near_at(double actual, double expected, double within, const char *file, int line);

#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)
#define assert_status(result, status) assert_status_at(result, status, __FILE__, __LINE__)

#endif
