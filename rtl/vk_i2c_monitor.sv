// Holds an I2C bus to its timing limits, from the two lines alone. It is synthesizable, for a formal
// flow, a simulator without DPI, or the FPGA itself. The default limits are Fast-mode's.
//
// The lines are sampled on clk_i, so an interval is a whole number of clocks. Pass lines that come
// from pads through a synchroniser first. The levels in the first clock after rst_i are no edges.
//
//   bit  0 f_SCL   1 t_LOW   2 t_HIGH   3 t_HD_STA   4 t_SU_STA
//        5 t_SU_STO   6 t_BUF   7 t_SU_DAT   8 t_HD_DAT   9 t_SP
//
// Not modelled: the slopes of edges, and a chip's spike filter. A spike sets t_SP, and is then
// timed like any other pulse.

// verilator lint_off TIMESCALEMOD
module vk_i2c_monitor #(
    parameter integer CLK_HZ      = 12_000_000,
    parameter integer F_SCL_HZ    = 400_000,
    parameter integer T_LOW_NS    = 1300,
    parameter integer T_HIGH_NS   = 600,
    parameter integer T_HD_STA_NS = 600,
    parameter integer T_SU_STA_NS = 600,
    parameter integer T_SU_STO_NS = 600,
    parameter integer T_BUF_NS    = 1300,
    parameter integer T_SU_DAT_NS = 100,
    parameter integer T_HD_DAT_NS = 0,
    parameter integer T_SP_NS     = 50
) (
    input  logic       clk_i,
    input  logic       rst_i,      // synchronous; forgets the bus, and clears failed_o
    input  logic       scl_i,
    input  logic       sda_i,
    output logic [9:0] failing_o,  // in this clock
    output logic [9:0] failed_o    // in any clock before
);
  // verilator lint_on TIMESCALEMOD

  function automatic integer cycles(input integer ns);
    cycles = 32'((64'd1 * ns * CLK_HZ + 64'd999_999_999) / 64'd1_000_000_000);
  endfunction

  // The fewest clocks that pass, for each interval of vk_i2c_intervals, from the last to the first.
  localparam integer Period = (CLK_HZ - 1) / F_SCL_HZ + 1;
  localparam integer Pulse = 32'(64'd1 * T_SP_NS * CLK_HZ / 64'd1_000_000_000) + 1;
  localparam logic [13*32-1:0] Limits = {
    Pulse, 32'd1, cycles(T_SU_STA_NS), Pulse, cycles(T_HD_DAT_NS), cycles(T_SU_DAT_NS),
    cycles(T_BUF_NS), cycles(T_SU_STO_NS), cycles(T_SU_STA_NS), cycles(T_HD_STA_NS),
    cycles(T_HIGH_NS), cycles(T_LOW_NS), Period
  };

  logic [12:0] begins, pauses, ends, at_once, too_short;
  logic unused_sent;
  vk_i2c_intervals #(.CLK_HZ(CLK_HZ)) intervals (
      .clk_i, .rst_i, .scl_i, .sda_i,
      .begins_o(begins), .pauses_o(pauses), .ends_o(ends), .at_once_o(at_once), .sent_o(unused_sent)
  );

  for (genvar i = 0; i < 13; i++) begin : g_watch
    localparam integer Least = Limits[32*i+:32];
    localparam integer Bits = Least > 1 ? $clog2(Least) : 1;
    logic [Bits-1:0] left_q;  // clocks until the interval is long enough
    always_ff @(posedge clk_i) begin
      if (rst_i) left_q <= '0;
      else if (begins[i]) left_q <= Least > 1 ? Bits'(Least - 1) : '0;
      else if (left_q != '0 && !pauses[i]) left_q <= left_q - 1'b1;
    end
    assign too_short[i] = ends[i] && (at_once[i] ? Least > 0 : left_q != '0);
  end

  assign failing_o = too_short[9:0] | {too_short[12:11], 3'b000, too_short[10], 4'b0000};
  always_ff @(posedge clk_i) failed_o <= rst_i ? '0 : failed_o | failing_o;

endmodule

// Between which edges each interval runs. `vksim prove` uses this module too. An interval that ends
// has lasted since it last began, less the clocks in which it paused; or no time, if it is at once.
//
//   0 to 8  as the monitor's bits       10  SCL's rise to a START on the idle bus
//   9       any pulse of SCL            11  SDA moved just before SCL fell: a negative hold time
//                                       12  a pulse of SDA during which SCL was high
// verilator lint_off DECLFILENAME
// verilator lint_off TIMESCALEMOD
module vk_i2c_intervals #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  logic        clk_i, rst_i, scl_i, sda_i,
    output logic [12:0] begins_o, pauses_o, ends_o, at_once_o,
    output logic        sent_o  // the eighth bit of a byte
);
  // verilator lint_on TIMESCALEMOD
  // verilator lint_on DECLFILENAME

  // UM10204 has chips bridge 300 ns of SCL's fall, so a move of SDA that close before it is data.
  localparam integer Bridge = 32'((64'd300 * CLK_HZ + 64'd999_999_999) / 64'd1_000_000_000);
  localparam integer BridgeBits = Bridge > 1 ? $clog2(Bridge) : 1;

  logic primed_q, scl_q, sda_q;
  wire fell = primed_q && !rst_i && scl_q && !scl_i;
  wire rose = primed_q && !rst_i && !scl_q && scl_i;
  wire moved = primed_q && !rst_i && sda_q != sda_i;
  wire flips = moved && scl_q && scl_i;  // together with an edge of SCL, a move is data
  wire data = moved && !flips;

  // Within a transfer a flip is in doubt until the bridge has passed, but for a START before a byte.
  logic doubt_q, busy_q;
  logic [BridgeBits-1:0] bridge_q;
  logic [3:0] bits_q;
  wire early = fell && doubt_q && bridge_q != '0;
  wire settles = !rst_i && doubt_q && (bridge_q == '0 || flips);
  wire stopped = settles && sda_q;
  wire restarted = settles && !sda_q;
  wire busy = busy_q && !stopped;
  wire [3:0] bits = settles ? 4'd0 : bits_q;
  wire doubts = flips && busy && (sda_i || bits > 4'd1);
  wire doubt = doubts || (doubt_q && !settles && !early);
  wire starts = flips && !sda_i && !doubts;
  wire lone_stop = flips && sda_i && !busy;

  // Which intervals have begun.
  logic holding_q, free_q, risen_q, periodic_q, changed_q, scl_moved_q, sda_moved_q, exposed_q;
  wire holding = restarted || (holding_q && !stopped);
  wire free = free_q || stopped;
  wire risen = risen_q && !stopped;
  wire periodic = periodic_q && !settles;

  always_ff @(posedge clk_i) begin
    {primed_q, scl_q, sda_q} <= {!rst_i, scl_i, sda_i};
    doubt_q     <= doubt;
    bridge_q    <= doubts ? BridgeBits'(Bridge - 1) : doubt ? bridge_q - 1'b1 : '0;
    busy_q      <= busy || starts;
    bits_q      <= starts || (fell && bits == 4'd9) ? 4'd0 : bits + 4'(rose && busy);
    holding_q   <= starts || (holding && !fell);
    free_q      <= lone_stop || (free && !starts);
    risen_q     <= rose || (risen && !lone_stop);
    periodic_q  <= rose ? busy : periodic && !starts;
    changed_q   <= !rose && (data || changed_q);
    scl_moved_q <= scl_moved_q || rose || fell;
    sda_moved_q <= sda_moved_q || moved;
    exposed_q   <= scl_i || (exposed_q && !moved);
    if (rst_i) begin
      {doubt_q, busy_q, bits_q, bridge_q, holding_q, free_q, risen_q, periodic_q} <= '0;
      {changed_q, scl_moved_q, sda_moved_q} <= '0;
    end
  end

  assign {begins_o[0], ends_o[0]} = {rose, rose && periodic};
  assign {begins_o[1], ends_o[1]} = {fell, rose && busy};
  assign {begins_o[2], ends_o[2]} = {rose, fell && busy && !holding};
  assign {begins_o[3], ends_o[3]} = {flips && !sda_i, fell && holding};
  assign {begins_o[4], ends_o[4]} = {rose, (starts && busy) || restarted};
  assign {begins_o[5], ends_o[5]} = {rose, stopped && risen_q};
  assign {begins_o[6], ends_o[6]} = {flips && sda_i, starts && free};
  assign {begins_o[7], ends_o[7]} = {data, rose && busy && (data || changed_q)};
  assign {begins_o[8], ends_o[8]} = {fell, data && busy};
  assign {begins_o[9], ends_o[9]} = {rose || fell, (rose || fell) && scl_moved_q};
  assign {begins_o[10], ends_o[10]} = {rose, starts && !busy && risen};
  assign {begins_o[11], ends_o[11]} = {early, early};
  assign {begins_o[12], ends_o[12]} = {moved, moved && sda_moved_q && (exposed_q || scl_i)};
  assign pauses_o = {7'd0, doubt && sda_i, doubt && !sda_i, 4'd0};
  assign at_once_o = {2'b01, 2'd0, fell, data, 7'd0};
  assign sent_o = rose && busy && bits == 4'd7;

endmodule
