/* Random traffic, with all the errors of an 8-bit oscilloscope, at the advised sample rates. */
#include "support/oscilloscope.h"
#include "support/random_bus.h"
#include "support/traced.h"
#include "support/traffic.h"
#include "volts/bus_board.h"

enum { TRACES = 280 };

/* BUS_SEED picks other traces. */
static uint64_t first_seed(void)
{
    const char *given = getenv("BUS_SEED");
    return given ? 2 * TRACES * strtoull(given, NULL, 10) : 0;
}

Test(bus_random, a_trace_20_percent_beyond_one_limit_fails_that_check)
{
    for (uint64_t n = 0; n < TRACES; n++) {
        random_bus bus = random_bus_trace(first_seed() + 2 * n + 1);
        const vk_result *result = judged_as(bus.scope, bus.config, (bus_file){0});
        cr_assert_eq(result->checks[bus.fault].status, VK_FAIL, "%s:%s", bus.story,
                     complaints(result));
    }
}

Test(bus_random, a_sound_trace_never_fails_or_warns)
{
    for (uint64_t n = 0; n < TRACES; n++) {
        random_bus bus = random_bus_trace(first_seed() + 2 * n);
        const vk_result *result = judged_as(bus.scope, bus.config, (bus_file){0});
        cr_assert(result->failures + result->warnings == 0 && result->transfers == bus.transfers &&
                      result->checks[VK_T_SP].status <= VK_PASS,
                  "%s:%s", bus.story, complaints(result));
    }
}

static uint64_t seed;
static vk_time length;

/* Three gaps of up to a twentieth of the trace each. */
static bool is_lost(int channel, vk_time at)
{
    for (uint64_t n = 1; n <= 3; n++) {
        uint64_t mixed = (seed + n * 7919) * 2654435761U;
        vk_time from = length / 1000 * (vk_time)(10 + mixed % 900);
        if (at > from && at < from + length / (vk_time)(20 + mixed / 900 % 400))
            return seed % 8 != 0 || channel == 1;
    }
    return false;
}

Test(bus_random, a_sound_trace_with_gaps_never_fails)
{
    for (seed = first_seed(); seed < first_seed() + TRACES; seed += 2) {
        random_bus bus = random_bus_trace(seed);
        length = llround((double)bus.scope->count * 1e12 / bus.scope->hz);
        const vk_result *result = judged_as(bus.scope, bus.config, (bus_file){.lost = is_lost});
        cr_assert_eq(result->failures, 0, "%s:%s", bus.story, complaints(result));
    }
}
