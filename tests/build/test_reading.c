/* Reading a user's design: lists, parameters, VHDL, and each tool's errors. No bench is built. */
#include "support/runs.h"
#include "support/upsets.h"

#include "build/inspect.h"
#include "build/stage.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define IEEE "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"

/* A master lasts as long as its process. */
static vk_master masters[64], *master;
static vk_error error;

static bool name(const char *const *flags)
{
    master = master ? master + 1 : masters;
    cr_assert(chdir(scratch("")) == 0);
    return vk_master_name(master, flags, NULL, &error);
}

static bool read_design(const char *const *flags)
{
    return name(flags) && vk_master_read(master, 12000000, scratch(""), &error);
}

#define READ(...) read_design(VK_LIST(__VA_ARGS__))

static void assert_refused(bool accepted, const char *says)
{
    cr_assert(!accepted, "no error says %s", says);
    assert_contains(error.text, says);
    cr_assert(!strchr(error.text, '\n') && !strstr(error.text, "vksim_link"), "%s", error.text);
}

/* What Yosys makes of the output y, for these inputs. */
static const char *evaluate(const char *inputs)
{
    const char *script =
        text_of("proc; flatten; tee -q -o " VK_TOOL_FOLDER "/y.txt eval %s -show y", inputs);
    cr_assert(vk_master_yosys(master, 12000000, scratch(""), script, &error), "%s", error.text);
    return read_file(scratch("y.txt"));
}

static const char *joined(const vk_arguments *list)
{
    const char *text = "";
    for (size_t i = 0; i < list->count; i++)
        text = text_of("%s%s|", text, list->words[i]);
    return text;
}

Test(lists, are_read_as_verilator_reads_them_however_they_are_saved)
{
    static const char text[] = "// files\r\na.v /* b.v\r\n c.v */ $(SUB)/b.v \\\r\n# flags\r\n"
                               "-F sub/more.f -GA=8'hFF -G B=\\\"x\\\" -GC=0x1F -GA=2 -Wall\r\n"
                               "./a.v +define+X+Y=1 -DZ --top-module top";
    char wide[2 * sizeof text] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    write_scratch("a.v", "");
    write_scratch("sub/b.v", "");
    write_scratch("sub/c d.v", "");
    write_scratch("sub/more.f", "\xEF\xBB\xBF-v \"c d.v\" -I.");
    write_scratch("narrow.f", text);
    write_scratch_bytes("wide.f", wide, sizeof wide);
    setenv("SUB", "sub", 1);
    for (int i = 0; i < 2; i++) {
        cr_assert(name(VK_LIST("-f", i ? "wide.f" : "narrow.f")), "%s", error.text);
        cr_assert_str_eq(joined(&master->files), "a.v|sub/b.v|sub/c d.v|");
        cr_assert_str_eq(joined(&master->includes), "sub/./|");
        cr_assert_str_eq(joined(&master->parameters), "A=2|B=\"x\"|C='h1F|");
        cr_assert_str_eq(joined(&master->defines), "X|Y=1|Z|");
        cr_assert_str_eq(master->top, "top");
    }
}

Test(lists, a_mistake_has_its_file_and_line)
{
    static const char *const cases[][2] = {
        {"\nabsent.v", "my.f:2: absent.v: No such file"},
        {"-f my.f", "my.f:1: lists are nested over 16 deep"},
        {"\n\n-f absent.f", "my.f:3: absent.f: cannot read"},
        {"$VKSIM_UNSET/a.v", "my.f:1: the environment has no variable VKSIM_UNSET"},
        {"${A/a.v", "my.f:1: a $ begins a variable"},
        {"\"a.v", "my.f:1: a quotation mark is not closed"},
        {"\n/*\n\n", "my.f:2: this comment is not closed"},
        {"--trace", "my.f:1: vksim does not take --trace"},
        {"-y", "my.f:1: -y needs a value"},
        {"+incdir+absent", "my.f:1: absent: there is no such folder"},
        {"-GW", "my.f:1: -G W: give a value"},
        {"-D1X", "\"1X\" cannot be a name"},
        {"-GCLK_HZ=5", "--set clock=27MHz"},
        {"-DX", "no file of one is named"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        write_scratch("my.f", cases[i][0]);
        assert_refused(name(VK_LIST("-f", "my.f")), cases[i][1]);
    }
}

Test(reading, any_top_gets_its_parameters_and_clk_hz_only_if_it_has_that)
{
    write_scratch("a/top.v",
                  "`include \"own.vh\"\nmodule top #(parameter W = 1, S = \"\", R = 0.5)\n"
                  "(output [W-1:0] y); localparam CLK_HZ = 1; wire [3:0] low; sub s(low);\n"
                  "assign y = {S == \"a; b\", R > 1.25, `OWN, low};\nendmodule");
    write_scratch("b/sub.v", "`include \"own.vh\"\nmodule sub(output [3:0] y);\n`ifdef SYNTHESIS\n"
                             "assign y = `OWN;\n`endif\nendmodule");
    write_scratch("a/own.vh", "`define OWN 2'd1");
    write_scratch("b/own.vh", "`undef OWN\n`define OWN 4'd9");
#define FILES "--master", "a/top.v", "--master", "b/sub.v"
    cr_assert(READ(FILES, "-G", "W=4'd8", "-G", "S=\"a; b\"", "-G", "R=1.5"), "%s", error.text);
    cr_assert(!master->has_clock_hz && master->port_count == 1 && master->ports[0].bits == 8);
    assert_contains(evaluate(""), "8'11011001");
    cr_assert_str_eq(master->sources[2].path, "a/own.vh");

    vk_digest first = master->digest;
    cr_assert(READ(FILES, "-G", "W=4'd8", "-G", "S=\"a; b\"", "-G", "R=1.0"));
    cr_assert_str_neq(master->digest.hex, first.hex);
    assert_refused(READ(FILES, "-G", "WIDTH=8"), "a/top.v:2: top has no parameter WIDTH");
    assert_refused(READ(FILES, "-G", "S=abc"), "-G 'S=\"text\"'");
    assert_refused(READ(FILES, "-G", "W=2'd4"), "a number that fits its size");
}

Test(reading, an_error_of_verilator_or_yosys_is_one_line_with_its_place)
{
    static const char *const cases[][2] = {
        {"wire a b;", "my rtl/top.sv:2:8: syntax error"},
        {"absent u(y);", "my rtl/top.sv:2:1: no file has a module absent"},
        {"SB_HFOSC u(.CLKHF(y));", "my rtl/top.sv:2:1: no file has a module SB_HFOSC"},
        {"SB_GB u(.OUT(y));", "my rtl/top.sv:2:10: Pin not found: 'OUT'"},
        {"`include \"absent.vh\"", "my rtl/top.sv:2:10: there is no include file absent.vh"},
        {"assign y = `ONE;", "my rtl/top.sv:2:12: the macro `ONE is not defined"},
        {"if (1) $error(\"too slow\");", "my rtl/top.sv:2:8: too slow (Verilator)"},
        {"if (1) $fatal(1, \"too slow\");", "my rtl/top.sv:2:8: too slow (Verilator)"},
        {"tran t(y, y);", "my rtl/top.sv:2:6: Unsupported"},
        {"logic q; always @(posedge q or posedge y) q <= 1;", "my rtl/top.sv:2: Multiple edge"},
        {"/* synopsys translate_off */ string s; /* synopsys translate_on */\nstring t;",
         "my rtl/top.sv:3: syntax error"},
        {"`include \"own.vh\"", "my rtl/own.vh:1:8: syntax error"},
        {"`include \"outer.vh\"", "my rtl/outer.vh:1:10: there is no include file inner.vh"},
        {"string s;", "my rtl/top.sv:2: syntax error"},
        {"`ifdef YOSYS\nabsent u(y);\n`endif", "my rtl/top.sv:3: no file has a module absent"},
        {"`ifdef SYNTHESIS\n`include \"absent.vh\"\n`endif",
         "my rtl/top.sv:3:10: there is no include"},
    };
    write_scratch("my rtl/outer.vh", "`include \"inner.vh\"");
    write_scratch("my rtl/own.vh", "wire a b;");
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        write_scratch("my rtl/top.sv",
                      text_of("module top(output y);\n%s\nendmodule\n", cases[i][0]));
        assert_refused(READ("--master", "my rtl/top.sv") &&
                           vk_master_yosys(master, 1, scratch(""), "proc", &error),
                       cases[i][1]);
    }
}

Test(reading, c_code_that_a_bench_lacks_is_named)
{
    write_scratch("v.vec", "part vk1024b\ncommand 01");
    const char *ours = read_file(project("rtl/vk_3wire_master.sv"));
    write_scratch("my.sv",
                  text_of("import \"DPI-C\" function void mine();\n%.*sinitial mine();\nendmodule",
                          (int)(strstr(ours, "endmodule") - ours), ours));
    outcome run = HERE("run", "v.vec", "--master", "my.sv", "--top", "vk_3wire_master");
    assert_status(run, 2);
    assert_contains(run.err, ": the design calls the C function mine");
    cr_assert_eq(lines_in(run.err), 1);
}

/* GHDL 2.0's own Verilog gets each of these wrong. */
Test(vhdl, computes_what_the_vhdl_says)
{
    static const char *const cases[][2] = {
        {"0", "8'11111101"}, /* -7 / 2 = -3 */
        {"1", "8'00000001"}, /* -7 mod 2 = 1 */
        {"2", "8'11111111"}, /* -7 rem 2 = -1 */
        {"3", "8'00000111"}, /* abs -7 */
        {"4", "8'11111110"}, /* -7 shifted right by 2 = -2 */
        {"5", "8'00010010"}, /* the top of a long constant */
        {"6", "8'11111001"}, /* when others */
    };
    write_scratch(
        "top.vhd",
        "\xEF\xBB\xBF-- \xE2\x82\xAC\r\n" IEEE
        "entity TOP is port (A, B: in signed(7 downto 0); input: in natural range 0 to 7;\n"
        "  Y: out signed(7 downto 0)); end;\narchitecture rtl of top is\n"
        "signal long: signed(39 downto 0); begin\n"
        "long <= x\"123456789A\" when a < 0 else resize(b, 40);\n"
        "with input select y <= a / b when 0, a mod b when 1, a rem b when 2, abs a when 3,\n"
        "  shift_right(a, 2) when 4, long(39 downto 32) when 5, a when others;\nend;");
    cr_assert(READ("--master", "top.vhd"), "%s", error.text);
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_contains(evaluate(text_of("-set a 8'hF9 -set b 2 -set input %s", cases[i][0])),
                        cases[i][1]);
}

static const char core[] = IEEE
    "package kinds is subtype seven is std_logic_vector(6 downto 0); type speed is (slow, fast); "
    "end;\n" IEEE "use work.kinds.all; entity core is generic (\n"
    "  N : integer := 0; Address : seven := 7x\"0\"; Mode : speed := slow; Name : string := \"\";\n"
    "  Level : std_logic := '0'; Delay : time := 1 ns; Wide : unsigned(N downto 0) := (others => "
    "'0'));\n"
    "port (y : out std_logic_vector(10 downto 0)); end;\n"
    "architecture rtl of core is begin\n"
    "assert N < 9 report \"N is too large\" severity failure;\n"
    "y(10 downto 3) <= Address & Level; y(2) <= '1' when N = -3 else '0';\n"
    "y(1) <= '1' when Mode = fast else '0'; y(0) <= '1' when Name = \"a b\" else '0'; end;";

static bool read_under(const char *instance)
{
    write_scratch("top.v", text_of("module top(output [10:0] y);\n%s\nendmodule", instance));
    return READ("--master", "top.v", "--master", "core.vhd");
}

Test(vhdl, a_generic_takes_effect_or_is_refused)
{
    write_scratch("core.vhd", core);
    cr_assert(READ("--master", "core.vhd", "-G", "n=-3", "-G", "ADDRESS=62", "-G", "Mode=fast",
                   "-G", "Name=\"a b\"", "-G", "Level='1'"),
              "%s", error.text);
    assert_contains(evaluate(""), "11'01111101111");
    cr_assert(read_under("Core #(.N(-3), .address(7'h3E), .MODE(\"fast\"), .Name(\"a b\"), "
                         ".Level(1)) u(.Y(y));\n"
                         "if (0) core #(.N(9)) unused(.y());"),
              "%s", error.text);
    assert_contains(evaluate(""), "11'01111101111");

    static const char *const flags[][2] = {
        {"M=1", "core.vhd:4: core has no generic M"},
        {"N=many", "core.vhd:5: the generic N, of type integer, cannot be many"},
        {"Address=128", "core.vhd:5: the generic Address, of type seven, cannot be 128"},
        {"Address=\"01\"", "cannot be \"01\""},
        {"Mode=medium", "core.vhd:"},
        {"Delay=2", "core.vhd:6: GHDL cannot set the generic Delay"},
        {"Wide=1", "its length is not a plain number"},
        {"clk_hz=1", "--set clock=27MHz"},
        {"N=9", "core.vhd:9:1: (assertion failure): N is too large"},
    };
    for (size_t i = 0; i < VK_COUNT(flags); i++)
        assert_refused(READ("--master", "core.vhd", "-G", flags[i][0]), flags[i][1]);

    static const char *const instances[][2] = {
        {"core #(3) u(.y(y));", "top.v:2: core is VHDL, so give its generics and ports by name"},
        {"core u(y);", "top.v:2: core is VHDL"},
        {"core #(.M(3)) u(.y(y));", "core.vhd:4: core has no generic M"},
        {"core u(.y(y)); defparam u.N = 3;", "top.v:2:"},
        {"core u(.z(y));", "top.v:2:"},
        {"for (genvar i = 0; i < 2; i++) core #(.N(i)) u(.y());",
         "top.v:2: this instance of the VHDL entity core is made more than once"},
    };
    for (size_t i = 0; i < VK_COUNT(instances); i++)
        assert_refused(read_under(instances[i][0]), instances[i][1]);
}

Test(vhdl, what_cannot_be_read_or_would_be_synthesized_wrongly_is_refused)
{
    static const char *const cases[][2] = {
        {"y <= a a;", "my top.vhd:4:"},
        {"y <= absent;", "my top.vhd:4:6: no declaration for \"absent\" (GHDL)"},
        {"y <= a when i = 0 else \"ZZ\"; p <= y(i);",
         "my top.vhd:2: this pin's 'Z' comes out of a vector"},
        {"process (c) begin if rising_edge(c) then y(i) <= a(0); end if; end process;",
         "GHDL's synthesis has lost a register"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        write_scratch("my top.vhd",
                      text_of(IEEE
                              "entity top is port (p: inout std_logic; c: in std_logic; i: in "
                              "natural range 0 to 1; "
                              "a: in unsigned(1 downto 0); y: out unsigned(1 downto 0)); end;\n"
                              "architecture rtl of top is begin\n%s\nend;",
                              cases[i][0]));
        write_scratch("my.f", "\"my top.vhd\" --top top");
        assert_refused(READ("-f", "my.f"), cases[i][1]);
    }
}

Test(vhdl, a_register_may_hold_a_z_and_a_component_may_be_a_cell)
{
    write_scratch(
        "top.vhd",
        IEEE "entity top is port (c, low, free: in std_logic; y: inout std_logic); end;\n"
             "architecture rtl of top is signal g: std_logic;\n"
             "component BUFG port (I: in std_logic; O: out std_logic); end component; begin\n"
             "u: BUFG port map (c, g); process (g) begin if rising_edge(g) then\n"
             "if low then y <= '0'; elsif free then y <= 'Z'; end if; end if; end process; end;");
    cr_assert(READ("--master", "top.vhd"), "%s", error.text);
    cr_assert(vk_master_yosys(master, 1, scratch(""),
                              "proc; write_verilog " VK_TOOL_FOLDER "/net.v", &error),
              "%s", error.text);
    write_scratch("tb.v", "module tb; reg c = 0, low, free; wire y; top u(.*);\n"
                          "task step(input [1:0] in); {low, free} = in; #1 c = 1; #1 c = 0; "
                          "$write(\"%b\", y); endtask\n"
                          "initial begin step(2); step(0); step(1); step(0); end endmodule");
    assert_status(RUN_IN(scratch(""), "iverilog", "-g2012", "tb.v", "net.v"), 0);
    cr_assert_str_eq(RUN_IN(scratch(""), "vvp", "a.out").out, "00zz");
}

Test(interrupt, while_the_master_is_read_leaves_no_old_pass_and_no_tool)
{
    write_scratch("v.vec", VKL128_ON);
    assert_status(HERE("run", "v.vec"), 0);
    write_scratch("my.v", "module my; endmodule");
    /* Like Verilator's own script, it leaves the work to a child. */
    chmod(write_scratch("bin/verilator",
                        text_of("#!/bin/sh\n[ $1 = -V ] && PATH='%s' exec verilator -V\n"
                                "sleep 60 &\necho $! >'%s.new'; mv '%s.new' '%s'; wait\n",
                                getenv("PATH"), scratch("child"), scratch("child"),
                                scratch("child"))),
          0755);
    setenv("PATH", text_of("%s:%s", scratch("bin"), getenv("PATH")), 1);
    pid_t run = START(project("build/vksim"), "run", "v.vec", "--master", "my.v");
    for (int i = 0; i < 3000 && !exists(scratch("child")); i++)
        usleep(10000);
    kill(run, SIGTERM);
    cr_assert_eq(await_exit(run), 128 + SIGTERM);
    cr_assert(!exists(text_of("/proc/%ld", strtol(read_file(scratch("child")), NULL, 10))));
    cr_assert_str_empty(found_in(scratch("vksim-out"), "report.json"));
}
