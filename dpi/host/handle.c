/* A handle's life: settings, the model, questions and the report. */
#include "base/text.h"
#include "host/host.h"
#include "session/claim.h"
#include "session/glass_text.h"

#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FUNCTIONS = 64 };

static const char *const own_keys[] = {"panel", "name",   "out",  "baseline",
                                       "waves", "strict", "quiet"};
enum { PANEL, NAME, OUT, BASELINE, WAVES, STRICT, QUIET };

bool vk_host_fail(vksim *sim, const char *format, ...)
{
    if (sim->failed)
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sim->error.text, sizeof sim->error.text, format, arguments);
    va_end(arguments);
    vk_make_printable(sim->error.text);
    sim->failed = true;
    return false;
}

/* Once for each function, since a driver makes thousands of calls. */
bool vk_host_exists(const vksim *sim, const char *function)
{
    static _Atomic(const char *) named[MAX_FUNCTIONS];
    if (sim)
        return true;
    for (size_t i = 0; i < MAX_FUNCTIONS; i++) {
        const char *found = NULL;
        if (atomic_compare_exchange_strong(&named[i], &found, function))
            fprintf(stderr,
                    "vksim: %s was called on a NULL handle, so the chip saw nothing of it. Does "
                    "it come before vksim_open, as from a global constructor?\n",
                    function);
        if (!found || found == function)
            break;
    }
    return false;
}

vksim *vksim_open(const char *part_name, double pin_write_ns)
{
    vksim *sim = calloc(1, sizeof *sim);
    if (!sim)
        return NULL;
    vk_print(sim->settings.folder, sizeof sim->settings.folder, "vksim-out");
    vk_error error;
    const vk_part *part = vk_part_find(part_name ? part_name : "(null)", &error);
    if (!part)
        vk_host_fail(sim, "%s", error.text);
    else if (!vk_part_has_glass(part))
        vk_host_fail(sim, "%s is for captures only: it cannot answer a driver", part->name);
    else
        vk_config_init(&sim->settings.config, part, "lcd");
    if (pin_write_ns >= 0 && pin_write_ns <= 1e9)
        sim->settings.pin_write = llround(pin_write_ns * 1000);
    else
        vk_host_fail(sim, "a pin write must take from 0 ns to 1 s");
    return sim;
}

static bool read_string(const char *value, char *result, size_t size, vk_error *error)
{
    if (strlen(value) >= size)
        return vk_fail(error, "the value is over %zu bytes long", size - 1);
    memcpy(result, value, strlen(value) + 1);
    return true;
}

static bool apply(vk_host_settings *settings, const char *key, const char *value, vk_error *error)
{
    const char *keys[VK_MAX_KEYS];
    size_t count = VK_COUNT(own_keys);
    memcpy((void *)keys, own_keys, sizeof own_keys);
    for (const vk_setting *row = vk_settings; row->key; row++)
        keys[count++] = row->key;
    vk_config *config = &settings->config;
    switch (vk_choose(key, keys, count, sizeof keys[0], "setting", error)) {
    case -1:
        return false;
    case NAME:
        return read_string(value, config->name, sizeof config->name, error);
    case OUT:
        return read_string(value, settings->folder, sizeof settings->folder, error);
    case BASELINE:
        return read_string(value, settings->baseline, sizeof settings->baseline, error);
    case WAVES:
        return vk_parse_switch(value, &settings->waves, error);
    case STRICT:
        return vk_parse_switch(value, &settings->strict, error);
    case QUIET:
        return vk_parse_switch(value, &settings->quiet, error);
    case PANEL:
        return !config->part || vk_panel_choose(&config->panel, value, config->part, error);
    default:
        return !config->part || vk_config_set(config, key, value, error);
    }
}

static bool can_set(vksim *sim, const char *function, const char *key, const char *value)
{
    if (!vk_host_exists(sim, function))
        return false;
    if (!key || !value)
        return vk_host_fail(sim, "%s got a null pointer", function);
    return !sim->session ||
           vk_host_fail(sim, "%s(\"%s\") must come before the first pin or delay", function, key);
}

/* Settings still count after a mistake, so that vksim_finish knows which old report to remove. */
bool vksim_set(vksim *sim, const char *key, const char *value)
{
    vk_error error;
    if (!can_set(sim, "vksim_set", key, value))
        return false;
    if (!apply(&sim->settings, key, value, &error))
        vk_host_fail(sim, "vksim_set(\"%s\"): %s", key, error.text);
    return !sim->failed;
}

bool vksim_waive(vksim *sim, const char *id, const char *reason)
{
    vk_error error;
    if (!can_set(sim, "vksim_waive", id, reason) || sim->failed)
        return false;
    return vk_config_waive(&sim->settings.config, id, reason, &error) ||
           vk_host_fail(sim, "vksim_waive(\"%s\"): %s", id, error.text);
}

void vk_host_tell(vksim *sim, vk_time at)
{
    vk_pins levels = sim->pins | sim->inputs;
    vk_pins driven = (sim->push_pull | ~levels) & ~sim->inputs;
    if (sim->settings.config.part->has_rd)
        levels |= driven & VK_DATA ? VK_HOST_DRIVES_DATA : VK_HOST_RELEASES_DATA;
    sim->answer = vk_model_pins(sim->model, at, levels);
    vk_contention_note(&sim->contention, sim->model, at,
                       sim->answer.sda_low && levels & driven & VK_SDA);
}

static bool start(vksim *sim)
{
    const vk_host_settings *settings = &sim->settings;
    vk_session_options options = {
        .folder = settings->folder[0] ? settings->folder : NULL,
        .title = settings->config.name,
        .terminal = settings->quiet ? NULL : stdout,
        .waves = settings->waves,
        .strict = settings->strict,
        .baseline = settings->baseline[0] ? settings->baseline : NULL,
    };
    vk_error error;
    sim->claimed = true;
    sim->session = vk_session_open(&options, &error);
    sim->model = sim->session ? vk_session_add_chip(sim->session, &settings->config, &error) : NULL;
    if (!sim->model)
        return vk_host_fail(sim, "%s", error.text);
    vk_session_describe(sim->session, "pin_write",
                        vk_show((double)sim->settings.pin_write / 1000, VK_UNIT_NS).text);
    const vk_part *part = sim->settings.config.part;
    sim->pins = (1U << vk_part_lines(part)) - 1;
    sim->push_pull = part->bus == VK_BUS_I2C ? 0 : sim->pins;
    vk_host_tell(sim, 0);
    return true;
}

/* Questions may follow vksim_finish. */
static bool has_model(vksim *sim, const char *function)
{
    return vk_host_exists(sim, function) && !sim->failed && (sim->model || start(sim));
}

bool vk_host_ready(vksim *sim, const char *function)
{
    return has_model(sim, function) &&
           (!sim->finished || vk_host_fail(sim, "the run has ended with vksim_finish"));
}

bool vksim_lit(vksim *sim, int seg, int com)
{
    return has_model(sim, __func__) &&
           vk_pixels_has(&vk_model_display(sim->model, sim->now)->lit, seg, com);
}

const char *vksim_text(vksim *sim)
{
    vk_error error;
    if (!has_model(sim, __func__))
        return "";
    if (!vk_glass_text(sim->model, sim->now, sim->text, &error))
        vk_host_fail(sim, "vksim_text: %s", error.text);
    return sim->text;
}

void vksim_expect_text(vksim *sim, const char *text)
{
    vk_error error = {"the text is a null pointer"};
    if (vk_host_ready(sim, __func__) &&
        !(text && vk_glass_expect_text(sim->model, sim->now, text, &error)))
        vk_host_fail(sim, "vksim_expect_text: %s", error.text);
}

uint64_t vksim_violations(vksim *sim)
{
    if (!has_model(sim, __func__))
        return 0;
    vk_contention_note(&sim->contention, sim->model, sim->now, sim->contention.fighting);
    return vk_model_violations(sim->model, sim->now);
}

/* After a mistake the folder holds no report, not an earlier run's either, but for the baseline. */
static void end_session(vksim *sim)
{
    const vk_host_settings *settings = &sim->settings;
    if (sim->failed && !sim->claimed && !sim->finished)
        vk_claim_refused(settings->folder, settings->baseline[0] ? settings->baseline : NULL, NULL);
    vk_session_close(sim->session);
    sim->session = NULL;
    sim->model = NULL;
}

int vksim_finish(vksim *sim)
{
    if (!vk_host_exists(sim, __func__))
        return VKSIM_BAD_INPUT;
    if (sim->finished)
        return sim->failed ? VKSIM_BAD_INPUT : (int)sim->status;
    vk_error error;
    if (has_model(sim, __func__)) {
        vk_contention_note(&sim->contention, sim->model, sim->now, false);
        sim->status = vk_session_finish(sim->session, sim->now, &error);
        if (sim->status == VK_EXIT_BAD_INPUT)
            vk_host_fail(sim, "%s", error.text);
    } else {
        end_session(sim);
    }
    sim->finished = true;
    if (sim->failed && !sim->settings.quiet)
        fprintf(stderr, "vksim: %s\n", sim->error.text);
    return sim->failed ? VKSIM_BAD_INPUT : (int)sim->status;
}

const char *vksim_error(const vksim *sim)
{
    if (!sim)
        return "the handle is NULL: vksim_open has not been called, or ran out of memory";
    return sim->failed ? sim->error.text : NULL;
}

void vksim_close(vksim *sim)
{
    if (sim)
        end_session(sim);
    free(sim);
}
