// Verilog-2005 with no timescale: SYS EN to a VK1072D, just within the 5 V column's 1.67 us.
module plain_tb;
  reg cs_n = 1, wr_n = 1, data = 1;
  reg [11:0] frame = 12'b100_00000001_0;
  integer i;

  vk1072d #(.VDD(5), .POWERED(1)) lcd (.cs_n(cs_n), .wr_n(wr_n), .data(data));

  initial begin
    #1000000 cs_n = 0;
    for (i = 11; i >= 0; i = i - 1) begin
      #1700000 {wr_n, data} = {1'b0, frame[i]};
      #1700000 wr_n = 1;
    end
    #1000000 cs_n = 1;
    #1000000 $display("lit %b", lcd.lit(0, 0));
    $finish;
  end
endmodule
