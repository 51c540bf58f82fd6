/* waves.fst: every chip's streams, merged by time. */
#include "waves/traces.h"

#include "base/version.h"
#include "log/recording.h"

#include <errno.h>
#include <fstapi.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* fstapi would hold 128 MB of changes before it writes any. */
enum { CHANGES_PER_BLOCK = 200000 };

typedef struct {
    fstHandle pins[VK_LCD_PINS], pixels[2];
    int32_t volts[VK_LCD_PINS + 2];
} lcd_traces;

/* A channel of a capture's volts. */
typedef struct {
    fstHandle handle;
    uint64_t next; /* of its points */
    float shown;
} recorded_trace;

typedef struct {
    const vk_waves *waves;
    fstHandle lines[VK_MAX_LINES], command, state, violation;
    lcd_traces glass, table;
    recorded_trace recorded[VK_MAX_CHANNELS];
    vk_record next[VK_MAX_STREAMS]; /* VK_NEVER at a stream's end */
    bool violated[VK_MAX_STREAMS];
    char levels[VK_MAX_LINES], violations[VK_RECORD_MAX];
} chip_traces;

typedef struct {
    void *context;
    long changes;
} writer;

static fstHandle declare(writer *fst, enum fstVarType type, const char *name)
{
    uint32_t bits = type == FST_VT_VCD_WIRE ? 1 : type == FST_VT_VCD_REAL ? 64 : 0;
    return fstWriterCreateVar(fst->context, type, FST_VD_IMPLICIT, bits, name, 0);
}

static void declare_bus(writer *fst, chip_traces *chip)
{
    for (int line = 0; vk_part_line_name(chip->waves->part, line); line++)
        chip->lines[line] =
            declare(fst, FST_VT_VCD_WIRE, vk_part_line_name(chip->waves->part, line));
}

static void declare_lcd(writer *fst, const vk_waves *waves, lcd_traces *lcd)
{
    for (size_t i = 0; i < VK_COUNT(lcd->volts); i++)
        lcd->volts[i] = INT32_MIN;
    for (int com = 0; com < vk_part_max_duty(waves->part); com++)
        lcd->pins[com] = declare(fst, FST_VT_VCD_REAL, vk_label_of("COM%d", com).text);
    VK_EACH_SEG (seg, waves->result->config.segs)
        lcd->pins[VK_MAX_COM + seg] = declare(fst, FST_VT_VCD_REAL, vk_label_of("SEG%d", seg).text);
    for (int i = 0; i < waves->pixel_count; i++)
        lcd->pixels[i] = declare(fst, FST_VT_VCD_REAL, waves->pixels[i].name.text);
}

static void declare_chip(writer *fst, chip_traces *chip, bool with_bus)
{
    fstWriterSetScope(fst->context, FST_ST_VCD_MODULE, chip->waves->scope, NULL);
    if (with_bus)
        declare_bus(fst, chip);
    chip->command = declare(fst, FST_VT_GEN_STRING, "command");
    chip->violation = declare(fst, FST_VT_GEN_STRING, "violation");
    const vk_recording *recording = chip->waves->result->recording;
    for (size_t i = 0; recording && i < recording->count; i++)
        chip->recorded[i] =
            (recorded_trace){declare(fst, FST_VT_VCD_REAL, recording->channels[i].name), 0, NAN};
    if (chip->waves->pixel_count) {
        chip->state = declare(fst, FST_VT_GEN_STRING, "state");
        declare_lcd(fst, chip->waves, &chip->glass);
    }
    if (chip->waves->loaded) {
        fstWriterSetScope(fst->context, FST_ST_VCD_MODULE, VK_TABLE_SCOPE, NULL);
        declare_lcd(fst, chip->waves, &chip->table);
        fstWriterSetUpscope(fst->context);
    }
    fstWriterSetUpscope(fst->context);
}

static void emit_text(writer *fst, fstHandle handle, const char *text, size_t size)
{
    if (!handle)
        return;
    fstWriterEmitVariableLengthValueChange(fst->context, handle, text, (uint32_t)size);
    fst->changes += 1 + (long)size / 8;
}

static void emit_bus(writer *fst, chip_traces *chip, const char *data)
{
    vk_pins pins;
    memcpy(&pins, data, sizeof pins);
    for (int line = 0; line < VK_MAX_LINES && chip->lines[line]; line++) {
        char level = "01xx"[(pins >> line & 1) | (pins >> (line + VK_UNKNOWN_SHIFT) & 1) << 1];
        if (level == chip->levels[line])
            continue;
        chip->levels[line] = level;
        fstWriterEmitValueChange(fst->context, chip->lines[line], &level);
        fst->changes++;
    }
}

static void emit_volts(writer *fst, fstHandle handle, int32_t *shown, int32_t steps)
{
    if (!handle || *shown == steps)
        return;
    double volts = (double)steps / VK_LCD_STEPS_PER_VOLT;
    *shown = steps;
    fstWriterEmitValueChange(fst->context, handle, &volts);
    fst->changes += 2;
}

static void emit_lcd(writer *fst, const vk_waves *waves, lcd_traces *lcd, const char *data)
{
    int32_t pins[VK_LCD_PINS];
    memcpy(pins, data, sizeof pins);
    for (int pin = 0; pin < VK_LCD_PINS; pin++)
        emit_volts(fst, lcd->pins[pin], &lcd->volts[pin], pins[pin]);
    for (int i = 0; i < waves->pixel_count; i++)
        emit_volts(fst, lcd->pixels[i], &lcd->volts[VK_LCD_PINS + i],
                   pins[waves->pixels[i].com] - pins[VK_MAX_COM + waves->pixels[i].seg]);
}

/* Writes the points up to `now`. Returns the next one's time, or VK_NEVER. */
static vk_time emit_recorded(writer *fst, chip_traces *chip, vk_time now)
{
    const vk_recording *recording = chip->waves->result->recording;
    vk_time next = VK_NEVER;
    for (size_t i = 0; recording && i < recording->count; i++) {
        const vk_recorded *channel = &recording->channels[i];
        recorded_trace *trace = &chip->recorded[i];
        float volts = trace->shown;
        for (; trace->next < channel->count; trace->next++) {
            vk_point point = recording->point(channel->samples, trace->next);
            if (point.at > now && point.volts != volts) {
                next = point.at < next ? point.at : next;
                break;
            }
            volts = point.volts;
        }
        if (volts != trace->shown && !isnan(volts)) {
            trace->shown = volts;
            fstWriterEmitValueChange(fst->context, trace->handle,
                                     &(double){round((double)volts * 1e6) / 1e6});
            fst->changes += 2;
        }
    }
    return next;
}

static void emit_violations(writer *fst, chip_traces *chip)
{
    char text[VK_RECORD_MAX] = "";
    for (size_t i = VK_STREAM_VIOLATIONS; i < chip->waves->stream_count; i++) {
        const vk_mark *mark = &chip->waves->streams[i].marks[0];
        if (chip->violated[i])
            vk_append(text, sizeof text, "%s%s%s", *text ? ", " : "", mark->id,
                      mark->status == VK_WAIVED ? " (waived)" : "");
    }
    if (strcmp(text, chip->violations) != 0)
        emit_text(fst, chip->violation, text, strlen(text));
    memcpy(chip->violations, text, sizeof text);
}

static void read_next(chip_traces *chip, size_t stream)
{
    vk_record *next = &chip->next[stream];
    if (fread_unlocked(next, sizeof *next, 1, chip->waves->streams[stream].spool) != 1 ||
        next->size > VK_RECORD_MAX)
        next->at = VK_NEVER;
}

/* Of a stream's records at one time, the last one counts. Returns when the chip next changes. */
static vk_time emit_moment(writer *fst, chip_traces *chip, vk_time now)
{
    vk_time next = emit_recorded(fst, chip, now);
    bool violations_changed = false;
    for (size_t i = 0; i < chip->waves->stream_count; i++) {
        char data[VK_RECORD_MAX];
        size_t size = 0;
        bool changed = chip->next[i].at == now;
        for (; chip->next[i].at == now; read_next(chip, i))
            size =
                fread_unlocked(data, 1, (size_t)chip->next[i].size, chip->waves->streams[i].spool);
        next = chip->next[i].at < next ? chip->next[i].at : next;
        if (changed && i >= VK_STREAM_VIOLATIONS) {
            chip->violated[i] = size > 0;
            violations_changed = true;
        } else if (changed && i == VK_STREAM_BUS && size == sizeof(vk_pins)) {
            emit_bus(fst, chip, data);
        } else if (changed && (i == VK_STREAM_LCD || i == VK_STREAM_TABLE) &&
                   size == VK_LCD_PINS * sizeof(int32_t)) {
            emit_lcd(fst, chip->waves, i == VK_STREAM_LCD ? &chip->glass : &chip->table, data);
        } else if (changed && (i == VK_STREAM_COMMAND || i == VK_STREAM_STATE)) {
            emit_text(fst, i == VK_STREAM_COMMAND ? chip->command : chip->state, data, size);
        }
    }
    if (violations_changed)
        emit_violations(fst, chip);
    return next;
}

static void start_chip(writer *fst, chip_traces *chip)
{
    for (size_t i = 0; i < chip->waves->stream_count; i++)
        read_next(chip, i);
    emit_text(fst, chip->violation, "", 0);
    if (chip->next[VK_STREAM_COMMAND].at > 0)
        emit_text(fst, chip->command, "", 0);
    if (chip->next[VK_STREAM_STATE].at > 0)
        emit_text(fst, chip->state, "", 0);
}

/* Returns the last time in the file. */
static vk_time emit_all(writer *fst, chip_traces *chips, size_t count)
{
    vk_time now = 0, end = 0;
    fstWriterEmitTimeChange(fst->context, 0);
    for (size_t i = 0; i < count; i++) {
        start_chip(fst, &chips[i]);
        end = chips[i].waves->result->end > end ? chips[i].waves->result->end : end;
    }
    for (;;) {
        vk_time next = now < end ? end : VK_NEVER;
        for (size_t i = 0; i < count; i++) {
            vk_time chip_next = emit_moment(fst, &chips[i], now);
            next = chip_next < next ? chip_next : next;
        }
        if (next == VK_NEVER)
            return now;
        if (fst->changes > CHANGES_PER_BLOCK && next < end) {
            fstWriterFlushContext(fst->context);
            fst->changes = 0;
        }
        now = next;
        fstWriterEmitTimeChange(fst->context, (uint64_t)now);
    }
}

bool vk_fst_is_whole(const char *path, uint64_t end, vk_error *error)
{
    void *reader = fstReaderOpen(path);
    uint64_t declared = 0;
    for (const struct fstHier *item; reader && (item = fstReaderIterateHier(reader));)
        declared += item->htyp == FST_HT_VAR;
    bool whole =
        reader && fstReaderGetEndTime(reader) == end && declared == fstReaderGetVarCount(reader);
    if (reader)
        fstReaderClose(reader);
    return whole || vk_fail(error, "cannot write all of it: is the disk full?");
}

void *vk_fst_create(const char *path)
{
    void *context = fstWriterCreate(path, 1);
    if (!context)
        return NULL;
    fstWriterSetVersion(context, "vksim " VK_VERSION);
    fstWriterSetDate(context, "-");
    fstWriterSetTimescale(context, VK_PICOSECONDS);
    /* With LZ4, fstapi maps a file of its own, and dies of SIGBUS when the disk is full. */
    fstWriterSetPackType(context, FST_WR_PT_FASTLZ);
    return context;
}

bool vk_write_fst(const char *path, vk_waves *const *chips, size_t count, vk_error *error)
{
    chip_traces *traces = calloc(count, sizeof *traces);
    writer fst = {.context = traces ? vk_fst_create(path) : NULL};
    if (!fst.context) {
        free(traces);
        return vk_fail(error, "cannot write it: %s", strerror(errno));
    }
    /* Or `vksim check` would take a sampled capture's waves for exact. */
    double hz = chips[0]->result->config.sample_hz;
    if (hz > 0)
        fstWriterSetAttrBegin(fst.context, FST_AT_MISC, FST_MT_COMMENT,
                              vk_label_of("samplerate: %s Hz", vk_show_number(hz, 0).text).text, 0);
    fstWriterSetScope(fst.context, FST_ST_VCD_MODULE, VK_TOP_SCOPE, NULL);
    for (size_t i = 0; i < count; i++) {
        traces[i].waves = chips[i];
        if (i == 0)
            declare_bus(&fst, &traces[i]);
        declare_chip(&fst, &traces[i], i > 0);
    }
    fstWriterSetUpscope(fst.context);
    vk_time end = emit_all(&fst, traces, count);
    fstWriterClose(fst.context);
    free(traces);
    return vk_fst_is_whole(path, (uint64_t)end, error);
}
