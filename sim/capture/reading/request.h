/* A waveform file of any format, read once as the timed changes of one bus, or as volts. */
#ifndef VK_CAPTURE_READING_REQUEST_H
#define VK_CAPTURE_READING_REQUEST_H

#include "log/recording.h"
#include "log/result.h"

/* Buffers are sized after this, and the fuzzers shrink it so that short inputs cross their ends. */
#ifndef VK_CAPTURE_MAX_LINE
#define VK_CAPTURE_MAX_LINE (1 << 20)
#endif

/* Beyond these a file is refused. docs/captures.md states them. */
enum {
    VK_CAPTURE_MAX_NAME = 4096,
    VK_CAPTURE_MAX_DEPTH = 256,
    VK_CAPTURE_MAX_SIGNALS = 4000000, /* and as many scopes */
    VK_CAPTURE_MAX_NAME_BYTES = 256 << 20,
    VK_CAPTURE_MAX_COLUMNS = 1024,
    VK_CAPTURE_MAX_UNPACKED_GIB = 64,
    VK_CAPTURE_MAX_FILES = 8,
    VK_CAPTURE_MAX_UNNAMED = 8, /* channels among which an I2C bus is looked for */
    VK_CAPTURE_MAX_PROBES = 8,
};

#define VK_CAPTURE_MAX_UNPACKED ((uint64_t)VK_CAPTURE_MAX_UNPACKED_GIB << 30)

enum { VK_SHA256_TEXT = 65 };

typedef struct {
    const char *path; /* "-" is standard input */
    vk_bus bus;
    const char *names[VK_MAX_LINES]; /* by the line's bit in vk_pins; NULL looks for a usual name */
    double sample_hz;                /* 0 leaves it to the file */
    bool no_skip;                    /* look at every byte and sample by itself */
    bool has_rd;                     /* the part may be read */
    bool analog; /* where a line is there as logic and as volts, take the volts */

    size_t com_count, probe_count;
    const char *probes[VK_CAPTURE_MAX_PROBES]; /* LCD pins, the COMs first */

    const char *const *further; /* more files of the same capture, ended by NULL; or NULL */
} vk_capture_request;

typedef enum {
    VK_REMARK_CUT_OFF,
    VK_REMARK_NO_TIMESCALE,
    VK_REMARK_DUMP_GAP,
    VK_REMARK_SAMPLE_RATE,
    VK_REMARK_OTHER_SIGNALS,
    VK_REMARK_COUNT
} vk_remark_id;

/* Something about the file that the user must know to trust the verdict; empty when unsaid. */
typedef struct {
    vk_time at;
    char message[1024];
} vk_remark;

typedef enum { VK_RATE_EXACT, VK_RATE_FILE, VK_RATE_FLAG, VK_RATE_SPACING } vk_rate_source;

enum { VK_NO_LINE = -1, VK_NO_PROBE = -1 };

/* A signal in volts. One that is neither a line nor a probe has no telling name, and may be a line.
 */
typedef struct {
    char name[VK_NAME_MAX];
    int line, probe;
    uint64_t source; /* the reader's handle */
    size_t number;   /* by which its points reach the sink */
    vk_time offset;  /* to add to their times */
    bool spare;      /* its line is judged as logic: it only shows the lag */
    bool held;       /* a dump's real, which has points only where it changes */
} vk_channel;

/* Plain data, safe to copy. */
typedef struct {
    char format[32];
    char signals[VK_MAX_LINES][VK_NAME_MAX];
    vk_pins logic; /* the lines that come as edges, whose pins leave the other lines out */
    vk_pins spare; /* of those, one that is judged in volts: its edges only show the lag */
    size_t channel_count;
    vk_channel channels[VK_MAX_CHANNELS];
    double sample_hz; /* 0 for exact times */
    vk_rate_source rate_from;
    vk_time shift;   /* added to the file's times, so that none is negative */
    char origin[64]; /* the file's own time at 0, when the times were moved */

    /* Known only at the end. */
    vk_time end;
    char sha256[VK_SHA256_TEXT];
    char further_sha256[VK_CAPTURE_MAX_FILES - 1][VK_SHA256_TEXT];
    vk_remark remarks[VK_REMARK_COUNT];
} vk_capture_info;

typedef struct {
    void *context;
    bool (*begin)(void *context, const vk_capture_info *info, vk_error *error); /* before edges */
    void (*edges)(void *context, const vk_edge *edges, size_t count);
    void (*progress)(void *context, uint64_t done, uint64_t total); /* total 0: unknown. Optional */
    /* A channel's times do not fall. Volts beyond the instrument's range are infinite. */
    void (*volts)(void *context, size_t number, const vk_point *points, size_t count);
} vk_capture_sink;

/* The error names the file, the place and the cause. Edges may have gone out before it. */
bool vk_capture_read(const vk_capture_request *request, const vk_capture_sink *sink,
                     vk_capture_info *info, vk_error *error);

/* Reads "12 MHz", or a number of hertz. */
bool vk_parse_sample_rate(const char *text, double *hz, vk_error *error);

/* The file as messages name it. */
const char *vk_capture_title(const char *path);

#endif
