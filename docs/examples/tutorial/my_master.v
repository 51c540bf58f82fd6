// A small I2C master with one bug, for docs/tutorial.md. A bit has three steps of 900 ns: SCL falls,
// SDA moves, SCL rises.
module my_master #(
    parameter CLK_HZ = 12_000_000
) (
    input  wire       clk_i,
    input  wire       rst_i,
    input  wire       cmd_valid_i,
    output wire       cmd_ready_o,
    input  wire [1:0] cmd_op_i,
    input  wire [7:0] cmd_data_i,
    input  wire       cmd_nack_i,
    output reg        rsp_valid_o,
    input  wire       rsp_ready_i,
    output wire [7:0] rsp_data_o,
    output wire       rsp_nack_o,
    output wire       idle_o,
    input  wire       scl_i,
    output reg        scl_oe_o,
    input  wire       sda_i,
    output reg        sda_oe_o
);
  localparam integer STEP = (CLK_HZ / 1000 * 900 + 999_999) / 1_000_000;
  localparam [1:0] START = 0, STOP = 1, READ = 3;
  localparam [2:0] FREE = 0, WAIT = 1, SETUP = 2, HIGH = 3, STARTED = 4, HOLD = 5;

  reg [2:0] state;
  reg [1:0] op, scl_sync, sda_sync;
  reg [8:0] shift;
  reg [3:0] bits_left;
  integer timer;

  // The command's nine bits. Of a START or a STOP only the first counts.
  wire [8:0] bits = cmd_op_i == READ ? {8'hFF, cmd_nack_i} :
                    cmd_op_i[1] ? {cmd_data_i, 1'b1} : {cmd_op_i == START, 8'h00};

  assign cmd_ready_o = state == WAIT && !rsp_valid_o;
  assign idle_o = state == WAIT && !scl_oe_o;
  assign {rsp_data_o, rsp_nack_o} = shift;

  always @(posedge clk_i) begin
    scl_sync <= {scl_sync[0], scl_i};
    sda_sync <= {sda_sync[0], sda_i};
    if (rsp_ready_i) rsp_valid_o <= 0;
    if (timer > 1) timer <= timer - 1;

    if (rst_i) begin
      {scl_oe_o, sda_oe_o, rsp_valid_o} <= 0;
      state <= FREE;
      timer <= 2 * STEP;
    end else if (cmd_valid_i && cmd_ready_o) begin
      {op, shift, bits_left} <= {cmd_op_i, bits, 4'd9};
      sda_oe_o <= !bits[8];
      state <= SETUP;  // the timer has run since HOLD
    end else if (state == HIGH && !scl_sync[1]) begin
      timer <= STEP;
    end else if (timer <= 1 && state != WAIT) begin
      timer <= STEP;
      case (state)
        SETUP: {scl_oe_o, scl_sync, state} <= {3'b000, HIGH};
        HIGH:
          if (op == START) {sda_oe_o, state} <= {1'b1, STARTED};
          else if (op == STOP) {sda_oe_o, state, timer} <= {1'b0, FREE, 32'd2 * STEP};
          else begin
            {scl_oe_o, state} <= {1'b1, HOLD};
            shift <= {shift[7:0], sda_sync[1]};
            bits_left <= bits_left - 1;
            rsp_valid_o <= bits_left == 1;
          end
        STARTED: {scl_oe_o, state, bits_left} <= {1'b1, HOLD, 4'd0};
        HOLD:
          if (bits_left == 0) state <= WAIT;
          else {sda_oe_o, state} <= {!shift[8], SETUP};
        default: state <= WAIT;
      endcase
    end
  end
endmodule
