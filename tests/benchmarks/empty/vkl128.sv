// What the chip's module is measured against: its ports, and nothing inside.
`timescale 1ns / 1ps

module vkl128 #(
    parameter string PANEL = ""
) (
    input wire scl,
    inout wire sda
);
endmodule
