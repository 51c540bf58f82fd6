/* A host for tests of the model: it moves the pins with exactly the times that it is given. */
#ifndef TESTS_SUPPORT_MODEL_HOST_H
#define TESTS_SUPPORT_MODEL_HOST_H

#include "model/model.h"
#include "support/support.h"

#include <math.h>

typedef struct {
    vk_config config; /* may change until the first pin does */
    vk_model *model;
    vk_time now;
    vk_pins pins;
    vk_answer answer;
    bool wired_and;       /* hand the model SDA with its own pull in it, as a tri1 net does */
    bool knows_direction; /* says which way DATA points; else it gives the wire, with a pull-up */
    bool released;        /* DATA, for a read */
    bool fakes_ack;       /* pull SDA in the ACK slot, as the real chip of a capture does */

    /* I2C */
    vk_time low, high, hd_sta, su_sta, su_sto, buf, hd_dat;
    vk_time fake_aa;
    bool busy;
    /* 3-wire: `low` and `high` too */
    vk_time su1, h1, cs, data_delay;
    vk_time rd_low, rd_high;

    /* What the observer was told */
    char transfers[8192]; /* a line each */
    char told[8192];      /* violations' messages, a line each */
    char states[1024];
    char commands[1024];
    size_t violations, transfer_bytes, lcd_steps;
    vk_lcd_step last_step;
    bool watches_lcd;
} host;

/* Legal timing, well inside every limit. There is one host at a time. */
host *host_new(const char *part);
void host_set(host *h, const char *key, const char *value);
void host_as_capture(host *h, double sample_hz);

void host_pins(host *h, vk_pins pins);
void host_line(host *h, vk_pins line, bool high);
void host_wait(host *h, vk_time time);
void host_pulse(host *h, vk_pins line, vk_time width);
void host_power(host *h, bool on);
const vk_display *host_display(host *h);
const vk_result *host_finish(host *h);

/* These wait out the power-on reset if time has not begun. */
void i2c_start(host *h);
void i2c_stop(host *h);
bool i2c_bit(host *h, bool bit); /* gives SDA as SCL rose */
bool i2c_byte(host *h, unsigned byte);
unsigned i2c_take(host *h, bool ack);
bool i2c_write(host *h, const char *hex); /* one transfer to the part's address */
const char *i2c_read(host *h, int count); /* likewise; gives hex */
void i2c_clear(host *h);                  /* nine clocks with SDA high, and a STOP */

/* Blanks are passed over. `r` is a clock of /RD with DATA released, and `L` or `H` one with the
 * host holding DATA at that level, as a real chip does in a capture. Gives the bits that /RD
 * brought. */
const char *wire3_frame(host *h, const char *bits);
void wire3_commands(host *h, const char *hex);
void wire3_write(host *h, unsigned address, const char *nibbles);

const vk_check *check_of(host *h, const char *name);   /* finishes the run */
const vk_finding *finding_of(host *h, const char *id); /* likewise; NULL if there is none */
const char *failed(host *h); /* the checks and findings that fail, as "t_LOW no-ack" */
const char *warned(host *h);
const char *noted(host *h);
const char *lit_text(const vk_pixels *pixels); /* "0:1 2:3" */

#define assert_text(actual, expected) assert_text_at(actual, expected, __FILE__, __LINE__)
#define assert_near(actual, expected, within)                                                      \
    assert_near_at(actual, expected, within, __FILE__, __LINE__)
#define assert_lit(h, expected) assert_text(lit_text(&host_display(h)->lit), expected)
#define assert_found(h, id, words)                                                                 \
    assert_contains(finding_of(h, id) ? finding_of(h, id)->message : "no such finding", words)

#endif
