// A chip on the 3-wire bus, which never answers. The module has cs_n, wr_n and data.

`include "vk_chip.svh"

// verilator lint_off SYNCASYNCNET
// verilator lint_off VARHIDDEN

import "DPI-C" function void vk_sv_3wire(chandle chip, real now, bit cs_n, bit wr_n, bit data);

function automatic void start_bus(chandle opened);
  vk_sv_start(opened, 1);
endfunction

// Switches the supply.
function automatic void power(bit on);
  vk_sv_power(chip, $realtime, on);
endfunction

// One item costs each step of the simulation less than three would.
wire [2:0] pins = {data, wr_n, cs_n};

always @(pins) vk_sv_3wire(chip, $realtime, pins[0], pins[1], pins[2]);
