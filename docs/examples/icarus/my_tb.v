// A chip in an Icarus testbench, with a host that writes "12.5" to it:
//
//   $ iverilog -g2012 $(vksim flags --icarus) my_tb.v -o my_tb
//   $ vvp my_tb
//
// Compile it with -Pmy_tb.LOW_NS=1250, and t_LOW fails.
`timescale 1ns / 1ps

module my_tb;
  parameter LOW_NS = 1600;

  // The address, soft reset, power saving, display on, RAM address 0, then 16 digits.
  localparam [21*8-1:0] MESSAGE = {40'h7C_EA_BC_C8_00, 104'h0, 24'h06_7D_DA};

  reg scl_low = 0, sda_low = 0;
  tri1 scl = scl_low ? 1'b0 : 1'bz;
  tri1 sda = sda_low ? 1'b0 : 1'bz;

  vk_i2c_chip #(.PART("vkl128"), .PANEL("vkl128-7seg")) lcd (.scl(scl), .sda(sda));

  task clock_bit(input level);
    begin
      scl_low = 1;
      #300 sda_low = !level;
      #(LOW_NS - 300) scl_low = 0;
      #1300;
    end
  endtask

  integer i;
  initial begin
    #1_100_000 sda_low = 1;  // START, after the chip's power-on reset
    #1000;
    for (i = 21 * 8 - 1; i >= 0; i = i - 1) begin
      clock_bit(MESSAGE[i]);
      if (i % 8 == 0) clock_bit(1);
      if (i % 8 == 0 && sda !== 0) $fatal(1, "no ACK");
    end
    clock_bit(0);
    sda_low = 0;  // STOP
    #50_000_000 lcd.expect_text("12.5");
    $finish;
  end
endmodule
