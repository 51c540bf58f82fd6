/* A design's signals and vksim's in one window of real GTKWave. */
#include "support/runs.h"

#include <stdlib.h>
#include <sys/stat.h>

#define SHORT_LOW "part vkl128\ntiming t_LOW=1250ns t_HIGH=1250ns\nwait 2ms\nwrite C0"

/* Runs `vksim view`, whose GTKWave prints each trace of the view with its value at the cursor. */
static outcome view(int screen, const char *folder, const char *with)
{
    write_scratch("look.tcl", "for {set i 0} {$i < 20} {incr i} {gtkwave::nop; after 20}\n"
                              "foreach name [gtkwave::getDisplayedSignals] {\n"
                              "  puts \"$name=[gtkwave::getTraceValueAtMarkerFromName $name];\"}\n"
                              "gtkwave::/File/Quit\n");
    setenv("SCRIPT", scratch("look.tcl"), 1);
    setenv("REAL_PATH", getenv("PATH"), 1);
    chmod(write_scratch("bin/gtkwave",
                        "#!/bin/sh\nPATH=$REAL_PATH exec gtkwave -S \"$SCRIPT\" \"$@\""),
          0755);
    mkdir(scratch("tmp"), 0777);
    outcome shown = RUN_IN(scratch(""), "timeout", "60", "xvfb-run", "-n", text_of("%d", screen),
                           "-a", "-s", "-screen 0 1600x1000x24 -nolisten tcp", "env",
                           text_of("PATH=%s:%s", scratch("bin"), getenv("PATH")),
                           text_of("TMPDIR=%s", scratch("tmp")), project("build/vksim"), "view",
                           folder, with ? "--with" : NULL, with);
    cr_assert_str_empty(found_in(scratch("tmp"), "vksim-*"));
    return shown;
}

Test(window, shows_the_masters_ports_and_state_at_the_violation)
{
    assert_status(play(SHORT_LOW), 1);
    const char *without = read_file(scratch("vksim-out/v/report.json"));
    assert_status(HERE("run", "v.vec", "--waves"), 1);
    cr_assert_str_eq(read_file(scratch("vksim-out/v/report.json")), without);
    cr_assert_str_empty(found_in(scratch("vksim-out"), "*.vksim-tmp*"));

    /* The cursor is on the first fall of SCL, where the master enters its phase Hold. */
    const char *seen = view(180, "vksim-out", NULL).out;
    assert_contains(seen, "vksim.scl=0;");
    assert_contains(seen, ".violation=t_LOW;\nmaster.phase_q[2:0]=");
    cr_assert(strstr(seen, "phase_q[2:0]=Hold;") || strstr(seen, "phase_q[2:0]=4;"), "%s", seen);
    assert_contains(seen, "master.clk_i=1;");
    assert_contains(seen, "master.scl_oe_o=1;");

    assert_status(HERE("check", "vksim-out/v/waves.fst", "--part", "vkl128", "--out", "again"), 1);
    assert_contains(read_file(scratch("again/summary.md")), "t_LOW is 1250 ns");
}

Test(window, shows_a_testbenchs_own_dump_in_the_same_time_base)
{
    assert_status(RUN("cp", "docs/examples/icarus/my_tb.v", scratch("")), 0);
    write_scratch("dump.v", "`timescale 1ns/1fs\nmodule dump; wire [3:0] state = my_tb.i;\n"
                            "initial begin $dumpfile(\"my.dump\"); $dumpvars; end endmodule\n");
    assert_status(RUN_IN(scratch(""), "sh", "-ec",
                         "iverilog -g2012 $(\"$0\" flags --icarus) -Pmy_tb.LOW_NS=1250 *.v -o tb",
                         project("build/vksim")),
                  0);
    static const char *const formats[] = {"-vcd", "-fst", "-fst-space"};
    for (int i = 0; i < 3; i++) {
        assert_status(RUN_IN(scratch(""), "vvp", "tb", formats[i], "+vksim_waves"), 1);
        outcome shown = view(200, "vksim-out", "my.dump");
        assert_status(shown, 0);
        /* The first bit is number 167, or 0xA7. */
        assert_contains(shown.out, ".violation=t_LOW;\ndump.state[3:0]=7;");
    }

    assert_contains(view(200, "vksim-out", "absent.fst").err, "absent.fst: No such file");
    write_scratch("notes.vcd", "no waves here");
    assert_contains(view(200, "vksim-out", "notes.vcd").err, "neither VCD nor FST");
    write_scratch_bytes("cut.fst", read_file(scratch("vksim-out/waves.fst")), 340);
    outcome cut = view(200, "vksim-out", "cut.fst");
    assert_status(cut, 2);
    assert_contains(cut.err, "cut.fst: the FST file is cut off");
}
