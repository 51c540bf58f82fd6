/* The functions that vk_bench.sv and vk_player.sv import. Their file is linked only into benches:
 * before main it reads the order (order.h) from standard input, and opens its session. */
#ifndef VK_BENCH_GLUE_H
#define VK_BENCH_GLUE_H

/* vk_player_edge: the time to the next edge, and under it a bit for `attend`. */
long long vk_bench_edge(int outputs);

int vk_bench_half_period(void);

/* vk_player_play: the alarm, and under it 32 bits of inputs. */
long long vk_bench_play(long long now, int outputs);

const char *vk_bench_dump_file(void);

#endif
