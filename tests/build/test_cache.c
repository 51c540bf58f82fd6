/* The cache of benches: shared, damaged, pruned, and left by runs that are cut short. */
#include "support/runs.h"
#include "support/upsets.h"

#include "base/error.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static size_t benches_in(const char *cache)
{
    return lines_in(found_in(cache, "bench"));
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

Test(cache, two_cold_runs_at_once_share_it_in_a_checkout_with_a_space)
{
    const char *vksim = copy_checkout("my vksim's $copy");
    write_scratch("my vector.vec", VKL128_ON);
    unsetenv("VKSIM_CACHE");
    pid_t first = START(vksim, "run", "my vector.vec", "--netlist", "--out", "out 1");
    pid_t second = START(vksim, "run", "my vector.vec", "--netlist", "--out", "out 2");
    cr_assert(await_exit(first) == 0 && await_exit(second) == 0, "%s", read_file(scratch("log")));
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

Test(cache, is_not_pruned_while_another_run_uses_it)
{
    const char *cache = use_own_cache();
    pid_t run = start_endless_run();
    setenv("VKSIM_CACHE_MB", "0", 1);
    assert_status(HERE("run", "v.vec", "--out", "other"), 0);
    cr_assert_eq(benches_in(cache), 1);
    kill(run, SIGINT);
    await_exit(run);
    assert_status(HERE("run", "v.vec", "--out", "other"), 0);
    cr_assert_eq(benches_in(cache), 0);
}

Test(interrupt, while_building_leaves_the_cache_sound)
{
    const char *cache = use_own_cache();
    write_scratch("v.vec", VKL128_ON);
    pid_t run = START(project("build/vksim"), "run", "v.vec");
    await_file(run, cache, "unit.cc");
    kill(run, SIGTERM);
    cr_assert_eq(await_exit(run), 128 + SIGTERM);
    cr_assert_eq(waitpid(-1, NULL, WNOHANG), -1);
    cr_assert_str_empty(found_in(cache, "*.unfinished"));
    assert_no_report();
    assert_status(HERE("run", "v.vec"), 0);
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
