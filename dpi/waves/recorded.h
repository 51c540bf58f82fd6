/* A capture's recorded volts, on their way into waves.fst. */
#ifndef VK_WAVES_RECORDED_H
#define VK_WAVES_RECORDED_H

#include "log/recording.h"

/* Starts zeroed. */
typedef struct {
    const vk_recording *recording; /* or NULL */
    uint32_t handles[VK_MAX_CHANNELS];
    uint64_t next[VK_MAX_CHANNELS];
    float shown[VK_MAX_CHANNELS];
} vk_recorded_waves;

/* `fst` is fstapi's writer. */
void vk_recorded_declare(vk_recorded_waves *waves, void *fst, const vk_recording *recording);

/* Writes the points up to `now`, and adds to `changes`. Returns the next one's time, or VK_NEVER.
 */
vk_time vk_recorded_emit(vk_recorded_waves *waves, void *fst, vk_time now, long *changes);

#endif
