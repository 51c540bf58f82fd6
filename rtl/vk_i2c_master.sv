// An I2C master that works out its bus timing from CLK_HZ and times in ns.
//
// The defaults meet the VK2C24B, the VKL128 and Fast-mode I2C at any clock from 1 to 200 MHz,
// with edges as slow as those allow (300 ns). It must be the only master on its bus.
//
// Pads, each with a pull-up:
//   assign scl = scl_oe_o ? 1'b0 : 1'bz;   assign scl_i = scl;
//   assign sda = sda_oe_o ? 1'b0 : 1'bz;   assign sda_i = sda;
//
// A command is taken on a clock edge with cmd_valid_i and cmd_ready_o high.
//
//   cmd_op_i  does                                                     response
//   0 START   START, or repeated START inside a transfer               none
//   1 STOP    STOP                                                     none
//   2 WRITE   sends cmd_data_i; the address is a byte like any other   rsp_nack_o: not acknowledged
//   3 READ    receives a byte; set cmd_nack_i on the last one          rsp_data_o
//
// A response stays until rsp_ready_i is high, and no command is taken before that: tie rsp_ready_i
// high to ignore it. It holds the nine bits seen on SDA, so after a WRITE rsp_data_o differs from
// the byte only if something held SDA low. Between commands the master waits with SCL low.
// On a free bus, READ with cmd_nack_i and then STOP is the nine-clock bus clear.
//
//          START          bit             repeated START        STOP     START
//   SCL  ---------.         .------.         .--------.       .---------------
//                 '---------'      '---------'        '-------'
//   SDA  ---.         .--------------------------.                 .-------.
//           '---------'                          '-----------------'       '--
//           |  a  | b |  c  |  d   |         | e | a  |       | f  |   g   |
//                 |    h    |
//   a T_HD_STA  b T_HD_DAT  c T_SU_DAT  d T_HIGH  e T_SU_STA  f T_SU_STO  g T_BUF  h T_LOW
//
// Each time is rounded up to whole clocks. d, e and f count from when SCL is really high, so a
// slow rise or a device that stretches the clock cannot shorten them. SDA moves T_SU_DAT_NS before
// SCL rises; the low time grows if that would leave less than T_HD_DAT_NS.

// verilator lint_off TIMESCALEMOD
module vk_i2c_master #(
    parameter integer CLK_HZ      = 12_000_000,
    parameter integer T_LOW_NS    = 1650,
    parameter integer T_HIGH_NS   = 850,
    parameter integer T_HD_STA_NS = 1000,
    parameter integer T_SU_STA_NS = 850,
    parameter integer T_SU_STO_NS = 850,
    parameter integer T_BUF_NS    = 2000,
    parameter integer T_SU_DAT_NS = T_LOW_NS * 2 / 3,
    parameter integer T_HD_DAT_NS = T_LOW_NS / 4
) (
    input  logic       clk_i,
    input  logic       rst_i,        // synchronous; releases both lines at once

    input  logic       cmd_valid_i,
    output logic       cmd_ready_o,
    input  logic [1:0] cmd_op_i,
    input  logic [7:0] cmd_data_i,
    input  logic       cmd_nack_i,

    output logic       rsp_valid_o,
    input  logic       rsp_ready_i,
    output logic [7:0] rsp_data_o,
    output logic       rsp_nack_o,

    output logic       idle_o,       // the bus has been free for T_BUF_NS and nothing is pending

    input  logic       scl_i,
    output logic       scl_oe_o,     // 1 pulls the line low
    input  logic       sda_i,
    output logic       sda_oe_o
);
  // verilator lint_on TIMESCALEMOD

`ifndef __ICARUS__  // Icarus 11 has no elaboration-time $error
  if (CLK_HZ < 1) begin : g_bad_clock
    $error("vk_i2c_master: CLK_HZ must be positive");
  end
  if (T_LOW_NS < 0 || T_HIGH_NS < 0 || T_HD_STA_NS < 0 || T_SU_STA_NS < 0 || T_SU_STO_NS < 0 ||
      T_BUF_NS < 0 || T_SU_DAT_NS < 0 || T_HD_DAT_NS < 0) begin : g_bad_time
    $error("vk_i2c_master: a T_*_NS parameter is negative");
  end
`endif

  function automatic integer larger(input integer a, input integer b);
    larger = a > b ? a : b;
  endfunction

  function automatic integer cycles(input integer ns);
    cycles = larger(1, 32'((64'd1 * ns * CLK_HZ + 64'd999_999_999) / 64'd1_000_000_000));
  endfunction

  // By the time the synchroniser shows SCL high, the line has been high for at least one cycle.
  function automatic integer cycles_seen_high(input integer ns);
    cycles_seen_high = larger(1, cycles(ns) - 1);
  endfunction

  localparam integer SetupCycles = cycles(T_SU_DAT_NS);
  localparam integer HoldCycles = larger(cycles(T_HD_DAT_NS), cycles(T_LOW_NS) - SetupCycles);
  localparam integer HighCycles = cycles_seen_high(T_HIGH_NS);
  localparam integer SuStaCycles = cycles_seen_high(T_SU_STA_NS);
  localparam integer SuStoCycles = cycles_seen_high(T_SU_STO_NS);
  localparam integer HdStaCycles = cycles(T_HD_STA_NS);
  localparam integer BufCycles = cycles(T_BUF_NS);

  localparam integer LongestLow = larger(SetupCycles, HoldCycles);
  localparam integer LongestHigh = larger(HighCycles, larger(SuStaCycles, SuStoCycles));
  localparam integer Longest = larger(larger(LongestLow, LongestHigh), larger(HdStaCycles, BufCycles));
  localparam integer TimerBits = larger(1, $clog2(Longest));

  localparam logic [1:0] OpStart = 2'd0, OpStop = 2'd1, OpRead = 2'd3;

  // Bit 2 of a phase drives SCL, so the pin comes straight from a flip-flop.
  typedef enum logic [2:0] {
    Free      = 3'b000,
    High      = 3'b001,
    StartHold = 3'b010,
    Hold      = 3'b100,
    Setup     = 3'b101
  } phase_e;

  (* fsm_encoding = "none" *) phase_e phase_q;
  logic [TimerBits-1:0] timer_q;
  logic                 expired_q;
  logic                 busy_q;  // a command was taken and is not finished
  logic [1:0]           op_q;
  logic [8:0]           shift_q;  // bits leave at the top; what SDA showed enters at the bottom
  logic [3:0]           bits_done_q;
  (* async_reg = "true" *) logic [1:0] scl_sync_q, sda_sync_q;

  always_ff @(posedge clk_i) begin
    scl_sync_q <= {scl_sync_q[0], scl_i};
    sda_sync_q <= {sda_sync_q[0], sda_i};
  end

  // {a phase of this length is over at once, it will be over in the next cycle}. The timer counts
  // up from 0, so it first has all the ones of a number when it equals that number.
  function automatic logic [1:0] progress(input logic [TimerBits-1:0] timer, input integer length);
    progress = {length == 1, &(timer | ~(TimerBits'(length - 2)))};
  endfunction

  logic single_cycle, expiring;
  always_comb begin
    case (phase_q)
      Hold:      {single_cycle, expiring} = progress(timer_q, HoldCycles);
      Setup:     {single_cycle, expiring} = progress(timer_q, SetupCycles);
      StartHold: {single_cycle, expiring} = progress(timer_q, HdStaCycles);
      High:
      case (op_q)
        OpStart: {single_cycle, expiring} = progress(timer_q, SuStaCycles);
        OpStop:  {single_cycle, expiring} = progress(timer_q, SuStoCycles);
        default: {single_cycle, expiring} = progress(timer_q, HighCycles);
      endcase
      default:   {single_cycle, expiring} = progress(timer_q, BufCycles);
    endcase
  end

  logic scl_held, elapsed, advance, take, is_byte, bit_ends, byte_ends;
  assign scl_held = !scl_oe_o && !scl_sync_q[1];
  assign elapsed = (expired_q || single_cycle) && !scl_held;
  assign advance = elapsed && busy_q;
  assign take = cmd_valid_i && cmd_ready_o;
  assign is_byte = op_q[1];
  assign bit_ends = advance && phase_q == High && is_byte;
  assign byte_ends = bit_ends && bits_done_q[3];

  always_ff @(posedge clk_i) begin
    if (rst_i || advance || scl_held) begin
      timer_q   <= '0;
      expired_q <= 1'b0;
    end else if (!expired_q) begin
      timer_q   <= timer_q + 1'b1;
      expired_q <= expiring;
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      phase_q  <= Free;
      sda_oe_o <= 1'b0;
    end else if (advance) begin
      case (phase_q)
        Hold: begin
          phase_q  <= Setup;
          sda_oe_o <= !shift_q[8];
        end
        Setup:     phase_q <= High;
        StartHold: phase_q <= Hold;
        default: begin  // Free or High: SCL is high, so moving SDA makes a START or a STOP
          if (op_q == OpStart) begin
            phase_q  <= StartHold;
            sda_oe_o <= 1'b1;
          end else if (op_q == OpStop && phase_q == High) begin
            phase_q  <= Free;
            sda_oe_o <= 1'b0;
          end else begin
            phase_q <= Hold;
          end
        end
      endcase
    end
  end

  logic command_ends;
  assign command_ends = byte_ends ||
      (advance && (phase_q == StartHold || (phase_q == High && op_q == OpStop)));

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      busy_q      <= 1'b0;
      rsp_valid_o <= 1'b0;
    end else begin
      busy_q      <= take || (busy_q && !command_ends);
      rsp_valid_o <= byte_ends || (rsp_valid_o && !rsp_ready_i);
    end
  end

  always_ff @(posedge clk_i) begin
    if (take) begin
      op_q        <= cmd_op_i;
      shift_q     <= cmd_op_i == OpRead ? {8'hFF, cmd_nack_i} : {cmd_data_i, 1'b1};
      bits_done_q <= '0;
      // A START needs SDA high before SCL rises, and a STOP needs it low.
      if (!cmd_op_i[1]) shift_q[8] <= cmd_op_i == OpStart;
    end else if (bit_ends) begin
      shift_q     <= {shift_q[7:0], sda_sync_q[1]};
      bits_done_q <= bits_done_q + 1'b1;
    end
  end

  assign scl_oe_o = phase_q[2];
  assign cmd_ready_o = !busy_q && !rsp_valid_o && !rst_i;
  assign {rsp_data_o, rsp_nack_o} = shift_q;
  assign idle_o = phase_q == Free && elapsed && !busy_q;

endmodule
