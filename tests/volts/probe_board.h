/* A VK1072D at 1/4 duty and 1/3 bias on an oscilloscope: steps of 2 ms, and rungs of 1.1 V. The
 * recording begins 0.7 into step 2, so its periods begin at 10.6 ms and then every 16 ms. It ends
 * at 80 ms. In a period COM0 is on rungs 3 0 1 2 1 2 1 2, and the SEG on 0 3 2 1 2 1 2 1. */
#ifndef TESTS_VOLTS_PROBE_BOARD_H
#define TESTS_VOLTS_PROBE_BOARD_H

#include "support/probed_drive.h"
#include "volts/bus_board.h"

#define CODE (1.0 / 64) /* 8 bits over 4 V */

enum { COM, SEG };

static inline probed_drive *quarter(void)
{
    return plain_drive("vk1072d", 4, 3);
}

static inline recorded *perfect(const probed_drive *d)
{
    return record_drive(d, NULL);
}

static inline recorded *noisy(recorded *scope)
{
    return scope_spoil(scope, 0.008, CODE);
}

/* In ms. */
static inline recorded *shifted(recorded *scope, int channel, double from, double to, double volts)
{
    for (size_t i = 0; i < scope->count; i++)
        if ((double)i * 1e3 / scope->hz >= from - 1e-6 && (double)i * 1e3 / scope->hz < to - 1e-6)
            scope->volts[channel][i] += volts;
    return scope;
}

static inline const vk_result *probed_with(const recorded *scope, const probed_drive *d,
                                           double offset)
{
    const vk_result *result = judge_probe_trace(scope, d->config, 1, offset);
    cr_assert(result, "%g points in a step, 1/%d duty, 1/%d bias: %s", (d)->points,
              (d)->scan.mode.duty, (d)->scan.mode.bias, trace_refusal.text);
    return result;
}

static inline const vk_result *probed(const recorded *scope, const probed_drive *d)
{
    return probed_with(scope, d, 0.02);
}

#define assert_passes(of)                                                                          \
    do {                                                                                           \
        const vk_result *passing = of;                                                             \
        cr_assert(passing->verdict == VK_VERDICT_PASS && !passing->warnings, "%s",                 \
                  complaints(passing));                                                            \
    } while (0)

#define assert_refused(scope, d, words)                                                            \
    cr_assert(!judge_probe_trace(scope, (d)->config, 1, 0.02) &&                                   \
                  strstr(trace_refusal.text, words),                                               \
              "%g points in a step, 1/%d duty, 1/%d bias: %s", (d)->points, (d)->scan.mode.duty,   \
              (d)->scan.mode.bias, trace_refusal.text)

#endif
