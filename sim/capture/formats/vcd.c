/* The value changes of a VCD file. */
#include "base/text.h"
#include "capture/formats/vcd_header.h"
#include "capture/reading/number.h"

#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define IN_VOLTS UINT64_MAX

/* A declared identifier code, in a hash table with open addressing. */
typedef struct {
    uint64_t key;  /* 0 in a free slot */
    uint64_t taps; /* bit n: tap n reads it. All are set for a channel in volts */
} code;

typedef struct {
    vk_reader *reader;
    vk_lines *lines;
    code *codes;
    int code_shift; /* the table has 2^(64 - shift) slots */
    uint64_t tick_fs, ticks;
    vk_time time;
    bool in_comment, in_time_zero, has_values;
    char *waiting; /* a vector's value whose code is on a later line, or NULL */
} vcd;

/* What a word is, by its first character. */
enum { OTHER, SCALAR, VECTOR };
static const uint8_t kinds[256] = {
    ['0'] = SCALAR, ['1'] = SCALAR, ['x'] = SCALAR, ['X'] = SCALAR, ['z'] = SCALAR, ['Z'] = SCALAR,
    ['h'] = SCALAR, ['H'] = SCALAR, ['l'] = SCALAR, ['L'] = SCALAR, ['u'] = SCALAR, ['U'] = SCALAR,
    ['w'] = SCALAR, ['W'] = SCALAR, ['-'] = SCALAR, ['b'] = VECTOR, ['B'] = VECTOR, ['r'] = VECTOR,
    ['R'] = VECTOR, ['s'] = VECTOR, ['S'] = VECTOR,
};

static inline code *slot_of(const vcd *v, uint64_t key)
{
    uint64_t index = key * 0x9e3779b97f4a7c15 >> v->code_shift;
    while (v->codes[index].key != key && v->codes[index].key != 0)
        index = (index + 1) & (UINT64_MAX >> v->code_shift);
    return &v->codes[index];
}

static bool index_codes(vcd *v)
{
    const vk_signals *signals = &v->reader->signals;
    const vk_taps *taps = &v->reader->taps;

    /* A sparse table saves probes; a large design's is kept denser to save memory. */
    size_t slots = signals->count * (signals->count < 1 << 14 ? 8 : 2);
    v->code_shift = __builtin_clzll(slots);
    v->codes = calloc((UINT64_MAX >> v->code_shift) + 1, sizeof *v->codes);
    if (!v->codes)
        return vk_fail(v->reader->error, "out of memory");
    for (size_t i = 0; i < signals->count; i++)
        slot_of(v, signals->list[i].source)->key = signals->list[i].source;
    for (size_t tap = 0; tap < taps->count; tap++)
        slot_of(v, taps->list[tap].source)->taps |= (uint64_t)1 << tap;
    for (size_t i = 0; i < v->reader->info->channel_count; i++)
        slot_of(v, v->reader->info->channels[i].source)->taps = IN_VOLTS;
    return true;
}

static bool change_real(const vcd *v, uint64_t key, vk_span value)
{
    vk_reader *reader = v->reader;
    size_t channel = 0;
    while (reader->info->channels[channel].source != key)
        channel++;
    double volts;
    if (vk_number_read(value, &volts))
        vk_reader_real(reader, channel, volts);
    else if (!memmem(value.text, value.size, "an", 2) && !memmem(value.text, value.size, "aN", 2))
        return vk_fail(reader->error, "%s has a value that is not a number",
                       reader->info->channels[channel].name);
    return true;
}

/* `real` is the text after an r, or empty. */
static bool change(vcd *v, vk_span value, vk_span real, vk_span name)
{
    vk_reader *reader = v->reader;
    const code *found = slot_of(v, vk_vcd_key(name));
    if (found->key == 0)
        return vk_fail(reader->error, "no $var declares the code \"%s\": the file is corrupt",
                       vk_span_show(name).text);
    v->has_values = true;
    if (found->taps == IN_VOLTS)
        return change_real(v, found->key, real);
    for (uint64_t taps = found->taps; taps; taps &= taps - 1) {
        size_t tap = (size_t)__builtin_ctzll(taps), bit = reader->taps.list[tap].bit;
        char level = '?';
        if (bit < value.size)
            level = value.text[value.size - 1 - bit];
        else if (value.size > 0) /* a short value extends to the left with 0, x or z */
            level = *(strchr("1hH", *value.text) ? "0" : value.text);
        if (!vk_reader_level(reader, tap, level))
            return vk_fail(reader->error, "%s has a value that is not a level",
                           reader->taps.list[tap].name.text);
    }
    return true;
}

static bool timestamp(vcd *v, vk_span word)
{
    vk_error *error = v->reader->error;
    const char *at = word.text + 1;
    uint64_t ticks = 0;
    for (; vk_is_digit(*at); at++)
        if (__builtin_mul_overflow(ticks, 10, &ticks) ||
            __builtin_add_overflow(ticks, *at - '0', &ticks))
            return vk_fail(error, "the time %s overflows 64 bits", vk_span_show(word).text);
    double fraction = 0, weight = 1; /* Migen writes #3.2 */
    if (*at == '.')
        for (at++; vk_is_digit(*at); at++)
            fraction += (*at - '0') * (weight /= 10);
    if (at != word.text + word.size || !vk_is_digit(word.text[1]))
        return vk_fail(error, "\"%s\" is not a time", vk_span_show(word).text);

    vk_time time;
    if (!vk_ticks_to_time(v->reader, ticks, v->tick_fs, &time))
        return false;
    if (fraction > 0)
        time += llround(fraction * (double)v->tick_fs / 1000);
    if (time > VK_TIME_MAX)
        return vk_time_overflows(error);
    if (ticks < v->ticks || time < v->time)
        return vk_fail(error, "time runs backwards, from #%llu to %s", (unsigned long long)v->ticks,
                       vk_span_show(word).text);
    v->ticks = ticks;
    v->time = time;
    return vk_reader_advance(v->reader, time);
}

static bool keyword(vcd *v, vk_span word)
{
    v->in_time_zero = vk_span_is(word, "$timezero");
    if (vk_span_is(word, "$dumpoff"))
        vk_reader_gap(v->reader, v->time);
    if (vk_span_is_any(word, VK_LIST("$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end",
                                     "$enddefinitions")))
        return true;
    v->in_comment = vk_span_is_any(
        word, VK_LIST("$comment", "$attrbegin", "$attrend", "$timezero", "$vcdclose"));
    return v->in_comment ||
           vk_fail(v->reader->error, "\"%s\" is not a time or a value change: the file is corrupt",
                   vk_span_show(word).text);
}

/* The next word on this line, or an empty one. */
static vk_span word_on_line(const char **cursor)
{
    const char *at = *cursor;
    while ((uint8_t)*at <= ' ' && *at != '\n')
        at++;
    const char *start = at;
    while ((uint8_t)*at > ' ')
        at++;
    *cursor = at;
    return (vk_span){start, (size_t)(at - start)};
}

static bool change_vector(vcd *v, vk_span word, vk_span name)
{
    bool levels = (*word.text | 0x20) == 'b'; /* a real or a string holds none */
    bool real = (*word.text | 0x20) == 'r';
    return change(v, (vk_span){word.text + 1, levels ? word.size - 1 : 0},
                  (vk_span){word.text + 1, real ? word.size - 1 : 0}, name);
}

static bool refuse_nameless(const vcd *v, vk_span word)
{
    return vk_fail(v->reader->error, "the value \"%s\" names no signal: the file is corrupt",
                   vk_span_show(word).text);
}

static bool statement(vcd *v, vk_span word, const char **cursor)
{
    if (v->in_comment) {
        v->in_comment = !vk_span_is(word, "$end");
        return !v->in_comment || !v->in_time_zero || vk_span_is(word, "0") ||
               vk_fail(v->reader->error, "a $timezero among the values: move it to the header");
    }
    if (v->waiting) {
        bool ok = change_vector(v, vk_span_of(v->waiting), word);
        free(v->waiting);
        v->waiting = NULL;
        return ok;
    }
    uint8_t kind = kinds[(uint8_t)*word.text];
    if (kind == OTHER)
        return (*word.text == '#' ? timestamp : keyword)(v, word);
    vk_span rest = {word.text + 1, word.size - 1};
    vk_span name = kind == SCALAR && rest.size > 0 ? rest : word_on_line(cursor);
    if (kind == SCALAR)
        return name.size > 0 ? change(v, (vk_span){word.text, 1}, (vk_span){word.text, 0}, name)
                             : refuse_nameless(v, word);
    if (name.size > 0)
        return change_vector(v, word, name);
    v->waiting = strndup(word.text, word.size);
    return v->waiting || vk_fail(v->reader->error, "out of memory");
}

static bool read_line(vcd *v)
{
    const char *at = v->lines->at;
    for (vk_span word; (word = word_on_line(&at)).size > 0;)
        if (!statement(v, word, &at))
            return false;
    v->lines->at = at + 1;
    return true;
}

/* Bit n of `ends` is a line end at text[n], and of `blanks` any byte that parts words. */
static inline void classify(const char *text, uint64_t *ends, uint64_t *blanks)
{
    *ends = *blanks = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (int i = 0; i < 64; i += 16) {
        __m128i bytes = _mm_loadu_si128((const void *)(text + i));
        __m128i low = _mm_min_epu8(bytes, _mm_set1_epi8(' '));
        *ends |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n'))) << i;
        *blanks |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, low)) << i;
    }
#else
    for (int i = 0; i < 64; i++) {
        *ends |= (uint64_t)(text[i] == '\n') << i;
        *blanks |= (uint64_t)((uint8_t)text[i] <= ' ') << i;
    }
#endif
}

/* Whether a line is one well-formed change of a signal that is not ours. It has no branch on the
 * line's kind, which a processor could not predict. `blanks` has no bit past the line. */
static inline bool is_foreign(const vcd *v, const char *line, unsigned size, uint64_t blanks)
{
    unsigned kind = kinds[(uint8_t)*line];
    unsigned last_blank = 63 - (unsigned)__builtin_clzll(blanks | 1);
    unsigned code_size = size - last_blank - 1;
    uint64_t key;
    memcpy(&key, line + last_blank + 1, sizeof key);
    key = le64toh(key) & UINT64_MAX >> ((64 - 8 * code_size) & 63);
    const code *found = slot_of(v, key);
    bool shaped = (kind == (blanks ? VECTOR : SCALAR)) & ((blanks & (blanks - 1)) == 0) &
                  (code_size - 1 < sizeof key);
    return shaped & (found->key != 0) & (found->taps == 0);
}

/* Passes over other signals' changes, 64 bytes at a time, up to a line that needs read_line. */
static const char *skip_foreign(const vcd *v, const char *at, const char *end)
{
    while (at < end) {
        uint64_t ends, blanks;
        classify(at, &ends, &blanks);
        if (end - at < 64)
            ends &= ((uint64_t)1 << (end - at)) - 1;
        if (ends == 0)
            return at;
        unsigned from = 0;
        for (; ends; ends &= ends - 1) {
            unsigned to = (unsigned)__builtin_ctzll(ends);
            unsigned size = to - from - (to > from && at[to - 1] == '\r');
            if (!is_foreign(v, at + from, size, blanks >> from & (((uint64_t)1 << size) - 1)))
                return at + from;
            from = to + 1;
        }
        at += from;
    }
    return at;
}

static bool read_lines(vcd *v, const char *end)
{
    vk_lines *lines = v->lines;
    bool skip = !v->reader->request->no_skip;
    while (lines->at < end) {
        if (skip && v->has_values && !v->in_comment && !v->waiting)
            lines->at = skip_foreign(v, lines->at, end);
        if (lines->at < end && !read_line(v))
            return false;
    }
    return true;
}

/* Whether a word that the file ends in could be the beginning of a longer code. */
static bool may_be_cut(const vcd *v, vk_span name)
{
    if (name.size >= sizeof(uint64_t))
        return true;
    uint64_t key = vk_vcd_key(name), mask = ((uint64_t)1 << 8 * name.size) - 1;
    for (uint64_t i = 0; i <= UINT64_MAX >> v->code_shift; i++)
        if (v->codes[i].key != key && (v->codes[i].key & mask) == key)
            return true;
    return false;
}

/* A simulator that is killed stops in mid-line. What is whole of that line still counts. */
static void read_unended_line(vcd *v)
{
    const char *at = v->lines->at;
    vk_span word, last = {at, 0};
    while ((word = word_on_line(&at)).size > 0) {
        last = word;
        const char *after = at;
        uint8_t kind = v->waiting ? VECTOR : kinds[(uint8_t)*word.text];
        vk_span name = v->waiting       ? word
                       : kind == VECTOR ? word_on_line(&after)
                                        : (vk_span){word.text + 1, word.size - 1};
        if ((kind != OTHER && *after == '\n' && may_be_cut(v, name)) || !statement(v, word, &at))
            break;
    }
    if (v->waiting || (last.size > 0 && !vk_span_is(last, "$end")))
        vk_reader_remark(v->reader, VK_REMARK_CUT_OFF, v->time,
                         "The file is cut off in line %ld, which has no line end. It is judged up "
                         "to there: what followed is not.",
                         vk_lines_number(v->lines));
}

static bool read_changes(vcd *v)
{
    vk_lines *lines = v->lines;
    while (!lines->last)
        if (!read_lines(v, lines->end) || !vk_lines_next(lines, v->reader->error))
            return false;
    const char *whole_end = lines->end;
    if (lines->unended)
        for (whole_end--; whole_end > lines->at && whole_end[-1] != '\n';)
            whole_end--;
    if (!read_lines(v, whole_end))
        return false;
    if (lines->unended)
        read_unended_line(v);
    if (v->reader->error_is_of_file)
        return false;
    if (v->in_comment && !lines->unended)
        return vk_fail(v->reader->error, "the file is cut off: a $comment has no $end");
    if (v->waiting && !lines->unended)
        return refuse_nameless(v, vk_span_of(v->waiting));
    if (!v->has_values)
        return vk_fail(v->reader->error, "the file is cut off after its header: it has no values");
    return vk_reader_end(v->reader);
}

bool vk_read_vcd(vk_reader *reader, vk_lines *lines)
{
    vcd v = {.reader = reader, .lines = lines};
    vk_print(reader->info->format, sizeof reader->info->format, "VCD");
    bool ok = vk_vcd_header(reader, lines, &v.tick_fs) && vk_reader_match(reader) &&
              index_codes(&v) && vk_reader_begin(reader, (vk_time)((v.tick_fs + 999) / 1000)) &&
              read_changes(&v);
    free(v.codes);
    free(v.waiting);
    return ok;
}
