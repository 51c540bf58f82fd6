// vk_i2c_master, with no tristate, on a board whose pull-ups are too weak.
`timescale 1ns / 1ps

module board_tb;
  logic clk = 0, rst = 1, valid = 0, ready, nack, idle, scl_low, sda_low, lcd_sda;
  logic [1:0] op = 0;
  initial forever #10 clk = !clk;

  // verilator lint_off PINCONNECTEMPTY
  vk_i2c_master #(.CLK_HZ(50_000_000)) master (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(ready), .cmd_op_i(op),
      .cmd_data_i(8'h7C), .cmd_nack_i(1'b0), .rsp_valid_o(), .rsp_ready_i(1'b1), .rsp_data_o(),
      .rsp_nack_o(nack), .idle_o(idle), .scl_i(lcd.scl_seen), .scl_oe_o(scl_low),
      .sda_i(lcd.sda_seen), .sda_oe_o(sda_low));

  vkl128_split #(.PULLUP_OHMS(10e3), .BUS_PF(100), .POWERED(1)) lcd (
      .scl_i(!scl_low), .sda_i(!sda_low & lcd_sda), .sda_o(lcd_sda));

  task automatic command(input logic [1:0] code);
    @(negedge clk) {valid, op} = {1'b1, code};
    while (!ready) @(negedge clk);
    @(negedge clk) valid = 0;
    while (!ready) @(negedge clk);
  endtask

  initial #1ms $stop;

  realtime released;
  initial begin
    @(posedge scl_low);
    @(negedge scl_low) released = $realtime;
    @(posedge lcd.scl_seen) $display("SCL rose after %.0f ns", $realtime - released);
  end

  initial begin
    #100 rst = 0;
    command(0);
    command(2);
    $display("nack %b", nack);
    command(1);
    wait (idle);
    $finish;
  end
endmodule
