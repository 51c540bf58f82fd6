// reg_i2c as its driver uses it, for `vksim prove`: the prescaler is set before anything else, and
// only ever to this value. Every other write is free.

`include "reg_i2c.vh"

module fixed_rate #(
    parameter [7:0] PRESCALE = 2
) (
    input  logic       clk, rst, write, scl_in, sda_in,
    input  logic [1:0] address,
    input  logic [7:0] value,
    output logic       scl_low, sda_low
);
  logic is_set;
  always_ff @(posedge clk) is_set <= !rst;
  wire sets = !is_set || address == `REG_PRESCALE;

  reg_i2c core (
      .clk, .reset(rst), .address(sets ? `REG_PRESCALE : address), .write(write || !is_set),
      .write_data(sets ? PRESCALE : value), .read_data(), .scl_in, .sda_in, .scl_low, .sda_low
  );
endmodule
