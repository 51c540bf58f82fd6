/* Has the report written however the process ends: by exit, by abort or by a signal. */
#ifndef VK_COSIM_ENDING_H
#define VK_COSIM_ENDING_H

#include "base/error.h"

typedef struct {
    int status; /* that the process was about to exit with */
    int signal; /* that it has had, or 0 */
} vk_ending;

/* Calls `conclude` once. Its verdict replaces an exit status of 0. A signal still ends the process
 * afterwards, unless `always_verdict`. */
void vk_ending_watch(vk_exit (*conclude)(vk_ending ending), bool always_verdict);

/* For a simulator that has since set handlers of its own. Those are still called. */
void vk_ending_catch_signals(void);

/* Around all work on the models, which a signal must not find half done. They may nest. */
void vk_ending_enter(void);
void vk_ending_leave(void);

/* Whether a thread is between the two. A signal handler may ask. */
bool vk_ending_entered(void);

/* The signal that the process has had, or 0. */
int vk_ending_signal(void);

#endif
