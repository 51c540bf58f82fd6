/* vksim: runs a C driver for a Vinka LCD chip on a PC, in virtual time, and checks what it does
 * against the datasheet. Build with $(pkg-config --cflags --libs vksim).
 *
 *     vksim *lcd = vksim_open("vk1024b", 125);     // each pin write takes 125 ns
 *     vksim_pin_write(lcd, VKSIM_CS_N, 0);         // from the driver's pin functions
 *     vksim_delay_us(lcd, 4);                      // and from its delays
 *     ...
 *     int status = vksim_finish(lcd);              // prints the table, writes the report
 *     vksim_close(lcd);
 *
 * All state is in the handle, and nothing here ends the process. No call needs checking: the first
 * mistake is kept, later calls do nothing, and vksim_finish reports it. */
#ifndef VKSIM_H
#define VKSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vksim vksim;

/* What vksim_finish returns: the vksim command's exit codes. */
enum { VKSIM_PASS = 0, VKSIM_FAIL = 1, VKSIM_BAD_INPUT = 2, VKSIM_EMPTY = 3 };

/* Every line starts high. */
typedef enum { VKSIM_CS_N, VKSIM_WR_N, VKSIM_DATA, VKSIM_SCL, VKSIM_SDA, VKSIM_RD_N } vksim_pin;

/* What a pin does with a high level: releases the line, or drives it. An input drives no level. */
typedef enum { VKSIM_OPEN_DRAIN, VKSIM_PUSH_PULL, VKSIM_INPUT } vksim_mode;

/* ---- Setting up ---- */

/* `part` is one that `vksim parts` lists, such as "vk1024b" or "vkl128"; it is powered on at time
 * 0. NULL only when memory has run out. A call on NULL does nothing, and says so on stderr. */
vksim *vksim_open(const char *part, double pin_write_ns);

/* One setting, before the first pin or delay. False on a mistake.
 *   the chip    vdd 5V   panel NAME   powered yes   oscillator slow   t_aa 300ns   ram_seed 7
 *               drive typical   segs 0..23   address 1   subaddress 2
 *   the board   host 3.3V   pullup 4.7k   capacitance 100pF   series 100   vlcd 4.2V
 *               vlcd_resistor 15k   oscin 32768Hz   glass_capacitance 200pF   track 5k
 *   the report  out DIR (vksim-out; "" for no files)   name lcd   waves yes   strict yes
 *               quiet yes   baseline FILE
 * A panel is a file, a shipped one such as vkl128-7seg, figures such as "duty=4 bias=3", or
 * both: "vkl128-7seg capacitance=200pF track=5k". */
bool vksim_set(vksim *sim, const char *key, const char *value);

/* Lets one check or finding fail without failing the run. The report gives the reason. */
bool vksim_waive(vksim *sim, const char *id, const char *reason);

/* ---- Pins and time ---- */

/* Takes the pin-write cost, then sets the line. On an open-drain pin, true releases it. */
void vksim_pin_write(vksim *sim, vksim_pin pin, bool level);

/* Takes the pin-write cost, then switches the pin, which keeps the level last written. SCL and SDA
 * start open-drain, and the others push-pull. Every line has a pull-up. A pin that drives against
 * the chip is the failing finding `contention`. */
void vksim_pin_mode(vksim *sim, vksim_pin pin, vksim_mode mode);

/* The line as the host reads it. This is free, but reading the same pin again with no time between
 * is polling, and takes the pin-write cost (1 ns at least). */
bool vksim_pin_read(vksim *sim, vksim_pin pin);

void vksim_delay_ns(vksim *sim, double ns);
void vksim_delay_us(vksim *sim, double us);
void vksim_delay_ms(vksim *sim, double ms);
double vksim_now_ns(const vksim *sim);

/* Switches the chip's supply. */
void vksim_power(vksim *sim, bool on);

/* Has an I2C chip give no ACK the next time that it is sent this byte of a transfer. Its address is
 * byte 0, and -1 takes the request back. Such a NACK is no failure. */
void vksim_refuse(vksim *sim, int byte);

/* ---- Peripherals: whole transfers ---- */

/* `low_share` is the part of each period for which SCL is low, such as 0.5 or 2.0 / 3. */
void vksim_i2c_init(vksim *sim, double hz, double low_share);

/* START, the 7-bit address and `out`; a repeated START and a read into `in`; STOP. Either size may
 * be 0. Stops at the first byte that is not acknowledged, and is false then. */
bool vksim_i2c_transfer(vksim *sim, unsigned address, const uint8_t *out, size_t out_size,
                        uint8_t *in, size_t in_size);

/* SCK is /WR and MOSI is DATA; `mode` is 0 to 3. /CS is the driver's, through vksim_pin_write. */
void vksim_spi_init(vksim *sim, double hz, unsigned mode, bool lsb_first);
void vksim_spi_write(vksim *sim, const uint8_t *data, size_t bits);

/* ---- Asking ---- */

bool vksim_lit(vksim *sim, int seg, int com);

/* What the panel's digits spell, without blank ones at either end; valid until the next call. */
const char *vksim_text(vksim *sim);

/* Fails the run, with both pictures in the report, unless the digits show this text. */
void vksim_expect_text(vksim *sim, const char *text);

/* So far, failing findings included and waived checks aside. */
uint64_t vksim_violations(vksim *sim);

/* How fast a CPU can the driver stand? Calls `driver` some twenty times, each with a new, silent
 * handle that has sim's settings and another cost. Returns the smallest cost in whole ns at which
 * the run passes, or -1 if none up to 1 ms does, and says so in sim's report. */
double vksim_min_pin_write_ns(vksim *sim, void (*driver)(vksim *sim, void *context), void *context);

/* ---- Ending ---- */

/* Prints the table and writes the report, once. Returns VKSIM_PASS or another of those above. */
int vksim_finish(vksim *sim);

/* The first mistake, or NULL. */
const char *vksim_error(const vksim *sim);

void vksim_close(vksim *sim);

#ifdef __cplusplus
}
#endif

#endif
