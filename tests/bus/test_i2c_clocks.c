/* Counting a capture's ordinary clocks by their shape changes no result. So a check that the
 * timing checker makes in a clock, and the shortcut does not, fails here. */
#include "support/model_host.h"

#include <stdlib.h>

enum { MOST_EDGES = 30000 };

typedef struct {
    unsigned seed;
    vk_time sample, now;
    int address;
    size_t count;
    vk_edge edges[MOST_EDGES];
} capture;

static bool one_in(capture *c, int n)
{
    return rand_r(&c->seed) % n == 0;
}

/* Mostly a sample either way, and now and then far too short or long. */
static void set(capture *c, vk_pins line, bool high, vk_time after)
{
    c->now += one_in(c, 900)   ? VK_MS(rand_r(&c->seed) % 40)
              : one_in(c, 200) ? rand_r(&c->seed) % 12 * c->sample
                               : after + (after > 0 && one_in(c, 2)) * c->sample;
    vk_edge *last = &c->edges[c->count - 1];
    vk_pins pins = high ? last->pins | line : last->pins & ~line;
    if (pins != last->pins)
        *(last->at == c->now ? last : &c->edges[c->count++]) = (vk_edge){c->now, pins};
}

static void send(capture *c)
{
    set(c, VK_SDA, false, VK_US(2));
    for (int byte = 0, bytes = rand_r(&c->seed) % 12; byte <= bytes; byte++) {
        int bits =
            (byte ? rand_r(&c->seed) % 256 : c->address * 2 + one_in(c, 3)) << 1 | one_in(c, 30);
        for (int bit = 8; bit >= 0; bit--) {
            vk_time hold = rand_r(&c->seed) % 3 * VK_NS(500);
            set(c, VK_SCL, false, VK_US(1));
            set(c, VK_SDA, bits >> bit & 1, hold);
            if (one_in(c, 50))
                set(c, VK_SDA, one_in(c, 2), VK_NS(250));
            set(c, VK_SCL, true, one_in(c, 60) ? VK_US(4) : VK_NS(1500) - hold);
        }
    }
    set(c, VK_SCL, false, VK_US(1));
    set(c, VK_SDA, false, VK_NS(500));
    set(c, VK_SCL, true, VK_US(1));
    set(c, VK_SDA, true, VK_US(1));
}

static void assert_same(const vk_result *a, const vk_result *b, unsigned run)
{
    cr_assert(a->edges == b->edges && a->transfers == b->transfers && a->transfers > 50);
    cr_assert(memcmp(&a->latent, &b->latent, sizeof a->latent) == 0);
    for (size_t id = 0; id < VK_CHECK_COUNT; id++) {
        const vk_check *x = &a->checks[id], *y = &b->checks[id];
        bool same = x->count == y->count && x->undecided == y->undecided &&
                    x->violations == y->violations && strcmp(x->message, y->message) == 0 &&
                    memcmp(x->histogram, y->histogram, sizeof x->histogram) == 0;
        for (size_t i = 0; i < x->edge_count; i++)
            same &= x->edges[i].at == y->edges[i].at;
        cr_assert(same, "run %u, %s", run, vk_checks[id].name);
    }
    cr_assert_eq(a->finding_count, b->finding_count);
    for (size_t i = 0; i < a->finding_count; i++)
        cr_assert(a->findings[i].count == b->findings[i].count &&
                      strcmp(a->findings[i].message, b->findings[i].message) == 0,
                  "run %u, %s", run, a->findings[i].id);
}

Test(i2c_clocks, the_result_is_that_of_one_edge_at_a_time)
{
    static capture c;
    static vk_result counted;
    for (unsigned run = 0; run < 12 + vk_part_count; run++) {
        const char *part = run >= 12 ? vk_parts[run - 12].name : run % 2 ? "i2c-fast" : "vk2c24b";
        if (run >= 12 && vk_parts[run - 12].bus != VK_BUS_I2C)
            continue;
        c = (capture){run, run % 3 ? VK_NS(250) : VK_NS(10), .count = 1,
                      .address = host_new(part)->config.address & 0x7f,
                      .edges[0].pins = VK_SCL | VK_SDA};
        while (c.count < MOST_EDGES - 1000)
            send(&c);
        for (int no_skip = 0; no_skip < 2; no_skip++) {
            host *h = host_new(part);
            host_as_capture(h, 1e12 / (double)c.sample);
            h->config.no_skip = no_skip;
            host_wait(h, 0);
            vk_model_replay(h->model, c.edges, c.count);
            if (no_skip)
                assert_same(&counted, host_finish(h), run);
            else
                counted = *host_finish(h);
        }
    }
}
