// A chip on the I2C bus. The module has scl_i and sda_i, which may be the host's own levels or the
// wired AND of the whole bus, and drives SDA from sda_low.

`include "vk_chip.svh"

// This models a chip: it is not logic that these rules of style are for.
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off VARHIDDEN

parameter real PULLUP_OHMS = 0;
parameter real OSCIN_HZ    = 0;
parameter real T_AA_NS     = -1;  // from SCL's fall to the chip's answer; -1 is the datasheet's

import "DPI-C" function byte vk_sv_i2c(chandle chip, real now, bit scl, bit sda);
import "DPI-C" function real vk_sv_time_to_wake(chandle chip);

// scl_seen and sda_seen are the lines as the host reads them: with the chip's pull, and as late as
// a described board makes them.
logic scl_seen = 1, sda_seen = 1, sda_low = 0;

// Each change of this count calls the model again.
byte unsigned calls = 0;

function automatic void start_bus(chandle opened);
  vk_sv_real_setting(opened, "PULLUP_OHMS", PULLUP_OHMS);
  vk_sv_real_setting(opened, "OSCIN_HZ", OSCIN_HZ);
  vk_sv_real_setting(opened, "T_AA_NS", T_AA_NS);
`ifdef VERILATOR_TIMING
  vk_sv_start(opened, 1);
`else
  vk_sv_start(opened, 0);
`endif
endfunction

// Switches the supply.
function automatic void power(bit on);
  vk_sv_power(chip, $realtime, on);
  calls++;
endfunction

byte answer;

// Each item of the list below is compared several times in every step of the whole simulation,
// which costs more than the model does. So the pins are one item.
wire [1:0] pins = {sda_i, scl_i};

always @(pins or calls) begin
  answer = vk_sv_i2c(chip, $realtime, pins[0], pins[1]);
  {sda_low, sda_seen, scl_seen} = answer[2:0];
`ifdef VERILATOR_TIMING
  if (answer[3])
    fork
      #(vk_sv_time_to_wake(chip)) calls++;
    join_none
`endif
end
