/* The steps of the probed pins over drive periods that are alike, averaged so that noise does not
 * count. */
#ifndef VK_CAPTURE_VOLTS_STEPS_H
#define VK_CAPTURE_VOLTS_STEPS_H

#include "capture/volts/scan.h"

enum { VK_STEP_PARTS = 3 };

typedef struct {
    size_t coms, count;
    const vk_trace *list[VK_CAPTURE_MAX_PROBES]; /* the COMs first */
} vk_probes;

/* Of one stretch of time; or the sums of several. */
typedef struct {
    uint64_t count;
    vk_time from, to;
    double mean[VK_CAPTURE_MAX_PROBES];
    double square[VK_CAPTURE_MAX_PROBES][VK_CAPTURE_MAX_PROBES];           /* [COM][SEG] */
    double parts[VK_CAPTURE_MAX_PROBES][VK_MAX_SCAN_STEPS][VK_STEP_PARTS]; /* late in each step */
} vk_periods;

typedef struct {
    double end;    /* where the pin has come to as the step ends, */
    double driven; /* and where it is going */
    double doubt;
} vk_settled;

/* With no steps, it has only the means. */
void vk_periods_measure(vk_periods *one, const vk_probes *probes, int steps, vk_time from,
                        vk_time to);

/* The largest difference of a probe's level in any step, beyond what noise explains. */
double vk_periods_differ(const vk_periods *run, const vk_periods *one, const vk_probes *probes,
                         size_t probe, int steps);

void vk_periods_add(vk_periods *run, const vk_periods *one);

vk_settled vk_periods_level(const vk_periods *run, const vk_probes *probes, size_t probe, int steps,
                            int step);

#endif
