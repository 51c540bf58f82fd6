/* Properties of the timing checkers, on seeded random hosts. The limits are typed from the
 * datasheets: VKL128 §10.3 and VK1024B §6.3. */
#include "support/model_host.h"

enum { MAX_EDGES = 1 << 14 };

static vk_edge edges[MAX_EDGES];
static size_t edge_count;
static int intervals, victim;
static const char *broken;
static bool untidy;

static void begin(uint64_t seed, int shorten, vk_pins levels)
{
    seed_chance(seed);
    edges[0] = (vk_edge){0, levels};
    edge_count = 1;
    intervals = 0;
    victim = shorten;
    broken = NULL;
}

static void after(vk_time time, vk_pins line, bool high)
{
    vk_edge last = edges[edge_count - 1];
    cr_assert(edge_count < MAX_EDGES);
    edges[edge_count++] = (vk_edge){last.at + time, high ? last.pins | line : last.pins & ~line};
}

static bool level(vk_pins line)
{
    return edges[edge_count - 1].pins & line;
}

/* From `usual` up, unless it is the victim: then under `limit`, but too long for a spike. */
static vk_time interval(const char *check, int limit_ns, int usual_ns)
{
    vk_time legal = VK_NS(usual_ns) + below(2) * below(VK_NS(usual_ns));
    vk_time shortfall = 1 + below(2) * below(VK_NS(limit_ns - 60));
    if (++intervals != victim)
        return legal;
    broken = check;
    return VK_NS(limit_ns) - shortfall;
}

/* From SCL's fall to its rise. */
static void low_time(bool sda, bool answer)
{
    vk_time low = interval("t_LOW", 1300, 1400);
    vk_time hold = low * below(100) / 400;
    if (sda != level(VK_SDA) && !answer && interval("t_SU_DAT", 100, 100) < VK_NS(100))
        hold = low - VK_NS(99);
    if (untidy && below(20) == 0) { /* a stretch, in which even the answer may be late */
        hold = low + VK_US(2) + below(below(10) ? VK_US(5) : VK_MS(70));
        low = hold + VK_NS(100);
    }
    after(hold, VK_SDA, sda);
    after(low - hold, VK_SCL, true);
}

/* True if it ends with a STOP. */
static bool i2c_transfer(bool last)
{
    after(0, VK_SDA, false);
    after(interval("t_HD_STA", 600, 600), VK_SCL, false);
    for (int64_t byte = 0, bytes = 1 + below(2); byte < bytes; byte++) {
        int64_t word = byte ? (0xC8 + below(2) * 4) << 1 : 0x7C << 1;
        for (int bit = 8; bit >= 0; bit--) {
            low_time(word >> bit & 1, bit == 0);
            after(interval("t_HIGH", 600, 1100), VK_SCL, false);
        }
    }
    bool restart = !last && below(2);
    low_time(restart, false);
    after(interval(restart ? "t_SU_STA" : "t_SU_STO", 600, 600), VK_SDA, true);
    return !restart;
}

static void bus_clear(void)
{
    for (int64_t clocks = 9 + below(8); clocks > 0; clocks--) {
        after(VK_US(5), VK_SCL, false);
        after(VK_US(1), VK_SDA, clocks > 1);
        after(VK_US(4), VK_SCL, true);
    }
    after(VK_US(5), VK_SDA, true);
}

static void make_i2c(uint64_t seed, int shorten)
{
    begin(seed, shorten, seed % 3 ? VK_SCL | VK_SDA : 0);
    after(VK_MS(1), VK_SCL, true);
    after(VK_US(1), VK_SDA, true);
    bool idle = true;
    for (int all = untidy ? 12 : 3, left = all; left > 0; left--) {
        if (idle && below(3) == 0)
            bus_clear();
        for (int64_t glitches = idle && untidy ? below(12) : 0; glitches > 0; glitches--) {
            vk_pins lines = 1 + (vk_pins)below(3);
            after(VK_US(3) + below(VK_MS(3)), lines, false);
            after(VK_NS(10 + below(500)), lines, true);
        }
        if (idle)
            after(left == all && seed % 3 ? VK_US(2)
                  : untidy                ? VK_NS(1300)
                                          : interval("t_BUF", 1300, 1300),
                  VK_SDA, true);
        idle = i2c_transfer(left == 1);
    }
}

static void make_wire3(uint64_t seed, int shorten)
{
    bool idles_low = seed % 2;
    begin(seed, shorten, seed % 3 ? VK_CS_N | (idles_low ? 0 : VK_WR_N) : 0);
    after(VK_US(1), VK_WR_N, !idles_low);
    after(VK_US(1), VK_CS_N, true);
    for (int frame = 0; frame < 3; frame++) {
        vk_time gap = frame || seed % 3 == 0 ? interval("t_CS", 250, 250) : VK_US(1);
        /* A clock that idles high may fall before /CS does. */
        bool early = !idles_low && below(2);
        vk_time since = idles_low ? VK_MS(1) : 0;
        after(gap, early ? VK_WR_N | VK_CS_N : VK_CS_N, false);
        if (early)
            edges[edge_count] = edges[edge_count - 1], edges[edge_count - 1].at -= VK_NS(10),
            edges[edge_count - 1].pins |= VK_CS_N, edge_count++, since = VK_NS(10);
        else if (!idles_low)
            after(interval("t_su1", 100, 100), VK_WR_N, false);
        for (int bit = 11; bit >= 0; bit--) {
            bool value = (4 << 9 | 0x29 << 1) >> bit & 1;
            bool first_of_low = bit == 11 && idles_low;
            vk_time low = first_of_low ? VK_US(4) : interval("t_CLK_low", 3340, 3340) - since;
            vk_time setup = value != level(VK_DATA) ? interval("t_su", 120, 120) : 0;
            setup = setup < low ? setup : low;
            after(low - setup, VK_DATA, value);
            after(setup, VK_WR_N, true);
            since = 0;
            if (bit > 0 || idles_low)
                after(interval("t_CLK_high", 3340, 3340), VK_WR_N, false);
        }
        after(interval("t_h1", 100, 100), VK_CS_N, true);
    }
    if (intervals + 1 == victim) { /* the last bit's hold */
        edges[edge_count] = edges[edge_count - 1];
        broken = idles_low ? NULL : "t_h";
        edges[edge_count - 1] = (vk_edge){edges[edge_count - 2].at + VK_NS(idles_low ? 1 : 99),
                                          edges[edge_count - 2].pins ^ VK_DATA};
        edges[edge_count++].pins ^= VK_DATA;
    }
}

/* As a simulation does, or as a capture with this sample period; -1 ps is the former. */
static host *play(const char *part, vk_time sample)
{
    host *h = host_new(part);
    h->config.t_aa = 0;
    if (sample >= 0)
        host_as_capture(h, sample ? 1e12 / (double)sample : 0);
    for (size_t i = 0; i < edge_count; i++) {
        vk_time at = sample > 0 ? (edges[i].at + sample - 1) / sample * sample : edges[i].at;
        if (i > 0)
            host_wait(h, at - h->now);
        host_pins(h, edges[i].pins);
    }
    return h;
}

static void try_every_interval(const char *part, void (*make)(uint64_t seed, int shorten))
{
    for (uint64_t seed = 1; seed <= 6; seed++) {
        make(seed, 0);
        assert_text(failed(play(part, -1)), "");
        for (int nth = 1, all = intervals; nth <= all + 1; nth++) {
            make(seed, nth);
            if (broken)
                cr_assert(check_of(play(part, nth % 2 - 1), broken)->status == VK_FAIL,
                          "seed %d: interval %d, a %s", (int)seed, nth, broken);
            cr_assert(broken || nth > all);
        }
    }
}

Test(bus_properties, any_one_i2c_interval_under_its_limit_fails_wherever_it_lies)
{
    try_every_interval("vkl128", make_i2c);
}

Test(bus_properties, any_one_3_wire_interval_under_its_limit_fails_wherever_it_lies)
{
    try_every_interval("vk1024b", make_wire3);
}

Test(bus_properties, legal_traffic_with_jitter_stretches_noise_and_bus_clears_never_fails)
{
    const vk_time samples[] = {-1, 0, 10000, 41667, 125000, 250000};
    untidy = true;
    for (uint64_t seed = 1; seed <= 60; seed++) {
        vk_time sample = samples[seed % VK_COUNT(samples)];
        make_i2c(seed, 0);
        host *h = play("i2c-fast", sample);
        cr_assert(!*failed(h) && host_finish(h)->transfers == 12, "seed %d: %s", (int)seed,
                  h->told);
        make_wire3(seed, 0);
        h = play("vk1072d", sample);
        cr_assert(!*failed(h) && host_finish(h)->transfers > 0, "seed %d: %s", (int)seed, h->told);
    }
}

Test(bus_properties, a_capture_of_the_edges_gives_what_a_simulation_of_them_gave)
{
    static vk_result live;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        const char *part = seed % 4 ? "vkl128" : "vk1024b";
        untidy = seed % 2;
        (seed % 4 ? make_i2c : make_wire3)(seed, (int)seed);
        host *h = host_new(part);
        h->config.t_aa = 0;
        h->config.capture = true;
        for (size_t i = 0; i < edge_count; i++) {
            host_wait(h, i ? edges[i].at - h->now : 0);
            host_pins(h, edges[i].pins);
        }
        live = *host_finish(h);
        vk_error error;
        vk_model *model = vk_model_create(&h->config, NULL, &error);
        vk_model_replay(model, edges, edge_count);
        const vk_result *replayed = vk_model_finish(model, h->now);
        for (size_t id = 0; id < VK_CHECK_COUNT; id++) {
            cr_assert(live.checks[id].count == replayed->checks[id].count, "seed %d", (int)seed);
            assert_text(live.checks[id].message, replayed->checks[id].message);
        }
        cr_assert(live.finding_count == replayed->finding_count &&
                  live.verdict == replayed->verdict);
        vk_model_destroy(model);
    }
}
