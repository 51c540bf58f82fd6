#include "capture/reading/reader.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define NO_PINS (~(vk_pins)0)

const char *vk_capture_title(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool vk_parse_sample_rate(const char *text, double *hz, vk_error *error)
{
    if (!vk_parse_quantity(text, VK_UNIT_HZ, hz, error))
        return false;
    return (*hz >= 1 && *hz <= 1e12) ||
           vk_fail(error, "a sample rate must be from 1 Hz to 1000 GHz, not %.40s", text);
}

/* "24 MHz", "24 MSa/s" or "24000000", with any text after it. A number never loses its unit. */
static bool read_rate(const char *text, double *hz)
{
    static const char *const per_second[] = {"samples/s", "Sa/s", "S/s", "sps"};
    size_t number = strspn(text, "0123456789.,_+eE ");
    size_t size = number + strcspn(text + number, " \t\r\n,;|\".()");
    for (size_t i = 0; i < VK_COUNT(per_second); i++) {
        size_t length = strlen(per_second[i]);
        if (size > length && strncasecmp(text + size - length, per_second[i], length) == 0)
            size -= length;
    }
    if (size > number && !strchr("kmgh", text[number] | 0x20) && strspn(text, "0123456789") > 4)
        size = number; /* so many digits are hertz, and the next word is something else */
    while (size > 0 && strchr("., ", text[size - 1]))
        size--;
    vk_error ignored; /* without a rate, vk_reader_begin asks for one */
    return vk_parse_sample_rate(vk_span_show((vk_span){text, size}).text, hz, &ignored) &&
           (size > number || *hz >= 1000); /* as in "24 (MHz)" */
}

void vk_reader_comment(vk_reader *reader, const char *text)
{
    static const char *const analysers[] = {"libsigrok", "PulseView", "DSView",     "Saleae",
                                            "Kingst",    "Digilent",  "logic analy"};
    static const char *const before_rate[] = {" channels at ", "samplerate:", "sample rate:"};
    for (size_t i = 0; i < VK_COUNT(analysers); i++)
        reader->analyser |= strcasestr(text, analysers[i]) != NULL;
    for (size_t i = 0; i < VK_COUNT(before_rate); i++) {
        const char *rate = strcasestr(text, before_rate[i]);
        if (!rate)
            continue;
        reader->analyser = true;
        rate += strlen(before_rate[i]);
        double hz;
        if (read_rate(rate + strspn(rate, " \t,;\""), &hz))
            reader->file_hz = hz;
    }
}

/* As in a CSV file, times that would begin below 0 or are dates count from the file's start. */
void vk_reader_time_zero(vk_reader *reader, int64_t ticks, uint64_t tick_fs)
{
    vk_capture_info *info = reader->info;
    vk_time size;
    if (!vk_ticks_to_time(reader, ticks < 0 ? -(uint64_t)ticks : (uint64_t)ticks, tick_fs, &size)) {
        vk_print(info->origin, sizeof info->origin, "$timezero %lld", (long long)ticks);
    } else if (ticks < 0) {
        info->shift = size;
        vk_print(info->origin, sizeof info->origin, "%s", vk_show_time(-size).text);
    } else {
        reader->start = reader->anchor = reader->now = size;
    }
}

bool vk_reader_first_time(vk_reader *reader, double seconds)
{
    if (!(fabs(seconds) * 1e12 < (double)VK_TIME_MAX / 2))
        return vk_time_overflows(reader->error);
    vk_reader_time_zero(reader, llround(seconds * 1e12), 1000);
    return true;
}

static void choose_rate(vk_reader *reader)
{
    vk_capture_info *info = reader->info;
    double given_hz = reader->request->sample_hz, file_hz = reader->file_hz;
    info->sample_hz = given_hz > 0 ? given_hz : file_hz;
    info->rate_from = given_hz > 0 ? VK_RATE_FLAG : file_hz > 0 ? VK_RATE_FILE : VK_RATE_EXACT;
    if (given_hz > 0 && file_hz > 0 && fabs(given_hz / file_hz - 1) > 1e-6)
        vk_reader_remark(reader, VK_REMARK_SAMPLE_RATE, 0,
                         "The file says that it was sampled at %s, but it is judged at the %s of "
                         "--samplerate.",
                         vk_show(file_hz, VK_UNIT_HZ).text, vk_show(given_hz, VK_UNIT_HZ).text);
}

static bool take_all_volts(vk_reader *reader)
{
    size_t count = vk_match_other_volts(&reader->signals, reader->info);
    return (count > 0 && count <= VK_CAPTURE_MAX_UNNAMED) ||
           vk_fail(reader->error,
                   "check takes one capture, and several files are one only if each has 1 to %d "
                   "channels in volts",
                   VK_CAPTURE_MAX_UNNAMED);
}

bool vk_reader_match(vk_reader *reader)
{
    reader->error_is_of_file =
        !vk_signals_decode(&reader->signals, reader->error) ||
        !(reader->all_volts ? take_all_volts(reader)
                            : vk_match(&reader->signals, reader->request, reader->analyser,
                                       &reader->taps, reader->info, reader->error));
    if (reader->error_is_of_file)
        return false;
    choose_rate(reader);
    return true;
}

bool vk_reader_begin(vk_reader *reader, vk_time resolution)
{
    double sample_hz = reader->info->sample_hz;
    if (reader->analyser && sample_hz <= 0) {
        reader->error_is_of_file = true;
        return vk_fail(reader->error,
                       "this is %s capture, but it has no sample "
                       "rate: give it with --samplerate, as in --samplerate 24MHz",
                       reader->info->channel_count ? "an oscilloscope's" : "a logic analyser's");
    }
    if (sample_hz > 0 && resolution > 0) {
        reader->period_ps = 1e12 / sample_hz;
        if (reader->period_ps > 2 * (double)resolution &&
            fmod(reader->period_ps, (double)resolution) > 0)
            reader->rounding = resolution;
    }
    reader->unknown = ~(uint64_t)0;
    reader->pins = NO_PINS;
    vk_signals_free(&reader->signals);
    return reader->sink->begin(reader->sink->context, reader->info, reader->error);
}

bool vk_reader_level(vk_reader *reader, size_t tap, char level)
{
    enum { NO_LEVEL, LOW, HIGH, UNKNOWN };
    /* z is high: I2C has pull-ups on the board, and the 3-wire parts have them inside. */
    static const uint8_t levels[256] = {
        ['0'] = LOW,     ['l'] = LOW,     ['L'] = LOW,     ['1'] = HIGH,    ['h'] = HIGH,
        ['H'] = HIGH,    ['z'] = HIGH,    ['Z'] = HIGH,    ['x'] = UNKNOWN, ['X'] = UNKNOWN,
        ['u'] = UNKNOWN, ['U'] = UNKNOWN, ['w'] = UNKNOWN, ['W'] = UNKNOWN, ['-'] = UNKNOWN,
    };
    uint8_t kind = levels[(uint8_t)level];
    uint64_t others = ~((uint64_t)1 << tap);
    reader->high = (reader->high & others) | (uint64_t)(kind == HIGH) << tap;
    reader->unknown = (reader->unknown & others) | (uint64_t)(kind == UNKNOWN) << tap;
    reader->changed = true;
    return kind != NO_LEVEL;
}

void vk_reader_flush(vk_reader *reader)
{
    if (reader->edge_count > 0)
        reader->sink->edges(reader->sink->context, reader->edges, reader->edge_count);
    reader->edge_count = 0;
}

static bool taps_agree(vk_reader *reader)
{
    for (size_t tap = reader->taps.line_count; tap < reader->taps.count; tap++) {
        uint32_t line = reader->taps.list[tap].line;
        if (((reader->high >> tap ^ reader->high >> line) |
             (reader->unknown >> tap ^ reader->unknown >> line)) &
            1) {
            vk_match_differs(&reader->taps, tap, reader->now, reader->error);
            reader->error_is_of_file = true;
            return false;
        }
    }
    return true;
}

static bool make_edge(vk_reader *reader)
{
    reader->changed = false;
    if (!taps_agree(reader))
        return false;
    vk_pins lines = (1U << reader->taps.line_count) - 1;
    vk_pins pins = ((vk_pins)reader->high & lines) | VK_UNKNOWN((vk_pins)reader->unknown & lines);
    if (pins == reader->pins)
        return true;
    reader->pins = pins;
    reader->edges[reader->edge_count++] = (vk_edge){reader->now, pins};
    if (reader->edge_count == VK_EDGE_BATCH)
        vk_reader_flush(reader);
    return true;
}

/* 24 MHz has no whole number of nanoseconds, and a rounded interval could tip a verdict. */
static vk_time on_a_sample(vk_reader *reader, vk_time time)
{
    double samples = round((double)(time - reader->anchor) / reader->period_ps);
    vk_time sample = reader->anchor + llround(samples * reader->period_ps);
    if (sample >= time - reader->rounding && sample <= time + reader->rounding &&
        sample <= VK_TIME_MAX)
        return sample;
    return reader->anchor = time;
}

bool vk_reader_advance(vk_reader *reader, vk_time time)
{
    if (reader->rounding)
        time = on_a_sample(reader, time);
    if (time <= reader->now)
        return true;
    if (reader->changed && !make_edge(reader))
        return false;
    reader->now = time;
    return true;
}

void vk_reader_flush_volts(vk_reader *reader, size_t channel)
{
    vk_outflow *flow = &reader->outflows[channel];
    if (flow->count > 0)
        reader->sink->volts(reader->sink->context, channel, flow->points, flow->count);
    flow->count = 0;
}

/* A sampled value moved at some time in the last period. A simulator's jumps, unless it is one of a
 * run of small steps, as an analog solver makes of a curve. */
static vk_time ramp_of(const vk_reader *reader, const vk_outflow *flow, vk_point next)
{
    float step = flow->waiting.volts - flow->given.volts;
    if (reader->info->sample_hz > 0)
        return llround(1e12 / reader->info->sample_hz);
    if (fabsf(step) > 0.6F * flow->largest)
        return 0;
    if (step * (next.volts - flow->waiting.volts) > 0)
        return next.at - flow->waiting.at;
    return step * flow->step > 0 ? flow->ramp : 0;
}

static void give_change(vk_reader *reader, size_t channel, vk_point next)
{
    vk_outflow *flow = &reader->outflows[channel];
    vk_point change = flow->waiting;
    if (flow->changes > 1) {
        vk_time gap = change.at - flow->given.at;
        bool is_line = reader->info->channels[channel].probe == VK_NO_PROBE;
        vk_time ramp = is_line ? ramp_of(reader, flow, next) : 0;
        flow->ramp = ramp < gap ? ramp : gap;
        flow->step = change.volts - flow->given.volts;
        if (ramp < gap)
            vk_reader_volts(reader, channel, change.at - ramp, flow->given.volts);
    }
    vk_reader_volts(reader, channel, change.at, change.volts);
    flow->given = change;
}

void vk_reader_real(vk_reader *reader, size_t channel, double volts)
{
    vk_outflow *flow = &reader->outflows[channel];
    vk_point next = {reader->now, (float)fmax(fmin(volts, 1e30), -1e30)};
    if (isnan(volts) || (flow->changes > 0 && next.volts == flow->waiting.volts))
        return;
    flow->largest = fmaxf(flow->largest, fabsf(next.volts));
    if (flow->changes > 0 && next.at > flow->waiting.at)
        give_change(reader, channel, next);
    flow->changes += flow->changes == 0 || next.at > flow->waiting.at;
    flow->waiting = next;
}

static void end_channel(vk_reader *reader, size_t channel)
{
    const vk_outflow *flow = &reader->outflows[channel];
    reader->info->channels[channel].held = flow->changes > 0;
    if (flow->changes > 0) {
        give_change(reader, channel, flow->waiting);
        vk_reader_volts(reader, channel, reader->now, flow->waiting.volts);
    }
    vk_reader_flush_volts(reader, channel);
}

bool vk_reader_end(vk_reader *reader)
{
    if (reader->changed && !make_edge(reader))
        return false;
    for (size_t channel = 0; channel < reader->info->channel_count; channel++)
        end_channel(reader, channel);
    vk_reader_flush(reader);
    reader->info->end = reader->now;
    return true;
}

void vk_reader_remark(vk_reader *reader, vk_remark_id id, vk_time at, const char *format, ...)
{
    vk_remark *remark = &reader->info->remarks[id];
    if (*remark->message)
        return;
    remark->at = at;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark->message, sizeof remark->message, format, arguments);
    va_end(arguments);
}

void vk_reader_gap(vk_reader *reader, vk_time at)
{
    vk_reader_remark(reader, VK_REMARK_DUMP_GAP, at,
                     "The simulator paused its dump ($dumpoff): what was sent meanwhile is not "
                     "judged, and is missing from the display.");
}

bool vk_time_overflows(vk_error *error)
{
    return vk_fail(error, "the time overflows the limit of %d days",
                   (int)(VK_TIME_MAX / VK_SECONDS(24 * 3600)));
}

bool vk_ticks_to_time(const vk_reader *reader, uint64_t ticks, uint64_t tick_fs, vk_time *time)
{
    uint64_t whole, part_fs = tick_fs % 1000, most = (uint64_t)(VK_TIME_MAX - reader->start);
    uint64_t part = ticks / 1000 * part_fs + (ticks % 1000 * part_fs + 500) / 1000;
    if (__builtin_mul_overflow(ticks, tick_fs / 1000, &whole) || whole > most ||
        part > most - whole)
        return vk_time_overflows(reader->error);
    *time = reader->start + (vk_time)(whole + part);
    return true;
}

vk_period vk_period_of(double sample_hz)
{
    double period_ps = 1e12 / sample_hz;
    return (vk_period){(vk_time)period_ps, period_ps - floor(period_ps)};
}

bool vk_sample_to_time(uint64_t sample, double sample_hz, vk_time *time, vk_error *error)
{
    if ((double)sample / sample_hz * 1e12 >= (double)VK_TIME_MAX)
        return vk_time_overflows(error);
    *time = vk_period_times(vk_period_of(sample_hz), (int64_t)sample);
    return true;
}
