// Holds the /CS, /WR, DATA bus to its timing limits, from the lines alone. It is synthesizable, for
// a formal flow, a simulator without DPI, or the FPGA itself. The default limits are those of the
// VK1024B and VK1072D under 4.5 V, and for /RD the HT1621's. Without /RD, tie rd_n_i high.
//
// The lines are sampled on clk_i, so an interval is a whole number of clocks. Pass lines that come
// from pads through a synchroniser first. The levels in the first clock after rst_i are no edges.
//
//   bit  0 F_CLK   1 t_CLK_low   2 t_CLK_high   3 t_su   4 t_h   5 t_su1   6 t_h1   7 t_CS
//        8 F_RD   9 t_RD_low   10 t_RD_high   11 t_CLK_max
//
// Not modelled: the slopes of edges.

// verilator lint_off TIMESCALEMOD
module vk_3wire_monitor #(
    parameter integer CLK_HZ        = 12_000_000,
    parameter integer F_CLK_HZ      = 150_000,
    parameter integer T_CLK_LOW_NS  = 3340,
    parameter integer T_CLK_HIGH_NS = 3340,
    parameter integer T_SU_NS       = 120,
    parameter integer T_H_NS        = 120,
    parameter integer T_SU1_NS      = 100,
    parameter integer T_H1_NS       = 100,
    parameter integer T_CS_NS       = 250,
    parameter integer F_RD_HZ       = 75_000,
    parameter integer T_RD_LOW_NS   = 6670,
    parameter integer T_RD_HIGH_NS  = 6670,
    parameter integer T_CLK_MAX_NS  = 0   // 0: the part has no such limit
) (
    input  logic        clk_i,
    input  logic        rst_i,      // synchronous; forgets the bus, and clears failed_o
    input  logic        cs_n_i,
    input  logic        wr_n_i,
    input  logic        data_i,
    input  logic        rd_n_i,
    output logic [11:0] failing_o,  // in this clock
    output logic [11:0] failed_o    // in any clock before
);
  // verilator lint_on TIMESCALEMOD

  function automatic integer cycles(input integer ns);
    cycles = 32'((64'd1 * ns * CLK_HZ + 64'd999_999_999) / 64'd1_000_000_000);
  endfunction

  // From the last bit to the first: the fewest clocks that fail t_CLK_max, and that pass the others.
  localparam integer WrPeriod = (CLK_HZ - 1) / F_CLK_HZ + 1, RdPeriod = (CLK_HZ - 1) / F_RD_HZ + 1;
  localparam integer TooLong = 32'(64'd1 * T_CLK_MAX_NS * CLK_HZ / 64'd1_000_000_000) + 1;
  localparam logic [12*32-1:0] Limits = {
    TooLong, cycles(T_RD_HIGH_NS), cycles(T_RD_LOW_NS), RdPeriod, cycles(T_CS_NS), cycles(T_H1_NS),
    cycles(T_SU1_NS), cycles(T_H_NS), cycles(T_SU_NS), cycles(T_CLK_HIGH_NS), cycles(T_CLK_LOW_NS),
    WrPeriod
  };

  logic [11:0] begins, ends, at_once;
  logic unused_sent;
  vk_3wire_intervals intervals (
      .clk_i, .rst_i, .cs_n_i, .wr_n_i, .data_i, .rd_n_i,
      .begins_o(begins), .ends_o(ends), .at_once_o(at_once), .sent_o(unused_sent)
  );

  for (genvar i = 0; i < 12; i++) begin : g_watch
    localparam integer Least = Limits[32*i+:32];
    localparam integer Bits = Least > 1 ? $clog2(Least) : 1;
    logic [Bits-1:0] left_q;  // clocks until the interval has that length
    always_ff @(posedge clk_i) begin
      if (rst_i) left_q <= '0;
      else if (begins[i]) left_q <= Least > 1 ? Bits'(Least - 1) : '0;
      else if (left_q != '0) left_q <= left_q - 1'b1;
    end
    wire shorter = at_once[i] ? Least > 0 : left_q != '0;
    assign failing_o[i] = ends[i] && (i == 11 ? T_CLK_MAX_NS > 0 && !shorter : shorter);
  end

  always_ff @(posedge clk_i) failed_o <= rst_i ? '0 : failed_o | failing_o;

endmodule

// Between which edges each of the monitor's intervals runs. `vksim prove` uses this module too. An
// interval that ends has lasted since it last began; or no time, if it is at once.
// verilator lint_off DECLFILENAME
// verilator lint_off TIMESCALEMOD
module vk_3wire_intervals (
    input  logic        clk_i, rst_i, cs_n_i, wr_n_i, data_i, rd_n_i,
    output logic [11:0] begins_o, ends_o, at_once_o,
    output logic        sent_o  // a bit of a frame
);
  // verilator lint_on TIMESCALEMOD
  // verilator lint_on DECLFILENAME

  logic primed_q, cs_n_q, wr_n_q, data_q, rd_n_q, rd_wired_q;
  wire awake = primed_q && !rst_i;
  wire rd_n = rd_n_i || !rd_wired_q;  // as by its pull-up, until it has been high
  wire opens = awake && cs_n_q && !cs_n_i;
  wire closes = awake && !cs_n_q && cs_n_i;
  wire data_moves = awake && data_q != data_i;
  wire wr_falls = awake && wr_n_q && !wr_n_i;
  wire rd_falls = awake && rd_n_q && !rd_n;

  // An edge together with one of /CS is inside the window. With /CS low from the start, a rise may
  // be the host leaving its reset, so the window opens with a fall of /WR.
  logic selected_q;
  wire selected = selected_q || opens || (wr_falls && !cs_n_i);
  wire wr_edge = awake && selected && wr_n_q != wr_n_i;
  wire rd_edge = awake && selected && rd_n_q != rd_n;
  wire any_edge = wr_edge || rd_edge;
  wire wr_rises = wr_edge && wr_n_i;
  wire rd_rises = rd_edge && rd_n;

  // Which intervals have begun: first those that a new window forgets.
  logic clocked_q, wr_rose_q, rd_rose_q, wr_last_q;
  logic opened_q, closed_q, wr_fell_q, rd_fell_q, data_moved_q, latched_q;

  always_ff @(posedge clk_i) begin
    {primed_q, cs_n_q, wr_n_q, data_q, rd_n_q} <= {!rst_i, cs_n_i, wr_n_i, data_i, rd_n || !primed_q};
    rd_wired_q   <= rd_wired_q || rd_n_i;
    selected_q   <= selected && !closes;
    clocked_q    <= !closes && (clocked_q || any_edge);
    wr_rose_q    <= !closes && (wr_rose_q || wr_rises);
    rd_rose_q    <= !closes && (rd_rose_q || rd_rises);
    wr_last_q    <= !closes && (wr_edge || (wr_last_q && !rd_edge));
    opened_q     <= opened_q || opens;
    closed_q     <= closed_q || closes;
    wr_fell_q    <= wr_fell_q || wr_falls;
    rd_fell_q    <= rd_fell_q || rd_falls;
    data_moved_q <= data_moved_q || data_moves;
    latched_q    <= wr_rises || (latched_q && !data_moves);
    if (rst_i) begin
      {rd_wired_q, selected_q, clocked_q, wr_rose_q, rd_rose_q, wr_last_q} <= '0;
      {opened_q, closed_q, wr_fell_q, rd_fell_q, data_moved_q, latched_q} <= '0;
    end
  end

  assign {begins_o[0], ends_o[0]} = {wr_rises, wr_rises && wr_rose_q};
  assign {begins_o[1], ends_o[1]} = {wr_falls, wr_rises && wr_fell_q};
  assign {begins_o[2], ends_o[2]} = {wr_rises, wr_falls && wr_rose_q};
  assign {begins_o[3], ends_o[3]} = {data_moves, wr_rises && (data_moves || data_moved_q)};
  assign {begins_o[4], ends_o[4]} = {wr_rises, data_moves && latched_q};
  assign {begins_o[5], ends_o[5]} = {opens, any_edge && !clocked_q && (opens || opened_q)};
  assign {begins_o[6], ends_o[6]} = {any_edge, closes && (any_edge || clocked_q)};
  assign {begins_o[7], ends_o[7]} = {closes, opens && closed_q};
  assign {begins_o[8], ends_o[8]} = {rd_rises, rd_rises && rd_rose_q};
  assign {begins_o[9], ends_o[9]} = {rd_falls, rd_rises && rd_fell_q};
  assign {begins_o[10], ends_o[10]} = {rd_rises, rd_falls && rd_rose_q};
  assign {begins_o[11], ends_o[11]} = {wr_edge, wr_edge && wr_last_q};
  assign at_once_o = {5'd0, any_edge, opens, 1'b0, data_moves, 3'd0};
  assign sent_o = wr_rises && (opens || opened_q);

endmodule
