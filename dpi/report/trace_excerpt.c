#include "report/trace_excerpt.h"

#include "log/recording.h"

#include <math.h>

enum { MOST_POINTS = 360, VOLT_DECIMALS = 3, LEAST_POINTS = 24 };

static void add_point(json_t *times, json_t *volts, vk_point point, vk_time zero)
{
    json_array_append_new(times, vk_doc_new_time(point.at - zero));
    json_array_append_new(volts, vk_doc_new_number((double)point.volts, VOLT_DECIMALS));
}

/* Of more points than can be drawn, each group keeps its lowest and its highest. */
static json_t *excerpt_of(const vk_recording *recording, const vk_recorded *channel, vk_time from,
                          vk_time to, vk_time zero)
{
    uint64_t first = recording->index_at(channel->samples, from);
    uint64_t end = recording->index_at(channel->samples, to) + 2;
    end = end < channel->count ? end : channel->count;
    uint64_t group = end - first <= MOST_POINTS ? 1 : (end - first) / (MOST_POINTS / 2) + 1;
    json_t *times = json_array(), *volts = json_array();
    for (uint64_t index = first; index < end; index += group) {
        vk_point low = recording->point(channel->samples, index), high = low;
        for (uint64_t i = index + 1; i < index + group && i < end; i++) {
            vk_point point = recording->point(channel->samples, i);
            low = point.volts < low.volts ? point : low;
            high = point.volts > high.volts ? point : high;
        }
        add_point(times, volts, low.at < high.at ? low : high, zero);
        if (low.volts != high.volts)
            add_point(times, volts, low.at < high.at ? high : low, zero);
    }
    return json_pack("{so so so}", "name", vk_doc_new_text(channel->title), "t_ns", times, "v",
                     volts);
}

/* The sample, and enough on either side to show its edges and its limit. */
static vk_time margin_of(const vk_recording *recording, const vk_check *check, vk_check_id id,
                         vk_time from, vk_time to)
{
    const vk_recorded *channel = recording->channels;
    uint64_t index = recording->index_at(channel->samples, to);
    index = index > LEAST_POINTS ? index : channel->count > LEAST_POINTS ? LEAST_POINTS : 0;
    vk_time least = recording->point(channel->samples, index).at -
                    recording->point(channel->samples, index ? index - LEAST_POINTS : 0).at;
    if (id >= VK_LCD_LEVELS)
        return (to - from) / 16;
    double length = (double)(to - from), limit = fmin(check->limit.min, check->limit.max) * 1000;
    double wanted = vk_checks[id].unit == VK_UNIT_V ? 2 * length
                    : vk_is_slope(id)               ? 2.5 * length
                                                    : 0.7 * length;
    if (vk_checks[id].unit == VK_UNIT_NS)
        wanted = fmax(wanted, fmin(1.1 * limit - length, 8 * length));
    if (vk_checks[id].unit == VK_UNIT_NS && !vk_is_slope(id))
        wanted = fmax(wanted, 6e5);
    return llround(fmin(fmax(wanted, fmin((double)least, 1e6)), 1e15));
}

json_t *vk_describe_trace(const vk_result *result, vk_check_id id)
{
    const vk_recording *recording = result->recording;
    const vk_check *check = &result->checks[id];
    if (!recording || !recording->count || id == VK_VDD || id == VK_I_OL || id == VK_C_B)
        return NULL;
    vk_time from = check->from < check->at ? check->from : check->at;
    vk_time to = check->from < check->at ? check->at : check->from;
    vk_time margin = margin_of(recording, check, id, from, to);
    json_t *channels = json_array();
    for (const vk_recorded *c = recording->channels; c < recording->channels + recording->count;
         c++) {
        json_t *excerpt = excerpt_of(recording, c, from - margin, to + margin, check->from);
        if (c->line >= 0)
            json_object_set_new(
                excerpt, "thresholds",
                json_pack(
                    "[oo]",
                    vk_doc_new_number(vk_is_slope(id) ? c->slope_low : c->v_il, VOLT_DECIMALS),
                    vk_doc_new_number(vk_is_slope(id) ? c->slope_high : c->v_ih, VOLT_DECIMALS)));
        json_array_append_new(channels, excerpt);
    }
    return json_pack("{so so so}", "from_ns", vk_doc_new_time(from - margin - check->from), "to_ns",
                     vk_doc_new_time(to + margin - check->from), "channels", channels);
}
