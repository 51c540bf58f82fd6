// A design for a C++ harness, whose time steps are nanoseconds.
`timescale 1ns / 1ns

module harness_top #(
    parameter int T_AA_NS = -1
) (
    input  logic scl,
    input  logic host_sda,
    output logic sda
);
  logic lcd_sda;
  assign sda = host_sda & lcd_sda;
  vkl128_split #(.POWERED(1), .T_AA_NS(T_AA_NS)) lcd (.scl_i(scl), .sda_i(sda), .sda_o(lcd_sda));
endmodule
