// Random commands, back-pressure, resets, NACKs and clock stretching for vk_i2c_master. A device
// that knows only the two lines tells the scoreboard what happened on them.
// verilator lint_off WIDTH
module i2c_traffic_tb #(
    parameter integer CLK_HZ = 12_000_000, LOW = 1650, HIGH = 850, HD_STA = 1000, SU_STA = 850,
    parameter integer SU_STO = 850, BUF = 2000, SU_DAT = 1100, HD_DAT = 412
);
  `include "bench.svh"
  localparam logic [1:0] Start = 0, Stop = 1, Write = 2, Read = 3;
  localparam integer Bit = 64'd1 * (LOW + HIGH) * CLK_HZ / 1_000_000_000 + 4;  // cycles, roughly

  logic rst = 1'b1, cmd_valid = 1'b0, cmd_nack = 1'b0, rsp_ready = 1'b0;
  logic [1:0] cmd_op = Stop;
  logic [7:0] cmd_data = '0, rsp_data;
  logic cmd_ready, rsp_valid, rsp_nack, idle, scl_oe, sda_oe;
  integer stretch = 0;
  logic device_sda = 1'b1;
  wire scl = !scl_oe && stretch == 0;
  wire sda = !sda_oe && device_sda;

  vk_i2c_master
`ifndef NETLIST
      #(CLK_HZ, LOW, HIGH, HD_STA, SU_STA, SU_STO, BUF, SU_DAT, HD_DAT)
`endif
  dut (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(cmd_valid), .cmd_ready_o(cmd_ready), .cmd_op_i(cmd_op),
      .cmd_data_i(cmd_data), .cmd_nack_i(cmd_nack), .rsp_valid_o(rsp_valid), .rsp_ready_i(rsp_ready),
      .rsp_data_o(rsp_data), .rsp_nack_o(rsp_nack), .idle_o(idle),
      .scl_i(scl), .scl_oe_o(scl_oe), .sda_i(sda), .sda_oe_o(sda_oe)
  );
  i2c_rules #(CLK_HZ, LOW, HIGH, HD_STA, SU_STA, SU_STO, BUF, SU_DAT, HD_DAT) rules (.*);

  // ---- The host: any command at any time, but for the end of a read, which I2C prescribes ----

  integer pause = 0, rsp_pause = 0;
  logic addressing = 1'b0, reading = 1'b0;
  wire takes = cmd_valid && cmd_ready;

  always @(posedge clk) begin
    rst <= cycle < 2 || one_in(60 * Bit, 0);
    pause <= takes ? (one_in(3, 1) ? draw(2) % (12 * Bit) : 0) : pause - (pause > 0);
    rsp_pause <= takes ? (one_in(3, 3) ? draw(4) % (12 * Bit) : 0) : rsp_pause - (rsp_pause > 0);
    cmd_valid <= !takes && pause == 0;
    rsp_ready <= rsp_pause == 0;
    if (takes || !cmd_valid) begin
      cmd_op <= reading ? Read : addressing && !one_in(8, 5) ? Write : draw(6);
      {cmd_nack, cmd_data} <= draw(7);
    end
    if (takes) begin
      addressing <= cmd_op == Start;
      reading <= cmd_op == Read && reading ? !cmd_nack :
          addressing && (cmd_op == Read || (cmd_op == Write && cmd_data[0]));
    end
    if (rst) {addressing, reading, cmd_valid} <= '0;
  end

  // ---- The device ----

  logic scl_q = 1'b1, sda_q = 1'b1, rst_q = 1'b1, first = 1'b0, sending = 1'b0;
  logic [8:0] heard, driven = '1;
  integer bits = 0;
  wire started = !rst_q && scl && scl_q && !sda && sda_q;
  wire stopped = !rst_q && scl && scl_q && sda && !sda_q;
  wire rose = !rst_q && scl && !scl_q && !freeing;
  wire byte_heard = rose && bits == 8;
  logic freeing = 1'b0;  // a reset let go of SCL: that is no clock

  always @(posedge clk) begin
    {scl_q, sda_q, rst_q} <= {scl, sda, rst};
    freeing <= rst || (freeing && !scl);
    stretch <= !scl && scl_q && !rst && one_in(6, 8) ? draw(9) % (2 * Bit) : stretch - (stretch > 0);
    if (!scl && stretch <= 2) device_sda <= driven[8-bits];
    if (rose) {heard, bits} <= {heard[7:0], sda, byte_heard ? 32'd0 : bits + 32'd1};
    if (rose && bits == 7 && !sending) driven[0] <= one_in(4, 10);
    if (byte_heard) begin
      first <= 1'b0;
      sending <= !sda && (sending || (first && heard[0]));
      driven <= !sda && (sending || (first && heard[0])) ? draw(11) | 1 : '1;
    end
    if (started || stopped || rst) {bits, first, sending, driven} <= {32'd0, started && !rst, 1'b0, 9'h1FF};
    if (rst) device_sda <= 1'b1;
  end

  // ---- The scoreboard ----

  logic awaited = 1'b0, answer_due = 1'b0;
  logic [1:0] op;
  logic [8:0] sent, answer;
  integer waited = 0, starts = 0, stops = 0, writes = 0, reads = 0, nacks = 0, stretches = 0, cuts = 0, stalls = 0;

  always @(posedge clk) if (cycle > 2) begin
    if (started) `EXPECT(awaited && op == Start, "a START that nobody asked for")
    if (stopped) `EXPECT(awaited && op == Stop, "a STOP that nobody asked for")
    if (byte_heard) begin
      `EXPECT(awaited && op[1], "a byte that nobody asked for")
      `EXPECT({heard[7:0], sda} == (sent & driven), "the device heard another byte")
      {answer_due, answer} <= {1'b1, sent & driven};
    end
    if (started || stopped || byte_heard) awaited <= 1'b0;
    if (rsp_valid && rsp_ready) begin
      `EXPECT(answer_due && {rsp_data, rsp_nack} == answer, "a wrong response")
      answer_due <= 1'b0;
    end
    if (takes) begin
      `EXPECT(!answer_due && (!awaited || stopped), "a command was lost")
      {awaited, op, sent} <= {1'b1, cmd_op, cmd_op == Read ? {8'hFF, cmd_nack} : {cmd_data, 1'b1}};
    end
    if (rst) {awaited, answer_due} <= '0;

    waited <= cmd_ready || rsp_valid || stretch > 0 ? 0 : waited + 1;
    `EXPECT(waited < 12 * Bit, "the master hangs")

    starts <= starts + started;
    stops <= stops + stopped;
    writes <= writes + (byte_heard && op == Write);
    reads <= reads + (byte_heard && sending);
    nacks <= nacks + (byte_heard && op == Write && sda);
    stretches <= stretches + (stretch == 1 && !scl_oe);
    cuts <= cuts + (rst && awaited);
    stalls <= stalls + (rsp_valid && !rsp_ready && rsp_pause == 0);
    if (cycle == cycles) begin
      $display("seen %0d %0d %0d %0d %0d %0d %0d %0d", starts, stops, writes, reads, nacks, stretches, cuts, stalls);
      finish();
    end
  end
endmodule
