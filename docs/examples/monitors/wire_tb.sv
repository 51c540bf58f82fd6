// vk_3wire_monitor in any simulator, with no DPI. This host moves DATA too soon after /WR rises.
`timescale 1ns / 1ns
module wire_tb;
  logic clk = 1'b0, rst = 1'b1, cs_n = 1'b1, wr_n = 1'b1, data = 1'b0;
  always #10 clk = !clk;

  logic [11:0] failed;
  vk_3wire_monitor #(.CLK_HZ(50_000_000)) monitor (
      .clk_i(clk), .rst_i(rst), .cs_n_i(cs_n), .wr_n_i(wr_n), .data_i(data), .rd_n_i(1'b1),
      .failing_o(), .failed_o(failed)
  );

  initial begin
    #100 rst = 1'b0;
    #1000 cs_n = 1'b0;
    #1000 wr_n = 1'b0;
    #3500 wr_n = 1'b1;
    #100 data = 1'b1;
    #1000 cs_n = 1'b1;
    #1000 $display("failed: %b", failed);
    $finish;
  end
endmodule
