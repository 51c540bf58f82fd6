/* How a probe's channel differs from the first COM's, in gain and offset. All pins hang on one
 * ladder, so a pin's highest and lowest levels show both. */
#ifndef VK_CAPTURE_VOLTS_MISMATCH_H
#define VK_CAPTURE_VOLTS_MISMATCH_H

#include "log/result.h"

/* A median of so many periods is not moved by a fault in a few. */
enum { VK_MISMATCH_PERIODS = 15 };

/* What each of the first whole periods shows of one pin. Starts zeroed. */
typedef struct {
    size_t count;
    float swings[VK_MISMATCH_PERIODS], middles[VK_MISMATCH_PERIODS]; /* that it should have */
    float gains[VK_MISMATCH_PERIODS];  /* its own swing over that, less 1 */
    float shifts[VK_MISMATCH_PERIODS]; /* of its own middle */
    float bends[VK_MISMATCH_PERIODS];  /* and of its levels between, against that */
} vk_mismatch_seen;

/* The channel reads (1 + gain) * volts + offset. All zeros is a perfect one. */
typedef struct {
    double gain, gain_doubt, offset;
    double middle, reach; /* of the levels that showed it */
    double doubt;         /* of those levels, once it is taken out */
} vk_mismatch;

void vk_mismatch_add(vk_mismatch_seen *seen, const vk_display *period, int pin);

/* `most_offset` is the declared one, and `doubt` that of the levels which were seen. */
vk_mismatch vk_mismatch_of(vk_mismatch_seen *seen, double most_offset, double doubt);

double vk_mismatch_level(const vk_mismatch *mismatch, double volts);
double vk_mismatch_doubt(const vk_mismatch *mismatch, double volts);

#endif
