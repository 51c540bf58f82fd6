#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* POSIX's prototypes lack the const. */
static char *const *as_posix(const char *const *argv)
{
    char *const *arguments;
    memcpy((void *)&arguments, (const void *)&argv, sizeof argv);
    return arguments;
}

pid_t vk_process_spawn(const char *const *argv, int input, int output)
{
    pid_t process = -1;
    posix_spawn_file_actions_t files;
    if ((errno = posix_spawn_file_actions_init(&files)) != 0)
        return -1;
    posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, output < 0 ? STDERR_FILENO : output, STDOUT_FILENO);
    int failure = posix_spawnp(&process, argv[0], &files, NULL, as_posix(argv), environ);
    posix_spawn_file_actions_destroy(&files);
    errno = failure;
    return failure ? -1 : process;
}

/* What waits in a stream's buffer must not be written by both processes. */
pid_t vk_process_fork(int (*work)(void *context), void *context)
{
    fflush(NULL);
    pid_t process = fork();
    if (process != 0)
        return process;
    int code = work(context);
    fflush(NULL);
    _exit(code);
}

void vk_process_become(const char *const *argv)
{
    (strchr(argv[0], '/') ? execv : execvp)(argv[0], as_posix(argv));
}

bool vk_process_wait(pid_t process, int *status)
{
    while (waitpid(process, status, 0) < 0)
        if (errno != EINTR)
            return false;
    return true;
}
