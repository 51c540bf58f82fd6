/* Two buses on an oscilloscope, and what the tests of them ask of a result. The expected times are
 * those of the RC curves: from a to b of the way takes ln((1 - a) / (1 - b)) time constants. */
#ifndef TESTS_VOLTS_BUS_BOARD_H
#define TESTS_VOLTS_BUS_BOARD_H

#include "support/oscilloscope.h"
#include "support/support.h"
#include "support/traced.h"
#include "support/traffic.h"

#include <math.h>

#define STEP 0.02 /* 8 bits over 5 V */
#define TO_70 0.8473

enum { SCL, SDA };
enum { CS, WR, DATA };

static const rc_board i2c_board = {100e6, 3.3, 0, 150, 30};
static const rc_board wire3_board = {50e6, 3.3, 0, 30, 20};

/* Each byte ends in 0, so no ACK comes late. With steps of 803 ns, the first START is at 8.03 µs.
 * SCL is low in the third clock from 16.06 to 17.67 µs and high until 19.27 µs, with SDA high. The
 * bus is idle from 128.48 to 133.3 µs, and after 253.75 µs. */
static inline traffic *i2c(vk_time step)
{
    traffic *bus = traffic_begin(2, step);
    traffic_i2c(bus, "S 7C EA BC C8 P S 7C 00 F0 A4 P");
    return bus;
}

#define THIRD_LOW VK_NS(17100)
#define THIRD_HIGH VK_NS(18400)

static inline recorded *good_i2c(void)
{
    return scope_record(i2c(VK_NS(803)), i2c_board);
}

/* SYS EN, BIAS, LCD ON and a write. /CS falls at 20.03 µs, and then every 100.15 µs. In bit n /WR
 * falls at 22.033 + 8.012 n µs, DATA moves 2.003 µs later, and /WR rises as long after that. */
static inline traffic *three_wires(void)
{
    traffic *bus = traffic_begin(3, VK_NS(2003));
    traffic_3wire(bus, "100 0000 0001 0");
    traffic_3wire(bus, "100 0010 1001 0");
    traffic_3wire(bus, "100 0000 0011 0");
    traffic_3wire(bus, "101 000000 1010 0110");
    bus->now += VK_US(20);
    return bus;
}

static inline recorded *good_wire3(void)
{
    return scope_record(three_wires(), wire3_board);
}

static inline recorded *bent(recorded *scope, double gain, double offset)
{
    for (int line = 0; line < scope->channels; line++)
        for (size_t i = 0; i < scope->count; i++)
            scope->volts[line][i] = scope->volts[line][i] * gain + offset;
    return scope;
}

/* At 3.3 V. */
static inline vk_config chip(const char *part)
{
    vk_config config;
    vk_config_init(&config, vk_part_find(part, &(vk_error){""}), "capture");
    return config;
}

static inline const vk_result *judged_as(const recorded *scope, vk_config config, bus_file file)
{
    const vk_result *result = judge_bus_file(scope, config, file);
    cr_assert(result, "%s", trace_refusal.text);
    return result;
}

/* With this much noise, and the converter's steps. */
static inline const vk_result *judged(recorded *scope, double noise, const char *part)
{
    return judged_as(scope_spoil(scope, noise, STEP), chip(part), (bus_file){0});
}

/* The first finding of this id that has these words; or NULL. */
static inline const vk_finding *found(const vk_result *result, const char *id, const char *words)
{
    for (const vk_finding *f = result->findings; f < result->findings + result->finding_count; f++)
        if (strcmp(f->id, id) == 0 && strstr(f->message, words))
            return f;
    return NULL;
}

static inline const char *complaints(const vk_result *result)
{
    const char *all = "";
    for (const vk_check *c = result->checks; c < result->checks + VK_CHECK_COUNT; c++)
        all = c->status > VK_PASS ? text_of("%s\n%s", all, c->message) : all;
    for (const vk_finding *f = result->findings; f < result->findings + result->finding_count; f++)
        all = f->severity > VK_NOTE ? text_of("%s\n%s", all, f->message) : all;
    return all;
}

#define assert_found(result, id, words)                                                            \
    cr_assert(found(result, id, words), "no \"%s\" in:%s", words, complaints(result))
#define assert_check(result, id, expected)                                                         \
    cr_assert((result)->checks[id].status == (expected), "%s is %s:%s", vk_checks[id].name,        \
              vk_status_name((result)->checks[id].status), complaints(result))
#define assert_close(value, expected, within)                                                      \
    cr_assert(fabs((double)(value) - (expected)) <= (within), "%g, not %g", (double)(value),       \
              (double)(expected))
#define assert_worst(result, id, ...) assert_close((result)->checks[id].worst, __VA_ARGS__)

#define assert_tally(of, failed, warned)                                                           \
    do {                                                                                           \
        const vk_result *tallied = of;                                                             \
        cr_assert(tallied->failures == (failed) && tallied->warnings == (warned), "%s",            \
                  complaints(tallied));                                                            \
    } while (0)

#endif
