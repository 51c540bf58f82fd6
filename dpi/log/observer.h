/* What a model tells while it runs. */
#ifndef VK_LOG_OBSERVER_H
#define VK_LOG_OBSERVER_H

#include "log/result.h"

/* A check's sample beyond its limit, or a finding that warns or fails. */
typedef struct {
    const char *id;
    vk_status status; /* VK_FAIL, VK_WARN or VK_WAIVED */
    vk_time from, at;
    uint64_t nth;        /* of this id, from 1 */
    const char *message; /* "t_LOW is 1250 ns, 50 ns under ..."; NULL past the first few */
} vk_violation;

/* The transfer in progress, as far as it has come. */
typedef struct {
    vk_time at;
    int address; /* I2C only, as are read and acked */
    bool read, acked;
    bool counts;      /* it has an address or a bit. One that ends without came to nothing */
    bool reached;     /* the chip took it */
    uint64_t size;    /* I2C: the bytes after the address. 3-wire: the bits */
    const char *text; /* what the chip made of it, in the datasheet's words */
} vk_transfer;

typedef enum {
    VK_EVENT_START,   /* or the fall of /CS */
    VK_EVENT_ADDRESS, /* with its ACK bit; the transfer has both */
    VK_EVENT_BYTE,
    VK_EVENT_ACK, /* of that byte: 1, or 0 for a NACK */
    VK_EVENT_BIT, /* on three wires */

    /* Each transfer ends with one of these. */
    VK_EVENT_STOP,    /* or the rise of /CS */
    VK_EVENT_RESTART, /* a repeated START; VK_EVENT_START follows */
    VK_EVENT_CUT,     /* the input ends or has a gap, or the START was noise */
} vk_event_kind;

typedef struct {
    vk_event_kind kind;
    vk_time at;
    unsigned value;
    const vk_transfer *transfer;
} vk_event;

/* What the chip takes the bus's present word for. */
typedef struct {
    vk_time at;
    const char *command; /* its name in the datasheet; or NULL, and then it is data */
    unsigned value;
    int nibbles;
} vk_decoding;

typedef enum { VK_FILL_RAM, VK_FILL_DARK, VK_FILL_LIT } vk_fill;

/* The chip's settings. It has no padding, and compares with memcmp. */
typedef struct {
    int powered, oscillator, on;
    int duty, bias, blinks; /* these and the next two are 0 unless it is on */
    double frame_hz;
    int fill;       /* a vk_fill */
    char more[116]; /* what only its family has: ", tone 4 kHz" */
} vk_state;

/* Any function may be NULL, and costs nothing then. Time never runs backwards within one of them,
 * but they lag behind each other; violations come in the order in which they are found. */
typedef struct {
    void *context;
    void (*violation)(void *context, const vk_violation *violation);
    void (*event)(void *context, const vk_event *event);
    void (*bus)(void *context, vk_time at, vk_pins pins); /* with the chip's answers, unfiltered */
    void (*decoded)(void *context, const vk_decoding *word);
    void (*state)(void *context, vk_time at, const vk_state *state);
    void (*lcd)(void *context, const vk_lcd_step *step); /* pauses after 5 s without a change */
    void (*picture)(void *context, const vk_picture *picture); /* each new one on the glass */
} vk_observer;

#endif
