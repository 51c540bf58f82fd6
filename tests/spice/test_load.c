/* Random pictures and loads, solved by the model and by ngspice. */
#include "circuit.h"
#include "support/model_host.h"

#include <criterion/parameterized.h>
#include <stdlib.h>

typedef enum { VK1024B, VK1072D, VK2C24B, VKL128 } chip;

typedef struct {
    chip chip;
    int duty, bias;
    bool by_frame;
    int seed;
} trial;

static double between(double low, double high)
{
    return low * pow(high / low, (double)below(1001) / 1000);
}

/* From the DC tables, in µA: COM sink and source, then SEG's; at 3 V and 5 V; least and typical. */
static void choose_outputs(host *h, circuit *c, chip chip)
{
    static const double currents[2][2][2][4] = {
        {{{80, 80, 60, 40}, {150, 120, 120, 70}}, {{150, 120, 120, 70}, {250, 200, 200, 100}}},
        {{{250, 140, 250, 140}, {400, 230, 400, 230}},
         {{500, 300, 500, 300}, {800, 500, 800, 500}}},
    };
    bool at_5v = below(2), typical = below(2);
    const double *row = currents[chip == VK2C24B][at_5v][typical];
    double drop = at_5v ? 0.5e6 : 0.3e6;
    c->com = chip == VKL128 ? (output){3e3, 3e3} : (output){drop / row[0], drop / row[1]};
    c->seg = chip == VKL128 ? (output){3e3, 3e3} : (output){drop / row[2], drop / row[3]};
    c->top = at_5v ? 5 : 3.3;
    host_set(h, "vdd", at_5v ? "5V" : "3.3V");
    host_set(h, "drive", typical ? "typical" : "weak");
}

/* A dot matrix, or a glass with holes in it. Gives the most pixels on one COM. */
static int choose_glass(host *h, circuit *c, chip chip)
{
    bool holes = below(2);
    int count = 0, first = chip == VK2C24B ? c->duty - 4 : 0;
    const char *bonded = "";
    for (int seg = first; seg < (chip == VK2C24B ? 55 : 32); seg++) {
        c->has_seg[seg] = chip == VK1024B ? seg >= 19 && seg <= 24
                          : chip == VK1072D
                              ? seg <= 5 || (seg >= 13 && seg <= 19) || (seg >= 26 && seg <= 30)
                              : below(c->duty > 4 ? 4 : 2) == 0; /* for ngspice's sake */
        if (!c->has_seg[seg])
            continue;
        count++;
        bonded = text_of("%s %d", bonded, seg);
        for (int com = 0; com < c->duty; com++) {
            if (holes && below(3) == 0)
                continue;
            c->wired[seg] |= 1U << com;
            if (holes)
                h->config.panel.shapes[h->config.panel.shape_count++] =
                    (vk_shape){.seg = seg, .com = com};
        }
    }
    host_set(h, "segs", bonded);
    return count;
}

static void switch_on(host *h, circuit *c, const trial *t)
{
    if (t->chip == VKL128) {
        static const double frame_hz[] = {80, 71, 64, 53};
        int rate = (int)below(4);
        c->step_seconds = 1 / frame_hz[rate] / (t->by_frame ? 4 : 8);
        i2c_write(h, text_of("%02X %02X", 0xA2 | rate << 3 | t->by_frame << 2,
                             t->bias == 2 ? 0xCC : 0xC8));
    } else if (t->chip == VK2C24B) {
        int fast = (int)below(2), step = (int)below(16);
        c->step_seconds = 1.0 / (80 << fast) / (2 * t->duty);
        c->top /= 1 + step * 8.0 / 45 / t->bias;
        i2c_write(h, text_of("82 %02X", (t->duty == 8    ? 2
                                         : t->duty == 16 ? 8
                                                         : 0) |
                                            (int[]){5, 0, 1, 4}[t->bias - 2]));
        i2c_write(h, text_of("86 %02X", fast));
        i2c_write(h, text_of("8A %02X", 0x30 | step));
        i2c_write(h, "84 03");
    } else {
        c->step_seconds = 2e-3;
        wire3_commands(h, text_of("%02X 01 03", 0x20 | (t->duty - 2) << 2 | (t->bias == 3)));
    }
}

static const vk_display *simulate(circuit *c, const trial *t)
{
    host *h = host_new((const char *[]){"vk1024b", "vk1072d", "vk2c24b", "vkl128"}[t->chip]);
    *c = (circuit){t->duty,           t->bias,
                   t->chip == VKL128, t->chip == VKL128 && t->bias == 2,
                   t->by_frame,       .periods = t->duty > 4 ? 2 : 4};
    choose_outputs(h, c, t->chip);
    int segs = choose_glass(h, c, t->chip);
    if (t->chip <= VK1072D) {
        c->ladder_ohms = 78750;
        c->vlcd_ohms = h->config.board.vlcd_ohms = below(2) ? between(2e3, 40e3) : 0;
    } else if (t->chip == VKL128) {
        c->floor = h->config.board.vlcd_v = below(2) ? 0.7 : 0;
    }
    c->track_ohms = h->config.panel.track_ohms = below(3) ? between(1e3, 100e3) : 0;
    /* A COM's time constant is from a twentieth of a step to about a whole one. */
    double step = t->chip <= VK1072D ? 2e-3 : 1.0 / 80 / (2 * t->duty);
    double ohms = c->com.source + c->track_ohms + (c->ladder_ohms + c->vlcd_ohms) / 2;
    c->farads = h->config.panel.farads = between(0.05, 0.8) * step / ohms / segs;
    h->config.ram_seed = (uint64_t)t->seed;
    switch_on(h, c, t);
    host_wait(h, VK_MS(300));
    const vk_display *display = &host_finish(h)->display;
    cr_assert(display->duty == t->duty && display->bias == t->bias && vk_pixels_any(&display->lit));
    memcpy(c->lit, display->lit.com, sizeof c->lit);
    assert_near(check_of(h, "lcd_levels")->worst, display->level_error,
                0.002 + display->level_error / 20);
    return display;
}

typedef struct {
    double square[SEGS][COMS], area[COMS + SEGS], level_error;
} measured;

static bool read_row(FILE *in, const circuit *c, double *time, double *volts)
{
    if (fscanf(in, "%lf", time) != 1)
        return false;
    for (int pin = 0; pin < COMS + SEGS; pin++)
        cr_assert(!has_pin(c, pin) || fscanf(in, "%lf", &volts[pin]) == 1);
    return true;
}

static void integrate(const char *path, const circuit *c, measured *out)
{
    double start = (c->periods - 1) * 2 * c->duty * c->step_seconds, then = start, now;
    double before[COMS + SEGS] = {0}, volts[COMS + SEGS] = {0};
    int ends = 0;
    FILE *in = fopen(path, "r");
    cr_assert(in);
    for (bool first = true; read_row(in, c, &now, volts); first = false, then = now) {
        if (first)
            memcpy(before, volts, sizeof volts);
        double steps = (now - start) / c->step_seconds;
        bool is_end = fabs(steps - (ends + 1)) < 2e-8;
        for (int pin = 0; pin < COMS + SEGS; pin++) {
            out->area[pin] += (before[pin] + volts[pin]) / 2 * (now - then);
            if (is_end && has_pin(c, pin))
                out->level_error =
                    fmax(out->level_error, fabs(volts[pin] - level_of(c, rung_of(c, pin, ends))));
        }
        for (int pixel = 0; pixel < SEGS * COMS; pixel++) {
            int seg = pixel / COMS, com = pixel % COMS;
            double a = before[com] - before[COMS + seg], b = volts[com] - volts[COMS + seg];
            out->square[seg][com] += (a * a + a * b + b * b) / 3 * (now - then);
        }
        ends += is_end;
        memcpy(before, volts, sizeof volts);
    }
    fclose(in);
    cr_assert_eq(ends, 2 * c->duty);
}

ParameterizedTestParameters(load, agrees_with_ngspice)
{
    static const int duties[] = {[VK1024B] = 0x1C, 0x1C, 0x10110, 0x10};
    static trial trials[32];
    int count = 0, seed = getenv("VK_SEED") ? 100 * (int)strtol(getenv("VK_SEED"), NULL, 10) : 0;
    for (chip chip = VK1024B; chip <= VKL128; chip++)
        for (int duty = 2; duty <= 16; duty++)
            for (int bias = 2; bias <= (chip == VK2C24B ? 5 : 3) && duties[chip] >> duty & 1;
                 bias++)
                for (int by_frame = 0; by_frame <= (chip == VKL128); by_frame++)
                    trials[count++] = (trial){chip, duty, bias, by_frame, ++seed};
    return cr_make_param_array(trial, trials, count);
}

ParameterizedTest(trial *t, load, agrees_with_ngspice)
{
    static circuit c;
    static measured spice;
    seed_chance((uint64_t)t->seed);
    const vk_display *display = simulate(&c, t);

    char folder[] =
        "build/scratch/spice-XXXXXX"; /* the trials share one name, and so one scratch */
    cr_assert(RUN("mkdir", "-p", "build/scratch").status == 0 && mkdtemp(folder));
    FILE *out = fopen(text_of("%s/glass.cir", folder), "w");
    write_netlist(out, &c, "pins.txt");
    fclose(out);
    assert_status(RUN_IN(folder, "ngspice", "-b", "glass.cir"), 0);
    integrate(text_of("%s/pins.txt", folder), &c, &spice);

    double period = 2 * c.duty * c.step_seconds, dc = 0;
    for (int pixel = 0; pixel < SEGS * COMS; pixel++) {
        int seg = pixel / COMS, com = pixel % COMS;
        if (!c.has_seg[seg] || com >= c.duty)
            continue;
        double rms = sqrt(spice.square[seg][com] / period);
        cr_assert(fabs(display->rms[seg][com] - rms) <= 0.005 * rms,
                  "%s: SEG%d:COM%d has %g V, not %g V", folder, seg, com, display->rms[seg][com],
                  rms);
        if (c.wired[seg] >> com & 1)
            dc = fmax(dc, fabs(spice.area[com] - spice.area[COMS + seg]) / period);
    }
    cr_assert(fabs(display->dc - dc) <= fmax(0.005, 0.05 * dc), "%s: DC is %g V, not %g V", folder,
              display->dc, dc);
    cr_assert(
        fabs(display->level_error - spice.level_error) <= fmax(0.005, 0.05 * spice.level_error),
        "%s: the level error is %g V, not %g V", folder, display->level_error, spice.level_error);
    RUN("rm", "-r", folder);
}
