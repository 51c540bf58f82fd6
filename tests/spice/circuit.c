#include "circuit.h"

#include <math.h>

#define SWITCHING 1e-9

int rung_of(const circuit *c, int pin, int step)
{
    int slot = c->by_frame ? step % c->duty : step / 2;
    bool mirrored = (c->by_frame ? step >= c->duty : step % 2) != c->starts_low;
    int rung = pin < COMS                       ? (pin == slot ? c->bias : 1)
               : c->lit[pin - COMS] >> slot & 1 ? 0
               : c->flat                        ? 1
                                                : 2;
    return mirrored ? c->bias - rung : rung;
}

double level_of(const circuit *c, int rung)
{
    double share = c->ladder_ohms > 0 ? c->ladder_ohms / (c->ladder_ohms + c->vlcd_ohms) : 1;
    return c->floor + (c->top - c->floor) * share * rung / c->bias;
}

bool has_pin(const circuit *c, int pin)
{
    return pin < COMS ? pin < c->duty || pin < 4 : c->has_seg[pin - COMS];
}

static void write_levels(FILE *out, const circuit *c)
{
    if (c->ladder_ohms == 0) {
        for (int rung = 0; rung <= c->bias; rung++)
            fprintf(out, "Vl%d l%d 0 %.9g\n", rung, rung, level_of(c, rung));
        return;
    }
    fprintf(out, "Vl0 l0 0 0\nVdd vdd 0 %.9g\nRv vdd l%d %.9g\n", c->top, c->bias,
            fmax(c->vlcd_ohms, 1e-3));
    for (int rung = 0; rung < c->bias; rung++)
        fprintf(out, "Rl%d l%d l%d %.9g\n", rung, rung, rung + 1, c->ladder_ohms / c->bias);
}

/* A switch for each level, which a source of the rung's number closes. */
static void write_pin(FILE *out, const circuit *c, int pin)
{
    int steps = 2 * c->duty;
    unsigned used = 0;
    fprintf(out, "Vk%d k%d 0 pwl(", pin, pin);
    for (int step = 0; step < steps * c->periods; step++) {
        int rung = rung_of(c, pin, step % steps);
        used |= 1U << rung;
        fprintf(out, "\n+ %.12g %d %.12g %d", step * c->step_seconds + SWITCHING, rung,
                (step + 1) * c->step_seconds, rung);
    }
    fputs(")\n", out);
    output drive = pin < COMS ? c->com : c->seg;
    for (int rung = 0; rung <= c->bias; rung++) {
        double ohms = rung == 0         ? drive.sink
                      : rung == c->bias ? drive.source
                                        : fmax(drive.sink, drive.source);
        if (used >> rung & 1)
            fprintf(out, "B%d_%d l%d o%d i=v(l%d,o%d)/%.9g*(1e-9+uramp(1-abs(v(k%d)-%d)))\n", pin,
                    rung, rung, pin, rung, pin, ohms, pin, rung);
    }
    fprintf(out, "Rt%d o%d p%d %.9g\n", pin, pin, pin, fmax(c->track_ohms, 1e-3));
}

void write_netlist(FILE *out, const circuit *c, const char *results)
{
    double period = 2 * c->duty * c->step_seconds;
    fputs("a loaded glass\n", out);
    write_levels(out, c);
    for (int pin = 0; pin < COMS + SEGS; pin++)
        if (has_pin(c, pin))
            write_pin(out, c, pin);
    for (int seg = 0; seg < SEGS; seg++)
        for (int com = 0; com < c->duty; com++)
            if (c->has_seg[seg] && c->wired[seg] >> com & 1)
                fprintf(out, "C%d_%d p%d p%d %.9g\n", seg, com, com, COMS + seg, c->farads);
    fprintf(out, ".options method=gear\n.control\nset wr_singlescale\nset numdgt=11\n");
    fprintf(out, "tran %.12g %.12g %.12g %.12g\n", c->step_seconds / 40, c->periods * period,
            (c->periods - 1) * period, c->step_seconds / 40);
    if (results) {
        fprintf(out, "wrdata %s", results);
        for (int pin = 0; pin < COMS + SEGS; pin++)
            if (has_pin(c, pin))
                fprintf(out, " v(p%d)", pin);
    }
    fputs("\nquit\n.endc\n.end\n", out);
}
