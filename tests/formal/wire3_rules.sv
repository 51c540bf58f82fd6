// What vk_3wire_master promises, judged from its ports alone. The default times are the documented
// ones. The proof and the random traffic both use it.
// verilator lint_off WIDTH
module wire3_rules #(
    parameter integer CLK_HZ = 1, LOW = 3450, HIGH = 3450, SU = 3450, H = 350, SU1 = 600, H1 = 350, CS = 350
) (
    input logic clk, rst, cmd_valid, cmd_ready, cmd_last, idle,
    input logic [15:0] cmd_data,
    input logic [3:0] cmd_msb,
    input logic cs_n, wr_n, data
);
  `include "rules.svh"
  localparam integer Low = need(LOW), High = need(HIGH), Su = need(SU), Hold = need(H);
  localparam integer Su1 = need(SU1), Trail = need(H1), Cs = need(CS);

  logic was_reset_q = 1'b0, rst_q, cs_n_q, wr_n_q, data_q;
  wire was_reset = was_reset_q;
  always @(posedge clk) begin
    {rst_q, cs_n_q, wr_n_q, data_q} <= {rst, cs_n, wr_n, data};
    if (rst) was_reset_q <= 1'b1;
  end

  // A reset cuts a frame short: it counts as /CS rising, and the bit under way is not held.
  wire opens = !cs_n && cs_n_q;
  wire closes = !rst_q && cs_n && !cs_n_q;
  wire falls = !rst_q && !wr_n && wr_n_q;
  wire rises = !rst_q && wr_n && !wr_n_q && !(cs_n && cs_n_q);
  wire data_moves = !rst_q && data != data_q;

  logic [11:0] cs_q, wr_q, rise_q, move_q, take_q;
  wire [11:0] cs_age = opens || closes || rst_q ? 0 : cs_q;
  wire [11:0] wr_age = falls || rises ? 0 : wr_q;
  wire [11:0] rise_age = rst_q ? '1 : rises ? 0 : rise_q;
  wire [11:0] data_age = data_moves || rst_q ? 0 : move_q;

  // The command under way, as the pins have shown it so far.
  logic [15:0] word;
  logic [4:0] left_q;
  logic last, clocked_q, ending_q;
  wire [4:0] left = left_q - rises;
  wire clocked = !cs_n && (clocked_q || falls);
  wire ending = !cs_n && (ending_q || (rises && left == 0 && last));
  wire takes = cmd_valid && cmd_ready;

  always @(posedge clk) begin
    {cs_q, wr_q, rise_q, move_q} <= {older(cs_age), older(wr_age), older(rise_age), older(data_age)};
    take_q <= older(takes ? 12'd0 : take_q);
    {left_q, clocked_q, ending_q} <= {left, clocked, ending};
    if (takes) {word, left_q, last} <= {cmd_data, cmd_msb + 5'd1, cmd_last};
    if (rst) {left_q, clocked_q, ending_q} <= 0;
  end

  logic [11:0] failing, unused_failed;
  vk_3wire_monitor #(
      .CLK_HZ(CLK_HZ), .F_CLK_HZ(CLK_HZ), .T_CLK_LOW_NS(time_of(Low)), .T_CLK_HIGH_NS(time_of(High)),
      .T_SU_NS(time_of(Su)), .T_H_NS(time_of(Hold)), .T_SU1_NS(time_of(Su1)), .T_H1_NS(time_of(Trail)),
      .T_CS_NS(time_of(Cs))
  ) monitor (
      .clk_i(clk), .rst_i(rst_q), .cs_n_i(cs_n), .wr_n_i(wr_n), .data_i(data), .rd_n_i(1'b1),
      .failing_o(failing), .failed_o(unused_failed)
  );

  `EVERY_CYCLE if (was_reset) begin
    `RULE(t_CLK_low, !failing[1])
    `RULE(t_CLK_high, !failing[2])
    `RULE(t_su, !failing[3])
    `RULE(t_h, !failing[4])
    `RULE(t_su1, !failing[5])
    `RULE(t_h1, !failing[6])
    `RULE(t_CS, !failing[7])

    `RULE(waits_after_a_reset_too, !opens || cs_q >= Cs)
    `RULE(opens_for_a_command, !opens || (left_q != 0 && wr_n && wr_n_q))
    `RULE(clocks_only_for_its_bits, !(falls || rises) || (!cs_n && left_q != 0 && !ending_q))
    `RULE(sends_its_bits, !rises || data == word[left[3:0]])
    `RULE(closes_after_the_last_bit, !closes || (ending_q && wr_n))
    `RULE(ready_when_done, cmd_ready == (left == 0 && !rst))
    `RULE(idle_only_when_closed, !idle || (cs_n && left == 0 && cs_age >= Cs - 1))
    `RULE(reset_closes, !rst_q || cs_n)

`ifndef FORMAL
    // No time is longer than documented, unless the command came late.
    `RULE(prompt_rise, !rises || wr_q <= most(Low, most(Su, Su + Hold - High)))
    `RULE(prompt_data, !(rises && data_age <= wr_q) || data_age <= Su)
    `RULE(prompt_fall, !falls || (clocked_q ? wr_q <= High || take_q <= 2 : cs_age <= Su1))
    `RULE(prompt_close, !closes || wr_age <= Trail)
    `RULE(prompt_open, !opens || cs_q <= most(Cs, Hold - Trail - Su1) || take_q <= 2)
    `RULE(prompt_idle, idle || !cs_n || left != 0 || cs_age < most(Cs, Hold - Trail - Su1) - 1)
    `RULE(data_moves_while_wr_is_low, !data_moves || !wr_n)
`endif
  end

  // A reset must not clock one more bit into the chip.
  logic settled = 1'b0;
  always @(posedge clk) settled <= was_reset;
  `EVERY_CYCLE if (settled) begin
    `RULE(reset_makes_no_clock, !(rst_q && !cs_n_q) || wr_n == wr_n_q)
    `RULE(wr_follows_cs_up, !(cs_n && cs_n_q) || wr_n)
  end
endmodule
