// vk_i2c_monitor in any simulator, with no DPI. This host's second low time is 100 ns too short.
`timescale 1ns / 1ns
module i2c_tb;
  logic clk = 1'b0, rst = 1'b1, scl = 1'b1, sda = 1'b1;
  always #10 clk = !clk;

  logic [9:0] failed;
  vk_i2c_monitor #(.CLK_HZ(50_000_000)) monitor (
      .clk_i(clk), .rst_i(rst), .scl_i(scl), .sda_i(sda), .failing_o(), .failed_o(failed)
  );

  initial begin
    #100 rst = 1'b0;
    #1000 sda = 1'b0;  // START
    #1000 scl = 1'b0;
    #1500 scl = 1'b1;
    #1500 scl = 1'b0;
    #1200 scl = 1'b1;
    #1000 sda = 1'b1;  // STOP
    #1000 $display("failed: %b", failed);
    $finish;
  end
endmodule
