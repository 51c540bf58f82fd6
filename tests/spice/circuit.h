/* A loaded glass as docs/lcd.md describes it, for ngspice. It uses none of vksim's code. */
#ifndef TESTS_SPICE_CIRCUIT_H
#define TESTS_SPICE_CIRCUIT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { COMS = 16, SEGS = 72 };

typedef struct {
    double sink, source; /* ohms to the bottom rail and to the top one */
} output;

typedef struct {
    int duty, bias;
    bool starts_low, flat, by_frame; /* the VKL128's waveforms */
    double step_seconds;
    double floor, top; /* the rails; with a ladder, `top` is in front of the VLCD resistor */
    double ladder_ohms, vlcd_ohms; /* no ladder: the levels are ideal sources */
    output com, seg;
    double farads, track_ohms;
    bool has_seg[SEGS];
    uint16_t wired[SEGS], lit[SEGS]; /* a bit for each COM */
    int periods;                     /* to simulate; the last is written out */
} circuit;

/* The rung that a pin is on, and its voltage with no load. COMs count from 0, and SEGs from COMS.
 */
int rung_of(const circuit *c, int pin, int step);
double level_of(const circuit *c, int rung);

bool has_pin(const circuit *c, int pin);

/* ngspice will write a row of the time and the pins' voltages to `results`, unless that is NULL. */
void write_netlist(FILE *out, const circuit *c, const char *results);

#endif
