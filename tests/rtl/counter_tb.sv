// The iCEstick example at 100 kHz, with a device that acknowledges. It prints "cycle pins" at each change.
module counter_tb;
  `include "bench.svh"
  tri1 scl, sda;
  logic error_led, ack = 1'b0, scl_q = 1'b1, sda_q = 1'b1;
  integer bits = 0;
  assign sda = ack ? 1'b0 : 1'bz;
  counter #(100_000) dut (.*);

  always @(posedge clk) if (cycle > 10) begin
    {scl_q, sda_q} <= {scl, sda};
    if (scl && scl_q && sda != sda_q) bits <= 0;
    if (scl && !scl_q) bits <= bits == 8 ? 0 : bits + 1;
    if (!scl && scl_q) ack <= bits == 8;
    if ({scl, sda} != {scl_q, sda_q}) $display("%0d %0d", cycle, {sda, scl});
    `EXPECT(!error_led, "the error LED is lit")
    if (cycle == cycles) finish();
  end
endmodule
