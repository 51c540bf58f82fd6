// A chip that needs no clock, and answers after a delay. The module has `pins`, `outputs` and what
// vk_chip.svh needs.

/*verilator no_inline_module*/  // 5.006 gives an inlined module's delays the wrong unit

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
int unsigned calls;

// Switches the supply.
function automatic void power(input bit on);
  `VK(power)(chip, now(), on);
  calls++;
endfunction

always @(pins or calls) outputs <= 3'(`VK(pins)(chip, now(), `VK_PINS(pins)));

// A process of its own: beside a fork, Verilator 5.052 can lose a nonblocking assignment.
`ifdef __ICARUS__
always @(pins or calls) $vk_sv_wake(chip, now(), `VK_PINS(pins), calls);
initial #0 calls++;
`elsif VERILATOR_TIMING
int wait_steps;
always @(pins or calls) begin
  wait_steps = vk_sv_steps_to_wake(chip, now(), int'(pins));
  if (wait_steps != 0)
    fork
      // verilator lint_off ZERODLY
      #(wait_steps / steps_per_unit) calls++;
    join_none
end
`endif
