// The VK1072D, checked against its datasheet: vk_3wire_chip with that PART.
//
//   vk1072d #(.VDD(3.3)) lcd (.cs_n, .wr_n, .data);

// verilator lint_off TIMESCALEMOD
module vk1072d (
    input wire cs_n,
    input wire wr_n,
    input wire data
);
  localparam PART = "vk1072d";
  `include "vk_3wire.svh"
endmodule
