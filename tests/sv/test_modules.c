/* The chips' modules in users' testbenches. */
#include "support/testbenches.h"

#include <signal.h>
#include <stdlib.h>

static const char *shared_bus(void)
{
    return bench("shared_bus", "--binary --timing --assert --trace-fst sv/shared_bus_tb.sv");
}

Test(modules, chips_on_one_bus_get_a_section_each_and_answer_queries)
{
    outcome run = SIMULATE(shared_bus());
    assert_status(run, 0);
    /* VK2C24B at 1/4 duty: byte 2 begins with nibble 4, which is SEG1. */
    assert_contains(run.out, "text [12.5] grid [1:0] lit 100 violations 0");
    json_t *digits = chip_named("vksim-out", "shared_bus_tb.digits");
    json_t *grid = chip_named("vksim-out", "shared_bus_tb.grid");
    cr_assert_str_eq(string_at(digits, "part"), "vkl128");
    cr_assert_eq(number_at(grid, "vdd"), 5.0);
    cr_assert_float_eq(number_at(json_object_get(grid, "display"), "frame_hz"), 84, 0.1);
    assert_check(digits, "lcd_on_rms", "pass");
    assert_check(grid, "lcd_bias", "pass");
}

Test(modules, a_violation_is_the_exit_code_and_leaves_both_traces_readable)
{
    outcome run = SIMULATE(shared_bus(), "+scene=short_low", "+vksim_out=a b", "+vksim_waves");
    assert_status(run, 1);
    assert_contains(run.out, "t_LOW is 1250 ns");
    assert_contains(run.out, "violations 18"); /* the low times of two bytes */
    cr_assert_eq(number_at(check_of(chip_in("a b", 1), "t_LOW"), "worst"), 1250.0);
    cr_assert_not(exists(scratch("vksim-out")));
    assert_contains(RUN("fst2vcd", scratch("own.fst")).out, "host_scl");
    assert_contains(RUN("fst2vcd", scratch("a b/waves.fst")).out, "scl");
}

Test(modules, a_waived_check_shows_its_reason_and_does_not_fail)
{
    outcome run = SIMULATE(shared_bus(), "+scene=short_high");
    assert_status(run, 0);
    assert_contains(run.out, "violations 0");
    json_t *check = check_of(chip_in("vksim-out", 0), "t_HIGH");
    cr_assert_str_eq(string_at(check, "status"), "waived");
    cr_assert_str_eq(string_at(check, "waiver"), "measured on the board; it works");
}

Test(modules, a_chip_that_is_never_addressed_exits_3_and_lists_the_addresses)
{
    outcome run = SIMULATE(shared_bus(), "+scene=elsewhere");
    assert_status(run, 3);
    assert_contains(run.out, "0x3C");
    assert_contains(run.out, "0x50");
}

Test(modules, a_warning_fails_only_when_strict)
{
    assert_status(SIMULATE(shared_bus(), "+scene=spike"), 0);
    assert_check(chip_in("vksim-out", 0), "t_SP", "warn");
    assert_status(SIMULATE(shared_bus(), "+scene=spike", "+vksim_strict"), 1);
}

Test(modules, a_short_power_dip_fails_and_blanks_that_chip_alone)
{
    outcome run = SIMULATE(shared_bus(), "+scene=dip");
    assert_status(run, 1);
    assert_contains(run.out, "text [] grid [1:0]");
    cr_assert_eq(number_at(check_of(chip_in("vksim-out", 0), "t_OFF"), "worst"), 30e6);
}

Test(modules, wrong_text_fails_with_both_texts)
{
    outcome run = SIMULATE(shared_bus(), "+scene=wrong_text");
    assert_status(run, 1);
    assert_contains(run.out, "Expected \"13.5\", but the glass shows \"12.5\"");
}

Test(modules, an_abort_leaves_the_report_the_waves_and_the_users_own_trace)
{
    static const char *const scenes[] = {"+scene=stop", "+scene=error", "+scene=assert"};
    for (size_t i = 0; i < sizeof scenes / sizeof scenes[0]; i++) {
        cr_assert_neq(SIMULATE(shared_bus(), scenes[i], "+vksim_waves").status, 0);
        json_t *digits = chip_in("vksim-out", 0);
        cr_assert_str_eq(string_at(finding_of(digits, "cut-off"), "severity"), "fail");
        assert_check(digits, "t_LOW", "pass");
        assert_contains(RUN("fst2vcd", scratch("vksim-out/waves.fst")).out, "cut-off");
        assert_contains(RUN("fst2vcd", scratch("own.fst")).out, "host_scl");
    }
}

Test(modules, a_run_that_is_refused_leaves_no_old_report)
{
    static const struct {
        const char *argument, *says;
    } endings[] = {
        {"+scene=no_digits", "shared_bus_tb.grid: text needs a panel file with digits"},
        {"+vksim_wave", "did you mean +vksim_waves?"},
        {"+vksim_out", "write +vksim_out=PATH"},
        {"+vksim_strict=maybe", "takes no value"},
    };
    for (size_t i = 0; i < sizeof endings / sizeof endings[0]; i++) {
        assert_status(SIMULATE(shared_bus()), 0);
        outcome run = SIMULATE(shared_bus(), endings[i].argument);
        assert_status(run, 2);
        assert_contains(run.err, endings[i].says);
        cr_assert_not(exists(scratch("vksim-out/report.json")), "%s", endings[i].argument);
    }
}

static void assert_times_are_right(const char *name, const char *arguments)
{
    outcome run =
        SIMULATE(bench(name, text_of("--binary --timing %s sv/timescale_tb.sv", arguments)));
    assert_status(run, 0);
    assert_contains(run.out, "at 800 ns: silent\nat 1000 ns: ack"); /* t_AA is 900 ns */
    json_t *chip = chip_in("vksim-out", 0);
    cr_assert_eq(number_at(check_of(chip, "t_LOW"), "worst"), 2000.0);
    cr_assert_eq(number_at(check_of(chip, "t_POR"), "worst"), 1002000.0);
}

Test(modules, work_without_a_timescale)
{
    assert_times_are_right("no_timescale", "");
}

Test(modules, work_in_a_coarse_timescale)
{
    assert_times_are_right("coarse", "-DUNIT=1us -DPRECISION=100ns");
}

Test(modules, work_in_a_wide_timescale)
{
    assert_times_are_right("wide", "-DUNIT=1ms -DPRECISION=1fs");
}

Test(modules, work_under_a_module_with_its_own_timeunit)
{
    assert_times_are_right("own_unit", "-DOWN_UNIT");
}

Test(modules, work_from_plain_verilog)
{
    outcome run =
        SIMULATE(bench("plain", "--binary --timing --default-language 1364-2005 sv/plain_tb.v"));
    assert_status(run, 0);
    assert_contains(run.out, "lit 0");
    cr_assert_eq(number_at(check_of(chip_in("vksim-out", 0), "t_CLK_low"), "worst"), 1700.0);
}

Test(modules, a_master_with_split_pins_sees_scl_rise_late)
{
    outcome run = SIMULATE(bench("board", "--binary --timing sv/board_tb.sv"));
    assert_status(run, 1);
    assert_contains(run.out, "nack 0");
    const char *rise = strstr(run.out, "SCL rose after ");
    cr_assert_not_null(rise);
    /* RC is 1 us: 50 % of the rail takes 693 ns, and 80 % 1609 ns. */
    double rise_ns = strtod(rise + strlen("SCL rose after "), NULL);
    cr_assert(rise_ns >= 693 && rise_ns <= 1610, "%g ns", rise_ns);
    json_t *chip = chip_in("vksim-out", 0);
    assert_check(chip, "t_R", "fail");
    cr_assert_float_eq(number_at(check_of(chip, "t_R"), "worst"), 847.3, 0.1);
}

/* It hands Verilator no arguments, and steps by nanoseconds. */
static const char harness_source[] =
    "#include <csignal>\n"
    "#include <cstdio>\n"
    "#include <string>\n"
    "#include \"Vharness_top.h\"\n"
    "static void clock_an_address(Vharness_top &top) {\n"
    "    auto hold = [&](int scl, int sda, int clocks) {\n"
    "        top.clocked_scl = scl, top.clocked_host_sda = sda;\n"
    "        for (int i = 1, before = top.clocked_sda; i <= clocks; i++) {\n"
    "            top.clk = 0, top.eval(), top.clk = 1, top.eval();\n"
    "            if (top.clocked_sda != before) printf(\"sda %d after %d\\n\", before ^= 1, i);\n"
    "        }\n"
    "    };\n"
    "    hold(1, 1, 24), hold(1, 0, 12);\n"
    "    for (int i = 8; i >= 0; i--) hold(0, 0xF9 >> i & 1, 18), hold(1, 0xF9 >> i & 1, 18);\n"
    "    hold(0, 0, 18), hold(1, 0, 12), hold(1, 1, 24);\n"
    "}\n"
    "static void simulate(const std::string &mode, int low) {\n"
    "    VerilatedContext context;\n"
    "    Vharness_top top{&context};\n"
    "    auto step = [&](int scl, int sda, int ns) {\n"
    "        top.scl = scl, top.host_sda = sda;\n"
    "        top.eval();\n"
    "        context.timeInc(mode == \"frozen\" ? 0 : ns);\n"
    "    };\n"
    "    step(1, 1, 2000), step(1, 0, 1000);\n"
    "    for (int i = 8; i >= 0; i--) {\n"
    "        step(0, 0xF9 >> i & 1, low);\n"
    "        if (i == 0) printf(\"precision %d ack %d\\n\", context.timeprecision(), !top.sda);\n"
    "        step(1, 0xF9 >> i & 1, 1500);\n"
    "    }\n"
    "    step(0, 0, 2000), step(1, 0, 1000), step(1, 1, 2000);\n"
    "    if (mode == \"clocked\") clock_an_address(top);\n"
    "    if (mode == \"dies\") exit(5);\n"
    "    if (mode == \"throws\") throw 1;\n"
    "    if (mode == \"crashes\") raise(SIGSEGV);\n"
    "    if (mode != \"no-final\") top.final();\n"
    "}\n"
    "int main(int, char **argv) {\n"
    "    std::string mode = argv[1];\n"
    "    simulate(mode, mode == \"good\" || mode == \"dies\" || mode == \"clocked\" ? 1500 : "
    "1250);\n"
    "    if (mode == \"twice\") simulate(mode, 1500);\n"
    "    return mode == \"own-code\" ? 7 : 0;\n"
    "}\n";

static const char *build_harness(const char *name, const char *options)
{
    const char *folder = project(text_of("build/scratch/benches/%s", name));
    assert_status(SHELL_IN(NULL, "mkdir -p \"$1\"; printf %s \"$2\" >\"$1/main.cpp\"", folder,
                           harness_source),
                  0);
    return bench(name, text_of("--cc --exe --build %s sv/harness_top.sv main.cpp", options));
}

Test(modules, need_no_wake_up_from_a_harness_with_timing_when_t_aa_is_0)
{
    outcome run = SIMULATE(build_harness("fixed_steps", "--timing -GT_AA_NS=0"), "good");
    assert_status(run, 0);
    assert_contains(run.out, "precision -9 ack 1");
}

Test(modules, the_clocked_one_answers_after_t_aa_without_timing)
{
    outcome run = SIMULATE(build_harness("clocked", "-GCLOCKED=1"), "clocked");
    assert_status(run, 0);
    /* SCL falls just after edge 0, and 900 ns are 10.8 clocks at 12 MHz. */
    assert_contains(run.out, "sda 0 after 11\nsda 1 after 11\n");
    json_t *chip = chip_named("vksim-out", "harness_top.g_clocked.lcd");
    cr_assert_float_eq(number_at(check_of(chip, "t_LOW"), "worst"), 1500, 0.01);
    cr_assert_null(finding_of(chip, "answers-at-once"));
    assert_contains(run.out, "counted in clocks of 12 MHz");
}

Test(modules, work_from_a_cpp_harness_without_timing)
{
    const char *harness = build_harness("harness", "");
    outcome run = SIMULATE(harness, "good");
    assert_status(run, 0);
    assert_contains(run.out, "precision -9 ack 1");
    cr_assert_eq(number_at(check_of(chip_in("vksim-out", 0), "t_LOW"), "worst"), 1500.0);
    cr_assert_not_null(finding_of(chip_in("vksim-out", 0), "answers-at-once"));

    assert_status(SIMULATE(harness, "no-final"), 1);
    assert_status(SIMULATE(harness, "own-code"), 7);
    cr_assert_null(finding_of(chip_in("vksim-out", 0), "cut-off"));
    assert_status(SIMULATE(harness, "dies"), 5);
    cr_assert_str_eq(string_at(read_json(scratch("vksim-out/report.json")), "verdict"), "fail");

    assert_status(SIMULATE(harness, "throws"), 128 + SIGABRT);
    cr_assert_not_null(finding_of(chip_in("vksim-out", 0), "cut-off"));
    assert_status(SIMULATE(harness, "crashes"), 128 + SIGSEGV);
    assert_contains(string_at(finding_of(chip_in("vksim-out", 0), "cut-off"), "message"),
                    "Segmentation fault");

    assert_status(SIMULATE(harness, "twice"), 1);
    assert_check(chip_named("vksim-out", "harness_top.lcd"), "t_LOW", "fail");
    assert_check(chip_named("vksim-out", "harness_top.lcd_2"), "t_LOW", "pass");

    run = SIMULATE(harness, "frozen");
    assert_status(run, 3);
    assert_contains(run.out, "timeInc()");
}
