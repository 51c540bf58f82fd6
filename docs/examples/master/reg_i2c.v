// An I2C master of your own, for which this one stands: a CPU's peripheral, in Verilog-2005.
// reg_i2c.vh has its registers. A bit has five phases, with SCL low for three of them.

`include "reg_i2c.vh"

module reg_i2c (
    input  wire       clk,
    input  wire       reset,
    input  wire [1:0] address,
    input  wire       write,
    input  wire [7:0] write_data,
    output wire [7:0] read_data,
    input  wire       scl_in,
    input  wire       sda_in,
    output reg        scl_low,
    output reg        sda_low
);
  localparam [1:0] IDLE = 0, START = 1, BYTE = 2, STOP = 3;

  reg [1:0] state;
  reg [2:0] phase;
  reg [3:0] bits;
  reg [7:0] prescale, count;
  reg [8:0] shift;
  reg       owns_bus;

  assign read_data = address == `REG_DATA ? shift[8:1] : {5'b0, shift[0], owns_bus, state != IDLE};

  wire stretched = !scl_low && !scl_in;
  wire tick = count == prescale && !stretched;

  always @(posedge clk) count <= state == IDLE || stretched || tick ? 8'd0 : count + 8'd1;

  always @(posedge clk)
    if (reset) begin
      state <= IDLE;
      {scl_low, sda_low, owns_bus} <= 0;
    end else if (state == IDLE) begin
      {phase, bits} <= 0;
      if (write && address == `REG_PRESCALE) prescale <= write_data;
      if (write && address == `REG_DATA) shift[8:1] <= write_data;
      if (write && address == `REG_COMMAND) {shift[0], state} <= write_data[2:0];
    end else if (tick) begin
      phase <= phase + 3'd1;
      case (phase)
        0: sda_low <= state == BYTE ? !shift[8] : state == STOP;
        2: scl_low <= 0;
        4:
          if (state == BYTE) begin
            {scl_low, phase} <= {1'b1, 3'd0};
            shift <= {shift[7:0], sda_in};
            bits <= bits + 4'd1;
            if (bits == 8) state <= IDLE;
          end else begin
            sda_low <= state == START;
          end
        7: begin
          {scl_low, owns_bus} <= {2{state == START}};
          state <= IDLE;
        end
        default: ;
      endcase
    end
endmodule
