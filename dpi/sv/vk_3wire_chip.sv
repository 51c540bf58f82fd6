// Any part on /CS, /WR and DATA, checked against its datasheet. vk_parameters.svh and vk_chip.svh
// have the other parameters, and the queries.
//
//   vk_3wire_chip #(.PART("vk1072d"), .VDD(3.3)) lcd (.cs_n, .wr_n, .data);

// verilator lint_off TIMESCALEMOD
module vk_3wire_chip (
    input wire cs_n,
    input wire wr_n,
    input wire data
);
  parameter PART = "";
  `include "vk_3wire.svh"
endmodule
