/* One testbench under Verilator, Icarus and GHDL. */
#include "support/testbenches.h"

#include <signal.h>

enum { GOOD, SHORT_LOW, PUSH_PULL, FATAL, UNKNOWN, DIP, ENDLESS };

#define ICARUS "iverilog -g2012 $(\"$1\" flags --icarus) \"$2\" -o tb"
#define GHDL "ghdl -a --std=08 $(\"$1\" flags --ghdl) \"$2\""

static const char *const simulators[] = {"verilator", "icarus", "ghdl"};
static const char *const chips[] = {"twin_tb.lcd", "twin_tb.split", "twin_tb.clocked",
                                    "twin_tb.wires"};

static void compile(const char *line, const char *source)
{
    outcome built = SHELL_IN(scratch("."), line, project("build/vksim"), source);
    assert_status(built, 0);
    cr_assert_str_empty(built.err);
}

/* The report goes to a folder with the simulator's name. `before` is a command to run it under. */
static outcome simulate_under(const char *before, size_t simulator, int scene)
{
    const char *command = "ghdl -r --std=08 $(\"$1\" flags --ghdl) twin_tb -gscene=$2";
    if (simulator == 0) {
        command = text_of("'%s' +scene=$2", bench("twin", "--binary --timing sv/twin_tb.sv"));
    } else if (simulator == 1) {
        compile(ICARUS, project("tests/sv/testbenches/twin_tb.sv"));
        command = "vvp -n tb +scene=$2";
    } else {
        compile(GHDL, project("tests/sv/testbenches/twin_tb.vhd"));
    }
    return SHELL_IN(scratch("."), text_of("%s %s +vksim_out=$3 +vksim_waves", before, command),
                    project("build/vksim"), text_of("%d", scene), simulators[simulator]);
}

static outcome simulate(size_t simulator, int scene)
{
    return simulate_under("timeout 60", simulator, scene);
}

static void assert_alike(json_t *a, json_t *b, const char *what)
{
    static const char *const sections[] = {"checks", "findings", "display", "transfers"};
    for (size_t i = 0; i < sizeof sections / sizeof sections[0]; i++)
        cr_assert(json_equal(json_object_get(a, sections[i]), json_object_get(b, sections[i])),
                  "the %s of %s differ: see %s", sections[i], what, scratch("."));
}

static void assert_all_agree(size_t first, int scene, int status, const char *printed)
{
    for (size_t simulator = first; simulator < 3; simulator++) {
        outcome run = simulate(simulator, scene);
        assert_status(run, status);
        assert_contains(run.out, printed);
        for (size_t i = 0; i < sizeof chips / sizeof chips[0]; i++)
            assert_alike(chip_named(simulators[first], chips[i]),
                         chip_named(simulators[simulator], chips[i]), chips[i]);
    }
}

Test(simulators, agree_on_a_pass_and_so_do_the_three_modules_for_i2c)
{
    assert_all_agree(0, GOOD, 0,
                     "acks 63 text [12.5] [12.5] [12.5] pixels [19:0] lit 10 violations 0");
    assert_alike(chip_named("ghdl", chips[0]), chip_named("ghdl", chips[1]), "split");
    assert_alike(chip_named("ghdl", chips[0]), chip_named("ghdl", chips[2]), "clocked");
    cr_assert_eq(number_at(check_of(chip_named("icarus", chips[2]), "t_LOW"), "worst"), 1600.0);
    assert_check(chip_named("ghdl", chips[3]), "t_CS", "waived");
}

Test(simulators, agree_on_a_failure)
{
    /* 21 bytes of nine clocks, and the clock before the STOP. */
    assert_all_agree(0, SHORT_LOW, 1, "violations 190");
    cr_assert_eq(number_at(check_of(chip_named("ghdl", chips[2]), "t_LOW"), "worst"), 1200.0);
}

Test(simulators, agree_on_a_host_that_drives_sda_high_through_the_ack)
{
    assert_all_agree(0, PUSH_PULL, 1, "acks 42");
    json_t *lcd = chip_named("icarus", chips[0]), *finding = finding_of(lcd, "contention");
    cr_assert_str_eq(string_at(finding, "severity"), "fail");
    /* START at 1.1 µs, held for 1 µs; eight bits of 2.6 µs; t_AA. */
    cr_assert_eq(number_at(finding, "at_ns"), 1100.0 + 1000 + 8 * 2600 + 900);
    cr_assert_null(finding_of(lcd, "unknown-level"));
    cr_assert_null(finding_of(chip_named("icarus", chips[1]), "contention"));
}

Test(simulators, agree_on_a_dip_of_one_chips_supply)
{
    assert_all_agree(0, DIP, 1, "text [12.5] [] [12.5]");
    cr_assert_eq(number_at(check_of(chip_named("ghdl", chips[1]), "t_OFF"), "worst"), 1000.0);
}

Test(simulators, with_four_states_fail_an_x)
{
    assert_all_agree(1, UNKNOWN, 1, "SDA is x during a transfer");
    for (size_t i = 0; i < 3; i++)
        cr_assert_not_null(finding_of(chip_named("ghdl", chips[i]), "unknown-level"));
}

static void assert_cut_off(size_t simulator, const char *cause)
{
    json_t *lcd = chip_named(simulators[simulator], chips[0]),
           *finding = finding_of(lcd, "cut-off");
    cr_assert_not_null(finding, "%s", simulators[simulator]);
    assert_contains(string_at(finding, "message"), cause);
    cr_assert_str_eq(string_at(lcd, "verdict"), "fail");
    assert_check(lcd, "t_LOW", "pass");
    cr_assert(exists(scratch(text_of("%s/waves.fst", simulators[simulator]))));
}

Test(simulators, report_after_a_fatal_error_of_the_testbench)
{
    for (size_t simulator = 0; simulator < 3; simulator++) {
        cr_assert_neq(simulate(simulator, FATAL).status, 0);
        assert_cut_off(simulator, "not the whole run");
    }
}

/* The signal comes once the testbench has printed its line. */
static outcome interrupt(size_t simulator, const char *signal)
{
    return simulate_under(
        text_of("rm -f line; mkfifo line; (grep -q acks; kill -%s $$; cat) <line >&2 &\n"
                "exec >line env --default-signal",
                signal),
        simulator, ENDLESS);
}

Test(simulators, report_after_ctrl_c_or_a_request_to_end)
{
    for (size_t simulator = 0; simulator < 3; simulator++) {
        /* vvp handles both itself, and exits as if all were well. */
        assert_status(interrupt(simulator, "INT"), simulator == 1 ? 1 : 128 + SIGINT);
        assert_cut_off(simulator, "Interrupt");
        cr_assert_neq(interrupt(simulator, "TERM").status, 0);
        assert_cut_off(simulator, "Terminated");
    }
}

Test(simulators, have_the_chip_refuse_a_byte_once)
{
    const char *const commands[] = {
        text_of("'%s'", bench("refuse", "--binary --timing sv/refuse_tb.sv")), "vvp tb",
        "ghdl -r --std=08 $(\"$1\" flags --ghdl) refuse_tb"};
    compile(ICARUS, project("tests/sv/testbenches/refuse_tb.sv"));
    compile(GHDL, project("tests/sv/testbenches/refuse_tb.vhd"));
    for (size_t simulator = 0; simulator < 3; simulator++) {
        outcome run = SHELL_IN(scratch("."), commands[simulator], project("build/vksim"));
        assert_status(run, 0);
        assert_contains(run.out, "nacks 0100");
        cr_assert_not_null(finding_of(chip_in("vksim-out", 0), "refused"));
    }
}

Test(simulators, read_through_rd_and_find_a_host_that_keeps_driving_data)
{
    const char *const commands[] = {
        text_of("'%s' ${2:+\"+fight=$2\"}", bench("read", "--binary --timing sv/read_tb.sv")),
        "vvp tb ${2:+\"+fight=$2\"}",
        "ghdl -r --std=08 $(\"$1\" flags --ghdl) read_tb ${2:+\"-gfight=$2\"}"};
    static const char *const fights[] = {"", "0", "1"};
    compile(ICARUS, project("tests/sv/testbenches/read_tb.sv"));
    compile(GHDL, project("tests/sv/testbenches/read_tb.vhd"));
    for (size_t fight = 0; fight < 3; fight++) {
        for (size_t simulator = 0; simulator < 3; simulator++) {
            outcome run = SHELL_IN(scratch("."), text_of("%s +vksim_out=$3", commands[simulator]),
                                   project("build/vksim"), fights[fight], simulators[simulator]);
            assert_status(run, fight > 0);
            json_t *chip = chip_in(simulators[simulator], 0);
            cr_assert_eq(finding_of(chip, "contention") != NULL, fight > 0);
            assert_alike(chip_in(simulators[0], 0), chip, simulators[simulator]);
            if (!fight)
                assert_contains(run.out, "read 10100110");
        }
    }
}

static outcome under_icarus(const char *source)
{
    compile(ICARUS, write_scratch("tb.v", source));
    return SHELL_IN(scratch("."), "timeout 60 vvp tb </dev/null");
}

Test(icarus, has_the_modules_that_are_named_after_a_part)
{
    outcome run = under_icarus("`timescale 1ns/1ns\nmodule tb; wire scl, sda, o; reg h = 1;\n"
                               "vk1024b a(h, h, h); vk1072d b(h, h, h); vk2c24b c(scl, sda);\n"
                               "vkl128 d(scl, sda); vk2c24b_split e(h, h, o);\n"
                               "vkl128_split #(5.0) f(h, h, ); initial #100; endmodule\n");
    assert_status(run, 3);
    assert_contains(run.out, "tb.c: VK2C24B at 3.3 V");
    assert_contains(run.out, "tb.f: VKL128 at 5 V");
    cr_assert_null(finding_of(chip_named("vksim-out", "tb.d"), "unknown-level"), "z is high");
}

Test(icarus, takes_the_load_of_the_glass_with_the_panel)
{
    outcome run = under_icarus(
        "`timescale 1us/1us\nmodule tb; reg cs_n = 1, wr_n = 1, data = 1;\n"
        "vk1072d #(.PANEL(\"vk1072d-7seg capacitance=2nF track=10k\")) lcd(cs_n, wr_n, data);\n"
        "reg [29:0] bits = 30'b100_00000001_0_00101001_0_00000011_0;\n"
        "initial begin #5 cs_n = 0; repeat (30) begin #5 {wr_n, data, bits} = {1'b0, bits, 1'b0};\n"
        "#5 wr_n = 1; end #5 cs_n = 1; #50000; end endmodule\n");
    assert_status(run, 1);
    assert_check(chip_in("vksim-out", 0), "lcd_levels", "fail");
}

Test(icarus, refuses_four_wires_for_a_part_without_rd)
{
    outcome run = under_icarus("`timescale 1ns/1ns\nmodule tb; wire a, b, c, d;\n"
                               "vk_4wire_chip #(.PART(\"vk1024b\")) lcd(a, b, c, d); endmodule\n");
    assert_status(run, 2);
    assert_contains(run.err, "tb.lcd: PART: the VK1024B has no /RD: use vk_3wire_chip");
}

Test(icarus, is_cut_off_by_a_stop_unless_it_goes_on)
{
    outcome run =
        under_icarus("`timescale 1ns/1ns\nmodule tb; wire scl, sda; vkl128 lcd(scl, sda);\n"
                     "initial begin #5 $stop; #5 $finish; end endmodule\n");
    assert_status(run, 3);
    assert_contains(run.out, "** Continue **");
    assert_status(SIMULATE("vvp", "-n", "tb"), 1);
    assert_contains(string_at(finding_of(chip_in("vksim-out", 0), "cut-off"), "message"), "$stop");
}

Test(icarus, refuses_time_in_whole_seconds)
{
    outcome run = under_icarus("module tb; wire scl, sda; vkl128 lcd(scl, sda); endmodule\n");
    assert_status(run, 2);
    assert_contains(run.err, "`timescale 1ns / 1ps");
}

Test(icarus, refuses_a_clock_that_is_not_at_clk_hz)
{
    outcome run = under_icarus(
        "`timescale 1ns/1ps\nmodule tb; reg clk = 0, sda = 1; always #10 clk = !clk;\n"
        "vk_i2c_chip_clocked #(.PART(\"vkl128\"), .CLK_HZ(48000000)) lcd(clk, 1'b1, sda, );\n"
        "initial begin #1000 sda = 0; #1000 $finish; end endmodule\n");
    assert_status(run, 2);
    assert_contains(run.err, "CLK_HZ is 48 MHz, but in simulation time clk_i has run at 50 MHz");
}

Test(ghdl, takes_vhdl_93_and_names_its_chips_when_one_is_misspelt)
{
    write_scratch("tb.vhd",
                  "library ieee, vksim; use ieee.std_logic_1164.all; use vksim.vk_queries.all;\n"
                  "entity tb is end; architecture a of tb is signal scl, sda : std_logic := 'Z';\n"
                  "begin lcd : entity vksim.vk_i2c_chip generic map (\"vkl128\")\n"
                  "port map (scl, sda); process begin wait for 0 ns;\n"
                  "assert violations(\"cd\") = 0; wait; end process; end;\n");
    outcome run = SHELL_IN(scratch("."), "ghdl -c $(\"$1\" flags --ghdl) tb.vhd -r tb",
                           project("build/vksim"));
    assert_status(run, 2);
    assert_contains(run.err, "no chip is called \"cd\"; the chips are: tb.lcd");
}
