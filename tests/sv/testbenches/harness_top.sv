// A design for a C++ harness, whose time steps are nanoseconds.
`timescale 1ns / 1ns

module harness_top #(
    parameter int T_AA_NS = -1,
    parameter int CLOCKED = 0
) (
    input  logic scl,
    input  logic host_sda,
    output logic sda,
    // verilator lint_off UNUSEDSIGNAL
    input  logic clk,
    input  logic clocked_scl,
    input  logic clocked_host_sda,
    output logic clocked_sda
);
  logic lcd_sda;
  assign sda = host_sda & lcd_sda;
  vkl128_split #(.POWERED(1), .T_AA_NS(T_AA_NS)) lcd (.scl_i(scl), .sda_i(sda), .sda_o(lcd_sda));

  if (CLOCKED != 0) begin : g_clocked
    vk_i2c_chip_clocked #(.PART("vkl128"), .POWERED(1), .CLK_HZ(12_000_000)) lcd (
        .clk_i(clk), .scl_i(clocked_scl), .sda_i(clocked_host_sda), .sda_o(clocked_sda));
  end else begin : g_none
    assign clocked_sda = 1;
  end
endmodule
