// A chip on the I2C bus that needs no clock.

`include "vk_i2c_port.svh"

function automatic int set_bus(input int opened);
  return set_i2c(opened);
endfunction

`include "vk_answering.svh"
