// Plays +trace=FILE into one monitor. A line of the file is a count of clocks and the lines' levels,
// as in vk_pins; a count of 0 ends a trace, and prints how often each check failed in it.
module monitor_tb;
  logic clk = 1'b0, rst = 1'b1;
  logic [3:0] pins = '0;
`ifdef I2C
  localparam integer Checks = 10;
  logic [Checks-1:0] failing, failed;
  vk_i2c_monitor #(`LIMITS) monitor (clk, rst, pins[0], pins[1], failing, failed);
`else
  localparam integer Checks = 12;
  logic [Checks-1:0] failing, failed;
  vk_3wire_monitor #(`LIMITS) monitor (clk, rst, pins[0], pins[1], pins[2], pins[3], failing, failed);
`endif

  integer counts[Checks], file, clocks, levels;
  string path;

  task automatic tick;
    #1 if (failing !== '0) for (int i = 0; i < Checks; i++) counts[i] += failing[i] !== 1'b0;
    clk = 1'b1;
    #1 clk = 1'b0;
  endtask

  task automatic restart;
    rst = 1'b1;
    tick;
    rst = 1'b0;
    for (int i = 0; i < Checks; i++) counts[i] = 0;
  endtask

  initial begin
    if (!$value$plusargs("trace=%s", path)) $fatal(1, "no trace");
    file = $fopen(path, "r");
    restart;
    while ($fscanf(file, "%d %d", clocks, levels) == 2) begin
      pins = 4'(levels);
      repeat (clocks) tick;
      if (clocks == 0) begin
        for (int i = 0; i < Checks; i++) begin
          if (failed[i] !== (counts[i] > 0)) $fatal(1, "failed_o[%0d] is wrong", i);
          $write("%0d ", counts[i]);
        end
        $display;
        restart;
      end
    end
  end
endmodule
