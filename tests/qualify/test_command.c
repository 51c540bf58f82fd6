/* The command's flags, its verdicts and its folder. */
#include "qualify/qualifying.h"

#include "parts/parts.h"

#define QUICK "--clock", "2.8MHz", "--seeds", "1"
#define QUALIFY(...) HERE("qualify", "--part", "vkl128", QUICK, __VA_ARGS__)

enum { ONE_VALUE = 1, STOP_IGNORES_STRETCH = 10, CLOCKS_FOR_EVER = 19, CLEARS_FOR_EVER };

Test(qualify, our_masters_qualify_for_every_part)
{
    size_t count = 0;
    for (const vk_part *part = vk_parts; vk_part_has_glass(part); part++, count++) {
        outcome result = HERE("qualify", "--part", part->name, QUICK, "--strict");
        cr_assert_eq(result.status, 0, "%s%s", result.out, result.err);
        cr_assert_eq(situation("read") != NULL, part->bus == VK_BUS_I2C && !part->write_only);
    }
    cr_assert_eq(count, 21);
}

Test(qualify, its_traffic_suits_the_board_that_is_described)
{
    assert_status(QUALIFY("--set", "oscin=32768Hz", "--set", "segs=0..9", "--strict"), 0);
    assert_status(HERE("qualify", "--part", "ht16c21", QUICK, "--set", "vlcd=3V", "--strict"), 0);
    assert_status(HERE("qualify", "--part", "pcf8576", QUICK, "--set", "address=1", "--set",
                       "subaddress=5", "--strict"),
                  0);
}

Test(qualify, runs_each_clock_and_supply_on_rtl_and_netlist)
{
    assert_status(HERE("qualify", "--part", "vk1024b", "--clock", "2.8MHz", "--vdd", "5V,3V",
                       "--seeds", "1", "--seed", "7", "--rtl", "--netlist"),
                  0);
    cr_assert_eq(json_array_size(json_object_get(report(), "vectors")), 2 * 2 * 3);
    assert_contains(
        read_file(scratch("vksim-out/vk1024b/2.8MHz-5V-seed7-slow.netlist/report.json")), "Yosys");
    assert_contains(read_file(scratch("vksim-out/generated/2.8MHz-3V-seed7-values.vec")),
                    "\nvdd 3V\n");
    cr_assert_str_eq(text_in(json_object_get(report(), "design"), "name"), "vk_3wire_master");
}

Test(qualify, a_generated_vector_is_an_ordinary_one)
{
    assert_status(QUALIFY("--out", "q"), 0);
    assert_status(HERE("run", "q/generated/2.8MHz-3.3V-seed1-stretch.vec", "--strict", "--no-skip"),
                  0);
    cr_assert_str_eq(read_file(scratch("vksim-out/2.8MHz-3.3V-seed1-stretch/transfers.jsonl")),
                     read_file(scratch("q/vkl128/2.8MHz-3.3V-seed1-stretch/transfers.jsonl")));
}

Test(qualify, gives_the_same_bytes_again_and_from_shards)
{
    plant(STOP_IGNORES_STRETCH);
#define TWO_SEEDS(...)                                                                             \
    HERE("qualify", "--part", "vkl128", "--clock", "2.8MHz", "--seeds", "2", "--master", TICKING,  \
         __VA_ARGS__)
    assert_status(TWO_SEEDS("--out", "whole", "--jobs", "1"), 0);
    assert_status(TWO_SEEDS("--out", "s1", "--shard", "1/3"), 0);
    assert_status(TWO_SEEDS("--out", "s2", "--shard", "2/3"), 0);
    assert_status(TWO_SEEDS("--out", "s3", "--shard", "3/3"), 0);
    assert_status(HERE("merge", "s3", "s1", "s2", "--out", "merged"), 0);
    assert_status(RUN_IN(scratch(""), "diff", "-r", "whole", "merged"), 0);
    assert_status(RUN("jsonschema", "-i", scratch("whole/report.json"), "docs/report.schema.json"),
                  0);
}

Test(qualify, a_master_that_ignores_stretching_only_warns_unless_the_part_stretches)
{
    plant(STOP_IGNORES_STRETCH);
    outcome result = QUALIFY("--master", TICKING);
    assert_status(result, 0);
    assert_contains(result.out, "no other device may stretch SCL");
    assert_status(QUALIFY("--master", TICKING, "--strict"), 1);
    assert_status(QUALIFY("--master", TICKING, "--strict", "--waive", "stretch=alone on its bus"),
                  0);
    cr_assert_str_eq(text_in(situation("stretch"), "waiver"), "alone on its bus");
    cr_assert_eq(count_of("stretch"), 0);

#define TOO_FAST(id) "--waive", id "=it is made for 400 kHz"
    result = HERE("qualify", "--part", "pcf8576", QUICK, "--master", TICKING, TOO_FAST("f_SCL"),
                  TOO_FAST("t_LOW"), TOO_FAST("t_HIGH"), TOO_FAST("t_HD_STA"), TOO_FAST("t_SU_STA"),
                  TOO_FAST("t_SU_STO"), TOO_FAST("t_BUF"), TOO_FAST("slow-edges"),
                  TOO_FAST("late-answer"));
    assert_status(result, 1);
    assert_contains(text_in(json_array_get(failures(), 0), "message"), "still held SCL low");
}

/* With t_BUF at 1500 ns, SDA may take 200 ns to reach 70 % of VDD, or 80 % as this part wants: 1.57
 * time constants from its low level, where a rise time has 0.85. That makes a rise of 108 ns. */
Test(qualify, slow_edges_only_warn_unless_the_board_is_the_users)
{
#define SHORT_BUF(...)                                                                             \
    HERE("qualify", "--part", "vkl128", "--clock", "10MHz", "--seeds", "1", "--set",               \
         "t_BUF=1500ns", "--waive", "reset=none", __VA_ARGS__)
    assert_status(SHORT_BUF("--jobs=2"), 0);
    cr_assert_str_eq(text_in(json_array_get(failures(), 0), "needs"), "a rise under 100 ns");
    assert_status(SHORT_BUF("--set", "pullup=3.3k", "--set", "capacitance=100pF"), 1);
    assert_status(SHORT_BUF("--set", "pullup=3.3k", "--set", "capacitance=30pF", "--strict"), 0);
    cr_assert_gt(count_of("slow-edges"), 0);
}

Test(qualify, no_pattern_keeps_the_watchdog_from_a_master_that_clocks_for_ever)
{
    write_scratch("v.vec", "part vkl128\nclock 2.8MHz\npowered yes\nwatchdog 2ms\nstretch "
                           "1us\npace 0 last+1us\nwrite C0");
    for (int bug = CLOCKS_FOR_EVER; bug <= CLEARS_FOR_EVER; bug++) {
        plant(bug);
        assert_status(RUN_IN(scratch(""), "timeout", "120", project("build/vksim"), "run", "v.vec",
                             "--master", TICKING),
                      1);
        cr_assert_not_null(item_in("v", "watchdog"));
    }
}

Test(qualify, a_board_beyond_its_limits_is_blamed_before_the_master)
{
    assert_status(QUALIFY("--set", "pullup=22k", "--set", "capacitance=100pF"), 1);
    cr_assert_eq(json_array_size(failures()), 1);
    cr_assert_str_eq(text_in(json_array_get(failures(), 0), "id"), "t_R");
}

Test(qualify, a_baseline_shows_the_margins_that_shrank)
{
    assert_status(QUALIFY("--out", "old"), 0);
    outcome result = QUALIFY("--set", "t_SU_STO=400ns", "--set", "t_HD_STA=700ns", "--baseline",
                             "old/report.json");
    assert_status(result, 0);
    assert_contains(result.out, "t_HD_STA in VKL128 at 3.3 V: from ");
}

Test(qualify, a_situation_that_never_came_about_is_no_pass)
{
    assert_status(QUALIFY("--set", "t_aa=300ns"), 0);
    cr_assert_str_eq(text_in(report(), "verdict"), "undecided");
    cr_assert_eq(count_of("early-answer") + count_of("late-answer"), 0);
    assert_status(QUALIFY("--set", "t_aa=300ns", "--strict"), 1);
}

Test(qualify, a_waived_situation_is_left_out)
{
    static const char *const ids[] = {
        "back-to-back",  "late-command", "long-transfer",  "every-value",  "reset",
        "slow-edges",    "read",         "repeated-start", "address-nack", "data-nack",
        "back-pressure", "early-answer", "late-answer"};
    for (size_t i = 0; i < sizeof ids / sizeof *ids; i++) {
        assert_status(QUALIFY("--strict", "--waive", text_of("%s=not used", ids[i])), 0);
        cr_assert_eq(count_of(ids[i]), 0, "%s", ids[i]);
    }
}

Test(qualify, a_waived_finding_is_listed_with_its_reason)
{
    plant(ONE_VALUE);
    outcome result = QUALIFY("--master", TICKING, "--waive", "scoreboard=see \"note\" #4");
    assert_status(result, 0);
    assert_contains(result.out, "see 'note' #4");
}

Test(qualify, removes_its_own_vectors_and_no_others)
{
    plant(ONE_VALUE);
    assert_status(QUALIFY("--master", TICKING), 1);
    write_scratch(
        "vksim-out/failures/mine.vec",
        text_of("%s# mine now\n", read_file(scratch("vksim-out/failures/scoreboard.vec"))));
    assert_status(HERE("run", "vksim-out/failures/scoreboard.vec", "--master", TICKING), 1);
    cr_assert(exists(scratch("vksim-out/failures/scoreboard.vec")));
    assert_status(QUALIFY("--seed", "2"), 0);
    cr_assert_str_eq(found_in(scratch("vksim-out/failures"), "*.vec"),
                     text_of("%s\n", scratch("vksim-out/failures/mine.vec")));
    cr_assert_str_empty(found_in(scratch("vksim-out"), "*seed1*"));
}

Test(qualify, names_the_cause_of_each_refusal)
{
    static const char *const cases[][3] = {
        {"--clock", "fast", "--clock fast: "},
        {"--clock", "12MHz,", "--clock 12MHz,: "},
        {"--clock", "5GHz", "must be from 1 kHz to 1"},
        {"--vdd", "3,3V", "a comma parts two values here"},
        {"--set", "clock=1MHz", "give --clock or --set clock, not both"},
        {"--set", "pulup=1k", "did you mean pullup?"},
        {"--set", "capacitance=100pF", "needs its pullup too"},
        {"--waive", "stretch", "give ID=REASON"},
        {"--waive", "strech=no", "did you mean stretch?"},
        {"--waive", "t_LOV=no", "did you mean t_LOW?"},
        {"--seeds", "0", "--seeds: "},
        {"--part", "i2c-fast", "has no chip to answer"},
        {"--jobs=1", "my.sv", "goes after --master"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome result = QUALIFY(cases[i][0], cases[i][1]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][2]);
    }
    assert_contains(HERE("qualify").err, "--part vkl128");
    plant(0);
    assert_contains(QUALIFY("--master", MODE0).err, "its part is on I2C");
}
