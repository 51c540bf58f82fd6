// The VKL128 for a design without tristate. Otherwise it is vkl128.
//
//   wire sda = host_sda & lcd_sda;
//   vkl128_split lcd (.scl_i(host_scl), .sda_i(sda), .sda_o(lcd_sda));

// verilator lint_off TIMESCALEMOD
module vkl128_split (
    input  wire scl_i,
    input  wire sda_i,
    output wire sda_o   // 0 pulls SDA down, 1 leaves it
);
  localparam PART = "vkl128", PORTS = "i2c_split";
  `include "vk_i2c.svh"
  assign sda_o = !sda_low;
endmodule
