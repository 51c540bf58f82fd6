// What the rules of both buses share. A rule is an assertion to the prover, and in a simulation
// ends the run with its name.

`ifndef RULE
`ifdef FORMAL
`define EVERY_CYCLE always @*
`define RULE(name, holds) name: assert (holds);
`else
`define EVERY_CYCLE always @(posedge clk)
`define RULE(name, holds) if ((holds) !== 1'b1) $fatal(1, "broken rule: %s", `"name`");
`endif

// For a proof: the monitor's stopwatch `name`, of `length` cycles, has no more left than `age` allows.
`define WATCH(name, length, age) \
  (* hierconn *) wire [most(1, $clog2(length))-1:0] name ; \
  always @* if (INVARIANTS && began && !\rules.rst_q ) assert (name == 0 || 32'(name ) + age <= (length));
`endif

// The fewest cycles, one at least, that last `ns`. Found by search, so as not to share a rounding
// mistake with the masters.
function automatic integer need(input integer ns);
  integer too_few, step;
  too_few = 0;
  for (step = 2048; step > 0; step = step / 2) begin
    if (64'd1_000_000_000 * (64'd1 * too_few + 64'd1 * step) < 64'd1 * ns * CLK_HZ) too_few = too_few + step;
  end
  need = too_few + 1;
endfunction

// A time that the monitors round up to so many cycles.
function automatic integer time_of(input integer cycles);
  time_of = 32'(64'd1_000_000_000 * cycles / (64'd1 * CLK_HZ));
endfunction

function automatic integer most(input integer a, input integer b);
  most = a > b ? a : b;
endfunction

// An age counts the cycles since an event, 0 in the cycle that shows it, and stops at 4095.
function automatic logic [11:0] older(input logic [11:0] age);
  older = &age ? age : age + 12'd1;
endfunction
