// A user's testbench with a busy bus: vk_i2c_master sets a VKL128 up, then writes +frames=N whole
// pictures, each unlike the last. With CLOCKED defined, the chip is the clocked module.
`timescale 1ns / 1ps

module busy_tb #(
    parameter int CLK_HZ = 50_000_000
);
  logic clk = 0, rst = 1, ready, scl_low, sda_low;
  initial forever #(0.5e9 / CLK_HZ) clk = !clk;

`ifdef CLOCKED
  logic lcd_sda;
  wire scl = !scl_low, sda = !sda_low && lcd_sda;
  vk_i2c_chip_clocked #(.PART("vkl128"), .CLK_HZ(CLK_HZ), .PANEL("vkl128-7seg"))
      lcd (.clk_i(clk), .scl_i(scl), .sda_i(sda), .sda_o(lcd_sda));
`else
  tri1 scl, sda;
  assign scl = scl_low ? 1'b0 : 1'bz;
  assign sda = sda_low ? 1'b0 : 1'bz;
  vkl128 #(.PANEL("vkl128-7seg")) lcd (.scl, .sda);
`endif

  // START, the address, the set-up's three commands (first frame only), RAM address 0, 16 bytes
  // and STOP.
  localparam int LAST_STEP = 22;
  int frames = 0, frame = 0, step = 0;
  logic [7:0] data;
  always_comb
    case (step)
      1: data = 8'h7C;
      2: data = 8'hEA;
      3: data = 8'hBC;
      4: data = 8'hC8;
      5: data = 8'h00;
      default: data = frame[0] ? 8'h3C : 8'hA5;
    endcase

  // verilator lint_off PINCONNECTEMPTY
  vk_i2c_master #(.CLK_HZ(CLK_HZ)) master (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(!rst), .cmd_ready_o(ready),
      .cmd_op_i(step == 0 ? 2'd0 : step == LAST_STEP ? 2'd1 : 2'd2), .cmd_data_i(data),
      .cmd_nack_i(1'b0), .rsp_valid_o(), .rsp_ready_i(1'b1), .rsp_data_o(), .rsp_nack_o(),
      .idle_o(), .scl_i(scl), .scl_oe_o(scl_low), .sda_i(sda), .sda_oe_o(sda_low));

  always @(posedge clk)
    if (ready && !rst) begin
      step <= step == LAST_STEP ? 0 : step == 1 && frame > 0 ? 5 : step + 1;
      if (step == LAST_STEP) frame <= frame + 1;
      if (frame == frames) $finish;
    end

  initial begin
    void'($value$plusargs("frames=%d", frames));
    #1ms rst = 0;
  end
endmodule
