// A design of your own, for which this one stands: it sets a VKL128 up and writes "12.5" to it,
// with an I2C sender of four phases a bit.
`timescale 1ns / 1ps

module thermometer #(
    parameter int CLK_HZ   = 8_000_000,
    parameter int PHASE_NS = 750
) (
    input  logic clk,
    output logic scl_low,
    output logic sda_low,
    output logic done
);
  localparam int PHASE_CLOCKS = CLK_HZ / 1000 * PHASE_NS / 1_000_000;
  localparam int POWER_ON_PHASES = 1_100_000 / PHASE_NS;
  localparam int BYTES = 21;

  // The address, soft reset, power saving, display on, RAM address 0, then 16 digits.
  localparam logic [8*BYTES-1:0] MESSAGE = {40'h7C_EA_BC_C8_00, 104'h0, 24'h06_7D_DA};

  typedef enum logic [2:0] {POWER_ON, START, SEND, STOP, DONE} state_t;
  state_t state = POWER_ON;
  int clocks = 0, phases = 0, bit_count = 0;
  logic [8*BYTES-1:0] rest = MESSAGE;

  initial {scl_low, sda_low} = 0;
  assign done = state == DONE;

  always @(posedge clk) begin
    clocks <= clocks + 1;
    if (clocks == PHASE_CLOCKS - 1) begin
      clocks <= 0;
      phases <= phases + 1;
      case (state)
        POWER_ON: if (phases == POWER_ON_PHASES) state <= START;
        START: {sda_low, phases, state} <= {1'b1, 32'd0, SEND};
        SEND:
          case (phases % 4)
            0: scl_low <= 1;
            1: if (bit_count % 9 == 8) sda_low <= 0;  // the chip's ACK
               else {sda_low, rest} <= {!rest[8*BYTES-1], rest << 1};
            2: scl_low <= 0;
            3: begin
              bit_count <= bit_count + 1;
              if (bit_count == 9 * BYTES - 1) state <= STOP;
            end
          endcase
        STOP:
          case (phases % 4)
            0: scl_low <= 1;
            1: sda_low <= 1;
            2: scl_low <= 0;
            3: {sda_low, state} <= {1'b0, DONE};
          endcase
        default: ;
      endcase
    end
  end
endmodule
