/* Runs that a test upsets: with another run beside them, a signal, an edit or a full disk. */
#ifndef TESTS_SUPPORT_UPSETS_H
#define TESTS_SUPPORT_UPSETS_H

#include "support/support.h"

#include <sys/types.h>

#define ENDLESS VKL128_ON "repeat 1000000\nwrite 00 55*16\nend\n"

/* Starts a program in the scratch folder. What it leaves running becomes this process's child. */
pid_t start_program(const char *const *argv);
#define START(...) start_program((const char *const[]){__VA_ARGS__, NULL})

/* Returns when the run has begun its second vector, which is ENDLESS. */
pid_t start_endless_run(void);

/* The exit code, or 128 + the signal. */
int await_exit(pid_t child);

void await_file(pid_t maker, const char *folder, const char *pattern);
void append_to(const char *path, const char *text);
outcome play_with_little_room(const char *text);
void assert_no_report(void);

#endif
