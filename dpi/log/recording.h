/* The volts of a capture: their points, for the report and the waves to draw, and what is known of
 * the channels as a whole. */
#ifndef VK_LOG_RECORDING_H
#define VK_LOG_RECORDING_H

#include "log/slopes.h"

enum { VK_MAX_CHANNELS = 16 };

/* An oscilloscope's DC gain is specified to about 3 %, so a channel may be off by that much, and
 * two may disagree by as much. */
#define VK_GAIN_DOUBT 0.03

/* A real supply may be this far from its nominal value, with the oscilloscope's own error. */
#define VK_SUPPLY_TOLERANCE 0.05

/* An interval of more than so many sample periods has lost a sample. Times count as even with up
 * to this share of such odd intervals. */
#define VK_GAP_PERIODS 1.5
#define VK_ODD_SHARE 0.02

typedef struct {
    vk_time at;
    float volts;
} vk_point;

typedef struct {
    char title[64];               /* "SDA", or a probed pin's name in the file */
    char name[32];                /* in the waves: "sda_volts" */
    int line;                     /* its bit in vk_pins, or -1 for an LCD pin */
    double v_il, v_ih;            /* between which a line's intervals run */
    double slope_low, slope_high; /* and its rise and fall times */
    int pin;                      /* an LCD pin's place in the display's steps */
    uint64_t count;               /* of its points */
    void *samples;
} vk_recorded;

typedef struct vk_recording {
    size_t count;
    vk_recorded channels[VK_MAX_CHANNELS];
    vk_point (*point)(void *samples, uint64_t index);
    uint64_t (*index_at)(void *samples, vk_time at); /* the last point up to then, or else 0 */

    /* Of a bus: the time constant of its slowest rise, or 0; and the level that it heads for. */
    vk_moment rise_constant;
    double rise_to;

    /* Of probed LCD pins, the worst of each. */
    vk_time sample;    /* from one point to the next; 0 if there is one at each change */
    vk_time period;    /* of the drive, when it first scans; or 0 */
    int first_rail;    /* on which its periods begin, where a frame may begin on either; or 0 */
    double offset;     /* that two probes may read apart */
    double gain_doubt; /* of a probe against the first COM's, once its gain is taken out */
    double resolution; /* the converter's step, */
    double mean_doubt; /* and what that leaves on a mean */
} vk_recording;

#endif
