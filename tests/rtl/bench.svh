// What the test benches share: a clock, a cycle count, settings and seeded random numbers. They run
// alike under Icarus Verilog, which also shows an x, and Verilator, which measures coverage.

logic clk = 1'b0;
always #1 clk = !clk;

integer cycle = 0;
always @(posedge clk) cycle <= cycle + 1;

`define SETTING(name, fallback) \
  integer name; \
  initial if (!$value$plusargs({`"name`", "=%d"}, name)) name = fallback;

`SETTING(seed, 1)
`SETTING(cycles, 20000)

// A hash of the seed, the cycle and `stream`, so that no draw depends on the order of processes.
function automatic logic [31:0] draw(input integer stream);
  logic [31:0] x;
  x = cycle * 32'h9E3779B1 + seed * 32'h7FEB352D + stream * 32'h846CA68B;
  x = (x ^ (x >> 16)) * 32'h85EBCA6B;
  x = (x ^ (x >> 13)) * 32'hC2B2AE35;
  draw = x ^ (x >> 16);
endfunction

function automatic logic one_in(input integer n, input integer stream);
  one_in = draw(stream) % n == 0;
endfunction

`define EXPECT(holds, what) if ((holds) !== 1'b1) $fatal(1, "%s, in cycle %0d with +seed=%0d", what, cycle, seed);

task automatic finish;
  $display("finished");
`ifdef COVERAGE
  $c("Verilated::threadContextp()->coveragep()->write();");  // the generated main does not
`endif
  $finish;
endtask
