/* A user's design as it is: its flags, cells, pads, VHDL and output, played in a bench. */
#include "support/runs.h"
#include "support/testbenches.h"

#include <stdlib.h>

#define READ_BACK VKL128_ON "write 00 06\nwrite 00\nrestart\nread 06 00\nexpect text \"1\"\n"
#define DESIGN(name) project("tests/build/designs/" name)
#define PADDED                                                                                     \
    "--master", DESIGN("padded.sv"), "--master", project("rtl/vk_i2c_master.sv"), "-I", "include"

static json_t *report_in(const char *folder)
{
    return read_json(scratch(text_of("%s/report.json", folder)));
}

static double worst_in(const char *name, const char *id)
{
    return number_at(item_in(name, id), "worst");
}

/* rev[1] is a pattern that matches rev1, where everything is wrong. */
Test(design, rtl_and_netlist_get_the_same_files_flags_and_cells)
{
    write_scratch("v.vec", READ_BACK);
    write_scratch("my rev[1]/padded.sv", read_file(DESIGN("padded.sv")));
    write_scratch("my rev1/padded.sv", "not Verilog");
    write_scratch("my include/low.vh", "\xEF\xBB\xBF`define LOW_NS 1500 // of 1300\r\n");
    write_scratch("my.f", "\"my rev[1]/padded.sv\"\n\"+incdir+my include\" -y ${OURS}\n"
                          "+define+MORE_NS=9+RELEASE=T -GVENDOR='\"ice40 & xilinx\"'\n");
    setenv("OURS", project("rtl"), 1);
    outcome run = HERE("run", "v.vec", "-f", "my.f", "-DMORE_NS=500", "-G", "SHORTER=-250", "--rtl",
                       "--netlist", "--title=For you", "--revision=B 2");
    assert_status(run, 0);
    cr_assert_float_eq(worst_in("v", "t_LOW"), 1500 + 500 - 250, 0.01);
    cr_assert(json_equal(item_in("v", "t_LOW"), item_in("v.netlist", "t_LOW")));

    cr_assert_str_eq(read_file(scratch("vksim-out/v/bench.log")),
                     "# vksim: what the design printed\nhello from ice40 & xilinx\ngoodbye\n");
    cr_assert(!exists(scratch("vksim-out/v.netlist/bench.log")));

    json_t *suite = report_in("vksim-out"), *design = json_object_get(suite, "design");
    cr_assert_str_eq(text_in(suite, "title"), "For you");
    cr_assert_str_eq(text_in(design, "name"), "padded");
    cr_assert_str_eq(text_in(design, "revision"), "B 2");
    cr_assert_str_eq(text_in(design, "flags"),
                     "'-GVENDOR=\"ice40 & xilinx\"' -GSHORTER=-250 -DMORE_NS=500 -DRELEASE=T");
    const char *const paths[] = {"my rev[1]/padded.sv", "my include/low.vh",
                                 project("rtl/vk_i2c_master.sv")};
    json_t *sources = json_object_get(design, "sources");
    cr_assert_eq(json_array_size(sources), 3);
    for (size_t i = 0; i < 3; i++) {
        cr_assert_str_eq(text_in(json_array_get(sources, i), "path"), paths[i]);
        cr_assert_str_eq(text_in(json_array_get(sources, i), "sha256"),
                         text_of("%.64s", RUN_IN(scratch(""), "sha256sum", paths[i]).out));
    }
    json_t *vector = report_in("vksim-out/v.netlist");
    cr_assert(json_equal(json_object_get(vector, "design"), design));
    assert_contains(text_in(json_object_get(vector, "run"), "command"),
                    "-f my.f -D MORE_NS=500 -G SHORTER=-250 --top padded --title 'For you' "
                    "--revision 'B 2'");
}

/* vksim's master times SCL's high from when it reads it, so a pad that read its own drive would
 * show. */
Test(design, pads_read_the_bus_and_a_driven_one_is_contention)
{
    write_scratch("include/low.vh", "`define LOW_NS 1650\n");
    write_scratch("set/slow.vec", "pullup 3k\ncapacitance 100pF\n" READ_BACK);
    write_scratch("set/pushed.vec", VKL128_ON "write 00 A5\n");
    write_scratch("set/chatty.vec", VKL128_ON "wait 20ms\nwrite 00 EE\n");
#define RUN_SET(...)                                                                               \
    HERE("run", "set", PADDED, "-DMORE_NS=0", "-DRELEASE=OEN", "-GVENDOR=\"ecp5 & gowin\"",        \
         "-GPUSHED=8'hA5", "-GTICKS_A_LINE=2", __VA_ARGS__)
    assert_status(RUN_SET("--shard=1/1", "--out=shard", "--title=T"), 1);
    assert_status(HERE("merge", "shard", "--out", "vksim-out"), 1);
    cr_assert_str_eq(text_in(report_in("vksim-out"), "title"), "T");
    cr_assert_str_eq(text_in(json_object_get(report_in("vksim-out"), "design"), "name"), "padded");

    assert_contains(text_in(item_in("set/pushed", "contention"), "message"), "drives SDA high");
    cr_assert_str_eq(text_in(item_in("set/pushed", "contention"), "severity"), "fail");
    cr_assert_str_eq(text_in(report_in("vksim-out/set/slow"), "verdict"), "pass");
    json_t *padded = item_in("set/slow", "t_HIGH");

    /* 22 ms at 12 MHz are 132 000 lines, or over 4 MB. */
    const char *log = read_file(scratch("vksim-out/set/chatty/bench.log"));
    cr_assert(strlen(log) > 1 << 20 && strlen(log) < (1 << 20) + 100);
    assert_contains(log, "hello from ecp5 & gowin\ntick           2 of a long day\n");
    assert_contains(log, " bytes are left out here.\n");
    assert_contains(log + strlen(log) - 400, "no EE, please");
    assert_contains(text_in(item_in("set/chatty", "cut-off"), "message"), "no EE, please");

    write_scratch("vksim-out/set/pushed/bench.log", "mine");
    assert_status(HERE("run", "set/slow.vec"), 0);
    cr_assert_float_eq(worst_in("slow", "t_HIGH"), number_at(padded, "worst"), 0.01);
    cr_assert(!exists(scratch("vksim-out/set/chatty")));
    outcome blocked = RUN_SET("--shard=2/3");
    assert_status(blocked, 2);
    assert_contains(blocked.out, "bench.log: vksim did not write this file");
    cr_assert_str_eq(read_file(scratch("vksim-out/set/pushed/bench.log")), "mine");
}

Test(design, a_push_pull_scl_is_contention_and_nothing_else_in_a_netlist)
{
    write_scratch("include/low.vh", "`define LOW_NS 1650\n");
    write_scratch("v.vec", READ_BACK);
    assert_status(HERE("run", "v.vec", PADDED, "-DMORE_NS=0", "-DRELEASE=T", "--netlist"), 1);
    assert_contains(text_in(item_in("v.netlist", "contention"), "message"), "drives SCL high");
    cr_assert_eq(number_at(json_object_get(report_in("vksim-out"), "totals"), "failures"), 1);
}

Test(design, vhdl_is_synthesized_for_each_clock_of_a_sweep)
{
    write_scratch("v.vec", "part vk1024b\ncommand 01 29 03\nwrite 13 1 0*5\nexpect lit 19:0");
    outcome run = HERE("sweep", "v.vec", "--master", DESIGN("Wires.vhd"), "-Gstep_ns=4100",
                       "--from=1MHz", "--to=2MHz", "--steps=2", "--refine=0");
    assert_status(run, 0);
    assert_contains(run.out, "passes at every point from 1 MHz to 2 MHz");
    cr_assert_float_eq(worst_in("clock=1000000Hz", "t_CLK_low"), 5000, 0.01);
    cr_assert_float_eq(worst_in("clock=2000000Hz", "t_CLK_low"), 4500, 0.01);
}

Test(design, vhdl_under_an_adapter_gets_its_generics)
{
    write_scratch("v.vec", READ_BACK);
    const char *edits = "s/input  logic  *scl_i,/inout scl, sda/; /_oe_o,*$/d; /logic  *sda_i/d;"
                        "s/reg_i2c master/Reg_I2C #(.CLK_HZ(CLK_HZ), .PHASE_NS(PHASE_NS), "
                        ".Doubled(1)) master/; s/.scl_in(scl_i).*/.SCL(scl), .sda);/";
    write_scratch("adapter.sv", RUN("sed", edits, "docs/examples/master/adapter.sv").out);
    assert_status(HERE("run", "v.vec", "--master", "adapter.sv", "--master", DESIGN("Reg_I2C.vhd"),
                       "-I", project("docs/examples/master"), "-GPHASE_NS=375", "--rtl",
                       "--netlist"),
                  0);
    /* Three phases of twice 375 ns. */
    cr_assert_float_eq(worst_in("v", "t_LOW"), 2250, 0.01);
    cr_assert(json_equal(item_in("v", "t_LOW"), item_in("v.netlist", "t_LOW")));
}

Test(design, vksims_own_master_takes_a_title_and_a_revision)
{
    write_scratch("v.vec", VKL128_ON);
    outcome run =
        HERE("run", "v.vec", "--title=T", "--revision=7", "--set=vdd=5V", "--set=VDD=3.3V");
    assert_status(run, 0);
    assert_contains(run.err,
                    "--set vdd=5V is ignored: only the last counts, which is --set VDD=3.3V");
    json_t *design = json_object_get(report_in("vksim-out/v"), "design");
    cr_assert_str_eq(text_in(design, "name"), "vk_i2c_master");
    cr_assert_str_eq(text_in(design, "revision"), "7");
    cr_assert_str_eq(text_in(json_array_get(json_object_get(design, "sources"), 0), "path"),
                     "rtl/vk_i2c_master.sv");

    cr_assert_str_empty(HERE("run", "v.vec", "--shard=1/2", "--out=a", "--revision=7").err);
    HERE("run", "v.vec", "--shard=2/2", "--out=b", "--revision=8");
    assert_contains(HERE("merge", "a", "b", "--out=c").err, "their --revision differs");
    HERE("run", "v.vec", "--shard=2/2", "--out=b", "--revision=7", "--title=T");
    assert_contains(HERE("merge", "a", "b", "--out=c").err, "their --title differs");
}
