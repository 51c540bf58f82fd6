/* Prints what is decided about so many random traces of the glass and of the bus, a line each. The
 * figures are left out: they are estimates, and have no one right value. */
#include "support/probed_drive.h"
#include "support/random_bus.h"

#include "support/traced.h"

#include <stdio.h>
#include <stdlib.h>

static void print(const vk_result *result)
{
    if (!result) {
        puts("refused");
        return;
    }
    for (const vk_check *check = result->checks; check < result->checks + VK_CHECK_COUNT; check++)
        printf("%d", (int)check->status);
    for (size_t i = 0; i < result->finding_count; i++)
        if (result->findings[i].severity > VK_NOTE)
            printf(" %s", result->findings[i].id);
    printf(" %d %d %d", (int)result->transfers, result->display.duty, result->display.bias);
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        printf(" %x", (unsigned)result->display.lit.com[seg]);
    puts("");
    fflush(stdout);
}

int main(int argc, char **argv)
{
    const uint64_t first = 1000000; /* beyond those of the tests */
    uint64_t count = argc > 1 ? strtoull(argv[1], NULL, 10) : 100;
    for (uint64_t seed = first; seed < first + count; seed++) {
        const probed_drive *d = random_drive(seed);
        print(judge_probe_trace(record_drive(d, NULL), d->config, 1, 0.02));
        random_bus bus = random_bus_trace(seed);
        print(judge_bus_trace(bus.scope, bus.config));
    }
    return 0;
}
