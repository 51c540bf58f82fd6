// A master for the /CS, /WR, DATA bus that works out its timing from CLK_HZ and times in ns.
//
// The defaults meet the 3 V columns of the VK1024B and VK1072D and the HT1621's minima at any clock
// from 1 to 200 MHz, with edges as slow as those allow (120 ns). The three outputs go straight to pads.
//
// A command is taken on a clock edge with cmd_valid_i and cmd_ready_o high. It sends
// cmd_data_i[cmd_msb_i:0], highest bit first: 1 to 16 bits. /CS falls before a frame's first
// command and rises after the one with cmd_last_i. In between, the master waits with /WR high.
//
//                              cmd_data_i                      cmd_msb_i  cmd_last_i
//   SYS EN                     {3'b100, 8'h01, 1'b0}           11         1
//   write from address 0x13    {3'b101, 6'h13}                 8          0
//     one nibble, then stop    {com0, com1, com2, com3}        3          1
//
//   /CS   ---.                                         .-------.
//            '-----------------------------------------'       '---
//   /WR   ---------.         .---------.         .-----------------
//                  '---------'         '---------'
//   DATA  ------------.-------------------.------------------------
//         ------------'-------------------'------------------------
//            |  a  |    b    |    c    |         |  d  |   e   |
//                     |  f   |     g      |
//   a T_SU1  b T_CLK_LOW  c T_CLK_HIGH  d T_H1  e T_CS  f T_SU  g T_H
//
// Each time is rounded up to whole clocks. DATA moves T_SU_NS before /WR rises, by default as /WR
// falls; the low time grows if that would leave less than T_H_NS.

// verilator lint_off TIMESCALEMOD
module vk_3wire_master #(
    parameter integer CLK_HZ        = 12_000_000,
    parameter integer T_CLK_LOW_NS  = 3450,
    parameter integer T_CLK_HIGH_NS = 3450,
    parameter integer T_SU_NS       = T_CLK_LOW_NS,
    parameter integer T_H_NS        = 350,
    parameter integer T_SU1_NS      = 600,
    parameter integer T_H1_NS       = 350,
    parameter integer T_CS_NS       = 350
) (
    input  logic        clk_i,
    input  logic        rst_i,        // synchronous; raises /CS at once and /WR a cycle later

    input  logic        cmd_valid_i,
    output logic        cmd_ready_o,
    input  logic [15:0] cmd_data_i,
    input  logic [3:0]  cmd_msb_i,
    input  logic        cmd_last_i,

    output logic        idle_o,       // /CS has been high for T_CS_NS and nothing is pending

    output logic        cs_n_o,
    output logic        wr_n_o,
    output logic        data_o
);
  // verilator lint_on TIMESCALEMOD

`ifndef __ICARUS__  // Icarus 11 has no elaboration-time $error
  if (CLK_HZ < 1) begin : g_bad_clock
    $error("vk_3wire_master: CLK_HZ must be positive");
  end
  if (T_CLK_LOW_NS < 0 || T_CLK_HIGH_NS < 0 || T_SU_NS < 0 || T_H_NS < 0 || T_SU1_NS < 0 ||
      T_H1_NS < 0 || T_CS_NS < 0) begin : g_bad_time
    $error("vk_3wire_master: a T_*_NS parameter is negative");
  end
`endif

  function automatic integer larger(input integer a, input integer b);
    larger = a > b ? a : b;
  endfunction

  function automatic integer cycles(input integer ns);
    cycles = larger(1, 32'((64'd1 * ns * CLK_HZ + 64'd999_999_999) / 64'd1_000_000_000));
  endfunction

  localparam integer HighCycles = cycles(T_CLK_HIGH_NS);
  localparam integer SetupCycles = cycles(T_SU_NS);
  // The part of the low time before DATA moves. It is skipped when it is empty.
  localparam integer HoldCycles =
      larger(0, larger(cycles(T_CLK_LOW_NS) - SetupCycles, cycles(T_H_NS) - HighCycles));
  localparam integer LeadCycles = cycles(T_SU1_NS);
  localparam integer TrailCycles = cycles(T_H1_NS);
  // A frame's last bit is held until the next frame's first.
  localparam integer GapCycles =
      larger(cycles(T_CS_NS), cycles(T_H_NS) - TrailCycles - LeadCycles - HoldCycles);

  localparam integer LongestBit = larger(HighCycles, larger(SetupCycles, HoldCycles));
  localparam integer Longest = larger(larger(LongestBit, GapCycles), larger(LeadCycles, TrailCycles));
  localparam integer TimerBits = larger(1, $clog2(Longest));

  typedef enum logic [2:0] {
    Gap   = 3'b000,
    Lead  = 3'b100,
    High  = 3'b101,
    Trail = 3'b110,
    Setup = 3'b111,
    Hold  = 3'b011
  } phase_e;

  (* fsm_encoding = "none" *) phase_e phase_q;
  logic [TimerBits-1:0] timer_q;
  logic                 expired_q;
  logic                 busy_q;  // a command was taken and has bits left
  logic [15:0]          word_q;
  logic [3:0]           index_q;
  logic                 last_q;
  // Active high, so that flip-flops which power up at 0 leave the bus idle until the reset.
  logic cs_q, wr_q;

  // {a phase of this length is over at once, it will be over in the next cycle}. The timer counts
  // up from 0, so it first has all the ones of a number when it equals that number.
  function automatic logic [1:0] progress(input logic [TimerBits-1:0] timer, input integer length);
    progress = {length == 1, &(timer | ~(TimerBits'(length - 2)))};
  endfunction

  logic in_hold, single_cycle, expiring;
  assign in_hold = HoldCycles > 0 && phase_q == Hold;

  always_comb begin
    case (phase_q)
      Lead:    {single_cycle, expiring} = progress(timer_q, LeadCycles);
      High:    {single_cycle, expiring} = progress(timer_q, HighCycles);
      Trail:   {single_cycle, expiring} = progress(timer_q, TrailCycles);
      Setup:   {single_cycle, expiring} = progress(timer_q, SetupCycles);
      default: {single_cycle, expiring} = progress(timer_q, in_hold ? HoldCycles : GapCycles);
    endcase
  end

  logic elapsed, advance, take, bit_ends, word_ends;
  assign elapsed = expired_q || single_cycle;
  assign advance = elapsed && (busy_q || phase_q == Trail);
  assign take = cmd_valid_i && cmd_ready_o;
  assign bit_ends = elapsed && phase_q == Setup;
  assign word_ends = bit_ends && index_q == '0;

  always_ff @(posedge clk_i) begin
    if (rst_i || advance) begin
      timer_q   <= '0;
      expired_q <= 1'b0;
    end else if (!expired_q) begin
      timer_q   <= timer_q + 1'b1;
      expired_q <= expiring;
    end
  end

  phase_e phase_d;
  always_comb begin
    case (phase_q)
      Lead, High: if (HoldCycles > 0) phase_d = Hold; else phase_d = Setup;
      Setup:      if (index_q == '0 && last_q) phase_d = Trail; else phase_d = High;
      Trail:      phase_d = Gap;
      default:    if (in_hold) phase_d = Setup; else phase_d = Lead;
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      phase_q <= Gap;
      cs_q    <= 1'b0;
      data_o  <= 1'b0;
    end else if (advance) begin
      phase_q <= phase_d;
      cs_q    <= phase_d != Gap;
      if (phase_d == Setup) data_o <= word_q[index_q];
    end
  end

  // A reset lets /WR rise only once /CS is high, or the chip would latch one more bit.
  always_ff @(posedge clk_i) begin
    if (!cs_q) wr_q <= 1'b0;
    else if (advance && !rst_i) wr_q <= phase_d == Setup || phase_d == Hold;
  end

  always_ff @(posedge clk_i) begin
    busy_q <= take || (busy_q && !word_ends && !rst_i);
    if (take) begin
      word_q  <= cmd_data_i;
      index_q <= cmd_msb_i;
      last_q  <= cmd_last_i;
    end else if (bit_ends) begin
      index_q <= index_q - 1'b1;
    end
  end

  assign cmd_ready_o = !busy_q && !rst_i;
  assign idle_o = !cs_q && elapsed && !busy_q;
  assign cs_n_o = !cs_q;
  assign wr_n_o = !wr_q;

endmodule
