// A chip on the 3-wire bus, which never answers. The module has cs_n, wr_n and data.

`include "vk_parameters.svh"

/*verilator no_inline_module*/

// verilator lint_off BLKSEQ
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off VARHIDDEN

localparam `VK_TEXT PORTS = "3wire";

function automatic longint unsigned now();
  return `VK_STEPS;
endfunction

function automatic int set_bus(input int opened);
  return opened;
endfunction

`include "vk_chip.svh"

// Switches the supply.
function automatic void power(input bit on);
  `VK(power)(chip, now(), on);
endfunction

// One item costs each step of the simulation less than three would.
wire [2:0] pins = {data, wr_n, cs_n};
int answer;

always @(pins) answer = `VK(pins)(chip, now(), `VK_PINS(pins));

`ifdef __ICARUS__
initial #0 answer = $vk_sv_pins(chip, now(), `VK_PINS(pins));
`endif
