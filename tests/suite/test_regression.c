/* Many runs at once, and runs that are cut short: shards, interrupts and a full disk. */
#include "support/runs.h"
#include "support/upsets.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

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

Test(folder, a_second_run_is_refused_until_the_first_has_ended)
{
    pid_t run = start_endless_run();
    outcome second = HERE("run", "v.vec");
    kill(run, SIGINT);
    await_exit(run);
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
    cr_assert_eq(await_exit(run), 128 + SIGINT);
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
