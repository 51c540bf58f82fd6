#include "capture/volts/faults.h"

#define MOST_NOISE_V 0.3

bool vk_fault_scale(const vk_trace *trace, double top, double expected, vk_error *error)
{
    double ratio = top / expected;
    if (ratio >= 0.2 && ratio <= 4)
        return true;
    return vk_fail(error, "%s goes up to %s, where about %s is expected: %s", trace->title,
                   vk_show(top, VK_UNIT_V).text, vk_show(expected, VK_UNIT_V).text,
                   ratio > 300 ? "are these millivolts? Label the column as in CH1 (mV)"
                   : ratio > 1 ? "the probe's attenuation is likely wrong, with a 1X probe on a "
                                 "channel that is set to 10X"
                               : "the probe's attenuation is likely wrong, with a 10X probe on a "
                                 "channel that is set to 1X. If not, the pin is not driven");
}

void vk_fault_record(const vk_trace *trace, vk_log *log)
{
    const vk_survey *survey = &trace->survey;
    const vk_track *track = trace->track;
    for (int top = 0; top < 2; top++)
        if (top ? survey->clipped_high : survey->clipped_low)
            vk_log_find(log, 0, VK_FOUND_TRACE, VK_WARNING,
                        "%s is clipped at %s: it runs off the %s of the oscilloscope's range, so "
                        "its level and its overshoot there cannot be seen. Choose more volts a "
                        "division, or move the trace.",
                        trace->title,
                        vk_show((double)(top ? track->max : track->min), VK_UNIT_V).text,
                        top ? "top" : "bottom");
    if (survey->rounding > 1 && survey->rounding > track->least_gap / 10)
        vk_log_find(
            log, 0, VK_FOUND_TRACE, VK_WARNING,
            "The times have lost digits: samples are from %s to %s apart, which adds to the "
            "doubt of each edge. Use the file as the oscilloscope saved it.",
            vk_show((double)track->least_gap / 1000, VK_UNIT_NS).text,
            vk_show((double)track->most_gap / 1000, VK_UNIT_NS).text);
    if (survey->has_gap)
        vk_log_find(log, track->most_gap_at, VK_FOUND_TRACE, VK_WARNING,
                    "Samples are missing for %s: rows were lost, or the record has segments. What "
                    "happened meanwhile is not judged.",
                    vk_show((double)track->most_gap / 1000, VK_UNIT_NS).text);
}

void vk_fault_flat(const vk_trace *trace, vk_log *log, const char *otherwise)
{
    if (trace->survey.noise > MOST_NOISE_V)
        vk_log_find(log, 0, VK_FOUND_TRACE, VK_WARNING,
                    "%s swings by %s RMS, but rests at no level: it is sampled too slowly, or its "
                    "probe has no ground.",
                    trace->title, vk_show(trace->survey.noise, VK_UNIT_V).text);
    else
        vk_log_find(
            log, 0, VK_FOUND_TRACE, VK_WARNING,
            "%s is flat at %s, with %s RMS of noise: its probe is off the pin or on another "
            "channel, or %s.",
            trace->title, vk_show(trace->survey.high, VK_UNIT_V).text,
            vk_show(trace->survey.noise, VK_UNIT_V).text, otherwise);
}
