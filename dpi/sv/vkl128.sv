// The VKL128, checked against its datasheet: vk_i2c_chip with that PART.
//
//   tri1 scl, sda;
//   vkl128 #(.VDD(3.3)) lcd (.scl, .sda);

// verilator lint_off TIMESCALEMOD
module vkl128 (
    input wire scl,
    inout wire sda
);
  localparam PART = "vkl128", PORTS = "i2c";
  wire scl_i = scl, sda_i = sda;
  `include "vk_i2c.svh"
  assign sda = sda_low ? 1'b0 : 1'bz;
endmodule
