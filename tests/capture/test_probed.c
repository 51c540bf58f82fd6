/* COM and SEG pins on an oscilloscope. The traces are a simulated glass's own waves, or ngspice's,
 * with noise and 8-bit steps. */
#include "support/checked.h"
#include "support/oscilloscope.h"
#include "support/reading.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define STEP (4.0 / 256)
#define PINS "--com", "CH1", "--seg", "CH2"

typedef struct {
    const char *part, *commands, *panel, *flag, *seg, *fails;
} drive;

typedef struct {
    recorded *scope;
    vk_time from;
    size_t filled[SCOPE_CHANNELS];
    double volts[SCOPE_CHANNELS];
} sampler;

static bool begin(void *context, const vk_capture_info *info, vk_error *error)
{
    (void)context, (void)info, (void)error;
    return true;
}

static void no_edges(void *context, const vk_edge *edges, size_t count)
{
    (void)context, (void)edges, (void)count;
}

static void sample(void *context, size_t channel, const vk_point *points, size_t count)
{
    sampler *s = context;
    for (const vk_point *point = points; point < points + count; point++) {
        size_t *i = &s->filled[channel];
        for (; *i < s->scope->count &&
               (double)s->from + (double)*i * 1e12 / s->scope->hz < (double)point->at;
             ++*i)
            s->scope->volts[channel][*i] = s->volts[channel];
        s->volts[channel] = point->volts;
    }
}

/* Three-wire frames between commas, or an I2C script. The results go to scratch("sim"). */
static void simulate(const drive *d)
{
    bool i2c = *d->commands == 'S';
    traffic *bus = traffic_begin(i2c ? 2 : 3, VK_US(2));
    char *frames = strdup(d->commands);
    for (char *frame = strtok(frames, ","); frame; frame = strtok(NULL, ","))
        (i2c ? traffic_i2c : traffic_3wire)(bus, frame);
    free(frames);
    bus->now += VK_MS(300);
    const char *vcd =
        write_vcd(bus, "bus.vcd", i2c ? NAMES("scl", "sda") : NAMES("cs", "wr", "data"));
    outcome result = VKSIM("check", vcd, "--out", scratch("sim"), "--waves", "--part", d->part,
                           "--panel", d->panel, d->flag);
    cr_assert(result.status < 2, "%s", result.err);
}

static recorded *probe(const char *const *pins, double hz, vk_time from, vk_time length)
{
    vk_capture_request request = {.path = scratch("sim/waves.fst")};
    for (; pins[request.probe_count]; request.probe_count++)
        request.probes[request.probe_count] = text_of("capture.%s", pins[request.probe_count]);
    sampler s = {scope_begin((int)request.probe_count, hz, (size_t)((double)length * hz / 1e12)),
                 .from = from};
    vk_capture_info info;
    vk_error error;
    cr_assert(vk_capture_read(&request, &(vk_capture_sink){&s, begin, no_edges, NULL, sample},
                              &info, &error),
              "%s", error.text);
    cr_assert_eq(s.filled[0], s.scope->count);
    return s.scope;
}

static const char *csv_of(recorded *scope)
{
    return write_scope_csv(scope_spoil(scope, 0.012, STEP), "a.csv",
                           text_of("%.*s", 8 + 4 * scope->channels, "Time [s],CH1,CH2,CH3,CH4"));
}

static double shown(const char *folder, const char *key)
{
    return number_at(json_object_get(chip_in(folder), "display"), key);
}

/* SYS EN, a duty and bias, SEG0 to SEG5 as 7 1 F 3 A 5, and LCD ON. */
#define VK10(bias)                                                                                 \
    "100 0000 0001 0,100 " bias " 0,101 000000 1110 1000 1111 1100 0101 1010,100 0000 0011 0"
#define QUARTER_THIRD VK10("0010 1001")
#define LIGHT "capacitance=47pF"
#define PLAIN "--vdd=3.3"

static const drive drives[] = {
    {"vk1072d", QUARTER_THIRD, "duty=4 bias=3 on=1.8 threshold=1.3 vop=3..3.6 frame=50..80 " LIGHT,
     PLAIN, "SEG0", ""},
    {"vk1072d", VK10("0010 0000"), "duty=2 bias=2 " LIGHT, PLAIN, "SEG0", ""},
    {"vk1072d", VK10("0010 0101"), "duty=4 bias=3 " LIGHT, PLAIN, "SEG0", "lcd_duty"},
    {"vk1072d", VK10("0010 1000"), "duty=4 bias=3 " LIGHT, PLAIN, "SEG0", "lcd_bias"},
    {"vk1072d", QUARTER_THIRD, "frame=70..100 " LIGHT, PLAIN, "SEG0", "lcd_frame"},
    {"vk1072d", QUARTER_THIRD, "vop=3..3.6 " LIGHT, "--vlcd=2.7", "SEG0", "lcd_vop"},
    {"vk1072d", QUARTER_THIRD, LIGHT, "--vlcd=3.7", "SEG0", "lcd_vop"},
    {"vk1072d", QUARTER_THIRD, "on=2 " LIGHT, PLAIN, "SEG0", "lcd_on_rms"},
    {"vk1072d", QUARTER_THIRD, "threshold=1 " LIGHT, PLAIN, "SEG13", "lcd_off_rms"},
    {"vk1072d", QUARTER_THIRD, "on=1.8 capacitance=2nF track=10k", PLAIN, "SEG1",
     "lcd_levels lcd_on_rms lcd_dc"},
    {"vkl128", "S 7C EA BC C8 P,S 7C 00 F0 A5 P", "duty=4 bias=3 " LIGHT, PLAIN, "SEG2", ""},
    {"vkl128", "S 7C EA A2 C8 P,S 7C 00 F0 A5 P", "duty=4 bias=3 " LIGHT, "--vlcd=0.5", "SEG2", ""},
    {"vk2c24b", "S 7A 82 0C P,S 7A 80 00 A5 5A A5 P,S 7A 84 03 P",
     "duty=16 bias=5 capacitance=50pF track=20k", PLAIN, "SEG12", ""},
    {"vk2c24b", "S 7A 82 0C P,S 7A 86 01 P,S 7A 80 00 A5 5A A5 P,S 7A 84 03 P",
     "duty=16 bias=5 capacitance=200pF track=5k", PLAIN, "SEG12", "lcd_levels"},
};

static void assert_same_verdicts(const drive *d, size_t number)
{
    static const char *const ids[] = {"lcd_levels", "lcd_bias",   "lcd_duty",    "lcd_frame",
                                      "lcd_vop",    "lcd_on_rms", "lcd_off_rms", "lcd_dc"};
    for (size_t i = 0; i < VK_COUNT(ids); i++) {
        const json_t *check = entry_of(chip_in(NULL), "checks", ids[i]);
        const char *simulated =
            text_at(entry_of(chip_in(scratch("sim")), "checks", ids[i]), "status");
        const char *status = text_at(check, "status");
        bool fails = strstr(d->fails, ids[i]), of_pixel = strstr(ids[i], "rms");
        cr_expect_eq(strcmp(simulated, "fail") == 0, fails, "%zu: %s was %s", number, ids[i],
                     simulated);
        cr_expect(strcmp(status, simulated) == 0 ||
                      (of_pixel && !fails && number_at(check, "count") == 0),
                  "%zu: %s was %s, and is %s: %s", number, ids[i], simulated, status,
                  text_at(check, "message"));
    }
}

Test(probed, a_loaded_glasss_own_waves_get_the_simulations_verdicts)
{
    for (size_t i = 0; i < VK_COUNT(drives); i++) {
        const drive *d = &drives[i];
        simulate(d);
        const char *path =
            csv_of(probe(NAMES("COM0", d->seg, NULL), 400e3, VK_US(100300 + 1700 * i), VK_MS(110)));
        outcome result = CHECK(path, PINS, "--part", d->part, "--panel", d->panel);
        cr_expect_eq(result.status, *d->fails != 0, "%zu: %s%s", i, result.out, result.err);
        if (result.status == 2)
            continue;
        assert_same_verdicts(d, i);
        cr_expect_null(finding("trace"), "%zu: %s", i, result.out);
        cr_expect(shown(NULL, "duty") == shown(scratch("sim"), "duty") &&
                      shown(NULL, "bias") == shown(scratch("sim"), "bias") &&
                      fabs(shown(NULL, "frame_hz") / shown(scratch("sim"), "frame_hz") - 1) < 0.002,
                  "%zu: %s", i, result.out);
        cr_expect(fabs(shown(NULL, "vop") - shown(scratch("sim"), "vop")) <
                      (strstr(d->fails, "levels") ? 0.3 : STEP),
                  "%zu: %s", i, result.out);
    }
}

Test(probed, further_coms_and_segs_each_give_their_pixels)
{
    simulate(drives);
    const char *path =
        csv_of(probe(NAMES("COM1", "COM0", "SEG1", "SEG4", NULL), 100e3, VK_MS(101), VK_MS(70)));
    assert_status(
        CHECK(path, "--part", "vk1072d", "--com", "1", "--com", "2", "--seg", "3", "--seg", "4"),
        0);
    /* COM0 comes three slots after COM1. SEG1 holds 1, and SEG4 holds A. */
    json_t *lit = json_loads("[[0,3],[1,0]]", 0, NULL);
    cr_assert(json_equal(json_object_get(json_object_get(chip_in(NULL), "display"), "lit"), lit));
    json_decref(lit);
    cr_assert_str_eq(text_at(chip_in(NULL), "verdict"), "pass");
    assert_status(CHECK(path, "--part", "vk1072d", "--com", "1", "--waves"), 0);
    cr_assert_str_eq(status_of("lcd_dc"), "not-measured");
}

Test(probed, a_dc_within_the_probes_offset_of_its_limit_is_undecided)
{
    simulate(drives);
    static const struct {
        double dc;
        const char *flag, *status;
    } cases[] = {{0.015, PLAIN, "pass"},
                 {0.04, PLAIN, "undecided"},
                 {0.06, PLAIN, "undecided"},
                 {0.06, "--probe-offset=1mV", "fail"},
                 {0.085, PLAIN, "fail"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        recorded *scope = probe(NAMES("COM0", "SEG0", NULL), 200e3, VK_MS(101), VK_MS(70));
        double own = 0;
        for (size_t n = 0; n < 3200; n++)
            own += (scope->volts[1][n] - scope->volts[0][n]) / 3200;
        for (size_t n = 0; n < scope->count; n++)
            scope->volts[1][n] += cases[i].dc - own;
        CHECK(csv_of(scope), PINS, "--part", "vk1072d", cases[i].flag);
        cr_expect_str_eq(status_of("lcd_dc"), cases[i].status, "%g V is %s", cases[i].dc,
                         status_of("lcd_dc"));
    }
}

Test(probed, a_bus_in_the_same_file_is_a_chip_of_its_own)
{
    simulate(drives);
    assert_status(CHECK(scratch("sim/waves.fst"), "--part", "vk1072d", "--com", "capture.COM0",
                        "--cs", "cs_n"),
                  0);
    const json_t *chips = json_object_get(read_json(scratch("out/report.json")), "chips");
    cr_assert_str_eq(text_at(json_array_get(chips, 0), "name"), "probes");
    cr_assert_eq(json_array_size(transfers()), 4);
    cr_assert_eq(shown(NULL, "duty"), 4);
}

Test(probed, two_periods_are_enough_and_less_is_refused_with_the_length)
{
    simulate(drives);
    for (vk_time from = VK_MS(100); from < VK_MS(116); from += VK_US(2900)) {
        const char *path = csv_of(probe(NAMES("COM0", "SEG0", NULL), 250e3, from, VK_US(32500)));
        assert_status(CHECK(path, PINS, "--part", "vk1072d"), 0);
        cr_expect(shown(NULL, "duty") == 4 && fabs(shown(NULL, "frame_hz") - 62.5) < 0.2);
    }
    outcome result = CHECK(csv_of(probe(NAMES("COM0", "SEG0", NULL), 250e3, VK_MS(100), VK_MS(28))),
                           PINS, "--part", "vk1072d");
    assert_status(result, 2);
    assert_contains(result.err, "no two drive periods");
    assert_contains(result.err, "up to 32 ms");
    assert_contains(CHECK(csv_of(probe(NAMES("COM0", "SEG0", NULL), 2e3, VK_MS(100), VK_MS(100))),
                          PINS, "--part", "vk1072d")
                        .err,
                    "needs up to 5 kHz");
}

Test(probed, the_drive_is_followed_as_it_starts_and_as_it_stops)
{
    simulate(drives);
    recorded *scope = probe(NAMES("COM0", "SEG0", NULL), 100e3, 0, VK_MS(290));
    for (int channel = 0; channel < 2; channel++)
        scope_force(scope, channel, 0, VK_MS(37), 0);
    outcome result = CHECK(csv_of(scope), PINS, "--part", "vk1072d", "--strict");
    assert_status(result, 0);

    scope = probe(NAMES("COM0", "SEG0", NULL), 100e3, 0, VK_MS(290));
    scope_force(scope, 0, VK_MS(101), VK_MS(290), 1.1);
    scope_force(scope, 1, VK_MS(101), VK_MS(290), 2.2);
    assert_status(CHECK(csv_of(scope), PINS, "--part", "vk1072d"), 1);
    cr_assert_str_eq(status_of("lcd_dc"), "fail");
    cr_assert_str_eq(status_of("lcd_frame"), "fail");
}

Test(probed, a_wrong_level_in_some_periods_only_is_found)
{
    simulate(drives);
    recorded *scope = probe(NAMES("COM0", "SEG0", NULL), 100e3, 0, VK_MS(290));
    for (size_t n = 15000; n < 20000; n++)
        scope->volts[1][n] +=
            fabs(scope->volts[1][n] - 1.1) < 0.2 || scope->volts[1][n] < 0.2 ? 0.1 : 0;
    assert_status(CHECK(csv_of(scope), PINS, "--part", "vk1072d"), 1);
    assert_contains(text_at(entry_of(chip_in(NULL), "checks", "lcd_levels"), "where"),
                    "CH2 in step");
}

static recorded *scaled(double gain, double top)
{
    recorded *scope =
        scope_spoil(probe(NAMES("COM0", "SEG0", NULL), 100e3, VK_MS(100), VK_MS(70)), 0.012, STEP);
    for (size_t n = 0; n < scope->count; n++)
        scope->volts[0][n] = fmin(scope->volts[0][n] * gain, top);
    return scope;
}

Test(probed, a_spoilt_trace_gets_a_message_that_names_the_cause)
{
    simulate(drives);
    assert_contains(
        CHECK(write_scope_csv(scaled(0.1, 9), "a.csv", "TIME,CH1,CH2"), PINS, "--part", "vk1072d")
            .err,
        "a 10X probe");
    assert_contains(
        CHECK(write_scope_csv(scaled(1, 3), "a.csv", "TIME,CH1,CH2"), PINS, "--part", "vk1072d")
            .err,
        "CH1 is clipped at 3 V");
    assert_contains(CHECK(csv_of(probe(NAMES("SEG13", "COM0", NULL), 100e3, VK_MS(100), VK_MS(70))),
                          PINS, "--part", "vk1072d")
                        .err,
                    "are --com and --seg swapped?");
    recorded *scope = scaled(0, 0);
    scope_force(scope, 1, 0, VK_SECONDS(1), 0);
    outcome result = CHECK(csv_of(scope), PINS, "--part", "vk1072d");
    assert_contains(result.out, "CH1 is flat at");
    cr_assert_str_eq(text_at(chip_in(NULL), "verdict"), "empty");
    assert_contains(CHECK(scratch("a.csv"), "--seg", "CH2", "--part", "vk1072d").err,
                    "--seg needs --com");
    assert_contains(CHECK(scratch("a.csv"), PINS, "--part", "i2c-fast").err,
                    "a part that drives a glass");
    assert_contains(CHECK(scratch("a.csv"), "--com", "CH7", "--part", "vk1072d").err,
                    "CH1 (volts)");
}

/* 1/4 duty and 1/3 bias, with SEG0 lit on COM0 alone. Each pin has 20 kΩ, and each pixel 3 nF. */
static const char *netlist(void)
{
    const char *text = "glass\n";
    for (int pin = 0; pin < 6; pin++) {
        text = text_of("%sR%d d%d p%d 20k\nV%d d%d 0 PWL(", text, pin, pin, pin, pin, pin);
        for (int step = 0; step < 48; step++) {
            int slot = step / 2 % 4;
            int rung = pin < 4 ? (pin == slot ? 3 : 1) : pin == 4 && slot == 0 ? 0 : 2;
            double volts = 1.1 * (step % 2 ? 3 - rung : rung);
            text = text_of("%s\n+ %gm %g %gm %g", text, 2 * step + 0.001, volts, 2 * step + 2.0,
                           volts);
        }
        text = text_of("%s)\n", text);
    }
    for (int pixel = 0; pixel < 8; pixel++)
        text = text_of("%sC%d p%d p%d 3n\n", text, pixel, pixel % 4, 4 + pixel / 4);
    return text_of(
        "%s.control\ntran 5u 96m 0 5u\nlet lit = v(p0) - v(p4)\nlet dark = v(p0) - v(p5)\n"
        "meas tran lit_rms rms lit from=32m to=96m\nmeas tran dark_rms rms dark from=32m to=96m\n"
        "linearize\nwrdata %s v(p0) v(p4) v(p5)\nquit\n.endc\n.end\n",
        text, scratch("spice.txt"));
}

static double measured(const char *output, const char *name)
{
    const char *line = strstr(output, name);
    cr_assert(line, "%s", output);
    return strtod(strchr(line, '=') + 1, NULL);
}

Test(probed, the_rms_voltages_are_those_that_ngspice_measures)
{
    outcome spice = RUN("ngspice", "-b", write_scratch("glass.cir", netlist()));
    recorded *scope = scope_begin(3, 200e3, 19000);
    const char *at = read_file(scratch("spice.txt"));
    for (size_t cell = 0; cell < 6 * scope->count; cell++)
        scope->volts[cell % 6 / 2][cell / 6] = strtod(at, (char **)&at); /* each after its time */
    assert_status(CHECK(csv_of(scope), PINS, "--seg", "CH3", "--part", "vk1072d"), 0);
    cr_expect(fabs(shown(NULL, "v_on_rms") - measured(spice.out, "lit_rms")) < 0.005);
    cr_expect(fabs(shown(NULL, "v_off_rms") - measured(spice.out, "dark_rms")) < 0.005);
    cr_expect(shown(NULL, "duty") == 4 && shown(NULL, "bias") == 3);
}
