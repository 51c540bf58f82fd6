/* Samples, places and states in words. Each function adds to `text`. */
#ifndef VK_LOG_WORDING_H
#define VK_LOG_WORDING_H

#include "log/gauge.h"
#include "log/observer.h"

/* "t_LOW is 1250 ns, 50 ns under the 1300 ns minimum (VKL128 Rev.1.3 §10.3)." */
void vk_word_sample(const vk_gauge *gauge, const vk_sample *sample, const vk_place *place,
                    vk_status status, char *text, size_t size);

/* A sentence that says where `place` is, if it is anywhere. */
void vk_word_place(const vk_place *place, vk_bus bus, bool first_of_many, char *text, size_t size);

/* "on, 1/4 duty, 1/3 bias, 80 Hz" */
void vk_word_state(const vk_state *state, char *text, size_t size);

#endif
