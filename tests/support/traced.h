/* Judges a recording in the test's own process, as `vksim check` judges a file of volts. */
#ifndef TESTS_SUPPORT_TRACED_H
#define TESTS_SUPPORT_TRACED_H

#include "model/model.h"
#include "support/oscilloscope.h"

/* Why the last recording was refused. */
extern vk_error trace_refusal;

/* Each gives NULL if it is refused. A result lasts until the next call. */

/* The channels are the bus's lines, in order. */
const vk_result *judge_bus_trace(const recorded *scope, vk_config config);

/* What else a file of the bus may have. */
typedef struct {
    bool (*lost)(int channel, vk_time at); /* the samples that it lacks; or NULL */
    bool powers_on;                        /* --power-on is that of the config */
    bool finds_vdd;                        /* there is no --vdd */

    /* These lines come from a logic analyser, which switches at `threshold` and sees all that much
     * earlier than the oscilloscope. The channel after the lines' is line `twin` in volts. */
    vk_pins logic;
    double threshold;
    vk_time lag;
    int twin;
} bus_file;

const vk_result *judge_bus_file(const recorded *scope, vk_config config, bus_file file);

/* As `lost` above, for the next function. */
extern bool (*probes_lose)(int channel, vk_time at);

/* The channels, CH1 and on, are so many COMs and then SEGs. `offset` is --probe-offset. */
const vk_result *judge_probe_trace(const recorded *scope, vk_config config, size_t coms,
                                   double offset);

#endif
