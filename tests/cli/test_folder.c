/* The output folder, as the commands treat it: what goes, what stays, and who may write there. */
#include "support/runs.h"

#include "base/error.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#define IN_SHELL(line) RUN_IN(scratch(""), "sh", "-ec", line, "sh", project("build/vksim"))

/* An idle bus, for which `check` exits with 3. */
#define IDLE_VCD                                                                                   \
    "$timescale 1ns $end $var wire 1 c scl $end $var wire 1 d sda $end $enddefinitions $end\n"     \
    "#0\n1c\n1d\n#1000\n"

static const char *files_in(const char *folder)
{
    return RUN_IN(scratch(folder), "sh", "-c", "find . ! -type d | cut -c3- | LC_ALL=C sort").out;
}

/* A whole run of one vector in vksim-out, which is also a shard in "shard". */
static void run_once(void)
{
    write_scratch("idle.vcd", IDLE_VCD);
    write_scratch("v.vec", VKL128_ON);
    assert_status(HERE("run", "v.vec", "--waves", "--out", "shard"), 0);
    assert_status(IN_SHELL("cp -r shard vksim-out"), 0);
}

static const char *const refused[] = {
    "run v.vec --shard 5/4",
    "run v.vec --jobs 0",
    "run v.vec --wavs",
    "run v.vec -xy --strict=1",
    "run absent.vec",
    "run",
    "check idle.vcd --part vkl12",
    "check idle.vcd --prat vkl128",
    "check v.vec --part vkl128",
    "check",
    "merge absent",
    "merge shard shard",
    "merge shard --strict",
    "merge",
    "sweep v.vec --jobs 0",
    "sweep v.vec --vary pulup",
    "sweep v.vec --from 1Hz --to 2Hz",
    "sweep v.vec --bogus",
    "sweep",
};

static void refuse(const char *command, const char *more)
{
    assert_status(IN_SHELL(text_of("rm -rf o; cp -r shard o; \"$1\" %s --out o %s", command, more)),
                  2);
}

Test(refusal, leaves_no_earlier_result)
{
    run_once();
    for (size_t i = 0; i < VK_COUNT(refused); i++) {
        refuse(refused[i], "");
        cr_assert_str_empty(files_in("o"), "%s", refused[i]);
    }
    assert_status(HERE("run", "v.vec", "--jobs"), 2);
    cr_assert_str_empty(files_in("vksim-out"));
}

Test(refusal, leaves_the_baseline_where_it_is_and_nothing_else)
{
    static const char *const baselines[] = {"report.json", "v/report.json"};
    run_once();
    for (size_t i = 0; i < VK_COUNT(refused); i++) {
        for (size_t k = 0; k < VK_COUNT(baselines); k++) {
            refuse(refused[i], text_of("--baseline ./o/%s", baselines[k]));
            cr_assert_str_eq(files_in("o"), text_of("%s\n", baselines[k]), "%s", refused[i]);
            cr_assert_str_eq(read_file(scratch(text_of("o/%s", baselines[k]))),
                             read_file(scratch(text_of("shard/%s", baselines[k]))));
        }
    }
    refuse("run v.vec", "--basline=o/report.json");
    cr_assert_str_eq(files_in("o"), "report.json\n");
}

Test(refusal, for_a_missing_tool_leaves_the_baseline_too)
{
    run_once();
    assert_status(IN_SHELL("PATH=/absent \"$1\" run v.vec --baseline vksim-out/v/report.json"), 2);
    cr_assert_str_eq(files_in("vksim-out"), "v/report.json\n");
}

Test(refusal, of_a_merge_never_touches_a_shard)
{
    run_once();
    assert_status(HERE("merge", "shard", "--bogus", "--out", "shard"), 2);
    assert_contains(HERE("merge", "shard", "--out", "shard/v").err, "would overwrite this shard");
    assert_status(IN_SHELL("diff -r shard vksim-out"), 0);
}

Test(folder, one_that_a_run_holds_is_refused_and_left_alone)
{
    static const char *const commands[] = {"run v.vec", "check idle.vcd --part vkl128",
                                           "merge shard", "sweep v.vec --vary vdd"};
    run_once();
    int lock = open(scratch("vksim-out"), O_RDONLY | O_CLOEXEC);
    cr_assert_eq(flock(lock, LOCK_EX), 0);
    for (size_t i = 0; i < VK_COUNT(commands); i++) {
        outcome result = IN_SHELL(text_of("\"$1\" %s --out ./vksim-out/", commands[i]));
        assert_status(result, 2);
        assert_contains(result.err, "another run is using this folder");
    }
    assert_status(HERE("run", "v.vec", "--jobs", "0"), 2);
    assert_status(IN_SHELL("diff -r shard vksim-out"), 0);
}

Test(folder, vectors_of_earlier_runs_go_even_when_no_report_lists_them)
{
    write_scratch("set/deep/er/old.vec", VKL128_ON);
    assert_status(HERE("run", "set"), 0);
    assert_status(IN_SHELL("cd vksim-out; rm report.json; cp -r deep/er/old golden; >deep/notes"),
                  0);
    assert_status(HERE("run", "set", "--out", "vksim-out/nested"), 0);
    assert_status(play(VKL128_ON), 0);
    cr_assert_not(exists(scratch("vksim-out/deep/er")));
    cr_assert(exists(scratch("vksim-out/golden/report.json")));
    cr_assert(exists(scratch("vksim-out/nested/deep/er/old/report.json")));
}

Test(folder, a_check_removes_a_runs_vectors_but_not_the_waves_that_it_reads)
{
    run_once();
    assert_status(HERE("check", "vksim-out/v/waves.fst", "--part", "vkl128"), 0);
    cr_assert_str_eq(files_in("vksim-out/v"), "waves.fst\nwaves.gtkw\n");
    assert_status(HERE("check", "idle.vcd", "--part", "vkl128", "--out", "shard"), 3);
    cr_assert_not(exists(scratch("shard/v")));
    assert_status(HERE("check", "idle.vcd", "--part", "vkl128", "--out", "shard"), 3);
}

Test(folder, a_users_file_that_looks_like_a_result_is_neither_removed_nor_overwritten)
{
    static const char *const files[][2] = {
        {"report.json", "{\"verdict\": \"pass\", \"vksim\": \"1.0.0\", \"schema\": 1}"},
        {"junit.xml", "<testsuites><testsuite name=\"vksim\"/></testsuites>"},
        {"summary.md", "<!-- vksim results, by hand -->"},
        {"summary.md", ""},
        {"index.html", "<meta name=\"keywords\" content=\"vksim\">"},
        {"transfers.jsonl", "{\"t_ns\":5,\"mine\":true}\n"},
        {"transfers.jsonl", ""},
        {"waves.gtkw", "[*] GTKWave\n[dumpfile] \"/home/me/vksim/waves.fst\"\n"},
        {"waves.fst", "a dump of tb.vksim"},
    };
    write_scratch("idle.vcd", IDLE_VCD);
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        const char *out = text_of("o%zu", i);
        const char *path = write_scratch(text_of("%s/%s", out, files[i][0]), files[i][1]);
        const char *other = write_scratch(text_of("%s/notes.vksim-tmp.txt", out), "mine");
        assert_status(HERE("check", "idle.vcd", "--part", "vkl128", "--out", out),
                      strstr(files[i][0], "waves") ? 3 : 2);
        outcome result = HERE("check", "idle.vcd", "--part", "vkl128", "--waves", "--out", out);
        assert_status(result, 2);
        assert_contains(result.err, "vksim did not write this file");
        cr_assert_str_eq(read_file(path), files[i][1]);
        cr_assert(exists(other));
    }
}

Test(folder, a_users_link_to_a_report_stays)
{
    run_once();
    assert_status(IN_SHELL("ln -sf ../shard/report.json vksim-out/report.json"), 0);
    assert_status(HERE("run", "v.vec"), 2);
    cr_assert_str_eq(files_in("vksim-out"), "report.json\n");
}

Test(folder, a_merge_neither_copies_nor_overwrites_a_users_file)
{
    run_once();
    write_scratch("vksim-out/v/waves.gtkw", "mine");
    assert_status(HERE("merge", "vksim-out", "--out", "merged"), 0);
    cr_assert_not(exists(scratch("merged/v/waves.gtkw")));
    assert_status(HERE("merge", "shard", "--out", "vksim-out"), 2);
    cr_assert_str_eq(read_file(scratch("vksim-out/v/waves.gtkw")), "mine");
    cr_assert_str_eq(files_in("vksim-out"), "v/waves.gtkw\n");
}

Test(folder, that_of_the_first_release_is_known)
{
    assert_status(RUN("cp", "-r", "tests/report/schema1", scratch("vksim-out")), 0);
    assert_status(HERE("run", "absent.vec"), 2);
    cr_assert_str_empty(files_in("vksim-out"));
}

Test(output, that_cannot_be_written_gives_exit_2)
{
    static const char *const commands[] = {"run v.vec",
                                           "run v.vec --set vdd=9V",
                                           "check idle.vcd --part vkl128",
                                           "merge shard --out merged",
                                           "sweep v.vec --vary vdd --steps 2 --refine 0",
                                           "flags",
                                           "run --help",
                                           "--version"};
    run_once();
    for (size_t i = 0; i < VK_COUNT(commands); i++) {
        outcome result = IN_SHELL(text_of("\"$1\" %s >/dev/full", commands[i]));
        assert_status(result, 2);
        assert_contains(result.err, "cannot write the output");
    }
}

Test(output, never_holds_a_paths_escape_character)
{
    static const char *const commands[] = {
        "run \"$e.vec\" --out \"$e\"", "merge \"$e\" --out \"m$e\"", "view \"$e\"",
        "check \"$e.vcd\" --part vkl128 --out \"$e\"",
        "sweep \"$e.vec\" --vary vdd --steps 2 --refine 0 --out \"$e\""};
    write_scratch("a\033[2J.vec", VKL128_ON);
    write_scratch("a\033[2J.vcd", IDLE_VCD);
    for (size_t i = 0; i < VK_COUNT(commands); i++) {
        outcome result = IN_SHELL(text_of("e='a\033[2J'; \"$1\" %s 2>&1", commands[i]));
        assert_contains(result.out, "a?[2J");
        cr_assert_null(strchr(result.out, '\033'), "%s", commands[i]);
    }
}
