/* A property: the same pin changes give the same report through the modules, vksim.h and a dump. */
#include "support/testbenches.h"
#include "vksim.h"

#include <stdio.h>
#include <stdlib.h>

enum { SEEDS = 25, MAX_CHANGES = 1 << 16, LINES = 9, TRANSFERS = 14 };

/* Lines are numbered as in player_tb.sv. */
typedef struct {
    int64_t at_ps;
    size_t order;
    int line;
    bool level;
} change;

static change changes[MAX_CHANGES];
static size_t change_count;
static int64_t now_ps;
static bool sloppy; /* this seed's host breaks limits now and then */

static int64_t drawn_below(int64_t limit)
{
    return lrand48() % limit;
}

static void set(int64_t after_ns, int line, bool level)
{
    int64_t delay_ps = after_ns * 1000 + drawn_below(400000);
    if (sloppy && drawn_below(60) == 0)
        delay_ps = drawn_below(3) ? drawn_below(delay_ps + 1) : 0;
    now_ps += delay_ps;
    cr_assert_lt(change_count, MAX_CHANGES);
    changes[change_count] = (change){now_ps, change_count, line, level};
    change_count++;
}

static void shift_3wire(unsigned value, int bits)
{
    while (bits--) {
        set(3400, 1, false);
        set(100, 2, value >> bits & 1);
        set(3400, 1, true);
    }
}

static void traffic_3wire(void)
{
    static const unsigned commands[] = {0x01, 0x29, 0x03, 0x28, 0x25, 0x21, 0x03, 0x05};
    for (int i = 0; i < TRANSFERS; i++) {
        set(1000 + (drawn_below(4) ? 0 : drawn_below(30000000)), 0, false);
        if (i < 3 || drawn_below(4) == 0) {
            shift_3wire(4u << 9 | commands[i < 3 ? i : drawn_below(8)] << 1, 12);
        } else {
            shift_3wire(5u << 6 | (unsigned)drawn_below(32), 9);
            shift_3wire((unsigned)drawn_below(1 << 30), (int)drawn_below(31));
        }
        set(500, 0, true);
    }
}

static void shift_i2c(int scl, unsigned byte, bool release_ack)
{
    for (int bit = 8; bit >= 0; bit--) {
        set(100, scl + 1, (byte << 1 | release_ack) >> bit & 1);
        set(1700, scl, true);
        set(1200, scl, false);
    }
}

static void traffic_i2c(int scl, unsigned address)
{
    static const unsigned vk2c24b[][2] = {{0x82, 0x00}, {0x84, 0x03}, {0x82, 0x03}, {0x88, 0x01}};
    static const unsigned vkl128[][2] = {{0xEA, 0x3C}, {0xC8, 0x70}, {0xE9, 0x38}, {0xCC, 0x71}};
    for (int i = 0; i < TRANSFERS; i++) {
        if (drawn_below(6) == 0) { /* noise, or a line that is stuck for a while */
            int line = scl + (int)drawn_below(2);
            set(5000, line, false);
            set(drawn_below(2) ? 60 : 40000000, line, true);
        }
        set(2500 + (drawn_below(4) ? 0 : drawn_below(30000000)), scl + 1, false);
        set(800, scl, false);
        int64_t kind = i < 2 ? 0 : drawn_below(8);
        shift_i2c(scl, (kind == 1 ? 0x50 : address) << 1 | (kind == 2), true);
        if (kind == 0) {
            const unsigned *pair = (address == 0x3D ? vk2c24b : vkl128)[i < 2 ? i : drawn_below(4)];
            shift_i2c(scl, pair[0], true);
            shift_i2c(scl, pair[1], true);
        } else if (kind == 2) {
            shift_i2c(scl, 0xFF, false);
            shift_i2c(scl, 0xFF, true);
        } else {
            if (address == 0x3D)
                shift_i2c(scl, 0x80, true);
            shift_i2c(scl, (unsigned)drawn_below(16), true);
            for (int64_t n = drawn_below(8); n >= 0; n--)
                shift_i2c(scl, (unsigned)drawn_below(256), true);
        }
        set(100, scl + 1, false);
        set(1700, scl, true);
        set(1200, scl + 1, true);
    }
}

static int by_time(const void *first, const void *second)
{
    const change *a = first, *b = second;
    return a->at_ps != b->at_ps ? (a->at_ps > b->at_ps ? 1 : -1) : (a->order > b->order ? 1 : -1);
}

/* Returns the time at which the input ends. */
static int64_t make_traffic(long seed)
{
    srand48(seed);
    sloppy = seed % 2;
    change_count = 0;
    for (int bus = 0; bus < 4; bus++) {
        now_ps = 1500000000;
        if (bus == 0)
            traffic_3wire();
        else
            traffic_i2c(1 + 2 * bus, bus == 1 ? 0x3D : 0x3E);
    }
    qsort(changes, change_count, sizeof changes[0], by_time);
    return changes[change_count - 1].at_ps + 5000000;
}

static void play_into_modules(const char *player, int64_t end_ps)
{
    FILE *file = fopen(scratch("pins"), "w");
    cr_assert_not_null(file);
    unsigned levels = (1u << LINES) - 1;
    for (size_t i = 0; i < change_count; i++) {
        levels = (levels & ~(1u << changes[i].line)) | (unsigned)changes[i].level
                                                           << changes[i].line;
        if (i + 1 == change_count || changes[i + 1].at_ps > changes[i].at_ps)
            fprintf(file, "%lld %x\n", (long long)changes[i].at_ps, levels);
    }
    fprintf(file, "%lld %x\n", (long long)end_ps, levels);
    fclose(file);
    outcome run = SIMULATE(player, "+pins=pins", "+vksim_out=modules");
    cr_assert_neq(run.status, 2, "%s", run.err);
}

/* The instances of player_tb.sv. */
static const struct {
    const char *part;
    int first_line;
    const char *settings[13];
} chips[] = {
    {"vk1024b", 0, {NULL}},
    {"vk1072d",
     0,
     {"vdd", "5V", "host", "4.5V", "ram_seed", "7", "vlcd_resistor", "15k", "capacitance", "30pF",
      "series", "470"}},
    {"vk2c24b", 3, {"oscillator", "slow", "t_aa", "400ns", "vlcd", "3.1V"}},
    {"vkl128", 5, {"panel", "duty=4 bias=3", "oscin", "38400Hz"}},
    {"vkl128", 7, {"pullup", "3.3k", "capacitance", "80pF", "powered", "yes"}},
};

static void play_into_library(size_t chip, const char *name, int64_t end_ps)
{
    vksim *sim = vksim_open(chips[chip].part, 0);
    vksim_set(sim, "name", name);
    vksim_set(sim, "out", scratch("library"));
    vksim_set(sim, "quiet", "yes");
    vksim_set(sim, "waves", chip == 0 || chip == 3 ? "yes" : "no");
    for (const char *const *setting = chips[chip].settings; *setting; setting += 2)
        vksim_set(sim, setting[0], setting[1]);
    int first = chips[chip].first_line;
    int64_t at_ps = 0;
    for (size_t i = 0; i < change_count; i++) {
        int line = changes[i].line - first;
        if (line < 0 || line >= (first ? 2 : 3))
            continue;
        vksim_delay_ns(sim, (double)(changes[i].at_ps - at_ps) / 1000);
        at_ps = changes[i].at_ps;
        vksim_pin_write(sim, (first ? VKSIM_SCL : VKSIM_CS_N) + line, changes[i].level);
    }
    vksim_delay_ns(sim, (double)(end_ps - at_ps) / 1000);
    cr_assert_neq(vksim_finish(sim), VKSIM_BAD_INPUT, "%s", vksim_error(sim));
    vksim_close(sim);
}

static void assert_same(json_t *module, json_t *library, long seed, const char *name)
{
    static const char *const sections[] = {"checks", "findings", "display"};
    for (size_t i = 0; i < sizeof sections / sizeof sections[0]; i++) {
        json_t *a = json_object_get(module, sections[i]),
               *b = json_object_get(library, sections[i]);
        cr_assert(json_equal(a, b), "seed %ld: the %s of %s differ; compare %s with %s", seed,
                  sections[i], name, scratch("modules"), scratch("library"));
    }
}

/* The library's waves hold the chip's answers, which a capture times and a simulation sets. A late
 * one is a STOP to a capture, so only a tidy I2C host can be compared. */
static void assert_same_from_dump(json_t *module, size_t chip, long seed)
{
    if (chip != 0 && (chip != 3 || sloppy))
        return;
    outcome run =
        VKSIM("check", scratch("library/waves.fst"), "--part", chips[chip].part, "--power-on", "0s",
              "--out", scratch("dump"), chip ? "--panel=duty=4 bias=3" : NULL, "--oscin=38400Hz");
    cr_assert_neq(run.status, 2, "%s", run.err);
    json_t *dump = chip_in("dump", 0), *checks = json_object_get(module, "checks");
    cr_assert_str_eq(string_at(dump, "verdict"), string_at(module, "verdict"), "seed %ld", seed);
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const char *id = string_at(json_array_get(checks, i), "id");
        json_t *a = check_of(module, id), *b = check_of(dump, id);
        cr_assert(strcmp(id, "t_AA") == 0 ||
                      (json_equal(json_object_get(a, "worst"), json_object_get(b, "worst")) &&
                       number_at(a, "violations") == number_at(b, "violations")),
                  "seed %ld: %s differs in the dump", seed, id);
    }
}

Test(same_results, modules_the_c_interface_and_a_dump_agree_on_random_traffic)
{
    const char *player = bench("player", "--binary --timing sv/player_tb.sv");
    size_t lit = 0, broken = 0, kept = 0;
    for (long seed = 1; seed <= SEEDS; seed++) {
        int64_t end_ps = make_traffic(seed);
        play_into_modules(player, end_ps);
        for (size_t chip = 0; chip < sizeof chips / sizeof chips[0]; chip++) {
            const char *name = text_of("player_tb.chip%zu", chip);
            play_into_library(chip, name, end_ps);
            json_t *module = chip_named("modules", name);
            assert_same(module, chip_in("library", 0), seed, name);
            assert_same_from_dump(module, chip, seed);
            lit += json_array_size(json_object_get(json_object_get(module, "display"), "lit")) > 0;
            json_t *low = check_of(module, chips[chip].first_line ? "t_LOW" : "t_CLK_low");
            *(number_at(low, "violations") > 0 ? &broken : &kept) += 1;
        }
    }
    /* Agreeing on nothing would prove nothing. */
    cr_assert(lit > SEEDS && broken > SEEDS && kept > SEEDS, "%zu %zu %zu", lit, broken, kept);
}
