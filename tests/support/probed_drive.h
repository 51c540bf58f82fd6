/* An LCD drive, as the simulation's checker judges it and as an oscilloscope records it. */
#ifndef TESTS_SUPPORT_PROBED_DRIVE_H
#define TESTS_SUPPORT_PROBED_DRIVE_H

#include "lcd/drive.h"
#include "support/oscilloscope.h"

enum { DRIVE_MAX_STEPS = 6000 };

/* What the host does, or what goes wrong, between `from` and `to`. */
typedef enum {
    STEADY,
    OFF,
    OTHER_PICTURE,
    OTHER_MODE,
    RESTARTS,
    STANDS,
    SEG_OFF_LEVEL, /* by `volts`, in each step that begins at `rung`, or in all if that is -1 */
    COM_OFF_LEVEL,
    DC_WHILE_OFF,
    EPISODES
} episode;

typedef struct {
    vk_config config;
    vk_scan scan, other;
    double tau; /* of each pin, in steps */
    episode what;
    vk_time from, to;
    double volts;
    int rung;

    /* The recording is of COM0 and the config's SEGs. */
    vk_time begin, length;
    double points; /* in a step */
    double step, noise, hum_hz;
    double gain[SCOPE_CHANNELS], offset[SCOPE_CHANNELS], hum[SCOPE_CHANNELS];
} probed_drive;

/* Five periods of a part's first mode with one SEG, lit on COM0 alone, and a perfect oscilloscope
 * with 100 points in a step. There is one drive at a time. */
probed_drive *plain_drive(const char *part, int duty, int bias);

/* Of any part, with an 8-bit oscilloscope that is as bad as the manual allows. */
probed_drive *random_drive(uint64_t seed);

vk_time drive_step(const probed_drive *d);

/* Gives the simulation's result too, unless `simulated` is NULL. */
recorded *record_drive(const probed_drive *d, const vk_result **simulated);

#endif
