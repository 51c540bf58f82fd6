/* Compares what happened with what the vector expects, and gives the model any finding. */
#ifndef VK_BENCH_EXPECTATIONS_H
#define VK_BENCH_EXPECTATIONS_H

#include "bench/script.h"

/* A `write` or `read`, once the master has answered its last byte. */
void vk_judge_transfer(const vk_script *script, const vk_step *step);

void vk_judge_expectation(const vk_script *script, const vk_step *step);

/* Passes the scoreboard's message on. */
void vk_tell_mismatch(vk_script *script);

/* The design has kept the script waiting for the watchdog's time. */
void vk_judge_hang(const vk_script *script);

/* The design has kept the simulation's time from moving. */
void vk_judge_endless_loop(const vk_script *script);

#endif
