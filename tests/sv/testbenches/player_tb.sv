// Plays +pins=FILE, lines of "picoseconds levels", into every part. Levels, from bit 0: /CS, /WR
// and DATA, then SCL and SDA for each of three I2C buses.
`timescale 1ps / 1ps

module player_tb;
  logic [8:0] pins = '1;
  logic board_sda;
  tri1 sda_a, sda_b;
  assign sda_a = pins[4] ? 1'bz : 1'b0;
  assign sda_b = pins[6] ? 1'bz : 1'b0;

  vk1024b chip0 (.cs_n(pins[0]), .wr_n(pins[1]), .data(pins[2]));
  vk1072d #(.VDD(5), .HOST_V(4.5), .RAM_SEED(7), .VLCD_OHMS(15e3), .BUS_PF(30), .SERIES_OHMS(470))
      chip1 (.cs_n(pins[0]), .wr_n(pins[1]), .data(pins[2]));
  vk2c24b #(.OSCILLATOR("slow"), .T_AA_NS(400), .VLCD_V(3.1)) chip2 (.scl(pins[3]), .sda(sda_a));
  vkl128 #(.PANEL("duty=4 bias=3"), .OSCIN_HZ(38400)) chip3 (.scl(pins[5]), .sda(sda_b));
  vkl128_split #(.PULLUP_OHMS(3300), .BUS_PF(80), .POWERED(1))
      chip4 (.scl_i(pins[7]), .sda_i(pins[8] & board_sda), .sda_o(board_sda));

  initial begin
    string path;
    int file;
    longint unsigned at;
    logic [8:0] levels;
    void'($value$plusargs("pins=%s", path));
    file = $fopen(path, "r");
    while ($fscanf(file, "%d %h", at, levels) == 2) #(at - $time) pins = levels;
    $finish;
  end
endmodule
