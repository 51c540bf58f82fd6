/* Which designs may be given a clock of no width. */
#include "build/clock_use.h"
#include "support/runs.h"

static bool only_rises(const char *body, const char *inner)
{
    return vk_takes_only_rises(text_of(
        "module top #(parameter N = 1) (input wire clk_i, d, output reg q);\n%s\nendmodule\n"
        "module inner (c, q); input c; output q; %s endmodule\n",
        body, inner));
}

Test(clock_use, a_rise_is_harmless_through_any_depth_of_ports)
{
    cr_assert(only_rises("always @(posedge clk_i or posedge d) q <= d;", ""));
    cr_assert(only_rises("inner u (.q(q), .c(clk_i));", "always @(posedge c) q <= 1;"));
    cr_assert(only_rises("// negedge clk_i\ninitial $display(\"clk_i\");", "assign q = c;"));
}

Test(clock_use, anything_else_needs_the_whole_clock)
{
    static const char *const cases[][2] = {
        {"always @(negedge clk_i) q <= d;", ""},
        {"always @(clk_i) q <= d;", ""},
        {"always @(posedge clk_i ^ d) q <= d;", ""},
        {"always @(negedge \\clk_i ) q <= d;", ""},
        {"always @* if (clk_i) q = d;", ""},
        {"wire n = !clk_i;", ""},
        {"wire same; assign same = clk_i;", ""},
        {"if (N > 1) begin always @(negedge clk_i) q <= d; end", ""},
        {"inner u (.c(clk_i));", "always @(negedge c) q <= 1;"},
        {"inner u (.c(clk_i));", "assign q = c;"},
        {"inner u (.c(~clk_i));", "always @(posedge c) q <= 1;"},
        {"inner u (clk_i, q);", "always @(negedge c) q <= 1;"},
        {"inner u (q, clk_i, q);", ""},
        {"inner u (.c(clk_i)); assign q = u.c;", ""},
        {"SB_DFFN u (.C(clk_i), .D(d), .Q(q));", ""},
        {"in_vhdl u (.*);", ""},
        {"", "endmodule module alias_of (.clk_i(x)); input x;"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        cr_assert_not(only_rises(cases[i][0], cases[i][1]), "%s %s", cases[i][0], cases[i][1]);
}

/* vk_3wire_master sets DATA up for 42 clocks of 12 MHz, and the falling edge takes half of one off.
 */
Test(clock_use, a_falling_edge_comes_half_a_clock_later)
{
    write_scratch(
        "late.sv",
        "module late #(parameter CLK_HZ = 1) (input clk_i, rst_i, cmd_valid_i, cmd_last_i,\n"
        "input [15:0] cmd_data_i, input [3:0] cmd_msb_i, output cmd_ready_o, idle_o, cs_n_o, "
        "wr_n_o, output reg data_o);\n"
        "wire data; vk_3wire_master #(.CLK_HZ(CLK_HZ)) inner (.data_o(data), .*);\n"
        "always @(negedge clk_i) data_o <= data; endmodule\n");
    write_scratch("v.vec", "part vk1024b\npowered yes\ncommand 01\n");
    assert_status(
        HERE("run", "v.vec", "--master", "late.sv", "--master", project("rtl/vk_3wire_master.sv")),
        0);
    cr_assert_float_eq(worst_of("t_su"), 41.5 / 0.012, 0.01);
}
