// vk_3wire_master under wire3_rules, with every input left to the prover.
module wire3_proof #(
    parameter integer CLK_HZ = 1,
    parameter bit DEFAULTS = 1,   // 0: times that make DATA move inside the low phase
    parameter bit INVARIANTS = 1  // 0: the rules alone, for a search from reset
) (
    input logic clk, rst, cmd_valid, cmd_last,
    input logic [15:0] cmd_data,
    input logic [3:0] cmd_msb
);
  `include "rules.svh"
  localparam integer LOW = DEFAULTS ? 3450 : 1900, HIGH = DEFAULTS ? 3450 : 1700, SU = DEFAULTS ? 3450 : 900;
  localparam integer H = DEFAULTS ? 350 : 3000, SU1 = DEFAULTS ? 600 : 500, H1 = DEFAULTS ? 350 : 700;
  localparam integer CS = DEFAULTS ? 350 : 300;

  logic cmd_ready, idle, cs_n, wr_n, data;
  `define MASTER dut ( \
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(cmd_valid), .cmd_ready_o(cmd_ready), .cmd_data_i(cmd_data), \
      .cmd_msb_i(cmd_msb), .cmd_last_i(cmd_last), .idle_o(idle), .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data))
  if (DEFAULTS) begin : g
    vk_3wire_master #(CLK_HZ) `MASTER;
  end else begin : g
    vk_3wire_master #(CLK_HZ, LOW, HIGH, SU, H, SU1, H1, CS) `MASTER;
  end
  wire3_rules #(CLK_HZ, LOW, HIGH, SU, H, SU1, H1, CS) rules (.*);

  // All that is assumed: it begins with a reset.
  logic began = 1'b0;
  always @(posedge clk) began <= 1'b1;
  always @* if (!began) assume (rst);

  localparam integer High = need(HIGH), Su = need(SU), Su1 = need(SU1), Trail = need(H1);
  localparam integer Wait = most(0, most(need(LOW) - Su, need(H) - High));
  localparam integer Gap = most(need(CS), need(H) - Trail - Su1 - Wait);

  // Yosys joins these to the signals of the same name when it flattens the design.
  (* hierconn *) wire [2:0] \g.dut.phase_q ;
  (* hierconn *) wire [$clog2(High)-1:0] \g.dut.timer_q ;
  (* hierconn *) wire [15:0] \g.dut.word_q , \rules.word ;
  (* hierconn *) wire [3:0] \g.dut.index_q ;
  (* hierconn *) wire [4:0] \rules.left ;
  (* hierconn *) wire [11:0] \rules.cs_age , \rules.wr_age , \rules.rise_age , \rules.data_age ;
  (* hierconn *) wire \g.dut.expired_q , \g.dut.busy_q , \g.dut.last_q , \rules.was_reset , \rules.rst_q ;
  (* hierconn *) wire \rules.last , \rules.clocked , \rules.ending , \rules.rises , \rules.closes , \rules.opens ;

  wire [2:0] phase = \g.dut.phase_q ;
  wire in_gap = phase == 0, in_lead = phase == 4, in_high = phase == 5, in_trail = phase == 6;
  wire in_setup = phase == 7, in_hold = phase == 3 && Wait > 0;
  wire busy = \g.dut.busy_q , expired = \g.dut.expired_q ;
  wire [11:0] timer = \g.dut.timer_q , rise_age = \rules.rise_age ;

  // The timer never claims more of a phase of `length` cycles than has passed, after `lead` others.
  `define TIMED(age, lead, length) (age >= lead + (expired ? length - 1 : timer))

  // What makes the rules inductive. These are proved too, not assumed.
  always @* if (INVARIANTS && began) begin
    assert (\rules.was_reset );
    assert (in_gap || in_lead || in_high || in_trail || in_setup || in_hold);
    assert (cs_n == in_gap && \rules.ending == in_trail && \rules.clocked == !(in_gap || in_lead));
    assert (\rules.rst_q || wr_n == !(in_setup || in_hold));
    assert (busy || in_gap || in_high || in_trail);
    assert (\rules.left == (busy ? \g.dut.index_q + 5'd1 : 5'd0));
    if (busy) assert (\g.dut.word_q == \rules.word && \g.dut.last_q == \rules.last );
    if (in_gap) assert (`TIMED(\rules.cs_age , 0, Gap) && `TIMED(rise_age, Trail, Gap));
    if (in_lead) assert (`TIMED(\rules.cs_age , 0, Su1) && `TIMED(rise_age, Trail + Gap, Su1));
    if (!in_gap && !in_lead) assert (\rules.cs_age >= Su1);
    if (in_hold) assert (`TIMED(\rules.wr_age , 0, Wait) && `TIMED(rise_age, most(0, need(H) - Wait), Wait));
    if (in_setup) assert (`TIMED(\rules.wr_age , Wait, Su) && `TIMED(\rules.data_age , 0, Su));
    if (in_setup) assert (data == \rules.word [\g.dut.index_q ]);
    if (in_high) assert (`TIMED(\rules.wr_age , 0, High) && `TIMED(rise_age, 0, High));
    if (in_trail) assert (`TIMED(\rules.wr_age , 0, Trail) && `TIMED(rise_age, 0, Trail));
  end

  // The same for the monitor: what it has seen agrees with the rules' own record.
  (* hierconn *) wire [11:0] \rules.cs_q , \rules.wr_q , \rules.rise_q , \rules.move_q ;
  (* hierconn *) wire \rules.monitor.intervals.wr_rose_q , \rules.monitor.intervals.selected_q ;
  (* hierconn *) wire \rules.clocked_q , \rules.cs_n_q ;
  `WATCH(\rules.monitor.g_watch[1].left_q , need(LOW), \rules.wr_q )
  `WATCH(\rules.monitor.g_watch[2].left_q , High, \rules.rise_q )
  `WATCH(\rules.monitor.g_watch[3].left_q , Su, \rules.move_q )
  `WATCH(\rules.monitor.g_watch[4].left_q , need(H), \rules.rise_q )
  `WATCH(\rules.monitor.g_watch[5].left_q , Su1, \rules.cs_q )
  `WATCH(\rules.monitor.g_watch[6].left_q , Trail, \rules.wr_q )
  `WATCH(\rules.monitor.g_watch[7].left_q , need(CS), \rules.cs_q )
  always @* if (INVARIANTS && began && !\rules.rst_q ) begin
    assert (!\rules.monitor.intervals.wr_rose_q || \rules.clocked_q );
    assert (!\rules.monitor.intervals.selected_q || !\rules.cs_n_q );
  end

  // The assumption leaves room for real frames.
  logic [4:0] bits_q;  // of this frame, behind a leading 1
  logic closed_q = 1'b0;
  always @(posedge clk) begin
    bits_q <= cs_n ? 5'd1 : \rules.rises ? {bits_q[3:0], data} : bits_q;
    closed_q <= began && !rst && (closed_q || \rules.closes );
  end
  always @* if (began) begin
    write_id_sent: cover (\rules.closes && bits_q == 5'b01101);
    frame_waits_for_a_command: cover (in_high && expired && !busy);
    second_frame: cover (closed_q && \rules.opens );
  end
endmodule
