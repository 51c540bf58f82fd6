#include "capture/samples.h"

#include <string.h>

enum { BLOCK_BYTES = 64 };

static bool read_one(vk_reader *reader, const uint8_t *sample, uint64_t number)
{
    uint64_t high = 0;
    for (size_t tap = 0; tap < reader->taps.count; tap++) {
        uint64_t bit = reader->taps.list[tap].source;
        high |= (uint64_t)(sample[bit / 8] >> bit % 8 & 1) << tap;
    }
    if (number > 0 && high == reader->high)
        return true;
    vk_time time;
    if (!vk_sample_to_time(number, reader->info->sample_hz, &time, reader->error) ||
        !vk_reader_advance(reader, time))
        return false;
    reader->high = high;
    reader->unknown = 0;
    reader->changed = true;
    return true;
}

/* Whether our bits, given in `mask`, stay as they were for a whole block. */
static bool is_still(const uint8_t *block, size_t unit, const uint8_t *mask)
{
    uint64_t differences = 0;
    for (size_t i = 0; i < BLOCK_BYTES; i += sizeof(uint64_t)) {
        uint64_t now, before, ours;
        memcpy(&now, block + i, sizeof now);
        memcpy(&before, block + i - unit, sizeof before);
        memcpy(&ours, mask + i, sizeof ours);
        differences |= (now ^ before) & ours;
    }
    return differences == 0;
}

bool vk_samples_read(vk_reader *reader, const uint8_t *samples, size_t count, size_t unit,
                     uint64_t first)
{
    size_t in_block = reader->request->no_skip ? 0 : BLOCK_BYTES / unit;
    uint8_t mask[BLOCK_BYTES] = {0};
    for (size_t i = 0; i < in_block; i++) {
        for (size_t tap = 0; tap < reader->taps.count; tap++) {
            uint64_t bit = reader->taps.list[tap].source;
            mask[i * unit + bit / 8] |= (uint8_t)(1 << bit % 8);
        }
    }
    for (size_t i = 0; i < count;) {
        bool whole = in_block > 0 && first + i > 0 && (count - i) * unit >= BLOCK_BYTES;
        size_t end = i + (whole ? in_block : 1);
        if (whole && is_still(samples + i * unit, unit, mask))
            i = end;
        for (; i < end; i++)
            if (!read_one(reader, samples + i * unit, first + i))
                return false;
    }
    return true;
}
