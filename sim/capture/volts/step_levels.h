/* Measures the probed pins in one step: their means, and the levels that they come to. */
#ifndef VK_CAPTURE_VOLTS_STEP_LEVELS_H
#define VK_CAPTURE_VOLTS_STEP_LEVELS_H

#include "capture/volts/step_times.h"

/* Three means, late in a step, give an exponential curve. */
enum { VK_STEP_PARTS = 3 };

typedef struct {
    size_t coms, count;
    const vk_trace *list[VK_CAPTURE_MAX_PROBES]; /* the COMs first */
} vk_probes;

typedef struct {
    double end;    /* where the pin has come to as the step ends, */
    double driven; /* and where it is going */
    double end_doubt, driven_doubt;
} vk_settled;

typedef struct {
    vk_span span;
    vk_time part_ends[VK_STEP_PARTS + 1]; /* the first is where they begin */
    struct {
        double mean, parts[VK_STEP_PARTS];
        double clean[VK_STEP_PARTS];          /* those with the hum taken out */
        float squares[VK_CAPTURE_MAX_PROBES]; /* of a SEG: the mean against each COM, less the noise
                                               */
        vk_settled level;
    } pins[VK_CAPTURE_MAX_PROBES];
    bool rest; /* as in vk_probed_step */
} vk_measured_step;

/* Fills in all but `clean`, the levels and `rest`. */
void vk_step_measure(vk_measured_step *step, const vk_probes *probes, vk_span span);

/* The level of one of these steps on a probe, with so much hum left on it. `period` is the number
 * of steps in one, or 0. */
vk_settled vk_step_level(const vk_measured_step *steps, size_t count, size_t index, size_t probe,
                         size_t period, const vk_trace *trace, double hum);

#endif
