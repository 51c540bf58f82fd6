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
    const char *advice;  /* or NULL */
} vk_violation;

/* A transfer comes in one piece unless it is long, so that memory stays flat. */
typedef struct {
    vk_time at, end;
    bool first, last; /* piece of its transfer */
    int address;      /* I2C only, as are read and acked */
    bool read, acked;
    const uint8_t *data; /* I2C: the bytes after the address. 3-wire: '0' and '1' */
    size_t size;
    const char *text; /* with the last piece: the transfer in the datasheet's words */
} vk_transfer;

/* Any function may be NULL, and costs nothing then. Time never runs backwards within one of
 * bus, command, state, lcd and transfer, but they lag behind each other; violations come in the
 * order in which they are found. */
typedef struct {
    void *context;
    void (*violation)(void *context, const vk_violation *violation);
    void (*transfer)(void *context, const vk_transfer *transfer);
    void (*bus)(void *context, vk_time at, vk_pins pins); /* with the chip's answers, unfiltered */
    void (*command)(void *context, vk_time at, const char *text); /* being sent; "" between */
    void (*state)(void *context, vk_time at, const char *text);   /* "on, 1/4 duty, 1/3 bias" */
    void (*lcd)(void *context, const vk_lcd_step *step); /* pauses after 5 s without a change */
} vk_observer;

#endif
