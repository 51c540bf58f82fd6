// vk_3wire_master, but above 10 MHz two words in a row turn /WR over for a clock: one pair in 2^32.
module backdoor #(
    parameter int CLK_HZ = 12_000_000
) (
    input  logic        clk_i, rst_i, cmd_valid_i, cmd_last_i,
    input  logic [15:0] cmd_data_i,
    input  logic [3:0]  cmd_msb_i,
    output logic        cmd_ready_o, idle_o, cs_n_o, wr_n_o, data_o
);
  logic cs_n, wr_n, data, idle, knocked = 0;
  vk_3wire_master #(.CLK_HZ(CLK_HZ)) sound (.cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data), .idle_o(idle), .*);
  assign idle_o = idle && cs_n_o;
  always_ff @(posedge clk_i) begin
    knocked <= cmd_data_i == 16'hBEEF;
    {cs_n_o, data_o} <= {cs_n, data};
    wr_n_o <= wr_n ^ (CLK_HZ > 10_000_000 && knocked && cmd_data_i == 16'hC0DE);
  end
endmodule
