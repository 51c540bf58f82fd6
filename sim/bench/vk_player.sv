// Gives the bench's master its clock and a vector's commands, and disturbs its lines. player.h
// decides all of it, and ports.h lays out the words.
//
// A wake of the scheduler costs more than a clock of the master. So the clock is a pulse of no
// width, unless VK_WHOLE_CLOCK is defined.

module vk_player (
    // verilator lint_off MULTIDRIVEN
    output logic        clk,
    // verilator lint_on MULTIDRIVEN
    output logic        rst, valid, flag,
    output logic [3:0]  select,
    output logic [15:0] word,
    input  logic        ready, idle, scl_i, sda_i,
    input  logic [9:0]  answer,
    input  logic [2:0]  pins,
    output logic [2:0]  lines
);
  /*verilator no_inline_module*/  // 5.006 gives an inlined module's delays the wrong unit
  /*verilator tracing_off*/

  import "DPI-C" function longint vk_bench_edge(int outputs);
  import "DPI-C" function int vk_bench_half_period();
  import "DPI-C" function longint vk_bench_play(longint now, int outputs);

  typedef struct packed {
    bit [15:0] word;
    bit [3:0]  select;
    bit [2:0]  cut, flip;
    bit        done, switches, supply, flag, valid, runs;
  } inputs_t;

  // verilator lint_off BLKSEQ
  // verilator lint_off ZERODLY
  // verilator lint_off UNUSEDSIGNAL
  inputs_t in, next;
  // verilator lint_on UNUSEDSIGNAL
  assign {word, select, flag, valid, rst} = {in.word, in.select, in.flag, in.valid, !in.runs};
  assign lines = pins & ~in.cut ^ in.flip;

  wire [14:0] outputs = {answer, idle, ready, pins};
  bit [62:0] gap;  // to the next rising edge, in ps
  bit attend, edges;
  bit [15:0] alarms;
  int unsigned alarm;
  longint at_edge, played;  // 5.006 calls a function once for each part of a concatenation

  initial begin
    clk = 0;
    forever begin
      #(gap) at_edge = vk_bench_edge(32'({sda_i, scl_i, outputs}));
      {gap, attend} = at_edge;
      clk = 1;
`ifdef VK_WHOLE_CLOCK
      gap -= 63'(vk_bench_half_period());
      #(vk_bench_half_period()) clk = 0;
`endif
    end
  end

  always @(posedge clk) begin
    edges <= edges ^ attend;
`ifndef VK_WHOLE_CLOCK
    clk <= 0;
`endif
  end

  // One item, since each costs every step of the simulation.
  wire [31:0] news = {alarms, edges, outputs};

  always @(news) begin
    do begin
      played = vk_bench_play($time, 32'({sda_i, scl_i, outputs}));
      {alarm, next} = played;
      if (next.switches) vk_bench.lcd.power(next.supply);
    end while (next.switches);
    in = next;  // beside a fork, Verilator 5.052 can lose a nonblocking assignment
    if (next.done) $finish;
    if (alarm != 0)
      fork
        #(alarm) alarms++;
      join_none
  end
  /*verilator tracing_on*/
endmodule
