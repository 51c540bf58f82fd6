/* The handle behind vksim.h: a host's pins and clock, with one chip on them. */
#ifndef VK_HOST_HOST_H
#define VK_HOST_HOST_H

#include "session/contention.h"
#include "session/session.h"
#include "vksim.h"

/* What vksim_open and vksim_set have said. Plain data, safe to copy. */
typedef struct {
    vk_config config;
    vk_time pin_write;
    char folder[VK_PATH_MAX], baseline[VK_PATH_MAX];
    bool waves, strict, quiet;
} vk_host_settings;

struct vksim {
    vk_session *session; /* from the first pin or delay on */
    vk_model *model;
    vk_time now;
    vk_pins pins; /* the levels last written */
    vk_pins push_pull, inputs;
    vk_contention contention;
    vk_answer answer;
    vk_time read_at;
    vk_pins read; /* the lines that were read at that time */
    bool claimed; /* it has tried to open its folder */
    bool failed, finished;
    vk_exit status;

    struct {
        vk_time low, high;
    } i2c;
    struct {
        vk_time half;
        bool idles_high, shifts_first, lsb_first;
    } spi;

    char text[VK_PANEL_TEXT_MAX];
    vk_error error;
    vk_host_settings settings;
};

/* Keeps the message, unless there is one already, and is false. */
bool vk_host_fail(vksim *sim, const char *format, ...) VK_PRINTF(2, 3);

/* False for NULL, which has nowhere to keep a mistake: so this names it on standard error. */
bool vk_host_exists(const vksim *sim, const char *function);

/* Whether the handle can take a pin change now. Makes the model if there is none yet. */
bool vk_host_ready(vksim *sim, const char *function);

/* The same, for a call that only makes sense on this bus. */
bool vk_host_ready_on(vksim *sim, vk_bus bus, const char *what);

/* Tells the model the host's pins, from `at` on. */
void vk_host_tell(vksim *sim, vk_time at);

/* For a handle that is ready. Neither takes the pin-write cost. */
void vk_host_wait(vksim *sim, vk_time duration);
void vk_host_drive(vksim *sim, vk_pins line, bool level);

#endif
