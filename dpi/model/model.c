#include "model/model.h"

#include "base/text.h"
#include "bus/i2c.h"
#include "bus/wire3.h"
#include "chip/families.h"
#include "chip/sources.h"
#include "log/conclusion.h"
#include "model/remarks.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

struct vk_model {
    vk_result result;
    vk_log log;
    const vk_config *config;
    bool is_i2c;
    vk_bus_board board;
    vk_transcript transcript;
    vk_i2c i2c;
    vk_wire3 wire3;
    vk_chip chip;
    vk_drive drive;
    vk_glass glass;
    vk_load *load;       /* or NULL */
    vk_glass_ends *ends; /* of probed pins, which have no bus and no drive; or NULL */
    vk_slopes slopes;
    const vk_proof *proof; /* or NULL */

    bool started, finished;
    vk_edge event; /* the latest, which may yet grow */
    vk_pins taken; /* of the one before */
    vk_time powered_off;

    /* A second glass, on which the present settings are tried out ahead of time. */
    vk_glass preview_glass;
    vk_load *preview_load;
    vk_scan previewed;
    bool has_preview;
};

vk_model *vk_model_create(const vk_config *config, const vk_observer *observer, vk_error *error)
{
    if (!vk_config_check(config, error))
        return NULL;
    vk_model *model = calloc(1, sizeof *model);
    if (!model) {
        vk_error_set(error, "out of memory");
        return NULL;
    }
    vk_log *log = &model->log;
    model->result.config = *config;
    model->config = &model->result.config;
    vk_log_init(log, &model->result, observer);
    model->is_i2c = config->part->bus == VK_BUS_I2C;
    model->taken = ~0U;
    model->board.pullup_min_ohms = model->board.pullup_max_ohms = (double)NAN;
    model->transcript.log = log;
    model->result.display.v_on_rms = model->result.display.v_off_rms = (double)NAN;
    vk_glass_init(&model->glass, model->config, log,
                  config->probed ? &model->result.display : NULL);
    bool loaded = vk_config_glass_farads(config) > 0;
    if ((!config->probed || (model->ends = calloc(1, sizeof *model->ends))) &&
        vk_chip_init(&model->chip, model->config, vk_commands_of(config->part), log,
                     &model->transcript, &model->drive) &&
        (!loaded || ((model->load = vk_load_create(model->config)) &&
                     (model->preview_load = vk_load_create(model->config)))))
        return model;
    vk_error_set(error, "out of memory");
    vk_model_destroy(model);
    return NULL;
}

void vk_model_destroy(vk_model *model)
{
    if (!model)
        return;
    vk_chip_free(&model->chip);
    free(model->ends);
    free(model->load);
    free(model->preview_load);
    free(model);
}

const vk_config *vk_model_config(const vk_model *model)
{
    return model->config;
}

static bool has_glass(const vk_model *model)
{
    return vk_part_has_glass(model->config->part);
}

/* Not done on creation, so that the observer hears nothing before its owner has the model. */
static void start(vk_model *model, vk_edge first)
{
    vk_log *log = &model->log;
    const vk_recording *recording = model->result.recording;
    model->started = true;
    model->event = first;
    vk_board_init(&model->board, model->config, log, recording, recording ? &model->slopes : NULL);
    if (model->is_i2c)
        vk_i2c_init(&model->i2c, &model->board, &model->chip, &model->transcript);
    else
        vk_wire3_init(&model->wire3, &model->board, &model->chip, &model->transcript);
    model->drive.next = VK_NEVER;
    if (!has_glass(model))
        return;
    vk_chip_start(&model->chip, first.at);
    vk_drive_init(&model->drive, model->config, &model->chip.scan, &model->glass, model->load,
                  vk_log_observer(log), first.at);
    vk_sources_start(model->config, log, first.at);
}

static void take_event(vk_model *model)
{
    vk_edge event = model->event;
    bool changed = event.pins != model->taken;
    model->result.edges += changed && model->taken != ~0U;
    model->taken = event.pins;
    if (model->is_i2c)
        vk_i2c_take(&model->i2c, event);
    else if (changed)
        vk_wire3_event(&model->wire3, event);
}

static void move_to(vk_model *model, vk_time now)
{
    if (!model->started)
        start(model, (vk_edge){now, VK_UNKNOWN(model->is_i2c ? 3 : 7)});
    if (now <= model->event.at || model->finished)
        return;
    now = now < VK_TIME_MAX ? now : VK_TIME_MAX;
    if (!model->chip.powered || model->event.at < model->config->power_on)
        vk_board_hold_unpowered(&model->board, model->event);
    take_event(model);
    model->event.at = now;
    if (model->is_i2c)
        vk_i2c_settle(&model->i2c, now);
}

vk_answer vk_model_pins(vk_model *model, vk_time now, vk_pins pins)
{
    move_to(model, now);
    model->event.pins = pins;
    if (model->finished)
        return (vk_answer){VK_NEVER, false, pins};
    return model->is_i2c ? vk_i2c_answer(&model->i2c, model->event)
                         : vk_wire3_answer(&model->wire3, model->event);
}

void vk_model_replay(vk_model *model, const vk_edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        move_to(model, edges[i].at);
        size_t taken = model->is_i2c && !model->finished
                           ? vk_i2c_replay(&model->i2c, edges + i, count - i, &model->result.edges)
                           : 0;
        if (taken > 0) {
            i += taken;
            model->taken = edges[i - 1].pins;
            model->event.at = edges[i].at;
        }
        model->event.pins = edges[i].pins;
    }
}

/* Moves on to `now`, and brings the glass as far as the bus has been decoded. */
static vk_time catch_up(vk_model *model, vk_time now)
{
    move_to(model, now);
    vk_time decoded = model->is_i2c ? vk_i2c_decoded(&model->i2c) : model->event.at;
    vk_drive_advance(&model->drive, decoded - 1);
    return model->event.at;
}

void vk_model_power(vk_model *model, vk_time now, bool on)
{
    now = catch_up(model, now);
    if (model->finished || on == model->chip.powered || !has_glass(model))
        return;
    if (model->is_i2c)
        vk_i2c_power(&model->i2c, now);
    else
        vk_wire3_power(&model->wire3, now);
    vk_chip_power(&model->chip, now, on);
    /* A chip that is off from the very start has had no dip. */
    if (!on)
        model->powered_off = now > 0 || !model->config->power_on_known ? now : VK_NEVER;
    else if (!vk_log_limit(&model->log, VK_T_OFF))
        vk_log_assume(&model->log, now,
                      "The datasheet gives no shortest power-off time: any is assumed to reset the "
                      "chip.");
    else if (model->powered_off != VK_NEVER)
        vk_log_interval(&model->log, VK_T_OFF, model->powered_off, now);
}

bool vk_model_refuse(vk_model *model, vk_time now, int64_t byte, vk_error *error)
{
    if (!model->is_i2c)
        return vk_fail(error, "the %s is not on I2C, so it has no ACK to refuse",
                       model->config->part->title);
    if (byte < -1)
        return vk_fail(error, "there is no byte %lld to refuse: the address is byte 0",
                       (long long)byte);
    move_to(model, now);
    model->i2c.target.refusal = byte;
    return true;
}

void vk_model_excuse(vk_model *model, vk_time now, bool on)
{
    now = catch_up(model, now);
    if (on && model->transcript.open)
        vk_log_find(&model->log, now, VK_FOUND_HOST_RESET, VK_NOTE,
                    "The host is reset in a transfer. The intervals and the byte that this cuts "
                    "short are not judged.");
    if (model->is_i2c)
        vk_i2c_excuse(&model->i2c, now, on);
    else
        vk_wire3_excuse(&model->wire3, now, on);
}

static void preview(vk_model *model, const vk_scan *scan, vk_display *display)
{
    vk_drive drive;
    *display = (vk_display){.duty = scan->mode.duty, .bias = scan->mode.bias};
    display->v_on_rms = display->v_off_rms = (double)NAN;
    vk_glass_init(&model->preview_glass, model->config, NULL, display);
    vk_drive_init(&drive, model->config, scan, &model->preview_glass, model->preview_load, NULL, 0);
    vk_drive_run_on(&drive, 0);
    if (!display->on || display->frozen) {
        display->duty = scan->mode.duty;
        display->bias = scan->mode.bias;
        display->segs = vk_config_segs(model->config, display->duty);
    }
}

static void show_present(vk_model *model)
{
    const vk_scan *scan = &model->chip.scan;
    if (model->has_preview && memcmp(scan, &model->previewed, sizeof *scan) == 0)
        return;
    preview(model, scan, &model->result.display);
    model->previewed = *scan;
    model->has_preview = true;
}

const vk_display *vk_model_display(vk_model *model, vk_time now)
{
    catch_up(model, now);
    if (has_glass(model))
        show_present(model);
    return &model->result.display;
}

uint64_t vk_model_violations(vk_model *model, vk_time now)
{
    catch_up(model, now);
    return vk_result_violations(&model->result);
}

void vk_model_finding(vk_model *model, vk_time at, const char *id, vk_severity severity,
                      const char *message)
{
    if (!model->finished)
        vk_log_finding(&model->log, at, id, severity, message);
}

void vk_model_find(vk_model *model, vk_time at, vk_finding_id id, vk_severity severity,
                   const char *format, ...)
{
    char message[VK_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    vk_model_finding(model, at, vk_finding_names[id], severity, message);
}

void vk_model_record(vk_model *model, const vk_recording *recording)
{
    model->result.recording = recording;
    if (model->ends)
        vk_glass_probe(&model->glass, recording, model->ends);
}

void vk_model_slope(vk_model *model, const vk_slope *slope)
{
    vk_slopes_add(&model->slopes, slope);
}

void vk_model_level(vk_model *model, const vk_level *level)
{
    vk_judge_level(&model->board, level);
}

void vk_model_upset(vk_model *model, const vk_upset *upset)
{
    catch_up(model, upset->from); /* so that the log knows its place */
    vk_judge_upset(&model->board, upset);
}

void vk_model_step(vk_model *model, const vk_probed_step *step)
{
    vk_glass_probed_step(&model->glass, step);
}

void vk_model_gap(vk_model *model, vk_time from, vk_edge next)
{
    move_to(model, from);
    take_event(model);
    if (model->is_i2c)
        vk_i2c_gap(&model->i2c, model->event.at);
    else
        vk_wire3_gap(&model->wire3, model->event.at);
    model->result.config.gapped = true;
    if (has_glass(model))
        vk_chip_miss(&model->chip, model->event.at);
    model->event = next;
    model->taken = ~0U;
}

const vk_bus_board *vk_model_board(vk_model *model)
{
    move_to(model, 0);
    return &model->board;
}

vk_time vk_model_limit(const vk_model *model, vk_check_id id)
{
    return vk_log_limit(&model->log, id);
}

void vk_model_prove(vk_model *model, const vk_proof *proof)
{
    model->proof = proof;
}

static void finish_probes(vk_model *model, vk_time now)
{
    vk_glass_flush(&model->glass, model->ends->reached);
    vk_ends_finish(model->ends, &model->glass.judge);
    model->result.end = now;
}

static void finish_glass(vk_model *model, vk_time now)
{
    vk_result *result = &model->result;
    vk_chip_finish(&model->chip, now);
    vk_drive_run_on(&model->drive, now);
    if (!model->chip.scan.mode.on) {
        vk_scan lit = model->chip.scan;
        lit.mode = (vk_mode){.powered = 1, .on = 1, .duty = lit.mode.duty, .bias = lit.mode.bias};
        preview(model, &lit, &result->display);
        result->latent = result->display.lit;
        model->has_preview = false;
    }
    show_present(model);
    if (model->load)
        vk_load_draw(model->preview_load, result);
    vk_remark_on_load(&model->log);
}

static void finish_chip(vk_model *model, vk_time now)
{
    vk_result *result = &model->result;
    move_to(model, now);
    take_event(model);
    now = result->end = model->event.at;
    if (model->is_i2c)
        vk_i2c_finish(&model->i2c, now);
    else
        vk_wire3_finish(&model->wire3, now);
    if (has_glass(model) && !model->config->proof)
        finish_glass(model, now);
    if (!model->is_i2c || !vk_i2c_target_passed_by(&model->i2c.target))
        vk_remark_on_silence(&model->log, now);
    vk_sources_finish(model->config, &model->log);
}

const vk_result *vk_model_finish(vk_model *model, vk_time now)
{
    vk_result *result = &model->result;
    if (model->finished)
        return result;
    if (model->ends)
        finish_probes(model, now);
    else
        finish_chip(model, now);
    result->pullup_min_ohms = model->board.pullup_min_ohms;
    result->pullup_max_ohms = model->board.pullup_max_ohms;
    if (model->proof)
        vk_result_take_proof(result, model->proof);
    vk_result_close(result, model->proof  ? model->proof->sends
                            : model->ends ? result->checks[VK_LCD_VOP].count
                                          : result->transfers_reached);
    model->finished = true;
    return result;
}
