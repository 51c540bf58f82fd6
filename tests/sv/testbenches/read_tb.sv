// Writes two nibbles to an HT1621 and reads them back. With +fight=N the host keeps DATA at level N
// meanwhile. read_tb.vhd is its twin.
`timescale 1ns / 1ps

module read_tb;
  logic cs_n = 1, wr_n = 1, rd_n = 1, level = 1, drives = 1;
  wire data = drives ? level : 1'bz;
  vk_4wire_chip #(.PART("ht1621"), .POWERED(1)) lcd (.cs_n(cs_n), .wr_n(wr_n), .rd_n(rd_n), .data(data));

  task automatic send(input int count, input logic [31:0] bits);
    #4000 cs_n = 0;
    for (int i = count - 1; i >= 0; i--) begin
      #4000 {wr_n, level} = {1'b0, bits[i]};
      #4000 wr_n = 1;
    end
    #4000;
  endtask

  int fight = -1;
  logic [7:0] back;
  initial begin
    send(17, 32'b101_000011_1010_0110);
    cs_n = 1;
    send(9, 32'b110_000011);
    drives = $value$plusargs("fight=%d", fight) != 0;
    level = fight == 1;
    for (int i = 7; i >= 0; i--) begin
      #7000 rd_n = 0;
      #7000 {rd_n, back[i]} = {1'b1, data};
    end
    #4000 cs_n = 1;
    #4000 $display("read %b", back);
    $finish;
  end
endmodule
