/* Mains hum on a probed pin. It shows in how the steps at one level differ from each other. */
#ifndef VK_CAPTURE_VOLTS_HUM_H
#define VK_CAPTURE_VOLTS_HUM_H

#include "capture/volts/step_levels.h"

/* That one fit takes. */
enum { VK_MOST_HUM_STEPS = 2048 };

/* The drive's, or zeros. */
typedef struct {
    size_t steps;
    vk_time length;
} vk_period;

typedef struct {
    double hz, cos, sin; /* what is to be taken out, in volts */
    double doubt;        /* what may be left on a level */
} vk_hum;

vk_hum vk_hum_fit(const vk_measured_step *steps, size_t count, size_t probe, vk_period period);

double vk_hum_mean(const vk_hum *hum, vk_time from, vk_time to);

#endif
