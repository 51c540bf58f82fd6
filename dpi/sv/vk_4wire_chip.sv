// A part that can also be read, through /RD. vk_parameters.svh and vk_chip.svh have the other
// parameters, and the queries.
//
//   wire data = host_drives ? host_data : 1'bz;
//   vk_4wire_chip #(.PART("ht1621")) lcd (.cs_n, .wr_n, .rd_n, .data);

// verilator lint_off TIMESCALEMOD
module vk_4wire_chip (
    input wire cs_n,
    input wire wr_n,
    input wire rd_n,
    inout wire data
);
  parameter PART = "";
  localparam PORTS = "4wire";
  `include "vk_parameters.svh"
  parameter real T_AA_NS = -1;  // from /RD's fall to the chip's bit; -1 is the part's own

  // verilator lint_off SYNCASYNCNET
  // verilator lint_off UNUSEDSIGNAL
  wire [3:0] pins = {rd_n, data, wr_n, cs_n};
  bit [2:0] outputs;
  wire level = !outputs[0], drives = outputs[2];

  function automatic int set_bus(input int opened);
    `VK(real_setting)(opened, "T_AA_NS", T_AA_NS);
    return opened;
  endfunction

  `include "vk_answering.svh"

  pullup (data);
`ifdef VERILATOR
  // Of two drivers a 1 wins here, and would hide a host that drives 0. So the pull-up gives the 1.
  assign data = drives && !level ? 1'b0 : 1'bz;
`else
  assign data = drives ? level : 1'bz;
`endif
endmodule
