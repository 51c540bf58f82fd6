/* Whatever volts a file holds, measuring them must be safe. The input is a few settings, and then
 * pairs of a goal and a length for each channel in turn. */
#include "fuzz/fuzz.h"

#include "capture/unnamed.h"
#include "capture/volts/bus.h"
#include "capture/volts/bus_levels.h"
#include "capture/volts/probed.h"

enum { SETTINGS = 4, CHANNELS = 3, MOST_POINTS = 3000 };

static void record(vk_traces *traces, size_t channel, const uint8_t *data, size_t size,
                   vk_time period)
{
    float volts = 0, speed = (float)(data[2] % 16 + 1) / 16, noise = (float)(data[2] >> 4) / 200;
    uint32_t chance = 1;
    vk_point point = {0};
    size_t count = 0;
    for (size_t round = 0; round <= data[3] % 8U; round++) {
        for (size_t i = SETTINGS + 2 * channel; i + 1 < size; i += 2 * CHANNELS) {
            point.at += data[i + 1] >= 250 ? period * data[i] : 0; /* a gap */
            for (int n = 0; n <= data[i + 1] % 64 && count++ < MOST_POINTS; n++) {
                chance = chance * 1664525 + 1013904223;
                volts += ((float)data[i] / 50 - 0.5F - volts) * speed;
                point.volts = data[i] == 255 ? INFINITY : volts + noise * (float)(chance >> 29);
                point.at += data[3] & 8 ? period * (data[i + 1] / 64) : period;
                vk_traces_add_volts(traces, channel, &point, 1);
            }
        }
    }
}

static void replay(void *model, const vk_edge *edges, size_t count)
{
    vk_model_replay(model, edges, count);
}

static void judge(vk_traces *traces, vk_config *config, const vk_capture_request *request)
{
    static vk_swap swap;
    vk_recording recording = {0};
    vk_error error;
    bool probed = request->probe_count > 0;
    if (probed ? !vk_probed_configure(config, request, &error)
               : (config->part->bus == VK_BUS_I2C &&
                  !vk_find_unnamed(traces, config, &swap, &error)) ||
                     !vk_levels_admit(traces, config, !vk_part_has_glass(config->part), &error))
        return;
    vk_model *model = vk_model_create(config, NULL, &error);
    REQUIRE(model);
    vk_capture_sink sink = {model, .edges = replay};
    if (probed)
        vk_play_probes(traces, request, 0.02, model, &recording, &sink, &error);
    else
        vk_play_bus(traces, model, false, &recording, &sink);
    vk_model_finish(model, vk_track_end(traces->list->track));
    vk_model_destroy(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < SETTINGS)
        return 0;
    static vk_config config;
    static vk_capture_info info;
    vk_config_init(&config, &vk_parts[data[0] % vk_part_count], "fuzz");
    bool probed = data[1] & 1, i2c = config.part->bus == VK_BUS_I2C;
    vk_time period = probed ? VK_US(1 + data[1] / 4) : (vk_time)1 << data[1] / 12;
    vk_capture_request request = {.com_count = 1 + (data[1] >> 1 & 1),
                                  .probe_count = probed ? CHANNELS : 0};
    config.capture = true;
    config.sample_hz = 1e12 / (double)period;
    config.board.pullup_ohms = 4700;

    vk_traces traces = {.folder = P_tmpdir};
    info.channel_count = CHANNELS;
    for (int i = 0; i < CHANNELS; i++) {
        bool named = !probed && !(i2c && (i == 2 || data[1] & 2));
        info.channels[i] = (vk_channel){"CH", named ? i : VK_NO_LINE, probed ? i : VK_NO_PROBE,
                                        .number = (size_t)i, .held = data[3] & 16};
        record(&traces, (size_t)i, data, size, period);
    }
    vk_error error;
    if (vk_traces_seal(&traces, &info, config.part->bus, &error))
        judge(&traces, &config, &request);
    vk_traces_free(&traces);
    return 0;
}
