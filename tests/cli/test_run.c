/* `vksim run` as a command: its folders, its flags and what it refuses. */
#include "support/runs.h"

#include "base/error.h"

#include <stdlib.h>

Test(command, results_go_under_the_files_name_and_its_folders)
{
    write_scratch("one.vec", VKL128_ON);
    write_scratch("set/two.VEC", VKL128_ON);
    write_scratch("set/deep/three.vec", VKL128_ON);
    write_scratch("set/notes.txt", "not a vector");
    write_scratch("set/._two.vec", "nor this");
    assert_status(HERE("run", "one.vec", "set/", "--out", "my results"), 0);
    static const char *const files[] = {
        "one/report.json", "one/transfers.jsonl", "set/two/report.json", "deep/three/report.json",
        "report.json",     "junit.xml",           "summary.md",          "index.html"};
    for (size_t i = 0; i < VK_COUNT(files); i++)
        cr_assert(exists(scratch(text_of("my results/%s", files[i]))), "%s", files[i]);
    cr_assert_str_empty(found_in(scratch("my results"), "waves.*"));

    assert_status(RUN_IN(scratch("set/deep"), project("build/vksim"), "run", ".", "--waves"), 0);
    cr_assert(exists(scratch("set/deep/vksim-out/deep/three/waves.fst")));
    cr_assert(exists(scratch("set/deep/vksim-out/deep/three/waves.gtkw")));
}

Test(command, vectors_that_would_share_a_folder_are_refused)
{
    write_scratch("a/v.vec", VKL128_ON);
    write_scratch("b/v.vec", VKL128_ON);
    outcome result = HERE("run", "a/v.vec", "b/v.vec");
    assert_status(result, 2);
    assert_contains(result.err, "a/v.vec and b/v.vec would share the output folder v");
    assert_contains(HERE("run", "a", "a").err, "a/v.vec is given twice");
    write_scratch("report.json.vec", VKL128_ON);
    assert_contains(HERE("run", "report.json.vec").err, "rename it");
    assert_status(HERE("run", "a", "b"), 0);
}

Test(command, every_bad_vector_is_named_before_anything_is_built)
{
    write_scratch("set/a.vec", VKL128_ON);
    write_scratch("set/b.vec", "\npart vkl12\n");
    write_scratch("set/c.vec", "part vkl128\nwrite G\n");
    setenv("VKSIM_CACHE", scratch("cache"), 1);
    outcome result = HERE("run", "set", "--rtl", "--netlist");
    assert_status(result, 2);
    assert_contains(result.err, "set/b.vec:2: unknown part vkl12: did you mean vkl128?");
    assert_contains(result.err, "set/c.vec:2: G is not a byte");
    cr_assert_eq(lines_in(result.err), 2);
    cr_assert_not(exists(scratch("cache")) || exists(scratch("vksim-out")));
}

Test(command, a_bad_vector_leaves_no_earlier_report_standing)
{
    assert_status(play(VKL128_ON), 0);
    assert_status(play("part vkl12"), 2);
    cr_assert_str_empty(found_in(scratch("vksim-out"), "report.json"));
    cr_assert_str_empty(found_in(scratch("vksim-out"), "junit.xml"));
}

Test(command, bad_arguments_are_refused)
{
    write_scratch("v.vec", VKL128_ON);
    write_scratch("empty/readme", "");
    const char *const cases[][4] = {
        {"--jobs=2", "--strict", "name a vector"},
        {"absent.vec", "--strict", "absent.vec: No such file"},
        {"empty", "--strict", "empty: the folder holds no .vec file"},
        {"/dev/null", "--strict", "not a regular file"},
        {"v.vec", "--jobs=0", "--jobs"},
        {"v.vec", "--shard=3/2", "--shard takes K/N"},
        {"v.vec", "--shard=1", "--shard takes K/N"},
        {"v.vec", "--set=vdd=high", "vdd=high"},
        {"v.vec", "--baseline=absent.json", "absent.json"},
        {"v.vec", "--out=v.vec", "v.vec"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        outcome result = HERE("run", cases[i][0], cases[i][1]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][2]);
    }
}

Test(command, a_missing_tool_is_named_with_its_package)
{
    write_scratch("v.vec", VKL128_ON);
    outcome result = RUN_IN(scratch(""), "env", text_of("PATH=%s", scratch("")),
                            project("build/vksim"), "run", "v.vec", "--netlist");
    assert_status(result, 2);
    assert_contains(result.err, "verilator (Debian package verilator)");
    assert_contains(result.err, "g++ (Debian package g++)");
    assert_contains(result.err, "yosys (Debian package yosys)");
}

Test(command, set_replaces_a_setting_and_the_report_can_be_reproduced)
{
    write_scratch("v.vec", "part vk1024b\nvdd 3.3V\ncommand 01");
    assert_status(HERE("run", "v.vec", "--set", "vdd=6V"), 1);
    json_t *run = json_object_get(read_json(scratch("vksim-out/v/report.json")), "run");
    cr_assert_str_eq(text_in(run, "command"), "vksim run v.vec --set vdd=6V");
    cr_assert_eq(strncmp(text_in(run, "sha256"), RUN("sha256sum", scratch("v.vec")).out, 64), 0);
}

Test(command, a_baseline_shows_the_margin_that_shrank)
{
    assert_status(play("part vk1024b\ncommand 01"), 0);
    write_scratch("v.vec", "part vk1024b\nskew data=1us\ncommand 01");
    assert_status(HERE("run", "v.vec", "--baseline", "vksim-out/report.json"), 0);
    char *baseline =
        json_dumps(json_object_get(read_json(scratch("vksim-out/report.json")), "baseline"), 0);
    assert_contains(baseline, "t_su");
    free(baseline);
}

Test(command, progress_shows_on_a_terminal_only)
{
    cr_assert_str_empty(play(VKL128_ON).err);
    setenv("VKSIM", project("build/vksim"), 1);
    setenv("TERM", "xterm", 1);
    outcome result = RUN_IN(scratch(""), "script", "-qec", "\"$VKSIM\" run v.vec", "/dev/null");
    assert_status(result, 0);
    assert_contains(result.out, "[0/1] running v");
}

Test(sweep, finds_the_supply_range_of_the_datasheet)
{
    /* VK1024B §6.2: 2.4 to 5.2 V. */
    write_scratch("v.vec", "part vk1024b\ncommand 01");
    outcome result = HERE("sweep", "v.vec", "--vary", "VDD", "--from", "2V", "--to", "6V",
                          "--steps", "11", "--refine", "2");
    assert_status(result, 0);
    assert_contains(result.out,
                    "VDD begins to fail going down: it holds at 2.4 V and fails at 2.3 V.");
    assert_contains(result.out,
                    "VDD begins to fail going up: it holds at 5.2 V and fails at 5.3 V.");
    assert_contains(result.out, "passes at every point from 2.4 V to 5.2 V.");
    cr_assert(exists(scratch("vksim-out/vdd=5.3V/report.json")));
    cr_assert(exists(scratch("vksim-out/index.html")));
}

Test(sweep, brackets_the_pullup_at_which_the_rise_is_too_slow)
{
    /* 0.8473 · R · 100 pF reaches 300 ns at 3541 Ω. */
    write_scratch("v.vec", "pullup 2k\ncapacitance 100pF\n" VKL128_ON);
    outcome result = HERE("sweep", "v.vec", "--vary", "pullup", "--from", "4k", "--to", "3.2k",
                          "--steps", "2", "--refine", "3");
    assert_contains(result.out,
                    "t_R begins to fail going up: it holds at 3.5 kΩ and fails at 3.6 kΩ.");
}

Test(sweep, says_that_edges_are_ideal_without_a_capacitance)
{
    write_scratch("v.vec", VKL128_ON);
    assert_contains(HERE("sweep", "v.vec", "--vary", "pullup", "--steps", "2", "--refine", "0").out,
                    "no `capacitance`, so its edges are ideal");
}

Test(sweep, a_timing_figure_is_rounded_up_to_clocks)
{
    /* 160 ns are two clocks, 167 ns; 240 ns are three, which is the 250 ns minimum. */
    write_scratch("v.vec", "part vk1024b\ncommand 01\ncommand 01");
    outcome result = HERE("sweep", "v.vec", "--vary", "t_CS", "--from", "160ns", "--to", "240ns",
                          "--steps", "2", "--refine", "0");
    assert_contains(result.out, "it holds at 240 ns and fails at 160 ns.");
}

Test(sweep, says_so_when_a_check_fails_everywhere)
{
    write_scratch("v.vec", "part vk1024b\nskew data=3.45us\ncommand 01");
    outcome result = HERE("sweep", "v.vec", "--vary", "vdd", "--steps", "2", "--refine", "0");
    assert_contains(result.out, "t_su fails at every point.");
    assert_contains(result.out, "The vector passes at no point.");
}

Test(sweep, bad_arguments_are_refused)
{
    write_scratch("v.vec", VKL128_ON);
    const char *const cases[][3] = {
        {"--vary=pulup", "--steps=3", "did you mean pullup?"},
        {"--vary=t_LOW", "--from=5", "--from"},
        {"--from=1MHz", "--to=1MHz", "must differ"},
        {"--from=1Hz", "--to=2Hz", "the clock is 1 Hz"},
        {"--steps=1", "--refine=0", "--steps"},
        {"v.vec", "--refine=0", "name one vector"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        outcome result = HERE("sweep", "v.vec", cases[i][0], cases[i][1]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][2]);
    }
}
