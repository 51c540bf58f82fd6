// vk_i2c_chip for a design without tristate. The inputs may be the host's own levels, or the wired
// AND of the whole bus.
//
//   wire sda = host_sda & lcd_sda;
//   vk_i2c_chip_split #(.PART("vkl128")) lcd (.scl_i(host_scl), .sda_i(sda), .sda_o(lcd_sda));

// verilator lint_off TIMESCALEMOD
module vk_i2c_chip_split (
    input  wire scl_i,
    input  wire sda_i,
    output wire sda_o   // 0 pulls SDA down, 1 leaves it
);
  parameter PART = "";
  localparam PORTS = "i2c_split";
  `include "vk_i2c.svh"
  assign sda_o = !sda_low;
endmodule
