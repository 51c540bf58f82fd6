// The VK1024B, checked against its datasheet: vk_3wire_chip with that PART.
//
//   vk1024b #(.VDD(3.3)) lcd (.cs_n, .wr_n, .data);

// verilator lint_off TIMESCALEMOD
module vk1024b (
    input wire cs_n,
    input wire wr_n,
    input wire data
);
  localparam PART = "vk1024b";
  `include "vk_3wire.svh"
endmodule
