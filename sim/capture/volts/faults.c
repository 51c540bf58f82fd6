#include "capture/volts/faults.h"

#include <inttypes.h>

/* More than this is no oscilloscope's noise, but a signal. */
#define MOST_NOISE_V 0.3

/* Two supplies differ by less than these factors, and a wrong attenuation gives ten. Millivolts
 * that were read as volts give a thousand. */
#define LEAST_SCALE 0.2
#define MOST_SCALE 4
#define MILLIVOLT_SCALE 300

/* Times that are rounded by less than this share of a sample period decide nothing. */
#define HARMLESS_ROUNDING 0.1

bool vk_fault_scale(const vk_trace *trace, double top, double expected, vk_error *error)
{
    double ratio = top / expected;
    if (ratio >= LEAST_SCALE && ratio <= MOST_SCALE)
        return true;
    return vk_fail(error, "%s goes up to %s, where about %s is expected: %s", trace->title,
                   vk_show(top, VK_UNIT_V).text, vk_show(expected, VK_UNIT_V).text,
                   ratio > MILLIVOLT_SCALE ? "are these millivolts? Label the column as in CH1 (mV)"
                   : ratio > 1 ? "the probe's attenuation is likely wrong, with a 1X probe on a "
                                 "channel that is set to 10X"
                               : "the probe's attenuation is likely wrong, with a 10X probe on a "
                                 "channel that is set to 1X. If not, the pin is not driven");
}

void vk_fault_record(const vk_trace *trace, vk_model *model)
{
    const vk_survey *survey = &trace->survey;
    const vk_track *track = trace->track;
    for (int top = 0; top < 2; top++)
        if (top ? survey->clipped_high : survey->clipped_low)
            vk_model_find(model, 0, VK_FOUND_TRACE, VK_WARNING,
                          "%s is clipped at %s: it runs off the %s of the oscilloscope's range, so "
                          "its level and its overshoot there cannot be seen. Choose more volts a "
                          "division, or move the trace.",
                          trace->title,
                          vk_show((double)(top ? track->max : track->min), VK_UNIT_V).text,
                          top ? "top" : "bottom");
    if (survey->rounding > 1 &&
        (double)survey->rounding > HARMLESS_ROUNDING * (double)track->least_gap)
        vk_model_find(
            model, 0, VK_FOUND_TRACE, VK_WARNING,
            "The times have lost digits: samples are from %s to %s apart, which adds to the "
            "doubt of each edge. Use the file as the oscilloscope saved it.",
            vk_show((double)track->least_gap / 1000, VK_UNIT_NS).text,
            vk_show((double)survey->longest / 1000, VK_UNIT_NS).text);
    if (survey->gaps)
        vk_model_find(model, survey->first_gap, VK_FOUND_TRACE, VK_WARNING,
                      "Samples are missing for %s, in %" PRIu64 " gap%s: rows were lost, or the "
                      "record has segments. What happened meanwhile is not judged.",
                      vk_show((double)survey->missing / 1000, VK_UNIT_NS).text, survey->gaps,
                      survey->gaps > 1 ? "s" : "");
    if (survey->strays.count)
        vk_model_find(model, survey->strays.furthest.at, VK_FOUND_TRACE, VK_WARNING,
                      "%s has %" PRIu64 " stray point%s, as far out as %s. That is taken for a "
                      "fault of the recording, and left out. If it comes again, it may be real.",
                      trace->title, survey->strays.count, survey->strays.count > 1 ? "s" : "",
                      isinf(survey->strays.furthest.volts)
                          ? "the end of the range"
                          : vk_show((double)survey->strays.furthest.volts, VK_UNIT_V).text);
}

void vk_fault_flat(const vk_trace *trace, vk_model *model, const char *otherwise)
{
    if (trace->survey.noise > MOST_NOISE_V)
        vk_model_find(
            model, 0, VK_FOUND_TRACE, VK_WARNING,
            "%s swings by %s RMS, but rests at no level: it is sampled too slowly, or its "
            "probe has no ground.",
            trace->title, vk_show(trace->survey.noise, VK_UNIT_V).text);
    else
        vk_model_find(
            model, 0, VK_FOUND_TRACE, VK_WARNING,
            "%s is flat at %s, with %s RMS of noise: its probe is off the pin or on another "
            "channel, or %s.",
            trace->title, vk_show(trace->survey.high, VK_UNIT_V).text,
            vk_show(trace->survey.noise, VK_UNIT_V).text, otherwise);
}
