/* Many runs at once, and runs that are cut short: the cache, shards, interrupts and a full disk. */
#include "support/runs.h"

#include "base/error.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define ENDLESS VKL128_ON "repeat 1000000\nwrite 00 55*16\nend\n"

static size_t benches_in(const char *cache)
{
    return lines_in(found_in(cache, "bench"));
}

/* Starts a program in the scratch folder. What it leaves running becomes this process's child. */
static pid_t start(const char *const *argv)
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

#define START(...) start((const char *const[]){__VA_ARGS__, NULL})

static int status_of(pid_t child)
{
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void await_file(pid_t maker, const char *folder, const char *pattern)
{
    while (!*found_in(folder, pattern)) {
        cr_assert_eq(waitpid(maker, NULL, WNOHANG), 0, "%s", read_file(scratch("log")));
        usleep(10000);
    }
}

static void assert_no_report(void)
{
    static const char *const files[] = {"report.json", "junit.xml", "summary.md", "index.html"};
    for (size_t i = 0; i < VK_COUNT(files); i++)
        cr_assert_not(exists(scratch(text_of("vksim-out/%s", files[i]))), "%s", files[i]);
    cr_assert_str_empty(found_in(scratch("vksim-out"), "*.vksim-tmp"));
}

/* A copy of what vksim needs from a checkout. Returns its command. */
static const char *copy_checkout(const char *name)
{
    cr_assert(mkdir(scratch(name), 0777) == 0);
    assert_status(RUN("cp", "-r", "--parents", "Makefile", "build/vksim", "build/libvksim-bench.a",
                      "rtl", "sim/bench", "dpi/sv", "dpi/include", "panels", scratch(name)),
                  0);
    return scratch(text_of("%s/build/vksim", name));
}

static void append_to(const char *path, const char *text)
{
    FILE *file = fopen(path, "a");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

Test(cache, two_cold_runs_at_once_share_it_in_a_checkout_with_a_space)
{
    const char *vksim = copy_checkout("my vksim's $copy");
    write_scratch("my vector.vec", VKL128_ON);
    unsetenv("VKSIM_CACHE");
    pid_t first = START(vksim, "run", "my vector.vec", "--netlist", "--out", "out 1");
    pid_t second = START(vksim, "run", "my vector.vec", "--netlist", "--out", "out 2");
    cr_assert(status_of(first) == 0 && status_of(second) == 0, "%s", read_file(scratch("log")));
    const char *cache = scratch("my vksim's $copy/build/cache");
    cr_assert_eq(benches_in(cache), 1);
    cr_assert_str_empty(found_in(cache, "*.lock"));
    cr_assert_str_eq(read_file(scratch("out 1/my vector.netlist/report.json")),
                     read_file(scratch("out 2/my vector.netlist/report.json")));
    RUN("rm", "-r", cache);
}

Test(cache, only_a_change_of_content_builds_anew)
{
    const char *cache = use_own_cache(), *vksim = copy_checkout("copy");
    write_scratch("v.vec", VKL128_ON);
    write_scratch("w.vec", "part vk2c24b\nvdd 5V\nwait 2ms\nwrite 84 00");
    assert_status(RUN_IN(scratch(""), vksim, "run", "v.vec", "w.vec"), 0);
    assert_status(HERE("run", "v.vec"), 0);
    cr_assert_eq(benches_in(cache), 1);

    assert_status(RUN("ar", "q", scratch("copy/build/libvksim-bench.a"), "LICENSE"), 0);
    assert_status(RUN_IN(scratch(""), vksim, "run", "v.vec"), 0);
    cr_assert_eq(benches_in(cache), 2);
    cr_assert_eq(lines_in(found_in(cache, "design.o")), 1, "a new library needs only a link");

    append_to(scratch("copy/rtl/vk_i2c_master.sv"), "not SystemVerilog\n");
    outcome result = RUN_IN(scratch(""), vksim, "run", "v.vec");
    assert_status(result, 2);
    assert_contains(result.err, "cannot build the bench for v: verilator failed");
    assert_contains(result.err, "vk_i2c_master.sv");
    cr_assert_str_empty(found_in(cache, "*.unfinished"));
    assert_no_report();
}

Test(cache, a_damaged_entry_is_built_again)
{
    static const char *const damages[] = {
        "rm bench-*/bench",
        "truncate -s 5000 bench-*/bench",
        "printf XXXXXXXX | dd of=\"$(ls bench-*/bench)\" bs=1 seek=50000 conv=notrunc",
        "chmod -x bench-*/bench",
        "cp /bin/true bench-*/bench",
        "b=$(ls -d bench-*); rm -r $b; echo >$b; mkdir $b.lock $b.unfinished",
        "rm -r bench-*; truncate -s 0 design-*/design.o",
        "rm -r bench-*; for r in runtime-*; do cp -rL $r x; rm $r; mv x $r; >$r/runtime.o; done",
    };
    const char *cache = use_own_cache();
    assert_status(play(VKL128_ON), 0);
    for (size_t i = 0; i < VK_COUNT(damages); i++) {
        assert_status(RUN_IN(cache, "sh", "-ec", damages[i]), 0);
        outcome result = play(VKL128_ON);
        cr_assert_eq(result.status, 0, "after %s: %s%s", damages[i], result.out, result.err);
    }
}

static const char *unused_entry(const char *name, const char *since)
{
    const char *path = write_scratch(text_of("cache/%s/bench", name), "");
    cr_assert_eq(truncate(path, 200000000), 0);
    assert_status(RUN("touch", "-d", since, scratch(text_of("cache/%s", name))), 0);
    return path;
}

Test(cache, is_pruned_to_500_mb_oldest_first_and_keeps_what_is_not_its_own)
{
    const char *cache = use_own_cache();
    const char *oldest = unused_entry("bench-000000000000000000000002", "2001-01-01");
    const char *older = unused_entry("bench-000000000000000000000001", "2002-01-01");
    const char *old = unused_entry("design-000000000000000000000003", "2003-01-01");
    const char *mine = unused_entry("bench-mine", "2000-01-01");
    assert_status(play(VKL128_ON), 0);
    cr_assert(!exists(oldest) && exists(older) && exists(old) && exists(mine));
    setenv("VKSIM_CACHE_MB", "100", 1);
    assert_status(play(VKL128_ON), 0);
    cr_assert(!exists(older) && !exists(old) && exists(mine));
    cr_assert_eq(benches_in(cache), 2);
    setenv("VKSIM_CACHE_MB", "plenty", 1);
    assert_contains(play(VKL128_ON).err, "VKSIM_CACHE_MB");
}

static void write_set(void)
{
    write_scratch("set/a.vec", VKL128_ON "expect text \"\"");
    write_scratch("set/b.vec", "part vk1024b\nskew data=3.45us\ncommand 01\nexpect fail t_su");
    write_scratch("set/c.vec", VKL128_ON "write 00 80");
    write_scratch("set/d.vec", "part vk2c24b\nwait 2ms\nwrite 84 00");
    write_scratch("set/e.vec", "part vk1072d\ncommand 01");
}

Test(shards, under_gnu_parallel_they_merge_into_the_report_of_one_run)
{
    write_set();
    assert_status(HERE("run", "set", "--jobs", "1", "--out", "whole"), 0);
    setenv("PARALLEL_HOME", scratch(""), 1);
    assert_status(RUN_IN(scratch(""), "parallel", "-q", "-j3", project("build/vksim"), "run", "set",
                         "--shard", "{}/3", "--out", "shard{}", ":::", "1", "2", "3"),
                  0);
    cr_assert(exists(scratch("shard2/set/b")) && exists(scratch("shard2/set/e")));
    cr_assert_eq(lines_in(found_in(scratch("shard2/set"), "report.json")), 2);
    assert_status(HERE("merge", "shard3", "shard1", "shard2", "--out", "merged"), 0);
    assert_status(RUN_IN(scratch(""), "diff", "-r", "whole", "merged"), 0);
}

Test(shards, those_of_different_vectors_do_not_merge)
{
    write_set();
    assert_status(HERE("run", "set", "--shard", "1/2", "--out", "shard1"), 0);
    append_to(scratch("set/b.vec"), "\nwait 1ms");
    assert_status(HERE("run", "set", "--shard", "2/2", "--out", "shard2"), 0);
    assert_status(HERE("merge", "shard1", "shard2", "--out", "merged"), 2);
}

static pid_t start_endless_run(void)
{
    write_scratch("w.vec", ENDLESS);
    assert_status(play(VKL128_ON), 0);
    pid_t run = START(project("build/vksim"), "run", "v.vec", "w.vec");
    await_file(run, scratch("vksim-out"), "w");
    return run;
}

Test(cache, is_not_pruned_while_another_run_uses_it)
{
    const char *cache = use_own_cache();
    pid_t run = start_endless_run();
    setenv("VKSIM_CACHE_MB", "0", 1);
    assert_status(HERE("run", "v.vec", "--out", "other"), 0);
    cr_assert_eq(benches_in(cache), 1);
    kill(run, SIGINT);
    status_of(run);
    assert_status(HERE("run", "v.vec", "--out", "other"), 0);
    cr_assert_eq(benches_in(cache), 0);
}

Test(folder, a_second_run_is_refused_until_the_first_has_ended)
{
    pid_t run = start_endless_run();
    outcome second = HERE("run", "v.vec");
    kill(run, SIGINT);
    status_of(run);
    assert_status(second, 2);
    assert_contains(second.err, "vksim-out: another run is using this folder");
    assert_status(HERE("run", "v.vec"), 0);
}

Test(interrupt, while_playing_leaves_a_failing_report_and_no_process)
{
    write_scratch("v.vec", VKL128_ON);
    write_scratch("w.vec", ENDLESS);
    write_scratch("x.vec", VKL128_ON);
    pid_t run =
        START(project("build/vksim"), "run", "v.vec", "w.vec", "x.vec", "--jobs=1", "--waves");
    await_file(run, scratch("vksim-out"), "w");
    await_file(run, scratch("vksim-out/w"), "master.fst*");
    kill(run, SIGINT);
    cr_assert_eq(status_of(run), 128 + SIGINT);
    cr_assert_eq(waitpid(-1, NULL, WNOHANG), -1);
    cr_assert_str_eq(text_in(item_in("w", "cut-off"), "severity"), "fail");
    assert_contains(RUN("fst2vcd", scratch("vksim-out/w/waves.fst")).out, "phase_q");
    cr_assert_str_empty(found_in(scratch("vksim-out"), "*.vksim-tmp*"));
    json_t *vectors = json_object_get(read_json(scratch("vksim-out/report.json")), "vectors");
    cr_assert_str_eq(text_in(json_array_get(vectors, 0), "outcome"), "pass");
    cr_assert_str_eq(text_in(json_array_get(vectors, 1), "outcome"), "fail");
    assert_contains(text_in(json_array_get(vectors, 2), "problem"), "interrupted");
}

Test(interrupt, benches_end_when_vksim_is_killed)
{
    pid_t run = start_endless_run();
    kill(run, SIGKILL);
    while (wait(NULL) > 0)
        continue;
    assert_no_report();
}

Test(interrupt, while_building_leaves_the_cache_sound)
{
    const char *cache = use_own_cache();
    write_scratch("v.vec", VKL128_ON);
    pid_t run = START(project("build/vksim"), "run", "v.vec");
    await_file(run, cache, "unit.cc");
    kill(run, SIGTERM);
    cr_assert_eq(status_of(run), 128 + SIGTERM);
    cr_assert_eq(waitpid(-1, NULL, WNOHANG), -1);
    cr_assert_str_empty(found_in(cache, "*.unfinished"));
    assert_no_report();
    assert_status(HERE("run", "v.vec"), 0);
}

/* A limit on the size of files makes writes fail as a full disk does, and needs no privilege. */
static outcome play_with_little_room(const char *text)
{
    write_scratch("v.vec", text);
    return RUN_IN(scratch(""), "prlimit", "--fsize=400000", project("build/vksim"), "run", "v.vec");
}

Test(full_disk, while_playing_is_an_error_and_no_verdict)
{
    assert_status(play(VKL128_ON), 0);
    outcome result = play_with_little_room(VKL128_ON "repeat 5000\nwrite 00 55*16\nend");
    assert_status(result, 2);
    assert_contains(text_of("%s%s", result.out, result.err), "File too large");
    cr_assert_not(exists(scratch("vksim-out/v/report.json")));
    cr_assert_str_empty(found_in(scratch("vksim-out"), "*.vksim-tmp"));
    cr_assert_str_eq(text_in(read_json(scratch("vksim-out/report.json")), "outcome"), "error");
}

Test(full_disk, while_building_leaves_the_cache_sound)
{
    const char *cache = use_own_cache();
    assert_status(play_with_little_room(VKL128_ON), 2);
    cr_assert_eq(benches_in(cache), 0);
    cr_assert_str_empty(found_in(cache, "*.unfinished"));
    assert_no_report();
    assert_status(play(VKL128_ON), 0);
}
