// A sound 3-wire master in the manner of an SPI peripheral in mode 0: /WR rests low, DATA moves half
// way through the low time, and a word waits in a buffer. bug.hex plants a bug, as in ticking_i2c.sv.
module mode0_wires #(
    parameter int CLK_HZ = 12_000_000
) (
    input  logic        clk_i, rst_i, cmd_valid_i, cmd_last_i,
    input  logic [15:0] cmd_data_i,
    input  logic [3:0]  cmd_msb_i,
    output logic        cmd_ready_o, idle_o, cs_n_o, wr_n_o, data_o
);
  typedef enum int {
    None, OneLength, UpperBits, LateLast, LongCount, EarlyIdle, HastyAfterReset, KeepsBuffer,
    ResetRaisesWr, ShortAfterPause, KeepsCs
  } bug_e;
  int planted[1];
  initial $readmemh("bug.hex", planted);
  function automatic bit has(input bug_e bug);
    return planted[0] == bug;
  endfunction

  localparam int Quarter = int'((64'd1900 * CLK_HZ + 999_999_999) / 1_000_000_000);
  typedef enum {Gap, Next, Data, Rise, Fall, End} state_e;

  logic [20:0] buffer;
  logic [15:0] word;
  logic [3:0] index;
  logic full, last, selected, pushed;
  int timer, words;
  state_e state;

  assign cmd_ready_o = !full;
  assign cs_n_o = !selected;
  assign idle_o = !selected && (!full || has(EarlyIdle));

  task automatic after(input int quarters, input state_e next);
    timer <= quarters * Quarter - 1;
    state <= next;
  endtask

  always_ff @(posedge clk_i) begin
    pushed <= cmd_valid_i && !full;
    if (cmd_valid_i && !full) {full, buffer} <= {1'b1, cmd_last_i, cmd_msb_i, cmd_data_i};
    if (pushed && has(LateLast)) buffer[20] <= cmd_last_i;
    if (timer > 0) timer <= timer - 1;
    else
      case (state)
        Gap: state <= Next;
        Next:
        if (full) begin
          {full, selected, last, index, word} <= {2'b01, buffer};
          if (has(OneLength) && buffer[19:16] == 12) index <= 11;
          if (has(UpperBits) && buffer[19:16] == 7) word[7] <= |buffer[8:7];
          if (has(LongCount) && words == 256) last <= 1;
          words <= selected ? words + 1 : 1;
          after(1, Data);
        end else if (has(ShortAfterPause) && selected) wr_n_o <= 0;
        Data: begin
          data_o <= word[index];
          after(1, Rise);
        end
        Rise: begin
          wr_n_o <= 1;
          after(has(ShortAfterPause) && index == 0 && !last && !full ? 1 : 2, Fall);
        end
        Fall: begin
          wr_n_o <= 0;
          index <= index - 1;
          if (index > 0) after(1, Data);
          else if (last) after(1, End);
          else state <= Next;
        end
        default: begin
          selected <= 0;
          after(1, Gap);
        end
      endcase
    if (rst_i) begin
      if (!has(KeepsBuffer)) full <= 0;
      if (!has(KeepsCs)) selected <= 0;
      wr_n_o <= has(ResetRaisesWr) && selected;
      after(1, Gap);
      if (has(HastyAfterReset)) {timer, state} <= {32'd0, Next};
    end
  end
endmodule
