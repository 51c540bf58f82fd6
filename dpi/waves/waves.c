#include "waves/traces.h"

#include "log/wording.h"
#include "report/glass_json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static vk_stream *add_stream(vk_waves *waves)
{
    if (waves->stream_count == VK_MAX_STREAMS || *waves->error.text)
        return NULL;
    vk_stream *stream = &waves->streams[waves->stream_count];
    if (!(stream->spool = vk_spool_open(waves->folder, &waves->error)))
        return NULL;
    waves->stream_count++;
    return stream;
}

static void record(vk_stream *stream, vk_time at, const void *data, size_t size)
{
    if (at > stream->last)
        stream->last = at;
    vk_record head = {stream->last, (int64_t)size};
    fwrite_unlocked(&head, sizeof head, 1, stream->spool);
    fwrite_unlocked(data, 1, size, stream->spool);
}

static void on_bus(void *context, vk_time at, vk_pins pins)
{
    vk_waves *waves = context;
    record(&waves->streams[VK_STREAM_BUS], at, &pins, sizeof pins);
}

static void on_decoded(void *context, const vk_decoding *word)
{
    vk_waves *waves = context;
    char text[VK_RECORD_MAX];
    if (word->command)
        vk_print(text, sizeof text, "%s", word->command);
    else
        vk_print(text, sizeof text, "%0*X", word->nibbles, word->value);
    record(&waves->streams[VK_STREAM_COMMAND], word->at, text, strlen(text));
}

static void on_state(void *context, vk_time at, const vk_state *state)
{
    vk_waves *waves = context;
    char text[VK_RECORD_MAX] = "";
    vk_word_state(state, text, sizeof text);
    record(&waves->streams[VK_STREAM_STATE], at, text, strlen(text));
}

static void on_lcd(void *context, const vk_lcd_step *step)
{
    vk_waves *waves = context;
    int32_t pins[VK_LCD_PINS];
    for (int pin = 0; pin < VK_LCD_PINS; pin++) {
        double volts = step->pin[pin];
        pins[pin] = fabs(volts) < 1000 ? (int32_t)lround(volts * VK_LCD_STEPS_PER_VOLT) : 0;
    }
    record(&waves->streams[waves->loaded && !step->on_glass ? VK_STREAM_TABLE : VK_STREAM_LCD],
           step->at, pins, sizeof pins);
}

static void on_event(void *context, const vk_event *event)
{
    vk_waves *waves = context;
    const vk_transfer *transfer = event->transfer;
    waves->next.event(waves->next.context, event);
    if (event->kind < VK_EVENT_STOP)
        return;
    record(&waves->streams[VK_STREAM_COMMAND], event->at, "", 0);
    if (waves->bit || !transfer->counts || event->at <= transfer->at)
        return;
    uint64_t bits = waves->part->bus == VK_BUS_I2C ? 9 * (transfer->size + 1) : transfer->size;
    waves->first_length = event->at - transfer->at;
    waves->bit = waves->first_length / (vk_time)bits;
}

static vk_stream *stream_of(vk_waves *waves, const char *id)
{
    for (size_t i = VK_STREAM_VIOLATIONS; i < waves->stream_count; i++)
        if (strcmp(waves->streams[i].marks[0].id, id) == 0)
            return &waves->streams[i];
    return NULL;
}

static void on_violation(void *context, const vk_violation *violation)
{
    vk_waves *waves = context;
    waves->next.violation(waves->next.context, violation);
    vk_stream *stream = stream_of(waves, violation->id);
    if (!stream && !(stream = add_stream(waves)))
        return;
    vk_time from = violation->from < violation->at ? violation->from : violation->at;
    vk_time to = violation->from < violation->at ? violation->at : violation->from;
    from = from > 0 ? from : 0;
    if (stream->mark_count < VK_MARKS_PER_ID) {
        stream->marks[stream->mark_count] =
            (vk_mark){violation->id, violation->status, from, to, (int)stream->mark_count + 1};
        stream->mark_count++;
    }
    vk_time least_end = from + vk_shortest_violation(waves->part->bus);
    record(stream, from, "", 1);
    record(stream, to > least_end ? to : least_end, "", 0);
}

vk_waves *vk_waves_open(const vk_config *config, const char *folder, vk_observer *observer,
                        vk_error *error)
{
    vk_waves *waves = calloc(1, sizeof *waves);
    if (!waves)
        return vk_fail_null(error, "out of memory");
    waves->next = *observer;
    *observer =
        (vk_observer){waves, on_violation, on_event, on_bus, on_decoded, on_state, .lcd = on_lcd};
    waves->folder = folder;
    waves->part = config->part;
    waves->loaded = vk_config_glass_farads(config) > 0;
    while (add_stream(waves))
        if (waves->stream_count == VK_STREAM_VIOLATIONS)
            return waves;
    *error = waves->error;
    vk_waves_close(waves);
    return NULL;
}

void vk_waves_close(vk_waves *waves)
{
    for (size_t i = 0; waves && i < waves->stream_count; i++)
        fclose(waves->streams[i].spool);
    free(waves);
}

static void add_pixel(vk_waves *waves, bool lit, int seg, int com)
{
    waves->pixels[waves->pixel_count++] =
        (vk_shown_pixel){seg, com, vk_label_of("%s_SEG%d_COM%d", lit ? "lit" : "dark", seg, com)};
}

void vk_waves_end(vk_waves *waves, const vk_result *result)
{
    waves->result = result;
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        const vk_check *check = &result->checks[id];
        vk_stream *stream = stream_of(waves, vk_checks[id].name);
        if (stream && check->at > stream->marks[stream->mark_count - 1].at)
            stream->marks[stream->mark_count++] =
                (vk_mark){vk_checks[id].name, check->status, check->from, check->at, 0};
    }
    if (!vk_part_has_glass(waves->part) || vk_recorded_pins(result) || result->config.proof)
        return;
    int seg, com;
    if (vk_worst_pixel(result, true, &seg, &com))
        add_pixel(waves, true, seg, com);
    if (vk_worst_pixel(result, false, &seg, &com))
        add_pixel(waves, false, seg, com);
    if (!waves->pixel_count)
        add_pixel(waves, false, vk_segs_next(result->config.segs, 0), 0);
}

/* A scope's name must be an identifier, and its own. The view shows the chip's real name. */
static void name_scope(vk_waves *const *chips, size_t index)
{
    char *scope = chips[index]->scope;
    vk_print(scope, VK_NAME_MAX, "%s", chips[index]->result->config.name);
    if (!*scope)
        vk_print(scope, VK_NAME_MAX, "chip");
    for (char *c = scope; *c; c++)
        if (!(*c >= '0' && *c <= '9') && !((*c | 0x20) >= 'a' && (*c | 0x20) <= 'z'))
            *c = '_';
    for (size_t other = 0; other < index; other++)
        if (strcmp(chips[other]->scope, scope) == 0)
            vk_append(scope, sizeof chips[index]->scope, "_%zu", index + 1);
}

bool vk_waves_write(vk_waves *const *chips, size_t count, const char *folder, vk_file *fst,
                    vk_file *gtkw, vk_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (*chips[i]->error.text)
            return vk_fail(error, "%s", chips[i]->error.text);
        for (size_t s = 0; s < chips[i]->stream_count; s++)
            if (!vk_spool_rewind(chips[i]->streams[s].spool, folder, error))
                return false;
        name_scope(chips, i);
    }
    if (!vk_file_create(fst, folder, "waves.fst", error) ||
        !vk_file_create(gtkw, folder, "waves.gtkw", error))
        return false;
    if (!vk_write_fst(fst->temporary, chips, count, error))
        return vk_fail_at(error, fst->path, 0);
    vk_write_gtkw(gtkw->stream, chips, count);
    return true;
}
