/* The part of log.h that says how a sample stands to its limit. */
#include "log/log.h"

#include "base/text.h"

#include <math.h>

double vk_log_margin(double value, const vk_limit *limit)
{
    return round(fmin(value - limit->min, limit->max - value) * 1e6) / 1e6; /* fmin skips a NAN */
}

static const char *basis_words(vk_basis basis)
{
    return basis == VK_BASIS_TYPICAL   ? ", a typical value"
           : basis == VK_BASIS_ASSUMED ? ", assumed"
                                       : "";
}

/* How far beyond its limit a sample is, even if it was measured a whole sample period wrong. */
static double certain_excess(const vk_gauge *gauge, const vk_sample *sample)
{
    double value = sample->value;
    if (sample->doubt > 0)
        return -vk_log_margin(value, &sample->limit) - sample->doubt;
    if (gauge->doubt) {
        vk_time kindest = sample->at - sample->from + (gauge->longest ? -1 : 1) * gauge->doubt;
        value = gauge->is_rate ? 1e12 / (double)kindest : (double)kindest / 1000;
    }
    return -vk_log_margin(value, &sample->limit);
}

void vk_log_word_sample(const vk_log *log, const vk_sample *sample, vk_status status, char *text,
                        size_t size)
{
    const vk_gauge *gauge = &log->gauges[sample->id];
    const vk_limit *limit = &sample->limit;
    const char *name = vk_checks[sample->id].name;
    vk_unit unit = vk_checks[sample->id].unit;
    vk_label value = vk_show(sample->value, unit);
    bool low = isnan(limit->max) || sample->value - limit->min < limit->max - sample->value;
    vk_label bound = vk_show(low ? limit->min : limit->max, unit);
    if (unit == VK_UNIT_NONE) {
        vk_append(
            text, size, "%s is 1/%s, but the panel needs 1/%s.%s", name, value.text, bound.text,
            status == VK_UNDECIDED ? " The pins settle too little for that to be certain." : "");
        return;
    }
    vk_append(text, size, "%s is %s", name, value.text);
    if (sample->pin)
        vk_append(text, size, " at %s", sample->pin);
    else if (sample->seg >= 0)
        vk_append(text, size, " at SEG%d:COM%d", sample->seg, sample->com);
    if (sample->id == VK_T_SP)
        vk_append(text, size, ": a spike on %s, within the %s that the input filter drops",
                  log->place.line, bound.text);
    else if (status == VK_UNDECIDED && sample->doubt > 0)
        vk_append(text, size, ", which the trace shows only to ±%s: too near the %s %s",
                  vk_show(sample->doubt, unit).text, bound.text, low ? "minimum" : "maximum");
    else if (status == VK_UNDECIDED)
        vk_append(text, size, ", within one sample of the %s %s", bound.text,
                  low ? "minimum" : "maximum");
    else
        vk_append(text, size, ", %s%s %s the %s %s",
                  gauge->doubt || sample->doubt > 0 ? "at least " : "",
                  vk_show(certain_excess(gauge, sample), unit).text, low ? "under" : "over",
                  bound.text, low ? "minimum" : "maximum");
    vk_append(text, size, " (%s%s).", limit->source, basis_words(limit->basis));
}
