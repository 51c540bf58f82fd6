/* The functions that vk_bench.sv imports. They own the bench's process, and end it. */
#ifndef VK_BENCH_GLUE_H
#define VK_BENCH_GLUE_H

/* Reads the order (order.h) from standard input, and opens its session. */
void *vk_bench_open(void);

/* vk_player_clock; at the vector's end it writes the report and exits with the verdict. */
int vk_bench_clock(void *handle, int clocks, unsigned outputs, unsigned *inputs);

#endif
