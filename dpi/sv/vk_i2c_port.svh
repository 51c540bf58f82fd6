// What the modules on I2C share. The module has scl_i and sda_i, and drives SDA from sda_low.

`include "vk_parameters.svh"

parameter real PULLUP_OHMS = 0;
parameter real OSCIN_HZ    = 0;
parameter real T_AA_NS     = -1;  // from SCL's fall to the chip's answer; -1 is the datasheet's

// verilator lint_off UNUSEDSIGNAL
// scl_seen and sda_seen are the lines as the host reads them: with the chip's pull, and as late as
// a described board makes them.
bit [2:0] outputs;
wire scl_seen = !outputs[0], sda_seen = !outputs[1], sda_low = outputs[2];

// Each item of a sensitivity list is compared several times in every step of the whole simulation,
// which costs more than the model does. So the pins are one item.
// verilator lint_off SYNCASYNCNET
wire [1:0] pins = {sda_i, scl_i};

function automatic int set_i2c(input int opened);
  `VK(real_setting)(opened, "PULLUP_OHMS", PULLUP_OHMS);
  `VK(real_setting)(opened, "OSCIN_HZ", OSCIN_HZ);
  `VK(real_setting)(opened, "T_AA_NS", T_AA_NS);
  return opened;
endfunction
