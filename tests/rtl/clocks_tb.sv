// One master at its default times for each of many clocks, each making every kind of interval once.
// It prints "CLK_HZ cycle pins" at each change, for the chip models to judge.
// verilator lint_off WIDTH
module clocks_tb #(
    parameter bit I2C = 1,
    parameter integer STRIDE = 1,  // take every so many of the clocks
    parameter integer RISE_NS = 0  // from SCL's release until the master can see it high
);
  `include "bench.svh"

  // Every whole MHz; then the clocks from 25 MHz up just past which the low or the high time needs
  // one more cycle, where the rate is at its worst.
  localparam integer Low = I2C ? 1650 : 3450, High = I2C ? 850 : 3450, Steps = 30;
  function automatic integer clock_hz(input integer n);
    integer ns;
    ns = n < 200 + Steps ? Low : High;
    if (n < 200) clock_hz = (n + 1) * 1_000_000;
    else clock_hz = 64'd1_000_000_000 * (ns / 40 + 1 + (n - 200) % Steps) / ns + 1 + (n - 200) / Steps;
  endfunction

  integer running = 0;
  always @(posedge clk) if (cycle > 4 && running == 0) finish();
  always @(posedge clk) `EXPECT(cycle < cycles, "a master hangs")

  for (genvar n = 0; n < 200 + (I2C ? 2 : 1) * Steps; n = n + STRIDE) begin : g
    localparam integer Hz = clock_hz(n);
    logic done = 1'b0;
    wire own_clk = clk || done, rst = cycle < 2;
    wire ready, idle, valid;
    wire [2:0] pins;
    integer next = 0;

    if (I2C) begin : g_i2c
      // START, an address, repeated START, STOP, START, STOP
      localparam logic [11:0] Ops = {2'd1, 2'd0, 2'd1, 2'd0, 2'd2, 2'd0};
      localparam integer Late = 64'd1 * RISE_NS * Hz / 1_000_000_000;
      wire scl_oe, sda_oe, scl_seen;
      if (Late == 0) assign scl_seen = !scl_oe;
      else assign #(2 * Late + 1, 0) scl_seen = !scl_oe;
      assign {valid, pins} = {next < 6, 1'b0, !sda_oe, !scl_oe};
      vk_i2c_master #(Hz) dut (
          .clk_i(own_clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(ready), .cmd_op_i(Ops[2*next+:2]),
          .cmd_data_i(8'h7C), .cmd_nack_i(1'b0), .rsp_valid_o(), .rsp_ready_i(1'b1), .rsp_data_o(),
          .rsp_nack_o(), .idle_o(idle), .scl_i(scl_seen), .scl_oe_o(scl_oe), .sda_i(!sda_oe), .sda_oe_o(sda_oe)
      );
    end else begin : g_3wire
      // A frame of two one-bit commands, and a frame of one
      assign valid = next < 3;
      vk_3wire_master #(Hz) dut (
          .clk_i(own_clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(ready), .cmd_data_i(16'(next + 1)),
          .cmd_msb_i(4'd0), .cmd_last_i(next > 0), .idle_o(idle), .cs_n_o(pins[0]), .wr_n_o(pins[1]), .data_o(pins[2])
      );
    end

    initial begin
      wait (cycle == 2) running = running + 1;
      while (valid) @(posedge own_clk) if (ready) next <= next + 1; else wait (ready);
      @(negedge clk) wait (idle) done = 1'b1;
      running = running - 1;
    end
    always @(pins or rst) if (!rst) $strobe("%0d %0d %0d", Hz, cycle, pins);
  end
endmodule
