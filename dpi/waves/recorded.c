#include "waves/recorded.h"

#include <fstapi.h>
#include <math.h>

void vk_recorded_declare(vk_recorded_waves *waves, void *fst, const vk_recording *recording)
{
    waves->recording = recording;
    for (size_t i = 0; recording && i < recording->count; i++) {
        waves->handles[i] = fstWriterCreateVar(fst, FST_VT_VCD_REAL, FST_VD_IMPLICIT, 64,
                                               recording->channels[i].name, 0);
        waves->shown[i] = NAN;
    }
}

vk_time vk_recorded_emit(vk_recorded_waves *waves, void *fst, vk_time now, long *changes)
{
    const vk_recording *recording = waves->recording;
    vk_time next = VK_NEVER;
    for (size_t i = 0; recording && i < recording->count; i++) {
        const vk_recorded *channel = &recording->channels[i];
        float volts = waves->shown[i];
        for (; waves->next[i] < channel->count; waves->next[i]++) {
            vk_point point = recording->point(channel->samples, waves->next[i]);
            if (point.at > now && point.volts != volts) {
                next = point.at < next ? point.at : next;
                break;
            }
            volts = point.volts;
        }
        if (volts != waves->shown[i] && !isnan(volts)) {
            waves->shown[i] = volts;
            fstWriterEmitValueChange(fst, waves->handles[i],
                                     &(double){round((double)volts * 1e6) / 1e6});
            *changes += 2;
        }
    }
    return next;
}
