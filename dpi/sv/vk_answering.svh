// A chip that needs no clock, and answers after a delay. The module has `pins`, `outputs` and what
// vk_chip.svh needs.

// This models a chip: it is not logic that these rules of style are for.
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off VARHIDDEN

function automatic longint unsigned now();
  return `VK_STEPS;
endfunction

`include "vk_chip.svh"

// Each change of this count calls the model again.
int unsigned calls = 0;

// Switches the supply.
function automatic void power(input bit on);
  `VK(power)(chip, now(), on);
  calls++;
endfunction

int answer;

always @(pins or calls) begin
  answer = `VK(pins)(chip, now(), `VK_PINS(pins));
  outputs <= answer[2:0];
`ifdef __ICARUS__
  if (answer[3]) $vk_sv_wake(chip, calls);
`elsif VERILATOR_TIMING
  if (answer[3])
    fork
      #(vk_sv_steps_to_wake(chip) / steps_per_unit) calls++;
    join_none
`endif
end

`ifdef __ICARUS__
initial #0 calls++;
`endif
