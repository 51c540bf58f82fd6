// A testbench with a chip in it:
//
//   $ verilator --binary --timing $(vksim flags) my_tb.sv thermometer.sv
//   $ obj_dir/Vmy_tb
//
// Build it with -GPHASE_NS=625 for a 400 kHz clock with equal halves, and t_LOW fails.
`timescale 1ns / 1ps

module my_tb #(
    parameter int PHASE_NS = 750
);
  logic clk = 0, scl_low, sda_low, done;
  initial forever #62.5 clk = !clk;

  tri1 scl, sda;
  assign scl = scl_low ? 1'b0 : 1'bz;
  assign sda = sda_low ? 1'b0 : 1'bz;

  thermometer #(.PHASE_NS(PHASE_NS)) dut (.clk, .scl_low, .sda_low, .done);

  vkl128 #(.VDD(3.3), .PANEL("vkl128-7seg")) lcd (.scl, .sda);

  initial begin
    wait (done);
    #10us lcd.expect_text("12.5");
    $finish;
  end
endmodule
