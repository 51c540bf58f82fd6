// A master beside its mutant, on the same inputs, after two cycles of reset. `differs` is high when
// a user of the ports could tell them apart.
module i2c_miter (
    input logic clk, reset, valid, nack, rsp_ready, device_scl, device_sda,
    input logic [1:0] op,
    input logic [7:0] data,
    output logic differs
);
  logic [1:0] booted = '0;
  always @(posedge clk) booted <= {booted[0], 1'b1};

  logic [4:0] a, b;
  logic [8:0] a_rsp, b_rsp;
  wire rst = reset || !booted[1], scl = device_scl && !a[1], sda = device_sda && !a[0];
  original one (.clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(a[4]), .cmd_op_i(op), .cmd_data_i(data),
      .cmd_nack_i(nack), .rsp_valid_o(a[3]), .rsp_ready_i(rsp_ready), .rsp_data_o(a_rsp[8:1]), .rsp_nack_o(a_rsp[0]),
      .idle_o(a[2]), .scl_i(scl), .scl_oe_o(a[1]), .sda_i(sda), .sda_oe_o(a[0]));
  mutant two (.clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(b[4]), .cmd_op_i(op), .cmd_data_i(data),
      .cmd_nack_i(nack), .rsp_valid_o(b[3]), .rsp_ready_i(rsp_ready), .rsp_data_o(b_rsp[8:1]), .rsp_nack_o(b_rsp[0]),
      .idle_o(b[2]), .scl_i(scl), .scl_oe_o(b[1]), .sda_i(sda), .sda_oe_o(b[0]));
  assign differs = booted[1] && (a != b || (a[3] && a_rsp != b_rsp));
endmodule

module wire3_miter (
    input logic clk, reset, valid, last,
    input logic [15:0] data,
    input logic [3:0] msb,
    output logic differs
);
  logic [1:0] booted = '0;
  always @(posedge clk) booted <= {booted[0], 1'b1};

  logic [4:0] a, b;
  wire rst = reset || !booted[1];
  original one (clk, rst, valid, a[4], data, msb, last, a[3], a[2], a[1], a[0]);
  mutant two (clk, rst, valid, b[4], data, msb, last, b[3], b[2], b[1], b[0]);
  assign differs = booted[1] && a != b;
endmodule
