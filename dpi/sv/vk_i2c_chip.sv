// Any part on I2C, checked against its datasheet. vk_parameters.svh, vk_i2c_port.svh and
// vk_chip.svh have the other parameters, and the queries.
//
//   tri1 scl, sda;
//   vk_i2c_chip #(.PART("vkl128"), .VDD(3.3)) lcd (.scl, .sda);

// verilator lint_off TIMESCALEMOD
module vk_i2c_chip (
    input wire scl,
    inout wire sda
);
  parameter PART = "";
  localparam PORTS = "i2c";
  wire scl_i = scl, sda_i = sda;
  `include "vk_i2c.svh"
  assign sda = sda_low ? 1'b0 : 1'bz;
endmodule
