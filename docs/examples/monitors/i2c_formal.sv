// A design and vk_i2c_monitor for a model checker, which is to show that `bad` never rises. All inputs
// are free. With SymbiYosys or the like, write `always @* assert (!bad);`.
module i2c_formal #(
    parameter integer CLK_HZ = 1_000_000,
    parameter integer CHECKS = 'h3FF  // a bit for each of the monitor's
) (
    input  logic       clk, valid, nack, ready, stretch, answer,
    input  logic [1:0] op,
    input  logic [7:0] data,
    output logic       bad
);
  logic [1:0] awake_q = 2'b00;
  logic scl_q = 1'b1, answer_q = 1'b0, scl_oe, sda_oe;
  wire rst = !awake_q[1];

  // A device may hold SCL low, and move SDA while SCL is low.
  wire scl = !scl_oe && !(stretch && !scl_q);
  wire pulls = scl ? answer_q : answer;
  always_ff @(posedge clk) {awake_q, scl_q, answer_q} <= {awake_q[0], 1'b1, scl || rst, pulls && !rst};

  vk_i2c_master #(.CLK_HZ(CLK_HZ)) master (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(), .cmd_op_i(op), .cmd_data_i(data),
      .cmd_nack_i(nack), .rsp_valid_o(), .rsp_ready_i(ready), .rsp_data_o(), .rsp_nack_o(), .idle_o(),
      .scl_i(scl), .scl_oe_o(scl_oe), .sda_i(!sda_oe && !pulls), .sda_oe_o(sda_oe)
  );

  // It gets the design's own SDA, since that device keeps no set-up time.
  logic [9:0] failing;
  vk_i2c_monitor #(.CLK_HZ(CLK_HZ)) monitor (
      .clk_i(clk), .rst_i(rst), .scl_i(scl), .sda_i(!sda_oe), .failing_o(failing), .failed_o()
  );
  assign bad = |(failing & 10'(CHECKS));
endmodule
