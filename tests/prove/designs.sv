// Designs of many makes for `vksim prove`, whose times can be read off by eye.

// One action a clock: START, nine bits, STOP. In clocks, t_LOW, t_HIGH, t_SU_STO and t_BUF are 2,
// and t_HD_STA, t_SU_DAT and t_HD_DAT are 1. With `hurry`, a low time is 1.
module steps (
    input  logic [5:0] place,
    input  logic       go, value, hurry, scl_low, sda_low,
    output logic [7:0] next
);
  always_comb begin
    next = {place + 6'd1, scl_low, sda_low};
    if (place == 0) next = go ? {6'd1, 2'b01} : 8'd0;
    else if (place == 1) next[1] = 1'b1;
    else if (place == 38) next[0] = 1'b1;
    else if (place == 41) next[0] = 1'b0;
    else if (place >= 42) next = 8'd0;
    else if (place[1:0] == 2 && hurry) next = {place + 6'd2, 1'b0, sda_low};
    else if (place[1:0] == 2) next[0] = !value;
    else if (place[1:0] == 3) next[1] = 1'b0;
    else if (place[1:0] == 1) next[1] = 1'b1;
  end
endmodule

`define STEPS(hurried) \
  logic [5:0] state; \
  logic [7:0] next; \
  steps steps (.place(state), .go, .value, .hurry(hurried), .scl_low, .sda_low, .next);
`define ALL {state, scl_low, sda_low}

module plain (input logic clk, rst, go, value, hurry, output logic scl_low, sda_low);
  `STEPS(hurry)
  always_ff @(posedge clk) `ALL <= rst ? 8'd0 : next;
endmodule

module async_low (input logic clk_i, rst_ni, go, value, output logic scl_low, sda_low);
  `STEPS(1'b0)
  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) `ALL <= 8'd0;
    else `ALL <= next;
endmodule

module no_reset (input logic clk, go, value, output logic scl_low, sda_low);
  initial {scl_low, sda_low} = 2'b00;
  logic [5:0] state = 6'd0;
  logic [7:0] next;
  steps steps (.place(state), .go, .value, .hurry(1'b0), .scl_low, .sda_low, .next);
  always_ff @(posedge clk) `ALL <= next;
endmodule

// Nothing ever sets or clears `fast`.
module unset_mode (input logic clk, rst, go, value, output logic scl_low, sda_low);
  logic fast;
  always_ff @(posedge clk) fast <= fast;
  plain core (.*, .hurry(fast));
endmodule

module pads #(parameter bit PUSHES = 0) (input logic clk, rst, go, value, inout wire scl, sda);
  logic scl_low, sda_low;
  plain core (.*, .hurry(1'b0));
  assign scl = scl_low ? 1'b0 : 1'bz;
  assign sda = sda_low ? 1'b0 : PUSHES ? 1'b1 : 1'bz;
endmodule

module ice40_pads (input logic clk, rst, go, value, inout wire scl, sda);
  wire scl_low, sda_low, scl_in, global_clk;
  SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(clk), .GLOBAL_BUFFER_OUTPUT(global_clk));
  listens core (.*, .clk(global_clk));
  SB_IO #(.PIN_TYPE(6'b101001)) scl_pad (.PACKAGE_PIN(scl), .OUTPUT_ENABLE(scl_low), .D_OUT_0(1'b0), .D_IN_0(scl_in));
  SB_IO #(.PIN_TYPE(6'b101001)) sda_pad (.PACKAGE_PIN(sda), .OUTPUT_ENABLE(sda_low), .D_OUT_0(1'b0));
endmodule

module in_a_vector (input logic [3:0] ins, output logic [7:4] outs);
  logic scl_low, sda_low;
  plain core (.clk(ins[0]), .rst(!ins[1]), .go(ins[2]), .value(ins[3]), .hurry(1'b0), .scl_low, .sda_low);
  assign outs = {!sda_low, 1'b0, !scl_low, 1'b1};
endmodule

// SDA moves half a clock late.
module both_edges (input logic clk, rst, go, value, output logic scl_low, sda_low);
  logic early;
  plain core (.clk, .rst, .go, .value, .hurry(1'b0), .scl_low, .sda_low(early));
  always_ff @(negedge clk) sda_low <= early;
endmodule

// The core runs at an eighth of the clock, and needs a reset that lasts for that long.
module divided (input logic clk, rst, go, value, output logic scl_low, sda_low);
  logic [1:0] count;
  logic slow;
  always_ff @(posedge clk) count <= count + 2'd1;
  always_ff @(posedge count[1]) slow <= !slow;
  plain core (.*, .clk(slow), .hurry(1'b0));
endmodule

// No run at random finds the key, which has to be written to a memory first.
module locked (
    input  logic clk, rst, go, value, write,
    input  logic [1:0] address,
    input  logic [15:0] word,
    output logic scl_low, sda_low
);
  logic [15:0] memory[4];
  initial for (int i = 0; i < 4; i++) memory[i] = '0;
  always_ff @(posedge clk) if (write) memory[address] <= word;
  plain core (.*, .hurry(memory[1] == 16'hC0DE && memory[2] == 16'hFACE));
endmodule

// It waits for 2**18 clocks after its reset, which is too deep for the engines.
module sleepy (input logic clk, rst, value, output logic scl_low, sda_low);
  logic [18:0] count;
  always_ff @(posedge clk) count <= rst ? '0 : count + !count[18];
  plain core (.*, .go(count[18]), .hurry(1'b0));
endmodule

// It waits for SCL, through one flip-flop only.
module listens (input logic clk, rst, go, value, scl_in, output logic scl_low, sda_low);
  `STEPS(1'b0)
  always_ff @(posedge clk)
    if (rst) `ALL <= 8'd0;
    else if (scl_low || scl_in) `ALL <= next;
endmodule

// SDA moves one clock before SCL falls.
module early_data (input logic clk, rst, go, value, output logic scl_low, sda_low);
  logic [2:0] count;
  logic late;
  `STEPS(1'b0)
  always_ff @(posedge clk) begin
    count <= rst ? 3'd0 : count + 3'd1;
    if (count == 0) `ALL <= rst ? 8'd0 : next;
    if (count == 7 && state == 13) sda_low <= value;
  end
endmodule

module decoded_pin (input logic clk, rst, go, value, output logic scl_low, sda_low);
  logic low, on;
  always_ff @(posedge clk) on <= 1'b1;
  plain core (.*, .hurry(1'b0), .scl_low(low));
  assign scl_low = low && on;
endmodule

// What is refused.

module second_clock (input logic clk, other, rst, start, value, output logic scl_low, sda_low);
  logic go;
  always_ff @(posedge other) go <= start;
  plain core (.*, .hurry(1'b0));
endmodule

module gated_clock (input logic clk, enable, rst, go, value, output logic scl_low, sda_low);
  wire gated = clk && enable;
  plain core (.*, .clk(gated), .hurry(1'b0));
endmodule

module latched (input logic clk, open, rst, start, value, output logic scl_low, sda_low);
  logic go;
  always @* if (open) go = start;
  plain core (.*, .hurry(1'b0));
endmodule

(* blackbox *) module secret (input logic a, output logic y);
endmodule

module boxed (input logic clk, rst, start, value, output logic scl_low, sda_low);
  logic go;
  secret unit (.a(start), .y(go));
  plain core (.*, .hurry(1'b0));
endmodule

module self_reset (input logic clk, rst, value, output logic scl_low, sda_low);
  logic [2:0] count;
  wire wraps = count == 5;
  always_ff @(posedge clk or posedge wraps)
    if (wraps) count <= 3'd0;
    else count <= count + 3'd1;
  plain core (.*, .go(count[1]), .hurry(1'b0));
endmodule

module huge (
    input  logic clk, rst, go, write,
    input  logic [19:0] address,
    output logic scl_low, sda_low
);
  logic memory[1<<20], value;
  always_ff @(posedge clk) begin
    if (write) memory[address] <= go;
    value <= memory[address];
  end
  plain core (.*, .hurry(1'b0));
endmodule

// The same things are no matter where the pins do not depend on them.
module elsewhere (input logic clk, other, open, rst, go, value, output logic scl_low, sda_low, a, b, c);
  plain core (.*, .hurry(1'b0));
  always_ff @(posedge other) a <= go;
  always @* if (open) b = go;
  secret unit (.a(go), .y(c));
endmodule

// Three wires: /CS, then two clocks on /WR and two on /RD, with an edge every eight clocks.
module reader (input logic clk, rst, go, value, output logic cs, wr, rd, data);
  logic [6:0] count;
  always_ff @(posedge clk) begin
    count <= rst || (count == 0 && !go) ? 7'd0 : count + 7'd1;
    cs <= count[6:3] == 0 || count[6:3] > 9;
    wr <= count[6:3] != 2 && count[6:3] != 4;
    rd <= count[6:3] != 6 && count[6:3] != 8;
    if (rst || count == 16 || count == 32) data <= value;
  end
endmodule

// With `rush`, SCL falls together with the SDA of a START.
module hasty_start (input logic clk, rst, go, value, rush, output logic scl_low, sda_low);
  `STEPS(1'b0)
  always_ff @(posedge clk) `ALL <= rst ? 8'd0 : state == 0 && go && rush ? {6'd2, 2'b11} : next;
endmodule

// It hurries only on an x, which `pick` can make in one of four ways.
module unknown #(parameter int WAY = 0) (
    input  logic       clk, rst, go, value,
    input  logic [2:0] pick,
    output logic       scl_low, sda_low
);
  logic left;
  always_ff @(posedge clk or posedge rst)
    if (rst) left <= 1'bx;
    else if (pick[0]) left <= 1'b0;
  wire [3:0] zeros = 4'd0;
  wire [2:0] quotient = 3'd6 / pick, rest = 3'd0 % pick;
  wire [3:0] ways = {rest == 3'd5, quotient == 3'd5, zeros[pick], left && !pick[0]};
  plain core (.*, .hurry(ways[WAY]));
endmodule
