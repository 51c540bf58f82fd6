// What the clocked module is measured against: its ports, and nothing inside.
`timescale 1ns / 1ps

module vk_i2c_chip_clocked #(
    parameter string PART   = "",
    parameter real   CLK_HZ = 0,
    parameter string PANEL  = ""
) (
    input  wire clk_i,
    input  wire scl_i,
    input  wire sda_i,
    output wire sda_o
);
  assign sda_o = 1;
endmodule
