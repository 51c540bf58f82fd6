/* vksim run --master: vectors through a user's RTL. */
#include "support/runs.h"

#include "base/error.h"

#include <stdlib.h>

#define EXAMPLE "--master", "my rtl/adapter.sv", "--master", "my rtl/reg_i2c.v"
#define READ_BACK VKL128_ON "write 00 06\nwrite 00\nrestart\nread 06 00\nexpect text \"1\"\n"

static void copy_example(void)
{
    assert_status(RUN("cp", "-r", "docs/examples/master", scratch("my rtl")), 0);
}

static void edit(const char *name, const char *old, const char *replacement)
{
    const char *text = read_file(scratch(name)), *at = strstr(text, old);
    cr_assert_not_null(at, "%s has no %s", name, old);
    write_scratch(name, text_of("%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old)));
}

static json_t *report(void)
{
    return read_json(scratch("vksim-out/report.json"));
}

Test(master, plays_on_rtl_and_netlist_and_lists_what_it_cannot_play)
{
    copy_example();
    write_scratch("set/v.vec", READ_BACK);
    write_scratch("set/timed.vec", "timing t_LOW=2us\n" VKL128_ON);
    write_scratch("set/wires.vec", "part vk1024b\ncommand 01");
    write_scratch("set/z.vec", "part vkl128\ncontroller\nwait 5ms");
    outcome run = HERE("run", "set", EXAMPLE, "--rtl", "--netlist");
    assert_status(run, 0);
    /* Three phases of 600 ns, each rounded up to eight clocks. */
    cr_assert_float_eq(json_number_value(json_object_get(item_in("set/v", "t_LOW"), "worst")), 2000,
                       0.01);
    cr_assert(json_equal(item_in("set/v", "t_LOW"), item_in("set/v.netlist", "t_LOW")));
    assert_contains(text_in(json_object_get(report(), "run"), "command"),
                    "--master 'my rtl/reg_i2c.v' --top adapter");

    json_t *skipped = json_object_get(report(), "skipped");
    cr_assert_eq(json_array_size(json_object_get(report(), "vectors")), 2);
    cr_assert_eq(json_array_size(skipped), 6);
    assert_contains(run.out, "set/timed");
    assert_contains(text_in(json_array_get(skipped, 0), "reason"), "timing parameters");
    assert_contains(text_in(json_array_get(skipped, 2), "reason"), "not on I2C");
    assert_contains(text_in(json_array_get(skipped, 4), "reason"), "vk_lcd_controller");

    run = HERE("run", "set/z.vec", EXAMPLE);
    assert_status(run, 2);
    assert_contains(run.err, "adapter can play none of the vectors");
}

Test(master, an_edit_of_an_include_file_is_never_served_from_the_cache)
{
    const char *cache = use_own_cache();
    copy_example();
    write_scratch("v.vec", READ_BACK);
    write_scratch("my rtl/phase.vh", "600\n");
    edit("my rtl/adapter.sv", "PHASE_NS = 600", "PHASE_NS =\n`include \"phase.vh\"");
    assert_status(HERE("run", "v.vec", EXAMPLE, "--shard=1/2", "--out=one"), 0);
    assert_status(HERE("run", "v.vec", EXAMPLE), 0);
    cr_assert_eq(lines_in(found_in(cache, "design.o")), 1);

    write_scratch("my rtl/phase.vh", "400\n");
    assert_status(HERE("run", "v.vec", EXAMPLE), 1);
    cr_assert_float_eq(worst_of("t_LOW"), 1250, 0.01);
    assert_status(HERE("run", "v.vec", EXAMPLE, "--shard=2/2", "--out=two"), 0);
    assert_contains(HERE("merge", "one", "two", "--out", "both").err, "the input of v differs");
    cr_assert_str_empty(found_in(cache, "*.unfinished"));
}

Test(master, a_mistake_is_shown_with_its_file_and_line)
{
    static const char *const cases[][4] = {
        {"adapter.sv", "[1:0] cmd_op_i", "[2:0] cmd_op_i",
         "my rtl/adapter.sv:17: cmd_op_i is an input of width 3, but in vk_i2c_master it is an "
         "input of width 2"},
        {"adapter.sv", "output logic       idle_o,", "output logic idle_o,\ninput logic enable,",
         "my rtl/adapter.sv:25: adapter has the port enable, which vk_i2c_master has not"},
        {"adapter.sv", "input  logic       rsp_ready_i", "output logic rsp_ready_i",
         "adapter.sv:21: rsp_ready_i is an output"},
        {"adapter.sv", "output logic       sda_oe_o\n);", "output logic oe);\nwire sda_oe_o;",
         "adapter.sv:28: adapter has the port oe, which vk_i2c_master has not. It lacks sda_oe_o"},
        {"adapter.sv", ",\n    output logic       sda_oe_o\n);", ");\nwire sda_oe_o;",
         "adapter.sv:9: adapter needs the ports of vk_i2c_master, but lacks sda_oe_o"},
        {"adapter.sv", "parameter integer CLK_HZ ", "parameter HZ = 1, localparam CLK_HZ ",
         "adapter.sv:9: adapter needs a parameter CLK_HZ"},
        {"adapter.sv", "module adapter", "module other", "no --master file has a module adapter"},
        {"reg_i2c.v", "reg [2:0] phase;", "reg [2:0] phase)",
         "my rtl/reg_i2c.v:21:18: syntax error"},
        {"reg_i2c.v", "reg_i2c.vh\"", "absent.vh\"", "reg_i2c.v:4:"},
    };
    write_scratch("v.vec", VKL128_ON);
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        RUN("rm", "-rf", scratch("my rtl"));
        copy_example();
        edit(text_of("my rtl/%s", cases[i][0]), cases[i][1], cases[i][2]);
        outcome run = HERE("run", "v.vec", EXAMPLE);
        assert_status(run, 2);
        assert_contains(run.err, cases[i][3]);
    }
    assert_contains(HERE("run", "v.vec", "--master", "absent.v").err, "absent.v: No such file");
    assert_contains(HERE("run", "v.vec", "--top", "x").err, "--top names a module in");
    assert_contains(HERE("run", "v.vec", EXAMPLE, "--top", "a; b").err,
                    "cannot be a module's name");
}

Test(master, an_encoding_that_a_tool_cannot_read_is_named)
{
    copy_example();
    write_scratch("v.vec", VKL128_ON);
    edit("my rtl/reg_i2c.v", "//", "\xFF\xFE");
    assert_contains(HERE("run", "v.vec", EXAMPLE).err, "reg_i2c.v: Verilator cannot read UTF-16");
}

/* Ours inside, in Verilog-2005 with a keyword of SystemVerilog as a name. The first word of a
 * vector chooses what goes wrong. */
static const char faulty[] =
    "`timescale 1ns/1ns\n"
    "module faulty #(parameter CLK_HZ = 1) (input clk_i, rst_i, cmd_valid_i, cmd_last_i,\n"
    "  input [15:0] cmd_data_i, input [3:0] cmd_msb_i,\n"
    "  output cmd_ready_o, cs_n_o, wr_n_o, data_o, spare, output reg idle_o);\n"
    "reg [15:0] bit = 0; reg [19:0] quiet = 0; wire ready, idle, cs_n; integer spin = 1;\n"
    "vk_3wire_master #(.CLK_HZ(CLK_HZ)) inner (clk_i, rst_i, cmd_valid_i, ready, cmd_data_i,\n"
    "  cmd_msb_i, cmd_last_i, idle, cs_n, wr_n_o, data_o);\n"
    "assign cmd_ready_o = ready && bit != 1, cs_n_o = cs_n && !(bit == 5 && quiet == 120000);\n"
    "always @(negedge clk_i) quiet <= quiet + 1;\n"
    "always @(posedge clk_i) begin\n"
    "  idle_o <= #1 idle;\n"
    "  if (cmd_valid_i && bit == 0) bit <= cmd_data_i;\n"
    "  if (bit == 2 && idle) $stop;\n"
    "  if (bit == 3 && idle) $finish;\n"
    "  while (bit == 4 && spin != 0) spin = $random | 1;\n"
    "end endmodule\n";

Test(master, that_hangs_stops_or_stirs_while_idle_fails_with_a_report)
{
    static const char *const cases[][3] = {
        {"001", "watchdog", "v1.vec:3: the master has hung: it was not ready to go on"},
        {"010", "cut-off", "faulty.v:13: Verilog $stop"},
        {"011", "cut-off", "The master ended the simulation with $finish"},
        {"100", "watchdog", "as in a loop that never ends"},
    };
    write_scratch("faulty.v", faulty);
    write_scratch("set/good.vec",
                  "part vk1024b\ncommand 01 29 03\nwrite 13 1 0*5\nexpect lit 19:0");
    write_scratch("set/stirs.vec", "part vk1024b\nbits 101\nwait 20ms");
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        write_scratch(text_of("set/v%zu.vec", i + 1),
                      text_of("part vk1024b\nbits %s\ncommand 01\nwait 20ms", cases[i][0]));
    assert_status(
        HERE("run", "set", "--master", "faulty.v", "--master", project("rtl/vk_3wire_master.sv")),
        1);
    cr_assert_str_eq(text_in(read_json(scratch("vksim-out/set/good/report.json")), "verdict"),
                     "pass");
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        json_t *finding = item_in(text_of("set/v%zu", i + 1), cases[i][1]);
        assert_contains(text_in(finding, "message"), cases[i][2]);
    }
    /* A pulse on /CS after 10 ms of idling. */
    assert_contains(read_file(scratch("vksim-out/set/stirs/report.json")), "/CS falls and rises");
}
