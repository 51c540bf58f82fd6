// Two chips on one I2C bus, in the scene that +scene=NAME picks.
`timescale 1ns / 1ps

module shared_bus_tb;
  tri1 scl, sda;
  wire sda_in = sda;
  `include "i2c_host.svh"
  assign scl = host_scl ? 1'bz : 1'b0;
  assign sda = host_sda ? 1'bz : 1'b0;

  vkl128 #(
      .PANEL("vkl128-7seg"),
      .WAIVE("t_HIGH: measured on the board; it works; t_SU_STO: the same")
  ) digits (.scl, .sda);
  vk2c24b #(
      .VDD(5),
      .PANEL("duty=4 bias=3"),
      .OSCILLATOR("+5%"),
      .WAIVE("t_HIGH: so does this")
  ) grid (.scl, .sda);

  string scene = "";

  task automatic set_up();
    write(7'h3E, 20, 192'({32'hEA_BC_C8_00, 104'h0, 24'h06_7D_DA}));
    write(7'h3D, 2, 192'h82_00);
    write(7'h3D, 22, 192'({16'h80_00, 24'h00_00_01, 136'h0}));
    write(7'h3D, 20, 192'({16'h80_14, 144'h0}));
    write(7'h3D, 2, 192'h84_03);
  endtask

  initial begin
    void'($value$plusargs("scene=%s", scene));
    $dumpfile("own.fst");
    $dumpvars;
    #2ms;
    if (scene == "elsewhere") begin
      write(7'h3C, 1, 192'h00);
      write(7'h50, 1, 192'h00);
    end else set_up();
    if (scene == "short_low") begin
      #5us low = 1250ns;
      high = 1250ns;
      write(7'h3E, 1, 192'hC8);
    end
    if (scene == "short_high") begin
      start();
      high = 500ns;
      send(8'h7C);
      high = 1us;
      stop();
    end
    if (scene == "spike") begin
      start();
      #1us host_scl = 1;
      #20ns host_scl = 0;
      send(8'h7C);
      stop();
    end
    if (scene == "dip") begin
      #10us digits.power(0);
      #(64'd30_000_000) digits.power(1);
    end
    #10us;
    $display("text [%s] grid [%s] lit %b%b%b violations %0d", digits.text(), grid.lit_pixels(),
             grid.lit(1, 0), grid.lit(1, 1), grid.lit(99, -1), digits.violations());
    if (scene == "wrong_text") digits.expect_text("13.5");
    if (scene == "no_digits") $display("%s", grid.text());
    if (scene == "stop") $stop;
    if (scene == "error") $error("my own check");
    assert (scene != "assert");
    $finish;
  end
endmodule
