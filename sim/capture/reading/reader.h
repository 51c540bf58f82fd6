/* What the reader of each format is given, and how it turns the levels it finds into edges. */
#ifndef VK_CAPTURE_READING_READER_H
#define VK_CAPTURE_READING_READER_H

#include "capture/reading/match.h"

enum { VK_EDGE_BATCH = 1024 };

typedef struct {
    const vk_capture_request *request;
    const vk_capture_sink *sink;
    vk_capture_info *info;
    vk_error *error;
    bool error_is_of_file; /* as a whole, and of no line */

    /* From the file's header. */
    vk_signals signals;
    bool analyser;  /* the times are samples */
    double file_hz; /* or 0 */
    vk_time start;  /* of a dump's #0 */

    vk_taps taps;
    uint64_t high, unknown; /* bit n is tap n from `now` on */
    bool changed;           /* since the last edge */
    vk_time now;
    vk_pins pins; /* of the last edge */

    /* Times that the file rounded by up to `rounding` go back to a sample. */
    vk_time rounding, anchor;
    double period_ps;

    size_t edge_count;
    vk_edge edges[VK_EDGE_BATCH];
} vk_reader;

bool vk_read_vcd(vk_reader *reader, vk_lines *lines);
bool vk_read_csv(vk_reader *reader, vk_lines *lines);
bool vk_read_sr(vk_reader *reader, int fd);
bool vk_read_fst(vk_reader *reader, int fd);

/* Learns from a header's comment or version whether an analyser wrote it, and at what rate. */
void vk_reader_comment(vk_reader *reader, const char *text);

/* A dump's $timezero, which is added to each of its times. */
void vk_reader_time_zero(vk_reader *reader, int64_t ticks, uint64_t tick_fs);

/* After the header, in this order. A reader that finds the rate in the spacing of its times sets it
 * in `info` between the two. `resolution` is that of the file's times; 0 if they count samples. */
bool vk_reader_match(vk_reader *reader);
bool vk_reader_begin(vk_reader *reader, vk_time resolution);

/* A tap's level, as one of VCD's and VHDL's characters. False for any other. */
bool vk_reader_level(vk_reader *reader, size_t tap, char level);

/* The levels so far become an edge, and those that follow are from `time` on. */
bool vk_reader_advance(vk_reader *reader, vk_time time);

/* Hands the batch of edges to the sink. */
void vk_reader_flush(vk_reader *reader);

/* The file ends at the present time. */
bool vk_reader_end(vk_reader *reader);

/* Only the first remark of each id is kept. */
void vk_reader_remark(vk_reader *reader, vk_remark_id id, vk_time at, const char *format, ...)
    VK_PRINTF(4, 5);

/* A simulator paused its dump. */
void vk_reader_gap(vk_reader *reader, vk_time at);

/* Ticks of `tick_fs` femtoseconds from the dump's start, to the nearest picosecond. */
bool vk_ticks_to_time(const vk_reader *reader, uint64_t ticks, uint64_t tick_fs, vk_time *time);
bool vk_sample_to_time(uint64_t sample, double sample_hz, vk_time *time, vk_error *error);

/* A sample period in two parts, so that a time of hours keeps its picoseconds. */
typedef struct {
    vk_time whole;
    double fraction;
} vk_period;

vk_period vk_period_of(double sample_hz);

static inline vk_time vk_period_times(vk_period period, int64_t count)
{
    return count * period.whole + ((vk_time)((double)count * period.fraction * 2) + 1) / 2;
}

/* Says that a time is beyond VK_TIME_MAX, and is false. */
bool vk_time_overflows(vk_error *error);

#endif
