// A sound I2C master that is as unlike vk_i2c_master as the contract allows. It runs on a free tick,
// queues commands and responses, waits with SCL high, answers a READ before its ninth clock, has
// registered pads and a late idle_o, is reset at once, and then clears the bus.
//
// The number in bug.hex, in the current folder, plants a bug. So one build serves for all.
module ticking_i2c #(
    parameter int CLK_HZ = 12_000_000
) (
    input  logic       clk_i, rst_i, cmd_valid_i, cmd_nack_i, rsp_ready_i, scl_i, sda_i,
    input  logic [1:0] cmd_op_i,
    input  logic [7:0] cmd_data_i,
    output logic       cmd_ready_o, rsp_valid_o, rsp_nack_o, idle_o, scl_oe_o, sda_oe_o,
    output logic [7:0] rsp_data_o
);
  typedef enum int {
    None, OneValue, LongCount, LateData, PushAndPop, EarlyIdle, AddressNackOnly, DropsAfterNack,
    KeepsQueue, HastyAfterReset, StopIgnoresStretch, SamplesAfterFall, ShortRestart, TickRoundsDown,
    TimesOut, KeepsSda, OneLateClock, FickleResponse, AcksItself, ClocksForEver,
    ClearsForEver, KeepsResponse, DeafAfterReset, TrustsLastReady, ReadsOverrun
  } bug_e;
  int planted[1];
  initial $readmemh("bug.hex", planted);
  function automatic bit has(input bug_e bug);
    return planted[0] == bug;
  endfunction

  localparam logic [1:0] Start = 0, Stop = 1, Write = 2, Read = 3;
  typedef enum {Clear, Wait, Fall, Data, Settle, Rise, High, Sample, Condition, Free} state_e;

  int divider;
  wire tick = divider == 0;  // every 700 ns or more
  always_ff @(posedge clk_i)
    divider <= tick ? int'((64'd700 * CLK_HZ + (has(TickRoundsDown) ? 0 : 999_999_999)) / 1_000_000_000) - 1
                    : divider - 1;

  logic [10:0] commands[8];
  logic [8:0] responses[4];
  logic [3:0] put, get;
  logic [2:0] given, taken;
  logic [1:0] scl_sync, sda_sync, op, resting;
  logic [8:0] out;
  logic [6:0] in;
  logic scl_low, sda_low, open, refused, pushed, was_reset, was_ready, was_valid;
  int left, bytes, waited;
  state_e state;

  wire [10:0] head = commands[get[2:0]];
  wire push = cmd_valid_i && cmd_ready_o && !(has(DeafAfterReset) && was_reset);
  wire pop = rsp_valid_o && (rsp_ready_i || has(TrustsLastReady) && was_ready && !was_valid);
  wire nack = sda_sync[1] && !(has(AddressNackOnly) && bytes > 1);
  assign cmd_ready_o = put - get != 4'd8;
  assign rsp_valid_o = given != taken;
  assign {rsp_data_o, rsp_nack_o} = responses[taken[1:0]] ^ {8'd0, has(FickleResponse) && !rsp_ready_i && tick};
  assign idle_o = resting[1];

  task automatic respond(input logic [8:0] response);
    responses[given[1:0]] <= response;
    if (!(has(PushAndPop) && pop)) given <= given + 1;
  endtask

  always_ff @(posedge clk_i or posedge rst_i)
    if (rst_i) begin
      if (!has(KeepsResponse) || given - taken != 3'd1) {given, taken} <= '0;
      else if (pop) taken <= given;
      {resting, scl_low, scl_oe_o, open, pushed} <= '0;
      if (!has(KeepsSda)) {sda_low, sda_oe_o} <= '0;
      if (!has(KeepsQueue)) {put, get} <= '0;
      state <= has(HastyAfterReset) ? Wait : Clear;
      left <= 4;
      was_reset <= 1;
    end else begin
      {was_reset, was_ready, was_valid} <= {1'b0, rsp_ready_i, rsp_valid_o};
      {scl_oe_o, sda_oe_o} <= {scl_low, sda_low};
      scl_sync <= {scl_sync[0], scl_i};
      sda_sync <= {sda_sync[0], sda_i};
      resting <= {resting[0], state == Wait && !open && (put == get || has(EarlyIdle))};
      waited <= state == Wait ? waited + 1 : 0;
      pushed <= push;
      if (push) begin
        commands[put[2:0]] <= {cmd_op_i, cmd_nack_i, has(OneValue) && cmd_data_i == 8'h5A ? 8'h5B : cmd_data_i};
        put <= put + 1;
      end
      if (pushed && has(LateData)) commands[put[2:0]-1][8] <= cmd_nack_i;
      if (pop) taken <= taken + 1;
      if (has(SamplesAfterFall) && state == Data && left < 8 && !scl_sync[1] && !tick) in[0] <= sda_sync[1];
      if (has(TimesOut) && waited == 65536) {open, sda_low} <= '0;
      if (has(OneLateClock) && push && state == Sample && tick && left == 0 && put == get) put <= put;

      if (tick)
        case (state)
          Clear: if (left == 0) {op, out, left, state} <= {Write, 9'h1FF, 32'd8, Fall}; else left <= left - 1;
          Wait:
          if (put != get && (given - taken != 3'd4 || has(ReadsOverrun) && head[10:9] == Read)) begin
            get <= get + 1;
            op <= head[10:9];
            out <= head[10:9] == Read ? {8'hFF, head[8]} :
                   head[10:9] == Write ? {head[7:0], !has(AcksItself)} : {head[10:9] == Start, 8'd0};
            left <= 8;
            bytes <= head[10] ? bytes + 1 : 0;
            refused <= refused && head[10];
            open <= 1;
            state <= open ? Fall : Condition;
            if (head[10:9] == Write && (has(LongCount) && bytes == 256 || has(DropsAfterNack) && refused)) begin
              respond({8'd0, refused});
              state <= Wait;
            end
          end
          Fall: {scl_low, state} <= {1'b1, Data};
          Data: {sda_low, state} <= {open ? !out[8] : sda_low, Settle};
          Settle: state <= Rise;
          Rise: {scl_low, scl_sync, state} <= {3'b000, High};
          High: if (scl_sync[1] && !scl_oe_o || has(StopIgnoresStretch) && op == Stop) state <= op[1] ? Sample : Condition;
          Sample: begin
            {out, in} <= {out[7:0], 1'b1, in[5:0], sda_sync[1]};
            if (open && op == Read && left == 1) respond({in, sda_sync[1], 1'b0});
            if (open && op == Write && left == 0) respond({8'd0, nack});
            if (op == Write && left == 0) refused <= sda_sync[1];
            left <= left == 0 ? 2 : left - 1;
            state <= left > 0 || has(open ? ClocksForEver : ClearsForEver) ? Fall : open ? Wait : Free;
          end
          Condition: {sda_low, open, left, state} <= {op == Start, op == Start, 32'd2, op == Start ? Wait : Free};
          Free: if (left == 0) state <= Wait; else left <= left - 1;
          default: ;
        endcase
      if (has(ShortRestart) && state == High && op == Start && scl_sync[1] && !scl_oe_o) {sda_low, state} <= {1'b1, Condition};
    end
endmodule
