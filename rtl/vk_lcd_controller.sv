// A framebuffer that keeps a VK1024B, VK1072D, VK2C24B or VKL128 showing what is written into it.
// It needs vk_3wire_master.sv and vk_i2c_master.sv.
//
// After a reset it clears the framebuffer, waits out the chip's power-on reset, sets the chip up,
// fills its RAM and switches the display on. From then on it sends what changes, and every
// REFRESH_MS all settings and pixels again, so that a chip which lost power or was upset heals.
//
// A pixel is taken on a clock edge with pixel_valid_i and pixel_ready_o high, at most every second
// clock. SEG and COM are the datasheet's pin numbers; one that the part lacks at DUTY is ignored.
//
//   PART       bus     DUTY      BIAS     SEG
//   "vk1024b"  3-wire  2, 3, 4   2, 3     19-24
//   "vk1072d"  3-wire  2, 3, 4   2, 3     0-5, 13-19, 26-30
//   "vk2c24b"  I2C     4, 8, 16  2 to 5   0-54, 4-54, 12-54 (by duty)
//   "vkl128"   I2C     4         2, 3     0-31
//
// Wire the part's bus as its master's header shows. Leave the other bus's outputs open; on a
// 3-wire part tie scl_i and sda_i high.
//
// error_o, on I2C, holds the latest fault until the chip has been set up and filled again:
//   1  a byte was not acknowledged: it sends STOP, waits POWER_ON_MS and starts over
//   2  SDA was low on a free bus: it sends nine clocks and STOP, waits and starts over
//   3  SCL was held low for 1 to 2 ms: it waits for the line, finishes, and refreshes

// verilator lint_off TIMESCALEMOD
module vk_lcd_controller #(
    parameter         PART         = "vkl128",
    parameter integer CLK_HZ       = 12_000_000,
    parameter integer DUTY         = 4,     // 1/DUTY: the number of COM lines
    parameter integer BIAS         = 3,     // 1/BIAS
    parameter integer VOLTAGE_STEP = 0,     // VK2C24B only: 0 (all of VLCD) to 15, datasheet §7.4
    parameter integer POWER_ON_MS  = 2,
    parameter integer REFRESH_MS   = 1000,  // 0: never

    // Passed to vk_i2c_master.
    parameter integer T_LOW_NS    = 1650,
    parameter integer T_HIGH_NS   = 850,
    parameter integer T_HD_STA_NS = 1000,
    parameter integer T_SU_STA_NS = 850,
    parameter integer T_SU_STO_NS = 850,
    parameter integer T_BUF_NS    = 2000,
    parameter integer T_SU_DAT_NS = T_LOW_NS * 2 / 3,
    parameter integer T_HD_DAT_NS = T_LOW_NS / 4,

    // Passed to vk_3wire_master.
    parameter integer T_CLK_LOW_NS  = 3450,
    parameter integer T_CLK_HIGH_NS = 3450,
    parameter integer T_SU_NS       = T_CLK_LOW_NS,
    parameter integer T_H_NS        = 350,
    parameter integer T_SU1_NS      = 600,
    parameter integer T_H1_NS       = 350,
    parameter integer T_CS_NS       = 350
) (
    input  logic       clk_i,
    input  logic       rst_i,          // synchronous

    input  logic       pixel_valid_i,
    output logic       pixel_ready_o,
    input  logic [5:0] pixel_seg_i,
    input  logic [3:0] pixel_com_i,
    input  logic       pixel_on_i,

    output logic       idle_o,         // the chip has been sent every pixel, and the bus is at rest
    output logic [1:0] error_o,

    output logic       cs_n_o,
    output logic       wr_n_o,
    output logic       data_o,

    input  logic       scl_i,
    output logic       scl_oe_o,       // 1 pulls the line low
    input  logic       sda_i,
    output logic       sda_oe_o
);
  // verilator lint_on TIMESCALEMOD

  // ---- The part ----

  localparam logic [127:0] LowerCase = {16{8'h20}};
  localparam logic [127:0] Name = 128'(PART) | LowerCase;
  localparam bit Vk1024b = Name == (128'("vk1024b") | LowerCase);
  localparam bit Vk1072d = Name == (128'("vk1072d") | LowerCase);
  localparam bit Vk2c24b = Name == (128'("vk2c24b") | LowerCase);
  localparam bit Vkl128 = Name == (128'("vkl128") | LowerCase);
  localparam bit I2c = Vk2c24b || Vkl128;

`ifndef __ICARUS__  // Icarus 11 has no elaboration-time $error
  if (!(Vk1024b || Vk1072d || I2c)) begin : g_bad_part
    $error("vk_lcd_controller: PART must be vk1024b, vk1072d, vk2c24b or vkl128");
  end else if (!I2c && (DUTY < 2 || DUTY > 4)) begin : g_bad_3wire_duty
    $error("vk_lcd_controller: DUTY must be 2, 3 or 4 on the VK1024B and VK1072D");
  end else if (Vkl128 && DUTY != 4) begin : g_bad_vkl128_duty
    $error("vk_lcd_controller: DUTY must be 4 on the VKL128");
  end else if (Vk2c24b && DUTY != 4 && DUTY != 8 && DUTY != 16) begin : g_bad_vk2c24b_duty
    $error("vk_lcd_controller: DUTY must be 4, 8 or 16 on the VK2C24B");
  end else if (BIAS < 2 || BIAS > (Vk2c24b ? 5 : 3)) begin : g_bad_bias
    $error("vk_lcd_controller: BIAS must be 2 or 3, or on the VK2C24B 2 to 5");
  end else if (VOLTAGE_STEP < 0 || VOLTAGE_STEP > (Vk2c24b ? 15 : 0)) begin : g_bad_voltage_step
    $error("vk_lcd_controller: VOLTAGE_STEP must be 0, or on the VK2C24B 0 to 15");
  end else if (POWER_ON_MS < 1) begin : g_bad_power_on
    $error("vk_lcd_controller: POWER_ON_MS must be at least 1, the chips' power-on reset");
  end else if (REFRESH_MS < 0) begin : g_bad_refresh
    $error("vk_lcd_controller: REFRESH_MS must be positive, or 0 for no refresh");
  end else if (CLK_HZ < 100_000) begin : g_bad_clock
    $error("vk_lcd_controller: CLK_HZ must be at least 100000 (it is in Hz)");
  end
`endif

  // The framebuffer is the chip's RAM as a row of bits: pixel SEG:COM is bit
  // (SEG + SegOffset) * 2**ComBits + COM. It is sent in words: bytes on I2C, else nibbles.
  localparam integer ComBits = Vk2c24b && DUTY > 4 ? $clog2(DUTY) : 2;
  localparam integer SegOffset = !Vk2c24b ? 0 : DUTY == 4 ? 3 : 4 - DUTY;
  localparam integer WordBits = I2c ? 8 : 4;
  localparam integer FirstWord = Vk1024b ? 19 : 0;
  localparam integer LastWord =
      Vk1024b ? 24 : Vkl128 ? 15 : !Vk2c24b ? 31 : DUTY == 4 ? 'h25 : DUTY == 8 ? 'h43 : 'h77;
  localparam integer AddressBits = $clog2(LastWord + 1);
  localparam integer IndexBits = AddressBits + $clog2(WordBits);

  function automatic logic [63:0] pins(input integer first, input integer last);
    pins = (64'd2 << last) - (64'd1 << first);
  endfunction

  localparam logic [63:0] SegPins =
      Vk1024b ? pins(19, 24) : Vk1072d ? pins(0, 5) | pins(13, 19) | pins(26, 30) :
      Vkl128 ? pins(0, 31) : pins(DUTY > 4 ? DUTY - 4 : 0, 54);
  localparam logic [15:0] ComPins = 16'(pins(0, DUTY - 1));

  // ---- What is sent ----
  // A script is a row of {kind, value} steps. It runs from an entry step down to step 0.

  localparam logic [3:0]
      Rest = 0,       // step 0: waits for something to send
      Finish = 1,     // waits for the bus to come to rest
      Span = 2,       // fixes which words will be sent
      EndUpdate = 3,  // goes to Finish unless this is a refresh
      Pause = 4,      // waits POWER_ON_MS, then starts over
      Start = 8,      // START, or on three wires the ID in the value
      Stop = 9,
      Byte = 10,      // on three wires a command, with its don't-care bit
      LastByte = 11,  // the same, and ends the /CS window
      Pointer = 12,
      Pixels = 13,
      NineClocks = 14;

  localparam integer StepWidth = 12;

  function automatic logic [StepWidth-1:0] step(input logic [3:0] kind);
    step = {kind, 8'h00};
  endfunction

  localparam logic [23:0] Open = {step(Start), Byte, Vkl128 ? 8'h7C : 8'h7A};

  function automatic logic [59:0] vk2c24b_command(input logic [7:0] code, input logic [7:0] value);
    vk2c24b_command = {Open, Byte, code, Byte, value, step(Stop)};
  endfunction

  // VK1024B §4, VK1072D §4
  localparam logic [7:0] WireBias = {4'b0010, 2'(DUTY - 2), 1'b0, BIAS == 3};
  localparam WireUpdate = {
    step(Span), Start, 8'b101, step(Pointer), step(Pixels), step(EndUpdate),
    Start, 8'b100, LastByte, 8'h03,  // LCD ON
    step(Finish), step(Rest)
  };
  localparam WireRefresh = {
    Start, 8'b100, Byte, 8'hE3, Byte, 8'h18, Byte, 8'h01,  // NORMAL, RC 256k, SYS EN
    LastByte, WireBias, WireUpdate
  };

  // VK2C24B §10
  localparam logic [7:0] Vk2c24bMode = {4'b0000, DUTY == 16, BIAS == 2 || BIAS == 5, DUTY == 8, !BIAS[0]};
  localparam Vk2c24bUpdate = {
    step(Span), Open, Byte, 8'h80, step(Pointer), step(Pixels), step(Stop), step(EndUpdate),
    vk2c24b_command(8'h84, 8'h03),  // oscillator and display on
    step(Finish), step(Rest)
  };
  localparam Vk2c24bRefresh = {
    vk2c24b_command(8'h82, Vk2c24bMode),
    vk2c24b_command(8'h86, 8'h00),  // 80 Hz
    vk2c24b_command(8'h88, 8'h00),  // no blinking
    vk2c24b_command(8'h8A, {4'h3, 4'(VOLTAGE_STEP)}),
    Vk2c24bUpdate
  };

  // VKL128 §7.10 to §7.15, §8.1. A refresh leaves out the soft reset, which would blank the glass.
  localparam Vkl128Update = {
    step(Span), Open, step(Pointer), step(Pixels), step(Stop), step(EndUpdate),
    Open, Byte, BIAS == 2 ? 8'hCC : 8'hC8, step(Stop),  // display on
    step(Finish), step(Rest)
  };
  localparam Vkl128Refresh = {
    Open, Byte, 8'hE8, Byte, 8'hA2,  // internal clock; 80 Hz, line inversion, normal power
    Byte, 8'hF0, Byte, 8'hFC,  // no blinking; pixels from RAM
    step(Stop), Vkl128Update
  };
  localparam Vkl128Cold = {step(Stop), Open, Byte, 8'hEA, step(Stop), Vkl128Refresh};

  function automatic integer entry(input integer wire_bits, input integer vk2c24b_bits, input integer vkl128_bits);
    entry = (Vkl128 ? vkl128_bits : Vk2c24b ? vk2c24b_bits : wire_bits) / StepWidth - 1;
  endfunction

  localparam integer FinishStep = 1;
  localparam integer UpdateStep = entry($bits(WireUpdate), $bits(Vk2c24bUpdate), $bits(Vkl128Update));
  localparam integer RefreshStep = entry($bits(WireRefresh), $bits(Vk2c24bRefresh), $bits(Vkl128Refresh));
  localparam integer ColdStep = entry($bits(WireRefresh), $bits(Vk2c24bRefresh), $bits(Vkl128Cold));
  localparam integer PauseStep = ColdStep + 1, AbortStep = ColdStep + 2, ClearStep = ColdStep + 3;
  localparam integer StepBits = $clog2(ClearStep + 1);
  localparam integer ColdWidth = (ColdStep + 1) * StepWidth;
  // A parameter of its own, because Yosys ignores a narrowing cast inside a concatenation.
  localparam logic [ColdWidth-1:0] Cold =
      Vkl128 ? ColdWidth'(Vkl128Cold) : Vk2c24b ? ColdWidth'(Vk2c24bRefresh) : ColdWidth'(WireRefresh);
  localparam Script = {step(NineClocks), step(Stop), step(Pause), Cold};

  logic [StepBits-1:0] step_q;
  logic [3:0]          kind;
  logic [7:0]          value;
  always_comb begin
    {kind, value} = step(Pause);
    for (integer i = 0; i <= ClearStep; i++) begin
      if (step_q == StepBits'(i)) {kind, value} = Script[i*StepWidth+:StepWidth];
    end
  end

  // ---- The pixels ----

  logic [AddressBits-1:0] address;
  logic [WordBits-1:0]    word;
  logic refreshing_q, clearing, dirty, writing, word_ready, last_word, sent;

  // COM0 is a byte's lowest bit on the VK2C24B, and goes first on the other parts.
  vk_lcd_framebuffer #(
      .WORD_BITS(WordBits), .FIRST_WORD(FirstWord), .LAST_WORD(LastWord), .LOWEST_FIRST(!Vk2c24b)
  ) framebuffer (
      .clk_i, .rst_i, .valid_i(pixel_valid_i && SegPins[pixel_seg_i] && ComPins[pixel_com_i]),
      .ready_o(pixel_ready_o), .on_i(pixel_on_i),
      .index_i(IndexBits'({6'(pixel_seg_i + 6'(SegOffset)), pixel_com_i[ComBits-1:0]})),
      .clearing_o(clearing), .writing_o(writing), .dirty_o(dirty),
      .span_i(kind == Span), .whole_i(refreshing_q), .sending_i(kind == Pixels), .sent_i(sent),
      .address_o(address), .word_o(word), .word_ready_o(word_ready), .last_word_o(last_word)
  );

  // ---- Time ----

  localparam integer MsCycles = (CLK_HZ - 1) / 1000 + 1;
  localparam integer CycleBits = $clog2(MsCycles);
  localparam integer MsBits = $clog2((REFRESH_MS > POWER_ON_MS ? REFRESH_MS : POWER_ON_MS) + 1);

  logic [CycleBits-1:0] cycle_q;
  logic [MsBits-1:0]    ms_left_q;
  logic tick, pause_begins, refresh_ends, time_is_up;
  assign tick = cycle_q == CycleBits'(MsCycles - 1);
  assign pause_begins = rst_i || (step_q == StepBits'(AbortStep) && sent);
  assign time_is_up = ms_left_q == '0;

  always_ff @(posedge clk_i) begin
    cycle_q <= tick || pause_begins || refresh_ends ? '0 : cycle_q + 1'b1;
    if (pause_begins) ms_left_q <= MsBits'(POWER_ON_MS);
    else if (refresh_ends) ms_left_q <= MsBits'(REFRESH_MS);
    else if (tick && !time_is_up) ms_left_q <= ms_left_q - 1'b1;
  end

  // ---- The sequencer ----

  logic cmd_valid, cmd_ready, bus_idle, bus_free, nacked, sda_stuck, scl_stuck;
  logic stalled_q;  // SCL was stuck since this refresh began: the chip may have been without power
  logic refresh_due;
  assign cmd_valid = kind[3] && (kind != Pixels || word_ready) && (kind != Start || bus_free);
  assign sent = cmd_valid && cmd_ready;
  assign refresh_due = stalled_q || (REFRESH_MS > 0 && time_is_up);
  assign refresh_ends = kind == Finish && bus_free && refreshing_q;
  assign idle_o = kind == Rest && !dirty && !writing && !stalled_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {step_q, error_o, stalled_q} <= {StepBits'(PauseStep), 2'd0, 1'b0};
    end else begin
      if (nacked) begin
        {step_q, error_o} <= {StepBits'(AbortStep), 2'd1};
      end else if (sda_stuck && (kind == Start || kind == Finish)) begin
        {step_q, error_o} <= {StepBits'(ClearStep), 2'd2};
      end else begin
        case (kind)
          Rest: begin
            {refreshing_q, stalled_q} <= {refresh_due, 1'b0};
            if (refresh_due) step_q <= StepBits'(RefreshStep);
            else if (dirty) step_q <= StepBits'(UpdateStep);
          end
          Pause: begin
            {refreshing_q, stalled_q} <= 2'b10;
            if (time_is_up && !clearing) step_q <= step_q - 1'b1;
          end
          Span:      step_q <= step_q - 1'b1;
          EndUpdate: step_q <= refreshing_q ? step_q - 1'b1 : StepBits'(FinishStep);
          Finish:    if (bus_free) step_q <= step_q - 1'b1;
          default:   if (sent && (kind != Pixels || last_word)) step_q <= step_q - 1'b1;
        endcase
      end
      if (refresh_ends && !stalled_q) error_o <= 2'd0;
      if (scl_stuck) {error_o, stalled_q} <= {2'd3, 1'b1};
    end
  end

  // ---- The bus ----

  if (I2c) begin : g_i2c
    logic rsp_valid, rsp_nack, scl_moved_q;
    logic [7:0] pointer, unused_rsp_data;
    (* async_reg = "true" *) logic [1:0] scl_sync_q, sda_sync_q;
    logic [1:0] idle_q;  // delayed as much as SDA, so that the low before a STOP is not taken for stuck

    always_ff @(posedge clk_i) begin
      scl_sync_q  <= {scl_sync_q[0], scl_i};
      sda_sync_q  <= {sda_sync_q[0], sda_i};
      idle_q      <= {idle_q[0] && bus_idle, bus_idle};
      scl_moved_q <= rst_i || scl_sync_q[1] || (scl_moved_q && !tick);
    end

    assign pointer = 8'(address) << Vkl128;  // the VKL128 addresses nibbles
    assign nacked = rsp_valid && rsp_nack && step_q != StepBits'(AbortStep);
    assign bus_free = bus_idle && idle_q[1] && sda_sync_q[1];
    assign sda_stuck = bus_idle && idle_q[1] && !sda_sync_q[1];
    assign scl_stuck = tick && !scl_moved_q;
    assign {cs_n_o, wr_n_o, data_o} = 3'b111;

    vk_i2c_master #(
        .CLK_HZ(CLK_HZ), .T_LOW_NS(T_LOW_NS), .T_HIGH_NS(T_HIGH_NS), .T_HD_STA_NS(T_HD_STA_NS),
        .T_SU_STA_NS(T_SU_STA_NS), .T_SU_STO_NS(T_SU_STO_NS), .T_BUF_NS(T_BUF_NS),
        .T_SU_DAT_NS(T_SU_DAT_NS), .T_HD_DAT_NS(T_HD_DAT_NS)
    ) master (
        .clk_i, .rst_i, .cmd_valid_i(cmd_valid), .cmd_ready_o(cmd_ready),
        .cmd_op_i(kind == Start ? 2'd0 : kind == Stop ? 2'd1 : kind == NineClocks ? 2'd3 : 2'd2),
        .cmd_data_i(kind == Pixels ? word : kind == Pointer ? pointer : value), .cmd_nack_i(1'b1),
        .rsp_valid_o(rsp_valid), .rsp_ready_i(1'b1), .rsp_data_o(unused_rsp_data), .rsp_nack_o(rsp_nack),
        .idle_o(bus_idle), .scl_i, .scl_oe_o, .sda_i, .sda_oe_o
    );
  end else begin : g_3wire
    logic [15:0] data;
    logic [3:0]  msb;
    logic        unused_i2c;

    always_comb begin
      case (kind)
        Start:   {msb, data} = {4'd2, 16'(value)};
        Pointer: {msb, data} = {4'd5, 16'(address)};
        Pixels:  {msb, data} = {4'd3, 16'(word)};
        default: {msb, data} = {4'd8, 16'({value, 1'b0})};
      endcase
    end

    assign bus_free = bus_idle;
    assign {nacked, sda_stuck, scl_stuck, scl_oe_o, sda_oe_o} = '0;
    assign unused_i2c = scl_i ^ sda_i;

    vk_3wire_master #(
        .CLK_HZ(CLK_HZ), .T_CLK_LOW_NS(T_CLK_LOW_NS), .T_CLK_HIGH_NS(T_CLK_HIGH_NS), .T_SU_NS(T_SU_NS),
        .T_H_NS(T_H_NS), .T_SU1_NS(T_SU1_NS), .T_H1_NS(T_H1_NS), .T_CS_NS(T_CS_NS)
    ) master (
        .clk_i, .rst_i, .cmd_valid_i(cmd_valid), .cmd_ready_o(cmd_ready), .cmd_data_i(data), .cmd_msb_i(msb),
        .cmd_last_i(kind == LastByte || (kind == Pixels && last_word)),
        .idle_o(bus_idle), .cs_n_o, .wr_n_o, .data_o
    );
  end

endmodule

// The chip's RAM as a row of bits, which hands out the words that have changed. It stands in the
// controller's file, so that a design needs only that and the masters'.
// verilator lint_off DECLFILENAME
// verilator lint_off TIMESCALEMOD
module vk_lcd_framebuffer #(
    parameter  integer WORD_BITS = 8, FIRST_WORD = 0, LAST_WORD = 15,
    parameter  bit     LOWEST_FIRST = 1,  // a word's lowest index is its highest bit
    parameter  integer AddressBits = $clog2(LAST_WORD + 1), OffsetBits = $clog2(WORD_BITS),
    parameter  integer IndexBits = AddressBits + OffsetBits
) (
    input  logic                   clk_i, rst_i, valid_i, on_i,
    input  logic [IndexBits-1:0]   index_i,
    output logic                   ready_o, clearing_o, writing_o, dirty_o,
    input  logic                   span_i, whole_i,  // fixes the words to send: the changed, or all
    input  logic                   sending_i, sent_i,
    output logic [AddressBits-1:0] address_o,
    output logic [WORD_BITS-1:0]   word_o,
    output logic                   word_ready_o, last_word_o
);
  // verilator lint_on TIMESCALEMOD
  // verilator lint_on DECLFILENAME

  // A pixel is read in one cycle and written in the next, so that only real changes are sent.
  logic                   bits[2**IndexBits];
  logic                   read_q, on_q, taken, changed;
  logic [IndexBits-1:0]   index_q;
  logic [AddressBits-1:0] changed_word, last_address_q;
  logic [OffsetBits:0]    fetched_q;

  assign ready_o = !clearing_o && !writing_o && !rst_i;
  assign taken = valid_i && ready_o;
  assign changed = writing_o && read_q != on_q;
  assign changed_word = index_q[IndexBits-1:OffsetBits];

  always_ff @(posedge clk_i) begin
    if (clearing_o || writing_o) bits[index_q] <= on_q;
    read_q <= bits[taken ? index_i : {address_o, fetched_q[OffsetBits-1:0]}];
  end

  always_ff @(posedge clk_i) begin
    writing_o <= taken;
    if (rst_i) {clearing_o, index_q, on_q} <= {1'b1, IndexBits'(0), 1'b0};
    else if (clearing_o) {clearing_o, index_q} <= {index_q != '1, index_q + 1'b1};
    else if (taken) {index_q, on_q} <= {index_i, on_i};
  end

  // The words from dirty_first_q to dirty_last_q hold every change since the last span.
  logic span_is_empty;
  logic [AddressBits-1:0] dirty_first_q, dirty_last_q;
  assign span_is_empty = !dirty_o || span_i;

  always_ff @(posedge clk_i) begin
    dirty_o <= !rst_i && (changed || !span_is_empty);
    if (changed && (span_is_empty || changed_word < dirty_first_q)) dirty_first_q <= changed_word;
    if (changed && (span_is_empty || changed_word > dirty_last_q)) dirty_last_q <= changed_word;
  end

  // The next word is fetched while the master sends this one, in cycles that no pixel needs.
  logic fetch, fetching_q;
  assign fetch = sending_i && !fetched_q[OffsetBits] && !taken;
  assign word_ready_o = fetched_q[OffsetBits] && !fetching_q;
  assign last_word_o = address_o == last_address_q;

  always_ff @(posedge clk_i) begin
    fetching_q <= fetch;
    if (fetching_q) word_o <= LOWEST_FIRST ? {word_o[WORD_BITS-2:0], read_q} : {read_q, word_o[WORD_BITS-1:1]};
    if (!sending_i || sent_i) fetched_q <= '0;
    else if (fetch) fetched_q <= fetched_q + 1'b1;
    if (span_i) begin
      address_o      <= whole_i ? AddressBits'(FIRST_WORD) : dirty_first_q;
      last_address_q <= whole_i ? AddressBits'(LAST_WORD) : dirty_last_q;
    end else if (sending_i && sent_i) begin
      address_o <= address_o + 1'b1;
    end
  end

endmodule
