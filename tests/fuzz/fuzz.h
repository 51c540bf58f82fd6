/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads `prefix` and `data` as one capture, with the shortcuts and without, and aborts unless both
 * give the same edges, in order of time, or the same error. `choice` picks the flags. */
void read_both_ways(const char *prefix, const void *data, size_t size, size_t choice);

enum { WITH_A_PROBE = 5 }; /* the choice that reads a lone channel */

#endif
