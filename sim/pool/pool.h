/* Runs numbered jobs in child processes, several at a time, and shows how far they have come. */
#ifndef VK_POOL_POOL_H
#define VK_POOL_POOL_H

#include "base/error.h"

#include <signal.h>

/* A job may keep one short line on how far it has come in this file. */
enum { VK_PROGRESS_FD = 3 };

typedef struct {
    const char *doing; /* "running" */
    size_t count;
    int jobs;

    void *context;

    /* In a child with a process group of its own, and VK_PROGRESS_FD. If it fails, the child prints
     * the error and exits with 2. */
    bool (*work)(void *context, size_t index, vk_error *error);

    const char *(*name)(void *context, size_t index);

    /* Gets the job's wait status and the start of what it printed. False stops all jobs. */
    bool (*done)(void *context, size_t index, int status, const char *output, vk_error *error);

    /* If not NULL, an interrupt only ends the jobs, which are still `done`, and is stored here. */
    int *interrupt;
} vk_pool;

/* An interrupt ends every job and all that they started, and then this process. */
bool vk_pool_run(const vk_pool *pool, vk_error *error);

/* Whether this process is doing a pool's `work`. */
bool vk_pool_in_job(void);

/* In a job: it has been told to stop, and should clean up and return. */
bool vk_pool_stopping(void);

/* The signals that ask this process to end, but for those that it was started to ignore. */
sigset_t vk_pool_interrupts(void);

#endif
