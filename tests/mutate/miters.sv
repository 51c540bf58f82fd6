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
  original one (clk, rst, valid, a[4], op, data, nack, a[3], rsp_ready, a_rsp[8:1], a_rsp[0], a[2], scl, a[1], sda, a[0]);
  mutant two (clk, rst, valid, b[4], op, data, nack, b[3], rsp_ready, b_rsp[8:1], b_rsp[0], b[2], scl, b[1], sda, b[0]);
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
