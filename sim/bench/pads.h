/* What the wrapper round a master with `inout scl, sda` imports. sim/build/ports.c writes that. */
#ifndef VK_BENCH_PADS_H
#define VK_BENCH_PADS_H

/* The master drives a 1 on SDA, or else on SCL. */
void vk_bench_driven_high(long long now, unsigned char sda);

#endif
