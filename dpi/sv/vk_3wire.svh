// A chip on the 3-wire bus, which never answers. The module has cs_n, wr_n and data.

`include "vk_chip.svh"

import "DPI-C" function void vk_sv_3wire(chandle chip, real now, bit cs_n, bit wr_n, bit data);

function automatic void start_bus(chandle opened);
  vk_sv_start(opened, 1);
endfunction

// Switches the supply.
function automatic void power(bit on);
  vk_sv_power(chip, $realtime, on);
endfunction

always @(cs_n or wr_n or data) vk_sv_3wire(chip, $realtime, cs_n, wr_n, data);
