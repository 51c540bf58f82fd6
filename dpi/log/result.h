/* What a run found out about one chip: plain data for the reports. */
#ifndef VK_LOG_RESULT_H
#define VK_LOG_RESULT_H

#include "base/pins.h"
#include "config/config.h"

enum {
    VK_MESSAGE_MAX = 2048,
    VK_HISTOGRAM_BINS = 194,
    VK_DIAGRAM_EDGES = 32,
    VK_MAX_FINDINGS = 128,
    VK_LCD_PINS = VK_MAX_COM + VK_MAX_SEG,
    VK_MAX_STEPS = 72, /* in one drive period */
    VK_MAX_FILM = 24,
};

typedef enum {
    VK_NOT_MEASURED,
    VK_PASS,
    VK_WAIVED, /* it would have been one of those below */
    VK_UNDECIDED,
    VK_WARN,
    VK_FAIL,
} vk_status;

typedef enum { VK_NOTE, VK_WARNING, VK_FAILURE } vk_severity;

/* From best to worst: a report's verdict is the worst of its chips'. */
typedef enum {
    VK_VERDICT_PASS,
    VK_VERDICT_UNDECIDED,
    VK_VERDICT_EMPTY,
    VK_VERDICT_FAIL
} vk_verdict;

typedef enum {
    VK_NOWHERE, /* on the bus */
    VK_ON_IDLE_BUS,
    VK_IN_UNSEEN_TRANSFER, /* which was under way as the input began */
    VK_AT_START,
    VK_AT_CLOCK,
    VK_AT_RESTART, /* that ends the transfer */
    VK_AT_STOP,
} vk_spot;

/* Where on the bus something happened. A transfer is named once its address has gone by. */
typedef struct {
    vk_spot spot;
    vk_time began;        /* the transfer */
    uint64_t byte, clock; /* the address is byte 0; three wires have only clocks */
    const char *kind;     /* "a write to", or NULL */
    int address;          /* or -1 */
    uint64_t number;      /* its line in transfers.jsonl */
    const char *line;     /* that a spike was on */
} vk_place;

/* Values are in the check's unit, and NAN where there is none. */
typedef struct {
    vk_limit limit; /* that of the worst sample; a check with !limit.applies is not reported */
    vk_status status;
    bool proved; /* it passes for every input, and `worst` is the worst that any can cause */
    double worst, margin; /* the margin is negative beyond the limit */
    uint64_t count, violations, undecided;
    uint64_t at_ends;             /* violations in the clock before a STOP or a repeated START */
    vk_time from, at;             /* the worst sample's interval */
    double deciding_hz;           /* when undecided: a sample rate that would decide */
    double doubt;                 /* either way, of a worst sample from a recorded trace; or 0 */
    char where[48];               /* "SEG3:COM1", or empty */
    char message[VK_MESSAGE_MAX]; /* for any status above VK_PASS: time, value, limit, section */
    const char *advice;           /* the way out, as far as the samples tell it */
    const char *waiver;           /* the reason, or NULL */
    vk_place place;

    /* Bin n counts the samples from vk_check_bin_floor(n) up to that of n + 1. */
    double histogram_reference;
    uint64_t histogram[VK_HISTOGRAM_BINS];

    /* For bus timing: the real edges around the worst sample. The first gives the levels before. */
    size_t edge_count;
    vk_edge edges[VK_DIAGRAM_EDGES];
} vk_check;

/* Findings that say the same are one entry; so are those of one id past its first few. */
typedef struct {
    const char *id; /* "unknown-command" */
    vk_severity severity;
    vk_time at; /* of the first */
    uint64_t count;
    char message[VK_MESSAGE_MAX];
    const char *waiver; /* the reason, or NULL */
    vk_place place;     /* of the first */
} vk_finding;

/* The LCD pins' voltages from `at` on. com[n] beyond the part's com_pins is the pin that it shares
 * with a SEG. */
typedef struct {
    vk_time at;
    union {
        struct {
            double com[VK_MAX_COM];
            double seg[VK_MAX_SEG];
        };
        double pin[VK_LCD_PINS];
    };
    bool on_glass; /* a point of a loaded glass's curves, and not the levels that drive it */
} vk_lcd_step;

/* The glass over one drive period, as measured from its pins; a blink's on phase. */
typedef struct {
    bool on;
    bool frozen;    /* driven, but not scanning: the rest was not measurable */
    int duty, bias; /* when off: what the chip is set to */
    double vop, v_low, frame_hz, blink_hz; /* the levels run from v_low to v_low + vop */
    double v_on_rms, v_off_rms;            /* the weakest lit and strongest dark pixel, or NAN */
    double dc;                             /* the largest mean voltage of a pixel */
    double level_error;                    /* the largest distance of a pin from its level */
    vk_segs segs;                          /* the SEG pins at this duty */
    vk_pixels lit;
    double rms[VK_MAX_SEG][VK_MAX_COM];
    vk_time period;
    size_t step_count;
    vk_lcd_step steps[VK_MAX_STEPS]; /* `at` counts from the period's start */
} vk_display;

/* One picture of the film strip: the glass from `at` on. */
typedef struct {
    vk_time at;
    bool on;
    int duty;
    vk_pixels lit;
} vk_picture;

typedef struct {
    vk_config config;
    vk_verdict verdict;
    unsigned failures, warnings; /* checks and findings, waived ones aside */
    vk_check checks[VK_CHECK_COUNT];
    size_t finding_count;
    vk_finding findings[VK_MAX_FINDINGS]; /* in order of time */

    uint64_t edges, transfers, transfers_reached;
    vk_time first_transfer; /* or VK_NEVER */
    vk_time end;            /* of the input */

    /* The pull-ups that would meet t_R, V_IL and I_OL on this board; NAN without one. When the
     * minimum is above the maximum, none would. */
    double pullup_min_ohms, pullup_max_ohms;
    const struct vk_recording *recording; /* a capture's volts (log/recording.h), or NULL */

    vk_display display; /* the final state; if the part has one */
    vk_pixels latent;   /* when the display is off: what RAM would light */

    /* With a load: that state's period on the glass, with `at` as in its steps. */
    const vk_lcd_step *curve;
    size_t curve_points;

    /* The first pictures and the last; film_total counts them all. */
    size_t film_count;
    uint64_t film_total;
    vk_picture film[VK_MAX_FILM];
} vk_result;

/* -INFINITY for bin 0, INFINITY for VK_HISTOGRAM_BINS. A limit lies on the border of two bins. */
double vk_check_bin_floor(const vk_check *check, size_t bin);

/* The words of report.json: "not-measured", "warn", "pass" and so on. */
const char *vk_status_name(vk_status status);
const char *vk_severity_name(vk_severity severity);
const char *vk_verdict_name(vk_verdict verdict);

#endif
