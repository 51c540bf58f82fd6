#include "capture/reading/samples.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { BLOCK_BYTES = 64 };

/* Where each line is in a sample. A bus of two lines has no bits for a third. */
typedef struct {
    size_t unit;
    size_t byte[VK_MAX_LINES];
    uint8_t bit[VK_MAX_LINES];
    uint8_t block_mask[BLOCK_BYTES];
} layout;

static bool read_one(vk_reader *reader, const uint8_t *sample, uint64_t number)
{
    vk_time time;
    if (!vk_sample_to_time(number, reader->info->sample_hz, &time, reader->error) ||
        !vk_reader_advance(reader, time))
        return false;
    for (size_t tap = 0; tap < reader->taps.count; tap++) {
        uint64_t bit = reader->taps.list[tap].source;
        vk_reader_level(reader, tap, "01"[sample[bit / 8] >> bit % 8 & 1]);
    }
    return true;
}

static layout layout_of(const vk_taps *taps, size_t unit)
{
    layout where = {.unit = unit};
    for (size_t line = 0; line < taps->count; line++) {
        where.byte[line] = taps->list[line].source / 8;
        where.bit[line] = (uint8_t)(1 << taps->list[line].source % 8);
        for (size_t at = 0; at + unit <= BLOCK_BYTES; at += unit)
            where.block_mask[at + where.byte[line]] |= where.bit[line];
    }
    return where;
}

/* Whether our lines stay as they were for a whole block. The compiler makes vector code of it. */
static bool is_still(const uint8_t *block, const layout *where)
{
    uint64_t differences = 0;
    for (size_t i = 0; i < BLOCK_BYTES; i += sizeof(uint64_t)) {
        uint64_t now, before, ours;
        memcpy(&now, block + i, sizeof now);
        memcpy(&before, block + i - where->unit, sizeof before);
        memcpy(&ours, where->block_mask + i, sizeof ours);
        differences |= (now ^ before) & ours;
    }
    return differences == 0;
}

/* Every sample is written as an edge, and kept only if it is one: a branch would be mispredicted.
 */
static void read_block(vk_reader *reader, const layout *where, const uint8_t *sample, size_t count,
                       uint64_t number, vk_period period)
{
    if (reader->edge_count + count >= VK_EDGE_BATCH)
        vk_reader_flush(reader);
    vk_edge *first = reader->edges + reader->edge_count, *next = first;
    vk_pins before = reader->pins;
    const size_t byte0 = where->byte[0], byte1 = where->byte[1], byte2 = where->byte[2];
    const uint8_t bit0 = where->bit[0], bit1 = where->bit[1], bit2 = where->bit[2];
    for (size_t i = 0, unit = where->unit; i < count; i++, sample += unit) {
        vk_pins pins = (vk_pins)((sample[byte0] & bit0) != 0) + 2U * ((sample[byte1] & bit1) != 0) +
                       4U * ((sample[byte2] & bit2) != 0);
        next->at = (vk_time)(number + i);
        next->pins = pins;
        next += pins != before;
        before = pins;
    }
    for (vk_edge *edge = first; edge < next; edge++)
        edge->at = vk_period_times(period, edge->at);
    reader->pins = before;
    reader->edge_count += (size_t)(next - first);
}

#ifdef __SSE2__
/* Bit n is one bit of the nth of 64 samples of one or two bytes. */
static inline uint64_t gather_line(const uint8_t *samples, size_t unit, uint64_t bit)
{
    uint64_t levels = 0;
    __m128i shift = _mm_cvtsi32_si128((int)(8 * unit - 1 - bit));
    for (size_t i = 0; i < 4; i++) {
        const __m128i *at = (const void *)(samples + 16 * unit * i);
        __m128i tops = _mm_sll_epi16(_mm_loadu_si128(at), shift);
        if (unit == 2)
            tops = _mm_packs_epi16(tops, _mm_sll_epi16(_mm_loadu_si128(at + 1), shift));
        levels |= (uint64_t)_mm_movemask_epi8(tops) << 16 * i;
    }
    return levels;
}

/* The usual sizes of sample go 64 at a time, and cost only their edges. Says how many it took. */
static size_t read_words(vk_reader *reader, const uint8_t *samples, size_t count, size_t unit,
                         uint64_t first, vk_period period)
{
    size_t done = 0, lines = reader->taps.count;
    for (; unit <= 2 && count - done >= 64; done += 64) {
        uint64_t levels[3] = {0}, changes = first + done == 0;
        for (size_t line = 0; line < lines; line++) {
            levels[line] = gather_line(samples + done * unit, unit, reader->taps.list[line].source);
            changes |= levels[line] ^ (levels[line] << 1 | (reader->pins >> line & 1));
        }
        if (!changes)
            continue;
        if (reader->edge_count + 64 >= VK_EDGE_BATCH)
            vk_reader_flush(reader);
        vk_edge *edge = reader->edges + reader->edge_count;
        for (; changes; changes &= changes - 1, edge++) {
            int n = __builtin_ctzll(changes);
            int64_t number = (int64_t)(first + done) + n;
            edge->at =
                period.fraction == 0 ? number * period.whole : vk_period_times(period, number);
            edge->pins = (vk_pins)((levels[0] >> n & 1) + 2 * (levels[1] >> n & 1) +
                                   4 * (levels[2] >> n & 1));
        }
        reader->pins = edge[-1].pins;
        reader->edge_count = (size_t)(edge - reader->edges);
    }
    return done;
}
#else
#define read_words(...) 0
#endif

bool vk_samples_read(vk_reader *reader, const uint8_t *samples, size_t count, size_t unit,
                     uint64_t first)
{
    if (reader->request->no_skip || reader->taps.count > reader->taps.line_count ||
        reader->taps.count > 3 || unit > BLOCK_BYTES) {
        for (size_t i = 0; i < count; i++)
            if (!read_one(reader, samples + i * unit, first + i))
                return false;
        return true;
    }
    layout where = layout_of(&reader->taps, unit);
    vk_period period = vk_period_of(reader->info->sample_hz);
    size_t in_block = BLOCK_BYTES / unit;
    for (size_t i = read_words(reader, samples, count, unit, first, period); i < count;
         i += in_block) {
        const uint8_t *block = samples + i * unit;
        size_t left = count - i;
        if (first + i == 0 || left * unit < BLOCK_BYTES || !is_still(block, &where))
            read_block(reader, &where, block, left < in_block ? left : in_block, first + i, period);
    }
    return true;
}
