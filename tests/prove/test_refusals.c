/* What cannot be proved for certain is refused, and an engine's trouble is never a pass. */
#include "proving.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

static void assert_refused(outcome run, const char *why)
{
    assert_status(run, 2);
    assert_contains(run.err, why);
    cr_assert_not(exists(scratch("vksim-out/v/report.json")));
}

Test(refusals, name_the_signal_and_its_file)
{
    static const char *const cases[][2] = {
        {"second_clock", "is clocked by other, a second clock"},
        {"gated_clock", "is clocked by gated, which is gated"},
        {"latched", "is a latch"},
        {"boxed", "comes out of unit, a black box of the type secret"},
        {"self_reset", "resets itself asynchronously"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome run = DESIGN(cases[i][0]);
        assert_refused(run, cases[i][1]);
        assert_contains(run.err, "designs.sv:");
    }
}

Test(refusals, state_the_limit_of_size)
{
    assert_refused(DESIGN("huge"), "1048585 bits of flip-flops and memory, and the limit is 16384");
}

Test(refusals, leave_no_earlier_report)
{
    assert_status(DESIGN("plain", "--tie", "go=0"), 3);
    assert_refused(DESIGN("plain", "--tie", "go=2"),
                   "--tie go=2: that does not fit the 1 bit of go");
}

Test(refusals, say_what_is_wrong_with_a_port)
{
    assert_refused(DESIGN("plain", "--port", "scl_oe=scl_lwo"), "did you mean scl_low?");
    assert_refused(DESIGN("plain", "--port", "cs_n=go"), "unknown role");
    assert_refused(DESIGN("plain", "--port", "scl_oe=go"), "go is an input");
    assert_refused(DESIGN("plain", "--port", "rst=clk", "--port", "clk=clk"), "is rst already");
    assert_refused(DESIGN("plain", "--time", "10"), "30s or 10min");
    assert_refused(DESIGN("in_a_vector"), "--port clk=NAME");
    assert_refused(DESIGN("in_a_vector", "--port", "clk=ins"), "name one, as in ins[0]");
    assert_refused(DESIGN("plain", "--part", "vk1024b"), "--port cs_n=NAME");
}

Test(refusals, never_guess_between_ports)
{
    write_scratch("two.v", "module two(input clk, rst, arst, output scl_oe, sda_oe);\n"
                           "assign {scl_oe, sda_oe} = 0; endmodule\n"
                           "module stray(input clk, output scl_oe, sda_o, sda_dir);\n"
                           "assign {scl_oe, sda_o, sda_dir} = 0; endmodule\n");
    assert_refused(PROVE("--part", "vkl128", "--clock", "1MHz", "--master", "two.v"),
                   "could be rst: say which with --port rst=NAME");
    assert_refused(
        PROVE("--part", "vkl128", "--clock", "1MHz", "--master", "two.v", "--top", "stray"),
        "sda_dir may be one of the ports that drive the line");
    assert_refused(PROVE("--part", "vkl128", "--master", "two.v"), "--clock 50MHz");
}

static void use_engine(const char *script)
{
    cr_assert_eq(chmod(write_scratch("bin/yosys-abc", text_of("#!/bin/sh\n%s\n", script)), 0755),
                 0);
    setenv("PATH", text_of("%s:%s", scratch("bin"), getenv("PATH")), 1);
}

Test(engines, a_crash_is_an_error)
{
    use_engine("kill -SEGV $$");
    assert_refused(DESIGN("pads"), "crashed (Segmentation fault)");
}

Test(engines, so_is_silence)
{
    use_engine("echo Cannot open input file");
    assert_refused(DESIGN("pads"), "gave no answer");
}

Test(engines, and_so_is_a_counterexample_that_is_not_there)
{
    use_engine("echo 'Status = 0'");
    assert_refused(DESIGN("pads"), ".run");
}

/* Each engine here would run for ever. However little gets done in the time, none is left. */
Test(engines, running_out_of_time_is_undecided_and_leaves_no_process)
{
    use_engine(text_of("echo $$ >>'%s'\nexec sleep 100000", write_scratch("engines", "")));
    assert_status(DESIGN("pads", "--time", "4s"), 0);
    assert_is("t_LOW", "undecided");
    assert_contains(message_of("t_LOW"), "The time ran out");
    cr_assert_str_eq(text_in(read_json(scratch("vksim-out/v/report.json")), "verdict"),
                     "undecided");
    char *next = NULL;
    for (const char *at = read_file(scratch("engines")); *at; at = next + 1)
        cr_assert_eq(kill((pid_t)strtol(at, &next, 10), 0), -1);
}
