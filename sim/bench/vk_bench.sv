// The bench of `vksim run`: a vector's player, a master, and the module that users put in their own
// testbenches. The chip's part and settings are the vector's, so one build serves many vectors.
//
//   VK_MASTER           the module: one of rtl/, its netlist, or the user's
//   VK_PARAMETERS       `#(.CLK_HZ(...))`, or nothing for a netlist
//   VK_I2C, VK_3WIRE    the bus
//   VK_CONTROLLER       the master has the ports of vk_lcd_controller
//   VK_WAVES            its signals are traced

module vk_bench;
  // verilator lint_off UNUSEDSIGNAL
  logic        clk, rst, valid, flag, ready, idle, scl_i, sda_i, scl_oe, sda_oe, cs_n, wr_n, data;
  logic [3:0]  select;
  logic [15:0] word;
  logic [9:0]  answer;
  logic [2:0]  pins, lines;  // at the master, and after the vector's skews and disturbances
  // verilator lint_on UNUSEDSIGNAL

  vk_player player (.*);

`ifdef VK_CONTROLLER
  assign answer[9:2] = '0;
  `VK_MASTER `VK_PARAMETERS master (
      .clk_i(clk), .rst_i(rst), .pixel_valid_i(valid), .pixel_ready_o(ready),
      .pixel_seg_i(word[5:0]), .pixel_com_i(select), .pixel_on_i(flag),
      .idle_o(idle), .error_o(answer[1:0]), .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data),
      .scl_i, .scl_oe_o(scl_oe), .sda_i, .sda_oe_o(sda_oe));
`elsif VK_I2C
  logic [9:0] response;
  assign answer = response[9] ? response : '0;
  `VK_MASTER `VK_PARAMETERS master (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(ready),
      .cmd_op_i(select[1:0]), .cmd_data_i(word[7:0]), .cmd_nack_i(flag),
      .rsp_valid_o(response[9]), .rsp_ready_i(!word[8]), .rsp_nack_o(response[8]),
      .rsp_data_o(response[7:0]), .idle_o(idle),
      .scl_i, .scl_oe_o(scl_oe), .sda_i, .sda_oe_o(sda_oe));
`else
  assign answer = '0;
  `VK_MASTER `VK_PARAMETERS master (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(valid), .cmd_ready_o(ready),
      .cmd_data_i(word), .cmd_msb_i(select), .cmd_last_i(flag),
      .idle_o(idle), .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data));
`endif

`ifdef VK_I2C
  assign pins = {1'b0, !sda_oe, !scl_oe};
  tri1 scl, sda;
  assign scl = lines[0] ? 1'bz : 1'b0;
  assign sda = lines[1] ? 1'bz : 1'b0;
  vk_i2c_chip lcd (.scl, .sda);
  assign {sda_i, scl_i} = {lcd.sda_seen, lcd.scl_seen};
`else
  assign pins = {data, wr_n, cs_n};
  vk_3wire_chip lcd (.cs_n(lines[0]), .wr_n(lines[1]), .data(lines[2]));
  assign {sda_i, scl_i} = 2'b11;
`endif

`ifdef VK_WAVES
  import "DPI-C" function string vk_bench_dump_file();
  initial begin
    $dumpfile(vk_bench_dump_file());
    $dumpvars;
  end
`endif
endmodule
