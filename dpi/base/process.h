/* The one place where vksim starts a process. An id of -1 is a failure, and errno says why. */
#ifndef VK_BASE_PROCESS_H
#define VK_BASE_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/* Starts a program on PATH with these files, and its errors unseen; -1 discards the output too.
 * The library uses only this, since a copy of a simulator's threads could wait on their locks. */
pid_t vk_process_spawn(const char *const *argv, int input, int output);

/* A copy of this process does the work, and exits with what that returns. */
pid_t vk_process_fork(int (*work)(void *context), void *context);

/* Makes this process the program: a path, or a name on PATH. Returns only if it cannot. */
void vk_process_become(const char *const *argv);

/* Leaves `status` as it is if there is no such child. */
bool vk_process_wait(pid_t process, int *status);

#endif
