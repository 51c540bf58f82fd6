// What vk_i2c_master promises, judged from its ports alone. The default times are the documented
// ones. The proof and the random traffic both use it.
// verilator lint_off WIDTH
module i2c_rules #(
    parameter integer CLK_HZ = 1, LOW = 1650, HIGH = 850, HD_STA = 1000, SU_STA = 850, SU_STO = 850,
    parameter integer BUF = 2000, SU_DAT = 1100, HD_DAT = 412
) (
    input logic clk, rst, cmd_valid, cmd_ready, cmd_nack, rsp_valid, rsp_ready, rsp_nack, idle,
    input logic [1:0] cmd_op,
    input logic [7:0] cmd_data, rsp_data,
    input logic scl, sda, scl_oe, sda_oe
);
  `include "rules.svh"
  localparam integer Low = need(LOW), High = need(HIGH), HdSta = need(HD_STA), SuSta = need(SU_STA);
  localparam integer SuSto = need(SU_STO), Buf = need(BUF), SuDat = need(SU_DAT), HdDat = need(HD_DAT);
  localparam logic [1:0] Start = 0, Stop = 1, Write = 2, Read = 3;

  logic was_reset_q = 1'b0, rst_q, scl_q, scl_oe_q, sda_oe_q;
  wire was_reset = was_reset_q;
  always @(posedge clk) begin
    {rst_q, scl_q, scl_oe_q, sda_oe_q} <= {rst, scl, scl_oe, sda_oe};
    if (rst) was_reset_q <= 1'b1;
  end

  // A reset cuts whatever was under way short. It counts as a STOP, and its edges are not judged.
  wire pulls = !rst_q && scl_oe && !scl_oe_q;
  wire releases = !rst_q && !scl_oe && scl_oe_q;
  wire sda_moves = !rst_q && sda_oe != sda_oe_q;
  wire starts = sda_moves && !scl_oe && sda_oe;
  wire stops = sda_moves && !scl_oe && !sda_oe;
  wire rises = scl && !scl_q;

  logic [11:0] pull_q, rise_q, sda_q, stop_q, take_q;
  wire [11:0] pull_age = pulls ? 0 : pull_q;
  wire [11:0] rise_age = scl_q === 1'b1 ? rise_q : 0;
  wire [11:0] sda_age = sda_moves ? 0 : sda_q;
  wire [11:0] stop_age = stops || rst_q ? 0 : stop_q;

  // The command under way, as the pins have shown it so far.
  logic pending_q, free_q, started_q, owed_q;
  logic [1:0] op;
  logic [3:0] clocks_q;
  logic [8:0] to_send, seen;
  wire is_byte = op == Write || op == Read;
  wire byte_ends = pending_q && is_byte && pulls && clocks_q == 9;
  wire pending = pending_q && !(byte_ends || stops || (pulls && started_q));
  wire free = stops || (free_q && !pulls && !starts);
  wire started = starts || (started_q && !pulls);
  wire owed = owed_q || byte_ends;
  wire [3:0] clocks = clocks_q + releases;
  wire takes = cmd_valid && cmd_ready;

  always @(posedge clk) begin
    {pull_q, rise_q, sda_q} <= {older(pull_age), older(rise_age), older(sda_age)};
    {stop_q, take_q} <= {older(stop_age), older(takes ? 12'd0 : take_q)};
    {pending_q, free_q, started_q, owed_q} <= {pending || takes, free, started, owed && !rsp_ready};
    clocks_q <= takes ? 0 : clocks;
    if (rises) seen <= {seen[7:0], sda};
    if (takes) begin
      op <= cmd_op;
      case (cmd_op)
        Start: to_send <= 9'h100;
        Stop:  to_send <= 9'h000;
        Write: to_send <= {cmd_data, 1'b1};
        Read:  to_send <= {8'hFF, cmd_nack};
      endcase
    end
    if (rst) {pending_q, free_q, started_q, owed_q} <= 4'b0100;
  end

  // SCL may have risen at the very end of the first cycle that shows it high: hence the + 1.
  logic [9:0] failing, unused_failed;
  vk_i2c_monitor #(
      .CLK_HZ(CLK_HZ), .F_SCL_HZ(CLK_HZ), .T_LOW_NS(time_of(Low)), .T_HIGH_NS(time_of(High + 1)),
      .T_HD_STA_NS(time_of(HdSta)), .T_SU_STA_NS(time_of(SuSta + 1)), .T_SU_STO_NS(time_of(SuSto + 1)),
      .T_BUF_NS(time_of(Buf)), .T_SU_DAT_NS(time_of(SuDat)), .T_HD_DAT_NS(time_of(HdDat)), .T_SP_NS(0)
  ) monitor (.clk_i(clk), .rst_i(rst_q), .scl_i(scl), .sda_i(!sda_oe), .failing_o(failing), .failed_o(unused_failed));

  `EVERY_CYCLE if (was_reset) begin
    `RULE(t_LOW, !failing[1])
    `RULE(t_HIGH, !failing[2])
    `RULE(t_HD_STA, !failing[3])
    `RULE(t_SU_STA, !failing[4])
    `RULE(t_SU_STO, !failing[5])
    `RULE(t_BUF, !failing[6])
    `RULE(t_SU_DAT, !failing[7])
    `RULE(t_HD_DAT, !failing[8])

    `RULE(waits_after_a_reset_too, !(free_q && (starts || pulls)) || (stop_age >= Buf && rise_age > Buf))
    `RULE(quiet_without_a_command, !(pulls || releases || sda_moves) || pending_q)
    `RULE(one_line_at_a_time, !(sda_moves && (pulls || releases)))
    `RULE(start_when_told, !starts || (op == Start && !started_q && clocks_q == !free_q))
    `RULE(stop_when_told, !stops || (op == Stop && clocks_q == 1))
    `RULE(no_extra_clock, !pulls || is_byte || (op == Start ? started_q : free_q))
    `RULE(nine_clocks_a_byte, !releases || clocks_q < (is_byte ? 9 : 1))
    `RULE(sends_its_bits, !releases || sda_oe != to_send[8-clocks_q])
    `RULE(one_response_a_byte, rsp_valid == owed)
    `RULE(responds_what_it_saw, !rsp_valid || {rsp_data, rsp_nack} == seen)
    `RULE(ready_when_done, cmd_ready == !(pending || owed || rst))
    `RULE(free_bus_is_released, !free || !(scl_oe || sda_oe))
    `RULE(idle_only_when_free, !idle || (free && !pending && !owed && stop_age >= Buf - 1))

`ifndef FORMAL
    // No time is longer than documented, unless the command came late.
    `RULE(prompt_rise, !releases || pull_age <= most(Low, SuDat + HdDat) || take_q <= SuDat + 2)
    `RULE(prompt_data, !(releases && sda_age < pull_age) || sda_age <= SuDat)
    `RULE(prompt_fall, !(pulls && !free_q) || (started_q ? sda_age <= HdSta : rise_age <= most(High, 2) + 1))
    `RULE(prompt_restart, !(starts && !free_q) || rise_age <= most(SuSta, 2) + 1)
    `RULE(prompt_stop, !stops || rise_age <= most(SuSto, 2) + 1)
    `RULE(prompt_start, !(free_q && (starts || pulls)) || stop_age <= Buf || rise_age <= Buf + 2 || take_q <= 2)
    `RULE(prompt_idle, idle || !free || pending || stop_age < Buf - 1 || rise_age <= Buf)
`endif
  end
endmodule
