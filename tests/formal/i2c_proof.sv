// vk_i2c_master under i2c_rules, with every input left to the prover.
module i2c_proof #(
    parameter integer CLK_HZ = 1,
    parameter bit DEFAULTS = 1,   // 0: Standard-mode times, no two alike
    parameter bit INVARIANTS = 1  // 0: the rules alone, for a search from reset
) (
    input logic clk, rst, cmd_valid, cmd_nack, rsp_ready, stretch, device_sda,
    input logic [1:0] cmd_op,
    input logic [7:0] cmd_data
);
  `include "rules.svh"
  localparam integer LOW = DEFAULTS ? 1650 : 5400, HIGH = DEFAULTS ? 850 : 4600;
  localparam integer HD_STA = DEFAULTS ? 1000 : 4300, SU_STA = DEFAULTS ? 850 : 5000;
  localparam integer SU_STO = DEFAULTS ? 850 : 4000, BUF = DEFAULTS ? 2000 : 6000;
  localparam integer SU_DAT = DEFAULTS ? 1100 : 3000, HD_DAT = DEFAULTS ? 412 : 2700;

  logic cmd_ready, rsp_valid, rsp_nack, idle, scl_oe, sda_oe;
  logic [7:0] rsp_data;
  wire scl = !scl_oe && !stretch;
  wire sda = !sda_oe && device_sda;

  `define MASTER dut ( \
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(cmd_valid), .cmd_ready_o(cmd_ready), .cmd_op_i(cmd_op), \
      .cmd_data_i(cmd_data), .cmd_nack_i(cmd_nack), .rsp_valid_o(rsp_valid), .rsp_ready_i(rsp_ready), \
      .rsp_data_o(rsp_data), .rsp_nack_o(rsp_nack), .idle_o(idle), \
      .scl_i(scl), .scl_oe_o(scl_oe), .sda_i(sda), .sda_oe_o(sda_oe))
  if (DEFAULTS) begin : g
    vk_i2c_master #(CLK_HZ) `MASTER;
  end else begin : g
    vk_i2c_master #(CLK_HZ, LOW, HIGH, HD_STA, SU_STA, SU_STO, BUF, SU_DAT, HD_DAT) `MASTER;
  end
  i2c_rules #(CLK_HZ, LOW, HIGH, HD_STA, SU_STA, SU_STO, BUF, SU_DAT, HD_DAT) rules (.*);

  // All that is assumed: it begins with two cycles of reset; a device holds SCL low for as long as
  // it likes, but does not pull it down once it is high; and it moves SDA only while SCL is low.
  logic began = 1'b0, settled = 1'b0, scl_q, device_sda_q;
  always @(posedge clk) {began, settled, scl_q, device_sda_q} <= {1'b1, began, scl, device_sda};
  always @* begin
    if (!settled) assume (rst);
    if (began && scl_q) assume (!stretch);
    if (began && scl_q && scl) assume (device_sda == device_sda_q);
  end

  // Yosys joins these to the signals of the same name when it flattens the design.
  localparam integer Low = need(LOW), SuDat = need(SU_DAT), Hold = most(need(HD_DAT), Low - SuDat);
  localparam integer High = need(HIGH), SuSta = need(SU_STA), SuSto = need(SU_STO);
  localparam integer HdSta = need(HD_STA), Buf = need(BUF);
  (* hierconn *) wire [2:0] \g.dut.phase_q ;
  (* hierconn *) wire [$clog2(Buf)-1:0] \g.dut.timer_q ;
  (* hierconn *) wire [8:0] \g.dut.shift_q , \rules.to_send , \rules.seen ;
  (* hierconn *) wire [3:0] \g.dut.bits_done_q , \rules.clocks ;
  (* hierconn *) wire [1:0] \g.dut.op_q , \g.dut.scl_sync_q , \rules.op ;
  (* hierconn *) wire [11:0] \rules.pull_age , \rules.rise_age , \rules.sda_age , \rules.stop_age ;
  (* hierconn *) wire \g.dut.expired_q , \g.dut.busy_q , \rules.was_reset , \rules.pending , \rules.free ;
  (* hierconn *) wire \rules.started , \rules.starts , \rules.stops , \rules.free_q , \rules.releases ;

  wire [2:0] phase = \g.dut.phase_q ;
  wire in_free = phase == 0, in_high = phase == 1, in_start = phase == 2, in_hold = phase == 4, in_setup = phase == 5;
  wire busy = \g.dut.busy_q , expired = \g.dut.expired_q , is_byte = \rules.op [1];
  wire [11:0] timer = \g.dut.timer_q ;
  wire [3:0] done = \g.dut.bits_done_q ;
  wire [8:0] shift = \g.dut.shift_q ;
  wire seen_high = \g.dut.scl_sync_q [1];
  wire [11:0] high_needed = is_byte ? High : \rules.op == 0 ? SuSta : SuSto;
  wire [8:0] received = in_high && scl_q ? \rules.seen >> 1 : \rules.seen ;
  wire [8:0] unsent = 9'h1FF << done, expected = \rules.to_send << done;

  // The timer never claims more of a phase of `length` cycles than has passed.
  `define TIMED(age, length) (age >= (expired ? length - 1 : timer))

  // What makes the rules inductive. These are proved too, not assumed.
  always @* if (INVARIANTS && began) begin
    assert (\rules.was_reset );
    assert (in_free || in_high || in_start || in_hold || in_setup);
    assert (in_free == \rules.free && in_start == \rules.started && busy == \rules.pending );
    assert (busy || in_free || in_hold);
    assert (!(rsp_valid && (busy || !in_hold)));
    if (busy) begin
      assert (\g.dut.op_q == \rules.op );
      assert (done <= (is_byte && !in_free ? 8 : 0));
      assert (in_start ? \rules.op == 0 && sda_oe : \rules.clocks == done + in_high);
      assert (is_byte ? shift == (expected | (received & ~unsent)) : shift[8] == expected[8]);
      assert (is_byte || \rules.to_send [8] == (\rules.op == 0));
    end
    if (in_setup || in_high) assert (sda_oe != shift[8]);
    if (in_high && scl_q) assert (\rules.seen [0] == sda);
    if (in_hold) assert (`TIMED(\rules.pull_age , Hold));
    if (in_setup) assert (`TIMED(\rules.sda_age , SuDat));
    if (in_setup) assert (\rules.pull_age >= Hold && `TIMED(\rules.pull_age - Hold, SuDat));
    if (in_start) assert (`TIMED(\rules.sda_age , HdSta) && \rules.rise_age >= 2);
    if (in_free) assert (`TIMED(\rules.stop_age , Buf));
    if (in_free && seen_high && \rules.stop_age > 1) assert (\rules.rise_age >= 2 && `TIMED(\rules.rise_age - 2, Buf));
    if (in_high && seen_high) assert (\rules.rise_age >= 2 && `TIMED(\rules.rise_age - 2, high_needed - 1));
    if (in_high && !seen_high) assert (timer == 0 && !expired);
  end

  // The same for the monitor: what it has seen agrees with the rules' own record.
  localparam integer Bridge = need(300);
  (* hierconn *) wire [11:0] \rules.pull_q , \rules.rise_q , \rules.sda_q , \rules.stop_q ;
  (* hierconn *) wire [most(1, $clog2(Bridge))-1:0] \rules.monitor.intervals.bridge_q ;
  (* hierconn *) wire \rules.monitor.intervals.doubt_q , \rules.monitor.intervals.busy_q ;
  (* hierconn *) wire \rules.monitor.intervals.holding_q , \rules.rst_q , \rules.started_q ;
  (* hierconn *) wire \rules.scl_oe_q , \rules.sda_oe_q ;
  `WATCH(\rules.monitor.g_watch[1].left_q , Low, \rules.pull_q )
  `WATCH(\rules.monitor.g_watch[2].left_q , High + 1, \rules.rise_q )
  `WATCH(\rules.monitor.g_watch[3].left_q , HdSta, \rules.sda_q )
  `WATCH(\rules.monitor.g_watch[4].left_q , SuSta + 1, \rules.rise_q )
  `WATCH(\rules.monitor.g_watch[5].left_q , SuSto + 1, \rules.rise_q )
  `WATCH(\rules.monitor.g_watch[6].left_q , Buf, \rules.stop_q )
  `WATCH(\rules.monitor.g_watch[7].left_q , SuDat, \rules.sda_q )
  `WATCH(\rules.monitor.g_watch[8].left_q , need(HD_DAT), \rules.pull_q )
  `WATCH(\rules.monitor.g_watch[10].left_q , SuSta + 1, \rules.rise_q )

  wire doubt = \rules.monitor.intervals.doubt_q , is_stop = !\rules.sda_oe_q ;
  wire [11:0] bridge = \rules.monitor.intervals.bridge_q ;
  always @* if (INVARIANTS && began && !\rules.rst_q ) begin
    assert (\rules.started_q == (\rules.monitor.intervals.holding_q || (doubt && !is_stop)));
    assert (!\rules.free_q || \rules.monitor.intervals.busy_q == doubt);
    assert (!\rules.started_q || \rules.monitor.intervals.busy_q );
    assert (\rules.free_q || \rules.monitor.g_watch[6].left_q == 0);
    if (!\rules.scl_oe_q ) assert (\rules.monitor.g_watch[1].left_q == 0 && \rules.monitor.g_watch[7].left_q == 0);
    if (doubt) assert (scl_q && is_stop == \rules.free_q && (bridge == 0 || bridge + (is_stop ? \rules.stop_q : \rules.sda_q ) <= Bridge));
    if (doubt) assert ((is_stop ? \rules.monitor.g_watch[5].left_q : \rules.monitor.g_watch[4].left_q ) == 0);
  end

  // The assumptions leave room for real transfers.
  logic wrote_q = 1'b0, stretched_q = 1'b0;
  wire acknowledged = rsp_valid && \rules.op == 2 && rsp_data == 8'h7C && !rsp_nack;
  always @(posedge clk) begin
    wrote_q <= began && !rst && (wrote_q || acknowledged);
    stretched_q <= began && !rst && (stretched_q || (in_high && stretch));
  end
  always @* if (began) begin
    address_acknowledged: cover (acknowledged);
    address_refused: cover (rsp_valid && \rules.op == 2 && rsp_nack);
    byte_read: cover (rsp_valid && \rules.op == 3 && rsp_data == 8'hA5);
    repeated_start: cover (wrote_q && \rules.starts && !\rules.free_q );
    stretched_transfer_stops: cover (wrote_q && stretched_q && \rules.stops );
  end
endmodule
