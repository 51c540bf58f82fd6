/* What a bench's design prints, on its way to bench.log. Memory stays flat however much that is. */
#ifndef VK_BENCH_PRINTED_H
#define VK_BENCH_PRINTED_H

#include "base/error.h"

/* From now on it takes all that goes to `stdout`. Verilator's errors still reach the file behind
 * that. */
bool vk_printed_catch(vk_error *error);

/* Writes bench.log, unless nothing was printed. */
bool vk_printed_save(const char *folder, vk_error *error);

#endif
