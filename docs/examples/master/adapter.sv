// Gives reg_i2c the ports of vk_i2c_master, by doing what its driver would:
//
//   $ vksim run PREFIX/share/vksim/vectors/vkl128 --master adapter.sv --master reg_i2c.v
//
// With PHASE_NS at 400, t_LOW fails.

`include "reg_i2c.vh"

module adapter #(
    parameter integer CLK_HZ   = 12_000_000,
    parameter integer PHASE_NS = 600
) (
    input  logic       clk_i,
    input  logic       rst_i,
    input  logic       cmd_valid_i,
    output logic       cmd_ready_o,
    input  logic [1:0] cmd_op_i,
    input  logic [7:0] cmd_data_i,
    input  logic       cmd_nack_i,
    output logic       rsp_valid_o,
    input  logic       rsp_ready_i,
    output logic [7:0] rsp_data_o,
    output logic       rsp_nack_o,
    output logic       idle_o,
    input  logic       scl_i,
    output logic       scl_oe_o,
    input  logic       sda_i,
    output logic       sda_oe_o
);
  localparam integer PhaseClocks = (CLK_HZ / 1000 * PHASE_NS + 999_999) / 1_000_000;
  localparam logic [1:0] OpStart = 0, OpStop = 1, OpRead = 3;

  typedef enum logic [2:0] {SetUp, Ready, Command, Poll, Respond} step_e;
  step_e step;
  logic [7:0] command, write_data;
  logic [1:0] address;
  logic taken;

  reg_i2c master (
      .clk(clk_i), .reset(rst_i), .address, .write_data, .read_data(rsp_data_o),
      .write(step == SetUp || step == Command || (step == Ready && cmd_valid_i)),
      .scl_in(scl_i), .sda_in(sda_i), .scl_low(scl_oe_o), .sda_low(sda_oe_o));

  always_comb
    case (step)
      SetUp:   {address, write_data} = {`REG_PRESCALE, 8'(PhaseClocks - 1)};
      Command: {address, write_data} = {`REG_COMMAND, command};
      Poll:    {address, write_data} = {`REG_STATUS, 8'h00};
      default: {address, write_data} = {`REG_DATA, cmd_op_i == OpRead ? 8'hFF : cmd_data_i};
    endcase

  always_ff @(posedge clk_i)
    if (rst_i) begin
      step  <= SetUp;
      taken <= 0;
    end else
      case (step)
        Ready:
          if (cmd_valid_i) begin
            command <= cmd_op_i == OpStart ? 8'b001 : cmd_op_i == OpStop ? 8'b011 :
                       cmd_op_i == OpRead && !cmd_nack_i ? 8'b010 : 8'b110;
            step <= Command;
          end
        Command: step <= Poll;
        Poll:
          if (!rsp_data_o[0]) begin
            {rsp_nack_o, taken} <= rsp_data_o[2:1];
            if (command[0]) step <= Ready;
            else step <= Respond;
          end
        Respond: if (rsp_ready_i) step <= Ready;
        default: step <= Ready;
      endcase

  assign cmd_ready_o = step == Ready;
  assign rsp_valid_o = step == Respond;
  assign idle_o = step == Ready && !taken;
endmodule
