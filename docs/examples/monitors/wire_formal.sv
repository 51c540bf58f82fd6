// A design and vk_3wire_monitor for a model checker, which is to show that `bad` never rises. All
// inputs are free. With SymbiYosys or the like, write `always @* assert (!bad);`.
module wire_formal #(
    parameter integer CLK_HZ = 1_000_000
) (
    input  logic        clk, valid, last,
    input  logic [15:0] word,
    input  logic [3:0]  msb,
    output logic        bad
);
  logic [1:0] awake_q = 2'b00;
  wire rst = !awake_q[1];
  always_ff @(posedge clk) awake_q <= {awake_q[0], 1'b1};

  logic cs_n, wr_n, data;
  vk_3wire_master #(.CLK_HZ(CLK_HZ)) master (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(), .cmd_data_i(word), .cmd_msb_i(msb),
      .cmd_last_i(last), .idle_o(), .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data)
  );

  logic [11:0] failing;
  vk_3wire_monitor #(.CLK_HZ(CLK_HZ)) monitor (
      .clk_i(clk), .rst_i(rst), .cs_n_i(cs_n), .wr_n_i(wr_n), .data_i(data), .rd_n_i(1'b1),
      .failing_o(failing), .failed_o()
  );
  assign bad = |failing;
endmodule
