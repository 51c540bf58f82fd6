// The masters under the rules of tests/formal, for `vksim qualify`: they promise more than it asks.
// verilator lint_off DECLFILENAME

module ruled_i2c #(
    parameter integer CLK_HZ = 12_000_000, LOW = 1650, HIGH = 850, HD_STA = 1000, SU_STA = 850,
    parameter integer SU_STO = 850, BUF = 2000, SU_DAT = 1100, HD_DAT = 412
) (
    input  logic       clk_i, rst_i, cmd_valid_i, cmd_nack_i, rsp_ready_i, scl_i, sda_i,
    input  logic [1:0] cmd_op_i,
    input  logic [7:0] cmd_data_i,
    output logic       cmd_ready_o, rsp_valid_o, rsp_nack_o, idle_o, scl_oe_o, sda_oe_o,
    output logic [7:0] rsp_data_o
);
  vk_i2c_master #(CLK_HZ, LOW, HIGH, HD_STA, SU_STA, SU_STO, BUF, SU_DAT, HD_DAT) master (.*);
  i2c_rules #(CLK_HZ, LOW, HIGH, HD_STA, SU_STA, SU_STO, BUF, SU_DAT, HD_DAT) rules (
      .clk(clk_i), .rst(rst_i), .cmd_valid(cmd_valid_i), .cmd_ready(cmd_ready_o), .cmd_op(cmd_op_i),
      .cmd_data(cmd_data_i), .cmd_nack(cmd_nack_i), .rsp_valid(rsp_valid_o), .rsp_ready(rsp_ready_i),
      .rsp_data(rsp_data_o), .rsp_nack(rsp_nack_o), .idle(idle_o),
      .scl(scl_i), .sda(sda_i), .scl_oe(scl_oe_o), .sda_oe(sda_oe_o));
endmodule

module ruled_wire3 #(
    parameter integer CLK_HZ = 12_000_000, LOW = 3450, HIGH = 3450, SU = 3450, H = 350, SU1 = 600,
    parameter integer H1 = 350, CS = 350
) (
    input  logic        clk_i, rst_i, cmd_valid_i, cmd_last_i,
    input  logic [15:0] cmd_data_i,
    input  logic [3:0]  cmd_msb_i,
    output logic        cmd_ready_o, idle_o, cs_n_o, wr_n_o, data_o
);
  vk_3wire_master #(CLK_HZ, LOW, HIGH, SU, H, SU1, H1, CS) master (.*);
  wire3_rules #(CLK_HZ, LOW, HIGH, SU, H, SU1, H1, CS) rules (
      .clk(clk_i), .rst(rst_i), .cmd_valid(cmd_valid_i), .cmd_ready(cmd_ready_o), .cmd_data(cmd_data_i),
      .cmd_msb(cmd_msb_i), .cmd_last(cmd_last_i), .idle(idle_o), .cs_n(cs_n_o), .wr_n(wr_n_o), .data(data_o));
endmodule
