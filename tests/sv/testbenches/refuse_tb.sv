// Has a VKL128 refuse the first byte after its address, and sends the transfer again. refuse_tb.vhd
// is its twin.
`timescale 1ns / 1ps

module refuse_tb;
  logic scl = 1, host = 1;
  wire chip;
  vkl128_split #(.POWERED(1)) lcd (.scl_i(scl), .sda_i(host), .sda_o(chip));

  localparam logic [17:0] Bits = {8'h7C, 1'b1, 8'hC0, 1'b1};
  logic [3:0] nacks;
  initial begin
    lcd.refuse(1);
    repeat (2) begin
      #2000 host = 0;
      for (int i = 17; i >= -1; i--) begin
        #1000 scl = 0;
        #500 host = i < 0 ? 0 : Bits[i];
        #1500 scl = 1;
        if (i % 9 == 0) nacks = {nacks[2:0], chip};
      end
      #1000 host = 1;
    end
    #2000 $display("nacks %b", nacks);
    $finish;
  end
endmodule
