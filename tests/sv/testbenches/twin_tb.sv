// One testbench for Verilator and Icarus, with twin_tb.vhd for GHDL. A host on a 10 MHz clock writes
// "12.5" to a VKL128 behind each of the three I2C modules, and lights a pixel of a VK1024B.
// +scene=N picks what goes wrong.
`timescale 1ns / 1ps

module twin_tb;
  localparam int GOOD = 0, SHORT_LOW = 1, PUSH_PULL = 2, FATAL = 3, UNKNOWN = 4, DIP = 5, ENDLESS = 6;
  localparam logic [21*8-1:0] MESSAGE = {40'h7C_EA_BC_C8_00, 104'h0, 24'h06_7D_DA};
  int scene = GOOD, low = 16, acks = 0;

  logic clk = 1, running = 1;
  initial while (running) #50 clk = !clk;

  // The script sets the next levels between rising edges.
  logic next_scl = 1, next_sda = 1, scl = 1, host_sda = 1;
  always @(posedge clk) {scl, host_sda} <= {next_scl, next_sda};

  tri1 sda;
  wire split_sda, clocked_sda;
  assign sda = !host_sda ? 1'b0 : 1'bz;
  assign sda = scene == PUSH_PULL && host_sda ? 1'b1 : 1'bz;

  vk_i2c_chip #(.PART("vkl128"), .PANEL("vkl128-7seg"), .POWERED(1)) lcd (.scl(scl), .sda(sda));
  vk_i2c_chip_split #(.PART("vkl128"), .PANEL("vkl128-7seg"), .POWERED(1))
      split (.scl_i(scl), .sda_i(host_sda & split_sda), .sda_o(split_sda));
  vk_i2c_chip_clocked #(.PART("vkl128"), .PANEL("vkl128-7seg"), .POWERED(1), .CLK_HZ(10_000_000))
      clocked (.clk_i(clk), .scl_i(scl), .sda_i(host_sda & clocked_sda), .sda_o(clocked_sda));

  logic cs_n = 1, wr_n = 1, data = 1;
  vk_3wire_chip #(.PART("vk1024b"), .VDD(5), .SEGS("19..24"), .WAIVE("t_CS: tried"))
      wires (.cs_n(cs_n), .wr_n(wr_n), .data(data));

  task automatic hold(input logic scl_level, input logic sda_level, input int clocks);
    {next_scl, next_sda} = {scl_level, sda_level};
    #(100 * clocks);
  endtask

  task automatic clock_bit(input logic level);
    hold(0, next_sda, 2);
    hold(0, level, low - 2);
    hold(1, level, 26 - low);
  endtask

  task automatic frame(input int count, input logic [63:0] bits);
    #200 cs_n = 0;
    for (int i = count - 1; i >= 0; i--) begin
      #2000 {wr_n, data} = {1'b0, bits[i]};
      #2000 wr_n = 1;
    end
    #2000 cs_n = 1;
  endtask

  initial begin
    if ($value$plusargs("scene=%d", scene) && scene == SHORT_LOW) low = 12;
    #1050 hold(1, 0, 10);
    for (int i = 21 * 8 - 1; i >= 0; i--) begin
      clock_bit(MESSAGE[i]);
      if (i % 8 == 0) clock_bit(1);
      if (i % 8 == 0) acks += int'(sda === 0) + int'(!split_sda) + int'(!clocked_sda);
    end
    if (scene == UNKNOWN) clock_bit(1'bx);
    clock_bit(0);
    hold(1, 1, 20);
    frame(30, 64'b100_00000001_0_00101001_0_00000011_0);
    frame(33, 64'b101_010011_1000_0000_0000_0000_0000_0000);
    if (scene == DIP) begin
      split.power(0);
      #1000 split.power(1);
    end
    #2000 $display("acks %0d text [%s] [%s] [%s] pixels [%s] lit %b%b violations %0d", acks, lcd.text(),
                   split.text(), clocked.text(), wires.lit_pixels(), wires.lit(19, 0),
                   wires.lit(19, 1), clocked.violations());
    lcd.expect_text("12.5");
    $fflush;
    if (scene == FATAL) $fatal(1, "my own check");
    if (scene != ENDLESS) begin
      #5000 running = 0;
      $finish;
    end
  end
endmodule
