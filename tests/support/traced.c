#include "support/traced.h"

#include "base/text.h"
#include "capture/reading/names.h"
#include "capture/volts/bus.h"
#include "capture/volts/bus_levels.h"
#include "capture/volts/lag.h"
#include "capture/volts/probed.h"

vk_error trace_refusal;
bool (*probes_lose)(int channel, vk_time at);

static vk_traces traces;
static vk_recording recording;
static vk_model *model;

static void add_logic(const recorded *scope, const vk_capture_info *info, const bus_file *file)
{
    for (size_t i = 0; i < scope->count; i++) {
        vk_edge edge = {llround((double)i * 1e12 / scope->hz), 0};
        double seen = (double)i + round((double)file->lag * scope->hz / 1e12);
        size_t from = (size_t)fmin(fmax(seen, 0), (double)scope->count - 1);
        for (int line = 0, nth = 0; line < scope->channels; line++)
            if (file->logic >> line & 1)
                edge.pins |= (vk_pins)(scope->volts[line][from] > file->threshold) << nth++;
        vk_traces_add_edges(&traces, info, &edge, 1);
    }
}

static bool take(const recorded *scope, vk_config *config, bool probed, const bus_file *file)
{
    static vk_capture_info info;
    vk_model_destroy(model);
    vk_traces_free(&traces);
    model = NULL;
    traces = (vk_traces){.folder = P_tmpdir};
    recording = (vk_recording){0};
    trace_refusal = (vk_error){0};
    config->capture = true;
    config->power_on_known = file->powers_on;
    config->sample_hz = scope->hz;
    info = (vk_capture_info){.logic = file->logic, .sample_hz = scope->hz};
    info.end = llround((double)(scope->count - 1) * 1e12 / scope->hz);
    for (int n = 0; n < scope->channels; n++) {
        bool spare = file->logic && n == (int)vk_line_count(config->part->bus);
        if (file->logic >> n & 1)
            continue;
        vk_channel *channel = &info.channels[info.channel_count++];
        *channel = (vk_channel){"",
                                probed  ? VK_NO_LINE
                                : spare ? file->twin
                                        : n,
                                probed ? n : VK_NO_PROBE, .number = (size_t)n, .spare = spare};
        vk_print(channel->name, VK_NAME_MAX, "CH%d", n + 1);
        for (size_t i = 0; i < scope->count; i++) {
            vk_point point = {llround((double)i * 1e12 / scope->hz), (float)scope->volts[n][i]};
            if (!file->lost || !file->lost(n, point.at))
                vk_traces_add_volts(&traces, (size_t)n, &point, 1);
        }
    }
    if (file->logic)
        add_logic(scope, &info, file);
    return vk_traces_seal(&traces, &info, config->part->bus, &trace_refusal) &&
           vk_take_out_lag(&traces, &trace_refusal);
}

static void replay(void *context, const vk_edge *edges, size_t count)
{
    vk_model_replay(context, edges, count);
}

const vk_result *judge_bus_file(const recorded *scope, vk_config config, bus_file file)
{
    if (!take(scope, &config, false, &file) ||
        !vk_levels_admit(&traces, &config, file.finds_vdd, &trace_refusal) ||
        !(model = vk_model_create(&config, NULL, &trace_refusal)))
        return NULL;
    vk_play_bus(&traces, model, file.finds_vdd, &recording,
                &(vk_capture_sink){model, .edges = replay});
    return vk_model_finish(model, traces.end);
}

const vk_result *judge_bus_trace(const recorded *scope, vk_config config)
{
    return judge_bus_file(scope, config, (bus_file){0});
}

const vk_result *judge_probe_trace(const recorded *scope, vk_config config, size_t coms,
                                   double offset)
{
    vk_capture_request request = {.com_count = coms, .probe_count = (size_t)scope->channels};
    if (!take(scope, &config, true, &(bus_file){.lost = probes_lose}) ||
        !vk_probed_configure(&config, &request, &trace_refusal) ||
        !(model = vk_model_create(&config, NULL, &trace_refusal)) ||
        !vk_play_probes(&traces, &request, offset, model, &recording, &(vk_capture_sink){0},
                        &trace_refusal))
        return NULL;
    return vk_model_finish(model, vk_track_end(traces.list->track));
}
