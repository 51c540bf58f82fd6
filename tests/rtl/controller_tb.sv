// vk_lcd_controller at 1 MHz, so that a cycle is a microsecond, with random pixels and a faulty bus.
// It prints "cycle event value" for the chip models to judge: the pins, a pixel, idle_o or error_o.
// verilator lint_off WIDTH
module controller_tb #(
    parameter PART = "vkl128",
    parameter integer DUTY = 4, BIAS = 3, VOLTAGE_STEP = 0, REFRESH_MS = 0
);
  `include "bench.svh"
  `SETTING(pixels_from, 0)
  `SETTING(pixels_to, 0)   // random pixels, in bursts, between these cycles
  `SETTING(pixel, -1)      // in place of random ones, always {on, SEG[5:0], COM[3:0]}
  `SETTING(fault_from, 0)
  `SETTING(fault_to, 0)
  `SETTING(fault, 0)       // between those cycles: 1 no ACK, 2 SDA low, 3 SCL low, 4 a reset
  `SETTING(stuck_clocks, 1000000)  // SDA comes free after this many clocks
  localparam bit I2c = PART == "vkl128" || PART == "vk2c24b";

  logic valid = 1'b0, ack = 1'b0;
  logic [10:0] write = '0;
  logic ready, idle, cs_n, wr_n, data, scl_oe, sda_oe;
  logic [1:0] error;
  integer burst = 0, bits = 0, clocks_stuck = 0;
  wire [2:0] faulty = cycle >= fault_from && cycle < fault_to ? fault : 0;
  wire rst = cycle < 2 || faulty == 4;
  wire scl = !scl_oe && faulty != 3;
  wire sda = !sda_oe && !(ack && faulty != 1) && !(faulty == 2 && clocks_stuck < stuck_clocks);

  vk_lcd_controller
`ifndef NETLIST
      #(.PART(PART), .CLK_HZ(1_000_000), .DUTY(DUTY), .BIAS(BIAS), .VOLTAGE_STEP(VOLTAGE_STEP), .REFRESH_MS(REFRESH_MS))
`endif
  dut (
      .clk_i(clk), .rst_i(rst), .pixel_valid_i(valid), .pixel_ready_o(ready), .pixel_seg_i(write[9:4]),
      .pixel_com_i(write[3:0]), .pixel_on_i(write[10]), .idle_o(idle), .error_o(error),
      .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data), .scl_i(scl), .scl_oe_o(scl_oe), .sda_i(sda), .sda_oe_o(sda_oe)
  );

  always @(posedge clk) begin
    burst <= one_in(2500, 0) || cycle == pixels_from ? draw(1) % (one_in(2, 2) ? 8 : 600) + 2 : burst - (burst > 0);
    if (!valid || ready) begin
      valid <= cycle >= pixels_from && cycle < pixels_to && burst > 0;
      write <= pixel >= 0 ? pixel : draw(3) & (DUTY <= 4 && !one_in(8, 4) ? 11'h7F3 : 11'h7FF);
    end
  end

  // A device that acknowledges every byte between a START and a STOP.
  logic scl_q = 1'b1, sda_q = 1'b1, listening = 1'b0;
  always @(posedge clk) if (cycle > 2) begin
    {scl_q, sda_q} <= {scl, sda};
    if (scl && scl_q && sda != sda_q) {listening, bits} <= {!sda && sda_oe, 32'd0};
    if (scl && !scl_q) bits <= bits == 8 ? 0 : bits + 1;
    if (!scl && scl_q) ack <= listening && bits == 8;
    if (!scl && scl_q && faulty == 2) clocks_stuck <= clocks_stuck + 1;
  end

  wire [2:0] pins = I2c ? {1'b0, sda, scl} : {data, wr_n, cs_n};
  logic [5:0] shown = '0;
  always @(posedge clk) if (cycle > 1) begin
    `EXPECT(^{pins, idle, error, ready} !== 1'bx, "an output is x")
    `EXPECT(I2c ? cs_n && wr_n : !scl_oe && !sda_oe, "the other bus is driven")
    shown <= {pins, idle, error};
    if (pins != shown[5:3]) $display("%0d b %0d", cycle, pins);
    if (error != shown[1:0]) $display("%0d e %0d", cycle, error);
    if (idle != shown[2]) $display("%0d i %0d", cycle, idle);
    if (valid && ready) $display("%0d p %0d", cycle, write);
    if (cycle == cycles) finish();
  end
endmodule
