/* What the label of a CSV column says about time. */
#ifndef VK_CAPTURE_CSV_CSV_LABEL_H
#define VK_CAPTURE_CSV_CSV_LABEL_H

#include "capture/reading/lines.h"

typedef enum {
    VK_SCALE_UNSAID,
    VK_SCALE_SECONDS, /* 10^exponent s */
    VK_SCALE_SAMPLES,
    VK_SCALE_UNREADABLE,
} vk_scale;

typedef struct {
    vk_scale scale;
    int exponent;
    bool says_time; /* it has a word for time */
    bool bracketed; /* it has words in brackets */
    bool certain;   /* "Time [us]" or "Sample": no channel would be called so */
} vk_time_label;

/* Reads "Time (sec)", "t/µs", "Zeit in ms", "时间(微秒)", "ticks" or "(ms)", in UTF-8. */
vk_time_label vk_time_label_of(vk_span label);

#endif
