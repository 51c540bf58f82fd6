#include "capture/formats/fst_blocks.h"

#include <endian.h>
#include <fstapi.h>
#include <sys/stat.h>
#include <unistd.h>

/* A block is a type byte and a 64-bit length that counts itself. */
enum {
    BLOCK_HEAD = 9,
    BLOCK_COUNT_AT = 65, /* in the header: the number of value blocks */
    VALUES_HEAD = 32,    /* length, first time, last time, memory needed */
    VALUES_TAIL = 24,    /* the time table's size, packed size and count */
    MAX_TIME_TABLE = 1 << 30,
    MAX_DEFLATE_RATIO = 1032,
};

static uint64_t number_at(int fd, uint64_t offset)
{
    uint64_t number;
    bool whole = pread(fd, &number, sizeof number, (off_t)offset) == sizeof number;
    return whole ? be64toh(number) : UINT64_MAX;
}

/* The block ends with an index of the signals and a table of times, each followed by its size. */
static bool values_are_whole(int fd, uint64_t start, uint64_t size)
{
    if (size < VALUES_HEAD + VALUES_TAIL + sizeof(uint64_t))
        return false;
    uint64_t room = size - VALUES_HEAD - VALUES_TAIL - sizeof(uint64_t);
    uint64_t tail = start + size - VALUES_TAIL;
    uint64_t table = number_at(fd, tail), packed = number_at(fd, tail + 8);
    if (packed > room || table > MAX_TIME_TABLE || table / MAX_DEFLATE_RATIO > packed ||
        number_at(fd, tail + 16) > table)
        return false;
    return number_at(fd, tail - packed - sizeof(uint64_t)) <= room - packed;
}

bool vk_fst_blocks_check(int fd, uint64_t *work, vk_error *error)
{
    struct stat status;
    uint64_t end = fstat(fd, &status) == 0 ? (uint64_t)status.st_size : 0, value_blocks = 0;
    *work = end;
    bool geometry = false, hierarchy = false;
    for (uint64_t at = 0; at < end;) {
        uint8_t type = FST_BL_SKIP;
        uint64_t size = number_at(fd, at + 1);
        if (pread(fd, &type, 1, (off_t)at) != 1 || type == FST_BL_SKIP)
            break;
        if (size > end - at - 1)
            return vk_fail(error, "the FST file is cut off in its block at byte %llu",
                           (unsigned long long)at);
        bool values = type == FST_BL_VCDATA || type == FST_BL_VCDATA_DYN_ALIAS ||
                      type == FST_BL_VCDATA_DYN_ALIAS2;
        if (type > FST_BL_VCDATA_DYN_ALIAS2 || size < BLOCK_HEAD - 1 ||
            (values && !values_are_whole(fd, at + 1, size)))
            return vk_fail(error, "the FST file is corrupt in its block at byte %llu",
                           (unsigned long long)at);
        value_blocks += values;
        *work += values ? number_at(fd, at + 1 + size - sizeof(uint64_t)) : 0;
        geometry |= type == FST_BL_GEOM;
        hierarchy |= type == FST_BL_HIER || type == FST_BL_HIER_LZ4 || type == FST_BL_HIER_LZ4DUO;
        at += 1 + size;
    }
    if (!geometry || !hierarchy)
        return vk_fail(error, "the FST file is cut off before its list of signals, which the "
                              "simulator writes last: let it reach $finish");
    if (value_blocks != number_at(fd, BLOCK_COUNT_AT))
        return vk_fail(error,
                       "the FST file is corrupt: its header counts other blocks than it has");
    return true;
}
