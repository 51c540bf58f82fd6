/* What the reader of each format is given, and how it turns the levels it finds into edges. */
#ifndef VK_CAPTURE_READING_READER_H
#define VK_CAPTURE_READING_READER_H

#include "capture/reading/match.h"

enum { VK_EDGE_BATCH = 1024, VK_POINT_BATCH = 256 };

/* A channel's points on their way to the sink. */
typedef struct {
    size_t count;
    vk_point points[VK_POINT_BATCH];

    /* Of a dump's real: the change that went out last, and the one that waits for the next. */
    size_t changes;
    vk_point given, waiting;
    float step, largest; /* the given change, and any value so far */
    vk_time ramp;        /* over which that change was spread */
} vk_outflow;

typedef struct {
    const vk_capture_request *request;
    const vk_capture_sink *sink;
    vk_capture_info *info;
    vk_error *error;
    bool error_is_of_file; /* as a whole, and of no line */
    bool all_volts;        /* one of several files: its channels are matched once all are read */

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
    vk_outflow outflows[VK_MAX_CHANNELS];
} vk_reader;

bool vk_read_vcd(vk_reader *reader, vk_lines *lines);
bool vk_read_csv(vk_reader *reader, vk_lines *lines);
bool vk_read_isf(vk_reader *reader, vk_bytes *bytes);
bool vk_read_fst(vk_reader *reader, int fd);

/* Learns from a header's comment or version whether an analyser wrote it, and at what rate. */
void vk_reader_comment(vk_reader *reader, const char *text);

/* A dump's $timezero, which is added to each of its times. */
void vk_reader_time_zero(vk_reader *reader, int64_t ticks, uint64_t tick_fs);

/* The time of an oscilloscope's first sample. Its samples then count from `start`. */
bool vk_reader_first_time(vk_reader *reader, double seconds);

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

void vk_reader_flush_volts(vk_reader *reader, size_t channel);

/* A sample. The reader must advance to the last one's time before it ends. */
static inline void vk_reader_volts(vk_reader *reader, size_t channel, vk_time at, float volts)
{
    vk_outflow *flow = &reader->outflows[channel];
    flow->points[flow->count++] = (vk_point){at, volts};
    if (flow->count == VK_POINT_BATCH)
        vk_reader_flush_volts(reader, channel);
}

/* A dump's real has this value from the present time on. */
void vk_reader_real(vk_reader *reader, size_t channel, double volts);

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
