#include "capture/formats/vcd_header.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_TICK_FS = 1000000, ILA_TICK_FS = 1000 };

/* The words between a keyword and its $end, with single blanks between them. */
typedef struct {
    vk_label keyword;
    char text[2 * VK_CAPTURE_MAX_NAME];
    size_t size;
} declaration;

/* Valid until the next call; empty at the end of the file. */
static bool next_word(vk_lines *lines, vk_span *word, vk_error *error)
{
    for (;;) {
        while (lines->at < lines->end && (uint8_t)*lines->at <= ' ')
            lines->at++;
        if (lines->at < lines->end || lines->last)
            break;
        if (!vk_lines_next(lines, error))
            return false;
    }
    word->text = lines->at;
    while (lines->at < lines->end && (uint8_t)*lines->at > ' ')
        lines->at++;
    word->size = (size_t)(lines->at - word->text);
    return true;
}

uint64_t vk_vcd_key(vk_span code)
{
    uint64_t key = 0;
    if (code.size <= sizeof key) {
        for (size_t i = 0; i < code.size; i++)
            key |= (uint64_t)(uint8_t)code.text[i] << 8 * i;
        return key;
    }
    for (size_t i = 0; i < code.size; i++)
        key = (key ^ (uint8_t)code.text[i]) * 0x100000001b3; /* FNV-1a */
    return key << 8 | 1;                                     /* no code begins with that byte */
}

static bool read_declaration(vk_lines *lines, vk_span word, declaration *found, vk_error *error)
{
    if (word.size == 0)
        return vk_fail(error, "the file is cut off in its header: there is no $enddefinitions");
    found->keyword = vk_span_show(word);
    if (word.text[0] != '$')
        return vk_fail(error, "expected a $keyword before $enddefinitions, not \"%s\"",
                       found->keyword.text);
    found->size = 0;
    size_t code_at = vk_span_is(word, "$var") ? 3 : 0, count = 0; /* a code may spell $end */
    for (bool ended = vk_span_is(word, "$end"); !ended;) {
        if (!next_word(lines, &word, error))
            return false;
        if (word.size == 0)
            return vk_fail(error, "the file is cut off in its header: %s has no $end",
                           found->keyword.text);
        ended = ++count != code_at && vk_span_is(word, "$end");
        if (!ended && found->size > 0 && found->size < sizeof found->text - 1)
            found->text[found->size++] = ' ';
        for (size_t i = 0; !ended && i < word.size && found->size < sizeof found->text - 1; i++)
            found->text[found->size++] = word.text[i];
    }
    found->text[found->size] = '\0';
    return true;
}

static vk_span take_word(const char **text)
{
    vk_span word = {*text, strcspn(*text, " ")};
    *text += word.size + (word.text[word.size] == ' ');
    return word;
}

static bool read_variable(vk_reader *reader, const char *text)
{
    vk_span type = take_word(&text), size = take_word(&text), code = take_word(&text);
    if (vk_span_is(type, "port"))
        return vk_fail(reader->error, "this is an extended VCD of ports: dump a plain one, with "
                                      "$dumpvars in place of $dumpports");
    char *end;
    unsigned long long width = strtoull(size.text, &end, 10);
    if (!*text || end != size.text + size.size || width > UINT32_MAX || strstr(text, "$var "))
        return vk_fail(reader->error, "a $var needs a type, a width, a code, a name and $end");
    if (vk_span_is(type, "real") || vk_span_is(type, "shortreal"))
        return vk_signals_add_volts(&reader->signals, vk_span_of(text), vk_vcd_key(code),
                                    reader->error);
    if (vk_span_is_any(type, VK_LIST("realtime", "real_parameter", "string", "event")))
        width = 0;
    return vk_signals_add(&reader->signals, vk_span_of(text), (uint32_t)width, vk_vcd_key(code),
                          reader->error);
}

static bool read_scope(vk_reader *reader, const char *text)
{
    if (strchr(text, ' '))
        take_word(&text); /* its kind */
    return vk_signals_enter(&reader->signals, vk_span_of(text), reader->error);
}

static bool read_timescale(const char *text, uint64_t *tick_fs, vk_error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit;
    double tick = strtod(text, &unit);
    unit += *unit == ' ';
    for (size_t i = 0; i < VK_COUNT(units); i++, tick *= 1000) {
        if (vk_same_word(unit, units[i]) && tick >= 1 && tick <= 1e18) {
            uint64_t before = *tick_fs;
            *tick_fs = (uint64_t)llround(tick);
            return before == 0 || before == *tick_fs ||
                   vk_fail(error, "the $timescale \"%.40s\" differs from an earlier one", text);
        }
    }
    return vk_fail(error, "the $timescale \"%.40s\" is not a time such as 1 ns", text);
}

static bool declare(vk_reader *reader, const declaration *found, uint64_t *tick_fs, int64_t *zero)
{
    const char *keyword = found->keyword.text;
    if (vk_same_word(keyword, "$timezero"))
        return vk_parse_integer(found->text, -INT64_MAX, INT64_MAX, zero, reader->error) ||
               vk_fail(reader->error, "the $timezero \"%.40s\" is not a whole number of ticks",
                       found->text);
    if (vk_same_word(keyword, "$var"))
        return read_variable(reader, found->text);
    if (vk_same_word(keyword, "$scope"))
        return read_scope(reader, found->text);
    if (vk_same_word(keyword, "$timescale"))
        return read_timescale(found->text, tick_fs, reader->error);
    if (vk_same_word(keyword, "$upscope"))
        vk_signals_leave(&reader->signals);
    if (vk_same_word(keyword, "$comment") || vk_same_word(keyword, "$version"))
        vk_reader_comment(reader, found->text);
    return true;
}

/* Vivado's integrated logic analyser says 1 ps, but counts samples. */
static bool is_from_ila(const vk_signals *signals)
{
    int marks = 0;
    for (size_t i = 0; i < signals->count; i++) {
        const char *name = signals->names + signals->list[i].name;
        marks |= (strcmp(name, "_TRIGGER") == 0) | (strcmp(name, "_WINDOW") == 0) << 1;
    }
    return marks == 3;
}

static void settle_tick(vk_reader *reader, uint64_t *tick_fs)
{
    double sample_hz = reader->request->sample_hz;
    bool ila = *tick_fs == ILA_TICK_FS && is_from_ila(&reader->signals);
    if (ila && sample_hz > 0)
        *tick_fs = (uint64_t)llround(1e15 / sample_hz);
    else if (ila)
        reader->analyser = true; /* so vk_reader_begin asks for the rate */
    if (*tick_fs > 0)
        return;
    *tick_fs = DEFAULT_TICK_FS;
    vk_reader_remark(reader, VK_REMARK_NO_TIMESCALE, 0,
                     "The file has no $timescale, so 1 ns is assumed. If that is wrong, so is "
                     "every time here: add a first line such as \"$timescale 1ps $end\".");
}

/* Migen writes no $enddefinitions. */
static bool begins_values(vk_span word)
{
    return vk_span_is(word, "$dumpvars") || vk_span_is(word, "$dumpall") ||
           (word.size > 1 && strchr("#01xXzZbB", *word.text));
}

bool vk_vcd_header(vk_reader *reader, vk_lines *lines, uint64_t *tick_fs)
{
    declaration found;

    /* sigrok-cli may print "META samplerate: 1000000" before the file proper. */
    vk_print(found.text, sizeof found.text, "%.*s", (int)(lines->at - lines->start), lines->start);
    vk_reader_comment(reader, found.text);

    *tick_fs = 0;
    int64_t zero = 0;
    do {
        vk_span word;
        if (!next_word(lines, &word, reader->error))
            return false;
        if (reader->signals.count > 0 && begins_values(word)) {
            lines->at = word.text;
            break;
        }
        if (!read_declaration(lines, word, &found, reader->error) ||
            !declare(reader, &found, tick_fs, &zero))
            return false;
    } while (!vk_same_word(found.keyword.text, "$enddefinitions"));
    settle_tick(reader, tick_fs);
    vk_reader_time_zero(reader, zero, *tick_fs);
    return true;
}
