// Transfers with a t_LOW of 2 us, and the time that the chip's ACK takes, in any timescale.
`ifdef UNIT
`timescale `UNIT / `PRECISION
`endif

module timescale_tb;
`ifdef OWN_UNIT
  timeunit 10ns;
  timeprecision 1ns;
`endif
  tri1 scl, sda;
  wire sda_in = sda;
  `include "i2c_host.svh"
  assign scl = host_scl ? 1'bz : 1'b0;
  assign sda = host_sda ? 1'bz : 1'b0;

  vkl128 lcd (.scl, .sda);

  initial begin
    $timeformat(-3, 1, " ms", 12);
    repeat (1000) #(1us);
    sample_after = 800ns;
    write(7'h3E, 1, 192'hC0);
    $display("at 800 ns: %0s", nack ? "silent" : "ack");
    sample_after = 1000ns;
    write(7'h3E, 1, 192'hC0);
    $display("at 1000 ns: %0s", nack ? "silent" : "ack");
    #(1us) $finish;
  end
endmodule
