/* The one report of a simulation's process: its chips and its exit code. */
#ifndef VK_COSIM_SIMULATION_H
#define VK_COSIM_SIMULATION_H

#include "cosim/ending.h"
#include "cosim/instance.h"
#include "session/session.h"

/* For `vksim run`, whose vector stands in for the plusargs and for the module's parameters. So one
 * bench serves every part and board. */
typedef struct {
    vk_session *session;
    const vk_config *config;

    /* Before the report is written: false if the run is not whole, with the reason in `why`. It may
     * change the time of the `end`. */
    bool (*conclude)(vk_ending ending, vk_time *end, vk_error *why);
} vk_director;

/* Before any chip is added. The simulation then owns the session. */
void vk_simulation_direct(const vk_director *director);
bool vk_simulation_is_directed(void);

/* For a simulator with no final block to tell a proper end from an error: how to read its time. */
void vk_simulation_ask_time(vk_steps (*now)(void));

/* The testbench has called $stop. Unless its time moves on, that cuts the run off. */
void vk_simulation_note_stop(void);

/* The handle of a chip that is zeroed but for its name. The first one opens the report. */
int vk_simulation_add(const char *name);

/* NULL for a number that is no chip's handle. */
vk_instance *vk_simulation_chip(int handle);

/* vk_ending_enter, and the chip. */
vk_instance *vk_simulation_enter(int handle);

/* Makes the chip's model from its config. */
void vk_simulation_start(vk_instance *chip);

/* Prints the message after the chip's name, if there is a chip, and exits with code 2. */
_Noreturn void vk_simulation_refuse(const vk_instance *chip, const char *format, ...)
    VK_PRINTF(2, 3);

#endif
