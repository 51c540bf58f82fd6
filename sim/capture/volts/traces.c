#include "capture/volts/traces.h"

#include "base/text.h"
#include "capture/reading/names.h"

#include <ctype.h>

void vk_traces_add_volts(vk_traces *traces, size_t number, const vk_point *points, size_t count)
{
    if (!traces->tracks[number] && !*traces->error.text)
        traces->tracks[number] = vk_track_open(traces->folder, &traces->error);
    if (traces->tracks[number])
        vk_track_add(traces->tracks[number], points, count);
}

/* A line that an analyser sampled changed at some time in the period before. */
static void add_level(vk_traces *traces, size_t nth, vk_point point, vk_time period)
{
    const vk_track *track = traces->tracks[VK_MAX_CHANNELS + nth];
    if (track && track->last.volts == point.volts)
        return;
    if (track && point.at - period > track->last.at)
        vk_traces_add_volts(traces, VK_MAX_CHANNELS + nth,
                            &(vk_point){point.at - period, track->last.volts}, 1);
    vk_traces_add_volts(traces, VK_MAX_CHANNELS + nth, &point, 1);
}

void vk_traces_add_edges(vk_traces *traces, const vk_capture_info *info, const vk_edge *edges,
                         size_t count)
{
    vk_time period = info->sample_hz > 0 ? llround(1e12 / info->sample_hz) : 0;
    for (const vk_edge *edge = edges; edge < edges + count; edge++) {
        for (size_t nth = 0; nth < (size_t)__builtin_popcount(info->logic); nth++) {
            if (!(edge->pins & VK_UNKNOWN(1U << nth)))
                add_level(traces, nth, (vk_point){edge->at, (float)(edge->pins >> nth & 1)},
                          period);
            else if (traces->tracks[VK_MAX_CHANNELS + nth] && !traces->unknown[nth])
                traces->unknown[nth] = edge->at;
        }
    }
}

void vk_traces_assign(vk_trace *trace, vk_bus bus, int line)
{
    const char *title = line < 0 ? trace->name : vk_line_of(bus, (size_t)line)->title;
    trace->line = line;
    vk_print(trace->title, sizeof trace->title, "%s", title);
    if (!vk_same_word(title, trace->name))
        vk_append(trace->title, sizeof trace->title, " (%.40s)", trace->name);
}

static bool add_trace(vk_traces *traces, vk_trace trace, vk_bus bus, vk_time offset, bool held,
                      bool spare, vk_error *error)
{
    if (!trace.track || trace.track->count < 2 - (trace.logic ? 1U : 0U))
        return spare || vk_fail(error, "%s has no samples", trace.name);
    vk_track_seal(trace.track, offset, held);
    if (!vk_track_is_sound(trace.track, error))
        return false;
    trace.survey = trace.logic ? (vk_survey){.alike = 1, .high = 1}
                               : vk_survey_track(trace.track, trace.probe == VK_NO_PROBE);
    vk_traces_assign(&trace, bus, trace.line);
    *(spare ? &traces->spare : &traces->list[traces->count++]) = trace;
    return true;
}

bool vk_traces_seal(vk_traces *traces, const vk_capture_info *info, vk_bus bus, vk_error *error)
{
    if (*traces->error.text)
        return vk_fail(error, "%s", traces->error.text);
    traces->end = info->end;
    for (const vk_channel *c = info->channels; c < info->channels + info->channel_count; c++) {
        vk_trace trace = {traces->tracks[c->number], .name = c->name, .line = c->line,
                          .probe = c->probe, .unknown = VK_NEVER};
        if (!add_trace(traces, trace, bus, c->offset, c->held, c->spare, error))
            return false;
    }
    for (int line = 0, nth = 0; line < VK_MAX_LINES; nth += (int)(info->logic >> line++ & 1)) {
        vk_trace trace = {traces->tracks[VK_MAX_CHANNELS + nth],
                          .name = info->signals[line],
                          .line = line,
                          .probe = VK_NO_PROBE,
                          .logic = true,
                          .unknown = traces->unknown[nth] ? traces->unknown[nth] : VK_NEVER};
        if (info->logic >> line & 1 &&
            !add_trace(traces, trace, bus, 0, true, info->spare >> line & 1, error))
            return false;
    }
    return true;
}

vk_trace *vk_traces_line(vk_traces *traces, int line)
{
    for (size_t i = 0; i < traces->count; i++)
        if (traces->list[i].line == line)
            return &traces->list[i];
    return NULL;
}

static vk_point point_of(void *samples, uint64_t index)
{
    return (vk_point){vk_track_time(samples, index), (float)vk_track_volts(samples, index)};
}

static uint64_t index_of(void *samples, vk_time at)
{
    return vk_track_index(samples, at);
}

vk_recorded *vk_traces_show(const vk_trace *trace, vk_recording *recording, const char *title)
{
    recording->point = point_of;
    recording->index_at = index_of;
    vk_recorded *shown = &recording->channels[recording->count++];
    *shown =
        (vk_recorded){.line = trace->line, .count = trace->track->count, .samples = trace->track};
    vk_print(shown->title, sizeof shown->title, "%s", title);
    for (const char *c = title; *c; c++)
        if (isalnum((uint8_t)*c))
            vk_append(shown->name, sizeof shown->name - sizeof "_volts", "%c", tolower(*c));
    vk_append(shown->name, sizeof shown->name, "_volts");
    return shown;
}

bool vk_traces_are_sound(const vk_traces *traces, vk_error *error)
{
    for (size_t i = 0; i < traces->count; i++)
        if (!vk_track_is_sound(traces->list[i].track, error))
            return false;
    return true;
}

void vk_traces_free(vk_traces *traces)
{
    for (size_t i = 0; i < VK_COUNT(traces->tracks); i++)
        vk_track_close(traces->tracks[i]);
}
