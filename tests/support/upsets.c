#include "support/upsets.h"

#include "base/error.h"
#include "support/runs.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t start_program(const char *const *argv)
{
    const char *folder = scratch("");
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t child = fork();
    cr_assert(child >= 0);
    if (child == 0) {
        signal(SIGINT, SIG_DFL);
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        if (chdir(folder) == 0 && freopen("log", "a", stdout) && freopen("log", "a", stderr))
            execv(argv[0], (char *const *)argv);
        _exit(127);
    }
    return child;
}

int await_exit(pid_t child)
{
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void await_file(pid_t maker, const char *folder, const char *pattern)
{
    while (!*found_in(folder, pattern)) {
        cr_assert_eq(waitpid(maker, NULL, WNOHANG), 0, "%s", read_file(scratch("log")));
        usleep(10000);
    }
}

void assert_no_report(void)
{
    static const char *const files[] = {"report.json", "junit.xml", "summary.md", "index.html"};
    for (size_t i = 0; i < VK_COUNT(files); i++)
        cr_assert_not(exists(scratch(text_of("vksim-out/%s", files[i]))), "%s", files[i]);
    cr_assert_str_empty(found_in(scratch("vksim-out"), "*.vksim-tmp"));
}

void append_to(const char *path, const char *text)
{
    FILE *file = fopen(path, "a");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

pid_t start_endless_run(void)
{
    write_scratch("w.vec", ENDLESS);
    assert_status(play(VKL128_ON), 0);
    pid_t run = START(project("build/vksim"), "run", "v.vec", "w.vec");
    await_file(run, scratch("vksim-out"), "w");
    return run;
}

/* A limit on the size of files makes writes fail as a full disk does, and needs no privilege. */
outcome play_with_little_room(const char *text)
{
    write_scratch("v.vec", text);
    return RUN_IN(scratch(""), "prlimit", "--fsize=400000", project("build/vksim"), "run", "v.vec");
}
